"""A decoder for the first trials: it starts from the prior, and learns from each trial after judging it."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from models.arrays import Floats
from models.erp.covariance import inverse_root, plain_mean
from models.imagery.sensorimotor import band_vectors, fit_weights, midpoint

_HANDS = ("left", "right")
# Of each class. The prior needs trials only to find the patient's centre and scale.
_FEWEST_WITH_PRIOR, _FEWEST_ALONE = 2, 4
_REMEMBERED = 40


class CoadaptiveDecoder:
    """A decoder that learns trial by trial. Trials are given as their `band_covariances`."""

    def __init__(self, prior: Floats) -> None:
        self._prior = prior
        self._trials: dict[str, deque[Floats]] = {}

    def learn(self, trial: Floats, movement: str) -> None:
        self._trials.setdefault(movement, deque(maxlen=_REMEMBERED)).append(trial)

    def log_odds(self, trial: Floats, pair: Sequence[str]) -> float | None:
        """Returns the log odds of the pair's second movement, or None while there are too few trials."""
        prior = self._prior if tuple(pair) == _HANDS else np.zeros_like(self._prior)
        first, second = (self._trials.get(movement, ()) for movement in pair)
        if min(len(first), len(second)) < (_FEWEST_WITH_PRIOR if prior.any() else _FEWEST_ALONE):
            return None
        covariances = np.array([*first, *second, trial])
        vectors = band_vectors(covariances, inverse_root(plain_mean(covariances[:-1])))
        known = vectors[:-1], np.arange(len(first) + len(second)) >= len(first)
        return float((vectors[-1] - midpoint(*known)) @ fit_weights(*known, prior))
