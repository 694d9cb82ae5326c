"""Sets up the patient's switch, and how a switch or a small movement scans."""

from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from models.errors import InputError
from models.translation import _, pgettext
from paradigms.switch.gate import SwitchSettings
from screens.display.switch_keys import key_name
from screens.forms.form import Form
from screens.forms.step_time import StepTimeForm
from screens.widgets import (
    Tabs,
    button,
    captioned,
    choices,
    column,
    label,
    named,
    number,
    padded,
    row,
    tick,
)
from workstation.sessions.clinician import ClinicianSession

_ACKNOWLEDGE = "F12"
_SHORTEST_HELP_HOLD_S = 1.0


class _KeyField(QLineEdit):
    def __init__(self, key: str) -> None:
        super().__init__(key, readOnly=True, placeholderText=_("Click here, and press the switch"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Esc stops a run.
        if key_name(event) == "Esc":
            event.ignore()
        else:
            self.setText(key_name(event))


class SwitchForm(Form):
    """Sets up a switch: which key it is, what it does beside EEG, and how it scans.

    What few need is on a second tab.
    """

    def __init__(self, parent: QWidget, session: ClinicianSession) -> None:
        super().__init__(parent, _("Switch"))
        self.setMinimumSize(720, 520)
        self._session = session
        own = session.chart.settings.switch
        self._key = named(_("Key"), _KeyField(own.key))
        self._second_key = named(_("A second switch, to move the scan on"), _KeyField(own.second_key))
        actions = {
            "": _("Nothing"),
            "help": pgettext("what a switch does", "Calls for help"),
            "wake": _("Wakes from Rest"),
            "undo": _("Undoes"),
        }
        layouts = {"likely": _("Likely letters first (faster)"), "abc": _("ABC, as on the flashing matrix")}
        self._choices = {
            "by_ear": choices(_("Scanning"), {False: _("On the screen"), True: _("Spoken")}, own.by_ear),
            "layout": choices(_("Keyboard"), layouts, own.layout),
            "shortcut": choices(_("During EEG use, the switch"), actions, own.shortcut),
        }
        self._times = {
            "step_s": number(_("Each step of a scan"), own.step_s, (0.3, 20), "s", 1),
            "help_hold_s": number(_("Calls for help when held for"), own.help_hold_s, (0, 20), "s", 1),
            "hold_s": number(_("Must be held for"), own.hold_s, (0, 3), "s", 2),
            "guard_s": number(_("Ignore another press for"), own.guard_s, (0, 10), "s", 1),
        }
        self._times["help_hold_s"].setSpecialValueText(_("Never"))
        self._by_movement = tick(_("The patient's small movement does this too"))
        self._by_movement.setChecked(own.by_movement)
        calibrated = session.store.model_in_use(session.chart.patient.id, "movement") is not None
        self._clicks = tick(_("Click at each press"))
        self._clicks.setChecked(own.clicks)
        self.present(self._tabs(), lambda: session.change_settings(switch=self._entered()))
        self._by_movement.setVisible(calibrated or own.by_movement)
        if not own.key:
            self._key.setFocus()

    def _tabs(self) -> Tabs:
        boxes, times = self._choices, self._times
        usual = captioned(self._key, boxes["by_ear"], boxes["layout"], times["step_s"], boxes["shortcut"])
        usual.insertRow(4, "", row(button(_("Find the step time…"), lambda: self.attempt(self._test)), None))
        usual.addRow("", self._by_movement)
        hint = _(
            "A press counts when the switch is let go. If it can be programmed, choose a key that types "
            "nothing, such as F8. The program cannot tell that a switch has been unplugged."
        )
        first = column(usual, row(button(_("No switch"), self._clear), None), label(hint, "quiet"), None)
        rare = captioned(self._second_key, times["help_hold_s"], times["hold_s"], times["guard_s"])
        rare.insertRow(1, "", row(button(_("No second switch"), self._second_key.clear), None))
        advice = _(
            "With two switches the scan waits: the second moves it on, and the first picks. A hold for help "
            "suits a patient who can let go at will. Try 3 s."
        )
        tabs = Tabs()
        tabs.addTab(padded(first), _("Switch"))
        tabs.addTab(padded(column(rare, self._clicks, label(advice, "quiet"), None)), _("More"))
        return tabs

    def _clear(self) -> None:
        self._key.clear()
        self._second_key.clear()
        if not self._by_movement.isChecked():
            self._choices["shortcut"].setCurrentIndex(0)

    def _test(self) -> None:
        if not self._key.text():
            raise InputError(
                _(
                    "Click on Key, and press the switch. "
                    "A small movement gets its step time from its calibration."
                )
            )
        StepTimeForm(self, self._session, self._entered(), self._times["step_s"].setValue)

    def _entered(self) -> SwitchSettings:
        switch = SwitchSettings(
            key=self._key.text(),
            second_key=self._second_key.text(),
            by_movement=self._by_movement.isChecked(),
            clicks=self._clicks.isChecked(),
            **{name: box.currentData() for name, box in self._choices.items()},
        ).model_copy(update={name: box.value() for name, box in self._times.items()})
        if not switch.key and (switch.second_key or (switch.shortcut and not switch.by_movement)):
            raise InputError(_("Click on Key, and press the switch."))
        if _ACKNOWLEDGE in switch.key_names:
            raise InputError(_("F12 answers the alarm. Set the switch to another key, such as F8."))
        if switch.key and switch.key == switch.second_key:
            raise InputError(
                _("Both switches send {key}. Set one of them to another key.").format(key=switch.key)
            )
        if switch.by_movement and not switch.shortcut:
            raise InputError(_("Choose what the small movement does during EEG use."))
        if 0 < switch.help_hold_s < _SHORTEST_HELP_HOLD_S:
            raise InputError(_("A hold for help needs at least 1 s, or ordinary presses would call."))
        return switch
