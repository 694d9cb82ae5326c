"""Confirms a choice by searching for the attended cell, without knowing where the option stands."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from models.evidence.random_cues import place_factors
from models.evidence.slowness import evoked_slowness
from paradigms.interfaces import Evidence, Offer, Stimulus
from paradigms.layout import arrange
from paradigms.stopping import Stopping
from paradigms.visual_erp.matrix import MatrixBoard, MatrixParadigm
from paradigms.visual_erp.random_rounds import FILLER_SIGNS, FLASHES_A_PASS, RoundOutcome, finding_s
from paradigms.visual_erp.settings import MatrixSettings

PLACES = 36
_NAMES = [str(place) for place in range(PLACES)]
_ANY_PLACE = Offer(dict.fromkeys(_NAMES, 1.0), arrange(_NAMES), harmless=frozenset(_NAMES))
# Two such rounds are enough for a statement. Staying longer would cost more than a third round now and then.
_FOUND = 0.75
# For a usual response, about twice what a round takes.
_MOST_FLASHES = 72
# Eyes that are merely drawn to frames need only guess twice, so fillers are framed too, up to this many.
_FRAMES = 4


class BlindSearch:
    """Presents one option and the ways out among fillers in a 6×6 matrix, at new places in each round.

    The speller's own flashes look for the attended place. They know only places, so neither their order nor
    the end of a round depends on the draw, and the posterior of the option's place gives an e-value.
    """

    def __init__(
        self,
        settings: MatrixSettings,
        d_prime: float,
        options: Sequence[str],
        labels: Mapping[str, str],
        random: np.random.Generator,
    ) -> None:
        """Starts a search. The first of the `options` is the one to confirm."""
        self._settings = settings
        self._options = options
        self._labels = labels
        self._random, orders = random.spawn(2)
        self._search = MatrixParadigm(settings, Stopping(), d_prime, orders)
        self._most_flashes = _MOST_FLASHES * evoked_slowness(d_prime)
        self._moves = 0
        self._begun = False
        self._place: int | None = None
        self._move()

    def plan(self, until_s: float) -> list[Stimulus]:
        if not self._begun:
            self._begun = True
            self._search.begin(_ANY_PLACE, until_s + finding_s(len(self.board.framed)))
        due = []
        for blind in self._search.plan(until_s):
            due.append(replace(blind, symbols=tuple(self._cells[name] for name in blind.symbols)))
            self._unscored[due[-1]] = blind
        return due

    def observe(self, evidence: Evidence) -> RoundOutcome | None:
        """Returns the round's outcome if this ends it. Evidence on earlier rounds is ignored."""
        if (blind := self._unscored.pop(evidence.stimulus, None)) is None:
            return None
        self._scores.append(evidence.score)
        ended = self._search.observe(replace(evidence, stimulus=blind))
        beliefs = self._search.beliefs()
        found = max(beliefs.values()) >= _FOUND * sum(beliefs.values())
        if not (found or ended or len(self._scores) >= self._most_flashes):
            return None
        in_order = place_factors([beliefs[name] for name in _NAMES], barred=int(self._moves > 1))
        factors = dict(zip(self._cells.values(), in_order, strict=True))
        outcome = RoundOutcome(
            {option: factors[option] for option in self._options},
            math.ceil(len(self._scores) / FLASHES_A_PASS),
            len(self._scores) * self._settings.soa_s,
            2 * self._scores.count(None) > len(self._scores),
        )
        self._move()
        return outcome

    def _move(self) -> None:
        """Begins a round. The option never keeps its place, so a resting gaze cannot win two running."""
        self._moves += 1
        # With new names, the fillers stay dark in flashes that were planned for the last round.
        fillers = {
            f"<filler{self._moves}.{number}>": FILLER_SIGNS[number % len(FILLER_SIGNS)]
            for number in range(PLACES - len(self._options))
        }
        option, *others = *self._options, *fillers
        cells = [others[index] for index in self._random.permutation(len(others))]
        self._place = int(self._random.choice([place for place in range(PLACES) if place != self._place]))
        cells.insert(self._place, option)
        self._cells = dict(zip(_NAMES, cells, strict=True))
        self.board = MatrixBoard(
            arrange(cells),
            self._settings.highlight,
            labels={**self._labels, **fillers},
            framed=frozenset([option, *others][:_FRAMES]),
            prompt="follow",
        )
        self._begun = False
        self._unscored: dict[Stimulus, Stimulus] = {}
        """What has been planned in this round, and the same flashes as the search knows them."""
        self._scores: list[float | None] = []
