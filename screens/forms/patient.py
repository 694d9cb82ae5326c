"""The patient's record."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from models.language.folders import LANGUAGES, rules_of
from models.translation import _, current_language, lazy
from screens.forms.form import Form
from screens.widgets import choices, fields
from workstation.records.captions import CAPTIONS
from workstation.records.rows import Patient, parse_birth_date

_UNKNOWN = {"unknown": lazy("Not assessed")}
WORDS = {
    "language": {language: lazy(rules_of(language).name) for language in LANGUAGES},
    "vision": _UNKNOWN
    | {
        "good": lazy("Sees and directs the gaze"),
        "poor gaze": lazy("Sees, with poor gaze"),
        "none": lazy("No useful vision"),
    },
    "hearing": _UNKNOWN
    | {"good": lazy("Hears well"), "impaired": lazy("Impaired"), "none": lazy("No useful hearing")},
    "photosensitive": _UNKNOWN | {"no": lazy("No"), "yes": lazy("Yes: no flashing")},
    "consent": {
        "not recorded": lazy("Not recorded"),
        "patient": lazy("Given by the patient"),
        "representative": lazy("Given by a legal representative"),
        "withdrawn": lazy("Withdrawn"),
    },
}


class PatientForm(Form):
    """Adds a patient, or edits their record."""

    def __init__(self, parent: QWidget, patient: Patient | None, save: Callable[[Patient], object]) -> None:
        super().__init__(parent, _("Patient record") if patient else _("New patient"))
        self.setMinimumWidth(560)
        known = dict(patient) if patient else {}
        lines = {
            key: QLineEdit(str(known.get(key) or ""))
            for key in ("name", "birth_date", "diagnosis", "movement")
        }
        lines["birth_date"].setPlaceholderText(_("Year-month-day, as in 1961-04-23"))
        lines["movement"].setPlaceholderText(_("Such as a thumb or a glance. Empty if there is none"))
        preset = {"language": current_language()} | known
        lists = {key: choices(CAPTIONS[key], words, preset.get(key)) for key, words in WORDS.items()}
        notes = QPlainTextEdit(tabChangesFocus=True)
        notes.setMaximumHeight(90)
        notes.setPlainText(known.get("notes", ""))

        def entered() -> Patient:
            values = {key: line.text() for key, line in lines.items()} | {
                k: box.currentData() for k, box in lists.items()
            }
            rest = {"notes": notes.toPlainText(), "birth_date": parse_birth_date(values["birth_date"])}
            return Patient.checked(**(known | values | rest))

        widgets: dict[str, QWidget] = {**lines, **lists, "notes": notes}
        self.present(
            fields({caption: widgets[key] for key, caption in CAPTIONS.items()}), lambda: save(entered())
        )
