"""Decides what a folder of banked phrases does to the boards, so that it can be shown before it is done."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from pydantic import ValidationError

from devices.board_files.phrase_folder import PhraseFile, board_name
from models.boards import LONGEST_LABEL, LONGEST_SPEECH, MOST_BUTTONS, Boards, Button, ButtonBoard
from models.errors import InputError
from models.language.text import fold, shortened
from models.translation import _
from workstation.records.rows import new_id
from workstation.sessions.board_editing import BoardEditing

_LONGEST_NEW_LABEL = 40


@dataclass
class Phrase:
    """A file, with the words and the tick that the user may change."""

    file: PhraseFile
    words: str
    ticked: bool = False


class PhraseImport:
    """Ticks whatever is beyond doubt. Only the user's own tick replaces a recording or takes a broken one."""

    def __init__(
        self, editing: BoardEditing, folder: Path, files: Sequence[PhraseFile], language: str
    ) -> None:
        self._editing = editing
        self._folder = folder
        self._language = language
        self._saying = defaultdict[str, list[Button]](list)
        for button in editing.boards.buttons():
            self._saying[self._key(button.speech)].append(button)
        self.phrases = [Phrase(file, file.words) for file in files]
        taken = set[str]()
        for phrase in self.phrases:
            key = self._key(phrase.words)
            phrase.ticked = key not in taken and not (self._obstacle(phrase) or self._doubt(phrase))
            if phrase.ticked:
                taken.add(key)

    def reword(self, place: int, words: str) -> None:
        phrase = self.phrases[place]
        phrase.words = " ".join(unicodedata.normalize("NFC", words).split())[:LONGEST_SPEECH]
        phrase.ticked = False
        self.tick(place, not (self._doubt(phrase) or self._key(phrase.words) in self._ticked()))

    def tick(self, place: int, ticked: bool) -> None:
        """Ticks a phrase in place of any other with the same words, or unticks it."""
        phrase = self.phrases[place]
        ticked = ticked and not self._obstacle(phrase)
        if ticked and (other := self._ticked().get(self._key(phrase.words))):
            other.ticked = False
        phrase.ticked = ticked

    def outcomes(self) -> list[str]:
        """Says of each phrase what will become of it, and why."""
        ticked = self._ticked()
        return [self._outcome(phrase, ticked) for phrase in self.phrases]

    def summary(self) -> str:
        ticked = self._ticked().values()
        refused = sum(phrase.file.recording is None for phrase in self.phrases)
        counts = _("To import: {ticked}. Left out: {left}. Cannot be read: {refused}.").format(
            ticked=len(ticked), left=len(self.phrases) - len(ticked) - refused, refused=refused
        )
        if replaced := sum(map(self._replaces, ticked)):
            return counts + " " + _("Recordings that will be replaced: {count}.").format(count=replaced)
        return counts

    def apply(self) -> None:
        """Changes the edited boards in one step, which Undo takes back."""
        kept = {key: each.file.recording for key, each in self._ticked().items() if each.file.recording}
        if not kept:
            raise InputError(_("No phrase is ticked."))
        boards = _Draft(self._editing.boards)
        for buttons in boards.buttons.values():
            for place, button in enumerate(buttons):
                if recording := kept.get(self._key(button.speech)):
                    buttons[place] = button.model_copy(update={"recording": recording.name})
        for key, phrase in self._ticked().items():
            if not self._saying[key]:
                label = shortened(phrase.words, _LONGEST_NEW_LABEL)
                says = "" if label == phrase.words else phrase.words
                folders = [self._folder, *map(Path, phrase.file.path.parent.parts)]
                names = [board_name(each)[:LONGEST_LABEL] or "…" for each in folders]
                boards.add(names, Button(label=label, says=says, recording=kept[key].name))
        remark = _("Phrases imported: {count}. Save keeps them.").format(count=len(kept))
        self._editing.take_in(boards.finished(), {each.name: each.content for each in kept.values()}, remark)

    def _outcome(self, phrase: Phrase, ticked: dict[str, Phrase]) -> str:
        key = self._key(phrase.words)
        if phrase.ticked:
            return f"{self._effect(phrase)} {phrase.file.warning}".strip()
        if obstacle := self._obstacle(phrase):
            return obstacle
        if key in ticked:
            return _("Left out: {file} has the same words.").format(file=ticked[key].file.path.name)
        doubt = self._doubt(phrase)
        return doubt + " " + _("Tick it to import it all the same.") if doubt else _("Left out.")

    def _effect(self, phrase: Phrase) -> str:
        key = self._key(phrase.words)
        if not self._saying[key]:
            return _("Becomes a new button.")
        text = self._saying[key][0].speech
        if self._replaces(phrase):
            return _("Replaces the recording of “{text}”.").format(text=text)
        return _("Becomes the recording of “{text}”.").format(text=text)

    def _obstacle(self, phrase: Phrase) -> str:
        """Returns why it cannot be imported, if it cannot."""
        key = self._key(phrase.words)
        recording = phrase.file.recording
        if recording is None:
            return phrase.file.refusal
        if not key:
            return _("Its name is no phrase. Listen to it, and type its words.")
        if {button.recording for button in self._saying[key]} == {recording.name}:
            return _("The boards already have this recording.")
        return ""

    def _doubt(self, phrase: Phrase) -> str:
        """Returns why it is imported only if the user says so."""
        doubts = [phrase.file.warning]
        if self._replaces(phrase):
            doubts.append(_("These words have another recording, which it would replace."))
        # A phone names a memo after the street and a count, and a second take gets a number.
        named_so = phrase.words == phrase.file.words and not self._saying[self._key(phrase.words)]
        if named_so and phrase.words[-1:].isdigit():
            doubts.append(_("Its name ends in a number, so check its words."))
        return " ".join(filter(None, doubts))

    def _replaces(self, phrase: Phrase) -> bool:
        own = phrase.file.recording.name if phrase.file.recording else ""
        return any(button.recording not in ("", own) for button in self._saying[self._key(phrase.words)])

    def _ticked(self) -> dict[str, Phrase]:
        return {self._key(phrase.words): phrase for phrase in self.phrases if phrase.ticked}

    def _key(self, words: str) -> str:
        """Returns the letters and digits alone, since a file's name loses its question mark or apostrophe."""
        return "".join(each for each in fold(words, self._language) if unicodedata.category(each)[0] in "LMN")


