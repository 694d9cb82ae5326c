"""The Amplifier page."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.lsl_discovery import own_configuration
from devices.recordings.markers import parse_meanings
from models.errors import InputError
from models.translation import _, lazy, ngettext
from screens.file_dialogs import pick_recordings
from screens.forms.board import BoardFields
from screens.forms.channel_map import ChannelMapForm
from screens.forms.first_contact import FirstContactForm
from screens.forms.timing import TimingForm
from screens.pages.page import MainAction, Page
from screens.widgets import captioned, card, column, fill, label, named, row, set_or_hide, tick
from screens.wizard import Step, Wizard
from workstation.live.messages.to_window import StreamsFound
from workstation.store.computer.amplifier_setup import AmplifierSetup


class AmplifierPage(Page):
    """Connects a board, an LSL stream, a recording or the simulated cap."""

    question = lazy("Where does the EEG come from?")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._answer, self._warnings = label(role="answer"), label(role="problem")
        self._refusal = label(role="problem")
        self._streams, self._markers = (
            named(_("EEG stream"), QComboBox()),
            named(_("Stimuli"), QComboBox()),
        )
        self._meanings = named(_("Their meanings"), QLineEdit(placeholderText="S 1=target, S 2=nontarget"))
        self._markers.currentIndexChanged.connect(self.refresh)
        for box in (self._streams, self._markers):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        try:
            self._setup = AmplifierSetup.load(self.session.store.folder)
        except InputError:
            # `enter` says so.
            self._setup = AmplifierSetup()
        self._board = BoardFields(self._setup.last_board, self.refresh)
        self._use_board = self.action_button(_("Connect the board"), self._connect_board)
        self._map = self.action_button(_("Channel map"), self._edit_map)
        self._timing = self.action_button(
            _("Timing"), lambda: TimingForm(self, self.session).finished.connect(self.enter)
        )
        self._check = self.action_button(
            _("First-contact check"),
            lambda: FirstContactForm(self, self.session).finished.connect(self.enter),
        )
        self._network = tick(_("Also search the local network"))
        self._network.clicked.connect(lambda: wizard.attempt(self._switch_network))
        self._sends = tick(_("Send our markers over LSL, for a lab's recorder (they reveal what is spelt)"))
        self._sends.clicked.connect(lambda: wizard.attempt(self._switch_markers))
        # In full, since the computer's name at its end tells one bed from the next.
        self._chosen = label(role="quiet")
        self._streams.currentIndexChanged.connect(self.refresh)
        self._search = self.action_button(_("Search"), self.session.engine.find_streams)
        self._connect = self.action_button(_("Connect"), self._connect_stream)
        self._use_head = self.action_button(_("Use the simulated cap"), self._connect_head)
        self._open = self.action_button(
            _("Choose a recording"),
            lambda: pick_recordings(self, _("Replay"), self._connect_file, False),
        )
        self._simulated = card(
            label(_("Simulated patient"), "heading"),
            row(
                (label(_("A synthetic head with blinks, hum and drifting electrodes."), "quiet"), 1),
                self._use_head,
            ),
        )
        live = card(
            label(_("Amplifier, over Lab Streaming Layer"), "heading"),
            label(
                _("Start the amplifier's own program and turn on its LSL output, then search."),
                "quiet",
            ),
            captioned(self._streams, self._markers, self._meanings),
            self._chosen,
            None,
            row(self._network, None, self._search, self._connect),
        )
        board = card(
            label(_("Amplifier, directly"), "heading"),
            label(_("OpenBCI, Unicorn, ANT Neuro, BrainBit, Muse and other BrainFlow boards."), "quiet"),
            self._board,
            None,
            row(None, self._use_board),
        )
        replay = card(
            label(_("A recording"), "heading"),
            row(
                (label(_("Plays a file as if it were live."), "quiet"), 1),
                self._open,
            ),
        )
        self.setLayout(
            column(
                row((self._answer, 1), self._map, self._timing, self._check),
                self._refusal,
                self._warnings,
                row((board, 1), (live, 1)),
                row((self._simulated, 1), (replay, 1)),
                self._sends,
                None,
            )
        )
        self._list_streams()

    def enter(self) -> None:
        self._board.show_needed()
        self._meanings.setText(self.session.chart.settings.marker_meanings)
        self._setup = AmplifierSetup.load(self.session.store.folder)

    def on_event(self, news: object) -> None:
        if isinstance(news, StreamsFound):
            self._list_streams()

    def refresh(self) -> None:
        engine = self.session.engine
        if info := engine.amplifier:
            answer = ngettext(
                "Connected to {name}: {count} EEG channel at {rate_hz:g} Hz.",
                "Connected to {name}: {count} EEG channels at {rate_hz:g} Hz.",
                len(info.montage.eeg),
            ).format(name=info.name, count=len(info.montage.eeg), rate_hz=info.rate_hz)
        else:
            answer = (
                _("Connecting…")
                if engine.connecting
                else _("Choose a source. Importing recordings needs none.")
            )
        self._answer.setText(_("Searching…") if engine.searching else engine.signal.fault or answer)
        set_or_hide(self._warnings, " ".join([*info.warnings, *engine.signal.remarks]) if info else "")
        test_signal = _(
            "This is a test signal, so nothing can be recorded from it for a real patient. Connect a real "
            "amplifier, or go back and press Try the simulated patient."
        )
        refused = info and info.simulated and not self.session.chart.patient.simulated
        set_or_hide(self._refusal, test_signal if refused else "")
        self._meanings.setEnabled(bool(self._markers.currentData()))
        self._simulated.setVisible(self.session.chart.patient.simulated)
        idle = not (engine.connecting or engine.searching or self.session.runs.running)
        for widget in (self._search, self._open, self._network, self._sends, self._map, self._timing):
            widget.setEnabled(idle)
        set_or_hide(self._chosen, self._streams.currentText() if self._streams.currentData() else "")
        self._map.setVisible(bool(info and info.inputs))
        self._check.setEnabled(idle)
        for widget in (self._timing, self._check):
            widget.setVisible(bool(info and info.kind != "replay"))
        self._network.setChecked(self._setup.local_network)
        self._sends.setChecked(self._setup.sends_markers)
        self._use_board.setEnabled(idle and self._board.choice() is not None)
        self._use_head.setEnabled(idle and not (info and info.kind == "simulated"))
        self._connect.setEnabled(idle and bool(self._streams.currentData()))

    def main_action(self) -> MainAction:
        if self.session.engine.amplifier or self.session.engine.connecting:
            return MainAction(_("Continue"), self.wizard.advance if self.session.engine.amplifier else None)
        return MainAction(_("Continue without an amplifier"), lambda: self.wizard.go(Step.CALIBRATION))

    def _list_streams(self) -> None:
        found = self.session.engine.streams
        eeg = {stream.identity: stream.title for stream in found or () if not stream.is_markers}
        prompt = (
            _("Not searched yet")
            if found is None
            else _("Choose one of {count} found").format(count=len(eeg))
            if eeg
            else _("None found")
        )
        # Never preselected: the first stream could be another patient's.
        fill(self._streams, {"": prompt} | eeg)
        markers = {
            s.identity: _("Presented by another program: {title}").format(title=s.title)
            for s in found or ()
            if s.is_markers
        }
        fill(self._markers, {"": _("Presented by this workstation")} | markers)
        for box in (self._streams, self._markers):
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)

    def _use(self, choice: AmplifierChoice) -> None:
        trained_on = (name for model in self.session.chart.models for name in model.channels)
        self.session.engine.connect(self._setup.completed(choice, trained_on))

    def _save(self, **changes: object) -> None:
        setup = self._setup.model_copy(update=changes)
        setup.save(self.session.store.folder)
        self._setup = setup

    def _connect_head(self) -> None:
        self._use(AmplifierChoice("simulated", self.session.chart.patient.profile or ""))

    def _connect_stream(self) -> None:
        stream, markers = self._streams.currentData(), self._markers.currentData()
        if markers:
            parse_meanings(self._meanings.text())
            self.session.change_settings(marker_meanings=self._meanings.text())
        self._use(AmplifierChoice("lsl", stream, markers, meanings=self._meanings.text() if markers else ""))

    def _connect_board(self) -> None:
        if choice := self._board.choice():
            # First, so that a full disk cannot keep the patient from talking.
            self._use(choice)
            self._save(last_board=(choice.address, choice.port, choice.device))

    def _edit_map(self) -> None:
        choice, info = self.session.engine.choice, self.session.engine.amplifier
        if not (choice and info and info.inputs):
            return

        def save(names: tuple[str, ...]) -> None:
            self._save(channel_maps=self._setup.with_map(choice, names).channel_maps)
            self.wizard.attempt(lambda: self._use(choice))

        ChannelMapForm(self, info.inputs, choice.channel_map, save)

    def _switch_markers(self) -> None:
        self._save(sends_markers=self._sends.isChecked())
        if choice := self.session.engine.choice:
            self._use(choice)

    def _switch_network(self) -> None:
        self._save(local_network=self._network.isChecked())
        if path := own_configuration():
            self.session.notice = _(
                "LSLAPICFG is set, so {path} decides where streams are searched for."
            ).format(path=path)
            return
        # LSL reads its settings once, so the engine has to start anew.
        engine = self.session.engine
        choice = self.session.engine.choice
        engine.close()
        engine.connect(choice)
        self._list_streams()

    def _connect_file(self, paths: list[Path]) -> None:
        self.wizard.attempt(lambda: self.session.engine.connect(AmplifierChoice("replay", str(paths[0]))))
