"""Reads a trigram in CMU Sphinx's binary trie format, without Sphinx's own library.

That library has no wheels for every Python, and cannot open a path with an umlaut on Windows.
The trie runs backward: a word's children are the words that came before it.
"""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from models.arrays import Floats, Ints

_MARK = b"Trie Language Model\3"
_BINS = 2**16
_LOG = math.log(1.0001)
_PIECE = 2**17


class _Level:
    """Packed entries of equal length: a word, then 16 bits for each figure, then where its children begin."""

    def __init__(self, content: Ints, start: int, entries: int, word_bits: int, more_bits: int) -> None:
        self._bits = word_bits + more_bits
        self._word_bits = word_bits
        self.end = start + ((entries + 1) * self._bits + 7) // 8 + 8
        self._windows = np.ndarray((self.end - start - 7,), "<u8", content, start, (1,))
        self.words = self.column(entries, -word_bits, word_bits)

    def field(self, entries: Ints, after_word: int, bits: int) -> Ints:
        first = entries.astype(np.int64) * self._bits + self._word_bits + after_word
        return np.asarray(
            (self._windows[first >> 3] >> (first & 7).astype(np.uint64) & (2**bits - 1)), np.int32
        )

    def column(self, entries: int, after_word: int, bits: int) -> Ints:
        starts = range(0, entries, _PIECE)
        return np.concatenate(
            [self.field(np.arange(at, min(at + _PIECE, entries)), after_word, bits) for at in starts]
        )


class SphinxTrigram:
    """Gives the probabilities of all its words at once."""

    def __init__(self, path: Path) -> None:
        content = np.memmap(path, np.uint8, "r")
        if bytes(content[: len(_MARK)]) != _MARK:
            raise ValueError(f"{path} is no Sphinx trigram")
        words, pairs, triples = np.frombuffer(content, "<u4", 3, len(_MARK)).tolist()
        start = len(_MARK) + 16
        self._bins = np.frombuffer(content, "<f4", 3 * _BINS, start).reshape(3, _BINS)
        start += self._bins.nbytes
        self._alone = np.frombuffer(
            content, [("log", "<f4"), ("backoff", "<f4"), ("next", "<u4")], words + 1, start
        )
        self._pairs = _Level(
            content, start + self._alone.nbytes, pairs, words.bit_length(), 32 + triples.bit_length()
        )
        self._triples = _Level(content, self._pairs.end, triples, words.bit_length(), 16)
        self._first_pairs = self._alone["next"].astype(np.int32)
        # The header counts a few pairs more than there are.
        self._pairs.words = self._pairs.words[: self._first_pairs[-1]]
        self._first_triples = self._pairs.column(len(self._pairs.words) + 1, 32, triples.bit_length())
        self._triples.words = self._triples.words[: self._first_triples[-1]]
        names = bytes(content[self._triples.end + 4 :]).decode(errors="replace").split("\0")
        self.places = {word: place for place, word in enumerate(names[:words])}

    def probabilities(self, context: Sequence[str]) -> Floats:
        """Returns the next word's probabilities, in the order of `places`.

        The context ends with the latest word.
        """
        logs = self._alone["log"][:-1].astype(float)
        latest, earlier = ([self.places.get(word) for word in context[::-1][:2]] + [None, None])[:2]
        if latest is not None:
            logs += self._alone["backoff"][latest]
            pairs: Ints = np.flatnonzero(self._pairs.words == latest).astype(np.int32)
            logs[_parents(self._first_pairs, pairs)] = self._bins[0, self._pairs.field(pairs, 16, 16)]
        if latest is not None and earlier is not None:
            first, last = self._first_pairs[latest : latest + 2]
            seen = first + np.flatnonzero(self._pairs.words[first:last] == earlier)
            logs += self._bins[1, self._pairs.field(seen, 0, 16)].sum()
            triples = np.flatnonzero(self._triples.words == earlier).astype(np.int32)
            pairs = _parents(self._first_triples, triples)
            fits = self._pairs.words[pairs] == latest
            logs[_parents(self._first_pairs, pairs[fits])] = self._bins[
                2, self._triples.field(triples[fits], 0, 16)
            ]
        return np.asarray(np.exp(_LOG * logs))


def _parents(first_children: Ints, children: Ints) -> Ints:
    return np.asarray(np.searchsorted(first_children, children, "right") - 1, np.int32)
