"""The scores that a forecast draws from, and its tally."""

from dataclasses import astuple, dataclass
from statistics import NormalDist
from typing import Protocol

import numpy as np

from models.arrays import Flags, Floats, Ints
from models.evidence.information_gain import recovered

# Targets are matched by the time since the last one. A kind with too few takes in the next quicker ones.
_EDGES_S = (0.3, 0.6, 1.1)
_FEWEST = 8
TRIALS_PER_CHARACTER = 4
MOST_EMPTY_TRIALS = 3
"""After so many in a row with no choice, a forecast that someone waits for gives up its phrase."""
NEIGHBOUR_SHARE = 0.18
"""The mean score of a flash beside the target, in d′. Two real spellers give .26 and .10."""


class RealOrder:
    """Gives scores in their real order. Each trial begins at a random stimulus of the recordings."""

    def __init__(self, scores: Floats, targets: Flags, since_target_s: Floats, d_prime: float) -> None:
        """Takes one value of each array for each stimulus, in order. NaN is a rejected epoch."""
        self.d_prime = d_prime
        self._scores = scores
        kinds = np.where(targets, 1 + np.digitize(since_target_s, _EDGES_S), 0)
        self._places = [
            np.flatnonzero(~targets),
            *(_like(kind, kinds) for kind in range(1, len(_EDGES_S) + 2)),
        ]
        self._next = [0] * len(self._places)

    def begin_trial(self, random: np.random.Generator) -> None:
        start = random.integers(len(self._scores))
        self._next = [int(np.searchsorted(places, start)) for places in self._places]

    def score(self, target: bool, since_target_s: float, random: np.random.Generator) -> float | None:
        kind = 1 + sum(since_target_s >= edge_s for edge_s in _EDGES_S) if target else 0
        places = self._places[kind]
        score = float(self._scores[places[self._next[kind] % len(places)]])
        self._next[kind] += 1
        return None if np.isnan(score) else score


def _like(kind: int, kinds: Ints) -> Ints:
    quicker = [(lowest, kind) for lowest in range(kind, 0, -1)]
    slower = [(1, highest) for highest in range(kind + 1, len(_EDGES_S) + 2)]
    for lowest, highest in quicker + slower:
        if len(places := np.flatnonzero((lowest <= kinds) & (kinds <= highest))) >= _FEWEST:
            break
    return places


class Scores(Protocol):
    """Where a forecast gets the score of each stimulus or turn."""

    @property
    def d_prime(self) -> float: ...

    def begin_trial(self, random: np.random.Generator) -> None: ...

    def score(self, target: bool, since_target_s: float, random: np.random.Generator) -> float | None: ...


@dataclass(frozen=True)
class DrawnScores:
    """Standardized scores to draw from, and what the calibration says of them. NaN is a rejected epoch."""

    targets: Floats
    nontargets: Floats
    d_prime: float

    def begin_trial(self, random: np.random.Generator) -> None:
        """Does nothing, since each score is drawn on its own."""

    def score(self, target: bool, since_target_s: float, random: np.random.Generator) -> float | None:
        pool = self.targets if target else self.nontargets
        score = float(pool[random.integers(len(pool))])
        return None if np.isnan(score) else score


class RecoveringScores(DrawnScores):
    """Draws scores whose intervals are not known. A target soon after another loses what is usual."""

    def score(self, target: bool, since_target_s: float, random: np.random.Generator) -> float | None:
        score = super().score(target, since_target_s, random)
        if score is None or not target:
            return score
        return score - self.d_prime * (1 - float(recovered(since_target_s)))


def normal_scores(d_prime: float, evoked: bool) -> DrawnScores:
    """Returns normal scores with that d′.

    An ERP's non-targets lie around 0, and two classes on either side of it.
    """
    noise = np.array([NormalDist().inv_cdf(share) for share in np.linspace(0.0005, 0.9995, 1000)])
    floor = 0.0 if evoked else -d_prime / 2
    return DrawnScores(noise + floor + d_prime, noise + floor, d_prime)


@dataclass
class Tally:
    """What a forecast has written so far, and how long that took."""

    characters: int = 0
    selections: int = 0
    errors: int = 0
    unfinished: int = 0
    seconds: float = 0.0
    speak_s: float = 0.0
    """The part of `seconds` spent on the stimuli that choose Speak."""
    confirming_s: float = 0.0
    waiting_s: float = 0.0
    """The part without stimuli: pauses, announcements and the wait for a trial's last score."""
    unmeant: int = 0
    """Statements that were spoken and were not the phrase, such as half of it."""
    wrong_words: int = 0
    """The words in those statements that are not in the phrase."""

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(own + more for own, more in zip(astuple(self), astuple(other), strict=True)))

    @property
    def characters_per_minute(self) -> float:
        return 60 * self.characters / self.seconds
