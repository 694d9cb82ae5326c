"""What all dialogs share: staying open until they are accepted, and waiting for work."""

import sqlite3
from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QLabel, QLayout, QWidget

from models.errors import InputError, NeedsConfirmationError
from models.translation import _
from screens.widgets import button, column, label, row, set_or_hide, tick
from workstation.sessions.background import BackgroundTask, Job
from workstation.store.store import Store

_POLL_MS = 100


class Form(QDialog):
    """The base of all dialogs. A refusal is shown inside it, and nothing typed is lost."""

    blocks_window = True
    main_role = "main"

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._problem = label(role="problem")
        self._problem.hide()
        self.confirmation = tick(
            _("I am a clinician, have weighed this risk for this patient, and confirm it")
        )
        self.confirmation.hide()

    def try_to_save(self) -> bool:
        try:
            self._save()
        except (InputError, OSError, sqlite3.Error) as error:
            set_or_hide(self._problem, str(error))
            self.confirmation.setVisible(isinstance(error, NeedsConfirmationError))
            return False
        self.accept()
        return True

    def attempt(self, action: Callable[[], object]) -> None:
        """Runs the action of a button inside the form. A refusal shows where one of saving would."""
        try:
            set_or_hide(self._problem, "")
            action()
        except (InputError, OSError, sqlite3.Error) as error:
            set_or_hide(self._problem, str(error))

    def present(self, body: QWidget | QLayout, save: Callable[[], object] | None, verb: str = "") -> None:
        """Lays the form out and opens it. Without `save` it only shows something."""
        self._save = save or (lambda: None)
        main = button((verb or _("Save")) if save else _("Close"), self.try_to_save, self.main_role)
        self.setLayout(
            layout := column(
                (body, 1),
                self._problem,
                self.confirmation,
                row(None, *[button(_("Cancel"), self.reject)] if save else [], main),
            )
        )
        layout.setContentsMargins(20, 18, 20, 16)
        main.setDefault(True)
        (self.open if self.blocks_window else self.show)()


def work_beside(
    remark: QLabel, store: Store, work: Callable[[Store], str], then: Callable[[], object]
) -> None:
    """Runs `work` as a job, without freezing the window.

    `remark` shows what it returns, or why it was refused. `then` follows if it succeeds.
    """
    job = Job(BackgroundTask(_("Trying"), lambda own, progress: work(own)), store.folder)
    timer = QTimer(remark, interval=_POLL_MS)

    def look() -> None:
        if job.done:
            timer.stop()
            set_or_hide(remark, job.outcome)
            if not job.failed:
                then()

    set_or_hide(remark, _("One moment…"))
    timer.timeout.connect(look)
    timer.start()
