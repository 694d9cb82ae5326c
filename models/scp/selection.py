"""Chooses the SCP method by cross-validation, and adapts its threshold to drift."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from models.arrays import Flags, Floats
from models.scp.methods import METHODS, Classifier
from models.scp.trials import Layout
from models.two_class import correlation, held_out

_RATE = 0.03


def method_scores(method: str, layout: Layout, trials: Floats, positive: Flags) -> Floats:
    """Returns one method's cross-validated scores, with a within-class standard deviation of about 1."""

    def score(training: Flags) -> Floats:
        fitted = Classifier.fit(method, layout, trials[training], positive[training])
        return fitted.standardized(trials[training], positive[training], trials[~training])

    return held_out(positive, score)


def best_method(layout: Layout, trials: Floats, positive: Flags) -> str:
    return max(
        METHODS, key=lambda method: correlation(method_scores(method, layout, trials, positive), positive)
    )


def best_method_scores(layout: Layout, trials: Floats, positive: Flags) -> Floats:
    """Returns scores from nested cross-validation, in which each fold also chooses its method."""

    def score(training: Flags) -> Floats:
        known = trials[training], positive[training]
        return Classifier.fit(best_method(layout, *known), layout, *known).standardized(
            *known, trials[~training]
        )

    return held_out(positive, score)


@dataclass(frozen=True)
class Criterion:
    """The adaptive threshold at which a standardized score turns from a rejection into a selection."""

    d_prime: float
    selections: float
    """The share of trials that ask for a selection."""
    drift: float = 0.0

    def __call__(self, score: float) -> float:
        share = min(max(self.selections, 0.2), 0.8)
        return score - self.drift + math.log(share / (1 - share)) / max(self.d_prime, 1.0)

    def after(self, score: float, positive: bool | None) -> Self:
        """Adapts to one trial. Without a label, its score is compared with that of the usual mix of tasks."""
        share = self.selections if positive is None else float(positive)
        surprise = float(np.clip(score - self.drift - (share - 0.5) * self.d_prime, -4, 4))
        return replace(
            self,
            drift=self.drift + _RATE * surprise,
            selections=self.selections + _RATE * (share - self.selections),
        )
