"""The day's model: without a lost electrode, or with what use has taught. A worse one is never kept."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any, cast

from models.errors import InputError
from models.translation import _
from workstation.calibration.description import AnyModel
from workstation.calibration.movement.model import MovementModel
from workstation.offline.adaptation import LEAST_SHARE_RIGHT, training_runs
from workstation.offline.candidates import Candidate, does_better, train_candidate
from workstation.offline.model_forecast import forecast_for, with_new_call
from workstation.offline.pooling import pooled_runs
from workstation.offline.recordings import stored_recording
from workstation.offline.replays import replay_cues
from workstation.offline.training import fit_model, what_was_learnt
from workstation.protocols.registry import find_paradigm
from workstation.records.results import Forecast, is_poorer
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings
from workstation.records.values import Progress
from workstation.store.patient_files.personal import patient_predictor
from workstation.store.store import Store


def refit(store: Store, model: ModelRecord, settings: Settings, progress: Progress) -> ModelRecord | None:
    """Trains the day's model from the stored recordings, without the electrodes that are left out.

    A weak signal will do. Where the model's own runs show none, the latest copy tasks are added. Spoken
    messages are left out, since the patient is waiting.
    """
    patient = store.patient(model.patient_id)
    kept = set(model.channels) - set(settings.left_out)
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


def prepare(store: Store, model: ModelRecord, settings: Settings, progress: Progress) -> Candidate | None:
    """Trains an ERP model's successor for the next check to judge, if there is anything new to learn."""
    runs = training_runs(model, store.models(model.patient_id), store.runs(model.patient_id), None)
    offered = runs.cued + runs.free if settings.adapts == "confident" else runs.cued
    if all(run.id in model.run_ids for run in offered):
        return None
    return train_candidate(store, model, settings, progress)


def adopt(store: Store, candidate: Candidate, run: RunRecord, patient_waits: bool = True) -> ModelRecord:
    """Keeps the candidate if it does better on that cued run. Returns the model to go on with.

    A whole forecast takes seconds, so while the patient waits only the time to call is forecast anew.
    """
    parent = candidate.parent
    if not does_better(store, candidate, run):
        return parent
    patient = store.patient(parent.patient_id)
    model = candidate.model
    settings = store.settings(patient.id).changed(paradigm=parent.paradigm)
    if find_paradigm(parent.paradigm).measures_only:
        forecast = None
    elif patient_waits:
        forecast = with_new_call(parent.forecast, model, settings, patient.language)
    else:
        forecast = forecast_for(model, settings, patient.language, patient_predictor(store, patient))
    return _keep(store, parent, model, candidate.run_ids, forecast)


def learn(
    store: Store, model: ModelRecord, run: RunRecord, settings: Settings, progress: Progress
) -> ModelRecord:
    """Returns the better of the old model and one that has learnt from the run.

    The old model and one that has learnt from the run meet on its trials, which are held out for both.
    """
    spec = find_paradigm(model.paradigm)
    if settings.adapts == "never":
        return model
    if spec.evoked:
        return adopt(store, train_candidate(store, model, settings, progress, run), run)
    better = _remeasured(store, model, run, settings, progress) if spec.scans else _adapted(store, model, run)
    return _keep(store, model, *better, model.forecast) if better else model


def adapt_model(store: Store, run: RunRecord, progress: Progress = lambda share: None) -> str:
    """Learns from a clinician's copy task, with a new forecast. Returns what came of it."""
    if (current := store.model_in_use(run.patient_id)) is None:
        raise InputError(_("There is no model to adapt."))
    settings = store.settings(run.patient_id)
    candidate = train_candidate(store, current, settings, lambda share: progress(0.6 * share), run)
    adopt(store, candidate, run, patient_waits=False)
    return what_was_learnt(store, current)


def _keep(
    store: Store, parent: ModelRecord, model: AnyModel, run_ids: Sequence[str], forecast: Forecast | None
) -> ModelRecord:
    """Stores a learnt version, and puts it in use if its parent still is.

    Short of control it carries its parent's result, so that learning raises no verdict and opens nothing.
    """
    if parent.result.verdict != "control":
        about = model.description.model_copy(update={"result": parent.result})
        model = replace(cast(Any, model), description=about)
    patient = store.patient(parent.patient_id)
    record = store.add_model(patient, model, parent.paradigm, run_ids, forecast, parent.id)
    if store.model_in_use(patient.id, parent.paradigm) == parent:
        store.use_model(record, automatic=True)
    return record


def _adapted(store: Store, model: ModelRecord, run: RunRecord) -> tuple[AnyModel, Sequence[str]] | None:
    """Returns a model adapted turn by turn, if it does no worse.

    Each turn is decided before it is learnt from. The later half shows what the learning is worth.
    """
    old = store.load_model(model)
    recording = stored_recording(store, run)
    (before, _), (after, adapted) = (replay_cues(old, recording, adapt) for adapt in (False, True))
    was, is_now = (
        fmean([s.choice.symbol == s.target for s in each[len(each) // 2 :]]) for each in (before, after)
    )
    better = adapted is not old and is_now >= max(was, LEAST_SHARE_RIGHT)
    return (adapted, model.run_ids) if better else None


def _remeasured(
    store: Store, model: ModelRecord, run: RunRecord, settings: Settings, progress: Progress
) -> tuple[AnyModel, Sequence[str]] | None:
    """Trains a movement anew with today's trials, so that its threshold follows a strength that fades.

    It keeps its electrodes, since the caregiver's sheet names them.
    """
    runs = training_runs(model, store.models(model.patient_id), store.runs(model.patient_id), run)
    run_ids = [each.id for each in runs.cued]
    unused = set(stored_recording(store, run).montage.names) - set(model.channels)
    fitted, used = fit_model(
        store, model.patient_id, run_ids, settings.changed(left_out=sorted(unused)), progress
    )
    about = fitted.description
    figures = cast(MovementModel, fitted).figures
    if set(about.channels) != set(model.channels) or is_poorer(about.result, model.result) or not run.known:
        return None
    # The run is the latest, so its trials come last. A peak of 1 makes a press.
    right = ((figures.peaks >= 1) == (figures.moved > 0))[-run.known :]
    return (fitted, used) if right.mean() >= max(run.correct / run.known, LEAST_SHARE_RIGHT) else None
