"""Turns a stream's uneven time stamps into one time for each sample."""

import numpy as np

from models.arrays import Floats

_GAP_S = 0.2
_LONGEST_FILL_S = 10.0
_SETTLING_S = 2.0


class Timeline:
    """Counts samples, and leans slowly toward the stamps to follow the true rate.

    Where the stamps jump, rows of NaN mark the gap, so that no epoch is cut across it.
    """

    def __init__(self, rate_hz: float) -> None:
        self._period_s = 1 / rate_hz
        self._last_s: float | None = None

    def __call__(self, samples: Floats, stamps_s: Floats) -> tuple[Floats, Floats]:
        cuts = np.flatnonzero(np.abs(np.diff(stamps_s)) > _GAP_S) + 1
        pieces = [
            self._place(*piece)
            for piece in zip(np.split(samples, cuts), np.split(stamps_s, cuts), strict=True)
        ]
        return np.concatenate([rows for rows, _ in pieces]), np.concatenate([times for _, times in pieces])

    def _place(self, samples: Floats, stamps_s: Floats) -> tuple[Floats, Floats]:
        if not len(samples):
            return samples, stamps_s
        span_s = len(samples) * self._period_s
        if self._last_s is None:
            self._last_s = float(stamps_s[-1]) - span_s
        error_s = float(stamps_s[-1]) - (self._last_s + span_s)
        if error_s > _GAP_S:
            lost = max(1, round(min(error_s, _LONGEST_FILL_S) / self._period_s))
            gap_times_s = np.linspace(self._last_s, self._last_s + error_s, lost + 1)[1:]
            self._last_s += error_s
            samples, times_s = self._place(samples, stamps_s)
            gap = np.full((lost, samples.shape[1]), np.nan, samples.dtype)
            return np.concatenate([gap, samples]), np.concatenate([gap_times_s, times_s])
        if error_s < -_GAP_S:
            # The stamps jumped back. Time cannot, so these samples have no place until it has caught up.
            samples, span_s = np.full_like(samples, np.nan), span_s / 100
        else:
            span_s += error_s * min(0.5, span_s / _SETTLING_S)
        times_s = np.linspace(self._last_s, self._last_s + span_s, len(samples) + 1)[1:]
        self._last_s += span_s
        return samples, times_s
