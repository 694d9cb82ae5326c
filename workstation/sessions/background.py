"""Runs long work, such as importing and training, in a thread beside the window."""

import os
import sqlite3
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from models.errors import InputError
from models.translation import _
from workstation.records.values import Progress
from workstation.store.store import Store
from workstation.system.log import log_fault


class _CancelledError(Exception):
    pass


@dataclass(frozen=True)
class BackgroundTask:
    """Long work that is yet to be started as a `Job`."""

    title: str
    work: Callable[[Store, Progress], str]
    """Returns a sentence on what came of it, or nothing."""
    outcome_is_trouble: bool = False
    ends_in_a_result: bool = False
    installs: bool = False
    """It brings in a model or a voice, and has nothing to do with recordings."""


class Job:
    """A task under way in a thread, with its own connection to the store."""

    def __init__(self, task: BackgroundTask, folder: Path) -> None:
        self.task = task
        self.title = task.title
        self.progress = 0.0
        self.outcome = ""
        self.failed = False
        self._cancelled = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(folder,))
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def cancel(self) -> None:
        self._cancelled.set()

    def wait(self) -> None:
        self._thread.join()

    def _report(self, share: float) -> None:
        self.progress = share
        if self._cancelled.is_set():
            raise _CancelledError

    def _run(self, folder: Path) -> None:
        if sys.platform == "linux":
            # There it holds for this thread alone, which then yields to the patient display.
            os.nice(5)
        try:
            with Store(folder) as store:
                self.outcome = self.task.work(store, self._report)
            return
        except _CancelledError:
            stopped = (
                _("{title} was stopped. Nothing was installed.")
                if self.task.installs
                else _("{title} was stopped. The recordings are kept.")
            )
            self.outcome = stopped.format(title=self.title)
        except (InputError, OSError, sqlite3.Error) as error:
            self.outcome = str(error)
        except Exception as error:
            log_fault("A background task failed", error)
            self.outcome = _("{title} failed unexpectedly. The recordings are kept.").format(title=self.title)
        self.failed = True
