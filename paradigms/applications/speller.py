"""Free writing: the patient's keyboard, columns of suggested words, and a row of commands."""

from collections.abc import Collection, Sequence

from models.language.folders import DEFAULT_LANGUAGE
from models.language.predictor import Predictor
from models.language.spelling import Spelling
from models.language.text import unfinished_word
from paradigms.applications.editor import Editor, Step
from paradigms.applications.hindsight import Hindsight, WordEvidence, hindsight_of
from paradigms.applications.speller_prior import Expectations, expectations, lookalikes_for
from paradigms.interfaces import Choice, Grid, Offer, Utterance
from paradigms.layout import symbols_in
from paradigms.symbols import (
    DELETE,
    HELP,
    LETTERS,
    MENU,
    NUMBERS,
    OPTIONS,
    REST,
    SPACE,
    SPEAK,
    text_of,
    word_in,
)

NUMBER_KEYS: Grid = (
    ("1", "2", "3", "4", "5", "."),
    ("6", "7", "8", "9", "0", ","),
    ("?", "!", "'", "-", ":", "/"),
    ("+", "=", "%", "@", SPACE, DELETE),
)
_COMMAND = 0.005
_SPEAK = 0.1
_CLOSING = ".,?!:"
_NOTHING = Expectations({}, {}, {})


class Speller(Editor):
    """Edits the patient's draft with a keyboard, suggested words and Undo."""

    keypad = None
    remark = ""

    def __init__(
        self,
        keyboard: Grid,
        predictor: Predictor | None,
        columns: int,
        steps: Sequence[str] = (),
        spelling: Spelling | None = None,
    ) -> None:
        """Sets up a keyboard with so many `columns` of suggestions.

        Without a predictor or a `spelling`, text gets only its sentence case.
        """
        super().__init__(
            steps, predictor.spelling if predictor else spelling or Spelling(DEFAULT_LANGUAGE, known=False)
        )
        self._keyboard = keyboard
        self.predictor = predictor
        self._columns = columns
        self._places: list[str | None] = []
        """The suggestions' cells, column by column."""
        self._found = _NOTHING
        self._offered: tuple[Grid, dict[str, float], dict[str, float]] = (), {}, {}
        """The latest offer's grid and prior, and what that prior was before any undone trial counted."""
        self._undone: tuple[Hindsight, Hindsight] | None = None
        """The trial that has just been undone, and the trial of its Undo."""
        self.on_numbers = False
        if predictor and columns:
            lookalikes_for(predictor)

    def leave(self) -> None:
        """Does nothing when the patient turns to something else."""

    def _start_afresh(self) -> None:
        self.on_numbers = False
        self._undone = None

    def offer(self) -> Offer:
        draft = self._steps[-1]
        keyboard = NUMBER_KEYS if self.on_numbers else self._keyboard
        keys = [key for key in symbols_in(keyboard) if key != DELETE]
        commands = [LETTERS if self.on_numbers else NUMBERS, SPEAK, REST, MENU, HELP]
        if DELETE not in symbols_in(keyboard):
            commands.append(DELETE)
        commands.append(OPTIONS)
        rows = [list(row) for row in keyboard]
        while commands:
            width = len(keyboard[0])
            rows.append([*commands, *[None] * width][:width])
            commands = commands[width:]
        self._found, prior = _NOTHING, dict.fromkeys(keys, 1 / len(keys))
        if self.predictor and not self.on_numbers:
            slots = len(rows) * self._columns
            # A word would stick to a digit or a full stop.
            open_to_words = bool(unfinished_word(draft.text)) or not draft.text[-1:].strip()
            self._found = expectations(self.predictor, draft.text, keys, slots * open_to_words, draft.word)
            prior = self._found.prior
            self._places = _placed(self._found.suggested, self._places or [None] * slots)
            rows = [[*self._places[down :: len(rows)], *row] for down, row in enumerate(rows)]
        grid = tuple(map(tuple, rows))
        expected = dict.fromkeys(symbols_in(grid), _COMMAND) | prior
        expected[DELETE] = draft.trial.undo_weight if draft.text or len(self._steps) > 1 else _COMMAND
        if draft.text.strip() and not (unfinished_word(draft.text) or draft.after):
            expected[SPEAK] = _SPEAK
        prior = self._undone[0].retried(expected, self._undone[1]) if self._undone else expected
        self._offered = grid, prior, expected
        return Offer(
            prior,
            grid,
            self._labels(),
            undoable=frozenset(prior) - {SPEAK, REST, MENU, HELP},
            passive=SPACE if draft.text[-1:].strip() and SPACE in prior else None,
        )

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        draft = self._steps[-1]
        self._undone = None
        trial = hindsight_of(symbol, choice, *self._offered)
        if symbol in (NUMBERS, LETTERS):
            self.on_numbers = symbol == NUMBERS
        elif symbol == DELETE:
            self._undone = self._undo().trial, trial
        elif symbol == SPEAK:
            return self._speak()
        elif word := word_in(symbol):
            text = draft.text.removesuffix(unfinished_word(draft.text)) + word + " "
            self._write(Step(text, trial=trial, spaced_by_word=True))
        else:
            closes = draft.spaced_by_word and symbol in tuple(_CLOSING)
            text = draft.text[:-1] + symbol + " " if closes else draft.text + text_of(symbol)
            evidence = WordEvidence()
            if self.predictor and unfinished_word(text):
                evidence = self._found.after(trial, draft.word, self.predictor.language)
            self._write(Step(text, trial=trial, word=evidence, spaced_by_word=closes))
        return None

    def _labels(self) -> dict[str, str]:
        """Returns each suggestion as it would stand in the text."""
        before = self.before_caret.removesuffix(unfinished_word(self.before_caret))[-60:]
        start = len(self.spelling.of_words(before))
        return {
            cell: self.spelling.of_words(f"{before}{word_in(cell)}")[start:] for cell in self._found.suggested
        }

    def _speak(self) -> Utterance | None:
        if not (message := self.message):
            return None
        # Undo brings the message back, should it have gone too early.
        self.replace_text("")
        if self.predictor:
            self.predictor.learn(message)
        return Utterance("message", message)


def _placed(cells: Collection[str], before: Sequence[str | None]) -> list[str | None]:
    """Places the suggestions. What stays on offer keeps its place, so that it need not be found again."""
    new = (cell for cell in cells if cell not in before)
    return [cell if cell in cells else next(new, None) for cell in before]
