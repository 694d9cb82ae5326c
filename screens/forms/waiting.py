"""Work that a form waits for, without freezing the window."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel

from models.translation import _
from screens.widgets import set_or_hide
from workstation.sessions.background import BackgroundTask, Job
from workstation.store.store import Store

_POLL_MS = 100


def work_beside(
    remark: QLabel, store: Store, work: Callable[[Store], str], then: Callable[[], object]
) -> None:
    """Runs `work` as a job.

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
