"""Sounds other than stimuli: the alarm, beeps and the feedback tone."""

from collections.abc import Sequence

import numpy as np

from models.arrays import Floats


class FeedbackTone:
    """The feedback bar as sound: low and on the left for one class, high and on the right for the other."""

    def __init__(self, rate_hz: float) -> None:
        self.level: float | None = None
        self._rate_hz = rate_hz
        self._phase = self._level = self._gain = 0.0

    def next(self, frames: int) -> Floats:
        wanted = self.level
        # Gliding across the block keeps it free of clicks.
        levels = np.linspace(self._level, self._level if wanted is None else wanted, frames)
        gains = np.linspace(self._gain, 0.0 if wanted is None else 0.2, frames)
        phases = self._phase + 2 * np.pi * np.cumsum(440 * 2**levels) / self._rate_hz
        self._phase = phases[-1] % (2 * np.pi)
        self._level = levels[-1]
        self._gain = gains[-1]
        pan = np.pi / 4 * (1 + 0.8 * levels)
        return np.asarray((gains * np.sin(phases))[:, None] * np.column_stack([np.cos(pan), np.sin(pan)]))


def beeps(hertz: Sequence[float], rate_hz: float) -> Floats:
    """Returns one beep of 100 ms at each frequency, in order."""
    times_s = np.arange(round(0.1 * rate_hz)) / rate_hz
    return np.concatenate([0.4 * _ramp(times_s) * np.sin(2 * np.pi * each * times_s) for each in hertz])


def chime(rate_hz: float) -> Floats:
    """Returns two soft falling notes, unlike the alarm, and a moment for people to turn round."""
    times_s = np.arange(round(0.6 * rate_hz)) / rate_hz
    fading = 0.5 * _ramp(times_s) * np.exp(-6 * times_s)
    return np.concatenate([fading * np.sin(2 * np.pi * hertz * times_s) for hertz in (659.0, 523.0)])


def _ramp(times_s: Floats) -> Floats:
    return np.asarray(np.clip(np.minimum(times_s, times_s[::-1]) / 0.01, 0, 1))


def alarm_pattern(rate_hz: float) -> Floats:
    """Returns four alternating tones near full scale, then a rest in which speech can be heard."""
    times_s = np.arange(round(0.25 * rate_hz)) / rate_hz
    ramp = _ramp(times_s)
    tones = [
        ramp * (0.75 * np.sin(2 * np.pi * hz * times_s) + 0.25 * np.sin(6 * np.pi * hz * times_s))
        for hz in (960, 720)
    ]
    pattern = np.concatenate([*tones, *tones, np.zeros(round(0.8 * rate_hz))])
    return np.asarray(0.98 * pattern / np.abs(pattern).max())
