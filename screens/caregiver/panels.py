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
from screens.widgets import button, card, column, label, named, row, set_or_hide
from workstation.sessions.bedside import Bedside
from workstation.sessions.caregiver import CaregiverSession
from workstation.sessions.preparation import hearing_step, steps_beside_the_cap

Attempt: TypeAlias = Callable[[Callable[[], object] | None], None]

_CENTRED = Qt.AlignmentFlag.AlignCenter
_WAITS = {
    "connecting": lazy("Looking for the cap…"),
    "refitting": lazy("Getting ready to work without that electrode…"),
    "checking": lazy("A short check. The patient does as they are shown or told."),
    "topping up": lazy("A few minutes of practice. The patient does as they are shown or told."),
    "learning": lazy("Getting ready…"),
}


class Panel(QWidget):
    """One stage of the caregiver's morning."""

    def __init__(self, session: CaregiverSession, bedside: Bedside, attempt: Attempt) -> None:
        super().__init__()
        self.session, self.bedside, self._attempt = session, bedside, attempt
        self.stored_settings = bedside.store.settings(session.patient.id)
        """The chart is empty before Start, and only a clinician changes what is to be set up."""
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def big_button(self, title: str, action: Callable[[], object], role: str = "large") -> QPushButton:
        return button(title, lambda: self._attempt(action), role)


def centred(text: str, role: str) -> QLabel:
    widget = label(text, role)
    widget.setAlignment(_CENTRED)
    return widget


class WaitPanel(Panel):
    """Progress while the cap connects, the check runs or a model learns."""

    def build(self) -> None:
        self._what, self._why = centred("", "title"), label(role="problem")
        self._steps = centred("", "answer")
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        self._after_fault = centred(
            _("It is starting again after a fault. What was written is saved.")
            + "\n"
            + _("The alarm stops by itself once the patient can call."),
            "answer",
        )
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
        view, job = self.bedside.engine.view if self.bedside.runs.running else None, self.bedside.job
        session = self.session
        self._what.setText(_("Getting ready…") if session.scans else str(_WAITS[session.step]))
        # A lost electrode can bring in the fallback unasked, and with it the headphones.
        set_or_hide(
            self._steps, "\n".join(steps_beside_the_cap(session.settings.paradigm, self.stored_settings))
        )
        self._progress.setValue(round(100 * (job.progress if job else (view and view.progress) or 0)))
        self._after_fault.setVisible(self.session.resuming)
        connecting = self.session.step == "connecting"
        set_or_hide(self._why, view.fault if view else self.session.trouble if connecting else "")


class FailedPanel(Panel):
    """What to try after a failed morning check."""

    def build(self) -> None:
        session = self.session
        self._why, self._clinic = label(role="answer"), label(role="answer")
        self._top_up = self.big_button(_("Practise for a few minutes"), session.top_up)
        self._other = self.big_button(_("Try the other way of talking"), session.fall_back)
        listen = self.big_button(_("Let the patient sleep, with Help on"), session.leave_listening)
        asleep = _("If the patient is asleep. They can then call for help, or wake a small board.")
        self._first, self._other_name = label(role="answer"), label(role="answer")
        self._rows = [
            card(
                row(
                    self.big_button(
                        _("Try again") if session.scans else _("Check the cap"), session.fix_electrodes
                    ),
                    (self._first, 1),
                )
            ),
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
        for place in (1, 3):
            self._rows[place].setVisible(session.has_model)
        self._rows[2].setVisible(bool(session.other_way))
        own, settings, paradigm = session.prescription, self.stored_settings, session.settings.paradigm
        steps = steps_beside_the_cap(paradigm, settings)
        self._first.setText(" ".join(steps if session.scans else [*steps, _("Then it tries again.")]))
        other = own.paradigm if paradigm == own.fallback else own.fallback
        needs = hearing_step(other, settings) if other else ""
        self._other_name.setText(f"{session.other_way}. {needs}" if needs else session.other_way)
        self._clinic.setText(_("If nothing helps, call the clinic.") + f" {session.prescription.clinic}")
