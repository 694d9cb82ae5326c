"""What a run is about: who presents its stimuli, and what becomes of their evidence."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from devices.recordings.events import Event
from paradigms.interfaces import Choice, Evidence, Stimulus, Utterance
from workstation.engine.presenter import Scene


@dataclass(frozen=True)
class Cue:
    """A stimulus with the bookkeeping that paradigms and decoders must not see."""

    stimulus: Stimulus
    trial: int
    trial_type: str


@dataclass(frozen=True)
class Selection:
    """The outcome of one trial, as it is recorded."""

    trial: int
    choice: Choice
    target: str | None
    """What was asked for, where that is known."""
    utterance: Utterance | None = None
    target_scores: tuple[float, ...] = ()
    """Of the stimuli that showed the target or, where that is unknown, the likeliest option."""
    options: int = 0


class Task(Protocol):
    """What the engine runs: a `Dialogue`, or a transcript of stimuli presented elsewhere."""

    def plan(self, now_s: float, until_s: float) -> list[Cue]:
        """Returns our own stimuli that are due by `until_s`."""

    def follow(self, event: Event) -> Cue | None:
        """Takes up a stimulus that was presented elsewhere, or ignore it."""

    def observe(self, cue: Cue, evidence: Evidence) -> list[Selection]: ...

    def interrupt(self) -> None:
        """Gives up the trial, since nothing can be presented or measured for now."""

    def conclude(self) -> list[Selection]:
        """Returns the last selections, once the source has ended."""

    def scene(self, now_s: float) -> Scene: ...

    def beliefs(self) -> Mapping[str, float]: ...

    @property
    def progress(self) -> float | None: ...

    @property
    def done(self) -> bool: ...
