"""Trains the next version of an ERP model, and has it meet the model in use on trials with known answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from devices.recordings.recording import Recording
from models.arrays import Floats
from models.erp.validation import LabelledEpochs, area_under_curve
from models.errors import InputError
from workstation.calibration.erp.from_use import learn_from_use
from workstation.calibration.erp.model import ErpModel
from workstation.offline.adaptation import training_runs
from workstation.offline.recordings import stored_recording
from workstation.offline.spoken_trials import spoken_epochs
from workstation.offline.training import fit_model
from workstation.protocols.registry import find_paradigm
from workstation.records.results import is_poorer
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings
from workstation.records.values import Progress
from workstation.store.store import Store
from workstation.system.log import log

# Below this, a run's trials hold too little of a response to judge by.
_LEAST_AUC = 0.65
# Cross-validated AUC moves by about this much from chance alone.
_TOLERATED_AUC = 0.04


@dataclass(frozen=True)
class Candidate:
    """A model that may succeed its parent, and is not stored until it has."""

    parent: ModelRecord
    model: ErpModel
    run_ids: list[str]
    out_of_fold: tuple[Floats, Floats]
    """The scores of its cued targets, and those of its cued non-targets, in the order of their runs."""


def train_candidate(
    store: Store, parent: ModelRecord, settings: Settings, progress: Progress, new: RunRecord | None = None
) -> Candidate:
    """Learns from the cued runs up to the `new` one and, if the settings allow it, from spoken messages."""
    patient_id = parent.patient_id
    runs = training_runs(parent, store.models(patient_id), store.runs(patient_id), new)
    readable = _readable(store, runs.cued, new)
    unused = {name for each in readable.values() for name in each.montage.eeg} - set(parent.channels)
    settings = find_paradigm(parent.paradigm).for_retraining(settings, parent)
    settings = settings.changed(paradigm=parent.paradigm, left_out=sorted(unused))
    fitted, run_ids = fit_model(store, patient_id, list(readable), settings, progress)
    model = cast(ErpModel, fitted)
    free = runs.free if settings.adapts == "confident" else []
    spoken, free_ids = spoken_epochs(store, model, free, progress)
    if spoken is None:
        return Candidate(
            parent, model, run_ids, (model.figures.target_scores, model.figures.nontarget_scores)
        )
    cued = model.epochs_of([readable[run_id] for run_id in run_ids])
    model, scores = learn_from_use(model, cued, spoken, settings, progress)
    return Candidate(parent, model, run_ids + free_ids, (scores[cued.targets], scores[~cued.targets]))


def _readable(store: Store, cued: Sequence[RunRecord], new: RunRecord | None) -> dict[str, Recording]:
    """Returns the recordings by their runs' ids, without any earlier copy task or check that is damaged."""
    found = {}
    for run in cued:
        try:
            found[run.id] = stored_recording(store, run)
        except (InputError, OSError):
            if run.kind != "copy" or (new and run.id == new.id):
                raise
            log.info("A copy task could not be read, and is not learnt from")
    return found


def does_better(store: Store, candidate: Candidate, run: RunRecord) -> bool:
    """Compares the candidate with its parent on a cued run that is newer than all that it has learnt from.

    It may have learnt from that run itself, and is then scored out of fold. Free use never judges, since its
    labels favour the model that chose them.
    """
    parent = candidate.parent
    recording = stored_recording(store, run)
    if parent.result.verdict == "none":
        return False
    old = cast(ErpModel, store.load_model(parent))
    result = candidate.model.description.result
    today = old.epochs_of([recording])
    before = _auc(old, today)
    if run.id in candidate.run_ids:
        hits, others = int(today.targets.sum()), int((~today.targets).sum())
        scores = np.concatenate([candidate.out_of_fold[0][-hits:], candidate.out_of_fold[1][-others:]])
        after = area_under_curve(scores, np.arange(len(scores)) < hits)
    else:
        after = _auc(candidate.model, candidate.model.epochs_of([recording]))
    slipped = result.auc < parent.result.auc - _TOLERATED_AUC and after < before + _TOLERATED_AUC
    return after >= max(before, _LEAST_AUC) and not (slipped or is_poorer(result, parent.result))


def _auc(model: ErpModel, data: LabelledEpochs) -> float:
    usable = model.scorer.guard.usable(data.epochs)
    return area_under_curve(model.scorer(data.epochs, data.subclasses)[usable], data.targets[usable])
