"""Common spatial patterns, or CSP (Höhne 2015, §2.3.2)."""

import numpy as np

from models.arrays import Flags, Floats, Ints
from models.erp.covariance import shrink, tangent_vectors

_RIDGE = 0.01
_LEANING = 1.5


def csp_filters(
    covariances: Floats, second: Flags, remoteness: Floats, pairs: int, rows: Ints | None = None
) -> Floats:
    """Returns CSP filters as rows, from the most power in the first class to the most in the second.

    The ridge keeps rank-deficient data solvable. A channel is penalized for its `remoteness` from the motor
    cortex, by less the more trials there are. `rows` are the trials that `second` labels, if not all. A stack
    of sets of trials gives a stack of filters.
    """
    *stack, trials, size, _ = covariances.shape
    shares = np.zeros((2, trials))
    shares[:, slice(None) if rows is None else rows] = [mask / mask.sum() for mask in (~second, second)]
    # Each trial counts alike, however large an artefact has made it.
    weights = shares / np.maximum(np.trace(covariances, axis1=-2, axis2=-1), 1e-12)[..., None, :]
    sums = (weights @ covariances.reshape(*stack, trials, -1)).reshape(*stack, 2, size, size)
    first_class, second_class = np.moveaxis(sums, -3, 0)
    both = first_class + second_class
    power = np.diagonal(both, axis1=-2, axis2=-1)
    penalty = _RIDGE * power.mean(axis=-1, keepdims=True) + _LEANING / len(second) * power * remoteness**2
    whitening = np.linalg.inv(np.linalg.cholesky(both + penalty[..., None] * np.eye(size)))
    _, vectors = np.linalg.eigh(whitening @ (second_class - first_class) @ np.swapaxes(whitening, -1, -2))
    kept = np.arange(size)
    return np.asarray(np.swapaxes(vectors[..., (kept < pairs) | (kept >= size - pairs)], -1, -2) @ whitening)


def patterns(filters: Floats, covariance: Floats) -> Floats:
    """Returns each component's scalp pattern (Haufe 2014).

    A filter also cancels noise, so it is no such map.
    """
    return np.asarray(np.linalg.pinv(filters @ covariance @ filters.T) @ filters @ covariance)


def band_features(components: Floats, reference_inverse_root: Floats) -> Floats:
    """Returns the log-variances of the components' covariances or, given a reference, tangent vectors."""
    components = components + 1e-9 * np.eye(components.shape[-1])
    if reference_inverse_root.size:
        return tangent_vectors(shrink(components, 0.01), reference_inverse_root)
    return np.asarray(np.log(np.diagonal(components, axis1=-2, axis2=-1)))
