"""One button in the editor of boards: its words, what it does, its picture, colour and recording."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import soundfile
from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QLineEdit, QToolButton, QWidget

from devices.board_files.recordings import LONGEST_RECORDING_S, recording_of
from devices.sound.microphone import Microphone
from models.boards import LONGEST_LABEL, LONGEST_SPEECH, Button
from models.translation import Text, _, current_language, lazy
from screens.file_dialogs import pick_files, pick_picture, sound_files
from screens.forms.symbols import SymbolForm
from screens.widgets import button, captioned, card, choices, column, fill, label, named, row, set_or_hide
from workstation.live.messages.display_and_sound import Play
from workstation.sessions.bedside import Bedside
from workstation.sessions.board_editing import BoardEditing, read_picture, read_sound

_OPENS, _CONTROL = "opens:", "control:"
# Light enough for black words, which other programs put on them after an export.
_COLOURS = {
    "": lazy("No colour"),
    "#ef9a9a": lazy("Red"),
    "#ffb870": lazy("Orange"),
    "#fff176": lazy("Yellow"),
    "#a5d6a7": lazy("Green"),
    "#80deea": lazy("Turquoise"),
    "#90b4f9": lazy("Blue"),
    "#c5a3f0": lazy("Violet"),
    "#f8a5d0": lazy("Pink"),
}


class ButtonPanel(QWidget):
    """Shows the selected button, and passes each change on to the editing."""

    label_typed = Signal(str)
    file_picked = Signal(int, Path, object)
    """The button's place, the file, and the function that reads it."""

    def __init__(
        self, editing: BoardEditing, session: Bedside, do: Callable[[Callable[[], object]], None]
    ) -> None:
        """Builds the panel. `do` runs an action after `finish`, and shows its result or its refusal."""
        super().__init__()
        self._editing = editing
        self._session = session
        self._do = do
        self._board_id = ""
        self._place = -1
        self._microphone: Microphone | None = None
        self._label = named(_("Label"), QLineEdit(maxLength=LONGEST_LABEL))
        self._says = named(_("Says"), QLineEdit(maxLength=LONGEST_SPEECH))
        self._does = choices(_("Then"), {})
        self._does.setSizeAdjustPolicy(self._does.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._hint = label(role="quiet")
        self._label.textEdited.connect(self.label_typed)
        for finished in (self._label.editingFinished, self._says.editingFinished, self._does.activated):
            finished.connect(lambda: do(self._commit))
        self._no_picture = button(_("No picture"), partial(self._set, picture="", icon="", licence={}))
        self._swatches = {colour: self._swatch(colour, name) for colour, name in _COLOURS.items()}
        self._record = button(_("Record"), self._record_or_stop)
        self._limit = QTimer(self, singleShot=True, interval=round(1000 * LONGEST_RECORDING_S))
        self._limit.timeout.connect(self._record.click)
        self._play = button(_("Listen"), lambda: do(self._listen))
        self._no_recording = button(_("No recording"), partial(self._set, recording=""))
        symbol = button(_("Choose a symbol"), self._pick_symbol)
        photo = button(_("Choose a photo"), lambda: pick_picture(self, self._take_picture))
        sound = button(_("Choose a sound file"), self._pick_sound)
        content = card(
            captioned(self._label, self._says, self._does),
            self._hint,
            None,
            label(_("Picture"), "heading"),
            row((symbol, 1), (photo, 1), gap=8),
            row((self._no_picture, 1), (QWidget(), 1), gap=8),
            None,
            label(_("Colour"), "heading"),
            row(*self._swatches.values(), None, gap=6),
            None,
            label(_("In their own voice"), "heading"),
            row((self._record, 1), (sound, 1), gap=8),
            row((self._play, 1), (self._no_recording, 1), gap=8),
        )
        self.setLayout(column(content))

    def show_button(self, board_id: str, place: int) -> None:
        """Shows the button at that place, or nothing for -1."""
        self._board_id = board_id
        self._place = place
        self.setEnabled(place >= 0)
        own = self._button if place >= 0 else Button(label=" ")
        for field, text in ((self._label, own.label.strip()), (self._says, own.says.strip())):
            if field.text() != text:
                field.setText(text)
                field.setCursorPosition(0)
        self._says.setPlaceholderText(_("Nothing") if own.opens or own.control else own.label)
        ways: dict[str, Text] = {"": _("Speaks")}
        ways |= {_OPENS + b.id: _("Opens {name}").format(name=b.name) for b in self._editing.boards.boards}
        controls = dict.fromkeys(filter(None, [*self._editing.controls, own.control]))
        ways |= {_CONTROL + name: _("Room: {text}").format(text=name) for name in controls}
        fill(self._does, ways, _OPENS + own.opens if own.opens else _CONTROL + own.control)
        set_or_hide(self._hint, self._hint_for(own))
        self._no_picture.setEnabled(bool(own.picture or own.icon))
        for colour, swatch in self._swatches.items():
            swatch.setChecked(colour == own.colour)
            swatch.setText("✓" if colour == own.colour else "")
        for control in (self._play, self._no_recording):
            control.setEnabled(bool(own.recording))

    def edit_label(self) -> None:
        self._label.setFocus()
        self._label.selectAll()

    def finish(self) -> None:
        """Keeps what is being recorded or typed."""
        if microphone := self._microphone:
            samples = microphone.stop()
            self._microphone = None
            self.stop_recording()
            name, content = recording_of(samples, microphone.rate_hz, _("The recording"))
            self._editing.media[name] = content
            self._change(recording=name)
        self._commit()

    def stop_recording(self) -> None:
        if self._microphone:
            self._microphone.stop()
        self._microphone = None
        self._limit.stop()
        self._record.setText(_("Record"))

    @property
    def _button(self) -> Button:
        return self._editing.boards.board(self._board_id).buttons[self._place]

    def _hint_for(self, own: Button) -> str:
        if own.control and own.control not in self._editing.controls:
            return _("The patient does not see this button, since its control is not set up.")
        return (
            _("A button that opens a board adds what it says to the sentence that follows.")
            if own.opens
            else ""
        )

    def _swatch(self, colour: str, name: Text) -> QToolButton:
        swatch = named(name, QToolButton())
        swatch.setCheckable(True)
        swatch.setToolTip(str(name))
        swatch.setProperty("role", "swatch")
        swatch.setStyleSheet(f"QToolButton {{ background: {colour or 'white'}; }}")
        swatch.clicked.connect(lambda: self._set(colour=colour))
        return swatch

    def _commit(self) -> None:
        if self._place < 0:
            return
        does = self._does.currentData()
        own = self._button
        changes = {
            "opens": does.removeprefix(_OPENS) if does.startswith(_OPENS) else "",
            "control": does.removeprefix(_CONTROL) if does.startswith(_CONTROL) else "",
        }
        # Merely looking at a button must not change it.
        for name, field, before in (("label", self._label, own.label), ("says", self._says, own.says)):
            if field.text().split() != before.split():
                changes[name] = " ".join(field.text().split())
        self._change(**changes)

    def _change(self, **changes: Any) -> None:
        self._editing.change_button(self._board_id, self._place, **changes)

    def _set(self, **changes: Any) -> None:
        self._do(lambda: self._change(**changes))

    def _pick_symbol(self) -> None:
        languages = list(dict.fromkeys([current_language(), self._session.chart.patient.language]))
        SymbolForm(
            self, languages, self._label.text(), lambda icon: self._set(icon=icon, picture="", licence={})
        )

    def _take_picture(self, path: Path) -> None:
        self.file_picked.emit(self._place, path, read_picture)

    def _pick_sound(self) -> None:
        def picked(paths: list[Path]) -> None:
            self.file_picked.emit(self._place, paths[0], read_sound)

        pick_files(self, _("Choose a sound file"), sound_files(), picked, False)

    def _record_or_stop(self) -> None:
        self._do(self.finish if self._microphone else self._start_recording)

    def _start_recording(self) -> None:
        self._microphone = Microphone()
        self._record.setText(_("Stop"))
        self._limit.start()

    def _listen(self) -> None:
        samples, rate_hz = soundfile.read(
            io.BytesIO(self._editing.content(self._button.recording)), dtype="float32"
        )
        self._session.engine.send(Play(samples, rate_hz))
        self._editing.listened_to(self._button)
