"""The wizard: a rail of steps, one page at a time, and one main button."""

import time
from collections.abc import Callable
from functools import partial
from importlib import import_module

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication, QProgressBar, QPushButton, QStackedWidget, QWidget

from models.translation import _
from screens.bedside_window import DISPLAY_PROCESS, BedsideWindow
from screens.forms.safety import SafetyForm
from screens.manual import Manual
from screens.pages.page import NO_ACTION, Page
from screens.rail import STEP_TITLES, STEPS, Rail, finished_steps, left_off_at
from screens.widgets import Scrolling, button, column, label, named, row, set_or_hide, with_key
from screens.wizard import Step
from workstation.progress.summaries import kind_title, patient_title
from workstation.records.rows import Patient
from workstation.sessions.clinician import ClinicianSession, OpenQuestionsError
from workstation.store.pin import has_pin
from workstation.store.store import Store

LOCK_AFTER_S = 15 * 60.0
_INPUT = (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress, QEvent.Type.MouseMove, QEvent.Type.Wheel)
_MANUAL = {Step.CLINIC: "daily-use.md#clinic", Step.PROGRESS: "daily-use.md#progress"}
_MANUAL |= {Step.PRESCRIPTION: "daily-use.md#daily-set-up"} | {
    step: f"clinician.md#{step.lower()}" for step in STEPS
}


class IdleLock(QObject):
    """Locks an idle window.

    It never does during a run or a job, which it would end, nor under an open form, which it would lose.
    """

    def __init__(self, window: QWidget, may_lock: Callable[[], bool], lock: Callable[[], object]) -> None:
        super().__init__(window)
        self._window = window
        self._may_lock = may_lock
        self._lock = lock
        self._touched_s = time.monotonic()
        self._timer = QTimer(self, interval=1000)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _INPUT:
            self._touched_s = time.monotonic()
        return False

    def _look(self) -> None:
        if handle := self._window.windowHandle():
            handle.installEventFilter(self)
        if not self._window.isVisible() or QApplication.activeModalWidget() or not self._may_lock():
            self._touched_s = time.monotonic()
        elif time.monotonic() - self._touched_s > LOCK_AFTER_S:
            self._timer.stop()
            self._lock()


