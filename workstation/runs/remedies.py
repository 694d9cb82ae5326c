"""What to try after a weak calibration or one that found nothing, with the quickest remedy first."""

from collections.abc import Iterator, Mapping, Sequence

from devices.channels import position
from models.translation import _
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, Patient
from workstation.records.settings import Settings

# The limit that is set for saline sponges. Only dry electrodes are given a higher one.
_WETTEST_KOHM = 100.0
# PO7, PO8 and Oz lie behind this line, and Pz in front of it.
_BACK_OF_THE_HEAD = -0.6
_CONTACT_NOTES = ("flat channels", "many artefacts")


def remedies(
    model: ModelRecord,
    patient: Patient,
    settings: Settings,
    impedances_kohm: Mapping[str, float | None],
    more_may_tell: bool,
) -> list[str]:
    """Returns the steps in order, or none where the signal works or the result has its own remedy.

    `more_may_tell` says that the trend so far speaks for more calibration.
    """
    spec = find_paradigm(model.paradigm)
    result = model.result
    if result.verdict == "control" or result.is_artefact or spec.scans:
        return []
    steps = list(_electrodes(model, settings, impedances_kohm))
    if spec.flashes and _lacks_the_back(model.channels):
        steps.append(_("Add PO7, PO8 and Oz. Much of the response to a flash lies at the back of the head."))
    if more_may_tell:
        steps.append(_("Calibrate more, when the patient is rested. It is added to what is there."))
    else:
        steps.append(_("Explain the task again, and calibrate at a time of day when the patient is alert."))
    if spec.flashes:
        sight = list(_sight(patient, spec.needs_gaze))
        flashes = [_flashes(model, spec.needs_gaze)]
        # No kind of flash helps eyes that are known not to reach it.
        steps += sight + flashes if patient.vision in ("poor gaze", "none") else flashes + sight
    elif spec.goes_by_ear(settings):
        steps.append(_("Check the hearing: the volume, both earphones, and any hearing aid."))
    return [*steps, _other_ways(patient, by_ear=spec.flashes and patient.hearing != "none")]


def _electrodes(
    model: ModelRecord, settings: Settings, impedances_kohm: Mapping[str, float | None]
) -> Iterator[str]:
    usable_kohm = settings.limits.usable_kohm
    if usable_kohm > _WETTEST_KOHM:
        yield _("Use electrodes with gel. In a study of patients, dry ones did far worse.")
    if poor := [name for name in model.channels if (impedances_kohm.get(name) or 0.0) > usable_kohm]:
        yield _("Mend the contact of {channels}, which was poor.").format(channels=", ".join(poor))
    elif any(note.code in _CONTACT_NOTES for note in model.result.warning_notes):
        yield _("Check the electrodes and their cables: part of the signal was flat or disturbed.")
    elif not any(impedances_kohm.values()):
        yield _("Check the contact of each electrode. No impedance was measured.")


def _lacks_the_back(channels: Sequence[str]) -> bool:
    places = [position(name) for name in channels]
    # A channel of unknown place may well lie there.
    return all(place is not None and place[1] > _BACK_OF_THE_HEAD for place in places)


def _flashes(model: ModelRecord, needs_gaze: bool) -> str:
    if model.result.verdict == "none":
        # A comparison needs a response to compare.
        if not needs_gaze or any(each.checkerboard and each.colours for each in model.result.flashes):
            return _("Calibrate with six colours and a slower pace, under Settings, Flashes.")
        return _("Calibrate with the checkerboard in six colours, which did best in a study of patients.")
    return _("On the Calibration page, press Compare kinds of flash, and then Find the best pace.")


def _sight(patient: Patient, needs_gaze: bool) -> Iterator[str]:
    if patient.vision == "poor gaze" and needs_gaze:
        yield _("The record says that the gaze is poor. Try the letter stream, which needs none.")
    yield _(
        "Check the sight: glasses, a drooping lid, dry eyes. Try a closer screen or larger cells, and set "
        "that under Display."
    )


def _other_ways(patient: Patient, by_ear: bool) -> str:
    if patient.movement:
        first = _("The record names a remaining movement: try it with a switch, or as a small movement.")
        return f"{first} " + _("Or try spelling by ear.") if by_ear else first
    if by_ear:
        return _("Then try spelling by ear, or a small movement. A screening tries each in turn.")
    return _("Then try a small movement, or another signal. A screening tries each in turn.")
