"""What is stored of a finding: a code and its values. The sentence is made when it is shown."""

import re
from collections.abc import Callable
from typing import Any

from pydantic import BaseModel, ConfigDict, SerializerFunctionWrapHandler, model_serializer, model_validator

from models.translation import _, lazy, ngettext

_VERBATIM = "text"


class Note(BaseModel):
    """A stored finding. `str` gives its sentence, in the language of the moment.

    Version 0.1.0 stored English sentences instead. Those are read, shown and written back as they are.
    """

    model_config = ConfigDict(frozen=True)
    code: str
    values: dict[str, bool | int | float | str] = {}

    def __str__(self) -> str:
        if self.code == _VERBATIM:
            # Those of its sentences that hold no value are still in the catalogue.
            return "".join(map(_, re.split(r"((?<=[.?!]) )", str(self.values["text"]))))
        return _SENTENCES[self.code](**self.values) if self.code in _SENTENCES else self.code

    def __bool__(self) -> bool:
        return self.values.get("text") != ""

    @model_validator(mode="before")
    @classmethod
    def _read_sentence(cls, stored: object) -> object:
        return {"code": _VERBATIM, "values": {"text": stored}} if isinstance(stored, str) else stored

    @model_serializer(mode="wrap")
    def _write_sentence(self, write: SerializerFunctionWrapHandler) -> Any:
        return self.values["text"] if self.code == _VERBATIM else write(self)


def note(code: str, **values: bool | int | float | str) -> Note:
    if code not in _SENTENCES:
        raise KeyError(code)
    return Note(code=code, values=values)


def verbatim(text: str) -> Note:
    """Makes a note of text that has no code, such as the cause of an error."""
    return Note.model_validate(text)


NO_NOTE = verbatim("")


def _with_eyes(sentence: str, eyes_checked: bool) -> str:
    return (
        sentence
        if eyes_checked
        else sentence + " " + _("The eyes were not checked: no channel here can tell.")
    )


def _erp_works(paradigm: str, spells: bool, tenths: int, rounds: int, eyes_checked: bool) -> str:
    opening = _("The {paradigm} works:") if paradigm else _("The response is clear: in a matrix,")
    if spells:
        rest = ngettext(
            "about {tenths} in 10 letters should be right after {rounds} round.",
            "about {tenths} in 10 letters should be right after {rounds} rounds.",
            rounds,
        )
    else:
        rest = ngettext(
            "about {tenths} in 10 choices should be right after {rounds} round.",
            "about {tenths} in 10 choices should be right after {rounds} rounds.",
            rounds,
        )
    return _with_eyes(
        f"{opening} {rest}".format(paradigm=_(paradigm), tenths=tenths, rounds=rounds), eyes_checked
    )


def _imagery_works(first: str, second: str, tenths: int, eyes_checked: bool) -> str:
    limbs = {"left": _("left hand"), "right": _("right hand"), "feet": _("feet"), "rest": _("relaxing")}
    sentence = _("Motor imagery works, {first} against {second}: about {tenths} in 10 trials are right.")
    return _with_eyes(sentence.format(first=limbs[first], second=limbs[second], tenths=tenths), eyes_checked)


def _erp_method(decoder: str, rslda: bool, cleaning: str) -> str:
    method = _("{decoder}, plus RSLDA").format(decoder=_(decoder)) if rslda else _(decoder)
    if not cleaning:
        return method
    return _("{method}, with eye artefacts removed by {cleaning}").format(method=method, cleaning=_(cleaning))


def _imagery_method(drive: str, **band_and_interval: float) -> str:
    outputs = {
        "erd": _("The strength of the motor rhythm"),
        "lrp": _("The slow potential"),
        "hybrid": _("Rhythm with slow potential"),
    }
    sentence = _(
        "{output} is used for choosing. The rhythm changes (ERD) at {low:g}–{high:g} Hz, "
        "{start:.1f}–{stop:.1f} s after the cue"
    )
    return sentence.format(output=outputs[drive], **band_and_interval)


def _sensorimotor_method(prior: bool, **method: Any) -> str:
    sentence = (
        _("{method}, in tangent space, with a prior from other people")
        if prior
        else _("{method}, in tangent space")
    )
    return sentence.format(method=_imagery_method(**method))


def _scp_method(method: str, channel: str, threshold: float | None = None) -> str:
    if threshold is None:
        return _("{method}, on {channel}").format(method=_(method), channel=channel)
    sentence = _("{method} at {threshold:.1f} µV, on {channel}")
    return sentence.format(method=_(method), threshold=threshold, channel=channel)


def _movement_method(shape: str, channels: str, strength_uv: float, latency_s: float) -> str:
    shapes = {
        "pulse": _("A brief shift"),
        "held": _("A held shift"),
        "burst": _("A burst of muscle activity"),
    }
    sentence = _("{shape} of about {strength:.0f} µV on {channels}, {latency:.1f} s after the cue")
    return sentence.format(shape=shapes[shape], strength=strength_uv, channels=channels, latency=latency_s)


