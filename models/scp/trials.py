"""SCP trials as 16 mean amplitudes a second, without a high-pass filter."""

import math
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats

BINS_HZ = 16
BASELINE_BINS = 8
PREPARATION_S = 2.0
FEEDBACK_S = (0.75, 1.25)


@dataclass(frozen=True)
class Layout:
    """An SCP trial's number of bins before and after the onset of the action phase.

    With none before, the first bin is the baseline.
    """

    lead: int
    task: int

    @property
    def feedback(self) -> slice:
        """The bins in which a threshold can be reached. With no preparation, that is the whole task."""
        if not self.lead:
            return slice(min(BASELINE_BINS, self.task) - 1, self.task)
        start, stop = (self.lead + min(round(time_s * BINS_HZ), self.task) for time_s in FEEDBACK_S)
        return slice(min(start, stop - 1), stop)

    def span(self, task_bins: int, rate_hz: float) -> tuple[int, int]:
        return -math.floor(self.lead * rate_hz / BINS_HZ), math.floor(task_bins * rate_hz / BINS_HZ)

    def bins(self, samples: Floats, rate_hz: float) -> Floats:
        """Averages the samples of a `span` into (channels, bins), and subtracts the baseline."""
        count = round(len(samples) * BINS_HZ / rate_hz)
        edges = np.round(np.linspace(0, len(samples), count + 1)).astype(int)
        means = (np.add.reduceat(samples.astype(float), edges[:-1]) / np.diff(edges)[:, None]).T
        baseline = means[:, max(0, self.lead - BASELINE_BINS) : max(1, self.lead)]
        return np.asarray(means - baseline.mean(axis=1, keepdims=True))


def eye_weights(brain: Floats, eyes: Floats) -> Floats:
    """Returns each eye channel's weight in the brain channel, by EOG regression.

    `eyes` is shaped (trials, channels, bins).
    """
    # From bin to bin, where blinks dominate and the patient's own slow shift hardly shows.
    steps = (
        np.swapaxes(np.diff(eyes, axis=2), 1, 2).reshape(-1, eyes.shape[1])
        if eyes.shape[1]
        else np.zeros((1, 0))
    )
    if not steps.size:
        return np.zeros(0)
    power = steps.T @ steps
    return np.asarray(
        np.linalg.solve(
            power + (0.01 * np.trace(power) + 1e-9) * np.eye(len(power)), steps.T @ np.diff(brain).ravel()
        )
    )
