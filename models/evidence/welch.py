"""Welch's t test, the original decision rule of PASS2D (Höhne 2010, §II.F)."""

from collections.abc import Sequence

import numpy as np

from models.arrays import Floats


def welch_p_values(scores: Sequence[Sequence[float]]) -> Floats:
    """Returns each key's one-sided p value for its scores being higher than all the others together."""
    from scipy.special import stdtr  # slow to import, and the first window can do without

    counts = np.array([len(own) for own in scores])
    sums, squares = (np.array([np.sum(np.power(own, power)) for own in scores]) for power in (1, 2))
    # Row 0 is the key itself, and row 1 the rest.
    counts, sums, squares = (np.stack([part, part.sum() - part]) for part in (counts, sums, squares))
    means = sums / counts
    errors = np.maximum(squares / counts - means**2, 1e-12) / (counts - 1)
    freedom = errors.sum(axis=0) ** 2 / np.sum(errors**2 / (counts - 1), axis=0)
    return np.asarray(stdtr(freedom, (means[1] - means[0]) / np.sqrt(errors.sum(axis=0))))
