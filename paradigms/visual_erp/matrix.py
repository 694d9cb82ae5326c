"""Cells of a grid flash: by rows and columns (Amcalar 2010), or as a checkerboard (Townsend 2010)."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np

from paradigms.interfaces import Board, Choice, Evidence, Grid, Group, Offer
from paradigms.layout import arrange, neighbours_in
from paradigms.visual_erp.flashing import FlashingParadigm
from paradigms.visual_erp.orders import checkerboard_rounds, guided_rounds, lines_of, shuffled_rounds, singly

_MOST_SINGLY = 8
# No more than a row or a column lights.
_LIT_SHARE = 1 / 8


@dataclass(frozen=True)
class MatrixBoard(Board):
    """A grid of options."""

    grid: Grid
    highlight: str = "glyph"
    font: str = ""
    labels: Mapping[str, str] = field(default_factory=dict)
    framed: frozenset[str] = frozenset()
    """Options that have moved, and must be found at a glance."""
    coloured: tuple[str, ...] = ()
    """Each of these keeps a frame of its own colour, by which it is found among many that move."""
    reading: bool = False
    """The options are new in the middle of a trial, and there is time to read them."""

    @property
    def flashing_grid(self) -> Grid:
        return self.grid

    def option_at(self, across: float, down: float) -> str | None:
        row = self.grid[min(int(down * len(self.grid)), len(self.grid) - 1)]
        return row[min(int(across * len(row)), len(row) - 1)]


class MatrixParadigm(FlashingParadigm):
    """The P300 speller of Farwell and Donchin (1988): rows and columns flash, or the most telling cells."""

    _checkerboard = False

    def _groups(self, offer: Offer, random: np.random.Generator) -> Iterator[Group]:
        grid = offer.grid or arrange(list(offer.prior))
        self.board = MatrixBoard(grid, self._settings.highlight, self._settings.font, offer.labels)
        self._accumulator.place(neighbours := neighbours_in(grid))
        self._lines: tuple[list[Group], ...] = ()
        if offer.grid is None and len(offer.prior) <= _MOST_SINGLY:
            return chain.from_iterable(islice(singly(offer.prior, random), self._rounds_of_singles()))
        if self._tells and not self._checkerboard and len(offer.prior) > _MOST_SINGLY:
            slots = self._most_rounds * sum(map(len, lines_of(grid)))
            return self._by_information_gain(
                neighbours, math.ceil(_LIT_SHARE * len(offer.prior)), slots, random
            )
        return chain.from_iterable(islice(self._rounds(grid, random), self._most_rounds))

    def _rounds(self, grid: Grid, random: np.random.Generator) -> Iterator[Iterable[Group]]:
        if self._turn.checkerboard if self._turn else self._checkerboard:
            return checkerboard_rounds(grid, random)
        self._lines = lines_of(grid)
        self._totals = dict.fromkeys(chain(*self._lines), 0.0)
        # Without a prior there is nothing to be guided by at first, and the other rules need whole rounds.
        if self._stopping.rule == "dynamic" and len(set(self._prior.values())) > 1:
            return guided_rounds(list(self._totals), self.beliefs, random)
        return shuffled_rounds(list(self._totals), random)

    def _early_choice(self, evidence: Evidence) -> Choice | None:
        if self._stopping.rule != "margins" or not self._lines:
            return super()._early_choice(evidence)
        self._totals[evidence.stimulus.symbols] += evidence.score or 0.0
        return self._by_margins() if self._accumulator.stimuli >= len(self._totals) else None

    def _by_margins(self) -> Choice | None:
        """Decides by Amcalar's rule: one row and one column each lead their runner-up by a margin."""
        candidates = set(self._prior)
        margins = (self._stopping.row_margin, self._stopping.column_margin)
        for lines, margin in zip(self._lines, margins, strict=True):
            if lines:
                first, second = sorted(lines, key=self._totals.__getitem__, reverse=True)[:2]
                if self._totals[first] - self._totals[second] < margin:
                    return None
                candidates &= set(first)
        # They may cross in a blank cell.
        return next((self._accumulator.choose(symbol, self.beliefs()[symbol]) for symbol in candidates), None)


class CheckerboardParadigm(MatrixParadigm):
    """The matrix, with groups that never hold two neighbours (Townsend 2010)."""

    _checkerboard = True
