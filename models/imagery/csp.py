"""Common spatial patterns (Höhne 2015, §2.3.2)."""

import numpy as np
from scipy import linalg

from models.arrays import Flags, Floats
from models.erp.covariance import shrink, tangent_vectors

_RIDGE = 0.01
_LEANING = 1.5


def csp_filters(covariances: Floats, second: Flags, remoteness: Floats, pairs: int) -> Floats:
    """Rows, from the most power in the first class to the most in the second.

    The ridge keeps rank-deficient data solvable. `remoteness` from the motor cortex makes a channel costly,
    by less the more trials there are.
    """
    # Each trial counts alike, however large an artefact has made it.
    weights = 1 / np.maximum(np.trace(covariances, axis1=1, axis2=2), 1e-12)
    first_class, second_class = (
        np.tensordot(weights * mask / mask.sum(), covariances, 1) for mask in (~second, second)
    )
    both = first_class + second_class
    power = np.diag(both)
    penalty = _RIDGE * power.mean() + _LEANING / len(second) * power * remoteness**2
    _, vectors = linalg.eigh(second_class - first_class, both + np.diag(penalty))
    kept = np.arange(len(both))
    return np.asarray(vectors[:, (kept < pairs) | (kept >= len(both) - pairs)].T)


def patterns(filters: Floats, covariance: Floats) -> Floats:
    """Where each component shows on the scalp. A filter also cancels noise, and so shows no such thing."""
    return np.asarray(np.linalg.pinv(filters @ covariance @ filters.T) @ filters @ covariance)


def band_features(components: Floats, reference_inverse_root: Floats) -> Floats:
    """From the components' covariances: log-variances or, given a reference, tangent vectors."""
    components = components + 1e-9 * np.eye(components.shape[1])
    if reference_inverse_root.size:
        return tangent_vectors(shrink(components, 0.01), reference_inverse_root)
    return np.asarray(np.log(np.diagonal(components, axis1=1, axis2=2)))
