"""Cross-validation and statistics for trials of two classes."""

from collections.abc import Callable

import numpy as np
from scipy import special

from models.arrays import Flags, Floats, Ints

FOLDS = 5


def class_folds(labels: Ints | Flags) -> Ints:
    """Returns each trial's fold. Each class is cut into stretches of time, so every fold has all classes."""
    folds = np.zeros(len(labels), int)
    for label in np.unique(labels):
        count = int(np.sum(labels == label))
        folds[labels == label] = np.arange(count) * FOLDS // count
    return folds


def held_out(second: Flags, score: Callable[[Flags], Floats]) -> Floats:
    """Returns cross-validated scores. `score` is given the training trials, and scores all the others."""
    folds = class_folds(second)
    scores = np.zeros(len(second))
    for fold in np.unique(folds):
        scores[folds == fold] = score(folds != fold)
    return scores


def correlation(scores: Floats, second: Flags) -> float:
    """Returns the point-biserial correlation of the scores with the class."""
    spread = scores.std() * second.std()
    return float(np.mean((scores - scores.mean()) * second) / spread) if spread else 0.0


def spread_within(scores: Floats, second: Flags) -> float:
    """Returns the within-class standard deviation, or 1 if there is none."""
    return float(np.sqrt((scores[second].var() + scores[~second].var()) / 2)) or 1.0


def d_prime(scores: Floats, second: Flags) -> float:
    """Returns d′: the distance between the class means, in within-class standard deviations."""
    return float(scores[second].mean() - scores[~second].mean()) / spread_within(scores, second)


def cross_validated_p(auc: float, second: Flags) -> float:
    """Returns the p value of a one-sided Mann-Whitney test on held-out scores, with twice its variance.

    Each trial trains the decoder that scores another and is scored by one that the other trained. That counts
    every pair twice, which a plain test would mistake for evidence.
    """
    hits, others = int(second.sum()), int((~second).sum())
    return float(special.ndtr((0.5 - auc) / np.sqrt(2 * (hits + others + 1) / (12 * hits * others))))
