"""One interim analysis (a look) of all that a screening block has recorded."""

import math
from collections.abc import Sequence
from typing import cast

import numpy as np
from scipy import special

from devices.recordings.events import SCP_TYPES
from devices.recordings.recording import Recording
from models.erp.validation import auc_lower_bound
from models.errors import InputError
from models.evidence.proportions import wilson_interval
from models.language.predictor import Predictor
from models.signal.quality import eeg_band, judge_signal
from paradigms.layout import preset_for
from paradigms.wording import wording
from workstation.calibration.description import AnyModel
from workstation.calibration.families import DESCRIBED_FAMILIES, family_of
from workstation.calibration.movement.model import MovementModel
from workstation.offline.recordings import stored_recording
from workstation.protocols.registry import find_paradigm
from workstation.records.notes import NO_NOTE, note, verbatim
from workstation.records.screening import Look, Rate
from workstation.records.settings import Settings
from workstation.records.values import Progress
from workstation.screening.blocks import block_of, block_settings
from workstation.simulation.dialogue_forecast import Rehearsal
from workstation.simulation.drawn_scores import RecoveringScores, normal_scores
from workstation.simulation.press_forecast import scanning_chars_per_minute
from workstation.store.patient_files.personal import patient_predictor
from workstation.store.store import Store

_MOST_SPOILT = 0.3
_JUDGED_S = 4.0
_NINETY_PERCENT = 1.645


def analyse(store: Store, screening_id: str, block_id: str, progress: Progress, last: bool = False) -> str:
    """Adds a look to the block. With `last`, it uses up all that is left of the block's error rate."""
    screening = store.screening(screening_id)
    block = screening.block(block_id)
    patient = store.patient(screening.patient_id)
    settings = block_settings(block.kind, store.settings(patient.id), patient)
    shares = block_of(block.kind).shares
    last = last or len(block.looks) + 1 >= len(shares)
    share = max(0.0, 1 - sum(look.share for look in block.looks)) if last else shares[len(block.looks)]
    runs = [run for run in store.runs(patient.id) if run.id in block.run_ids and run.targets]
    look, model = _look_with_model([stored_recording(store, run) for run in runs], settings, progress)
    look = look.changed(share=share, last=last, part_trials=block_of(block.kind).trials)
    if look.verdict != "none" and look.auc and not find_paradigm(block.kind).measures_only:
        language = patient.language
        predictor = patient_predictor(store, patient)
        settings = settings.changed(grid=preset_for(language))
        if find_paradigm(block.kind).scans:
            movement = cast(MovementModel, model)
            look = look.changed(rate=_scanning_rate(movement, settings, language, predictor, progress))
        else:
            look = look.changed(rate=_rate(look, settings, language, predictor, progress))
    screening = store.screening(screening_id)
    earlier = tuple(old.changed(picture=None) for old in block.looks)
    store.save_screening(
        screening.with_block(screening.block(block_id).changed(looks=(*earlier, look), unseen=False))
    )
    return ""


def look_at(
    recordings: Sequence[Recording], settings: Settings, progress: Progress = lambda share: None
) -> Look:
    return _look_with_model(recordings, settings, progress)[0]


