"""Bit rates (information transfer) of selections, after Wolpaw and after Nykopp."""

from math import log2

import numpy as np

from models.arrays import Floats


def wolpaw_bits(options: int, accuracy: float) -> float:
    """Returns Wolpaw's bits per selection, which are 0 at or below chance."""
    if accuracy <= 1 / options:
        return 0.0
    errors = (1 - accuracy) * log2((1 - accuracy) / (options - 1)) if accuracy < 1 else 0.0
    return log2(options) + accuracy * log2(accuracy) + errors


def nykopp_bits(confusions: Floats) -> float:
    """Returns Nykopp's bits per selection: the channel capacity of a confusion matrix, by Blahut-Arimoto.

    There is a row for each intention. Unlike Wolpaw's rate, it tells choosing nothing from choosing wrongly.
    """
    channel = confusions / confusions.sum(axis=1, keepdims=True)
    prior = np.full(len(channel), 1 / len(channel))
    bits = 0.0
    for _ in range(200):
        ratios = np.divide(channel, prior @ channel, out=np.ones_like(channel), where=channel > 0)
        gains = np.sum(channel * np.log2(ratios), axis=1)
        if gains.max() - (bits := float(prior @ gains)) < 1e-5:
            break
        prior = prior * 2**gains / np.sum(prior * 2**gains)
    return bits


def even_confusions(options: int, right: int, wrong: int, nothing: int) -> Floats:
    """Returns a confusion matrix in which all options fare alike, for when trials are too few to fill one.

    The last column counts the trials in which nothing was chosen.
    """
    mistaken = wrong / (options - 1)
    return np.column_stack([(right - mistaken) * np.eye(options) + mistaken, np.full(options, nothing)])
