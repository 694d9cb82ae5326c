"""Detects stale samples: a repeated buffer, a frozen value, or NaN throughout."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from models.arrays import Flags, Floats
from models.translation import lazy

FLAT = lazy("The amplifier sends no signal: every channel is flat. Check the reference and the ground.")

_MEMORY_S = 5.0
_LONGEST_FILL_S = 10.0
# Real EEG never repeats so many values, for so long, to the last bit.
_FEWEST_VALUES = 32
_FEWEST_ROWS = 8
_SHORTEST_S = 0.03


class Freshness:
    """Holds back stale rows. They come out as a gap of NaN, and only once a fresh row follows them."""

    def __init__(self, rate_hz: float, eeg_columns: Sequence[int]) -> None:
        self.flat = False
        """The newest samples do not change at all."""
        self.withholding = False
        self.stale_rows = 0
        """How many it has been given, with those that already were a gap."""
        self._columns = list(eeg_columns)
        self._rate_hz = rate_hz
        self._width = max(
            _FEWEST_ROWS, math.ceil(_FEWEST_VALUES / len(eeg_columns)), round(_SHORTEST_S * rate_hz)
        )
        # Random weights turn a row, and then a stretch of rows, into one number.
        weights = np.random.default_rng(0).integers(
            2**63, size=len(eeg_columns) + self._width, dtype=np.uint64
        )
        self._across, self._along = np.split(2 * weights + 1, [len(eeg_columns)])
        self._rows = self._along[1:]
        self._seen: set[int] = set()
        self._seen_before: set[int] = set()
        self._owed = 0
        self._last_s: float | None = None

    def __call__(self, samples: Floats, times_s: Floats) -> tuple[Floats, Floats]:
        if not len(samples):
            return samples, times_s
        stale = self._stale(np.ascontiguousarray(samples[:, self._columns], np.float32))
        self.withholding = bool(stale[-1])
        self.stale_rows += int(stale.sum())
        if not (self._owed or stale.any()):
            self._last_s = float(times_s[-1])
            return samples.astype(np.float32, copy=False), times_s
        if stale.all():
            self._owed += len(samples)
            return samples[:0], times_s[:0]
        end = len(stale) - int(np.argmin(stale[::-1]))
        owed = min(self._owed, round(_LONGEST_FILL_S * self._rate_hz)) if self._last_s is not None else 0
        gap_times_s = np.linspace(self._last_s or 0.0, times_s[0], owed + 2)[1:-1]
        self._owed, self._last_s = len(stale) - end, float(times_s[end - 1])
        rows = np.full((owed + end, samples.shape[1]), np.nan, np.float32)
        rows[owed:][~stale[:end]] = samples[~stale]
        return rows, np.concatenate([gap_times_s, times_s[:end]])

    def _stale(self, eeg: Floats) -> Flags:
        stale = np.asarray(~np.isfinite(eeg).any(axis=1))
        if not len(real := np.flatnonzero(~stale)):
            return stale
        rows = np.concatenate([self._rows, eeg[real].view(np.uint32).astype(np.uint64) @ self._across])
        self._rows = rows[1 - self._width :]
        self.flat = bool((self._rows == self._rows[0]).all())
        for place, stretch in enumerate((sliding_window_view(rows, self._width) @ self._along).tolist()):
            if stretch in self._seen or stretch in self._seen_before:
                stale[real[max(0, place + 1 - self._width)] : real[place] + 1] = True
            self._seen.add(stretch)
        if len(self._seen) > _MEMORY_S * self._rate_hz:
            self._seen, self._seen_before = set(), self._seen
        return stale
