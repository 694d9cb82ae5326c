"""Rows and columns flash in shuffled rounds (Farwell and Donchin 1988; Amcalar 2010)."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from paradigms.matrix.layout import arrange
from paradigms.matrix.settings import MatrixSettings
from paradigms.seam import Choice, Evidence, Grid, Offer, Stimulus
from paradigms.stopping import Ballot, Stopping

WHITE = "#ffffff"
COLOURS = ("#00ff00", "#00ffff", WHITE, "#ffff00", "#ff0000", "#ff00ff")

_Line: TypeAlias = tuple[str, ...]


@dataclass(frozen=True)
class MatrixBoard:
    grid: Grid
    highlight: str = "glyph"
    font: str = ""


@dataclass(frozen=True)
class Flash:
    colour: str


class MatrixParadigm:
    def __init__(
        self, settings: MatrixSettings, stopping: Stopping, separation: float, random: np.random.Generator
    ) -> None:
        self._settings, self._stopping, self._separation, self._random = (
            settings,
            stopping,
            separation,
            random,
        )
        self._prior: Mapping[str, float] = {}
        self._ballot = Ballot(stopping, separation)
        self.board = MatrixBoard((), settings.highlight, settings.font)

    def begin(self, offer: Offer, start_s: float) -> None:
        grid = offer.grid or arrange(list(offer.prior))
        self.board = MatrixBoard(grid, self._settings.highlight, self._settings.font)
        self._prior = offer.prior
        self._rows, self._columns = lines_of(grid)
        self._totals = dict.fromkeys(self._rows + self._columns, 0.0)
        self._ballot = Ballot(self._stopping, self._separation)
        # Drawn whole, so that the order does not depend on how far ahead the engine plans.
        order = self._shuffled_rounds()
        self._planned = len(order)
        self._coming = deque(
            Stimulus(
                start_s + place * self._settings.soa_s, self._settings.lit_s, line, Flash(self._colour())
            )
            for place, line in enumerate(order)
        )

    def plan(self, until_s: float) -> list[Stimulus]:
        due = []
        while self._coming and self._coming[0].due_s <= until_s:
            due.append(self._coming.popleft())
        return due

    def observe(self, evidence: Evidence) -> Choice | None:
        self._ballot.add(evidence)
        self._totals[evidence.stimulus.symbols] += evidence.score or 0.0
        choice = (
            self._by_margins() if self._stopping.rule == "margins" else self._ballot.early_choice(self._prior)
        )
        if choice is None and self._ballot.stimuli == self._planned:
            return self._ballot.last_choice(self._prior)
        return choice

    def beliefs(self) -> Mapping[str, float]:
        return self._ballot.beliefs(self._prior)

    def _shuffled_rounds(self) -> list[_Line]:
        lines = list(self._totals)
        order: list[_Line] = []
        while len(order) < self._stopping.rounds * len(lines):
            shuffled = [lines[index] for index in self._random.permutation(len(lines))]
            if not order or shuffled[0] != order[-1]:
                order += shuffled
        return order

    def _colour(self) -> str:
        return COLOURS[self._random.integers(len(COLOURS))] if self._settings.colours else WHITE

    def _by_margins(self) -> Choice | None:
        """Amcalar's rule: one row and one column each lead their runner-up by a margin."""
        if self._ballot.stimuli < len(self._totals):
            return None
        candidates = set(self._prior)
        for lines, margin in (
            (self._rows, self._stopping.row_margin),
            (self._columns, self._stopping.column_margin),
        ):
            if lines:
                first, second = sorted(lines, key=self._totals.__getitem__, reverse=True)[:2]
                if self._totals[first] - self._totals[second] < margin:
                    return None
                candidates &= set(first)
        # They may cross in a blank cell.
        return next((Choice(s, self.beliefs()[s], self._ballot.stimuli) for s in candidates), None)


def lines_of(grid: Grid) -> tuple[list[_Line], list[_Line]]:
    """The rows and the columns that flash. A blank line, or the only row, would tell nothing."""

    def flashing(lines: Grid) -> list[_Line]:
        filled = [symbols for line in lines if (symbols := tuple(cell for cell in line if cell))]
        return filled if len(filled) > 1 else []

    return flashing(grid), flashing(tuple(zip(*grid, strict=True)))
