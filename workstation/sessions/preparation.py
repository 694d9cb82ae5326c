"""What a caregiver sets up for a way of talking, in sentences for the screen and for the printed sheet."""

from dataclasses import dataclass

from devices.channels import position
from models.translation import _, lazy
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import Prescription
from workstation.records.settings import Settings

_PLAIN_PLACES = {
    "A1": lazy("left earlobe"),
    "A2": lazy("right earlobe"),
    "M1": lazy("behind the left ear"),
    "M2": lazy("behind the right ear"),
    "Fpz": lazy("middle of the forehead"),
    "Cz": lazy("top of the head"),
}


@dataclass(frozen=True)
class Lead:
    """The ground or the reference. No amplifier says where they sit, so only the clinician can."""

    mark: str
    name: str
    place: str

    @property
    def spots(self) -> list[tuple[float, float]]:
        """Returns where to draw it. A place that is given in words, such as "beside Cz", is not drawn."""
        found = [position(word) if word.isalnum() else None for word in self._words]
        return [spot for spot in found if spot] if all(found) else []

    @property
    def line(self) -> str:
        if not self.place:
            return _("{lead}: the clinic has not recorded where.").format(lead=self.name)
        plain = {name.casefold(): str(words) for name, words in _PLAIN_PLACES.items()}
        if all(word.casefold() in plain for word in self._words):
            return f"{self.name}: {', '.join(plain[word.casefold()] for word in self._words)} ({self.place})"
        return f"{self.name}: {self.place}"

    @property
    def _words(self) -> list[str]:
        return self.place.replace("+", " ").replace(",", " ").split() or [self.place]


def leads_of(prescription: Prescription) -> tuple[Lead, Lead]:
    """The marks are those that amplifiers print beside their sockets, in any language."""
    return Lead("GND", _("Ground"), prescription.ground), Lead("REF", _("Reference"), prescription.reference)


def hearing_step(paradigm: str, settings: Settings) -> str:
    """Says how a patient who goes by ear is to hear this paradigm, or nothing."""
    spec = find_paradigm(paradigm)
    if not (spec.goes_by_ear(settings) or spec.speaks_cues(settings)):
        return ""
    # Spoken cues alone are no reason to take the alarm's only output away from the room.
    if not (spec.goes_by_ear(settings) or settings.sound.headphones):
        return _("See that the patient can hear the loudspeaker.")
    if not any(sound.side for sound in spec.sounds(settings)):
        return _("Put the headphones on the patient.")
    if settings.sound.swapped:
        return _("Put the headphones on as the clinic showed you: it has swapped left and right for them.")
    return _("Put the headphones on: L on the patient's left ear, R on their right.")


def switch_step(paradigm: str, settings: Settings) -> str:
    """Says to set the switch up if it scans or is a shortcut beside the EEG, or nothing."""
    if find_paradigm(paradigm).needs_eeg and not (settings.switch.key and settings.switch.shortcut):
        return ""
    return _("Plug the switch in, and put it where the patient can press it.")


def steps_beside_the_cap(paradigm: str, settings: Settings) -> list[str]:
    return list(filter(None, [switch_step(paradigm, settings), hearing_step(paradigm, settings)]))


def fallback_step(prescription: Prescription, settings: Settings) -> str:
    """Says what the fallback needs beyond the usual way, since a lost electrode can bring it in unasked."""
    step = hearing_step(prescription.fallback, settings) if prescription.fallback else ""
    if not step or step == hearing_step(prescription.paradigm, settings):
        return ""
    return _("Only for the other way of talking: {step}").format(step=step)


def start_hint(prescription: Prescription, settings: Settings) -> str:
    """Returns what to do before Start, one step to a line."""
    steps = steps_beside_the_cap(prescription.paradigm, settings)
    if not find_paradigm(prescription.paradigm).needs_eeg:
        steps = [*steps, _("Then press Start.")]
    elif steps:
        steps = [_("Put the cap on, and switch it on."), *steps, _("Then press Start.")]
    else:
        steps = [_("Put the cap on, switch it on, and press Start.")]
    return "\n".join(steps)
