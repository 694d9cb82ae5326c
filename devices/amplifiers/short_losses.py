"""Notices from a live stream's stamps that a few samples were lost, and bridges them."""

from collections import deque
from itertools import pairwise
from statistics import median

import numpy as np

from devices.losses import SHORT_S, bridge
from models.arrays import Floats

_BLOCK_S = 0.25
_BLOCKS = 24
_FEWEST_BLOCKS = 6
_LEAST_S = 0.012
_QUIET_CALLS = 20
# One late burst can be longer than a block.
_PULLS = 3


class ShortLosses:
    """Finds short losses in a live stream, and bridges them.

    A loss raises the least delay of the stamps for good, a stall only for a moment. So late samples are held
    back for about a quarter of a second, until it is clear which it was.
    """

    def __init__(self, rate_hz: float, held_columns: list[int]) -> None:
        self.bridged = 0
        self._rate_hz = rate_hz
        self._held_columns = held_columns
        self._block = max(2, round(_BLOCK_S * rate_hz))
        self._count = self._in_block = self._quiet_calls = self._late_pulls = 0
        self._least_s = self._limit_s = self._floor_s = np.inf
        self._floors_s: deque[float] = deque(maxlen=_BLOCKS)
        self._waiting: tuple[Floats, Floats] | None = None
        self._last: tuple[Floats, float] | None = None

    def __call__(self, samples: Floats, stamps_s: Floats) -> tuple[Floats, Floats]:
        self._quiet_calls = 0 if len(samples) else self._quiet_calls + 1
        self._late_pulls = self._late_pulls + bool(len(samples)) if self._waiting else 1
        if self._waiting:
            samples, stamps_s = (
                np.concatenate(parts) for parts in zip(self._waiting, (samples, stamps_s), strict=True)
            )
        self._waiting = None
        pieces = [(samples[:0], stamps_s[:0])]
        while len(samples):
            delays_s = stamps_s - (self._count + np.arange(len(samples))) / self._rate_hz
            on_time = np.flatnonzero(delays_s <= self._floor_s + self._limit_s)
            if len(on_time):
                taken = min(int(on_time[-1]) + 1, self._block)
            elif (
                sure := len(samples) >= self._block and self._late_pulls >= _PULLS
            ) or self._quiet_calls >= _QUIET_CALLS:
                pieces += self._bridge(samples[0], delays_s if sure else delays_s[:1])
                taken = min(len(samples), self._block)
            else:
                self._waiting = samples, stamps_s
                break
            pieces.append(self._pass(samples[:taken], stamps_s[:taken]))
            samples = samples[taken:]
            stamps_s = stamps_s[taken:]
        return np.concatenate([rows for rows, _ in pieces]), np.concatenate([stamps for _, stamps in pieces])

    def _bridge(self, after: Floats, delays_s: Floats) -> list[tuple[Floats, Floats]]:
        rise_s = float(delays_s.min() - self._floor_s)
        half = len(delays_s) // 2
        # A backlog that is still being worked off has a falling delay.
        level = (
            len(delays_s) >= self._block and delays_s[:half].min() - delays_s[half:].min() < self._limit_s / 2
        )
        if not (level and self._last and rise_s <= SHORT_S):
            # The timeline makes a gap of a long one. Until the delays are known again, nothing is held.
            self._floors_s.clear()
            self._in_block = 0
            self._least_s = np.inf
            self._floor_s = np.inf
            return []
        rows = round(rise_s * self._rate_hz)
        (before, before_s) = self._last
        self.bridged += rows
        self._count += rows
        stamps_s = before_s + np.arange(1, rows + 1) / self._rate_hz
        return [(bridge(before, after, rows, self._held_columns), stamps_s)]

    def _pass(self, samples: Floats, stamps_s: Floats) -> tuple[Floats, Floats]:
        delays_s = stamps_s - (self._count + np.arange(len(samples))) / self._rate_hz
        self._count, self._in_block = self._count + len(samples), self._in_block + len(samples)
        self._least_s, self._last = (
            min(self._least_s, float(delays_s.min())),
            (samples[-1], float(stamps_s[-1])),
        )
        if self._in_block >= self._block:
            self._floors_s.append(self._least_s)
            self._in_block = 0
            self._least_s = np.inf
            if len(self._floors_s) >= _FEWEST_BLOCKS:
                wobbles_s = sorted(abs(later - earlier) for earlier, later in pairwise(self._floors_s))
                self._limit_s = max(_LEAST_S, 1.5 / self._rate_hz) + 4 * wobbles_s[3 * len(wobbles_s) // 4]
                self._floor_s = median(list(self._floors_s)[-3:]) if self._limit_s < SHORT_S else np.inf
        return samples, stamps_s
