"""The rail of steps at the side of the clinician's window."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from models.translation import _, lazy
from screens.widgets import button, column, label, row, shortened
from screens.wizard import Step
from workstation.safety.access import Grade
from workstation.sessions.clinician import ClinicianSession
from workstation.store.store import NOT_SAID

STEP_TITLES = {
    Step.PATIENT: lazy("Patient"),
    Step.AMPLIFIER: lazy("Amplifier"),
    Step.ELECTRODES: lazy("Electrodes"),
    Step.SCREENING: lazy("Screening"),
    Step.CALIBRATION: lazy("Calibration"),
    Step.RESULT: lazy("Result"),
    Step.FEEDBACK: lazy("Feedback"),
    Step.COMMUNICATE: lazy("Communicate"),
    Step.SUMMARY: lazy("Summary"),
}
STEPS = tuple(STEP_TITLES)
_BESIDE_STEPS = {
    Step.CLINIC: lazy("Clinic"),
    Step.PROGRESS: lazy("Progress"),
    Step.PRESCRIPTION: lazy("Daily set-up"),
}
_WIDTH, _NAME_WIDTH = 204, 174


class Rail(QFrame):
    """Shows whose record is open, the present step, and a tick at each finished one."""

    def __init__(self, go: Callable[[Step], None]) -> None:
        super().__init__()
        self.setProperty("role", "rail")
        self.setFixedWidth(_WIDTH)
        titles = {step: f"{n}   {STEP_TITLES[step]}" for n, step in enumerate(STEPS, 1)} | _BESIDE_STEPS
        self._steps = {step: button(title, partial(go, step), "step") for step, title in titles.items()}
        self._ticks = {step: label("✓", "tick", wrap=False) for step in STEPS}
        for step, widget in self._steps.items():
            widget.setCheckable(True)
            # After a click, Enter is for the page's green button.
            widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            if step in self._ticks:
                widget.setLayout(inside := row(None, self._ticks[step]))
                inside.setContentsMargins(0, 0, 8, 0)
        self._who = label(role="patient")
        self._who.setMinimumHeight(56)
        listed = list(self._steps.values())
        caution = label(_("Not a certified medical device"), "quiet")
        title = label("BCI Workstation", "heading")
        self.setLayout(
            steps := column(title, self._who, *listed[: len(STEPS)], None, *listed[len(STEPS) :], caution)
        )
        steps.setContentsMargins(14, 22, 14, 16)
        steps.setSpacing(2)

    def show_state(self, who: str, present: Step, finished: Collection[Step], may_leave: bool) -> None:
        words = [
            self._who.fontMetrics().elidedText(word, Qt.TextElideMode.ElideRight, _NAME_WIDTH)
            for word in who.split()
        ]
        self._who.setText(shortened(" ".join(words), 56))
        for step, widget in self._steps.items():
            widget.setChecked(step == present)
            widget.setEnabled(may_leave or step in (Step.PATIENT, Step.CLINIC))
            widget.setAccessibleDescription(_("Done") if step in finished else "")
        for step, tick in self._ticks.items():
            tick.setVisible(step in finished)


def finished_steps(session: ClinicianSession) -> set[Step]:
    chart = session.chart
    contacts = session.engine.signal.contacts
    kinds = {run.kind for run in chart.runs if run.paradigm == chart.settings.paradigm}
    poor = [each for each in contacts if each.grade == "bad" and each.channel not in chart.settings.left_out]
    done = {
        Step.PATIENT: chart.has_patient,
        Step.AMPLIFIER: session.engine.amplifier is not None,
        Step.ELECTRODES: bool(contacts) and not poor,
        Step.SCREENING: chart.screening == "finished",
        Step.CALIBRATION: chart.model is not None,
        Step.RESULT: chart.grade is not Grade.TRAINING,
        Step.FEEDBACK: "copy" in kinds and chart.grade is not Grade.TRAINING,
        Step.COMMUNICATE: any(message.kind not in NOT_SAID for message in chart.messages),
    }
    return {step for step, finished in done.items() if finished and chart.has_patient}


def left_off_at(session: ClinicianSession) -> Step:
    """Returns the step at which the patient goes on once the cap is on."""
    chart = session.chart
    done = finished_steps(session)
    if chart.model is None:
        screens = chart.screening == "begun" or not (
            chart.screening or chart.trainable_runs or chart.paradigm.scans
        )
        return Step.SCREENING if screens else Step.CALIBRATION
    if Step.RESULT not in done or chart.paradigm.measures_only:
        return Step.RESULT
    return Step.COMMUNICATE if done & {Step.FEEDBACK, Step.COMMUNICATE} else Step.FEEDBACK
