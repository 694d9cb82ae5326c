"""Covariances of epochs shaped (epochs, channels, bins), and the spatial filters that follow from them."""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from models.arrays import Flags, Floats


def shrink(covariance: Floats, amount: float | Floats) -> Floats:
    """Shrinks a covariance, or a stack of them, toward the multiple of the identity with the same trace."""
    size = covariance.shape[-1]
    mean = np.trace(covariance, axis1=-2, axis2=-1)[..., None, None] / size
    return np.asarray((1 - amount) * covariance + amount * mean * np.eye(size))


def ledoit_wolf(noise: Floats) -> Floats:
    """Returns the Ledoit-Wolf covariance of centred rows.

    scikit-learn's version forms two more matrix products, and takes no stacks.
    """
    rows, size = noise.shape[-2:]
    sample = np.swapaxes(noise, -1, -2) @ noise / rows
    squares = np.sum(sample**2, axis=(-2, -1))
    error = (np.mean(np.sum(noise**2, axis=-1) ** 2, axis=-1) - squares) / rows
    distance = squares - np.trace(sample, axis1=-2, axis2=-1) ** 2 / size
    return shrink(sample, np.clip(error / np.maximum(distance, 1e-12), 1e-6, 1)[..., None, None])


def map_eigenvalues(symmetric: Floats, function: Callable[[Floats], Floats]) -> Floats:
    values, vectors = np.linalg.eigh(symmetric)
    return np.asarray((vectors * function(values)[..., None, :]) @ np.swapaxes(vectors, -1, -2))


def inverse_root(covariance: Floats) -> Floats:
    return map_eigenvalues(covariance, lambda values: values**-0.5)


def whitener(epochs: Floats) -> Floats:
    """Returns the whitening matrix for the middle axis.

    A little shrinkage keeps re-referenced or bridged channels invertible.
    """
    covariance = np.tensordot(epochs, epochs, axes=([0, 2], [0, 2])) / (epochs.shape[0] * epochs.shape[2])
    return inverse_root(shrink(covariance, 0.01))


def mean_difference(epochs: Floats, targets: Flags) -> Floats:
    return np.asarray(epochs[targets].mean(axis=0) - epochs[~targets].mean(axis=0))


def xdawn(epochs: Floats, targets: Flags) -> tuple[Floats, Floats]:
    """Returns the xDAWN filters (Rivet 2009) as rows, and their ratios of response to signal, best first."""
    white = whitener(epochs)
    directions, strengths, _ = linalg.svd(white @ mean_difference(epochs, targets), full_matrices=False)
    return directions.T @ white, strengths


def residuals(epochs: Floats, targets: Flags) -> Floats:
    """Returns each epoch less its class mean, flattened with all channels of one bin side by side."""
    means = np.stack([epochs[~targets].mean(axis=0), epochs[targets].mean(axis=0)])
    noise: Floats = epochs - means[targets.astype(int)]
    return np.swapaxes(noise, 1, 2).reshape(len(epochs), -1)


def block_toeplitz(covariance: Floats, channels: int) -> Floats:
    """Averages the channel blocks along each lag and tapers them linearly (Sosulski and Tangermann 2022)."""
    bins = len(covariance) // channels
    blocks = covariance.reshape(bins, channels, bins, channels)
    # Dividing a lag's sum by all bins, not by its own count, is the linear taper.
    ahead = [np.trace(blocks, offset=lag, axis1=0, axis2=2) / bins for lag in range(bins)]
    by_lag: Floats = np.stack([block.T for block in ahead[:0:-1]] + ahead)
    lags = np.arange(bins)[None, :] - np.arange(bins)[:, None] + bins - 1
    return np.asarray(np.swapaxes(by_lag[lags], 1, 2).reshape(covariance.shape))


def response_covariances(components: Floats, prototypes: Floats) -> Floats:
    """Returns the covariance of each epoch stacked under the mean response (Barachant and Congedo 2014)."""
    stacked = np.concatenate(
        [np.broadcast_to(prototypes, (len(components), *prototypes.shape)), components], axis=1
    )
    stacked = stacked - stacked.mean(axis=2, keepdims=True)
    return shrink(stacked @ np.swapaxes(stacked, 1, 2) / stacked.shape[2], 0.05)


def tangent_vectors(covariances: Floats, reference_inverse_root: Floats) -> Floats:
    """Projects covariances into the Riemannian tangent space at a reference (Barachant 2012)."""
    logarithms = map_eigenvalues(reference_inverse_root @ covariances @ reference_inverse_root, np.log)
    rows, columns = np.triu_indices(covariances.shape[-1])
    return np.asarray(logarithms[:, rows, columns] * np.where(rows == columns, 1.0, np.sqrt(2)))


def plain_mean(covariances: Floats) -> Floats:
    """Returns the mean over the first axis.

    Each trial counts alike, however large an artefact has made it.
    """
    traces = np.maximum(np.trace(covariances, axis1=-2, axis2=-1), 1e-12)[..., None, None]
    return np.asarray(np.mean(covariances / traces, axis=0) * np.exp(np.log(traces).mean(axis=0)))
