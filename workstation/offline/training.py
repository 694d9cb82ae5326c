"""Trains model versions on a patient's stored recordings."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any, cast

from devices.recordings.recording import Recording
from models.errors import InputError
from models.translation import _
from workstation.calibration.description import AnyModel
from workstation.calibration.erp.comparison import compare_searches
from workstation.calibration.erp.model import ErpModel
from workstation.calibration.families import family_of
from workstation.calibration.usual_signal import like_the_latest
from workstation.offline.model_forecast import forecast_for
from workstation.offline.pooling import pooled_runs
from workstation.offline.recordings import stored_recording
from workstation.offline.shown_flashes import flashes_of, is_search, settings_of
from workstation.protocols.registry import find_paradigm
from workstation.records.notes import note
from workstation.records.results import is_poorer
from workstation.records.rows import UNDECODED, ModelRecord, RunRecord
from workstation.records.settings import Settings
from workstation.store.patient_files.personal import patient_predictor
from workstation.store.store import Store

# More data would add little to this, and no patient without control comes near it.
_CLEAR_AUC = 0.92


def fit_model(
    store: Store,
    patient_id: str,
    run_ids: Sequence[str],
    settings: Settings,
    progress: Callable[[float], None],
) -> tuple[AnyModel, list[str]]:
    """Stores nothing. Returns the model, and the runs that it has learnt from.

    Free use is left out. Its labels are a model's own choices, and so no evidence of control. So are runs
    from before a change of the amplifier's gain or scale.
    """
    used = [run for run in store.runs(patient_id) if run.id in run_ids and run.kind != "free"]
    labelled = []
    for run in used:
        progress(0.0)
        labelled.append(stored_recording(store, run))
    spec = find_paradigm(settings.paradigm)
    # A muscle's tone changes the size of its signal from day to day.
    alike = [True] * len(used) if spec.scans else like_the_latest(labelled, settings.left_out)
    unlike = [each.path.name for each, is_alike in zip(labelled, alike, strict=True) if not is_alike]
    used = list(compress(used, alike))
    labelled = list(compress(labelled, alike))
    model = family_of(settings.paradigm).calibrate(labelled, settings, progress)
    if spec.flashes:
        model = _with_flashes(cast(ErpModel, model), labelled, used)
    if unlike:
        warnings = (*model.description.result.warning_notes, note("other size", recordings=", ".join(unlike)))
        model = _with_findings(model, {"warning_notes": warnings})
    return model, [run.id for run in used]


def _with_findings(model: AnyModel, found: Mapping[str, object]) -> AnyModel:
    """Returns the model with those fields of its result replaced."""
    about = model.description.model_copy(update={"result": model.description.result.model_copy(update=found)})
    return cast(AnyModel, replace(cast(Any, model), description=about))


def _with_flashes(model: ErpModel, recordings: Sequence[Recording], runs: Sequence[RunRecord]) -> AnyModel:
    """Notes which flashes the model was calibrated on, and compares them if they took turns."""
    shown = {variant for run in runs if run.kind in UNDECODED for variant in flashes_of(run)}
    found: dict[str, object] = {"flashes": tuple(sorted(shown, key=lambda each: (each.soa_s, each.kind)))}
    if all(map(is_search, runs)):
        found["compared"] = compare_searches(model.figures, recordings, [settings_of(run) for run in runs])
    return _with_findings(model, found)


def is_clear_already(store: Store, patient_id: str, run_id: str, progress: Callable[[float], None]) -> bool:
    """Returns whether a calibration that is still being recorded shows strong control."""
    result = fit_model(store, patient_id, [run_id], store.settings(patient_id), progress)[
        0
    ].description.result
    return result.verdict == "control" and result.auc >= _CLEAR_AUC


def train_model(
    store: Store,
    patient_id: str,
    run_ids: Sequence[str],
    progress: Callable[[float], None] = lambda share: None,
) -> ModelRecord:
    """Adds a model version. It goes into use unless it is a search's, or clearly worse than that in use."""
    patient = store.patient(patient_id)
    settings = store.settings(patient_id)
    model, used = fit_model(store, patient_id, run_ids, settings, lambda share: progress(0.6 * share))
    result = model.description.result
    forecast = None
    spec = find_paradigm(settings.paradigm)
    if result.verdict != "none" and not (spec.measures_only or result.is_search):
        forecast = forecast_for(model, settings, patient.language, patient_predictor(store, patient))
    progress(1.0)
    current = store.model_in_use(patient_id)
    record = store.add_model(patient, model, settings.paradigm, used, forecast, None)
    lost_control = current is not None and is_poorer(result, current.result)
    if not (result.is_search or lost_control):
        store.use_model(record)
    return record


def what_was_learnt(store: Store, current: ModelRecord) -> str:
    """Says whether the model that was in use before a run has a successor now."""
    if (record := store.model_in_use(current.patient_id, current.paradigm)) and record != current:
        return _("Model {version} has learnt from this run. The Result page can undo that.").format(
            version=record.version
        )
    return _("Learning from this run made the model worse, so model {version} stays in use.").format(
        version=current.version
    )


def train_on_all(store: Store, run: RunRecord, progress: Callable[[float], None] = lambda share: None) -> str:
    """Calibrates anew from all recent runs together, after a copy task with an unclear model."""
    if (current := store.model_in_use(run.patient_id)) is None:
        raise InputError(_("There is no model to adapt."))
    train_model(store, run.patient_id, pooled_runs(current, store.runs(run.patient_id)), progress)
    return what_was_learnt(store, current)


def take_as_reference(
    store: Store, run: RunRecord, progress: Callable[[float], None] = lambda share: None
) -> str:
    """Trains on the day's first run, and on the run before it if that is not enough (Hinterberger 2003)."""
    earlier = [
        r.id
        for r in store.runs(run.patient_id)
        if r.trainable and r.paradigm == run.paradigm and r.id != run.id
    ]
    before = store.model_in_use(run.patient_id)
    for run_ids in [[run.id], *([last, run.id] for last in earlier[-1:])]:
        with suppress(InputError):
            if train_model(store, run.patient_id, run_ids, progress).result.verdict == "control":
                break
    record = store.model_in_use(run.patient_id)
    if record and record != before and record.result.verdict != "none":
        return _("Today's first run is now the reference, as model {version}.").format(version=record.version)
    return _("Today's first run showed no control. Go on with feedback training.")
