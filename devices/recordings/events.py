"""Events, their types, and the trials that they belong to."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import median

ERP_TYPES = ("target", "nontarget", "stimulus")
IMAGERY_TYPES = ("left", "right", "feet", "rest")
SCP_TYPES = ("negativity", "positivity")
MOVEMENT_TYPES = ("still", "move")
TRIAL_TYPES = (*ERP_TYPES, *IMAGERY_TYPES, *SCP_TYPES, *MOVEMENT_TYPES, "cue")
# Logged, but never scored: an announcement or a standard tone, and the mark of a trial that was cut off.
FILLER, DISCARDED = "filler", "discarded"
EYE_STATES = ("open", "closed")
EYE_MOVEMENTS = ("blink", "lookleft", "lookright", "lookup", "lookdown")
KNOWN_TYPES = (*TRIAL_TYPES, *EYE_STATES, *EYE_MOVEMENTS, FILLER, DISCARDED)
# MNE's name for a stretch in which nothing was recorded.
GAP = "BAD_ACQ_SKIP"
_FEWEST_FLASHES = 12
COLUMNS = ("onset", "duration", "trial_type", "trial", "symbols", "late_ms", "sound")


@dataclass(frozen=True)
class Event:
    """One stimulus, cue or marker: a row of the events table."""

    onset_s: float
    duration_s: float
    trial_type: str
    trial: int | None = None
    symbols: tuple[str, ...] = ()
    late_s: float | None = None
    """How long after its planned time it appeared, where that was measured."""
    marker: str = field(default="", compare=False)
    """The file's own code, where a reader has already given it a meaning."""
    sound: str = ""
    alias: str = field(default="", compare=False)
    """A second name in the file, by which it can be given a meaning too."""

    def cells(self) -> list[str]:
        symbols = " ".join(self.symbols)
        return [
            f"{self.onset_s:.6f}",
            f"{self.duration_s:g}",
            self.trial_type,
            "n/a" if self.trial is None else str(self.trial),
            # The space keeps a spreadsheet from running a symbol as a formula.
            f" {symbols}" if symbols.startswith(("=", "+", "-", "@")) else symbols or "n/a",
            "n/a" if self.late_s is None else f"{1000 * self.late_s:.1f}",
            f" {self.sound}" if self.sound.startswith(("=", "+", "-", "@")) else self.sound or "n/a",
        ]


def standard_type(name: str) -> str:
    """Returns the standard spelling of a trial type, as `nontarget` for `Non-Target`.

    Unknown names are kept.
    """
    bare = "".join(letter for letter in name.lower() if letter.isalnum())
    return bare if bare in KNOWN_TYPES else name


def is_target(trial_type: str) -> bool:
    """Tells whether a decoder could learn from it what the patient was doing: a target, or a cued task."""
    return trial_type not in ("nontarget", "stimulus", "cue", FILLER, DISCARDED)


def without_discarded(events: Sequence[Event], among: Sequence[Event]) -> list[Event]:
    """Returns the events of `among` whose trials are not marked as discarded in `events`."""
    spoilt = {event.trial for event in events if event.trial_type == DISCARDED and event.trial is not None}
    return [event for event in among if event.trial not in spoilt]


def without_running_numbers(events: list[Event]) -> list[Event]:
    """Drops the trial numbers if every flash has its own.

    Such a speller has not numbered its selections, so pauses tell those.
    """
    numbers = [event.trial for event in events if event.symbols and event.trial_type in ERP_TYPES]
    if len(numbers) < _FEWEST_FLASHES or len(set(numbers)) < len(numbers):
        return events
    return [replace(event, trial=None) for event in events]


class TrialCounter:
    """Numbers trials from 0 as stimuli come: by their own numbers, or else by the pauses between them."""

    def __init__(self) -> None:
        self._last: Event | None = None
        self._intervals: deque[float] = deque(maxlen=9)
        self._count = 0

    def __call__(self, event: Event) -> int:
        last = self._last
        self._last = event
        if last is None:
            return 0
        if event.trial is not None and last.trial is not None:
            if event.trial != last.trial:
                self._count += 1
        else:
            interval = event.onset_s - last.onset_s
            if self._intervals and interval > 2 * median(self._intervals) + 0.5:
                self._count += 1
            self._intervals.append(interval)
        return self._count
