"""The Patient page."""

from functools import partial
from importlib.resources import files

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QWidget

from devices.synthetic.profiles import PROFILES
from models.errors import InputError
from models.translation import _, lazy
from screens.forms.first_way import FirstWayForm
from screens.forms.patient import WORDS, PatientForm
from screens.forms.switch import SwitchForm
from screens.pages.page import MainAction, Page
from screens.widgets import card, column, fields, label, named, padded, row
from screens.wizard import Step, Wizard
from workstation.progress.summaries import patient_title
from workstation.records.captions import CAPTIONS
from workstation.records.dates import local_date, local_time
from workstation.records.rows import Patient
from workstation.sessions.first_way import FirstWay, has_choice, has_only_switch

_LONGEST_SHOWN = 160
_PATH = (
    (lazy("Electrodes"), lazy("Put on the cap, and check its electrodes.")),
    (lazy("Calibration"), lazy("The program learns this patient's response, and says whether it works.")),
    (lazy("Communicate"), lazy("The patient writes, picks phrases and calls for help.")),
    (lazy("Daily set-up"), lazy("From then on, a caregiver starts it with one button.")),
)
_STEP_OF = {
    "screening": Step.SCREENING,
    "copy": Step.FEEDBACK,
    "free": Step.COMMUNICATE,
    "check": Step.COMMUNICATE,
}


def _welcome() -> QWidget:
    """Returns what stands in place of the list until there is a patient: the way from cap to daily use."""
    logo = label()
    logo.setPixmap(QIcon(str(files("resources") / "icon.svg")).pixmap(112, 112))
    purpose = _("BCI Workstation lets a person write and speak by a switch, a small movement or EEG.")
    greeting = column(None, label(_("Welcome"), "large"), label(purpose, "answer"), None, gap=6)
    steps = row()
    for title, text in _PATH:
        if steps.count():
            steps.addWidget(label("›", "large", wrap=False))
        steps.addWidget(card(label(title, "stage"), label(text), None), 1)
    hint = _(
        "The green button always leads on. The simulated patient needs no hardware, and takes two minutes."
    )
    return padded(
        column(None, row(logo, (greeting, 1), gap=28), steps, label(hint, "notice"), None, gap=28), 0
    )


