"""Tests whether targets can be told from other stimuli before the brain could have responded to them."""

import numpy as np
from scipy import special

from models.arrays import Floats
from models.erp.covariance import ledoit_wolf, mean_difference
from models.erp.features import EpochSettings
from models.erp.validation import LabelledEpochs, area_under_curve

EARLY_S = 0.05
"""Until then, attention changes the EEG by well under a microvolt."""
_BINS = 5
_CLIP_SD = 4.0
_CERTAIN_Z = 4.0
_SHARE_OF_D_PRIME = 0.5


def early_epochs(rate_hz: float) -> EpochSettings:
    """Returns how to cut one bin before the onset and `EARLY_S` after it, in a band that keeps edges."""
    bin_s = EARLY_S / _BINS
    return EpochSettings((1.0, min(40.0, 0.45 * rate_hz)), (1, 2), EARLY_S + bin_s, _BINS + 1, -bin_s)


def early_scores(early: LabelledEpochs) -> Floats:
    """Returns each stimulus's held-out score from a linear discriminant on its `early_epochs`."""
    # From bin to bin, since the slow responses to earlier stimuli run on through the onset. A leak jumps.
    steps = np.nan_to_num(np.diff(early.epochs, axis=2)).reshape(len(early.epochs), -1)
    spread = np.median(np.abs(steps), axis=0) / special.ndtri(0.75)
    steps = np.divide(steps, spread, out=np.zeros_like(steps), where=spread > 0).clip(-_CLIP_SD, _CLIP_SD)
    scores = np.full(len(steps), np.nan)
    for train, held in early.splits():
        known = steps[train]
        targets = early.targets[train]
        if targets.any() and not targets.all():
            centre = known.mean(axis=0)
            covariance = ledoit_wolf(known - centre) + 1e-9 * np.eye(len(centre))
            scores[held] = (steps[held] - centre) @ np.linalg.solve(
                covariance, mean_difference(known, targets)
            )
    return scores


def comes_too_early(early: LabelledEpochs, auc: float) -> bool:
    """Returns whether the first `EARLY_S` surely hold a large part of what gave a decoder this `auc`.

    Overlapping responses and the acausal filters of other programs put only faint differences early.
    """
    scores = early_scores(early)
    targets = early.targets[np.isfinite(scores)]
    hits, others = int(targets.sum()), int((~targets).sum())
    if not (hits and others):
        return False
    early_auc = area_under_curve(scores, early.targets)
    chance_error = np.sqrt((hits + others + 1) / (12 * hits * others))
    early_d, whole_d = special.ndtri(np.minimum([early_auc, auc], 0.999))
    return bool(early_auc > 0.5 + _CERTAIN_Z * chance_error and early_d >= _SHARE_OF_D_PRIME * whole_d)
