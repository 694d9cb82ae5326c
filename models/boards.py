"""Communication boards: buttons that say something, open another board, or work something in the room."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from models.language.folders import DEFAULT_LANGUAGE, language_file, naming_faults
from models.language.text import shortened
from models.translation import _

MOST_BOARDS, MOST_BUTTONS = 500, 200
LONGEST_LABEL, LONGEST_SPEECH = 80, 500
_KEPT = "kept"
_LONGEST_KEPT_LABEL = 40
PICTURE_FILE = r"picture-[0-9a-f]{12}\.(?:png|svg)"
RECORDING_FILE = r"recording-[0-9a-f]{12}\.wav"


class Button(BaseModel):
    """A button of a board.

    One that opens a board adds what it `says` to a sentence, which a button further on ends.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    label: str = Field(min_length=1, max_length=LONGEST_LABEL)
    says: str = Field("", max_length=LONGEST_SPEECH)
    opens: str = ""
    """A board's id."""
    control: str = ""
    """The name of one that the clinician has set up."""
    icon: str = Field("", pattern="^[a-z0-9-]*$")
    picture: str = Field("", pattern=f"^({PICTURE_FILE})?$")
    """In the patient's folder, as is the recording."""
    recording: str = Field("", pattern=f"^({RECORDING_FILE})?$")
    licence: dict[str, str] = Field(default_factory=dict)
    """Of an imported picture. It goes with the picture into every export."""
    colour: str = Field("", pattern="^(#[0-9a-f]{6})?$")
    """The background that was chosen for it. The display shows as much of it as contrast allows."""

    @property
    def speech(self) -> str:
        return self.says if self.opens or self.control else self.says or self.label


class ButtonBoard(BaseModel):
    """Buttons in reading order."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str = Field(min_length=1)
    name: str = Field(max_length=LONGEST_LABEL)
    buttons: tuple[Button, ...] = Field((), max_length=MOST_BUTTONS)
    licence: dict[str, str] = Field(default_factory=dict)


class Boards(BaseModel):
    """One patient's boards. The first is where they begin."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    boards: tuple[ButtonBoard, ...] = Field(min_length=1, max_length=MOST_BOARDS)

    @model_validator(mode="after")
    def _check_links(self) -> Self:
        ids = {board.id for board in self.boards}
        if len(ids) < len(self.boards) or any(each.opens not in ids for each in self.buttons() if each.opens):
            raise ValueError(_("A button opens a board that is not there."))
        return self

    def board(self, board_id: str) -> ButtonBoard:
        return next(board for board in self.boards if board.id == board_id)

    def buttons(self) -> Iterator[Button]:
        return (button for board in self.boards for button in board.buttons)

    @property
    def phrases(self) -> tuple[str, ...]:
        """The phrases that the first board says itself, without opening a board or working a control."""
        own = self.boards[0].buttons
        return tuple(dict.fromkeys(each.speech for each in own if not (each.opens or each.control)))

    @property
    def kept_phrases(self) -> list[str]:
        kept = [each for board in self.boards if board.id == _KEPT for each in board.buttons]
        return [each.speech for each in kept if not (each.opens or each.control)]

    def says(self, phrase: str) -> bool:
        """Returns whether a button says just that, whatever its case and its last sign."""
        said = {_plain(each.speech) for each in self.buttons() if not (each.opens or each.control)}
        return _plain(phrase) in said

    def with_phrase(self, phrase: str, name: str) -> "Boards":
        """Returns the boards with the phrase on the one for kept phrases. No other button moves.

        The first phrase makes that board, with this name, behind a last button on the first board.
        It raises a `ValidationError` if there is no room.
        """
        boards = {board.id: board for board in self.boards}
        label = shortened(phrase, _LONGEST_KEPT_LABEL)
        kept = boards.get(_KEPT) or ButtonBoard(id=_KEPT, name=name)
        boards[_KEPT] = _with_button(kept, Button(label=label, says="" if label == phrase else phrase))
        first = self.boards[0]
        if first.id != _KEPT and not any(each.opens == _KEPT for each in self.buttons()):
            boards[first.id] = _with_button(first, Button(label=name, opens=_KEPT, icon="star"))
        return Boards(boards=tuple(boards.values()))

    def with_boards(self, added: "Boards", label: str, icon: str = "") -> "Boards":
        """Returns a copy with the added boards, which a new button on the first board opens."""
        taken = {board.id for board in self.boards}
        free = (str(number) for number in range(2 * MOST_BOARDS) if str(number) not in taken)
        ids = {board.id: next(free) for board in added.boards}
        moved = [
            board.model_copy(
                update={
                    "id": ids[board.id],
                    "buttons": tuple(
                        b.model_copy(update={"opens": ids.get(b.opens, "")}) for b in board.buttons
                    ),
                }
            )
            for board in added.boards
        ]
        first = _with_button(self.boards[0], Button(label=label, opens=moved[0].id, icon=icon))
        return Boards(boards=(first, *self.boards[1:], *moved))


def _with_button(board: ButtonBoard, button: Button) -> ButtonBoard:
    return ButtonBoard(**dict(board) | {"buttons": (*board.buttons, button)})


def _plain(phrase: str) -> str:
    return phrase.casefold().rstrip(".! ")


def shipped_boards(language: str, name: str, phrases: Sequence[str]) -> Boards:
    """Returns a first board of that name with the phrases, and links from it to our own boards."""
    shipped = _shipped(language)
    said = [Button(label=phrase, icon=shipped["icons"].get(phrase, "")) for phrase in phrases]
    first = ButtonBoard(id="first", name=name, buttons=(*said, *shipped["links"]))
    return Boards(boards=(first, *shipped["boards"]))


@cache
def _shipped(language: str) -> dict[str, Any]:
    own = language_file(language, "boards.json")
    if not own.is_file():
        return _shipped(DEFAULT_LANGUAGE)
    with naming_faults(own):
        shipped: dict[str, Any] = {"icons": {}} | dict(json.loads(own.read_bytes()))
        Boards(boards=(ButtonBoard(id="first", name=language, buttons=shipped["links"]), *shipped["boards"]))
    return shipped
