"""The posterior over options that a patient selects by a series of two-class trials (turns)."""

from collections.abc import Collection, Mapping

import numpy as np

# An idle signal may lie between the classes, be stuck at either, or wander widely.
_IDLE_LEVELS = np.array([0.0, -1.0, 1.0, 0.0])
_IDLE_SPREADS = np.array([1.25, 1.25, 1.25, 2.0])
# Last, it may swing between the classes. The sides are drawn at random, so that last case alone bounds how
# often any idle signal can reach a given certainty.
_IDLE_PRIORS = np.array([0.05, 0.05, 0.05, 0.05, 0.2])
# Now and then the patient makes the wrong movement, or the decoder is sure and wrong.
_SLIP = 0.02


class Turns:
    """Accumulates two-class scores. No option is ever ruled out, so later turns can outweigh a wrong one."""

    def __init__(self, prior: Mapping[str, float], d_prime: float) -> None:
        self._options = list(prior)
        self._half = max(d_prime, 0.0) / 2
        weights = np.array(list(prior.values()))
        self._joint = np.append((1 - _IDLE_PRIORS.sum()) * weights / weights.sum(), _IDLE_PRIORS)

    def add(self, second_side: Collection[str], score: float) -> None:
        """Adds one turn. `score` is 0 between the classes, and has a standard deviation of 1 within each."""
        score = float(np.clip(score, -self._half - 2, self._half + 2))
        first, second = (np.exp(-((score - mean) ** 2) / 2) for mean in (-self._half, self._half))
        sides = (1 - _SLIP) * first + _SLIP * second, (1 - _SLIP) * second + _SLIP * first
        idle = np.exp(-(((score - self._half * _IDLE_LEVELS) / _IDLE_SPREADS) ** 2) / 2) / _IDLE_SPREADS
        self._joint *= [
            *(sides[option in second_side] for option in self._options),
            *idle,
            (first + second) / 2,
        ]
        self._joint /= self._joint.sum()

    def probabilities(self) -> dict[str, float]:
        """Returns the posterior of each option. The remainder to 1 is that of 'idle'."""
        return dict(zip(self._options, self._joint[: len(self._options)].tolist(), strict=True))
