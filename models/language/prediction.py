"""What may come next, once a word has been begun."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from models.arrays import Floats
from models.language.general import LetterTrigram, place_of, span_of

UNKNOWN_WORD = 0.03


@dataclass(frozen=True)
class Prediction:
    """Weights of the words that begin with `prefix`, in sorted order. They need not add up to 1.

    A withheld word weighs 0. It is known, so that it can be written, but nothing may lead toward it.
    """

    prefix: str
    words: Sequence[str]
    weights: Floats
    others: Mapping[str, float]
    """The few beside `words`: new ones, built ones, and those whose apostrophe or accent was left out."""
    letters: LetterTrigram
    omissions: Mapping[int, str | None]
    """A table for `str.translate` that drops what need not be typed."""

    @property
    def total(self) -> float:
        return self.of_continuing("")

    def likeliest(self, count: int, without: Iterable[str]) -> list[str]:
        skipped = {self.prefix, *without}
        most = count + len(skipped)
        best = (
            np.argpartition(-self.weights, most)[:most] if most < len(self.words) else range(len(self.words))
        )
        found = {self.words[place]: self.weights[place] for place in best} | dict(self.others)
        ranked = sorted(found, key=lambda word: (-found[word], word))
        return [word for word in ranked if found[word] and word not in skipped][:count]

    def of_word(self, word: str) -> float:
        place = place_of(self.words, word)
        return self.others.get(word, 0.0) if place is None else float(self.weights[place])

    def of_continuing(self, letters: str) -> float:
        """Returns the weight of the words that go on with these letters.

        The keyboard has no apostrophe, so a letter may stand for one and itself.
        """
        begun = self.prefix + letters
        starts = [begun, f"{self.prefix}'{letters}"] if letters else [begun]
        known = sum(float(self.weights[span_of(self.words, start)].sum()) for start in starts)
        known += sum(weight for word, weight in self.others.items() if self._begins(word, begun))
        return known + UNKNOWN_WORD * self.letters.probability(begun)

    def of_ending(self) -> float:
        if not self.prefix:
            return 0.0
        bare = sum(weight for word, weight in self.others.items() if self._bare(word) == self.prefix)
        known = max(bare, self.of_word(self.prefix))
        return known + UNKNOWN_WORD * self.letters.probability(self.prefix + " ")

    def scaled(self, factors: Mapping[str, float]) -> "Prediction":
        weights = self.weights.copy()
        for word, factor in factors.items():
            if (place := place_of(self.words, word)) is not None:
                weights[place] *= factor
        others = {word: weight * factors.get(word, 1.0) for word, weight in self.others.items()}
        return replace(self, weights=weights, others=others)

    def plus(self, added: Mapping[str, float]) -> "Prediction":
        """Returns it with these weights added, also for words that do not begin with the prefix."""
        weights = self.weights.copy()
        others = dict(self.others)
        for word, weight in added.items():
            if (place := place_of(self.words, word)) is None:
                others[word] = others.get(word, 0.0) + weight
            else:
                weights[place] += weight
        return replace(self, weights=weights, others=others)

    def _bare(self, word: str) -> str:
        return word.translate(self.omissions)

    def _begins(self, word: str, start: str) -> bool:
        return word.startswith(start) or self._bare(word).startswith(start)
