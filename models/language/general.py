"""General language models: word frequencies, a trigram of speech, and one of letters for unlisted words."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from importlib.util import find_spec
from itertools import pairwise
from math import prod
from pathlib import Path
from typing import Protocol

import numpy as np

from models.arrays import Floats
from models.errors import InputError
from models.language.folders import rules_of
from models.language.sphinx_trie import SphinxTrigram
from models.translation import _

_SMOOTHING = 0.5
_ALPHABET = 30
_TRIGRAM_SHARE = 0.85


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


def span_of(words: Sequence[str], prefix: str) -> slice:
    """Returns where the words that begin with `prefix` lie in a sorted list."""
    return slice(bisect_left(words, prefix), bisect_left(words, prefix + "\U0010ffff"))


def place_of(words: Sequence[str], word: str) -> int | None:
    """Returns the index of a word in a sorted list, or None if it is not there."""
    place = bisect_left(words, word)
    return place if place < len(words) and words[place] == word else None


class WordModel(Protocol):
    """Says how likely each word of its vocabulary is to come next."""

    words: list[str]
    """Folded and sorted."""

    def __hash__(self) -> int: ...

    def probabilities(self, context: Sequence[str], span: slice) -> Floats:
        """Returns the probabilities of `words[span]`, as shares of the whole vocabulary.

        The caller may change the array.
        """

    def successor(self, context: Sequence[str]) -> tuple[str, float]:
        """Returns the likeliest next word and its probability, as far as that can be told at a glance."""


class Frequencies:
    """A unigram language model: each word's frequency, whatever the context."""

    def __init__(self, weights: Mapping[str, float]) -> None:
        self.words = sorted(weights)
        self._shares: Floats = np.array([weights[word] for word in self.words]) / sum(weights.values())

    def probabilities(self, context: Sequence[str], span: slice) -> Floats:
        return self._shares[span].copy()

    def successor(self, context: Sequence[str]) -> tuple[str, float]:
        return "", 0.0


class SpokenTrigram(Frequencies):
    """A CMU Sphinx model of speech, with some written frequency mixed in."""

    def __init__(self, weights: Mapping[str, float], path: Path) -> None:
        super().__init__(weights)
        model = SphinxTrigram(path)
        places = np.array([model.places.get(word, -1) for word in self.words])

        @lru_cache(maxsize=8)
        def spoken(context: tuple[str, ...]) -> Floats:
            return np.where(places < 0, 0.0, model.probabilities(context)[places])

        self._spoken = spoken

    def probabilities(self, context: Sequence[str], span: slice) -> Floats:
        spoken = self._spoken(tuple(context[-2:]))[span]
        return _TRIGRAM_SHARE * spoken + (1 - _TRIGRAM_SHARE) * self._shares[span]


def trigram_file(language: str) -> Path:
    """Returns the trigram in the first installed package that carries it, which is not imported."""
    carriers = rules_of(language).trigram
    for package, name in carriers.items():
        if (found := find_spec(package)) and found.origin:
            return Path(found.origin).parent / name
    raise InputError(
        _("Prediction needs one of these packages: {packages}.").format(packages=", ".join(carriers))
    )