def _look_with_model(
    recordings: Sequence[Recording], settings: Settings, progress: Progress
) -> tuple[Look, AnyModel | None]:
    if not recordings:
        return Look(trouble="too little"), None
    noisy = np.mean([_spoilt_share(recording, settings) for recording in recordings]) > _MOST_SPOILT
    noise = {"trouble": "too noisy", "remark": note("noisy electrodes")}
    spec = find_paradigm(settings.paradigm)
    try:
        if described := DESCRIBED_FAMILIES.get(spec.family):
            finding, picture = described.describe(recordings, settings)
            return Look(remark=finding, picture=picture).changed(**noise if noisy else {}), None
        model = family_of(settings.paradigm).calibrate(
            recordings, settings, lambda share: progress(0.7 * share)
        )
    except InputError as error:
        return Look(trouble="too little", remark=verbatim(str(error))).changed(**noise if noisy else {}), None
    result = model.description.result
    if result.leaks:
        return Look(trouble="too noisy", remark=result.finding, trials=result.trials), None
    scored = result.stimuli - result.rejected
    # The variance is doubled, since every trial also trains the decoders that score the others.
    hits = int(np.isfinite(model.figures.target_scores).sum()) if spec.evoked else 0
    others = scored - hits
    if not hits:
        hits = others = scored // len({e.trial_type for r in recordings for e in r.stimuli} or {1, 2})
    error_auc = math.sqrt(2) * (result.auc - auc_lower_bound(result.auc, hits, others)) / _NINETY_PERCENT
    look = Look(
        verdict=result.verdict,
        auc=result.auc,
        auc_error=error_auc,
        p_value=result.p_value,
        eye_driven=result.eye_driven,
        eyes_checked=result.eye_auc is not None
        and all(warning.code != "alpha unchecked" for warning in result.warning_notes),
        trials=result.trials,
        picture=family_of(settings.paradigm).picture(model, recordings),
        remark=result.method_note if spec.scans and result.verdict != "none" else NO_NOTE,
    )
    return look.changed(**noise if noisy or result.rejected > _MOST_SPOILT * result.stimuli else {}), model


def _spoilt_share(recording: Recording, settings: Settings) -> float:
    """Returns the share of the electrodes in use that is spoilt, over time.

    A decoder's own guard would get used to noise that never stops.
    """
    channels = [name for name in recording.montage.eeg if name not in settings.left_out]
    if not channels:
        return 0.0
    raw = recording.samples[:, recording.montage.columns(channels)]
    filtered = eeg_band(recording.rate_hz, len(channels))(raw)
    width = round(_JUDGED_S * recording.rate_hz)
    starts = range(0, len(raw) - width + 1, max(width, len(raw) // 20))
    judged = [
        judge_signal(raw[at : at + width], filtered[at : at + width], recording.rate_hz) for at in starts
    ]
    return float(np.mean([float(quality.severe) for each in judged for quality in each] or [0.0]))


def _rate(
    look: Look, settings: Settings, language: str, predictor: Predictor | None, progress: Progress
) -> Rate:
    """Forecasts the rate in one way for every paradigm: the real speller, on normal scores with that AUC."""
    evoked = find_paradigm(settings.paradigm).evoked
    rates = []
    for side in (-1, 0, 1):
        progress(0.8 + 0.1 * side)
        auc = min(0.99, max(0.51, (look.auc or 0.5) + side * _NINETY_PERCENT * look.auc_error))
        drawn = normal_scores(math.sqrt(2) * float(special.ndtri(auc)), evoked)
        phrases = wording(language).probes[:2]
        reading_s = 0.8 if evoked else 0.0
        scores = RecoveringScores(drawn.targets, drawn.nontargets, drawn.d_prime) if evoked else drawn
        columns = find_paradigm(settings.paradigm).word_columns(settings)
        rehearsal = Rehearsal(scores, settings, language, predictor, reading_s, SCP_TYPES, columns)
        rates.append(rehearsal.write(phrases, 0).characters_per_minute)
    return Rate(low=min(rates), likely=rates[1], high=max(rates))


def _scanning_rate(
    model: MovementModel, settings: Settings, language: str, predictor: Predictor | None, progress: Progress
) -> Rate:
    """Forecasts the same phrases by scanning, with the share of hits and both ends of its 90 % interval."""
    about = model.description
    moves = int(model.figures.moved.sum())
    rates = []
    lowest, highest = wilson_interval(round(about.hit_rate * moves), moves, _NINETY_PERCENT)
    for place, hit_rate in enumerate((lowest, about.hit_rate, highest)):
        progress(0.7 + 0.1 * place)
        supposed = about.model_copy(update={"hit_rate": hit_rate})
        rates.append(
            scanning_chars_per_minute(supposed, settings, language, predictor, wording(language).probes[:2])
        )
    return Rate(low=min(rates), likely=rates[1], high=max(rates))