# A code, once released, keeps its meaning and its values. Titles among the values are stored in English.
_SENTENCES: dict[str, Callable[..., str]] = {
    # Verdicts
    "erp works": _erp_works,
    "imagery works": _imagery_works,
    "scp works": lambda tenths, eyes_checked: _with_eyes(
        _("Slow potentials work: about {tenths} in 10 trials are right.").format(tenths=tenths), eyes_checked
    ),
    "movement works": lazy(
        "A small movement works: about {tenths} in 10 trials are right. It comes from the eyes or a muscle, "
        "and is not control by the brain."
    ).format,
    "weak movement": lazy(
        "A small movement follows the cue, but it is faint or still uncertain. Try an electrode closer to it."
    ).format,
    "no movement": lazy(
        "No movement followed the cue reliably this time. That says nothing about the patient's awareness."
    ).format,
    "controls": lambda eyes_checked: _with_eyes(_("The patient controls this signal."), eyes_checked),
    "oddball response": lazy(
        "The rare tone evokes a clear response. Whether the patient can choose with it shows in a speller's "
        "calibration."
    ).format,
    "eye driven": lazy("The eyes explain this result, so it is no evidence of control by the brain.").format,
    "visual alpha": lazy(
        "Alpha waves at the back of the head explain this result, as when the eyes close or attention "
        "wanders. It is no evidence of control by the motor rhythm."
    ).format,
    "rest apart": lazy(
        "The movement and the rest come from different recordings, so whatever else differs between those "
        "could explain this result. Record both together."
    ).format,
    "stimulus leak": lazy(
        "The response comes before the brain could have made one, so the stimulus itself leaks into the "
        "leads. Keep the cables of the headphones and the screen away from them, and record again."
    ).format,
    "weak": lazy("There is a response, but it is weak or still uncertain.").format,
    "no response": lazy(
        "No reliable response was found this time. That says nothing about the patient's awareness."
    ).format,
    # Methods
    "erp method": _erp_method,
    "imagery method": _imagery_method,
    "sensorimotor method": _sensorimotor_method,
    "scp method": _scp_method,
    "movement method": _movement_method,
    "no movement method": lazy("No channel or shape stands out").format,
    # Warnings about a calibration
    "unshared channels": lazy("Not in every recording, and so not used: {channels}.").format,
    "unknown channels": lazy(
        "It is not known where these channels lie, so the eyes or another signal may be behind this result: "
        "{channels}. Name them to have that checked."
    ).format,
    "flat channels": lazy("Flat, and so ignored: {channels}.").format,
    "other size": lazy(
        "Not used, since the signal is far larger or smaller than in the latest recording: {recordings}."
    ).format,
    "too few letters": lazy(
        "Control takes at least {fewest} letters to show, and there were {trials}."
    ).format,
    "many artefacts": lazy("{share:.0%} of the stimuli were lost to artefacts. Check the electrodes.").format,
    "chosen by hand": lazy(
        "Choices made by hand are not cross-validated; confirm them in a copy block."
    ).format,
    "eyes follow cue": lazy(
        "The eyes follow the cue, so band power is used and the slow potentials are not."
    ).format,
    "alpha follows cue": lazy(
        "Alpha waves at the back of the head also differ between moving and relaxing. The result holds "
        "without them."
    ).format,
    "alpha unchecked": lazy(
        "No electrode lies at the back of the head, so closing the eyes could pass for relaxing. Add Oz "
        "or Pz to have that checked."
    ).format,
    "high-pass": lazy(
        "The amplifier's high-pass filter removes slow shifts. Set it to 0.1 Hz or lower."
    ).format,
    "no vertex": lazy("There is no Cz, so {channel} is used.").format,
    # A screening's plan
    "epilepsy": lazy("No flashing: photosensitive epilepsy.").format,
    "no vision": lazy("No useful vision.").format,
    "no hearing": lazy("No useful hearing.").format,
    "sound first": lazy("Sound comes first, because the gaze is poor.").format,
    "ask about epilepsy": lazy(
        "Photosensitive epilepsy has not been ruled out. Ask before you start."
    ).format,
    # A screening's descriptions
    "noisy electrodes": lazy("Many electrodes were flat or disturbed.").format,
    "no alpha rise": lazy("Alpha does not clearly rise with closed eyes. That rules nothing out.").format,
    "alpha rise": lazy(
        "With closed eyes, alpha power at the back of the head rises {times:.1f} times, "
        "with its peak at {peak_hz:g} Hz."
    ).format,
    "alpha rise, unplaced": lazy(
        "With closed eyes, alpha power rises {times:.1f} times. No channel is known to lie at the back."
    ).format,
    "eyes move": lazy(
        "The eyes moved on command in {clear} of {tried} ways. "
        "An eye tracker or a switch may be faster than EEG."
    ).format,
    "eyes still": lazy("No clear eye movement followed the commands.").format,
    # The titles of a screening's pictures
    "response at": lazy("Response at {channel}").format,
    "power at": lazy("Power at {channel}, {low:g}–{high:g} Hz").format,
    "slow potentials at": lazy("Slow potentials at {channel}").format,
    "movement at": lazy("The movement at {channels}").format,
    "posterior spectra": lazy("Spectra at the back of the head").format,
    "all spectra": lazy("Spectra of all channels").format,
    "eye curves": lazy("Near the eyes, where each is largest").format,
    "auc maps": lazy("Where attended and ignored stimuli differ: blue lower, red higher (±{limit:g})").format,
    "erd maps": lazy("Change of the motor rhythm: blue is {limit:g} dB weaker, red stronger").format,
    "alpha maps": lazy("Alpha with closed eyes: red is {limit:g} dB more").format,
    "eye maps": lazy("At the peak, from −{limit:g} (blue) to {limit:g} µV (red)").format,
}
