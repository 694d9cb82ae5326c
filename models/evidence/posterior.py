"""The posterior probability that the patient is attending to each option, or to none."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from models.arrays import Floats

Neighbours: TypeAlias = Mapping[str, Collection[str]]
"""For each option, those that stand next to it."""

IDLE_PRIOR = 0.3
IDLE_PRIOR_WHILE_WRITING = 0.1
"""Straight after a choice in the speller."""
_OUTLIER_SD = 3.0
# How many stimuli's worth of trust the calibrated spread and level of the scores get within one trial.
_SPREAD_WEIGHT = 30.0
_LEVEL_WEIGHT = 30.0
# A whole trial may be weaker or stronger than the calibration. The first kind is a poor trial.
_STRENGTHS = np.array([0.35, 0.65, 1.0, 1.35])
_STRENGTH_PRIOR = np.array([0.1, 0.25, 0.45, 0.2])
# As shares of a target's score: a target straight after another, and a stimulus next to the target.
_REPEATED, _BESIDE = 0.5, 0.15
# The chance, for each stimulus and unit of d′², that `lately` lets the patient turn to something else.
_CHANGE_RATE = 0.01
IDLE_RISE = 1 / 6
"""At a fast pace a calibration's non-targets lie in the trough after a target. With nothing attended there
are no troughs, so all scores rise by this share of d′, and a target stands out from them that much less."""
_BATCH = 8


@dataclass(frozen=True)
class ScoreModel:
    """The non-target mean and standard deviation of the out-of-fold calibration scores."""

    nontarget_mean: float
    spread: float

    def standardize(self, score: float) -> float:
        return (score - self.nontarget_mean) / self.spread


class _Scored(NamedTuple):
    symbols: tuple[str, ...]
    repeated: tuple[str, ...]
    score: float


class Posterior:
    """Collects the standardized scores of one trial.

    If option k is attended, stimuli that show k score `d_prime` on average, or half of that straight after
    another. Those next to k score a little, and all others 0. If the patient is idle, all score 0. The
    noise's spread and level are integrated out under conjugate priors, so a trial that is noisier than the
    calibration, or shifted, gives less certainty instead of a wrong letter.
    """

    def __init__(self, d_prime: float, idle_rise: float = 0.0) -> None:
        self.neighbours: Neighbours = {}
        self._idle_rise = idle_rise
        self._d_prime = max(d_prime, 0.0)
        self._scored: list[_Scored] = []
        self._hypotheses: _Hypotheses | None = None

    @property
    def scores(self) -> int:
        return len(self._scored)

    def add(self, symbols: Collection[str], score: float, just_shown: Collection[str] = ()) -> None:
        """Adds the score of a stimulus.

        `just_shown` are the options of a stimulus that came straight before this one.
        """
        score = min(max(score, -_OUTLIER_SD), self._d_prime + _OUTLIER_SD)
        repeated = tuple(symbol for symbol in symbols if symbol in just_shown)
        self._scored.append(_Scored(tuple(symbols), repeated, score))

    def presentations(self, symbol: str) -> int:
        return sum(symbol in each.symbols for each in self._scored)

    def mean_score(self, symbol: str) -> float:
        scores = [each.score for each in self._scored if symbol in each.symbols]
        return sum(scores) / len(scores) if scores else -np.inf

    def probabilities(self, prior: Mapping[str, float], idle_prior: float = IDLE_PRIOR) -> Floats:
        """Returns the posterior of each option in `prior`, in order. The remainder to 1 is that of 'idle'."""
        return self._updated(prior, idle_prior).throughout()

    def lately(self, prior: Mapping[str, float], idle_prior: float = IDLE_PRIOR) -> Floats:
        """Returns the posterior of what is attended by now.

        It suits a patient who often starts late or changes their mind.
        """
        return self._updated(prior, idle_prior).lately()

    def _updated(self, prior: Mapping[str, float], idle_prior: float) -> "_Hypotheses":
        terms = (prior, idle_prior, self.neighbours)
        if self._hypotheses is None or self._hypotheses.terms != terms:
            self._hypotheses = _Hypotheses(self._d_prime, self._idle_rise, *terms)
        for first in range(self._hypotheses.scores, self.scores, _BATCH):
            self._hypotheses.add(self._scored[first : first + _BATCH])
        return self._hypotheses


class _Hypotheses:
    """The likelihood of every option at every strength, strength by strength, and last that of idleness."""

    def __init__(
        self,
        d_prime: float,
        rise: float,
        prior: Mapping[str, float],
        idle_prior: float,
        neighbours: Neighbours,
    ) -> None:
        self.terms = (dict(prior), idle_prior, neighbours)
        self.scores = 0
        self._rise = rise
        self._d_prime = d_prime
        self._options = list(prior)
        self._neighbours = neighbours
        weights = np.array(list(prior.values()))
        attended = np.outer(_STRENGTH_PRIOR, (1 - idle_prior) * weights / weights.sum())
        self._prior = np.append(attended, idle_prior)
        self._change = min(0.1, _CHANGE_RATE * d_prime**2)
        self._lately = self._prior
        self._log_likelihoods = np.zeros(len(self._prior))
        # Idleness has two levels, and the one that fits better counts.
        self._sums, self._squares = np.zeros((2, len(self._prior) + 1))
        self._means: dict[tuple[tuple[str, ...], tuple[str, ...]], Floats] = {}

    def add(self, batch: Sequence[_Scored]) -> None:
        for symbols, repeated, score in batch:
            residuals = score - self._expected(symbols, repeated)
            self._sums += residuals
            self._squares += residuals * residuals
        self.scores += len(batch)
        unexplained = self._squares - self._sums**2 / (self.scores + _LEVEL_WEIGHT)
        before = self._log_likelihoods
        found = -(_SPREAD_WEIGHT + self.scores) / 2 * np.log1p(unexplained / _SPREAD_WEIGHT)
        risen = found[-1] + self._rise * max(0.0, found[:-2].max() - found[-1])
        found[-2] = max(found[-2], risen)
        self._log_likelihoods = found[:-1]
        # The forward step of a hidden Markov model, in which the wish is now and then drawn afresh.
        joint = self._lately * np.exp(self._log_likelihoods - before)
        kept = (1 - self._change) ** len(batch)
        self._lately = kept / joint.sum() * joint + (1 - kept) * self._prior

    def throughout(self) -> Floats:
        joint = self._prior * np.exp(self._log_likelihoods - self._log_likelihoods.max())
        return self._by_option(joint / joint.sum())

    def lately(self) -> Floats:
        return self._by_option(self._lately)

    def _by_option(self, shares: Floats) -> Floats:
        return np.asarray(shares[:-1].reshape(len(_STRENGTHS), -1).sum(axis=0))

    def _expected(self, symbols: tuple[str, ...], repeated: tuple[str, ...]) -> Floats:
        """Returns the mean score of that stimulus under each hypothesis."""
        if (symbols, repeated) not in self._means:
            beside = {other for symbol in symbols for other in self._neighbours.get(symbol, ())}
            shares = dict.fromkeys(beside, _BESIDE) | dict.fromkeys(symbols, 1.0)
            shares |= dict.fromkeys(repeated, _REPEATED)
            means = np.outer(self._d_prime * _STRENGTHS, [shares.get(each, 0.0) for each in self._options])
            self._means[symbols, repeated] = np.append(means, [0.0, self._rise * self._d_prime])
        return self._means[symbols, repeated]
