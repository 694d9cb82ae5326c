"""What the clinician's and the caregiver's windows share: polling, the alarm and the notice of a fault."""

import sqlite3
from collections.abc import Callable

from PySide6.QtCore import QEvent, QMargins, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QWindow
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QMainWindow,
    QPlainTextEdit,
    QPushButton,
)

from devices.desktop.foreground import allow_foreground
from models.errors import InputError
from models.translation import _
from screens.alarm_bar import AlarmBar
from screens.display.switch_keys import SwitchKeys, key_name
from screens.fault_notice import FaultNotice
from screens.forms.confirm import ConfirmForm
from screens.widgets import apply_style
from workstation.live.messages.display_and_sound import ANSWER_KEY
from workstation.records.traces import Traces
from workstation.sessions.bedside import Bedside

DISPLAY_PROCESS = "screens.display.process:serve"
_POLL_MS, _TICK_MS = 15, 500


def _typed_so_far() -> str | None:
    """Returns the text before the cursor, or None if no text field has the keyboard."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit):
        return field.text()[: field.cursorPosition()]
    if isinstance(field, QPlainTextEdit) and not field.isReadOnly():
        return field.toPlainText()[: field.textCursor().position()]
    return None


def _half_typed() -> bool:
    """Tells whether the typed text ends in a word.

    Nobody types a space after a space, so a second one is the patient's.
    """
    return bool((_typed_so_far() or "")[-1:].strip())


class _KeyFilter(QObject):
    """Takes the patient's switch and the alarm's key from whichever of our windows has the keyboard."""

    def __init__(self, switch: SwitchKeys, answer: Callable[[], None]) -> None:
        super().__init__()
        self._switch = switch
        self._answer = answer

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A key comes to its window first, and then to each widget on its way up.
        if not (isinstance(watched, QWindow) and isinstance(event, QKeyEvent)):
            return False
        if event.type() == QEvent.Type.KeyPress and key_name(event) == ANSWER_KEY:
            self._answer()
        if self._switch.takes(event):
            return True
        # What the switch leaves to a typist is for a text field, and must not press a button.
        return self._switch.is_switch(event) and _typed_so_far() is None


class BedsideWindow(QMainWindow):
    """Polls a `Bedside`, and shows its alarm and faults. Both main windows derive from it."""

    wants_other = Signal(bool)
    """Another window in place of this one: the caregiver's if true, else the clinician's."""

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self.setWindowTitle("BCI Workstation")
        apply_style(self)
        self.bedside = bedside
        self.fault_notice = FaultNotice(bedside.store.folder, self._show_banner)
        self.alarm = AlarmBar(bedside, self.attempt, self.fault_notice)
        self._announced: object = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()
        self._ticker = QTimer(self, interval=_TICK_MS)
        self._ticker.timeout.connect(self._tick)
        self._ticker.start()
        QTimer.singleShot(200, self._timer, self._warm_up)
        self._switch = SwitchKeys(bedside.engine.send, _half_typed)
        self._key_filter: _KeyFilter | None = None
        self.resize(self.screen().availableSize().shrunkBy(QMargins(0, 36, 0, 0)).boundedTo(QSize(1360, 820)))

    def attempt(self, action: Callable[[], object] | None) -> None:
        """Does what the user asked for, and says why if it is refused."""
        self.bedside.problem = self.bedside.notice = ""
        allow_foreground()
        try:
            if action:
                action()
        except (InputError, OSError, sqlite3.Error) as error:
            self.bedside.problem = str(error)
        self.refresh()

    def ask_first(self, verb: str, action: Callable[[], object]) -> None:
        """Asks only if a conversation or an unanswered alarm would be left."""
        if not (at_stake := self.bedside.at_stake):
            action()
        elif not any(form.isVisible() for form in self.findChildren(ConfirmForm)):
            ConfirmForm(self, at_stake, verb, lambda: self.attempt(action))

    @property
    def asks_about_test(self) -> bool:
        return True

    @property
    def is_narrow(self) -> bool:
        """Whether the window is a panel beside the patient's display."""
        return False

    def on_event(self, news: object) -> None:
        """Handles a report from the engine, or the end of a job."""

    def refresh(self) -> None:
        ringing = self.bedside.alarm.unanswered
        if ringing and ringing != self._announced:
            # On one monitor it would cover the board, just when the patient needs it.
            if self.is_narrow or len(QApplication.screens()) > 1 or not self.bedside.runs.running:
                self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
                self.raise_()
            QApplication.alert(self)
        self._announced = ringing
        self._show_banner()

    def _show_banner(self) -> None:
        self.alarm.refresh(self.asks_about_test)

    @property
    def main_button(self) -> QPushButton | None:
        return None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Lets Enter press the button with the focus, or else the main one.

        Fields and lists keep it for themselves.
        """
        focus = self.focusWidget()
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or event.isAutoRepeat():
            super().keyPressEvent(event)
        elif not isinstance(focus, QLineEdit | QAbstractSpinBox | QAbstractScrollArea):
            pressed = focus if isinstance(focus, QPushButton) else self.main_button
            if pressed and pressed.isVisible():
                pressed.click()

    def closeEvent(self, event: QCloseEvent) -> None:
        # Spontaneous is a person's click on the X. After any other end, the guardian rings.
        if event.spontaneous() and self.bedside.at_stake:
            event.ignore()
            self.ask_first(_("Close all the same"), self._leave)
            return
        self._timer.stop()
        self._ticker.stop()
        self._listen_for(())
        self.bedside.close()
        super().closeEvent(event)

    def _leave(self) -> None:
        self.bedside.leave()
        QTimer.singleShot(0, self, self.close)

    def _tick(self) -> None:
        # An engine that hangs sends no news, and that must show too.
        if self.bedside.runs.running or self.bedside.alarm.guardian:
            self.refresh()
        # Offscreen windows share no desktop.
        if QApplication.platformName() == "offscreen":
            return
        if self.isMinimized():
            self.bedside.engine.stand_in_front(None)
        elif active := QApplication.activeWindow():
            area = self.frameGeometry().united(active.frameGeometry())
            self.bedside.engine.stand_in_front((area.x(), area.y(), area.width(), area.height()))

    def _listen_for(self, keys: tuple[str, ...]) -> None:
        """Listens for the switch's keys.

        The filter sees every event of the program, so it is there only for a switch or an alarm.
        """
        self._switch.listen_for(*keys)
        program = QApplication.instance()
        needed = bool(keys or (self.bedside.alarm.unanswered and self._timer.isActive()))
        if program and needed and not self._key_filter:
            self._key_filter = _KeyFilter(self._switch, self._answer)
            program.installEventFilter(self._key_filter)
        elif program and self._key_filter and not needed:
            program.removeEventFilter(self._key_filter)
            self._key_filter = None
        if keys:
            self.bedside.engine.tell_focus(QApplication.activeWindow() is not None)

    def _answer(self) -> None:
        if self.bedside.alarm.unanswered:
            self.attempt(self.bedside.acknowledge_alarm)

    def _warm_up(self) -> None:
        if self._timer.isActive():
            self.bedside.engine.warm_up()

    def _poll(self) -> None:
        # First, so that it shows even if what follows fails every time.
        self.fault_notice.refresh()
        warning = self.bedside.store_warning
        news = self.bedside.poll()
        self._listen_for(self.bedside.switch_keys)
        for item in news:
            self.on_event(item)
        if (
            self.bedside.job
            or warning != self.bedside.store_warning
            or not all(isinstance(item, Traces) for item in news)
        ):
            self.refresh()
