"""Shows the progress of work on a file, which runs in a thread so that the window stays alive."""

from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from models.errors import InputError
from models.translation import _
from screens.widgets import button, column, label, named, row
from workstation.records.values import Progress
from workstation.sessions.background import BackgroundTask, Job
from workstation.store.store import Store

_POLL_MS = 30
Result = TypeVar("Result")


class WaitingDialog(QDialog, Generic[Result]):
    """Shows the progress of reading a file in a job. After Cancel nothing follows."""

    def __init__(
        self,
        parent: QWidget,
        store: Store,
        path: Path,
        work: Callable[[Progress], Result],
        then: Callable[[Callable[[], Result]], object],
    ) -> None:
        """Starts the job. `then` is given a function that returns the result, or raises the refusal."""
        super().__init__(parent)
        self.setWindowTitle(path.name)
        self.setMinimumWidth(460)
        results: list[Result] = []

        def run(store: Store, progress: Progress) -> str:
            results.append(work(progress))
            return ""

        def result() -> Result:
            if job.failed:
                raise InputError(job.outcome)
            return results.pop()

        job = self._job = Job(BackgroundTask(path.name, run), store.folder)
        self._progress = named(_("Progress"), QProgressBar(textVisible=False, maximum=0))
        title = label(_("Reading {folder}…").format(folder=path.name), "answer")
        layout = column(title, self._progress, row(None, button(_("Cancel"), self.reject)))
        layout.setContentsMargins(20, 18, 20, 16)
        self.setLayout(layout)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        self.accepted.connect(lambda: then(result))
        self.destroyed.connect(lambda: job.cancel())
        self.open()

    def done(self, code: int) -> None:
        self._timer.stop()
        self._job.cancel()
        super().done(code)
        self.deleteLater()

    def _look(self) -> None:
        if self._job.done:
            self.accept()
        elif self._job.progress:
            self._progress.setMaximum(100)
            self._progress.setValue(round(100 * self._job.progress))
