"""Times a board's samples by its packet counter, however they are bunched on their way here."""

from collections import deque

import numpy as np

from devices.losses import SHORT_S, filled, lost_by_steps
from models.arrays import Floats, Ints

_LAP = 256
_BLOCK_S, _MEMORY_S, _RATE_FROM_S = 0.25, 30.0, 3.0
# A converter's own oscillator can be a few per cent off.
_MOST_SKEW = 0.03
_ON_TIME_S = 0.1
# Samples that arrived this far apart cannot be two parts of one burst.
_APART_S = 0.4
# A busy computer can make two bursts in a row a little late.
_BUSY_S = 1.5


class ArrivalFloor:
    """The line under the arrival times of numbered samples, which no burst or stall moves."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._period_s = 1 / rate_hz
        self._zero_s = np.inf
        self._promptest: deque[tuple[int, float]] = deque()
        """The number and arrival of the promptest sample in each block."""

    @property
    def known(self) -> bool:
        return bool(self._promptest)

    def times_s(self, numbers: Ints) -> Floats:
        return np.asarray(self._zero_s + numbers * self._period_s)

    def forget(self) -> None:
        """Starts a new line, at the rate that was learnt."""
        self._promptest.clear()
        self._zero_s = np.inf

    def add(self, numbers: Ints, arrivals_s: Floats) -> None:
        zeros_s = arrivals_s - numbers * self._period_s
        best = int(zeros_s.argmin())
        point = (int(numbers[best]), float(arrivals_s[best]))
        block = _BLOCK_S * self._rate_hz
        self._zero_s = min(self._zero_s, float(zeros_s[best]))
        if not self._promptest or point[0] // block > self._promptest[-1][0] // block:
            self._promptest.append(point)
            while point[0] - self._promptest[0][0] > _MEMORY_S * self._rate_hz:
                self._promptest.popleft()
            self._fit()
        elif zeros_s[best] < self._promptest[-1][1] - self._promptest[-1][0] * self._period_s:
            self._promptest[-1] = point

    def _fit(self) -> None:
        """Takes the line below all points that is nearest to them: their lower hull's middle edge."""
        numbers, arrivals_s = np.array(self._promptest).T
        if numbers[-1] - numbers[0] >= _RATE_FROM_S * self._rate_hz:
            left = numbers < numbers.mean()
            slopes = (arrivals_s[~left] - arrivals_s[left, None]) / (numbers[~left] - numbers[left, None])
            stretch = np.clip(slopes.min(axis=1).max() * self._rate_hz, 1 - _MOST_SKEW, 1 + _MOST_SKEW)
            self._period_s = float(stretch) / self._rate_hz
        self._zero_s = float((arrivals_s - numbers * self._period_s).min())


class PacketClock:
    """Numbers samples by a counter of one byte, fills in the lost ones, and gives each its time.

    The counter cannot tell of whole laps, nor of a pause of the board. So a late sample waits until one after
    it is on time. If none is, or one comes before its time, the doubtful ones are dropped and leave a gap.
    """

    def __init__(self, rate_hz: float, step: int) -> None:
        """Starts a clock for a counter that goes up by `step` for each sample."""
        self._rate_hz = rate_hz
        self._step = step
        self._half_lap_s = _LAP / step / rate_hz / 2
        self._floor = ArrivalFloor(rate_hz)
        self.restart()

    def restart(self) -> None:
        """Takes note that the stream, and so its counter, begins anew."""
        self._floor.forget()
        self._counter: Floats = np.empty(0)
        self._number = 0
        self._waiting: tuple[Floats, Ints, Floats] | None = None
        self._last: tuple[Floats, Ints] | None = None
        self._gap_until_s = self._last_s = -np.inf

    def __call__(self, samples: Floats, counter: Floats, arrivals_s: Floats) -> tuple[Floats, Floats, int]:
        """Returns the samples whose times are certain, those times, and how many were filled in."""
        if not len(samples):
            return samples, arrivals_s, 0
        numbers = self._numbered(counter)
        if self._waiting:
            samples = np.concatenate([self._waiting[0], samples])
            numbers = np.concatenate([self._waiting[1], numbers])
            arrivals_s = np.concatenate([self._waiting[2], arrivals_s])
        start, stop = self._certain(numbers, arrivals_s)
        self._waiting = (samples[stop:], numbers[stop:], arrivals_s[stop:]) if stop < len(samples) else None
        if start < stop:
            self._floor.add(numbers[start:stop], arrivals_s[start:stop])
            start += int(np.searchsorted(self._floor.times_s(numbers[start:stop]), self._gap_until_s))
        if start == stop:
            return samples[:0], arrivals_s[:0], 0
        return self._whole(samples[start:stop], numbers[start:stop])

    def _numbered(self, counter: Floats) -> Ints:
        both = np.concatenate([self._counter, counter])
        lost = lost_by_steps(np.diff(both) % _LAP, self._step)
        numbers = self._number + np.cumsum(1 + np.append(0, lost)[-len(counter) :])
        self._counter, self._number = both[-_LAP:], int(numbers[-1])
        return np.asarray(numbers)

    def _certain(self, numbers: Ints, arrivals_s: Floats) -> tuple[int, int]:
        """Returns the span that can be timed now. What comes before it never can."""
        late_s = arrivals_s - self._floor.times_s(numbers)
        if self._floor.known and abs(late_s.min()) < _ON_TIME_S:
            return 0, int(np.flatnonzero(late_s < _ON_TIME_S)[-1]) + 1
        apart = np.abs(arrivals_s - arrivals_s[0]) > _APART_S
        may_be_busy = 0 < late_s.min() < self._half_lap_s and np.ptp(arrivals_s) < _BUSY_S
        if may_be_busy or not apart.any():
            return 0, 0
        if not self._floor.known:
            return 0, len(numbers)
        self._floor.forget()
        # A shorter gap would be taken for jitter, and smoothed over.
        self._last, self._gap_until_s = None, self._last_s + 2 * SHORT_S
        return int(apart.argmax()), len(numbers)

    def _whole(self, samples: Floats, numbers: Ints) -> tuple[Floats, Floats, int]:
        came = len(samples)
        known = int(self._last is not None)
        if self._last:
            samples = np.concatenate([self._last[0], samples])
            numbers = np.concatenate([self._last[1], numbers])
        self._last = samples[-1:], numbers[-1:]
        rows = filled(samples, np.diff(numbers, prepend=numbers[0] - 1) - 1, self._rate_hz, [])[0][known:]
        times_s = self._floor.times_s(np.arange(numbers[0] + known, numbers[-1] + 1))
        self._last_s = float(times_s[-1])
        return rows, times_s, len(rows) - came
