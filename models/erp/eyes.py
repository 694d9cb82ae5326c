"""Removes eye artefacts (EOG) with a matrix that is fitted once and without labels (Höhne 2015, §2.3)."""

import warnings

import numpy as np

from models.arrays import Flags, Floats

FEWEST_FOR_ICA = 12
_MOST_COMPONENTS = 24
_MOST_SAMPLES = 30_000
_EYE_CORRELATION = 0.5


def by_regression(samples: Floats, eyes: Flags) -> Floats:
    """Returns the matrix that gives the other channels, less what those near the eyes predict of them."""
    matrix = np.eye(len(eyes))[~eyes]
    matrix[:, eyes] = -np.linalg.lstsq(samples[:, eyes], samples[:, ~eyes], rcond=1e-3)[0].T
    return matrix


def by_ica(samples: Floats, eyes: Flags) -> Floats | None:
    """Returns a matrix like that of `by_regression` that removes the ocular ICA components, if any."""
    import mne  # slow to import

    samples = samples[:: 1 + len(samples) // _MOST_SAMPLES]
    rank = int(np.linalg.matrix_rank(samples - samples.mean(axis=0), rtol=1e-4))
    with mne.use_log_level("error"), warnings.catch_warnings(action="ignore"):
        raw = mne.io.RawArray(1e-6 * samples.T, mne.create_info(len(eyes), 100.0, "eeg"))
        ica = mne.preprocessing.ICA(min(rank, _MOST_COMPONENTS), max_iter=100, random_state=0).fit(raw)
        sources = ica.get_sources(raw).get_data()
    # Both by regression, which keeps them in microvolts whatever scale the library uses.
    centred = samples - samples.mean(axis=0)
    patterns = np.linalg.lstsq(sources.T, centred)[0]
    filters = np.linalg.lstsq(centred, sources.T, rcond=1e-4)[0]
    correlations = np.abs(patterns) * sources.std(axis=1)[:, None] / (centred.std(axis=0) + 1e-12)
    ocular = (correlations[:, eyes].max(axis=1) > _EYE_CORRELATION) & eyes[np.abs(patterns).argmax(axis=1)]
    if not ocular.any():
        return None
    return np.asarray((np.eye(len(eyes)) - filters[:, ocular] @ patterns[ocular]).T[~eyes])


def eye_projection(samples: Floats, eyes: Flags) -> tuple[Floats, str]:
    """Returns the matrix that removes eye artefacts, and its method's name.

    `samples` are filtered, and shaped (samples, channels).
    """
    samples = samples[np.isfinite(samples).all(axis=1)]
    # A cable fault would take a component for itself, or set the regression.
    size = np.abs(samples[:, ~eyes]).max(axis=1)
    samples = samples[size <= 20 * np.median(size)]
    if len(eyes) >= FEWEST_FOR_ICA and (matrix := by_ica(samples, eyes)) is not None:
        return matrix, "ICA"
    return by_regression(samples, eyes), "regression"