class _Draft:
    """Boards to which many buttons are added before they are checked once."""

    def __init__(self, boards: Boards) -> None:
        self._boards = {board.id: board for board in boards.boards}
        self.buttons = {board.id: list(board.buttons) for board in boards.boards}

    def add(self, names: Sequence[str], button: Button) -> None:
        """Adds it to the board that these names lead to from the first, making any that is missing."""
        board_id = next(iter(self._boards))
        for name in names:
            board_id = self._behind(board_id, name)
        self.buttons[board_id].append(button)

    def finished(self) -> Boards:
        try:
            return Boards(
                boards=tuple(
                    ButtonBoard(**dict(board) | {"buttons": self.buttons[board.id]})
                    for board in self._boards.values()
                )
            )
        except ValidationError:
            raise InputError(_("The boards have no room for so many phrases.")) from None

    def _behind(self, parent_id: str, name: str) -> str:
        """Returns a board of that name that has room. A full one is followed by "Name 2"."""
        links = {each.label: each.opens for each in self.buttons[parent_id] if each.opens and not each.says}
        for number in count(1):
            label = name if number == 1 else f"{name[: LONGEST_LABEL - 4]} {number}"
            if label not in links:
                break
            if len(self.buttons[links[label]]) < MOST_BUTTONS:
                return links[label]
        board = ButtonBoard(id=new_id()[:8], name=label)
        self._boards[board.id] = board
        self.buttons[board.id] = []
        self.buttons[parent_id].append(Button(label=label, opens=board.id, icon="account-voice"))
        return board.id
