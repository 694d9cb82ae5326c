"""The plan that a patient's record calls for, and each block's settings and length."""

from workstation.protocols.registry import PARADIGMS, find_paradigm, screened_paradigms
from workstation.protocols.spec_values import ScreeningBlock
from workstation.records.notes import NO_NOTE, Note, note
from workstation.records.rows import Patient
from workstation.records.screening import Block, Screening
from workstation.records.settings import Settings

REST_BETWEEN_S = 60.0
MOVEMENT = "movement"


def block_of(kind: str) -> ScreeningBlock:
    return find_paradigm(kind).screening


def ruled_out(kind: str, patient: Patient) -> Note:
    spec = find_paradigm(kind)
    if spec.flashes and patient.photosensitive == "yes":
        return note("epilepsy")
    if spec.flashes and patient.vision == "none":
        return note("no vision")
    return note("no hearing") if spec.by_ear and patient.hearing == "none" else NO_NOTE


def plan_for(patient: Patient) -> Screening:
    sound_first = patient.vision in ("poor gaze", "none")
    places = {
        kind: (sound_first and spec.screening.place_without_gaze) or spec.screening.place
        for kind, spec in screened_paradigms().items()
        if spec.screening.place is not None
    }
    blocks = []
    for kind in sorted(places, key=places.__getitem__):
        spec = find_paradigm(kind)
        obstacle = ruled_out(kind, patient)
        reason = NO_NOTE
        if spec.by_ear and sound_first:
            reason = note("sound first")
        if spec.flashes and patient.photosensitive == "unknown":
            reason = note("ask about epilepsy")
        blocks.append(Block(kind=kind, skipped=bool(obstacle), reason=obstacle or reason))
    return Screening(patient_id=patient.id, blocks=tuple(blocks))


def settings_to_keep(kind: str, settings: Settings, patient: Patient) -> Settings:
    """Returns the settings for that paradigm, with cues that this patient can take in."""
    settings = settings.changed(paradigm=kind)
    if patient.vision in ("poor gaze", "none") and patient.hearing != "none":
        for spec in PARADIGMS.values():
            settings = spec.without_sight(settings)
    return settings


def block_settings(kind: str, settings: Settings, patient: Patient) -> Settings:
    """Returns the settings for one part of a block."""
    return find_paradigm(kind).screening_settings(
        settings_to_keep(kind, settings, patient).changed(countdown_s=3)
    )


def part_s(kind: str, settings: Settings, patient: Patient) -> float:
    own = block_settings(kind, settings, patient)
    return find_paradigm(kind).screening_part_s(own) + own.countdown_s


def practice_s(kind: str, settings: Settings, patient: Patient) -> float:
    spec = find_paradigm(kind)
    introduction_s = 30.0 if spec.by_ear else 0.0
    share = spec.screening.practice_trials / spec.screening_part_trials()
    return share * part_s(kind, settings, patient) + introduction_s
