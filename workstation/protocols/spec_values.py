"""The values that a paradigm's spec is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from models.translation import Text
from workstation.records.settings import Settings


@dataclass(frozen=True)
class MorningCheck:
    """The known trials before daily use."""

    most_trials: int
    """For the weakest signal. A stronger one gets fewer."""
    top_up_trials: int
    """Of the longer practice that is offered after a failed check."""


THREE_LOOKS = (0.33, 0.33, 0.34)
TWO_LOOKS = (0.2, 0.8)


@dataclass(frozen=True)
class ScreeningBlock:
    """How a paradigm is tried in a screening."""

    title: Text
    """The paradigm's title. Added paradigms pass it first; the pages show the spec's `label`."""
    script: str
    """The key of what is read to the patient, in their language."""
    shares: tuple[float, ...]
    """A block is recorded in parts, with a look after each. This is each look's share of the error rate."""
    trials: int | None = None
    """In one part. None for the whole task."""
    practice_trials: int = 1
    tests: bool = True
    """False where the EEG is only described."""
    place: int | None = None
    """In the usual plan. Without one, it is tried only when a clinician adds it."""
    place_without_gaze: int | None = None
    """Where that differs."""
    unmarked_files: Mapping[str, Text] = field(default_factory=dict)
    """If it can be imported from one file for each task: each task, and what to call its file."""
    response: Text = ""
    """The finding, for a paradigm that only measures a response."""
    after_response: Text = ""
    """The advice, if that response is all that the screening found."""
    last_resort: Text = ""
    """The advice, if the screening found nothing."""


@dataclass(frozen=True)
class FeedbackTraining:
    """Marks a signal that is learnt through feedback, which is therefore open before there is control."""

    title: Text
    advice: Text


class ForecastMethod(Enum):
    """How the writing speed is forecast after a calibration."""

    NONE = auto()
    FLASHES = auto()
    """Flash by flash, with and without suggested words."""
    DIALOGUE = auto()
    """Through the whole dialogue, with its announcements and pauses."""
    TURNS = auto()
    """The same for a two-class paradigm, from its d′."""
    PRESSES = auto()
    """Through the engine and its scan, from a movement's hits, latencies and stray presses."""


@dataclass(frozen=True)
class Improvement:
    """A change of settings that a calibration's result suggests."""

    title: Text
    settings: Settings
    recalibrate: Text = ""
    """What to tell the clinician if it needs new recordings. Otherwise the old ones are trained on again."""


@dataclass(frozen=True)
class FeedbackSounds:
    """What is heard of a change in the scene."""

    beeps: tuple[tuple[float, ...], ...] = ()
    """Each is a run of pitches, in Hz."""
    level: float | None = None
    """Of the continuous tone, from -1 to 1. None is silence."""
