"""Rounds of flashes in which each option's place, or its time slot, is drawn afresh."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from models.evidence.random_cues import slot_factors
from paradigms.interfaces import Board, Evidence, Group, Stimulus
from paradigms.layout import arrange
from paradigms.visual_erp.flashing import WHITE, Flash
from paradigms.visual_erp.matrix import MatrixBoard
from paradigms.visual_erp.orders import lines_of
from paradigms.visual_erp.rsvp import RsvpBoard
from paradigms.visual_erp.settings import MatrixSettings

_SIDE = 3
FLASHES_A_PASS = 2 * _SIDE
MOST_OPTIONS = _SIDE**2
# Time to find a cell that has moved, beyond what the engine has already planned.
_FINDING_S = 0.6
# Up to this many frames are taken in at a glance. More get a colour each, and each adds to the time.
_AT_A_GLANCE = 3
_FINDING_S_PER_OPTION = 0.1
# Today's response may be weaker than the calibrated one, and assuming too much costs more than too little.
_CAUTION = 0.85
# Moving costs time, so cells stay until a line's mean score has about this d′, or for this long at most.
_ENOUGH_D_PRIME, _LONGEST_STAY_S = 2.0, 4.5
FILLER_SIGNS = "○△□◇▽☆◁▷"
_FILLERS = {f"<filler{number}>": sign for number, sign in enumerate(FILLER_SIGNS)}


@dataclass(frozen=True)
class RoundOutcome:
    """What one round says of each option, as a factor whose mean is 1 unless that option is attended."""

    factors: Mapping[str, float]
    passes: int
    """Its length, in passes of the three rows and columns."""
    seconds: float
    """Since the last round ended."""
    disturbed: bool
    inverted_factors: Mapping[str, float] = field(default_factory=dict)
    """The same as `factors`, for a response that is upside down. Only Rest needs them."""


@dataclass(frozen=True)
class _Round:
    """The flashes between two moves, and the scores that have come."""

    stimuli: list[Stimulus]
    scores: dict[int, float | None] = field(default_factory=dict)
    """By the stimulus's place in the round."""

    def mean_score(self, group: Group, passes: int) -> float | None:
        """Returns a group's mean score, in units of the standard error of that many scores."""
        own = [score for place, score in self.scores.items() if self.stimuli[place].symbols == group]
        known = [score for score in own if score is not None]
        return fmean(known) * math.sqrt(passes) if known else None


class RandomRounds:
    """Presents a few options among fillers, round after round.

    With `moves` they stand in a 3×3 matrix and take new places after every round, so a gaze that rests
    anywhere favours none. For a weak response a round holds several passes of the rows and columns.
    Without `moves` they are shown one by one in the middle, where gaze tells nothing.
    """

    def __init__(
        self,
        settings: MatrixSettings,
        d_prime: float,
        moves: bool,
        options: Sequence[str],
        labels: Mapping[str, str],
        prompt: str,
        random: np.random.Generator,
    ) -> None:
        self._settings = settings
        self._moves = moves
        self._random = random
        self._passes = _passes_in_a_place(d_prime, settings.soa_s) if moves else 1
        self._d_prime = _CAUTION * d_prime * math.sqrt(self._passes)
        self._options = options
        self._labels = {**labels, **_FILLERS}
        self._prompt = prompt
        self._cells = [*options, *_FILLERS][: _SIDE**2 if moves else max(FLASHES_A_PASS, len(options))]
        self._finding_s = finding_s(len(options))
        self._coming: deque[Stimulus] = deque()
        self._rounds: deque[_Round] = deque()
        """Those that are not complete yet."""
        self._next_s: float | None = None
        self._ended_s: float | None = None
        self._move()

    def start_at(self, start_s: float) -> None:
        self._next_s = start_s

    def plan(self, until_s: float) -> list[Stimulus]:
        due: list[Stimulus] = []
        while True:
            # Cells must not move while a response to their old place is still awaited.
            if not self._coming and not (self._moves and self._rounds):
                self._add_round(until_s + self._finding_s if self._next_s is None else self._next_s)
            if not self._coming or self._coming[0].due_s > until_s:
                return due
            due.append(self._coming.popleft())

    def observe(self, evidence: Evidence) -> RoundOutcome | None:
        """Takes in a score, and returns the outcome of a round that it completes.

        Evidence on other stimuli than its own is ignored.
        """
        own = next((each for each in self._rounds if evidence.stimulus in each.stimuli), None)
        if own is None:
            return None
        own.scores[own.stimuli.index(evidence.stimulus)] = evidence.score
        if len(self._rounds[0].scores) < len(self._rounds[0].stimuli):
            return None
        done = self._rounds.popleft()
        means = [[done.mean_score(group, self._passes) for group in groups] for groups in self._group_sets]
        factors = self._factors(means)
        inverted = self._factors([[mean and -mean for mean in each] for each in means])
        ended_s = done.stimuli[-1].due_s + self._settings.soa_s
        seconds = ended_s - (done.stimuli[0].due_s if self._ended_s is None else self._ended_s)
        self._ended_s = ended_s
        if self._moves:
            self._move()
        rejected = list(done.scores.values()).count(None)
        return RoundOutcome(factors, self._passes, seconds, 2 * rejected > len(done.scores), inverted)

    def _factors(self, means: Sequence[Sequence[float | None]]) -> dict[str, float]:
        """Returns each option's factor, from the mean score of each group in each set."""
        factors = dict.fromkeys(self._options, 1.0)
        for groups, scores in zip(self._group_sets, means, strict=True):
            for group, factor in zip(groups, slot_factors(scores, self._d_prime), strict=True):
                for option in factors.keys() & group:
                    factors[option] *= factor
        return factors

    def _move(self) -> None:
        """Draws a new board, and sets the groups that compete: the rows and the columns, or all cells."""
        self._group_sets: Sequence[Sequence[Group]]
        self.board: Board
        settings = self._settings
        if self._moves:
            grid = arrange([self._cells[index] for index in self._random.permutation(len(self._cells))])
            self._group_sets = lines_of(grid)
            self.board = MatrixBoard(
                grid,
                settings.highlight,
                labels=self._labels,
                framed=frozenset(self._options),
                coloured=tuple(self._options) if len(self._options) > _AT_A_GLANCE else (),
                prompt=self._prompt,
            )
        else:
            self._group_sets = [[(cell,) for cell in self._cells]]
            self.board = RsvpBoard(tuple(self._options), "", self._labels)

    def _add_round(self, start_s: float) -> None:
        """Plans a round.

        The rows take turns with the columns, so that a cell seldom flashes twice running.
        """
        settings = self._settings
        order = [
            groups[index]
            for groups in list(self._group_sets) * self._passes
            for index in self._random.permutation(len(groups))
        ]
        stimuli = [
            Stimulus(start_s + slot * settings.soa_s, settings.lit_s, group, Flash(WHITE))
            for slot, group in enumerate(order)
        ]
        self._coming += stimuli
        self._rounds.append(_Round(stimuli))
        self._next_s = None if self._moves else start_s + len(stimuli) * settings.soa_s


def finding_s(frames: int) -> float:
    """Returns the time to find a cell that has moved, among that many framed ones."""
    return _FINDING_S + _FINDING_S_PER_OPTION * max(0, frames - _AT_A_GLANCE)


def _passes_in_a_place(d_prime: float, soa_s: float) -> int:
    wanted = (_ENOUGH_D_PRIME / d_prime) ** 2 if d_prime > 0 else 1
    return max(1, round(min(wanted, _LONGEST_STAY_S / (FLASHES_A_PASS * soa_s))))
