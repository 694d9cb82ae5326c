"""Turns a stream's uneven time stamps into one time for each sample."""

from itertools import pairwise

import numpy as np

from models.arrays import Floats

_GAP_S = 0.2
_LONGEST_FILL_S = 10.0
_SETTLING_S = 2.0
_RATE_SETTLING_S = 30.0
_CATCHING_UP_S = 10.0
_RATE_RANGE = (0.95, 1.05)
_QUIET_CALLS = 10


class Timeline:
    """Gives evenly spaced sample times, corrected slowly toward the stamps to follow the true rate.

    Where the stamps jump, rows of NaN mark the gap, so that no epoch is cut across it.
    """

    def __init__(self, rate_hz: float) -> None:
        self._period_s = self._nominal_s = 1 / rate_hz
        self._last_s: float | None = None
        self._held: tuple[Floats, Floats] | None = None
        self._quiet_calls = 0
        self._unbroken_s = 0.0
        self.gap_rows = 0

    def __call__(self, samples: Floats, stamps_s: Floats) -> tuple[Floats, Floats]:
        self._quiet_calls = 0 if len(samples) else self._quiet_calls + 1
        if self._held:
            samples, stamps_s = (
                np.concatenate(parts) for parts in zip(self._held, (samples, stamps_s), strict=True)
            )
        cuts = np.flatnonzero(np.abs(np.diff(stamps_s)) > _GAP_S) + 1
        edges = pairwise([0, *cuts.tolist(), len(samples)])
        *whole, last = ((samples[start:stop], stamps_s[start:stop]) for start, stop in edges)
        pieces = [self._place(*piece) for piece in whole]
        self._held = last if self._may_be_half_a_burst(last[1]) else None
        pieces.append((samples[:0], stamps_s[:0]) if self._held else self._place(*last))
        return np.concatenate([rows for rows, _ in pieces]), np.concatenate([times for _, times in pieces])

    def _may_be_half_a_burst(self, stamps_s: Floats) -> bool:
        """Tells whether these may be the first samples of a burst.

        Stamped on arrival, they look like a gap until the others are in.
        """
        if not len(stamps_s) or self._quiet_calls >= _QUIET_CALLS:
            return False
        span_s = len(stamps_s) * self._period_s
        bunched = stamps_s[-1] - stamps_s[0] < span_s / 2
        return bool(
            bunched and (self._last_s is None or stamps_s[-1] - self._last_s - span_s > span_s / 20 + 0.02)
        )

    def _place(self, samples: Floats, stamps_s: Floats) -> tuple[Floats, Floats]:
        if not len(samples):
            return samples, stamps_s
        span_s = len(samples) * self._period_s
        if self._last_s is None:
            self._last_s = float(stamps_s[-1]) - span_s
        error_s = float(stamps_s[-1]) - (self._last_s + span_s)
        self._unbroken_s = 0.0 if abs(error_s) > _GAP_S else self._unbroken_s + span_s
        if error_s > _GAP_S:
            lost = max(1, round(min(error_s, _LONGEST_FILL_S) / self._period_s))
            self.gap_rows += lost
            gap_times_s = np.linspace(self._last_s, self._last_s + error_s, lost + 1)[1:]
            self._last_s += error_s
            samples, times_s = self._place(samples, stamps_s)
            gap = np.full((lost, samples.shape[1]), np.nan, samples.dtype)
            return np.concatenate([gap, samples]), np.concatenate([gap_times_s, times_s])
        if error_s < -_GAP_S:
            # The stamps jumped back. Time cannot, so these samples have no place until it has caught up.
            samples = np.full_like(samples, np.nan)
            span_s = span_s / 100
        else:
            lean_s = error_s * min(0.5, span_s / _SETTLING_S)
            span_s += lean_s
            # A lean that never ends means another rate.
            if self._unbroken_s > _CATCHING_UP_S:
                stretch = self._period_s / self._nominal_s + lean_s / _RATE_SETTLING_S
                self._period_s = self._nominal_s * float(np.clip(stretch, *_RATE_RANGE))
        times_s = np.linspace(self._last_s, self._last_s + span_s, len(samples) + 1)[1:]
        self._last_s += span_s
        return samples, times_s
