"""Trains the next model while the cap is put on, so that the morning's check can judge it at once."""

import sqlite3
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, TypeAlias

from models.translation import _
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings
from workstation.records.values import Progress
from workstation.sessions.background import BackgroundTask, Job
from workstation.store.store import LEARNING_FAILED, Store
from workstation.system.log import log

if TYPE_CHECKING:
    from workstation.offline.candidates import Candidate

ModelJob: TypeAlias = Callable[[Store, Progress], ModelRecord | None]
"""Work for a thread, which returns the model to go on with. Each imports late, since that is slow."""


def refitting(model: ModelRecord, settings: Settings) -> ModelJob:
    """Returns the job of training the model again without the electrodes that are left out."""

    def job(store: Store, progress: Progress) -> ModelRecord | None:
        from workstation.offline.daily_learning import refit

        return refit(store, model, settings, progress)

    return job


def learning_from(model: ModelRecord | None, run: RunRecord, settings: Settings) -> ModelJob:
    """Returns the job of teaching the model, if there is one, from a cued run."""

    def job(store: Store, progress: Progress) -> ModelRecord | None:
        from workstation.offline.daily_learning import learn

        return learn(store, model, run, settings, progress) if model else None

    return job


def adopting(candidate: "Candidate", check: RunRecord) -> ModelJob:
    """Returns the job of keeping a candidate if it does better on that check."""

    def job(store: Store, progress: Progress) -> ModelRecord:
        from workstation.offline.daily_learning import adopt

        return adopt(store, candidate, check)

    return job


def note_failure(store: Store, patient_id: str, job: Job) -> None:
    """Records for the clinic why a finished job of learning has failed, if it has and was not stopped."""
    if not job.failed or job.cancelled:
        return
    log.warning("Learning failed, so the model stays as it is")
    # A full disk may be the very cause, and has a warning of its own.
    with suppress(OSError, sqlite3.Error):
        store.audit(patient_id, LEARNING_FAILED, job.outcome)


class Learning:
    """Works beside whatever else goes on. The patient never waits for it, and a failure changes nothing."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._patient_id = ""
        self._job: Job | None = None
        self._candidate: Candidate | None = None
        self._late_check: RunRecord | None = None

    @property
    def is_at_work(self) -> bool:
        return self._job is not None

    def prepare(self, model: ModelRecord | None, settings: Settings) -> None:
        """Begins to train a successor to that model, unless some work is still under way."""
        if self._job:
            return
        self._candidate = None
        if not model or settings.adapts == "never" or not find_paradigm(model.paradigm).evoked:
            return

        def train(store: Store, progress: Progress) -> None:
            from workstation.offline.daily_learning import prepare  # slow to import

            self._candidate = prepare(store, model, settings, progress)

        self._patient_id = model.patient_id
        self._begin(train)

    def take_check(self, check: RunRecord) -> "Candidate | None":
        """Returns the candidate for a passed check to judge, if it is ready.

        One that is not is judged when it is, and the patient gets it at the next start.
        """
        if self._job:
            self._late_check = check
            return None
        candidate = self._candidate
        self._candidate = None
        return candidate if candidate and candidate.parent.id == check.model_id else None

    def poll(self) -> None:
        if not (self._job and self._job.done):
            return
        note_failure(self._store, self._patient_id, self._job)
        self._job = None
        check = self._late_check
        self._late_check = None
        if check and (candidate := self.take_check(check)):
            self._begin(adopting(candidate, check))

    def close(self) -> None:
        if self._job:
            self._job.cancel()
            self._job.wait()

    def _begin(self, work: Callable[[Store, Progress], object]) -> None:
        def silently(store: Store, progress: Progress) -> str:
            work(store, progress)
            return ""

        self._job = Job(BackgroundTask(_("Adapting"), silently), self._store.folder)
