"""The caregiver's page while the patient talks."""

import math
from datetime import timedelta

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QListWidget,
    QPlainTextEdit,
)

from models.translation import _
from paradigms.interfaces import Phase
from screens.caregiver.panels import Panel
from screens.widgets import card, choices, column, label, named, row, set_or_hide
from workstation.progress.summaries import message_line
from workstation.records.dates import local_time
from workstation.records.rows import now
from workstation.sessions.caregiver import PAUSE_MINUTES

_SHOWN_MESSAGES, _SHOWN_FOR = 30, timedelta(hours=12)


class TalkPanel(Panel):
    """The patient's text and messages, with Pause and a yes/no question."""

    def build(self) -> None:
        session = self.session
        self._listed: object = None
        self._message = named(_("Message"), QPlainTextEdit(readOnly=True, placeholderText=_("No draft")))
        self._message.setProperty("role", "message")
        self._history = named(_("History"), QListWidget())
        self._history.setWordWrap(True)
        self._history.setProperty("role", "message")
        self._state, self._warnings = label(role="answer"), label(role="problem")
        self._help_time = label()
        self._pause = self.big_button("", self._pause_or_go_on)
        self._length = choices(
            _("Length of the pause"), {n: _("for {minutes} min").format(minutes=n) for n in PAUSE_MINUTES}
        )
        self._length.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._fix = self.big_button(_("Check the cap"), session.fix_electrodes)
        self._doubt = label(role="answer")
        self._doubt_bar = card(row((self._doubt, 1), self.big_button(_("Check again"), session.check_again)))
        self._question = named(
            _("Question"), QLineEdit(placeholderText=_("Type it, or just ask aloud"), maxLength=150)
        )
        self._put = ask = self.big_button(_("Ask yes or no"), lambda: self._ask(False))
        self._put_openly = self.big_button(_("Ask for a written answer"), lambda: self._ask(True))
        self._question.returnPressed.connect(ask.click)
        # A space that was meant for the question must not pause the patient.
        self._pause.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._bar = card(label(_("❚❚  Paused. The patient cannot write or call for help."), "title"))
        self._bar.setProperty("role", "paused")
        texts = row(
            (column(label(_("Being written"), "heading"), self._message), 1),
            (column(label(_("Said so far"), "heading"), self._history), 1),
        )
        self.setLayout(
            column(
                row((self._state, 1), self._fix, self._pause, self._length),
                self._help_time,
                self._bar,
                self._doubt_bar,
                self._warnings,
                (texts, 1),
                row((self._question, 1), ask, self._put_openly),
            )
        )

    def refresh(self) -> None:
        session, bedside, view = self.session, self.bedside, self.bedside.engine.view
        if self._message.toPlainText() != bedside.chart.message:
            self._message.setPlainText(bedside.chart.message)
        if self._listed is not bedside.chart.messages:
            self._listed = bedside.chart.messages
            today = [m for m in bedside.chart.messages[-_SHOWN_MESSAGES:] if m.time >= now() - _SHOWN_FOR]
            self._history.clear()
            self._history.addItems(
                [f"{local_time(m.time)[-5:]}   {message_line(m)}" for m in reversed(today)]
            )
        self._pause.setText(_("Go on") if session.held else _("Pause"))
        self._put.setEnabled(not session.held)
        self._put_openly.setEnabled(not session.held)
        self._put_openly.setVisible(session.writes)
        self._length.setEnabled(not session.held)
        resting = view is not None and view.scene.page.resting
        self._fix.setVisible(
            not session.scans
            and bool(
                session.poor_contacts
                or session.lacks_electrodes
                or resting
                or bedside.doubt
                or (view and view.faded)
            )
        )
        self._bar.setVisible(session.held)
        self._doubt.setText(f"▲  {session.doubt}")
        self._doubt_bar.setVisible(bool(session.doubt) and not session.held)
        set_or_hide(self._help_time, "" if session.held else session.help_time)
        set_or_hide(self._warnings, "\n".join(session.warnings()))
        if session.held:
            minutes = math.ceil(bedside.alarm.allowed_s / 60)
            state = _("The alarm rings in {minutes} min, unless you press Go on.").format(minutes=minutes)
            state = state if minutes else ""
        elif (not view or view.fault) and not bedside.engine.silent:
            state = _("✖  Waiting.")
        elif doubt := bedside.doubt:
            state = f"✖  {doubt}"
        elif view and view.scene.page.phase is Phase.PROVING:
            state = _("●  The cap may have been touched, so the patient does a short check first.")
        elif view and (page := view.scene.page).awaits_answer:
            state = _("●  Waiting for the answer. {prompt}").format(prompt=page.prompt or page.question)
        elif session.scans:
            state = _("●  The patient is resting.") if resting else _("✔  The switch is listening.")
        elif resting:
            state = _("●  The patient is resting. If they are trying to write, check the cap.")
        else:
            state = _("▲  The signal is poor.") if session.poor_contacts else _("✔  The signal is good.")
        self._state.setText(state)

    def showEvent(self, event: QShowEvent) -> None:
        self._question.setFocus()

    def _pause_or_go_on(self) -> None:
        # The second half of a double click would undo the first.
        self._pause.setEnabled(False)
        QTimer.singleShot(2 * QApplication.doubleClickInterval(), self, lambda: self._pause.setEnabled(True))
        self.session.hold(not self.session.held, self._length.currentData())

    def _ask(self, in_writing: bool) -> None:
        self.bedside.conversation.ask(self._question.text(), in_writing)
        self._question.clear()
