"""Long work beside the window: importing and training."""

import sqlite3
import threading
import traceback
from collections.abc import Callable
from pathlib import Path

from models.errors import InputError
from workstation.store.store import Store

Progress = Callable[[float], None]


class _CancelledError(Exception):
    pass


class Job:
    """Runs `work(store, progress)` in a thread. It returns a sentence on what came of it."""

    def __init__(self, title: str, folder: Path, work: Callable[[Store, Progress], str]) -> None:
        self.title = title
        self.progress = 0.0
        self.outcome = ""
        self.failed = False
        self._cancelled = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(folder, work))
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    def cancel(self) -> None:
        self._cancelled.set()

    def wait(self) -> None:
        self._thread.join()

    def _report(self, share: float) -> None:
        self.progress = share
        if self._cancelled.is_set():
            raise _CancelledError

    def _run(self, folder: Path, work: Callable[[Store, Progress], str]) -> None:
        try:
            with Store(folder) as store:
                self.outcome = work(store, self._report)
            return
        except _CancelledError:
            self.outcome = f"{self.title} was stopped. The recordings are kept."
        except (InputError, OSError, sqlite3.Error) as error:
            self.outcome = str(error)
        except Exception as error:
            traceback.print_exc()
            self.outcome = f"{self.title} failed unexpectedly ({error!r}). The recordings are kept."
        self.failed = True
