"""Turns samples at any rate into 32 frames a second, and follows the background in them."""

import math
from typing import Literal, TypeAlias

import numpy as np

from models.arrays import Floats, Ints
from models.errors import InputError
from models.signal.filters import BandPass
from models.translation import _

Band: TypeAlias = Literal["slow", "low", "high"]

FRAME_HZ = 32
_BANDS_HZ: dict[Band, tuple[float, float]] = {
    "slow": (0.05, 10.0),
    "low": (18.0, 45.0),
    "high": (35.0, 140.0),
}
_MAINS_HZ = (50.0, 60.0, 100.0, 120.0)
# After a gap the filters ring for this many frames, which would pass for a movement.
_SLOW_RINGING, _FAST_RINGING = 4, 24
_LOWEST_RATE_HZ = 2 * FRAME_HZ
_BACKGROUND_S = 30
# Low enough that a patient who moves all the time does not raise their own threshold.
_BACKGROUND_RANK = 9
_STEADY_S = 16


def lead_of(channels: Floats) -> Floats:
    """Returns the first of one or two columns, less the second."""
    channels = np.where(np.isfinite(channels), channels, np.nan).astype(float)
    return np.asarray(channels[:, :1] - channels[:, 1:].sum(axis=1, keepdims=True))


class Framer:
    """Gives each frame's mean in the slow band, or its RMS in a muscle's band, in microvolts.

    Samples are shaped (samples, leads). A frame that a gap has spoilt is NaN.
    """

    def __init__(self, band: Band, rate_hz: float, leads: int) -> None:
        if rate_hz < _LOWEST_RATE_HZ:
            raise InputError(
                _(
                    "A small movement needs at least {lowest_hz} samples a second, and there are {rate_hz:g}."
                ).format(lowest_hz=_LOWEST_RATE_HZ, rate_hz=rate_hz)
            )
        low_hz, high_hz = _BANDS_HZ[band]
        high_hz = min(high_hz, 0.45 * rate_hz)
        self._slow = band == "slow"
        self._per_frame = rate_hz / FRAME_HZ
        self._filter = (
            BandPass(rate_hz, leads, (low_hz, high_hz), (1, 4))
            if self._slow
            else BandPass(rate_hz, leads, (min(low_hz, 0.7 * high_hz), high_hz), (4, 4), _MAINS_HZ)
        )
        self._waiting: Floats = np.zeros((0, leads))
        self._frames = 0
        self._last_gap: Ints = np.zeros((1, leads), int)

    def __call__(self, samples: Floats) -> tuple[Floats, Ints]:
        """Returns the frames that these samples complete, and the row of each one's last sample."""
        kept = len(self._waiting)
        first = math.ceil(self._frames * self._per_frame)
        waiting = np.concatenate([self._waiting, samples])
        numbers = self._frames + np.arange(1, int(len(waiting) / self._per_frame) + 3)
        stops = np.ceil(numbers * self._per_frame).astype(int) - first
        stops = stops[stops <= len(waiting)]
        if not len(stops):
            self._waiting = waiting
            return waiting[:0], stops
        whole = waiting[: stops[-1]]
        self._waiting = waiting[stops[-1] :]
        self._frames += len(stops)
        starts = np.concatenate([[0], stops[:-1]])
        lengths = (stops - starts)[:, None]
        filtered = self._filter(whole)
        if self._slow:
            frames = np.add.reduceat(filtered, starts) / lengths
        else:
            frames = np.sqrt(np.add.reduceat(filtered**2, starts) / lengths)
        missing = np.logical_or.reduceat(~np.isfinite(whole), starts)
        counted = numbers[: len(stops), None]
        gaps = np.maximum(self._last_gap, np.maximum.accumulate(missing * counted))
        self._last_gap = gaps[-1:]
        frames[counted - gaps < (_SLOW_RINGING if self._slow else _FAST_RINGING)] = np.nan
        return frames, stops - kept - 1


def activity(seconds: Floats, band: Band) -> Floats:
    """Measures how much goes on in whole seconds of one lead's frames, shaped (seconds, frames)."""
    return np.asarray(np.abs(seconds[:, 4:] - seconds[:, :-4]).mean(1) if band == "slow" else seconds.mean(1))


def usual_background(frames: Floats, band: Band) -> float:
    """Returns the activity of a quiet second in one lead's frames, or 0 if the lead is dead."""
    each = activity(frames[: len(frames) // FRAME_HZ * FRAME_HZ].reshape(-1, FRAME_HZ), band)
    each = each[np.isfinite(each)]
    return float(np.quantile(each, _BACKGROUND_RANK / _BACKGROUND_S)) if len(each) else 0.0


class Background:
    """Follows the activity of a quiet second over the last half minute, starting from the usual one."""

    def __init__(self, band: Band, usual_uv: float) -> None:
        self._band = band
        self._seconds = [usual_uv] * _BACKGROUND_S
        self._waiting: Floats = np.zeros(0)
        self.now_uv = usual_uv

    @property
    def steady_uv(self) -> float:
        """The background that has hardly let up of late.

        Busy eyes leave quiet seconds, and a bad electrode leaves none.
        """
        return sorted(self._seconds[-_STEADY_S:])[1]

    def __call__(self, frames: Floats) -> Floats:
        """Returns the background at each frame, from the whole seconds before it."""
        kept = len(self._waiting)
        waiting = np.concatenate([self._waiting, frames])
        whole = len(waiting) // FRAME_HZ * FRAME_HZ
        self._waiting, values = waiting[whole:], [self.now_uv]
        for second in activity(waiting[:whole].reshape(-1, FRAME_HZ), self._band) if whole else ():
            if math.isfinite(second):
                self._seconds = [*self._seconds[1:], float(second)]
                self.now_uv = sorted(self._seconds)[_BACKGROUND_RANK]
            values.append(self.now_uv)
        return np.repeat(values, FRAME_HZ)[kept : len(waiting)]
