"""EEG that has nothing to do with the task: 1/f activity, alpha, blinks, hum and electrode noise."""

import numpy as np
from scipy import signal

from models.arrays import Floats

_SOURCES = 40
_CORNERS_HZ = (0.3, 1.0, 3.0, 10.0, 30.0)
_BACKGROUND_UV = 12.0
_BLINKS_PER_S = 0.2
_MAINS_HZ = 50.0
_ALPHA_RISE = 2.2


def spread_from(centre: tuple[float, float], width: float, positions: Floats) -> Floats:
    """Returns how strongly each electrode sees a source below `centre`."""
    return np.asarray(np.exp(-np.sum((positions - centre) ** 2, axis=1) / (2 * width**2)))


def eye_pattern(positions: Floats) -> Floats:
    pattern = 1 / (1 + (np.linalg.norm(positions - (0.0, 1.05), axis=1) / 0.4) ** 3)
    return np.asarray(pattern)


class Background:
    """Generates background EEG one second at a time, so that it is the same however it is read."""

    def __init__(
        self, positions: Floats, rate_hz: float, random: np.random.Generator, alpha_uv: float
    ) -> None:
        self._alpha_uv = alpha_uv
        self._rate_hz = rate_hz
        self._random = random
        self._length = round(rate_hz)
        # Evenly spread, and the same under every seed, so that a model still fits the head on another day.
        order = np.arange(_SOURCES)
        centres = 1.1 * np.sqrt((order + 0.5) / _SOURCES) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * order)
        widths = np.resize([0.25, 0.4, 0.6], _SOURCES)
        mixing = np.array(
            [spread_from((c.real, c.imag), w, positions) for c, w in zip(centres, widths, strict=True)]
        )
        self._mixing = _BACKGROUND_UV * mixing / np.linalg.norm(mixing, axis=0)
        # Equal variance in bands that are evenly spaced in log frequency adds up to 1/f.
        self._poles = np.exp(-2 * np.pi * np.array(_CORNERS_HZ) / rate_hz)
        self._pink = np.zeros((len(self._poles), 1, _SOURCES))
        self._resonator = signal.iirpeak(random.uniform(9, 11), 8, fs=rate_hz)
        self._alpha = np.zeros((2, 2))
        self._alpha_mixing = np.array([spread_from((x, -0.65), 0.4, positions) for x in (-0.25, 0.25)])
        self._eyes = eye_pattern(positions)
        self._blinks = np.zeros(2 * self._length)
        self._offsets_uv = random.normal(0, 300, len(positions))
        self._made = 0
        self.closed_s = (0.0, 0.0)
        """From when to when the eyes are closed."""

    def next_second(self, impedances_kohm: Floats, asleep: bool = False) -> Floats:
        random, length = self._random, self._length
        sources = np.zeros((length, _SOURCES))
        for band, pole in enumerate(self._poles):
            drive = random.standard_normal(sources.shape) * np.sqrt((1 - pole**2) / len(self._poles))
            part, self._pink[band] = signal.lfilter([1.0], [1.0, -pole], drive, axis=0, zi=self._pink[band])
            sources += part
        drive = random.standard_normal((length, 2)) * self._alpha_uv / np.sqrt(self._resonator[0][0])
        alpha, self._alpha = signal.lfilter(*self._resonator, drive, axis=0, zi=self._alpha)
        times_s = (self._made + np.arange(length)) / self._rate_hz
        self._made += length
        closed = (self.closed_s[0] <= times_s) & (times_s < self.closed_s[1]) | asleep
        alpha *= np.where(closed, _ALPHA_RISE, 1.0)[:, None]
        # A poor contact picks up more hum and more noise.
        hum = np.outer(np.sin(2 * np.pi * _MAINS_HZ * times_s), 1.2 * impedances_kohm)
        noise = random.standard_normal(hum.shape) * np.sqrt(self._rate_hz / 250 * (4 + impedances_kohm))
        brain = sources @ self._mixing + alpha @ self._alpha_mixing
        return np.asarray(
            brain + np.outer(self._next_blinks() * ~closed, self._eyes) + hum + noise + self._offsets_uv
        )

    def _next_blinks(self) -> Floats:
        if self._random.random() < _BLINKS_PER_S:
            start = self._random.integers(self._length)
            shape = np.hanning(round(0.3 * self._rate_hz))
            self._blinks[start : start + len(shape)] += self._random.uniform(120, 220) * shape
        now, later = np.split(self._blinks, 2)
        self._blinks = np.concatenate([later, np.zeros(self._length)])
        return now
