"""Writing on nine keys, as on a telephone (Höhne 2015, §3.1)."""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from models.language.built_in import commonest
from models.language.lookalikes import END, lookalikes_in
from models.language.prediction import Prediction
from models.language.predictor import OwnWords, Predictor
from models.language.text import capitals, fold, unfinished_word
from paradigms.applications.editor import Editor, Step
from paradigms.applications.hindsight import Hindsight, WordEvidence, hindsight_of
from paradigms.interfaces import Choice, Grid, Offer, Utterance
from paradigms.keypad import CONTROL, KEYPAD, Keypad, key_labels, keys_of, letters_on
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

# The rest weigh too little to move a key's prior.
_LIKELIEST = 1500
_LONGEST = 24
_CANDIDATES = 4
_MOST_PAGES = 5
_FLOOR = 0.04
# A word is suggested aloud once it has this share of what the keys so far could become.
_WORTH_SAYING = 0.05
_MOST_HINTS = 3
# Between words a second hint would lie beside Speak, where one slip says half a message.
_WORTH_SAYING_FIRST = 0.2
_OVERLOOKED = 0.15
# A withheld word has a page to itself, where it must be no likelier than turning on.
_WITHHELD = 0.05


class KeyIndex:
    """A vocabulary in the order of its keys."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words = words
        keys = np.array([keys_of(word).encode() for word in words], f"S{_LONGEST}")
        self._places = np.argsort(keys, kind="stable")
        self._keys = keys[self._places]

    def fitting(
        self, prediction: Prediction, sentences: Mapping[str, float], entered: str
    ) -> dict[str, float]:
        """Returns the words and sentences that fit the entered keys, with their weights.

        The words are the likeliest that begin with these keys, all that end there, and one for each key that
        can follow. `prediction` is of the whole vocabulary.
        """
        following = [f"{entered}{key}".encode() for key in "23456789:"]
        first, *nexts = np.searchsorted(self._keys, [entered.encode()[:_LONGEST], *following]).tolist()
        places = self._places[first : nexts[-1]]
        if len(places) > _LIKELIEST:
            places = places[np.argpartition(-prediction.weights[places], _LIKELIEST)[:_LIKELIEST]]
        kept = [
            *self._places[first : nexts[0]],
            *self._places[[at for at in nexts if at < nexts[-1]]],
            *places,
        ]
        found = {self.words[place]: float(prediction.weights[place]) for place in sorted(kept)}
        others = {**prediction.others, **sentences}
        return found | {word: weight for word, weight in others.items() if keys_of(word).startswith(entered)}


_latest: list[KeyIndex] = []


def key_index(words: Sequence[str]) -> KeyIndex:
    """Returns a vocabulary's index, and keeps the latest, since a forecast makes many spellers for one."""
    if not _latest or _latest[0].words is not words:
        _latest[:] = [KeyIndex(words)]
    return _latest[0]


