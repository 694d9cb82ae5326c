"""The two questions that come before the first flash or recording."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from models.errors import NeedsConfirmationError
from models.translation import _
from screens.forms.form import Form
from screens.forms.patient import WORDS
from screens.widgets import captioned, choices, column, label
from workstation.records.captions import CAPTIONS
from workstation.sessions.clinician import ClinicianSession


class SafetyForm(Form):
    """Asks the safety questions.

    One may stay open only with a clinician's confirmation, which lasts for this session.
    """

    def __init__(self, parent: QWidget, session: ClinicianSession, then: Callable[[], object]) -> None:
        super().__init__(parent, _("Before you begin"))
        self.setMinimumWidth(620)
        patient = session.chart.patient
        boxes = {
            key: choices(CAPTIONS[key], WORDS[key], getattr(patient, key))
            for key in ("photosensitive", "consent")
        }

        def save() -> None:
            session.update_patient(patient.changed(**{key: box.currentData() for key, box in boxes.items()}))
            if still_open := session.open_questions():
                if not self.confirmation.isChecked():
                    raise NeedsConfirmationError(" ".join(still_open))
                session.go_on_regardless()

        self.accepted.connect(lambda: then())
        flashes = _(
            "Flashing light can bring on a seizure. Has this patient ever had one from light or screens?"
        )
        consent = _(
            "The EEG and the patient's words are stored. Has the patient or their representative agreed?"
        )
        self.present(
            column(
                label(flashes, "danger"),
                captioned(boxes["photosensitive"]),
                label(consent),
                captioned(boxes["consent"]),
            ),
            save,
            _("Save and begin"),
        )
