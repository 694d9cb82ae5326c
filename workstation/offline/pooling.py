"""A signal that is not clear yet gathers its runs across days, where a clear one starts afresh."""

from collections.abc import Sequence

from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings

_LATEST_COPY_RUNS = 8


def gathers_more(model: ModelRecord) -> bool:
    """Runs that the eyes or a leak explain would spoil all that is added to them."""
    return model.result.verdict != "control" and not model.result.is_artefact


def pools(run: RunRecord, model: ModelRecord, settings: Settings) -> bool:
    """Returns whether to train again after that run. A daily reference must not be mixed with other days."""
    return (
        (run.kind, run.status) == ("copy", "finished")
        and run.trainable
        and gathers_more(model)
        and settings.adapts != "never"
        and not find_paradigm(run.paradigm).daily_reference(settings)
    )


def pooled_runs(model: ModelRecord, runs: Sequence[RunRecord]) -> list[str]:
    """Returns the model's own calibrations, and the latest copy tasks since the first of them."""
    own = [run for run in runs if run.id in model.run_ids]
    copies = [
        run.id
        for run in runs
        if (run.kind, run.paradigm) == ("copy", model.paradigm)
        and run.trainable
        and all(run.started >= first.started for first in own[:1])
    ]
    return [run.id for run in own if run.kind not in ("copy", "free")] + copies[-_LATEST_COPY_RUNS:]
