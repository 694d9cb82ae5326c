"""Tells whether the electrodes of a movement are flat, railed, loose or silent."""

import numpy as np

from models.arrays import Flags, Floats

_FLAT_UV = 0.1
_RAILED_SHARE = 0.5
# A loose electrode picks up the mains: many times the usual roughness, and much in itself.
_LOOSE_TIMES, _LOOSE_UV = 10.0, 200.0
# No movement that a patient makes on purpose lasts this long.
_BAD_SECONDS, _GOOD_SECONDS = 4, 2


def roughness(samples: Floats) -> Floats:
    """Returns each channel's mean step from sample to sample, in which hum and muscle dominate."""
    steps = np.abs(np.diff(np.where(np.isfinite(samples), samples, np.nan), axis=0))
    return np.asarray(np.nansum(steps, axis=0, dtype=float) / max(1, len(steps)))


class Contact:
    """Judges each second of raw samples. A few bad seconds in a row are a fault, and two good ones end it."""

    def __init__(self, rate_hz: float, usual_roughness_uv: Floats) -> None:
        self._second = round(rate_hz)
        self._usual_uv = usual_roughness_uv
        self._waiting: Floats = np.zeros((0, len(usual_roughness_uv)))
        self._against = 0
        self.good = True

    def __call__(self, samples: Floats) -> Flags:
        """Returns for each sample whether the contact was good before it."""
        kept = len(self._waiting)
        waiting = np.concatenate([self._waiting, samples])
        states = [self.good]
        for stop in range(self._second, len(waiting) + 1, self._second):
            agrees = self._is_sound(waiting[stop - self._second : stop]) == self.good
            self._against = 0 if agrees else self._against + 1
            if self._against >= (_BAD_SECONDS if self.good else _GOOD_SECONDS):
                self.good = not self.good
                self._against = 0
            states.append(self.good)
        self._waiting = waiting[(len(states) - 1) * self._second :]
        return np.repeat(np.array(states), self._second)[kept : len(waiting)]

    def _is_sound(self, second: Floats) -> bool:
        second = second[np.isfinite(second).all(axis=1)]
        if 2 * len(second) < self._second:
            return False
        low = second.min(axis=0)
        high = second.max(axis=0)
        railed = ((second == low) | (second == high)).mean(axis=0) > _RAILED_SHARE
        loose = (roughness(second) > _LOOSE_TIMES * self._usual_uv) & (second.std(axis=0) > _LOOSE_UV)
        return not ((high - low < _FLAT_UV) | railed | loose).any()
