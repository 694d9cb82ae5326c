"""A patient's boards while someone edits them. Nothing is stored before `save`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from devices.board_files.media import Media, picture_file
from devices.board_files.reading import BoardFile
from devices.board_files.recordings import imported_recording
from devices.board_files.writing import write_boards
from devices.sound.files import SOUND_SUFFIXES
from models.boards import MOST_BOARDS, MOST_BUTTONS, Boards, Button, ButtonBoard, shipped_boards
from models.errors import InputError
from models.translation import _, ngettext
from paradigms.wording import wording
from workstation.records.rows import new_id
from workstation.sessions.chart import Chart
from workstation.store.patient_files.connections import connections
from workstation.store.patient_files.own_boards import boards_are_lost, boards_of, keep_boards
from workstation.store.store import Store


@dataclass(frozen=True)
class ButtonMedia:
    """A picture or a recording that has been read, with the changes that put it on a button."""

    media: Media
    changes: dict[str, Any]
    warning: str = ""


def read_media(path: Path) -> ButtonMedia:
    """Reads a sound or else a picture. Either may take seconds, so it belongs in a job."""
    return read_sound(path) if path.suffix.lower() in SOUND_SUFFIXES else read_picture(path)


def read_picture(path: Path) -> ButtonMedia:
    name, content = picture_file(path)
    return ButtonMedia({name: content}, {"picture": name, "icon": "", "licence": {}})


def read_sound(path: Path) -> ButtonMedia:
    kept = imported_recording(path)
    return ButtonMedia({kept.name: kept.content}, {"recording": kept.name}, kept.warning)


class BoardEditing:
    """Every change can be undone."""

    def __init__(self, store: Store, chart: Chart) -> None:
        self._store = store
        self._chart = chart
        self._patient = chart.patient
        # The patient may have kept a phrase since the chart was read.
        chart.reload()
        self._steps = [boards_of(store, chart.patient, chart.settings)]
        self.media = Media()
        self._doubtful: set[tuple[str, str]] = set()
        """Recordings with the words that they were not made for, until someone has listened or been asked."""
        lost = boards_are_lost(store, chart.patient, chart.settings)
        self.remark = (
            _("The patient's own boards cannot be read, so they have the built-in ones.") if lost else ""
        )
        self.controls: list[str] = []
        with suppress(InputError):
            self.controls = [each.name for each in connections(store, self._patient.id).controls]

    @property
    def boards(self) -> Boards:
        return self._steps[-1]

    @property
    def can_undo(self) -> bool:
        return len(self._steps) > 1

    def undo(self) -> tuple[str, int]:
        """Takes the last change back, and returns the board and the place where that shows."""
        undone = {board.id: board for board in self.boards.boards}
        del self._steps[max(1, len(self._steps) - 1) :]
        # A board that comes back or gets its name back matters more than the buttons that open it.
        for board in self.boards.boards:
            if board.id not in undone or board.name != undone[board.id].name:
                return board.id, 0
        for board in self.boards.boards:
            for place, (button, other) in enumerate(zip_longest(board.buttons, undone[board.id].buttons)):
                if button != other:
                    return board.id, place
        return self.boards.boards[0].id, 0

    def content(self, name: str) -> bytes:
        """Returns the bytes of a picture or a recording."""
        return self.media.get(name) or (self._store.patient_folder(self._patient.id) / name).read_bytes()

    def set_buttons(self, board_id: str, buttons: Sequence[Button]) -> None:
        self._change(board_id, buttons=tuple(buttons))

    def move_button(self, board_id: str, place: int, to: int) -> None:
        """Moves a button to another place. Those in between move up."""
        if to != place:
            buttons = list(self.boards.board(board_id).buttons)
            buttons.insert(to, buttons.pop(place))
            self.set_buttons(board_id, buttons)

    def remove_button(self, board_id: str, place: int) -> None:
        buttons = self.boards.board(board_id).buttons
        self.set_buttons(board_id, [*buttons[:place], *buttons[place + 1 :]])

    def with_label(self, board_id: str, place: int, label: str) -> Boards:
        """Returns the boards as they would be with a label that is still being typed."""
        board = self.boards.board(board_id)
        buttons = list(board.buttons)
        buttons[place] = buttons[place].model_copy(update={"label": label})
        typed = board.model_copy(update={"buttons": tuple(buttons)})
        return Boards(boards=tuple(typed if each is board else each for each in self.boards.boards))

    def take_media(self, read: ButtonMedia) -> dict[str, Any]:
        """Holds a picture or a recording until Save, and returns the changes that put it on a button."""
        self.media |= read.media
        self.remark = read.warning
        return read.changes

    def change_button(self, board_id: str, place: int, **changes: Any) -> None:
        buttons = list(self.boards.board(board_id).buttons)
        if changes.get("label") == "":
            raise InputError(_("A button needs a label."))
        changed = Button(**dict(buttons[place]) | changes)
        if changed != (before := buttons[place]):
            if (
                changed.recording
                and changed.recording == before.recording
                and changed.speech != before.speech
            ):
                self._doubtful.add((changed.recording, changed.speech))
                self.remark = _("The words have changed. Listen whether the recording still fits them.")
            buttons[place] = changed
            self.set_buttons(board_id, buttons)

    def listened_to(self, button: Button) -> None:
        self._doubtful.discard((button.recording, button.speech))

    def rename(self, board_id: str, name: str) -> None:
        if name != self.boards.board(board_id).name:
            old = self.boards.board(board_id).name
            self._change(board_id, name=name)
            # The buttons that were named after it follow, within the same step.
            self._steps[-1] = _relabelled(self.boards, board_id, old, name or old)

    def add_board(self, behind: str, name: str) -> str:
        """Adds a board with a button that opens it, and returns its id."""
        new = ButtonBoard(id=new_id()[:8], name=name)
        parent = self.boards.board(behind)
        linked = dict(parent) | {
            "buttons": (*parent.buttons, Button(label=name, opens=new.id, icon="folder"))
        }
        self._take([*(linked if each is parent else each for each in self.boards.boards), new])
        return new.id

    def remove_board(self, board_id: str) -> None:
        """Removes a board and the buttons that only open it. One that also speaks now ends the sentence."""
        if board_id == self.boards.boards[0].id:
            raise InputError(_("The first board cannot be removed."))
        kept = [each for each in self.boards.boards if each.id != board_id]
        self._take([dict(each) | {"buttons": _cut_off(each.buttons, board_id)} for each in kept])

    def add_built_in(self) -> None:
        """Adds our own boards again, for a patient who has lost them, and the pain page with them."""
        words = wording(self._patient.language)
        shipped = shipped_boards(words.language, name := words.prompts["phrases"], words.phrases)
        try:
            self._steps.append(self.boards.with_boards(shipped, name, "folder"))
        except ValidationError:
            raise _too_many() from None

    def take_boards(self, found: BoardFile, path: Path, replaces: bool) -> str:
        """Adds the boards that were read from a file, or replaces all by them, and says what came in."""
        try:
            name = found.boards.boards[0].name or path.stem[:40]
            self._steps.append(
                found.boards if replaces else self.boards.with_boards(found.boards, name, "folder")
            )
        except ValidationError:
            raise _too_many() from None
        self.media |= found.media
        count = len(found.boards.boards)
        taken = ngettext("{count} board was taken in.", "{count} boards were taken in.", count).format(
            count=count
        )
        return " ".join([taken, *found.warnings])

    def take_in(self, boards: Boards, media: Media, remark: str) -> None:
        """Makes these the edited boards in one step. `media` are their new pictures and recordings."""
        self._steps.append(boards)
        self.media |= media
        self.remark = remark

    def export_file(self, path: Path) -> str:
        write_boards(path, self.boards, self._patient.language, self.content)
        alone = path.suffix.lower() == ".obf" and len(self.boards.boards) > 1
        remark = [_("It holds the first board alone; an .obz file holds all.")] if alone else []
        return " ".join([_("Saved as {file}.").format(file=path.name), *remark])

    def save(self) -> None:
        if len(self.boards.boards[0].buttons) < 2:
            raise InputError(_("The first board needs at least two buttons."))
        for button in self.boards.buttons():
            if (button.recording, button.speech) in self._doubtful:
                self.listened_to(button)
                raise InputError(
                    _(
                        "“{text}” still has the recording of its earlier words. Listen to it, or press Save "
                        "again to keep it."
                    ).format(text=button.speech)
                )
        if self.can_undo:
            self._chart.reload()
            name = keep_boards(self._store, self._patient.id, self._with_new_phrases(), self.media)
            self._chart.save_settings(self._chart.settings.changed(boards_file=name))

    def _with_new_phrases(self) -> Boards:
        """Returns the edited boards, with the phrases that the patient has kept while the editor was open."""
        boards = self.boards
        name = wording(self._patient.language).prompts["my_phrases"]
        for phrase in boards_of(self._store, self._patient, self._chart.settings).kept_phrases:
            if not (self._steps[0].says(phrase) or boards.says(phrase)):
                with suppress(ValidationError):
                    boards = boards.with_phrase(phrase, name)
        return boards

    def _change(self, board_id: str, **changes: Any) -> None:
        self._take([dict(each) | changes if each.id == board_id else each for each in self.boards.boards])

    def _take(self, boards: Sequence[Any]) -> None:
        try:
            self._steps.append(Boards(boards=tuple(boards)))
        except ValidationError:
            raise _too_many() from None


def _cut_off(buttons: Sequence[Button], board_id: str) -> list[Button]:
    return [
        each.model_copy(update={"opens": ""}) if each.opens == board_id else each
        for each in buttons
        if each.opens != board_id or each.says
    ]


def _relabelled(boards: Boards, board_id: str, old: str, new: str) -> Boards:
    def renamed(button: Button) -> Button:
        return (
            button.model_copy(update={"label": new})
            if (button.opens, button.label) == (board_id, old)
            else button
        )

    return Boards(
        boards=tuple(
            each.model_copy(update={"buttons": tuple(map(renamed, each.buttons))}) for each in boards.boards
        )
    )


def _too_many() -> InputError:
    return InputError(
        _("There is room for {boards} boards of {buttons} buttons.").format(
            boards=MOST_BOARDS, buttons=MOST_BUTTONS
        )
    )
