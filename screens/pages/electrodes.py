"""The Electrodes page."""

from PySide6.QtWidgets import QComboBox

from models.translation import _, lazy
from screens.pages.page import MainAction, Page
from screens.plots.contact_map import ContactMap
from screens.plots.live_movement import LiveMovement
from screens.plots.signal import SpectrumPlot, TracePlot
from screens.widgets import card, choices, column, fill, label, named, number, row, set_or_hide, tick
from screens.wizard import Wizard
from workstation.live.contacts import summary
from workstation.live.messages.to_engine import MakeMovement, MeasureImpedances, SetContact
from workstation.live.messages.to_window import SignalState
from workstation.records.traces import MovementTrace, Traces

# Good and usable, in kΩ. The maker's own figures come first.
_KINDS = {
    "passive": (lazy("Passive, with gel"), (5.0, 10.0)),
    "active": (lazy("Active, with gel"), (25.0, 50.0)),
    "saline": (lazy("Saline sponges"), (50.0, 100.0)),
    "dry": (lazy("Dry"), (300.0, 1000.0)),
}
_PAGE = 16
_SIGNALS = {
    "eeg": lazy("EEG, 1–40 Hz"),
    "channels": lazy("Find a small movement"),
    "model": lazy("The calibrated movement"),
}


class ElectrodesPage(Page):
    """Shows each electrode's contact, the traces and the spectrum."""

    question = lazy("Is every electrode in contact?")
    wants_traces = True

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._channels: list[str] = []
        self._first_shown = "Pz"
        self._answer, self._caption = label(role="answer"), label(role="heading", wrap=False)
        self._detail = label(role="quiet")
        self._detail.setMinimumHeight(34)
        self._map = ContactMap()
        self._traces = TracePlot()
        self._spectrum = SpectrumPlot()
        self._channel = named(_("Electrode"), QComboBox(minimumContentsLength=5))
        self._channel.currentIndexChanged.connect(self.refresh)
        self._map.chosen.connect(self._channel.setCurrentText)
        self._leave_out = tick(_("Leave out"))
        self._leave_out.clicked.connect(lambda: wizard.attempt(self._toggle))
        self._gel = self.action_button(_("Add gel"), lambda: self._set_contact(True))
        self._loosen = self.action_button(_("Loosen"), lambda: self._set_contact(False))
        self._measure = self.action_button(
            _("Measure impedance"), lambda: self.session.engine.send(MeasureImpedances())
        )
        self._good = number(_("Good up to"), 5, (0.5, 1000), "kΩ", 1)
        self._usable = number(_("Usable up to"), 10, (0.5, 1000), "kΩ", 1)
        for limit in (self._good, self._usable):
            limit.valueChanged.connect(lambda: wizard.attempt(self._save_limits))
        self._kind = choices(
            _("Kind of electrodes"), {name: title for name, (title, _kohm) in _KINDS.items()}
        )
        self._kind.setPlaceholderText(_("Own limits"))
        self._kind.activated.connect(lambda: wizard.attempt(self._take_preset))
        self._limits = [
            label(_("Good to"), "quiet", False),
            self._good,
            label(_("usable to"), "quiet", False),
            self._usable,
        ]
        self._spacing = choices(
            _("Scale"), {uv: _("{uv} µV a row").format(uv=uv) for uv in (25, 50, 100, 200, 500)}, 100
        )
        self._rows = choices(_("Traces"), {0: _("All"), _PAGE: _("{page} at a time").format(page=_PAGE)})
        scalp = card(
            self._caption,
            (self._map, 1),
            row(self._kind, None, *self._limits),
            row(self._channel, self._leave_out, None, self._gel, self._loosen, self._measure),
            self._detail,
        )
        self._signal = choices(_("Signal"), _SIGNALS)
        self._signal.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._signal.currentIndexChanged.connect(lambda: wizard.attempt(None))
        self._movement = LiveMovement()
        self._move = self.action_button(_("Move once"), lambda: self.session.engine.send(MakeMovement()))
        signal = card(
            row(self._signal, None, self._rows, self._spacing, self._move),
            (self._movement, 3),
            (self._traces.widget, 2),
            (self._spectrum.widget, 1),
        )
        self._remarks = label(role="problem")
        self.setLayout(column(self._answer, self._remarks, (row((scalp, 1), (signal, 1)), 1)))

    def enter(self) -> None:
        limits = self.session.chart.settings.limits
        for widget, kohm in ((self._good, limits.good_kohm), (self._usable, limits.usable_kohm)):
            widget.blockSignals(True)
            widget.setValue(kohm)
            widget.blockSignals(False)
        self._show_kind()
        self._traces.clear()
        chart = self.session.chart
        record = self.session.store.model_in_use(chart.patient.id, "movement")
        calibrated = record is not None and record.result.verdict != "none"
        offered = {name: title for name, title in _SIGNALS.items() if calibrated or name != "model"}
        fill(self._signal, offered, list(offered)[-1] if chart.paradigm.scans else "eeg")
        self._first_shown = record.channels[0] if record and calibrated and chart.paradigm.scans else "Pz"
        self._channel.setCurrentText(self._first_shown)

    @property
    def wants_movement(self) -> bool:
        info = self.session.engine.amplifier
        return self._signal.currentData() != "eeg" or (info is not None and not info.montage.eeg)

    def on_event(self, news: object) -> None:
        if isinstance(news, MovementTrace):
            self._movement.draw(news, by_model=self._signal.currentData() == "model")
        elif isinstance(news, Traces) and not self.wants_movement:
            self._traces.draw(
                news,
                self._channels,
                self._channel.currentText(),
                self._spacing.currentData(),
                self._rows.currentData(),
            )
        elif isinstance(news, SignalState):
            self._spectrum.draw(news.spectrum, self._channels, self._channel.currentText())

    def refresh(self) -> None:
        engine = self.session.engine
        left_out = self.session.chart.settings.left_out
        info = engine.amplifier
        contacts = engine.signal.contacts
        if (channels := info.montage.eeg if info else []) != self._channels:
            self._channels = channels
            fill(self._channel, {name: name for name in channels}, self._first_shown)
        set_or_hide(self._remarks, " ".join(engine.signal.remarks))
        moves = self.wants_movement
        self._movement.setVisible(moves)
        self._move.setVisible(moves and info is not None and info.kind == "simulated")
        self._rows.setVisible(len(channels) > _PAGE and not moves)
        for of_eeg in (self._traces.widget, self._spectrum.widget, self._spacing):
            of_eeg.setVisible(not moves)
        selected = self._channel.currentText()
        if not info:
            self._answer.setText(_("No amplifier is connected. Go back one step to choose one."))
        elif not channels and not engine.signal.fault:
            self._answer.setText(
                _("This amplifier has no EEG channel. Judge its electrodes by the movement.")
            )
        else:
            self._answer.setText(
                engine.signal.fault or (summary(contacts, left_out) if contacts else _("Listening…"))
            )
        measured = any(contact.kohm is not None for contact in contacts)
        stored = info is not None and info.kind != "simulated"
        self._caption.setText(_("Impedance (kΩ)") if measured else _("Signal quality"))
        for widget in (self._kind, *self._limits):
            widget.setVisible(measured)
        for control in (self._gel, self._loosen):
            control.setVisible(info is not None and not stored)
        self._measure.setVisible(info is not None and info.measures_impedance)
        self._map.show_contacts(contacts, left_out, selected)
        self._leave_out.setEnabled(bool(selected))
        self._leave_out.setChecked(selected in left_out)
        contact = next((contact for contact in contacts if contact.channel == selected), None)
        if contact is None:
            self._detail.clear()
            return
        if contact.kohm is None:
            basis = _("Judged from the signal alone.")
        elif stored:
            basis = _("Impedance {kohm:.1f} kΩ when last measured.").format(kohm=contact.kohm)
        else:
            basis = _("Impedance {kohm:.1f} kΩ.").format(kohm=contact.kohm)
        advice = contact.advice or _("{selected} is good.").format(selected=selected)
        self._detail.setText(f"{advice} {basis}")

    def main_action(self) -> MainAction:
        return MainAction(_("Continue"), self._continue)

    def _continue(self) -> None:
        self.session.save_impedances()
        self.wizard.go_on()

    def _toggle(self) -> None:
        self.session.change_settings(
            left_out=sorted(set(self.session.chart.settings.left_out) ^ {self._channel.currentText()})
        )

    def _set_contact(self, good: bool) -> None:
        self.session.engine.send(SetContact(self._channel.currentText(), good))

    def _save_limits(self) -> None:
        self.session.change_settings(
            limits={"good_kohm": self._good.value(), "usable_kohm": self._usable.value()}
        )
        self._show_kind()

    def _take_preset(self) -> None:
        good, usable = _KINDS[self._kind.currentData()][1]
        self.session.change_settings(limits={"good_kohm": good, "usable_kohm": usable})
        self.enter()

    def _show_kind(self) -> None:
        presets = [kohm for _title, kohm in _KINDS.values()]
        own = (self._good.value(), self._usable.value())
        self._kind.setCurrentIndex(presets.index(own) if own in presets else -1)
