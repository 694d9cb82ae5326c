"""Which option gets a simulated patient closer to their intent. Forecasts use the same typist."""

import re
from collections.abc import Collection

from models.boards import shipped_boards
from models.errors import InputError
from models.language.spelling import restored
from models.language.text import WORD, capitals, fold, omissions, unfinished_word, without_opening_marks
from models.translation import _
from paradigms import symbols as cell
from paradigms.applications.connect_four import COLUMNS, EXITS, PATIENT, Game
from paradigms.applications.speller import NUMBER_KEYS
from paradigms.applications.writing_options import TO_KEYS
from paradigms.interfaces import Grid, Page, Phase
from paradigms.keypad import CONTROL, Keypad, keys_of
from paradigms.layout import symbols_in
from paradigms.symbols import BACK, DELETE, MORE, SPACE, SPEAK, word_in
from workstation.records.run_plan import Intent


class T9Typist:
    """Picks the next of the nine keys for a simulated patient."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._unknown: set[str] = set()
        """Words that turned out not to be on offer, and are written letter by letter."""

    def next_key(self, goal: str, written: str, keypad: Keypad, options: Collection[str]) -> str | None:
        """Returns the key that leads toward the goal.

        `goal` and `written` are folded, and the goal ends with a space.
        """
        if not goal.startswith(written):
            return self.command(DELETE, keypad)
        if goal == written:
            return self.command(DELETE if keypad.entered else SPEAK, keypad)
        word = goal[len(written) :].partition(" ")[0]
        if not word:
            return self.command(DELETE if keypad.entered else SPACE, keypad)
        shown = {fold(word_in(option) or option, self._language): option for option in options}
        if unfinished_word(written) or word in self._unknown:
            return self._by_letter(word[0], keypad, options)
        keys = keys_of(word)
        rest = goal[len(written) :]
        for text in sorted(shown, key=len, reverse=True):
            if word_in(shown[text]) and rest.startswith(f"{text} "):
                return shown[text]
        if not keys.startswith(keypad.entered):
            return self.command(DELETE, keypad)
        following = keys[len(keypad.entered) :][:1]
        if (following and keypad.refused == following) or (not following and keypad.last_page):
            self._unknown.add(word)
            return self._by_letter(word[0], keypad, options)
        if keypad.control:
            return BACK if following else MORE
        heard = any(rest.startswith(f"{hint} ") for hint in keypad.hints)
        return CONTROL if heard or not following else following

    @staticmethod
    def command(option: str, keypad: Keypad) -> str:
        return option if keypad.control else CONTROL

    def _by_letter(self, letter: str, keypad: Keypad, options: Collection[str]) -> str | None:
        if not keypad.entered:
            return BACK if keypad.control else keys_of(letter) or None
        if keypad.entered != keys_of(letter):
            return self.command(DELETE, keypad)
        wanted = capitals(letter, self._language)
        return self.command(wanted if wanted in options else MORE, keypad)


class Typist:
    """Sees only the page and the options. Takes every fitting word, and mends every error."""

    def __init__(self, keyboard: Grid, language: str, any_spelling: bool = False) -> None:
        """With `any_spelling` they take "don't" for "dont", as which it is spoken anyway."""
        self._any_spelling = any_spelling
        self._language = language
        self._t9 = T9Typist(language)
        self._keys = {
            on_numbers: sorted((key for key in symbols_in(grid) if key != cell.DELETE), key=len, reverse=True)
            for on_numbers, grid in ((False, keyboard), (True, NUMBER_KEYS))
        }

    def require_writable(self, text: str) -> None:
        if not (rest := self._plain(text)):
            raise InputError(_("There is no text to spell."))
        while rest:
            if not (key := self._key_for(rest, on_numbers=False) or self._key_for(rest, on_numbers=True)):
                raise InputError(_("The matrix has no cell for '{rest}'.").format(rest=rest[0]))
            rest = rest[len(self._fold(cell.text_of(key))) :]

    def can_write(self, text: str) -> bool:
        try:
            self.require_writable(text)
        except InputError:
            return False
        return True

    def granted(self, intent: Intent, page: Page, said_before: int, choices_before: int = 0) -> bool:
        if intent.kind == "choose":
            return page.choices > choices_before and page.chosen == _path(intent)[-1]
        if intent.kind == "write":
            written = self._written(page.text, intent.text)
            return not page.after and written.split() == self._plain(intent.text).split()
        if intent.kind == "play":
            return isinstance(page.picture, Game) and bool(page.picture.outcome)
        if intent.kind == "rest":
            return page.phase is Phase.RESTING
        if intent.kind == "sleep" or page.said is None or page.said.number <= said_before:
            return False
        return (
            page.said.kind == "help"
            if intent.kind == "help"
            else self._bared(self._plain(page.said.text)) == self._bared(self._plain(intent.text))
        )

    def option_for(self, intent: Intent, page: Page, options: Collection[str]) -> str | None:
        if intent.kind == "sleep":
            return None
        if intent.kind == "help" and cell.HELP in options:
            return cell.HELP
        if page.phase is Phase.PROVING:
            return cell.READY
        if isinstance(game := page.picture, Game):
            exit_place = COLUMNS + EXITS.index(cell.MENU)
            places = game.sensible_columns(PATIENT) if intent.kind == "play" else [exit_place]
            return cell.DROP if game.cursor in places else cell.NEXT
        if TO_KEYS in options:
            return self._on_the_way(_path(intent) if intent.kind == "choose" else [], options)
        if page.after and intent.kind in ("write", "speak"):
            # They never mean to correct an earlier word, and so undo that.
            return (
                self._t9.command(cell.DELETE, page.picture)
                if isinstance(page.picture, Keypad)
                else cell.DELETE
            )
        if isinstance(keypad := page.picture, Keypad):
            if intent.kind in ("write", "speak"):
                return self._t9.next_key(
                    f"{self._plain(intent.text)} ", self._fold(page.text), keypad, options
                )
            way_out = cell.HELP if intent.kind == "help" else cell.DELETE if keypad.entered else cell.MENU
            if (
                way_out == cell.MENU
                and intent.kind == "choose"
                and page.application_name == intent.application_name
            ):
                way_out = cell.OPTIONS
            return self._t9.command(way_out, keypad)
        if intent.kind == "help":
            return cell.HELP
        if page.phase is Phase.ANSWERED:
            return cell.ON
        if page.resting:
            return cell.WAKE[1] if page.phase is Phase.WAKING else cell.WAKE[0]
        if page.phase is Phase.CONFIRMING_CALL:
            return page.application_name
        if intent.kind in ("write", "speak") and page.phase is Phase.WRITING:
            return self._next_key(intent.text, page, options)
        if intent.kind in ("choose", "phrase") and page.application_name == intent.application_name:
            return self._on_the_way(_path(intent), options)
        application_names = {
            "choose": [intent.application_name],
            "rest": [cell.REST],
            "play": [cell.GAME],
            "phrase": [cell.symbol_for(intent.text), intent.application_name],
        }.get(intent.kind, [cell.SPELLER])
        return next(
            (
                application_name
                for application_name in [*application_names, cell.MENU]
                if application_name in options
            ),
            None,
        )

    def _on_the_way(self, path: list[str], options: Collection[str]) -> str | None:
        """Returns the furthest step that is on offer, or else the way to another page."""
        ways = [*reversed(path), cell.MORE, cell.BACK, TO_KEYS, cell.MENU]
        return next((symbol for symbol in ways if symbol in options), None)

    def _next_key(self, text: str, page: Page, options: Collection[str]) -> str:
        goal = self._plain(text) + " "
        written = self._written(page.text, text)
        if goal.startswith(written) and written.rstrip() == goal.rstrip():
            return cell.SPEAK
        stem = self._written(page.text.removesuffix(unfinished_word(page.text)), text)
        # A suggestion replaces the unfinished word, and so mends a wrong letter in it.
        for option in sorted(options, key=len, reverse=True):
            if (word := cell.word_in(option)) and goal.startswith(f"{stem}{self._written(word, text)} "):
                return option
        if not goal.startswith(written):
            return cell.DELETE
        other_page = cell.LETTERS if page.on_numbers else cell.NUMBERS
        return self._key_for(goal[len(written) :], page.on_numbers) or other_page

    def _key_for(self, rest: str, on_numbers: bool) -> str | None:
        fitting = (key for key in self._keys[on_numbers] if rest.startswith(self._fold(cell.text_of(key))))
        return next(fitting, None)

    def _fold(self, text: str) -> str:
        return fold(text, self._language)

    def _written(self, text: str, goal: str) -> str:
        """Returns the text in the form in which it is compared with the goal."""
        takes_any = self._any_spelling and goal.lower() == goal.lower().translate(omissions(self._language))
        return self._bared(self._fold(text)) if takes_any else self._fold(text)

    def _bared(self, text: str) -> str:
        """Returns the text without the apostrophes and accents that the speller restores by itself."""
        if text == text.translate(omissions(self._language)):
            return text
        return re.sub(WORD, lambda word: self._bare_word(word[0]), text)

    def _bare_word(self, word: str) -> str:
        bare = word.translate(omissions(self._language))
        return bare if restored(bare, self._language) == word else word

    def _plain(self, text: str) -> str:
        return " ".join(without_opening_marks(self._fold(text), self._language).split())


def _path(intent: Intent) -> list[str]:
    steps = intent.text.split(" > ") if intent.kind == "choose" else [intent.text]
    return [cell.symbol_for(step) for step in steps]


def pain_report(language: str) -> str:
    """Returns the way to a report of pain through our own boards, for a `choose` intent."""
    boards = shipped_boards(language, "", ())
    path = [boards.boards[0].buttons[0]]
    while path[-1].opens:
        path.append(boards.board(path[-1].opens).buttons[2])
    return " > ".join(button.label for button in path)
