"""A trigram from a body of text, laid over a more general model. A million words take about a second."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from models.arrays import Floats, Ints
from models.language.general import WordModel, place_of
from models.language.text import START, WORD, fold

_DISCOUNT = 0.75
_SUCCESSOR_INERTIA = 4.0
_BITS = 21
_PIECE = 200_000


@dataclass(frozen=True)
class Trust:
    """The most weight that the text's words, pairs and triples can each take from what lies beneath."""

    words: float
    pairs: float
    triples: float
    inertia: float = 1000.0
    """A text of this many words earns half of all weight for its words."""


class Blend:
    """Interpolated Kneser-Ney smoothing, which backs off to another model in place of a flat one."""

    def __init__(self, beneath: WordModel, text: str, language: str, trust: Trust) -> None:
        self._beneath = beneath
        self._trust = trust
        own, stream = _numbered(text, language)
        new = {word for word in own if place_of(beneath.words, word) is None}
        self.words = sorted([*beneath.words, *new]) if new else beneath.words
        self._places_beneath = np.flatnonzero([word not in new for word in self.words]).astype(np.int32)
        # From here a word's number is its place plus 1, and 0 is the start of a sentence.
        stream = np.array([0, *(1 + (place_of(self.words, word) or 0) for word in own)])[stream]
        pairs = stream[:-1] << _BITS | stream[1:]
        triples = pairs[:-1] << _BITS | stream[2:]
        self._tables = [
            _counted(pairs[stream[1:] > 0]),
            _counted(triples[(stream[1:-1] > 0) & (stream[2:] > 0)]),
        ]
        self._alone = _counted(self._tables[0][0] & (1 << _BITS) - 1)

    def probabilities(self, context: Sequence[str], span: slice) -> Floats:
        start, stop = np.searchsorted(self._places_beneath, np.array([span.start, span.stop], np.int32))
        shares = np.zeros(span.stop - span.start)
        shares[self._places_beneath[start:stop] - span.start] = self._beneath.probabilities(
            context, slice(int(start), int(stop))
        )
        trust = self._trust
        (numbers, counts) = self._alone
        total = counts.sum()
        _mix(shares, span, numbers, counts, min(trust.words, total / (total + trust.inertia)))
        for (numbers, counts), most in zip(self._after(context), (trust.pairs, trust.triples), strict=False):
            kept = counts - _DISCOUNT
            _mix(shares, span, numbers, kept, min(most, kept.sum() / counts.sum()))
        return shares

    def successor(self, context: Sequence[str]) -> tuple[str, float]:
        found = [self._beneath.successor(context)]
        for numbers, counts in self._after(context):
            share = (counts.max() - _DISCOUNT) / (counts.sum() + _SUCCESSOR_INERTIA)
            found.append((self.words[numbers[counts.argmax()] - 1], float(share)))
        return max(found, key=lambda each: each[1])

    def _after(self, context: Sequence[str]) -> Iterator[tuple[Ints, Ints]]:
        """Yields the words that followed the context's last word, then its last two, with their counts."""
        key = 0
        for length, (keys, counts) in enumerate(self._tables, 1):
            if len(context) < length or (number := self._number(context[-length])) is None:
                return
            key |= number << _BITS * length
            first, last = np.searchsorted(keys, [key, key + (1 << _BITS)])
            if first == last:
                return
            yield keys[first:last] - key, counts[first:last]

    def _number(self, word: str) -> int | None:
        place = -1 if word == START else place_of(self.words, word)
        return None if place is None else place + 1


def _mix(shares: Floats, span: slice, numbers: Ints, counts: Floats | Ints, weight: float) -> None:
    if weight:
        first, last = np.searchsorted(numbers, [span.start + 1, span.stop + 1])
        shares *= 1 - weight
        shares[numbers[first:last] - 1 - span.start] += weight / counts.sum() * counts[first:last]


def _counted(keys: Ints) -> tuple[Ints, Ints]:
    found, counts = np.unique(keys, return_counts=True)
    return found, counts.astype(np.int32)


def _numbered(text: str, language: str) -> tuple[list[str], Ints]:
    """Returns the words, numbered from 1, and the text as their numbers, with 0 before each sentence."""
    numbers = defaultdict(count(1).__next__, {"": 0})
    pieces = [np.zeros(1, np.int32)]
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _PIECE) + 1 or len(text)
        tokens = re.findall(f"({WORD})|[.?!\\n]", fold(text[start:stop], language))
        pieces.append(np.fromiter(map(numbers.__getitem__, tokens), np.int32))
        start = stop
    return list(numbers)[1:], np.concatenate(pieces)
