"""The values of the first-contact check: a stretch of signal, and what was found in it."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, TypeAlias

from models.arrays import Floats
from models.translation import lazy

EyeTask: TypeAlias = Literal["open", "blink", "closed"]
STRETCH_S = 30.0


@dataclass(frozen=True)
class Stretch:
    """The EEG of one task. It is only ever held in memory."""

    task: EyeTask
    microvolts: Floats
    """Shaped (samples, EEG channels). Rows of NaN were lost."""
    arriving_hz: float | None = None
    """The rate by this computer's clock. None if too little arrived to tell."""
    lost_share: float = 0.0
    burst_s: float = 0.0
    flat: bool = False
    """At some time samples arrived, but no channel changed."""


class Outcome(Enum):
    """How one part of the check came out. Each value is a shape and a word."""

    MEND = ("✖", lazy("To mend"))
    UNCLEAR = ("?", lazy("Unclear"))
    NOT_CHECKED = ("–", lazy("Not checked"))
    PASSED = ("✔", lazy("Passed"))

    @property
    def title(self) -> str:
        return "{} {}".format(*self.value)


@dataclass(frozen=True)
class Finding:
    """An outcome with its reason. The reason never quotes a name that a user or a device chose."""

    outcome: Outcome
    reason: str = ""
