"""A letter model for words that are in no dictionary."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from math import prod

_SMOOTHING = 0.5
_ALPHABET = 30


class LetterTrigram:
    """Smoothed probabilities of a letter given the two before it, counted over a vocabulary."""

    def __init__(self, words: Iterable[str]) -> None:
        text = "  " + "  ".join(words) + " "
        self._triples = Counter(zip(text, text[1:], text[2:], strict=False))
        self._pairs = Counter(pairwise(text))

    def probability(self, beginning: str) -> float:
        """Returns the probability that a word has this beginning. A final space makes it the whole word."""
        text = "  " + beginning
        return prod(
            (self._triples[a, b, c] + _SMOOTHING) / (self._pairs[a, b] + _SMOOTHING * _ALPHABET)
            for a, b, c in zip(text, text[1:], text[2:], strict=False)
        )
