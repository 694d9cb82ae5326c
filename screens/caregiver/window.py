"""The caregiver's window: one button in the morning, and one page at a time after it."""

from datetime import datetime
from pathlib import Path
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QStackedWidget, QWidget

from models.translation import Text, _, lazy
from screens.bedside_window import BedsideWindow
from screens.caregiver.cap import CapPanel
from screens.caregiver.darkness import Darkness
from screens.caregiver.panels import FailedPanel, Panel, WaitPanel
from screens.caregiver.side_panel import SidePanel
from screens.caregiver.start import StartPanel
from screens.caregiver.talk import TalkPanel
from screens.caregiver.ways import WayForm, ask_for_way
from screens.file_dialogs import save_file
from screens.forms.boards import BoardsForm
from screens.forms.form import Form
from screens.forms.mail import MailForm
from screens.forms.pin import PinForm
from screens.manual import Manual
from screens.widgets import (
    Scrolling,
    button,
    captioned,
    choices,
    column,
    label,
    named,
    row,
    set_or_hide,
    shortened,
    with_key,
)
from workstation.sessions import tasks
from workstation.sessions.bedside import Bedside
from workstation.sessions.caregiver import CaregiverSession
from workstation.sessions.night import NightSession
from workstation.sessions.recovery import daily_patient
from workstation.store.archives.backups import backup_plan
from workstation.store.archives.import_plan import ARCHIVE_SUFFIX
from workstation.store.pin import has_pin
from workstation.store.store import Store

COMFORT: dict[int | None, Text] = {
    None: lazy("Not asked"),
    1: lazy("1: very uncomfortable"),
    2: "2",
    3: "3",
    4: "4",
    5: lazy("5: very comfortable"),
}
_DISPLAY_PROCESS = "screens.display.process:serve_beside_panel"
# From one of these to the next, the display is away only for a moment.
_WITH_DISPLAY = ("checking", "topping up", "learning", "talking")
_PANELS: dict[str, type[Panel]] = {
    "ready": StartPanel,
    "cap": CapPanel,
    "failed": FailedPanel,
    "talking": TalkPanel,
}


class FinishForm(Form):
    """Asks how the day went before finishing.

    The patient goes on talking while it is open, so that they can still be asked, and can still call.
    """

    blocks_window = False

    def __init__(self, parent: QWidget, session: CaregiverSession) -> None:
        super().__init__(parent, _("Finish"))
        self.setMinimumWidth(520)
        comfort = choices(_("How comfortable was it for the patient?"), COMFORT)
        note = named(
            _("A note for the clinic"), QPlainTextEdit(tabChangesFocus=True, placeholderText=_("Optional"))
        )
        note.setMaximumHeight(110)
        hint = label(
            _("Tell the patient that you are ending it. They cannot call for help this way afterwards."),
            "quiet",
        )
        body = column(
            captioned(comfort),
            label(_("A note for the clinic, and for whoever presses Start next")),
            note,
            hint,
        )
        self.present(
            body, lambda: session.finish(note.toPlainText().strip(), comfort.currentData()), _("Finish now")
        )


