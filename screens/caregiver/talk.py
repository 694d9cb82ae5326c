"""The caregiver's page while the patient talks."""

import math
from collections.abc import Callable
from datetime import timedelta

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QLayout,
    QListWidget,
    QPlainTextEdit,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from models.translation import _
from paradigms.interfaces import Phase
from screens.caregiver.handover import HandoverPanel
from screens.caregiver.panels import Panel
from screens.display.mirror import Mirror
from screens.forms.asking import AskingControls
from screens.forms.night import NightBox
from screens.widgets import (
    FittedLabel,
    Scrolling,
    Tabs,
    button,
    choices,
    column,
    label,
    named,
    padded,
    row,
    set_or_hide,
)
from workstation.engine.presenter import Scene
from workstation.progress.summaries import message_line
from workstation.records.dates import local_time
from workstation.records.rows import now
from workstation.sessions.caregiver import PAUSE_MINUTES
from workstation.sessions.preparation import words_for

_SHOWN_MESSAGES = 30
_SHOWN_FOR = timedelta(hours=12)
_ANSWER_HEIGHT, _LEAST_LIST_HEIGHT = 76, 64


class TalkPanel(Panel):
    """What the patient says, above the controls to ask and to pause. A wide window also shows their screen.

    The controls stand at the bottom, and whatever comes and goes takes its room from the text above them.
    """

    def build(self) -> None:
        self._listed: object = None
        self._screen = self._build_screen()
        side = column((Scrolling(self._build_news()), 1), self._build_controls(), gap=6)
        self.setLayout(row((self._screen, 3), (side, 2), gap=24))

    def _build_screen(self) -> QWidget:
        self._mirror = Mirror()
        self._message = named(_("Message"), QPlainTextEdit(readOnly=True, placeholderText=_("No draft")))
        self._message.setProperty("role", "message")
        self._message.setMaximumHeight(84)
        screen = QWidget()
        screen.setLayout(
            column((self._mirror, 1), label(_("Being written"), "heading"), self._message, gap=6)
        )
        return screen

    def _build_news(self) -> QWidget:
        self._state, self._warnings = label(role="answer"), label(role="problem")
        self._paused = label(role="badge")
        self._doubt, self._help_time = label(role="badge"), label(role="quiet")
        self._answer = named(_("Answer"), FittedLabel(40, "heading"))
        self._answer.setFixedHeight(_ANSWER_HEIGHT)
        self._history = named(_("History"), QListWidget())
        self._history.setWordWrap(True)
        self._history.setProperty("role", "history")
        self._history.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._to_do = HandoverPanel(self.session, self.bedside, self._attempt)
        lists = Tabs()
        lists.setDocumentMode(True)
        lists.add(self._history, _("Said so far"))
        lists.add(Scrolling(self._to_do), _("To do"))
        lists.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        lists.setMinimumHeight(_LEAST_LIST_HEIGHT)
        lists.currentChanged.connect(self.refresh)
        news = QWidget()
        news.setLayout(
            column(
                self._paused,
                self._state,
                self._answer,
                self._warnings,
                self._doubt,
                (lists, 1),
                self._help_time,
                gap=6,
            )
        )
        return news

    def _build_controls(self) -> QLayout:
        session = self.session
        self._asking = AskingControls(self.bedside.conversation, self._attempt)
        self._pause = self._control("", self._pause_or_go_on)
        self._length = choices(
            _("Length of the pause"), {n: _("for {minutes} min").format(minutes=n) for n in PAUSE_MINUTES}
        )
        self._length.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._fix = self._control("", session.fix_electrodes)
        self._check = self._control(_("Check again"), session.check_again)
        self._other = self._control(_("Another way"), self.ask_for_way)
        self._night = NightBox(self.bedside, self._attempt)
        self._tabs = tabs = Tabs()
        self._was_asked = False
        tabs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        tabs.add(padded(column(self._asking), 6), _("Talk"))
        tabs.add(Scrolling(padded(column(self._night, None), 6)), _("Night"))
        return column(
            row(self._fix, self._check, gap=6),
            tabs,
            row((self._pause, 1), self._length, self._other, gap=6),
            gap=6,
        )

    def _control(self, title: str, action: Callable[[], object]) -> QPushButton:
        widget = button(title, lambda: self._attempt(action))
        # A space that was meant for the question must not pause the patient.
        widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return widget

    def set_narrow(self, narrow: bool) -> None:
        self._screen.setVisible(not narrow)

    def refresh(self) -> None:
        session = self.session
        bedside = self.bedside
        view = self.bedside.engine.view
        # Without the decoder's beliefs, which could be taken for an answer.
        self._mirror.show_scene(view.scene if view else Scene(), {})
        if self._message.toPlainText() != bedside.chart.message:
            self._message.setPlainText(bedside.chart.message)
        if self._listed is not bedside.chart.messages:
            self._listed = bedside.chart.messages
            today = [m for m in bedside.chart.messages[-_SHOWN_MESSAGES:] if m.time >= now() - _SHOWN_FOR]
            self._history.clear()
            self._history.addItems(
                [f"{local_time(m.time)[-5:]}   {message_line(m)}" for m in reversed(today)]
            )
        if self._to_do.isVisible():
            self._to_do.refresh()
        said = bedside.conversation.latest_words
        set_or_hide(self._answer, message_line(said) if said else "")
        self._pause.setText(_("Go on") if session.held else _("Pause"))
        self._asking.show_state(not session.held, session.writes)
        asked = view is not None and view.scene.page.awaits_answer
        # Whoever answers a call at night finds the tab that they left at bedtime.
        if asked and not self._was_asked:
            self._tabs.setCurrentIndex(0)
        self._was_asked = asked
        self._length.setEnabled(not session.held)
        resting = view is not None and view.scene.page.resting
        by_day = view is not None and not view.scene.page.night
        words = words_for(session.ways.chosen)
        self._other.setVisible(bool(session.ways.others))
        self._fix.setText(str(words.mend))
        self._fix.setVisible(
            bool(session.way.electrodes)
            and bool(
                session.poor_contacts
                or session.ways.lost
                or resting
                or bedside.doubt
                or (view and view.faded)
            )
        )
        if not session.calls_in_pause:
            paused = _("❚❚  Paused. The patient cannot write or call for help.")
        elif view and view.scene.switch and view.scene.switch.by_movement:
            paused = _("❚❚  Paused. The patient cannot write, but can call with their movement.")
        else:
            paused = _("❚❚  Paused. The patient cannot write, but can call with the switch.")
        set_or_hide(self._paused, paused if session.held else "")
        self._night.refresh()
        doubted = bool(session.doubt) and not session.held
        set_or_hide(self._doubt, f"▲  {session.doubt}" if doubted else "")
        self._check.setVisible(doubted)
        set_or_hide(self._help_time, session.help_time if resting and by_day and not session.held else "")
        set_or_hide(self._warnings, "\n".join(session.warnings()))
        if session.held:
            minutes = math.ceil(bedside.alarm.allowed_s / 60)
            state = _("The alarm rings in {minutes} min, unless you press Go on.").format(minutes=minutes)
            state = state if minutes else ""
            if view and view.scene.page.awaits_answer:
                waits = _("The patient can answer once you press Go on.")
                state = f"{waits} {state}".strip()
        elif (not view or view.fault) and not bedside.engine.silent:
            state = _("✖  Waiting.")
        elif doubt := bedside.doubt:
            state = f"✖  {doubt}"
        elif view and view.scene.page.phase is Phase.PROVING:
            state = _("●  The cap may have been touched, so the patient does a short check first.")
        elif view and (page := view.scene.page).awaits_answer:
            state = _("●  Waiting for the answer. {prompt}").format(prompt=page.prompt or page.question)
        elif view and view.scene.page.sleep is not None:
            state = _("●  Night. The patient can call.")
        elif resting:
            state = str(words.rests)
        elif session.poor_contacts or (view and view.unusual_signal):
            state = _("▲  The signal is poor.")
        else:
            state = str(words.works)
        set_or_hide(self._state, state)

    def showEvent(self, event: QShowEvent) -> None:
        self._asking.setFocus()

    def _pause_or_go_on(self) -> None:
        # The second half of a double click would undo the first.
        self._pause.setEnabled(False)
        QTimer.singleShot(2 * QApplication.doubleClickInterval(), self, lambda: self._pause.setEnabled(True))
        self.session.hold(not self.session.held, self._length.currentData())
