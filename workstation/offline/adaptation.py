"""Chooses the runs that a model in use learns from."""

from collections.abc import Sequence
from dataclasses import dataclass

from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings

LEAST_SHARE_RIGHT = 0.7
"""Below this, a run holds too little of a response to learn from."""
_FEWEST_TRIALS = 3
_LATEST_RUNS = 8


@dataclass(frozen=True)
class TrainingRuns:
    """The runs for a model's next version, oldest first."""

    cued: list[RunRecord]
    """Its calibration, which stays as an anchor, and the latest other runs with known answers."""
    free: list[RunRecord]
    """The latest in which the patient has said something."""


def teaches(run: RunRecord, settings: Settings) -> bool:
    """Returns whether a run is followed by learning. Two-class decoders learn during the run instead."""
    is_copy = run.kind == "copy" and run.trainable and run.known >= _FEWEST_TRIALS
    return is_copy and settings.adapts != "never" and find_paradigm(run.paradigm).evoked


def training_runs(
    model: ModelRecord, models: Sequence[ModelRecord], runs: Sequence[RunRecord], new: RunRecord | None
) -> TrainingRuns:
    """Adds the `new` run to the model's own, and the good copy tasks and free use since its calibration.

    A version that was rolled back must not return, so nothing is added up to the last run that it had added.
    """
    others = {each.id: each for each in models if each.paradigm == model.paradigm and each.id != model.id}
    line = [model]
    while parent := others.pop(line[-1].adapted_from or "", None):
        line.append(parent)
    given_up = {run_id for each in others.values() for run_id in each.run_ids}
    given_up -= {run_id for each in line for run_id in each.run_ids}
    # A comparison, or a calibration that came out poorer, had added nothing from use.
    rolled_back = [run for run in runs if run.id in given_up and run.kind in ("copy", "free")]
    since = max([line[-1].created, *(run.started for run in rolled_back)])

    def may_be_added(run: RunRecord) -> bool:
        went_well = run.kind == "copy" and run.trainable and run.correct >= LEAST_SHARE_RIGHT * run.known > 0
        has_spoken = run.kind == "free" and run.utterances > 0
        # Nothing that is newer than the run which judges the version may teach it.
        is_past = run.status != "open" and (new is None or run.started < new.started)
        is_own = run.paradigm == model.paradigm and run.started > since
        return is_own and is_past and (went_well or has_spoken)

    chosen = [run for run in runs if run.id in (*model.run_ids, new and new.id) or may_be_added(run)]
    cued = [run for run in chosen if run.kind != "free"]
    anchors = [run for run in cued if run.id in line[-1].run_ids and run.kind != "copy"]
    later = [run for run in cued if run not in anchors]
    free = [run for run in chosen if run.kind == "free"]
    return TrainingRuns(anchors + later[-_LATEST_RUNS:], free[-_LATEST_RUNS:])