class PatientPage(Page):
    """Lists the patients, and chooses or adds one."""

    question = lazy("Who is the patient?")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._patients: list[Patient] = []
        self._answer = label(role="answer")
        self._list = named(_("Patients"), QListWidget())
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._list.currentRowChanged.connect(lambda: wizard.attempt(self._show_record))
        self._list.itemActivated.connect(lambda: wizard.attempt(self._continue))
        self._values = {key: label() for key in CAPTIONS}
        self._history = label(role="quiet")
        self._record = card(
            fields({CAPTIONS[key]: value for key, value in self._values.items()}),
            self._history,
            None,
            row(
                self.action_button(
                    _("Edit record"), lambda: PatientForm(self, self._selected, self._save_edit)
                ),
                None,
            ),
        )
        others = QPushButton(_("Other simulations"))
        others.setMenu(menu := QMenu(others))
        for name, profile in list(PROFILES.items())[1:]:
            menu.addAction(str(profile.description), partial(wizard.attempt, partial(self._simulate, name)))
        buttons = row(
            self.action_button(_("Add a patient"), self._add),
            self.action_button(_("Try the simulated patient"), partial(self._simulate, "typical")),
            others,
            None,
        )
        self._cut_off = label()
        self._offer = card(row((self._cut_off, 1), self.action_button(_("Go on from there"), self._go_on)))
        self._welcome = _welcome()
        records = row((self._list, 2), (self._record, 3), (self._welcome, 1))
        self.setLayout(column(self._answer, self._offer, buttons, (records, 1)))

    @property
    def _selected(self) -> Patient | None:
        return self._patients[self._list.currentRow()] if self._list.currentRow() >= 0 else None

    def enter(self) -> None:
        self._load(self.session.chart.patient.id if self.session.chart.has_patient else None)

    def refresh(self) -> None:
        unfinished = self.session.watch.unfinished
        patient = next(
            (each for each in self._patients if unfinished and each.id == unfinished.patient_id), None
        )
        self._offer.setVisible(patient is not None)
        if patient:
            self._cut_off.setText(
                _("The last session with {name} was cut off. Its EEG and its text are saved.").format(
                    name=patient.name
                )
            )

    def _go_on(self) -> None:
        self.wizard.go(_STEP_OF.get(self.session.resume(), Step.CALIBRATION))

    def main_action(self) -> MainAction:
        if not self._patients:
            return MainAction(_("Start with the simulated patient"), partial(self._simulate, "typical"))
        title = (
            _("Change to this patient")
            if self.session.chart.has_patient and not self.may_leave
            else _("Continue")
        )
        return MainAction(title, self._continue if self._selected else None)

    @property
    def may_leave(self) -> bool:
        """Whether the page shows the patient whom the other steps would act on, and so may be left."""
        return (
            self._selected is not None
            and self.session.chart.has_patient
            and self._selected.id == self.session.chart.patient.id
        )

    def _load(self, patient_id: str | None) -> None:
        self._list.blockSignals(True)
        self._patients = self.session.store.patients()
        self._list.clear()
        self._list.addItems([patient_title(patient) for patient in self._patients])
        self._list.setCurrentRow(next((n for n, p in enumerate(self._patients) if p.id == patient_id), -1))
        self._list.blockSignals(False)
        self._list.setVisible(bool(self._patients))
        self._welcome.setVisible(not self._patients)
        self._answer.setText(
            _("Choose a patient from the list, or add one.")
            if self._patients
            else _("Add your first patient. Or try the simulated one, which needs no hardware.")
        )
        self._show_record()

    def _show_record(self) -> None:
        self._record.setVisible(self._selected is not None)
        if not (patient := self._selected):
            return
        for key, widget in self._values.items():
            value = getattr(patient, key)
            value = local_date(value) if value and key == "birth_date" else value
            text = " ".join(str(WORDS[key][value] if key in WORDS else value or "–").split())
            text = text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"
            widget.setText(text)
        sessions = self.session.store.sessions(patient.id)
        model = self.session.store.model_in_use(patient.id)
        seen = (
            _("Last session {local_time}, {count} in all.").format(
                local_time=local_time(sessions[-1].started), count=len(sessions)
            )
            if sessions
            else _("No sessions yet.")
        )
        calibrated = (
            (
                " "
                + _("Model {version} is in use. {sentence}").format(
                    version=model.version, sentence=model.result.sentence
                )
            )
            if model
            else ""
        )
        self._history.setText(
            ((_("Simulated, not a person.") + " ") if patient.simulated else "") + seen + calibrated
        )

    def _add(self) -> None:
        PatientForm(self, None, lambda patient: self._saved(self.session.store.add_patient(patient)))

    def _save_edit(self, patient: Patient) -> None:
        notice = self.session.update_patient(patient)
        self._saved(patient)
        self.session.notice = notice or self.session.notice

    def _saved(self, patient: Patient) -> None:
        self.wizard.attempt(lambda: self._load(patient.id))
        # Or Enter would press Add a patient again, and not the green button.
        self.setFocus()

    def _open(self) -> None:
        """Goes to the patient's first step.

        A real patient's cap comes first. The Electrodes page then leads to where they left off.
        """
        chart = self.session.chart
        if has_choice(chart):
            FirstWayForm(self, chart.patient, lambda way: self.wizard.attempt(partial(self._begin_with, way)))
        elif has_only_switch(chart):
            self.wizard.go(Step.COMMUNICATE)
        elif chart.patient.simulated and chart.runs:
            self.wizard.go_on()
        else:
            self.wizard.advance()

    def _begin_with(self, way: FirstWay) -> None:
        self.session.begin_with(way)
        if way == "switch":
            SwitchForm(self, self.session).accepted.connect(lambda: self.wizard.attempt(self._go_to_switch))
        else:
            self.wizard.advance()

    def _go_to_switch(self) -> None:
        if not self.session.chart.settings.switch.key:
            raise InputError(_("No switch is set up for this patient."))
        self.wizard.go(Step.COMMUNICATE)

    def _simulate(self, profile: str) -> None:
        def change() -> None:
            self.session.choose_simulated(profile)
            self._open()

        self.wizard.leave_patient(change)

    def _continue(self) -> None:
        patient = self._selected

        def change() -> None:
            self.session.choose(patient)
            self._open()

        self.wizard.leave_patient(change, patient)