class T9Speller(Editor):
    """A speller on which keys 2 to 9 spell, and 1 opens the control mode with its words and commands.

    With `predicts`, likely keys need less evidence and words are offered before all their keys are in.
    """

    on_numbers = False

    def __init__(
        self, predictor: Predictor, predicts: bool, words: Wording, steps: Sequence[str] = ()
    ) -> None:
        super().__init__(steps, predictor.spelling)
        self._predictor = predictor
        self._predicts = predicts
        self._words = words
        self.predictor = predictor if predicts else None
        self._index = key_index(predictor.words)
        self._word = WordEvidence()
        self._entry = Hindsight()
        """The trial that entered the last key or word."""
        self._opening = Hindsight()
        """The trial that opened the control mode."""
        self._undone: tuple[Hindsight, Hindsight] | None = None
        """The trial of a key that has just been taken back, and the trial that did so."""
        self._offered: tuple[Grid, dict[str, float], dict[str, float]] = (), {}, {}
        """The latest offer's grid and prior, and what that prior was before any undone trial counted."""
        self._move(Keypad())

    @property
    def remark(self) -> str:
        if self.keypad.refused:
            return self._words.prompts["no_word"]
        return "" if self.keypad.control else " ".join(f"{hint}?" for hint in self.keypad.hints)

    def leave(self) -> None:
        """Closes the control mode.

        Someone who comes back expects the letters, and their key 2 must not mean Speak.
        """
        if self.keypad.control:
            self._move(Keypad("" if unfinished_word(self.before_caret) else self.keypad.entered))

    def delete_word(self) -> None:
        """Deletes the keys that are no word yet or, if there are none, the word before the caret."""
        if self.keypad.entered:
            self._steps.append(Step(self.before_caret, self.after_caret, self.keypad.entered))
            self._start_afresh()
        else:
            super().delete_word()

    def _start_afresh(self) -> None:
        self._word = WordEvidence()
        self._entry = self._steps[-1].trial
        self._undone = None
        self._move(Keypad())

    def offer(self) -> Offer:
        if not self.keypad.control:
            prior = expected = self._spread(self._key_weights())
            if self._undone and self._predicts:
                prior = self._undone[0].retried(expected, self._undone[1])
            self._offered = KEYPAD, prior, expected
            return Offer(prior, KEYPAD, key_labels(self._words), undoable=frozenset(prior))
        pending = bool(self.keypad.entered)
        cells = self._pages()[self.keypad.page]
        places: list[str | None] = [*cells, *[None] * (_CANDIDATES + 1)]
        # Only a key with five letters needs the place of Options.
        last_row = (places[4] or OPTIONS, places[3] if pending else MENU, HELP)
        grid = ((BACK, MORE if pending else SPEAK, DELETE), tuple(places[:3]), last_row)
        weights = {cell: self._chance_of(cell) for cell in symbols_in(grid) if cell in cells}
        total = sum(weights.values()) or 1.0
        others = {BACK: self._opening.undo_weight, MORE: 0.05, SPEAK: 0.3, MENU: 0.1, HELP: 0.02}
        others[DELETE] = 2 * self._entry.undo_weight
        others[OPTIONS] = 0.02 if pending else 0.05
        weights = {cell: others.get(cell) or weights[cell] / total or _WITHHELD for cell in symbols_in(grid)}
        prior = self._spread(weights)
        self._offered = grid, prior, prior
        return Offer(
            prior,
            grid,
            undoable=frozenset(weights) - {SPEAK, MENU, HELP},
            familiar=frozenset(others),
        )

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        keypad, text = self.keypad, self.before_caret
        trial = hindsight_of(symbol, choice, *self._offered)
        self._undone = None
        if symbol == DELETE:
            self._delete(trial)
        elif not keypad.control:
            self._press(trial)
        elif symbol == MORE:
            self._move(replace(keypad, page=(keypad.page + 1) % len(self._pages())))
        elif symbol == BACK:
            self._undone = self._opening, trial
            self._move(Keypad(keypad.entered))
        elif symbol == SPEAK:
            return self._speak()
        else:
            word = word_in(symbol)
            if word:
                self._write(Step(f"{text}{word} ", symbol=keypad.entered, trial=trial, word=self._word))
            else:
                self._write(Step(text + text_of(symbol), trial=trial))
            self._start_afresh()
        return None

    def _press(self, trial: Hindsight) -> None:
        key = trial.chosen
        entered = self.keypad.entered
        by_letters = bool(unfinished_word(self.before_caret))
        if key == CONTROL:
            self._opening = trial
            self._move(Keypad(entered, True))
        elif (
            by_letters
            or not entered
            or any(keys_of(word).startswith(entered + key) for word in self._fitting)
        ):
            self._entry = trial
            self._word = WordEvidence() if by_letters else self._word_after(trial)
            self._move(Keypad(key if by_letters else entered + key, by_letters))
        else:
            self._move(Keypad(entered, refused=key))

    def _word_after(self, trial: Hindsight) -> WordEvidence:
        """Returns what is known of the word once that trial has added a key to it."""
        hints = self.keypad.hints
        passed_over = self._word.passed_over.union(hints)
        if not (trial.likelihoods and self._predicts):
            return WordEvidence(passed_over=passed_over)
        keys = {END if key == CONTROL else key: each for key, each in trial.likelihoods.items()}
        missed = {hint: (1 - _OVERLOOKED) * self._fitting[hint] * keys[END] for hint in hints}
        return WordEvidence((*self._word.keys, keys), passed_over, missed)

    def _delete(self, trial: Hindsight) -> None:
        if entered := self.keypad.entered:
            self._undone = (self._entry, trial) if self._entry.chosen == entered[-1] else None
            self._word = WordEvidence(self._word.keys[:-1])
            keys = entered[:-1]
        else:
            step = self._undo()
            self._word = WordEvidence(step.word.keys)
            keys = step.symbol
        self._entry = Hindsight()
        self._move(Keypad(keys))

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
            self._fitting = self._weighed(prediction, sentences, keypad.entered)
        most, share = (_MOST_HINTS, _WORTH_SAYING) if keypad.entered else (1, _WORTH_SAYING_FIRST)
        likeliest = heapq.nlargest(most, self._fitting, key=self._fitting.__getitem__)
        least = share * sum(self._fitting.values())
        hints = tuple(word for word in likeliest if self._predicts and self._fitting[word] >= least > 0)
        self.keypad = replace(keypad, hints=hints)
        self.keypad = replace(self.keypad, last_page=keypad.control and keypad.page == len(self._pages()) - 1)

    def _weighed(self, prediction: Prediction, sentences: dict[str, float], entered: str) -> dict[str, float]:
        """Returns the words that fit the keys, and those that would if a doubtful key was wrong."""
        overlooked = dict.fromkeys(self._word.passed_over, _OVERLOOKED)
        fitting = {
            word: weight * overlooked.get(word, 1.0)
            for word, weight in self._index.fitting(prediction, sentences, entered).items()
        }
        if self._predicts:
            lookalikes = lookalikes_in(self._predictor.words, keys_of)
            rivals = lookalikes.of(prediction.scaled(overlooked), entered, self._word.keys)
            for word, weight in self._word.rivals(rivals, sum(fitting.values())).items():
                fitting[word] = fitting.get(word, 0.0) + weight
        return fitting

    def _pages(self) -> list[list[str]]:
        """Returns the control mode's pages of words.

        Any word can be written letter by letter, since a single key's letters are its second page. Withheld
        words come only once all their keys are in, after all others and never on the first page.
        """
        entered = self.keypad.entered
        language = self._predictor.language
        letters = [capitals(letter, language) for letter in letters_on(entered, language)]
        if unfinished_word(self.before_caret):
            return [letters or [SPACE]]
        chances = {
            word: self._chance_of(word_symbol(word))
            for word, weight in self._fitting.items()
            if weight and (self._predicts or keys_of(word) == entered)
        }
        first = heapq.nlargest(_CANDIDATES, chances, key=chances.__getitem__)
        withheld = [word for word, weight in self._fitting.items() if not weight and keys_of(word) == entered]
        # Someone who turns the page looks for a rare word, and not for one with other keys.
        as_entered = (word for word in chances if keys_of(word).startswith(entered))
        later = heapq.nlargest(_CANDIDATES * _MOST_PAGES, as_entered, key=chances.__getitem__)
        pages = self._paged([*first, *(word for word in later if word not in first)])
        usual = [*pages[:1], *([letters] if letters else []), *pages[1:]] or [[]]
        return usual + self._paged(withheld)

    def _paged(self, words: Sequence[str]) -> list[list[str]]:
        cells = [word_symbol(capitals(word, self._predictor.language)) for word in words]
        return [cells[start : start + _CANDIDATES] for start in range(0, len(cells), _CANDIDATES)]

    def _chance_of(self, cell: str) -> float:
        """Returns the weight of a cell in the control mode.

        Someone who opens that mode has entered the word, has heard it, or has a wrong key.
        """
        if not (shown := word_in(cell)):
            return 1.0
        word = fold(shown, self._predictor.language)
        keys = keys_of(word)
        entered = self.keypad.entered
        heard = word in self.keypad.hints or word in self._word.missed
        expected = heard or keys == entered or not keys.startswith(entered)
        return self._fitting.get(word, 0.0) * (1.0 if expected else 0.01)

    def _key_weights(self) -> dict[str, float]:
        entered = self.keypad.entered
        weights = dict.fromkeys("123456789", 0.0)
        for word, weight in self._fitting.items():
            taken = (1 - _OVERLOOKED) * weight if word in self.keypad.hints else 0.0
            weights[CONTROL] += taken
            keys = keys_of(word)
            following = keys[len(entered) :][:1] if keys.startswith(entered) else ""
            weights[following or CONTROL] += weight - taken
        if not (total := sum(weights.values())):
            return dict.fromkeys(weights, 1.0)
        # Between words, the control mode is also the way to Speak.
        speak_weight = 0.15 if self.before_caret and not entered else 0.0
        weights[CONTROL] += total * (self._entry.undo_weight + speak_weight)
        return weights

    def _spread(self, weights: dict[str, float]) -> dict[str, float]:
        total = sum(weights.values())
        floor = _FLOOR if self._predicts else 1.0
        return {key: (1 - floor) * weight / total + floor / len(weights) for key, weight in weights.items()}


def plain_dictionary(language: str, names: Iterable[str] = ()) -> Predictor:
    """Returns a predictor of the commonest words by frequency alone, as in the paper.

    It is for nine keys without prediction.
    """
    return Predictor(language, commonest(language, 10_000), OwnWords(tuple(names)))
