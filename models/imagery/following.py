"""Tells whether a patient followed the cues of a block, or slept through it."""

import numpy as np
from scipy import stats

from models.arrays import Flags, Floats
from models.erp.validation import area_under_curve

_SIGNIFICANCE = 0.01
_LEAST_AUC_OF_A_HALF = 0.7


def followed_throughout(scores: Floats, second: Flags) -> bool:
    """Returns whether the scores follow the cues beyond chance, and in both halves of the block.

    Each score must have been made before its trial was learnt from. Only their ranks count, so a shifted
    signal passes, and one that stays at either class does not.
    """
    halves = np.array_split(np.arange(len(second)), 2)
    if any(second[half].all() or not second[half].any() for half in halves):
        return False
    return bool(
        stats.mannwhitneyu(scores[second], scores[~second], alternative="greater").pvalue <= _SIGNIFICANCE
        and all(area_under_curve(scores[half], second[half]) >= _LEAST_AUC_OF_A_HALF for half in halves)
    )
