"""Step 2: where does the EEG come from?"""

from pathlib import Path

from PySide6.QtWidgets import QComboBox

from devices.amplifiers.amplifier import AmplifierChoice
from screens.forms.form import captioned
from screens.pages.page import MainAction, Page, Wizard
from screens.widgets import card, column, fill, label, named, pick_recordings, row, set_or_hide
from workstation.live.messages import StreamsFound


class AmplifierPage(Page):
    question = "Where does the EEG come from?"

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._answer, self._warnings = label(role="answer"), label(role="problem")
        self._streams, self._markers = (
            named("EEG stream", QComboBox()),
            named("Stimuli", QComboBox()),
        )
        self._streams.currentIndexChanged.connect(self.refresh)
        self._search = self.action_button("Search", self.visit.engine.find_streams)
        self._connect = self.action_button("Connect", self._connect_stream)
        self._use_head = self.action_button("Use the simulated cap", self._connect_head)
        self._open = self.action_button(
            "Choose a recording", lambda: pick_recordings(self, "Replay", self._connect_file, False)
        )
        self._simulated = card(
            label("Simulated patient", "heading"),
            row(
                (label("A synthetic head with blinks, hum and drifting electrodes.", "quiet"), 1),
                self._use_head,
            ),
        )
        live = card(
            label("Amplifier, over Lab Streaming Layer", "heading"),
            label(
                "Start the amplifier's own program on this computer and turn on its LSL output, then search.",
                "quiet",
            ),
            captioned(self._streams, self._markers),
            row(None, self._search, self._connect),
        )
        replay = card(
            label("A recording", "heading"),
            row(
                (label("Plays a BrainVision, EDF, GDF or BCI2000 file as if it were live.", "quiet"), 1),
                self._open,
            ),
        )
        self.setLayout(column(self._answer, self._warnings, self._simulated, live, replay, None))
        self._list_streams()

    def hear(self, news: object) -> None:
        if isinstance(news, StreamsFound):
            self._list_streams()

    def refresh(self) -> None:
        engine = self.visit.engine
        if info := engine.amplifier:
            answer = f"Connected to {info.name}: {len(info.montage.eeg)} EEG channels at {info.rate_hz:g} Hz."
        else:
            answer = (
                "Connecting…" if engine.connecting else "Choose a source. Importing recordings needs none."
            )
        self._answer.setText("Searching…" if engine.searching else engine.signal.fault or answer)
        set_or_hide(self._warnings, " ".join(info.warnings) if info else "")
        self._simulated.setVisible(self.visit.patient.simulated)
        idle = not (engine.connecting or engine.searching or self.visit.running)
        for widget in (self._search, self._open):
            widget.setEnabled(idle)
        self._use_head.setEnabled(idle and not (info and info.kind == "simulated"))
        self._connect.setEnabled(idle and bool(self._streams.currentData()))

    def main_action(self) -> MainAction:
        if self.visit.engine.amplifier or self.visit.engine.connecting:
            return MainAction("Continue", self.wizard.advance if self.visit.engine.amplifier else None)
        return MainAction("Continue without", lambda: self.wizard.go("Calibration"))

    def _list_streams(self) -> None:
        found = self.visit.engine.streams
        eeg = {stream.identity: stream.title for stream in found or () if not stream.is_markers}
        prompt = (
            "Not searched yet"
            if found is None
            else f"Choose one of {len(eeg)} found"
            if eeg
            else "None found"
        )
        # Never preselected: the first stream could be another patient's.
        fill(self._streams, {"": prompt} | eeg)
        markers = {
            s.identity: f"Presented by another program: {s.title}" for s in found or () if s.is_markers
        }
        fill(self._markers, {"": "Presented by this workstation"} | markers)

    def _connect_head(self) -> None:
        self.visit.engine.connect(AmplifierChoice("simulated", self.visit.patient.profile or ""))

    def _connect_stream(self) -> None:
        self.visit.engine.connect(
            AmplifierChoice("lsl", self._streams.currentData(), self._markers.currentData())
        )

    def _connect_file(self, paths: list[Path]) -> None:
        self.wizard.attempt(lambda: self.visit.engine.connect(AmplifierChoice("replay", str(paths[0]))))
