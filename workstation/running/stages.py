"""How far a patient has come with a two-way paradigm."""

from workstation.protocols.table import find_paradigm
from workstation.store.records import ModelRecord
from workstation.store.store import Store

FEWEST_IN_BLOCK = 10


def copy_accuracy(store: Store, model: ModelRecord) -> float | None:
    """The share of right turns in the last whole copy task with this model or its forebears."""
    parents = {record.id: record.adapted_from for record in store.models(model.patient_id)}
    ours = [model.id]
    while parent := parents[ours[-1]]:
        ours.append(parent)
    for run in reversed(store.runs(model.patient_id)):
        if (
            (run.kind, run.status) == ("copy", "finished")
            and run.model_id in ours
            and run.turns >= FEWEST_IN_BLOCK
        ):
            spelt = len(store.selections(run.id)) < run.targets / 2
            # Slow potentials go by stages, and the one before free use is copy spelling.
            if spelt or not find_paradigm(model.paradigm).learnt_by_feedback:
                return run.right_turns / run.turns
    return None
