"""Writing on nine keys, as on a telephone (Höhne 2015, §3.1)."""

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import replace

from models.language.built_in import commonest
from models.language.predictor import OwnWords, Predictor
from models.language.text import capitals, fold, unfinished_word
from paradigms.applications.editor import Editor, Step
from paradigms.applications.t9_dictionary import key_index
from paradigms.interfaces import Choice, Offer, Utterance
from paradigms.keypad import CONTROL, KEY_LETTERS, KEYPAD, Keypad, key_labels, keys_of
from paradigms.layout import symbols_in
from paradigms.symbols import (
    BACK,
    DELETE,
    HELP,
    MENU,
    MORE,
    OPTIONS,
    SPACE,
    SPEAK,
    text_of,
    word_in,
    word_symbol,
)
from paradigms.wording import Wording

_OWN_LETTERS = {"de": "äöü", "tr": "çğıöşü"}
_CANDIDATES = 4
_MOST_PAGES = 5
_FLOOR = 0.04
_UNDO = 0.03
# A word is suggested aloud once it has this share of what the keys so far could become.
_WORTH_SAYING = 0.2
_OVERLOOKED = 0.15
# A withheld word has a page to itself, where it must be no likelier than turning on.
_WITHHELD = 0.05


class T9Speller(Editor):
    """Keys 2 to 9 spell, and 1 opens the control mode with its words and commands.

    With `predicts`, likely keys need less evidence and words are offered before all their keys are in.
    """

    on_numbers = False

    def __init__(
        self, predictor: Predictor, predicts: bool, words: Wording, steps: Sequence[str] = ()
    ) -> None:
        super().__init__(steps, predictor.spelling)
        self._predictor, self._predicts, self._words = predictor, predicts, words
        self.predictor = predictor if predicts else None
        self._index = key_index(predictor.words)
        self._passed_over: set[str] = set()
        self._doubt = 0.0
        self._move(Keypad())

    @property
    def remark(self) -> str:
        if self.keypad.refused:
            return self._words.prompts["no_word"]
        return f"{self.keypad.hint}?" if self.keypad.hint and not self.keypad.control else ""

    def leave(self) -> None:
        """Someone who comes back expects the letters, and their key 2 must not mean Speak."""
        if self.keypad.control:
            self._move(Keypad("" if unfinished_word(self.before_caret) else self.keypad.entered))

    def delete_word(self) -> None:
        """Keys that are no word yet go first."""
        if self.keypad.entered:
            self._steps.append(Step(self.before_caret, self.after_caret, self.keypad.entered))
            self._start_afresh()
        else:
            super().delete_word()

    def _start_afresh(self) -> None:
        self._passed_over.clear()
        self._move(Keypad())

    def offer(self) -> Offer:
        if not self.keypad.control:
            prior = self._spread(self._key_weights())
            return Offer(prior, KEYPAD, key_labels(self._words), undoable=frozenset(prior))
        pending, cells = bool(self.keypad.entered), self._pages()[self.keypad.page]
        places: list[str | None] = [*cells, *[None] * (_CANDIDATES + 1)]
        # Only the five letters that some keys have in Turkish need the place of Options.
        last_row = (places[4] or OPTIONS, places[3] if pending else MENU, HELP)
        grid = ((BACK, MORE if pending else SPEAK, DELETE), tuple(places[:3]), last_row)
        weights = {cell: self._chance_of(cell) for cell in symbols_in(grid) if cell in cells}
        total = sum(weights.values()) or 1.0
        others = {BACK: 0.03, MORE: 0.05, SPEAK: 0.3, DELETE: _UNDO + 3 * self._doubt, MENU: 0.1, HELP: 0.02}
        others[OPTIONS] = 0.02 if pending else 0.05
        weights = {cell: others.get(cell) or weights[cell] / total or _WITHHELD for cell in symbols_in(grid)}
        return Offer(
            self._spread(weights),
            grid,
            undoable=frozenset(weights) - {SPEAK, MENU, HELP},
            familiar=frozenset(others),
        )

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        keypad, text = self.keypad, self.before_caret
        if symbol == DELETE:
            self._delete()
        elif not keypad.control:
            self._press(symbol, choice)
        elif symbol == MORE:
            self._move(replace(keypad, page=(keypad.page + 1) % len(self._pages())))
        elif symbol == BACK:
            self._move(Keypad(keypad.entered))
        elif symbol == SPEAK:
            return self._speak()
        else:
            word = word_in(symbol)
            self._write(
                Step(f"{text}{word} ", symbol=keypad.entered) if word else Step(text + text_of(symbol))
            )
            self._start_afresh()
        return None

    def _press(self, key: str, choice: Choice) -> None:
        entered, by_letters = self.keypad.entered, bool(unfinished_word(self.before_caret))
        if key == CONTROL:
            self._move(Keypad(entered, True))
            return
        self._doubt = min(0.1, 1 - choice.confidence)
        if (
            by_letters
            or not entered
            or any(keys_of(word).startswith(entered + key) for word in self._fitting)
        ):
            self._passed_over.add(self.keypad.hint)
            self._move(Keypad(key if by_letters else entered + key, by_letters))
        else:
            self._move(Keypad(entered, refused=key))

    def _delete(self) -> None:
        self._passed_over.clear()
        entered = self.keypad.entered
        self._move(Keypad(entered[:-1] if entered else self._undo().symbol))

    def _speak(self) -> Utterance | None:
        if not (message := self.message):
            self._move(Keypad())
            return None
        if self._predicts:
            self._predictor.learn(message)
        self.replace_text("")
        return Utterance("message", message)

    def _move(self, keypad: Keypad) -> None:
        self._fitting: dict[str, float] = {}
        if not unfinished_word(self.before_caret):
            prediction = self._predictor.predict(self.before_caret, "")
            sentences = self._predictor.endings_of_sentence(self.before_caret, "") if self._predicts else {}
            self._fitting = {
                word: weight * (_OVERLOOKED if word in self._passed_over else 1.0)
                for word, weight in self._index.fitting(prediction, sentences, keypad.entered).items()
            }
        hint = max(self._fitting, key=self._fitting.__getitem__, default="") if self._predicts else ""
        worth_it = hint and self._fitting[hint] >= _WORTH_SAYING * sum(self._fitting.values()) > 0
        self.keypad = replace(keypad, hint=hint if worth_it else "")
        self.keypad = replace(self.keypad, last_page=keypad.control and keypad.page == len(self._pages()) - 1)

    def _pages(self) -> list[list[str]]:
        """Any word can be written letter by letter: a single key's letters are its second page.

        Withheld words come only once all their keys are in, after all others and never on the first page.
        """
        entered, language = self.keypad.entered, self._predictor.language
        letters = [
            capitals(letter, language)
            for letter in KEY_LETTERS.get(entered, "") + _OWN_LETTERS.get(language, "")
            if keys_of(letter) == entered
        ]
        if unfinished_word(self.before_caret):
            return [letters or [SPACE]]
        ranked = heapq.nlargest(
            _CANDIDATES * _MOST_PAGES,
            (
                word
                for word, weight in self._fitting.items()
                if weight and (self._predicts or keys_of(word) == entered)
            ),
            key=lambda word: self._chance_of(word_symbol(word)),
        )
        withheld = [word for word, weight in self._fitting.items() if not weight and keys_of(word) == entered]
        pages = self._paged(ranked)
        usual = [*pages[:1], *([letters] if letters else []), *pages[1:]] or [[]]
        return usual + self._paged(withheld)

    def _paged(self, words: Sequence[str]) -> list[list[str]]:
        cells = [word_symbol(capitals(word, self._predictor.language)) for word in words]
        return [cells[start : start + _CANDIDATES] for start in range(0, len(cells), _CANDIDATES)]

    def _chance_of(self, cell: str) -> float:
        """Someone who opens the control mode has entered the whole word, or has heard it suggested."""
        if not (shown := word_in(cell)):
            return 1.0
        word = fold(shown, self._predictor.language)
        expected = word == self.keypad.hint or keys_of(word) == self.keypad.entered
        return self._fitting.get(word, 0.0) * (1.0 if expected else 0.01)

    def _key_weights(self) -> dict[str, float]:
        entered, weights = self.keypad.entered, dict.fromkeys("123456789", 0.0)
        for word, weight in self._fitting.items():
            taken = (1 - _OVERLOOKED) * weight * (word == self.keypad.hint)
            weights[CONTROL] += taken
            weights[keys_of(word)[len(entered) :][:1] or CONTROL] += weight - taken
        if not (total := sum(weights.values())):
            return dict.fromkeys(weights, 1.0)
        # Between words, the control mode is also the way to Speak.
        weights[CONTROL] += total * (_UNDO + 2 * self._doubt + 0.15 * bool(self.before_caret and not entered))
        return weights

    def _spread(self, weights: dict[str, float]) -> dict[str, float]:
        total, floor = sum(weights.values()), _FLOOR if self._predicts else 1.0
        return {key: (1 - floor) * weight / total + floor / len(weights) for key, weight in weights.items()}


def plain_dictionary(language: str, names: Iterable[str] = ()) -> Predictor:
    """For nine keys without prediction: the commonest words by frequency alone, as in the paper."""
    return Predictor(language, commonest(language, 10_000), OwnWords(tuple(names)))