class ClinicianWindow(BedsideWindow):
    """The wizard, with the clinic's pages beside its steps."""

    def __init__(self, store: Store, seed: int | None = None) -> None:
        super().__init__(session := ClinicianSession(store, DISPLAY_PROCESS, seed))
        self.session = session
        self.step = STEPS[0]
        self._pages: dict[Step, Page] = {}
        self._areas: dict[Step, Scrolling] = {}
        self._stack = QStackedWidget()
        self._rail = Rail(self.go)
        self._title = label(role="title")
        self._manual = with_key(button(_("Manual"), lambda: Manual(self, _MANUAL[self.step])), "F1")
        self._other = button("", lambda: self.attempt((self.page.main_action().other or NO_ACTION).run))
        self._badge = label(_("SIMULATED PATIENT"), "badge", wrap=False)
        self._problem, self._activity = label(role="problem"), label(role="quiet", wrap=False)
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        self._progress.setMaximumWidth(180)
        self._back = button(_("Back"), lambda: self.go(STEPS[STEPS.index(self.step) - 1]))
        self._next = button("", self.advance)
        self._stop = with_key(button(_("Stop"), lambda: self.attempt(self.session.stop), "stop"), "Ctrl+.")
        self._main = button("", lambda: self.attempt(self.page.main_action().run), "main")
        self._notice = label(role="notice")
        IdleLock(
            self,
            lambda: not (session.busy or session.at_stake) and has_pin(store),
            partial(self.switch, True),
        )
        self._lay_out()
        self.go(self.step)
        # The plots' library takes a third of a second, which is better spent before anyone waits for it.
        QTimer.singleShot(600, self, partial(import_module, "screens.plots.axes"))

    def _lay_out(self) -> None:
        self._badge.setFixedHeight(32)
        self.alarm.title.setLayout(row((self._title, 1), self._badge))
        body = column(
            row((self.alarm, 1), self._manual),
            (self._stack, 1),
            self._problem,
            self._notice,
            row(
                self._back,
                None,
                self._activity,
                self._progress,
                self._stop,
                self._other,
                self._next,
                self._main,
            ),
        )
        body.setContentsMargins(12, 6, 24, 12)
        body.setSpacing(8)
        self.setCentralWidget(whole := QWidget())
        whole.setLayout(row(self._rail, (body, 1)))

    @property
    def page(self) -> Page:
        return self._pages[self.step]

    def go(self, step: Step) -> None:
        """Shows a step's page. Each is loaded when first shown, so that the window opens at once."""
        if step not in self._pages:
            self._pages[step] = getattr(import_module(f"screens.pages.{step.lower()}"), f"{step}Page")(self)
        self.step = step
        self.session.observe(traces=self.page.wants_traces)
        self.attempt(self.page.enter)
        if self.step not in self._areas:
            self._areas[self.step] = Scrolling(self.page, has_plots=True)
            self._stack.addWidget(self._areas[self.step])
        self._stack.setCurrentWidget(self._areas[self.step])
        self._stack.setFocus()

    def switch(self, daily: bool) -> None:
        self.session.require_idle()
        self.wants_other.emit(daily)

    def leave_patient(self, then: Callable[[], object], chosen: Patient | None = None) -> None:
        chart = self.session.chart
        if not chart.has_patient or (chosen and chart.is_for(chosen)):
            then()
        else:
            self.ask_first(_("Leave this patient"), then)

    def save_support_file(self) -> None:
        self.fault_notice.save()

    def advance(self) -> None:
        self.go(STEPS[STEPS.index(self.step) + 1])

    def go_on(self) -> None:
        self.go(left_off_at(self.session))

    def attempt(self, action: Callable[[], object] | None) -> None:
        def asking_first() -> None:
            try:
                if action:
                    action()
            except OpenQuestionsError:
                SafetyForm(self, self.session, partial(self.attempt, action))

        super().attempt(asking_first)

    @property
    def main_button(self) -> QPushButton:
        return self._main

    def on_event(self, news: object) -> None:
        self.page.on_event(news)
        if self.session.training.trained and self.step is Step.CALIBRATION:
            self.go(Step.RESULT)

    def refresh(self) -> None:
        super().refresh()
        session, page = self.session, self.page
        page.refresh()
        session.observe(movement=page.wants_movement)
        chart = session.chart
        who = patient_title(chart.patient) if chart.has_patient else _("No patient chosen")
        self._rail.show_state(who, self.step, finished_steps(session), page.may_leave and chart.has_patient)
        self._title.setText(str(page.question))
        self._badge.setVisible(session.chart.has_patient and session.chart.patient.simulated)
        set_or_hide(self._problem, session.problem or session.store_warning)
        set_or_hide(self._notice, session.notice)
        self._back.setVisible(self.step in STEPS[1:])
        self._stop.setVisible(session.busy)
        set_or_hide(
            self._activity,
            f"{session.job.title}…"
            if session.job
            else _("Under way: {title}").format(
                title=_("Comparison")
                if session.runs.compares
                else kind_title(session.runs.running, chart.settings.paradigm)
            )
            if session.runs.running
            else "",
        )
        share = (
            session.job.progress
            if session.job
            else session.engine.view.progress
            if session.runs.running and session.engine.view
            else None
        )
        self._progress.setVisible(share is not None)
        self._progress.setValue(round(100 * (share or 0)))
        action = page.main_action()
        self._main.setText(str(action.title))
        self._main.setVisible(bool(action.title))
        self._main.setEnabled(action.run is not None)
        self._next.setVisible(action.offers_next)
        if action.offers_next:
            self._next.setText(_("To {step}").format(step=STEP_TITLES[STEPS[STEPS.index(self.step) + 1]]))
        other = action.other or NO_ACTION
        self._other.setText(str(other.title))
        self._other.setVisible(bool(other.title))
        self._other.setEnabled(other.run is not None)
