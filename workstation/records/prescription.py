"""The set-up that a clinician prescribes for daily use. Each paradigm runs with its model in use."""

from typing import Self

from pydantic import Field, model_validator

from devices.amplifiers.amplifier import AmplifierChoice
from models.translation import _
from paradigms.applications.registry import APPLICATIONS
from workstation.records.values import Checked

LONGEST_PLACE = 40


def usual_applications() -> tuple[str, ...]:
    return tuple(name for name, spec in APPLICATIONS.items() if spec.communicates)


class Prescription(Checked):
    """A patient's daily set-up: what happens when the caregiver presses Start."""

    amplifier: AmplifierChoice
    amplifier_name: str
    cap: tuple[str, ...]
    """The electrodes that are put on for EEG. A movement takes only those that its model reads."""
    ground: str = Field("", max_length=LONGEST_PLACE)
    """Where it sits, by electrode names or in words. Empty if nobody has said, as with the reference."""
    reference: str = Field("", max_length=LONGEST_PLACE)
    paradigm: str
    fallback: str = ""
    second_fallback: str = ""
    applications: tuple[str, ...] = Field(default_factory=usual_applications)
    adapts: bool = True
    usable_kohm: float = Field(10.0, gt=0)
    longest_minutes: int = Field(120, ge=5, le=1440)
    """After this the caregiver is reminded of a break. The patient is never cut off."""
    clinic: str = Field("", max_length=300)
    """Whom to call."""

    @property
    def ways(self) -> tuple[str, ...]:
        """The paradigms, in the order in which they are tried. Start begins with the first."""
        return (self.paradigm, *filter(None, [self.fallback, self.second_fallback]))

    @model_validator(mode="after")
    def _check_use(self) -> Self:
        if unknown := [name for name in self.applications if name not in APPLICATIONS]:
            raise ValueError(_("There is no application named '{unknown}'.").format(unknown=unknown[0]))
        if not any(APPLICATIONS[name].communicates for name in self.applications):
            raise ValueError(_("Allow at least one way to communicate."))
        if len(set(self.ways)) < len(self.ways):
            raise ValueError(_("The fallback must be another paradigm."))
        if self.ground and self.ground.casefold() in {name.casefold() for name in self.cap}:
            raise ValueError(
                _("{name} is one of the cap's electrodes, so it cannot be the ground.").format(
                    name=self.ground
                )
            )
        return self