class CaregiverWindow(BedsideWindow):
    """Shows the panel for the stage that the caregiver's session is in."""

    def __init__(self, store: Store, seed: int | None = None) -> None:
        super().__init__(Bedside(store, _DISPLAY_PROCESS, seed))
        self._stack = QStackedWidget()
        self._panels = dict[type[Panel], Scrolling]()
        self._side_panel = SidePanel(self)
        self._problem = label(role="problem")
        self._not_yet = label(
            _("Stay with the patient: they cannot write or call for help just now."), "badge"
        )
        self._badge = label(_("SIMULATED PATIENT"), "badge", wrap=False)
        self._badge.setFixedHeight(32)
        self._clinician = button(_("Clinician"), self._unlock)
        self._support = button(_("Save a support file"), self.fault_notice.save)
        self._boards = button(_("Boards"), lambda: self.attempt(self._edit_boards))
        self._mail = button(_("Mail"), lambda: self.attempt(self._edit_mail))
        self._weekly = button(_("Save the weekly file"), self._save_weekly)
        self._notice = label(role="notice")
        self._saves_weekly = bool(backup_plan(store.folder).weekly)
        self._test = button(_("Test the alarm"), self._test_alarm)
        self._test.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._other_way = button(_("Another way"), self._ask_for_way)
        self._other_way.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._finish = button(_("Finish"), lambda: self.attempt(self._ask_finish))
        self._finish.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._name = label(role="title")
        found = daily_patient(store)
        self.session = CaregiverSession(self.bedside, *found) if found else None
        if not found:
            self._stack.addWidget(
                label(_("No daily use is set up on this computer. Ask the clinic."), "answer")
            )
        footer = row(
            with_key(button(_("Manual"), lambda: Manual(self, "caregiver.md")), "F1"),
            self._boards,
            self._mail,
            self._weekly,
            self._test,
            self._other_way,
            self._support,
            None,
            self._badge,
            self._clinician,
            self._finish,
            gap=6,
        )
        self.alarm.title.setLayout(row(self._name))
        self._body = column(
            self.alarm, self._not_yet, self._notice, self._problem, (self._stack, 1), footer, gap=6
        )
        self.setCentralWidget(whole := QWidget())
        whole.setLayout(self._body)
        self._lay_out(narrow=False)
        self._darkness = Darkness(self)
        self.refresh()

    @property
    def asks_about_test(self) -> bool:
        """Whether to ask about the alarm's test.

        It does not while the remedies need the whole window, and the caregiver's whole mind.
        """
        return self.session is None or self.session.step != "failed"

    @property
    def is_narrow(self) -> bool:
        return self._side_panel.is_narrow

    def refresh(self) -> None:
        super().refresh()
        session = self.session
        view = self.bedside.engine.view if self.bedside.runs.running else None
        with_display = session is not None and session.step in _WITH_DISPLAY
        narrow = with_display and (view.tiled if view else self.is_narrow)
        going = session is not None and session.step != "ready"
        self._clinician.setVisible(not going and not self.bedside.alarm.watched)
        self._support.setVisible(not going)
        self._weekly.setVisible(session is not None and self._saves_weekly and not going)
        self._weekly.setEnabled(not self.bedside.busy)
        job = self.bedside.job
        set_or_hide(
            self._notice, "" if going else f"{job.title}… {job.progress:.0%}" if job else self.bedside.notice
        )
        self._boards.setVisible(session is not None and not going)
        self._mail.setVisible(
            session is not None and not going and "send" in session.prescription.applications
        )
        self._test.setVisible(session is not None and session.step in ("ready", "talking"))
        # These pages have a button of their own.
        self._other_way.setVisible(
            session is not None
            and bool(session.ways.others)
            and session.step not in ("ready", "talking", "failed")
        )
        self._finish.setVisible(going or self.bedside.alarm.watched is not None)
        self._finish.setEnabled(not any(form.isVisible() for form in self.findChildren(FinishForm)))
        self._not_yet.setVisible(going and session is not None and session.step != "talking")
        # Beside it, the display says so itself.
        self._badge.setVisible(session is not None and session.patient.simulated and not narrow)
        self._name.setText(shortened(session.patient.name, 40) if session and going and not narrow else "")
        said = session is not None and self.bedside.problem in session.trouble
        set_or_hide(self._problem, ("" if said else self.bedside.problem) or self.bedside.store_warning)
        if session:
            self._show_panel(session, narrow)
        if narrow != self.is_narrow:
            self._lay_out(narrow)
        night = NightSession(self.bedside)
        self._darkness.say(night.sentence if night.status.test == "running" else "")
        self._darkness.follow(bool(view and view.scene.page.night), self._needs_light)
        if narrow:
            self._side_panel.hold(dark=self._darkness.isVisible())
        else:
            self._side_panel.release()

    @property
    def _needs_light(self) -> bool:
        view = self.bedside.engine.view
        return bool(
            self.bedside.alarm.unanswered
            or (self.session and self.session.held)
            or (view and view.scene.page.awaits_answer)
            or NightSession(self.bedside).status.test in ("called", "failed")
            or any(dialog.isVisible() for dialog in self.findChildren(QDialog))
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._darkness.resize(event.size())

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._darkness.light()

    def _show_panel(self, session: CaregiverSession, narrow: bool) -> None:
        if (kind := _PANELS.get(session.step, WaitPanel)) not in self._panels:
            self._panels[kind] = Scrolling(kind(session, self.bedside, self.attempt))
            self._stack.addWidget(self._panels[kind])
        if self._stack.currentWidget() is not self._panels[kind]:
            # Or the focus would fall to the alarm's buttons, where a stray key could answer it.
            self._stack.setFocus()
            self._stack.setCurrentWidget(self._panels[kind])
        panel = cast(Panel, self._panels[kind].content)
        if isinstance(panel, TalkPanel):
            panel.set_narrow(narrow)
        panel.refresh()

    def _lay_out(self, narrow: bool) -> None:
        self.alarm.set_narrow(narrow)
        self._body.setContentsMargins(*((8, 2, 8, 8) if narrow else (24, 8, 24, 14)))
        # An explicit minimum overrules that of the layout, which lags behind.
        self.setMinimumWidth(1 if narrow else 0)

    def _test_alarm(self) -> None:
        if self.session:
            self.attempt(self.session.test_alarm)

    def _save_weekly(self) -> None:
        def save(path: Path) -> None:
            if session := self.session:
                self.attempt(lambda: self.bedside.begin(tasks.saving_the_week(path, session.patient.id)))

        save_file(
            self, _("Save the weekly file"), f"week-{datetime.now():%Y-%m-%d-%H%M}{ARCHIVE_SUFFIX}", save
        )

    def _edit_boards(self) -> None:
        if self.session:
            if not self.bedside.chart.is_for(self.session.patient):
                self.bedside.chart.open(self.session.patient)
            BoardsForm(self, self.bedside)

    def _edit_mail(self) -> None:
        if self.session:
            MailForm(self, self.bedside.store, self.session.patient)

    def _unlock(self) -> None:
        if has_pin(self.bedside.store):
            PinForm(self, self.bedside.store).accepted.connect(lambda: self.wants_other.emit(False))
        else:
            self.wants_other.emit(False)

    def _ask_for_way(self) -> None:
        if self.session:
            ask_for_way(self, self.session, self.attempt)

    def _ask_finish(self) -> None:
        for form in self.findChildren(WayForm):
            form.reject()
        if self.session and self.bedside.chart.session:
            FinishForm(self, self.session).accepted.connect(lambda: self.attempt(None))
        elif self.session:
            self.session.finish()
        else:
            self.bedside.alarm.finish()
