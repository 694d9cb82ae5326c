"""Two-class LDA that can go on learning."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from models.arrays import Flags, Floats
from models.erp.covariance import ledoit_wolf, shrink

RATE = 0.03
_CLIP_SD = 4.0


@dataclass(frozen=True)
class AdaptiveLda:
    """Features are shaped (trials, features). Scores are positive for the second class."""

    means: Floats
    covariance: Floats

    @classmethod
    def fit(cls, features: Floats, second: Flags) -> Self:
        centre = np.median(features, axis=0)
        reach = _CLIP_SD * 1.4826 * np.median(np.abs(features - centre), axis=0)
        features = np.clip(features, centre - reach, centre + reach)
        means = np.stack([features[~second].mean(axis=0), features[second].mean(axis=0)])
        covariance = ledoit_wolf(features - means[second.astype(int)])
        return cls(means, shrink(covariance, 0.02) + 1e-12 * np.eye(len(covariance)))

    @cached_property
    def weights(self) -> Floats:
        """Scaled so that a class's scores have a spread of 1."""
        weights = np.linalg.solve(self.covariance, self.means[1] - self.means[0])
        return np.asarray(weights / (np.sqrt(weights @ self.covariance @ weights) or 1.0))

    def __call__(self, features: Floats) -> Floats:
        return np.asarray((features - self.means.mean(axis=0)) @ self.weights)

    def taught(self, features: Floats, second: bool, rate: float = RATE) -> Self:
        """After one labelled trial (Höhne 2015, equations 2.9 and 2.10)."""
        deviation = self._bounded(features - self.means[int(second)])
        means = self.means.copy()
        means[int(second)] += rate * deviation
        return replace(
            self, means=means, covariance=(1 - rate) * self.covariance + rate * np.outer(deviation, deviation)
        )

    def recentred(self, features: Floats, rate: float = RATE) -> Self:
        """After one trial without a label: both means follow the drift. It assumes balanced classes."""
        return replace(self, means=self.means + rate * self._bounded(features - self.means.mean(axis=0)))

    def _bounded(self, deviation: Floats) -> Floats:
        """One artefact must not drag the classifier away."""
        reach = _CLIP_SD * np.sqrt(np.diag(self.covariance))
        return np.clip(deviation, -reach, reach)
