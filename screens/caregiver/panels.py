"""What the caregiver sees at each step. No word here may need training in EEG."""

from collections.abc import Callable
from typing import TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QLabel,
    QProgressBar,
    QPushButton,
    QWidget,
)

from models.translation import _, lazy
from screens.caregiver.ways import ask_for_way
from screens.widgets import button, card, column, label, named, row, set_or_hide
from workstation.sessions.bedside import Bedside
from workstation.sessions.caregiver import CaregiverSession
from workstation.sessions.preparation import steps_beside_the_cap, steps_for, words_for

Attempt: TypeAlias = Callable[[Callable[[], object] | None], None]

_CENTRED = Qt.AlignmentFlag.AlignCenter
_WAITS = {
    "refitting": lazy("Getting ready to work without that electrode…"),
    "checking": lazy("A short check. The patient does as they are shown or told."),
    "topping up": lazy("A few minutes of practice. The patient does as they are shown or told."),
    "learning": lazy("Getting ready…"),
}


class Panel(QWidget):
    """One stage of the caregiver's morning."""

    def __init__(self, session: CaregiverSession, bedside: Bedside, attempt: Attempt) -> None:
        super().__init__()
        self.session = session
        self.bedside = bedside
        self._attempt = attempt
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def ask_for_way(self) -> None:
        ask_for_way(self.window(), self.session, self._attempt)

    def big_button(self, title: str, action: Callable[[], object], role: str = "large") -> QPushButton:
        return button(title, lambda: self._attempt(action), role)


def centred(text: str, role: str) -> QLabel:
    widget = label(text, role)
    widget.setAlignment(_CENTRED)
    return widget


class WaitPanel(Panel):
    """Shows progress while the cap connects, the check runs or a model learns."""

    def build(self) -> None:
        self._what, self._why = centred("", "title"), label(role="problem")
        self._steps = centred("", "answer")
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        self._after_fault = centred("", "answer")
        self.setLayout(
            layout := column(
                None,
                self._what,
                row(None, (self._progress, 2), None),
                self._steps,
                self._after_fault,
                None,
                self._why,
            )
        )
        layout.setSpacing(28)

    def refresh(self) -> None:
        view = self.bedside.engine.view if self.bedside.runs.running else None
        job = self.bedside.job
        session = self.session
        self._what.setText(str(_WAITS.get(session.step) or words_for(session.way).connecting))
        # A lost electrode can bring in the fallback unasked, and with it the headphones.
        steps = steps_for if session.step == "connecting" else steps_beside_the_cap
        set_or_hide(self._steps, "\n".join(steps(session.way)))
        self._progress.setValue(round(100 * (job.progress if job else (view and view.progress) or 0)))
        after_fault = _("It is starting again after a fault. What was written is saved.")
        if self.bedside.alarm.ends_with_proof:
            after_fault += "\n" + _("The alarm stops by itself once the patient can call.")
        set_or_hide(self._after_fault, after_fault if session.resuming else "")
        connecting = self.session.step == "connecting"
        set_or_hide(self._why, view.fault if view else self.session.trouble if connecting else "")


class FailedPanel(Panel):
    """What to try after a failed morning check."""

    def build(self) -> None:
        session = self.session
        self._why, self._clinic = label(role="answer"), label(role="answer")
        self._top_up = self.big_button(_("Practise for a few minutes"), session.top_up)
        self._other = self.big_button(_("Try the other way of talking"), self._try_other_way)
        self._mend = self.big_button("", session.fix_electrodes)
        listen = self.big_button(_("Let the patient sleep, with Help on"), session.leave_listening)
        asleep = _("If the patient is asleep. They can then call for help, or wake a small board.")
        self._first, self._other_name = label(role="answer"), label(role="answer")
        self._rows = [
            card(row(self._mend, (self._first, 1))),
            card(row(self._top_up, (label(_("This tunes it to how the patient is today."), "answer"), 1))),
            card(row(self._other, (self._other_name, 1))),
            card(row(listen, (label(asleep, "answer"), 1))),
            card(self._clinic),
        ]
        for each in [found for way in self._rows for found in way.findChildren(QPushButton)]:
            each.setMinimumWidth(430)
        self.setLayout(
            column(
                label(_("It is not working yet. Try these in order."), "title"), self._why, *self._rows, None
            )
        )

    def refresh(self) -> None:
        session = self.session
        self._why.setText(session.trouble)
        self._rows[1].setVisible(session.has_model and session.settings.adapts != "never")
        self._rows[3].setVisible(session.has_model)
        words = words_for(session.way)
        others = session.ways.others
        self._mend.setText(str(words.mend))
        self._first.setText(" ".join([*steps_beside_the_cap(session.way), str(words.after_mending)]).strip())
        self._rows[2].setVisible(bool(others))
        lines = [way.spec.label for way in others]
        if len(others) == 1:
            more = [step for step in steps_for(others[0]) if step not in steps_for(session.way)]
            lines = [". ".join(filter(None, [lines[0], " ".join(more)]))]
        self._other_name.setText("\n".join(lines))
        self._clinic.setText(_("If nothing helps, call the clinic.") + f" {session.prescription.clinic}")

    def _try_other_way(self) -> None:
        """Asks which only if there are two. The row itself says what to put on for a single one."""
        if len(others := self.session.ways.others) == 1:
            self.session.change_way(others[0].paradigm)
        else:
            self.ask_for_way()
