"""Deletes a patient for good."""

from PySide6.QtWidgets import QLineEdit, QWidget

from models.errors import InputError
from models.translation import _
from screens.forms.form import Form
from screens.widgets import captioned, column, label, named
from screens.wizard import Step, Wizard
from workstation.records.values import Progress
from workstation.sessions.background import BackgroundTask
from workstation.store.store import Store
from workstation.store.upkeep.erasure import delete_patient


class DeleteForm(Form):
    """Deletes a patient once their name has been typed."""

    main_role = "stop"

    def __init__(self, parent: QWidget, wizard: Wizard) -> None:
        super().__init__(parent, _("Delete the patient"))
        self.setMinimumWidth(520)
        session = wizard.session
        patient = wizard.session.chart.patient
        typed = named(_("Type the name to confirm"), QLineEdit())

        def work(store: Store, progress: Progress) -> str:
            delete_patient(store, patient.id)
            return _("The patient has been deleted.")

        def delete() -> None:
            if " ".join(typed.text().split()).casefold() != patient.name.casefold():
                raise InputError(_("That is not the patient's name, so nothing was deleted."))
            session.choose(None)
            wizard.go(Step.CLINIC)
            session.begin(BackgroundTask(_("Deleting"), work))

        warning = label(
            _(
                "This removes {name} for good: the record, every recording, model and message. "
                "Backups and exported files are not touched."
            ).format(name=patient.name)
        )
        self.present(column(warning, captioned(typed)), delete, _("Delete for good"))
