"""Backups, and the room that the store takes."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from models.errors import InputError
from models.translation import _, pgettext
from screens.file_dialogs import save_file
from screens.forms.confirm import ConfirmForm
from screens.forms.form import Form, work_beside
from screens.forms.passphrase import Passphrase
from screens.widgets import Tabs, button, captioned, choices, column, label, named, number, padded, row
from screens.wizard import Wizard
from workstation.progress.summaries import patient_title
from workstation.records.dates import local_time
from workstation.records.values import Progress
from workstation.sessions import tasks
from workstation.sessions.background import BackgroundTask
from workstation.sessions.clinician import ClinicianSession
from workstation.store.archives.archive_file import new_key
from workstation.store.archives.backups import back_up, backup_plan, save_backup_plan
from workstation.store.archives.import_plan import ARCHIVE_SUFFIX
from workstation.store.archives.packing import Contents
from workstation.store.store import Store
from workstation.store.upkeep.growth import GB, delete_free_use_eeg, keep_within_budget, space

_YEARS_TOLD = 10


class BackupForm(Form):
    """One backup of everything, now."""

    def __init__(self, parent: QWidget, wizard: Wizard) -> None:
        super().__init__(parent, title := _("Back up everything, messages included"))
        self.setMinimumWidth(560)
        passphrase = Passphrase()

        def save(secret: str, path: Path) -> None:
            wizard.attempt(lambda: wizard.session.begin(tasks.packing(path, None, Contents(), secret)))

        name = f"backup-{date.today()}{ARCHIVE_SUFFIX}"
        self.present(
            passphrase,
            lambda: save_file(parent, title, name, partial(save, passphrase.entered())),
            _("Choose where to save"),
        )


class StorageForm(Form):
    """The automatic backup, the weekly file, and each patient's budget for the EEG of free use."""

    def __init__(self, parent: QWidget, session: ClinicianSession) -> None:
        super().__init__(parent, _("Storage"))
        self.setMinimumWidth(780)
        self._session = session
        self._plan = backup_plan(session.store.folder)
        self._space, self._own = label(role="answer"), label()
        self._sizes: dict[str, int] = {}
        self._budgets: dict[str, float | None] = {}
        tabs = Tabs()
        tabs.add(self._backup_tab(), _("Backups"))
        tabs.add(self._budget_tab(), _("EEG of free use"))
        self._measure()
        self.present(column(self._space, tabs), self._save_all)

    def _backup_tab(self) -> QWidget:
        plan = self._plan
        self._folder = named(
            _("Folder"),
            QLineEdit(plan.folder, placeholderText=_("On another disk. Empty for no automatic backup")),
        )
        weekly = {
            "": _("No"),
            "figures": _("Yes, without messages"),
            "messages": _("Yes, with messages, drafts and mail, but no EEG of them"),
            "everything": _("Yes, with messages, drafts and mail, and their EEG"),
        }
        self._weekly = choices(_("The caregiver can save a weekly file"), weekly, plan.weekly)
        self._passphrase = Passphrase()
        self._passphrase.wanted.setChecked(bool(plan.key) or not (plan.folder or plan.weekly))
        states = [
            _("Once a day while the program is open, all but the EEG of free use is backed up."),
            _("The last is of {time}.").format(time=local_time(plan.last)) if plan.last else "",
            _("Leave the passphrase empty to keep it.") if plan.key else "",
        ]
        folder = row(label(_("Folder"), wrap=False), (self._folder, 1), button(_("Choose"), self._pick))
        return padded(
            column(
                label(" ".join(filter(None, states)), "quiet"),
                folder,
                captioned(self._weekly),
                self._passphrase,
            )
        )

    def _budget_tab(self) -> QWidget:
        patients = {each.id: patient_title(each) for each in self._session.store.patients()}
        self._patient = choices(_("Patient"), patients)
        ways = {
            "budget": _("Within a budget; the oldest goes first"),
            "all": _("All of it"),
            "none": pgettext("of the EEG", "None"),
        }
        self._way, self._budget = choices(_("Keep"), ways), number(_("Budget"), 20, (0.1, 100_000), "GB", 1)
        self._patient.currentIndexChanged.connect(self._show_patient)
        self._way.activated.connect(self._note_budget)
        self._budget.valueChanged.connect(self._note_budget)
        hint = _(
            "Calibrations, checks, models and messages always stay. So does what version 0.1.0 "
            "recorded, until you "
            "delete it here."
        )
        delete = button(_("Delete all of this patient's now"), self._ask_delete)
        tab = padded(
            column(
                captioned(self._patient, self._way, self._budget),
                self._own,
                label(hint, "quiet"),
                row(delete, None),
                None,
            )
        )
        tab.setEnabled(bool(patients))
        self._show_patient()
        return tab

    def _show_patient(self) -> None:
        if not (patient_id := self._patient.currentData()):
            return
        budget = self._budgets.get(patient_id, self._session.store.settings(patient_id).eeg_budget_gb)
        self._way.setCurrentIndex(1 if budget is None else 0 if budget else 2)
        self._budget.blockSignals(True)
        self._budget.setValue(budget or 20)
        self._budget.blockSignals(False)
        self._budget.setEnabled(bool(budget))
        size = self._sizes.get(patient_id, 0) / GB
        lines = [_("It takes {size:.1f} GB now.").format(size=size)]
        if patient_id in self._budgets and budget is not None and size > budget:
            lines.append(_("Saving deletes for good what no longer fits."))
        self._own.setText(" ".join(lines))

    def _note_budget(self) -> None:
        self._budgets[self._patient.currentData()] = {"all": None, "none": 0.0}.get(
            self._way.currentData(), self._budget.value()
        )
        self._show_patient()

    def _measure(self, before: str = "") -> None:
        def work(store: Store) -> str:
            if before:
                delete_free_use_eeg(store, before)
            self._sizes = (found := space(store)).free_use
            sizes = _("The store takes {used:.1f} GB, and {free:.1f} GB are free.").format(
                used=found.used / GB, free=found.free / GB
            )
            if found.days_left is None or found.days_left > 365 * _YEARS_TOLD:
                return f"{sizes} " + _("At the rate of the last two weeks, that lasts for years.")
            return f"{sizes} " + _("At the rate of the last two weeks, that lasts {days:.0f} days.").format(
                days=found.days_left
            )

        work_beside(self._space, self._session.store, work, self._show_sizes)

    def _show_sizes(self) -> None:
        self._show_patient()
        # The answer may take more lines than the form was opened with.
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _ask_delete(self) -> None:
        question = _("The EEG of all free use of {name} will be gone for good. The messages stay.")
        delete = partial(self._measure, self._patient.currentData())
        ConfirmForm(self, question.format(name=self._patient.currentText()), _("Delete for good"), delete)

    def _pick(self) -> None:
        dialog = QFileDialog(self, _("Folder"), self._folder.text(), fileMode=QFileDialog.FileMode.Directory)
        dialog.fileSelected.connect(self._folder.setText)
        dialog.open()

    def _save_all(self) -> None:
        session, budgets = self._session, self._budgets
        folder = self._folder.text().strip().strip('"')
        weekly = self._weekly.currentData()
        if folder and not (Path(folder).is_absolute() and Path(folder).is_dir()):
            raise InputError(_("{folder} is not there. Is its disk plugged in?").format(folder=folder))
        if folder and Path(folder).resolve().is_relative_to(session.store.folder.resolve()):
            raise InputError(_("A backup inside the data folder would be lost with it."))
        keeps_key = self._plan.key and self._passphrase.wanted.isChecked() and not self._passphrase.typed
        passphrase = "" if keeps_key or not (folder or weekly) else self._passphrase.entered()
        old_key = self._plan.key if keeps_key else None

        def work(store: Store, progress: Progress) -> str:
            key = new_key(passphrase) if passphrase else old_key
            save_backup_plan(store.folder, folder=folder, weekly=weekly, key=key, problem="")
            for patient_id, budget in budgets.items():
                store.save_settings(patient_id, store.settings(patient_id).changed(eeg_budget_gb=budget))
                keep_within_budget(store, patient_id)
            return back_up(store, progress) if folder else ""

        session.begin(BackgroundTask(_("Saving"), work))
