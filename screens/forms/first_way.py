"""Offers a switch or a small movement to a new patient whose record names a movement."""

from collections.abc import Callable

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from models.translation import Text, _, lazy
from screens.forms.form import Form
from screens.widgets import card, column, label, shortened
from workstation.records.rows import Patient
from workstation.sessions.first_way import FirstWay, way_named

_WAYS: dict[FirstWay, tuple[Text, Text]] = {
    "switch": (
        lazy("A switch"),
        lazy("If the patient can press one. It needs no amplifier and no calibration."),
    ),
    "movement": (
        lazy("A small movement, such as a glance or a twitch"),
        lazy("If it is too faint for a switch. One or two electrodes read it, after two minutes of cues."),
    ),
    "eeg": (lazy("EEG"), lazy("If no movement is reliable. It needs a cap and a longer calibration.")),
}
_LONGEST_QUOTE = 160


class FirstWayForm(Form):
    """Asks what the patient will use first. The way that the record points to is chosen beforehand."""

    def __init__(self, parent: QWidget, patient: Patient, go_on: Callable[[FirstWay], object]) -> None:
        super().__init__(parent, _("What will the patient use first?"))
        self.setMinimumWidth(620)
        group = QButtonGroup(self)
        cards = []
        for place, (way, (title, when)) in enumerate(_WAYS.items()):
            choice = QRadioButton(str(title))
            choice.setChecked(way == way_named(patient.movement))
            group.addButton(choice, place)
            cards.append(card(choice, label(when, "quiet")))
        quote = _("The record names a movement: “{movement}”. What will the patient use first?").format(
            movement=shortened(patient.movement, _LONGEST_QUOTE)
        )
        later = _("The others can be added later, as fallbacks in the daily set-up.")
        self.accepted.connect(lambda: go_on(list(_WAYS)[group.checkedId()]))
        self.present(
            column(label(quote, "answer"), *cards, label(later, "quiet")), lambda: None, _("Continue")
        )
