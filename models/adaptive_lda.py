"""Two-class linear discriminant analysis (LDA) that adapts after each trial (Vidaurre 2011)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from models.arrays import Flags, Floats
from models.erp.covariance import ledoit_wolf, shrink

RATE = 0.03
_CLIP_SD = 4.0


def along(weights: Floats, step: float) -> Floats:
    """Returns the shortest vector whose product with the weights is `step`."""
    return step * weights / (float(weights @ weights) or 1.0)


@dataclass(frozen=True)
class AdaptiveLda:
    """Shrinkage LDA whose means and covariance can be updated one trial at a time.

    Features are shaped (trials, features). Scores are positive for the second class. A stack of such features
    fits and scores a stack of classifiers at once.
    """

    means: Floats
    covariance: Floats

    @classmethod
    def fit(cls, features: Floats, second: Flags) -> Self:
        centre = np.median(features, axis=-2, keepdims=True)
        reach = _CLIP_SD * 1.4826 * np.median(np.abs(features - centre), axis=-2, keepdims=True)
        features = np.clip(features, centre - reach, centre + reach)
        means = np.stack([features[..., mask, :].mean(axis=-2) for mask in (~second, second)], axis=-2)
        covariance = ledoit_wolf(features - means[..., second.astype(int), :])
        return cls(means, shrink(covariance, 0.02) + 1e-12 * np.eye(features.shape[-1]))

    @cached_property
    def weights(self) -> Floats:
        """The LDA weights, scaled so that a class's scores have a standard deviation of 1."""
        difference = self.means[..., 1, :] - self.means[..., 0, :]
        weights = np.linalg.solve(self.covariance, difference[..., None])[..., 0]
        spread = np.sqrt(np.sum(weights * difference, axis=-1, keepdims=True))
        return np.asarray(weights / np.where(spread, spread, 1.0))

    def __call__(self, features: Floats) -> Floats:
        if self.means.ndim == 2:
            return np.asarray((features - self.means.mean(axis=0)) @ self.weights)
        return np.asarray(
            np.sum((features - self.means.mean(axis=1)[:, None]) * self.weights[:, None], axis=-1)
        )

    def taught(self, features: Floats, second: bool, rate: float = RATE) -> Self:
        """Returns a copy that is updated with one labelled trial (Höhne 2015, equations 2.9 and 2.10)."""
        deviation = self._bounded(features - self.means[int(second)])
        means = self.means.copy()
        means[int(second)] += rate * deviation
        return replace(
            self, means=means, covariance=(1 - rate) * self.covariance + rate * np.outer(deviation, deviation)
        )

    def shifted(self, step: float) -> Self:
        """Returns a copy that scores every trial lower by `step`."""
        return replace(self, means=self.means + along(self.weights, step))

    def _bounded(self, deviation: Floats) -> Floats:
        """Clips a deviation, so that one artefact cannot move the classifier far."""
        reach = _CLIP_SD * np.sqrt(np.diag(self.covariance))
        return np.clip(deviation, -reach, reach)
