"""The first-contact check, one step at a time."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QGridLayout, QProgressBar, QWidget

from models.translation import _, lazy
from screens.file_dialogs import save_file
from screens.forms.form import Form
from screens.forms.timing import TimingForm
from screens.manual import Manual
from screens.widgets import (
    QUIET,
    Scrolling,
    button,
    card,
    column,
    label,
    named,
    padded,
    row,
    set_or_hide,
    set_role,
)
from workstation.records.first_contact import Finding, Outcome
from workstation.sessions.clinician import ClinicianSession
from workstation.sessions.first_contact import STEPS, FirstContact

_STEPS = {
    "open": (
        lazy("Eyes open"),
        lazy(
            "Any volunteer can wear the cap, and no EEG is stored. After Start, they sit still and look at "
            "one spot for 30 seconds, until the beep."
        ),
    ),
    "blink": (lazy("Blinks"), lazy("After Start, blink firmly about every two seconds, until the beep.")),
    "closed": (lazy("Eyes closed"), lazy("After Start, close the eyes and relax, until the beep.")),
    "screen": (
        lazy("The screen's delay"),
        lazy("Take the cap off now. This step needs a photodiode on a free input. Without one, skip it."),
    ),
    "sound": (
        lazy("The sound's delay"),
        lazy(
            "Nobody may wear the cap. This step needs a cable with an isolating attenuator, from the "
            "headphone output to a free input. Without one, skip it."
        ),
    ),
    "alarm": (
        lazy("The alarm"),
        lazy("Start rings the alarm loudly, also in another room if that is set up. Listen from afar."),
    ),
    "result": (
        lazy("Result"),
        lazy("The saved page holds no names, folders, serial numbers or EEG. The program sends nothing."),
    ),
}
_COLOURS = {Outcome.PASSED: "#1f6b40", Outcome.MEND: "#8a1c14", Outcome.UNCLEAR: "#7a5600"}


class FirstContactForm(Form):
    """Shows a `FirstContact`: what to do in this step, and what it has found."""

    main_role = ""

    def __init__(self, parent: QWidget, session: ClinicianSession) -> None:
        check = FirstContact(session)
        super().__init__(parent, _("First-contact check"))
        self._session = session
        self._check = check
        self.resize(1120, 620)
        self._title, self._how, self._summary = (
            label(role="title"),
            label(role="answer"),
            label(role="answer"),
        )
        self._obstacle, self._saved = label(role="notice"), label(role="quiet", wrap=False)
        self._remarks = label(role="quiet")
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        self._shown: dict[str, Finding] = {}
        self._table = QGridLayout()
        self._table.setHorizontalSpacing(18)
        self._table.setVerticalSpacing(5)
        self._table.setColumnStretch(2, 1)
        self._card = card(self._table)
        self._back = button(_("Back"), lambda: check.move(-1))
        self._start = button("", self._begin, once=True)
        self._stop = button(_("Stop"), check.stop, "stop")
        self._heard = button(_("I heard it"), lambda: check.answer(True), once=True)
        self._unheard = button(_("I did not hear it"), lambda: check.answer(False), once=True)
        self._next = button("", lambda: check.move(1), once=True)
        self._keep = button(_("Save as a file"), self._ask_where, "main")
        actions = (self._stop, self._heard, self._unheard, self._start, self._next, self._keep)
        for each in (self._back, *actions):
            each.clicked.connect(self._show)
        simulated = label(role="badge", wrap=False)
        manual = button(_("Manual"), lambda: Manual(self, "amplifiers.md#first-contact-check"))
        page = column(
            self._summary, self._how, self._obstacle, self._progress, self._card, self._remarks, None, gap=8
        )
        body = column(
            row((self._title, 1), simulated, manual),
            (Scrolling(padded(page, 0)), 1),
            row(self._back, None, self._saved, *actions),
        )
        session.listeners.append(check.take)
        self.finished.connect(self._leave)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._show)
        self._timer.start()
        self.present(body, None)
        set_or_hide(simulated, check.simulation_note)
        self._show()

    def _begin(self) -> None:
        if self._check.step in ("screen", "sound"):
            self.attempt(self._open_timing)
        else:
            self.attempt(self._check.start)

    def _open_timing(self) -> None:
        form = TimingForm(self, self._session, only_by_ear=self._check.step == "sound")
        form.accepted.connect(lambda: self.attempt(self._check.judge_delay))

    def _ask_where(self) -> None:
        def save(path: Path) -> None:
            self._check.save(path)
            self._saved.setText(_("Saved."))

        self._saved.clear()
        save_file(self, _("Save as a file"), "first-contact.txt", lambda to: self.attempt(lambda: save(to)))

    def _show(self) -> None:
        check = self._check
        title, how = _STEPS[check.step]
        at_end = check.step == STEPS[-1]
        taking = check.progress is not None
        idle = not (taking or check.ringing or at_end)
        self._title.setText(f"{STEPS.index(check.step) + 1}/{len(STEPS)}   {title}")
        self._how.setText(str(how))
        set_role(self._how, "quiet" if at_end else "answer")
        set_or_hide(self._summary, check.summary if at_end else "")
        set_or_hide(self._obstacle, check.problem or check.obstacle)
        set_or_hide(self._remarks, " ".join(check.remarks))
        self._progress.setVisible(taking)
        self._progress.setValue(round(100 * (check.progress or 0)))
        self._start.setText(_("Repeat") if check.is_done else _("Start"))
        self._next.setText(_("Continue") if check.is_done else _("Skip"))
        main = self._keep if at_end else self._next if check.is_done or check.obstacle else self._start
        for each in (self._start, self._next):
            set_role(each, "main" if each is main else "")
        for widget, visible in (
            (self._back, check.step != STEPS[0]),
            (self._start, idle and not check.obstacle),
            (self._next, idle),
            (self._stop, taking),
            (self._heard, check.ringing),
            (self._unheard, check.ringing),
            (self._keep, at_end),
            (self._saved, at_end),
        ):
            widget.setVisible(visible)
        main = self._stop if taking else self._unheard if check.ringing else main
        if not main.isDefault():
            # Else the focus would fall to Close when a button hides, and a key would end the check.
            main.setDefault(True)
            main.setFocus()
        self._list(check.findings)

    def _list(self, findings: dict[str, Finding]) -> None:
        self._card.setVisible(bool(findings))
        if findings == self._shown:
            return
        self._shown = findings
        self._saved.clear()
        while (item := self._table.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for line, (part, finding) in enumerate(findings.items()):
            outcome = label(finding.outcome.title, "heading", wrap=False)
            outcome.setStyleSheet(f"color: {_COLOURS.get(finding.outcome, QUIET)}")
            for place, cell in enumerate((outcome, label(part, wrap=False), label(finding.reason))):
                self._table.addWidget(cell, line, place)

    def _leave(self) -> None:
        self._timer.stop()
        self._session.listeners.remove(self._check.take)
        self._check.stop()
