"""How much information selections carry."""

from math import log2

import numpy as np

from models.arrays import Floats


def wolpaw_bits(options: int, accuracy: float) -> float:
    """Bits per selection; 0 at or below chance."""
    if accuracy <= 1 / options:
        return 0.0
    errors = (1 - accuracy) * log2((1 - accuracy) / (options - 1)) if accuracy < 1 else 0.0
    return log2(options) + accuracy * log2(accuracy) + errors


def nykopp_bits(confusions: Floats) -> float:
    """The capacity of a channel with a row for each intention, by Blahut and Arimoto's iteration.

    Unlike Wolpaw's rate it knows that choosing nothing is not the same as choosing wrongly.
    """
    channel = confusions / confusions.sum(axis=1, keepdims=True)
    prior, bits = np.full(len(channel), 1 / len(channel)), 0.0
    for _ in range(200):
        ratios = np.divide(channel, prior @ channel, out=np.ones_like(channel), where=channel > 0)
        gains = np.sum(channel * np.log2(ratios), axis=1)
        if gains.max() - (bits := float(prior @ gains)) < 1e-5:
            break
        prior = prior * 2**gains / np.sum(prior * 2**gains)
    return bits


def even_confusions(options: int, right: int, wrong: int, nothing: int) -> Floats:
    """For too few trials to fill a matrix: all options fare alike. The last column is 'nothing'."""
    mistaken = wrong / (options - 1)
    return np.column_stack([(right - mistaken) * np.eye(options) + mistaken, np.full(options, nothing)])
