"""The day's model: without a lost electrode, or with the morning's trials. A worse one is never kept."""

from collections.abc import Sequence
from statistics import fmean
from typing import cast

import numpy as np

from models.erp.validation import area_under_curve
from workstation.calibration.description import AnyModel
from workstation.calibration.erp.model import ErpModel
from workstation.calibration.movement.model import MovementModel
from workstation.offline.adaptation import runs_to_adapt_on
from workstation.offline.model_forecast import forecast_for
from workstation.offline.pooling import pooled_runs
from workstation.offline.recordings import stored_recording
from workstation.offline.replays import replay_cues
from workstation.offline.training import TOLERATED_AUC, fit_model
from workstation.protocols.registry import find_paradigm
from workstation.records.results import is_poorer
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings
from workstation.records.values import Progress
from workstation.store.personal import patient_predictor
from workstation.store.store import Store

# Below these, today's trials hold too little of a response to learn from.
_LEAST_AUC_TODAY, _LEAST_SHARE_TODAY = 0.65, 0.7


def refit(store: Store, model: ModelRecord, settings: Settings, progress: Progress) -> ModelRecord | None:
    """From the stored recordings, without the electrodes that are left out. Only for the day.

    A weak signal will do. Where the model's own runs show none, the latest copy tasks are added.
    """
    patient, kept = store.patient(model.patient_id), set(model.channels) - set(settings.left_out)
    for earlier in store.models(patient.id):
        if (earlier.adapted_from, set(earlier.channels)) == (model.id, kept):
            return earlier
    settings = find_paradigm(model.paradigm).for_retraining(settings, model)
    for run_ids in dict.fromkeys([model.run_ids, tuple(pooled_runs(model, store.runs(patient.id)))]):
        fitted, used = fit_model(store, patient.id, run_ids, settings, progress)
        if (result := fitted.description.result).verdict != "none":
            forecast = model.forecast
            if is_poorer(result, model.result):
                forecast = forecast_for(fitted, settings, patient.language, patient_predictor(store, patient))
            return store.add_model(patient, fitted, model.paradigm, used, forecast, model.id)
    return None


def learn(
    store: Store, model: ModelRecord, run: RunRecord, settings: Settings, progress: Progress
) -> ModelRecord:
    """The old model and one that has learnt from the run meet on its trials, which are held out for both."""
    spec = find_paradigm(model.paradigm)
    if spec.scans:
        better = _remeasured(store, model, run, settings, progress)
    elif spec.evoked:
        better = _retrained(store, model, run, settings, progress)
    else:
        better = _adapted(store, model, run)
    if better is None:
        return model
    record = store.add_model(
        store.patient(model.patient_id), better[0], model.paradigm, better[1], model.forecast, model.id
    )
    if store.model_in_use(model.patient_id, model.paradigm) == model:
        store.use_model(record, automatic=True)
    return record


def _adapted(store: Store, model: ModelRecord, run: RunRecord) -> tuple[AnyModel, Sequence[str]] | None:
    """Each turn is decided before it is learnt from. The later half shows what the learning is worth."""
    old, recording = store.load_model(model), stored_recording(store, run)
    (before, _), (after, adapted) = (replay_cues(old, recording, adapt) for adapt in (False, True))
    was, is_now = (
        fmean([s.choice.symbol == s.target for s in each[len(each) // 2 :]]) for each in (before, after)
    )
    better = adapted is not old and is_now >= max(was, _LEAST_SHARE_TODAY)
    return (adapted, model.run_ids) if better else None


def _remeasured(
    store: Store, model: ModelRecord, run: RunRecord, settings: Settings, progress: Progress
) -> tuple[AnyModel, Sequence[str]] | None:
    """Trains a movement anew with today's trials, so that its threshold follows a strength that fades.

    It keeps its electrodes, since the caregiver's sheet names them.
    """
    run_ids = runs_to_adapt_on(model, store.runs(model.patient_id), run)
    unused = set(stored_recording(store, run).montage.names) - set(model.channels)
    fitted, used = fit_model(
        store, model.patient_id, run_ids, settings.changed(left_out=sorted(unused)), progress
    )
    about, figures = fitted.description, cast(MovementModel, fitted).figures
    if set(about.channels) != set(model.channels) or is_poorer(about.result, model.result) or not run.known:
        return None
    # The run is the latest, so its trials come last. A peak of 1 makes a press.
    right = ((figures.peaks >= 1) == (figures.moved > 0))[-run.known :]
    return (fitted, used) if right.mean() >= max(run.correct / run.known, _LEAST_SHARE_TODAY) else None


def _retrained(
    store: Store, model: ModelRecord, run: RunRecord, settings: Settings, progress: Progress
) -> tuple[AnyModel, Sequence[str]] | None:
    run_ids = runs_to_adapt_on(model, store.runs(model.patient_id), run)
    unused = set(stored_recording(store, run).montage.eeg) - set(model.channels)
    settings = find_paradigm(model.paradigm).for_retraining(settings, model).changed(left_out=sorted(unused))
    fitted, used = fit_model(store, model.patient_id, run_ids, settings, progress)
    old, result = cast(ErpModel, store.load_model(model)), fitted.description.result
    today = old.epochs_of([stored_recording(store, run)])
    usable = old.scorer.guard.usable(today.epochs)
    before = area_under_curve(old.scorer(today.epochs, today.subclasses)[usable], today.targets[usable])
    # The run is the latest, so its scores come last.
    hits, others = int(today.targets.sum()), int((~today.targets).sum())
    scores = np.concatenate([fitted.figures.target_scores[-hits:], fitted.figures.nontarget_scores[-others:]])
    after = area_under_curve(scores, np.arange(len(scores)) < hits)
    slipped = result.auc < model.result.auc - TOLERATED_AUC and after < before + TOLERATED_AUC
    if is_poorer(result, model.result) or after < max(before, _LEAST_AUC_TODAY) or slipped:
        return None
    return fitted, used
