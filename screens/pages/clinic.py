"""All patients at a glance, and what concerns the whole store."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLineEdit

from models.translation import Text, _, decimal, lazy, pgettext
from screens.file_dialogs import file_kind, pick_files
from screens.forms.form import Form
from screens.forms.pin import NewPinForm
from screens.forms.remote_alarm import RemoteAlarmForm
from screens.forms.storage import BackupForm, StorageForm
from screens.forms.take_in import TakeInForm
from screens.pages.page import MainAction, Page
from screens.tables import fill_table, table
from screens.widgets import choices, column, label, named, row, shortened
from screens.wizard import Step, Wizard
from workstation.progress.overview import Standing, standings
from workstation.progress.summaries import audit_line, patient_title
from workstation.records.dates import local_time
from workstation.records.rows import Patient
from workstation.sessions.background import Job
from workstation.store.archives.backups import backup_plan
from workstation.store.archives.import_plan import ARCHIVE_SUFFIX
from workstation.store.computer.preferences import prefer, preferences

_COLUMNS = (
    lazy("Patient"),
    lazy("Status"),
    lazy("Needs attention"),
    lazy("Last talked"),
    lazy("Accuracy"),
    lazy("Sessions"),
)
_ORDERS: tuple[Callable[[Standing], Any], ...] = (
    lambda each: each.patient.name.casefold(),
    lambda each: not each.flags,
    lambda each: -len(each.flags),
    lambda each: each.last_use.timestamp() if each.last_use else 0.0,
    lambda each: -1.0 if each.accuracy is None else each.accuracy,
    lambda each: each.sessions,
)
_LANGUAGES: dict[str, Text] = {
    "": lazy("The system's language"),
    "en": "English",
    "de": "Deutsch",
    "tr": "Türkçe",
}
_AUDIT_LINES = 2000
_FLAG_COLUMNS = (1, 2)
# The colours of the text and of its cell.
_URGENT = ("#8a1c14", "#fbd5d1")
_WARNING = ("#5c3d00", "#ffefc2")
_NO_FLAG = ("#1f6b3f", "white")


class ClinicPage(Page):
    """Lists all patients with their flags, and holds the backup, the PIN and the audit trail."""

    question = lazy("Who needs attention?")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._standings: list[Standing] = []
        self._shown: list[Standing] = []
        self._answer = label(role="answer")
        self._search = named(
            pgettext("a text field", "Search"),
            QLineEdit(placeholderText=_("Search by name or diagnosis"), clearButtonEnabled=True),
        )
        self._search.textChanged.connect(lambda: wizard.attempt(self._list))
        self._table = table(_("Patients"), _COLUMNS, (0, 2))
        header = self._table.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(lambda: wizard.attempt(self._list))
        self._table.itemSelectionChanged.connect(lambda: wizard.attempt(None))
        self._table.itemActivated.connect(lambda: wizard.attempt(self.main_action().run))
        store = self.session.store
        self._language = choices(_("Language"), _LANGUAGES, preferences(store.folder).language)
        self._language.activated.connect(lambda: wizard.attempt(self._change_language))
        self._tools = [
            self.action_button(_("Add from a file"), self._take_in),
            self.action_button(_("Back up"), lambda: BackupForm(self, wizard)),
            self.action_button(_("Storage"), lambda: StorageForm(self, self.session)),
            self.action_button(_("Audit trail"), self._show_audit),
            self.action_button(_("PIN"), lambda: NewPinForm(self, store)),
            self.action_button(_("Save a support file"), wizard.save_support_file),
        ]
        self._other_room = self.action_button(_("Alarm in another room"), self._set_up_other_room)
        self.setLayout(
            column(
                row((self._answer, 2), self._other_room, (self._search, 1)),
                (self._table, 1),
                row(*self._tools, None, self._language),
            )
        )

    def enter(self) -> None:
        self._standings = standings(self.session.store)
        flagged = sum(bool(standing.flags) for standing in self._standings)
        self._answer.setText(
            _("Patients who need attention: {flagged} of {count}.").format(
                flagged=flagged, count=len(self._standings)
            )
            if flagged
            else _("Nobody is flagged.")
        )
        if self._standings and not backup_plan(self.session.store.folder).folder:
            self._answer.setText(f"{self._answer.text()} " + _("No automatic backup is set up; see Storage."))
        self._list()

    def on_event(self, news: object) -> None:
        if isinstance(news, Job):
            self.enter()

    def refresh(self) -> None:
        for control in (*self._tools, self._other_room, self._language):
            control.setEnabled(not self.session.busy)

    def main_action(self) -> MainAction:
        place = self._table.currentRow()
        session = self.session
        patient = self._shown[place].patient if 0 <= place < len(self._shown) else None
        # Changing the patient would end a run that is under way.
        free = patient and (
            not session.busy or (session.chart.has_patient and session.chart.patient.id == patient.id)
        )
        return MainAction(_("Show progress"), partial(self._open, patient) if free else None)

    def _list(self) -> None:
        words = self._search.text().casefold().split()
        self._shown = [
            each
            for each in self._standings
            if all(word in f"{each.patient.name} {each.patient.diagnosis}".casefold() for word in words)
        ]
        header = self._table.horizontalHeader()
        backward = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self._shown.sort(key=_ORDERS[header.sortIndicatorSection()], reverse=backward)
        self._shown.sort(key=lambda each: not each.calling)
        rows = [
            (
                shortened(patient_title(each.patient), 80),
                each.status,
                "\n".join(each.flags),
                local_time(each.last_use)[:10] if each.last_use else "–",
                "–" if each.accuracy is None else decimal(each.accuracy, ".0%"),
                str(each.sessions),
            )
            for each in self._shown
        ]
        fill_table(self._table, rows)
        for line, each in enumerate(self._shown):
            ink, ground = _URGENT if each.calling else _WARNING if each.flags else _NO_FLAG
            for place in _FLAG_COLUMNS:
                if (cell := self._table.item(line, place)) and cell.text():
                    cell.setForeground(QColor(ink))
                    cell.setBackground(QColor(ground))

    def _open(self, patient: Patient | None) -> None:
        def change() -> None:
            self.session.choose(patient)
            self.wizard.go(Step.PROGRESS)

        self.wizard.leave_patient(change, patient)

    def _set_up_other_room(self) -> None:
        RemoteAlarmForm(self, self.session.store, self.session.alarm.deliveries.history())

    def _take_in(self) -> None:
        def take(paths: list[Path]) -> None:
            TakeInForm(self, self.wizard, paths[0])

        title = _("A patient's file or a backup")
        pick_files(self, title, file_kind(title, [ARCHIVE_SUFFIX]), take, False)

    def _show_audit(self) -> None:
        form = Form(self, _("Audit trail"))
        trail = table(_("Audit trail"), (_("Time"), _("Patient"), _("What")), (1, 2))
        fill_table(
            trail,
            [
                (local_time(at), name, audit_line(what))
                for at, name, what in self.session.store.audit_trail(_AUDIT_LINES)
            ],
        )
        form.resize(820, 520)
        form.present(trail, None)

    def _change_language(self) -> None:
        prefer(self.session.store.folder, language=self._language.currentData())
        self.wizard.switch(daily=False)
