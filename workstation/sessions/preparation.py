"""What a caregiver sets up for a way of talking, in sentences for the screen and for the printed sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from devices.channels import position, site_of
from models.translation import Text, _, lazy
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import Prescription
from workstation.records.settings import Settings
from workstation.sessions.ways import Way

_PLAIN_PLACES = {
    "A1": lazy("left earlobe"),
    "A2": lazy("right earlobe"),
    "M1": lazy("behind the left ear"),
    "M2": lazy("behind the right ear"),
    "Fpz": lazy("middle of the forehead"),
    "Fp1": lazy("above the left eye"),
    "Fp2": lazy("above the right eye"),
    "F7": lazy("left temple"),
    "F8": lazy("right temple"),
    "Cz": lazy("top of the head"),
}


@dataclass(frozen=True)
class Words:
    """The caregiver's sentences that depend on what a way is read from."""

    connecting: Text
    mend: Text
    """The button that leads back to putting it on."""
    works: Text
    rests: Text
    stay: Text
    """The sheet's step after Start."""
    after_mending: Text = ""
    no_answer: Text = ""
    looking: Text = ""
    sits_well: Text = ""
    poor_spot: Text = ""
    all_poor: Text = ""


_CAP = Words(
    connecting=lazy("Looking for the cap…"),
    mend=lazy("Check the cap"),
    works=lazy("✔  The signal is good."),
    rests=lazy("●  The patient is resting. If they are trying to write, check the cap."),
    stay=lazy(
        "Make sure that you hear the test of the alarm, and stay while the patient does the short check."
    ),
    after_mending=lazy("Then it tries again."),
    no_answer=lazy("The cap does not answer. Is it switched on and plugged in? {reason}"),
    looking=lazy("Checking the cap…"),
    sits_well=lazy("The cap sits well"),
    poor_spot=lazy("{channel}: part the hair, add a little gel, and press it down gently."),
    all_poor=lazy("Check the ground (GND), the reference (REF) and the cap's plug."),
)
_ELECTRODES = replace(
    _CAP,
    connecting=lazy("Looking for the amplifier…"),
    mend=lazy("Check the electrodes"),
    rests=lazy("●  The patient is resting. If they are trying to write, check the electrodes."),
    no_answer=lazy("The amplifier does not answer. Is it switched on and plugged in? {reason}"),
    looking=lazy("Checking the electrodes…"),
    sits_well=lazy("The electrodes sit well"),
    poor_spot=lazy("{channel}: clean the skin, add a little gel, and put it on again."),
    all_poor=lazy("Check the ground (GND), the reference (REF) and the plugs."),
)
_SWITCH = Words(
    connecting=lazy("Getting ready…"),
    mend=lazy("Try again"),
    works=lazy("✔  The switch is listening."),
    rests=lazy("●  The patient is resting."),
    stay=lazy("Make sure that you hear the test of the alarm, and stay until the patient has pressed."),
)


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
    """Returns the ground and the reference.

    The marks are those that amplifiers print beside their sockets, in any language.
    """
    return Lead("GND", _("Ground"), prescription.ground), Lead("REF", _("Reference"), prescription.reference)


def hearing_step(paradigm: str, settings: Settings) -> str:
    """Says how a patient who goes by ear is to hear this paradigm, or nothing."""
    spec = find_paradigm(paradigm)
    if not (spec.goes_by_ear(settings) or spec.speaks_cues(settings)):
        return ""
    if not spec.goes_by_ear(settings):
        return _spoken_cues_step(settings)
    if not any(sound.side for sound in spec.sounds(settings)):
        return _("Put the headphones on the patient.")
    if settings.sound.swapped:
        return _("Put the headphones on as the clinic showed you: it has swapped left and right for them.")
    return _("Put the headphones on: L on the patient's left ear, R on their right.")


def words_for(way: Way) -> Words:
    return _CAP if way.cap else _ELECTRODES if way.spec.needs_eeg else _SWITCH


def steps_for(way: Way) -> list[str]:
    """Returns all that must be put on the patient or within their reach."""
    return [*_electrode_steps(way), *steps_beside_the_cap(way)]


def steps_beside_the_cap(way: Way) -> list[str]:
    """Returns the steps that no picture of the electrodes would remind anyone of."""
    switch = _("Plug the switch in, and put it where the patient can press it.") if way.takes_switch else ""
    hearing = hearing_step(way.paradigm, way.settings)
    # A movement beside the EEG may have spoken cues of its own.
    if not hearing and way.at_movement and way.settings.switch.by_ear:
        hearing = _spoken_cues_step(way.settings)
    return list(filter(None, [switch, hearing]))


def fallback_steps(ways: Sequence[Way]) -> list[str]:
    """Says for each later way what it needs beyond the first."""
    usual = steps_for(ways[0])
    lines = []
    for way in ways[1:]:
        if more := [step for step in steps_for(way) if step not in usual]:
            lines.append(_("Only for “{way}”: {steps}").format(way=way.spec.label, steps=" ".join(more)))
    return lines


def start_hint(way: Way) -> str:
    """Returns what to do before Start, one step to a line."""
    steps = steps_for(way)
    if way.cap and len(steps) == 1:
        return _("Put the cap on, switch it on, and press Start.")
    return "\n".join([*steps, _("Then press Start.")])


def _spoken_cues_step(settings: Settings) -> str:
    """Returns the step that lets the patient hear spoken cues.

    Spoken cues alone are no reason to take the alarm's only output away from the room.
    """
    if settings.sound.headphones:
        return _("Put the headphones on the patient.")
    return _("See that the patient can hear the loudspeaker.")


def _electrode_steps(way: Way) -> list[str]:
    places = ", ".join(_in_plain_words(name) for name in way.at_movement if name not in way.cap)
    if not way.cap:
        alone = _("Put on the ground, the reference and only these electrodes: {places}.")
        return [alone.format(places=places), _("Switch the amplifier on.")] if places else []
    steps = [_("Put the cap on, and switch it on.")]
    if places:
        steps.append(_("For the patient's movement, also put on: {places}.").format(places=places))
    return steps


def _in_plain_words(electrode: str) -> str:
    plain = _PLAIN_PLACES.get(site_of(electrode))
    return f"{electrode} ({plain})" if plain else electrode
