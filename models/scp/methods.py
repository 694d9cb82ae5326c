"""The six SCP classifiers of Hinterberger 2003.

Trials are shaped (trials, bins), and positive scores mean positivity.
"""

from dataclasses import dataclass

import numpy as np
import pywt

from models.arrays import Flags, Floats
from models.erp.covariance import ledoit_wolf
from models.scp.trials import BASELINE_BINS, Layout
from models.two_class import spread_within

METHODS = ("threshold", "mixed", "lda", "zda", "wavelet-lda", "wavelet-zda")
# The bin from 312.5 to 375 ms after the feedback starts, where its ERP peaks.
_ERP_BIN = 5
_SMOOTHNESS = 5.0


def cursor_path(trials: Floats, feedback: slice, mixed: bool) -> Floats:
    """Returns the 500 ms moving average at each bin of the feedback.

    The mixed filter shows one bin as it is.
    """
    ends = range(feedback.start, min(feedback.stop, trials.shape[1]))
    widths = [1 if mixed and end == feedback.start + _ERP_BIN else BASELINE_BINS for end in ends]
    columns = [
        trials[:, max(0, end + 1 - width) : end + 1].mean(axis=1)
        for end, width in zip(ends, widths, strict=True)
    ]
    return np.array(columns).reshape(len(columns), len(trials)).T


def zda(features: Floats, positive: Flags) -> tuple[Floats, Floats]:
    """Fits ZDA (equations 3 to 5). It is linear, so it returns weights and the point at which K is 0."""
    g_neg, g_pos = features[~positive].mean(axis=0), features[positive].mean(axis=0)
    s_neg, s_pos = (
        np.maximum(features[wanted].std(axis=0, ddof=1), 1e-9) for wanted in (~positive, positive)
    )
    w = (g_pos - g_neg) / np.hypot(s_neg, s_pos)
    slope = 1 / s_neg + 1 / s_pos
    return w * slope, (g_neg / s_neg + g_pos / s_pos) / slope


def lda(features: Floats, positive: Flags, in_time: bool) -> tuple[Floats, Floats]:
    """Fits LDA (equations 1 and 2), regularized because a run has hardly more trials than bins."""
    means = np.stack([features[~positive].mean(axis=0), features[positive].mean(axis=0)])
    noise = features - means[positive.astype(int)]
    # Wavelet coefficients differ widely in size, which shrinkage would otherwise erase.
    scale = np.ones(noise.shape[1]) if in_time else np.maximum(noise.std(axis=0), 1e-9)
    covariance = ledoit_wolf(noise / scale) + 1e-12 * np.eye(len(scale))
    if in_time:
        # The potentials are slow, so weights that jump from bin to bin would fit noise.
        steps = np.diff(np.eye(len(scale)), axis=0)
        covariance += _SMOOTHNESS * np.mean(np.diag(covariance)) * steps.T @ steps
    return np.linalg.solve(covariance, (means[1] - means[0]) / scale) / scale, means.mean(axis=0)


def wavelet_matrix(bins: int) -> Floats:
    """Returns the Daubechies D4 transform (pyramid algorithm), as a matrix from bins to coefficients."""
    approximation = np.eye(bins)
    details = []
    while approximation.shape[1] >= 4:
        approximation, detail = pywt.dwt(approximation, "db2", mode="periodization")
        details.append(detail)
    return np.hstack([approximation, *details[::-1]])


@dataclass(frozen=True)
class Classifier:
    """A fitted SCP classifier, by one of `METHODS`."""

    method: str
    layout: Layout
    weights: Floats
    """For each bin. A threshold method has one, for the electrode's polarity."""
    neutral: Floats
    """The mean of both tasks, which stands in for bins that are still to come."""
    boundary: float
    """Between equally likely tasks. For a threshold method it is in microvolts."""

    @classmethod
    def fit(cls, method: str, layout: Layout, trials: Floats, positive: Flags) -> "Classifier":
        neutral = (trials[positive].mean(axis=0) + trials[~positive].mean(axis=0)) / 2
        if method in ("threshold", "mixed"):
            shift = cursor_path(trials, layout.feedback, False).mean(axis=1)
            polarity = np.array([1.0 if shift[positive].mean() >= shift[~positive].mean() else -1.0])
            return cls(method, layout, polarity, neutral, 0.0).centred(trials, positive)
        basis = wavelet_matrix(trials.shape[1]) if method.startswith("wavelet") else np.eye(trials.shape[1])
        weights, zero = (
            lda(trials @ basis, positive, method == "lda")
            if method.endswith("lda")
            else zda(trials @ basis, positive)
        )
        return cls(method, layout, basis @ weights, neutral, float(zero @ weights))

    def centred(self, trials: Floats, positive: Flags) -> "Classifier":
        outputs = self(trials) + self.boundary
        middle = float(np.median(outputs[positive]) + np.median(outputs[~positive])) / 2
        return Classifier(self.method, self.layout, self.weights, self.neutral, middle)

    def __call__(self, trials: Floats) -> Floats:
        """Returns the outcome of whole trials, or the cursor's place in unfinished ones."""
        missing = len(self.neutral) - trials.shape[1]
        if self.method in ("threshold", "mixed"):
            path = self.weights[0] * cursor_path(trials, self.layout.feedback, self.method == "mixed")
            if not path.shape[1]:
                return np.zeros(len(trials))
            ended = trials.shape[1] >= self.layout.feedback.stop
            return np.asarray((path.max(axis=1) if ended else path[:, -1]) - self.boundary)
        rest = self.neutral[trials.shape[1] :] @ self.weights[trials.shape[1] :] if missing else 0.0
        return np.asarray(trials @ self.weights[: trials.shape[1]] + rest - self.boundary)

    def standardized(self, training: Floats, positive: Flags, trials: Floats) -> Floats:
        return self(trials) / spread_within(self(training), positive)
