"""Scanning's own keyboard, on which the keys that are wanted most often take the fewest steps."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import product

from models.language.folders import rules_of
from models.language.predictor import Predictor
from models.language.spelling import Spelling, everyday_sentences
from models.language.text import fold
from paradigms.applications.speller import Speller
from paradigms.interfaces import Grid, Offer
from paradigms.layout import symbols_in
from paradigms.symbols import DELETE, SPACE, SPEAK, word_in

_NARROWEST = 7
# About this many letters are wanted more often than Delete.
_BEFORE_DELETE = 8
# Reading goes on while the suggestions have their step, which is the first and a long one.
_BETWEEN_KEYS_S = 0.8


@cache
def _ranks(language: str) -> dict[str, int]:
    """Returns each key's rank. A folder's stored ranking keeps the keys still when its sentences change."""
    keys = rules_of(language).scanning.split()
    if not keys:
        counts = Counter(fold(everyday_sentences(language), language))
        letters = sorted(fold(rules_of(language).alphabet, language), key=lambda letter: -counts[letter])
        keys = [SPACE, *letters[:_BEFORE_DELETE], DELETE, *letters[_BEFORE_DELETE:]]
    return {fold(key, language): rank for rank, key in enumerate(keys)}


def likely_first(keyboard: Grid, language: str) -> Grid:
    """Returns the same keys and Delete, with the likeliest at the top left and those of no rank last."""
    ranks = _ranks(language)
    keys = sorted(
        dict.fromkeys([*symbols_in(keyboard), DELETE]),
        key=lambda key: ranks.get(fold(key, language), len(ranks)),
    )
    width = max(_NARROWEST, math.ceil(math.sqrt(len(keys))))
    rows, columns = range(math.ceil(len(keys) / width)), range(width)
    # A row's first key also spares the long first step.
    places = sorted(product(rows, columns), key=lambda place: (sum(place), place[1] > 0))
    placed = dict(zip(places, keys, strict=False))
    return tuple(tuple(placed.get((row, column)) for column in columns) for row in rows)


class ScanSpeller(Speller):
    """Puts the likeliest suggestion first, and Speak before the other commands."""

    def __init__(
        self,
        keyboard: Grid,
        predictor: Predictor | None,
        columns: int,
        steps: Sequence[str],
        spelling: Spelling | None,
        by_ear: bool,
    ) -> None:
        super().__init__(keyboard, predictor, columns, steps, spelling)
        self._by_ear = by_ear

    def offer(self) -> Offer:
        offer = super().offer()
        words = iter(sorted(filter(word_in, offer.prior), key=lambda word: -offer.prior[word]))
        suggests = bool(self.predictor and self._columns and not self.on_numbers)
        rows = []
        for row in offer.grid or ():
            keys = sorted(row[1:] if suggests else row, key=lambda key: key != SPEAK)
            rows.append((next(words, None), *keys) if suggests else tuple(keys))
        grid = tuple(rows)
        prior = {option: offer.prior[option] for option in symbols_in(grid)}
        # With no text there is the last message to see, and time to think of the next.
        goes_on = self.before_caret and not self._by_ear
        return replace(offer, prior=prior, grid=grid, pause_s=_BETWEEN_KEYS_S if goes_on else None)
