"""Saving the two sheets that hang beside the bed, for the clinician and for the caregiver."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from models.translation import _
from screens.file_dialogs import save_file
from screens.forms.form import Form
from screens.reports.caregiver import write_caregiver_sheet
from screens.reports.talk_sheet import write_talk_sheet
from screens.widgets import captioned, column, label, named
from workstation.records.rows import Patient
from workstation.sessions.bedside import Bedside
from workstation.sessions.ways import stored_ways
from workstation.store.patient_files.own_boards import boards_of

_Attempt = Callable[[Callable[[], object]], None]


def save_caregiver_sheet(parent: QWidget, bedside: Bedside, patient: Patient, attempt: _Attempt) -> None:
    def write(path: Path) -> None:
        store = bedside.store
        if prescription := store.prescription(patient.id):
            model = store.model_in_use(patient.id, prescription.paradigm)
            write_caregiver_sheet(
                path, patient, prescription, stored_ways(store, patient.id, prescription), model
            )
            _say_saved(bedside, path)

    save_file(parent, _("Caregiver's sheet"), "caregiver.pdf", lambda path: attempt(lambda: write(path)))


class TalkSheetForm(Form):
    """Asks how the patient says yes and no without the computer, keeps that, and saves the sheet."""

    def __init__(self, parent: QWidget, bedside: Bedside, patient: Patient, attempt: _Attempt) -> None:
        super().__init__(parent, _("How to talk with me"))
        self.setMinimumWidth(600)
        store = bedside.store
        saved = store.settings(patient.id)
        yes, no = (
            named(name, QLineEdit(sign, maxLength=150))
            for name, sign in ((_("Sign for yes"), saved.yes_sign), (_("Sign for no"), saved.no_sign))
        )

        def write(path: Path) -> None:
            settings = store.settings(patient.id)
            write_talk_sheet(path, patient, settings, boards_of(store, patient, settings).phrases)
            _say_saved(bedside, path)

        def choose() -> None:
            settings = store.settings(patient.id)
            changed = settings.changed(yes_sign=yes.text().strip(), no_sign=no.text().strip())
            if changed != settings:
                store.save_settings(patient.id, changed)
                bedside.chart.reload()
            save_file(
                parent, self.windowTitle(), "letter-board.pdf", lambda path: attempt(lambda: write(path))
            )

        about = _(
            "A sheet with a paper letter board, for when the computer fails. "
            "How does the patient say yes and no without the computer?"
        )
        hint = _("Write only what you have seen work. What you leave empty becomes a line to write on.")
        self.present(
            column(label(about), captioned(yes, no), label(hint, "quiet")), choose, _("Choose where to save")
        )


def _say_saved(bedside: Bedside, path: Path) -> None:
    bedside.notice = _("Saved as {file} in {folder}. Open it there to print it.").format(
        file=path.name, folder=path.parent.name or path.parent
    )
