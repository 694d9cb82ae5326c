"""What a ward adds to the EEG: the waves of sleep, the ventilator, suction, coughs and drowsy theta."""

import numpy as np
from scipy import signal

from devices.synthetic.background import spread_from
from devices.synthetic.ward import Ward
from models.arrays import Floats

# Stage N2 with some slow waves. Sizes are peak microvolts over the source, unless they are called RMS.
_SPINDLES_PER_S = 4 / 60
_SPINDLE_UV = 25.0
_K_COMPLEXES_PER_S = 1.5 / 60
_K_COMPLEX_UV = 90.0
_SLOW_WAVE_RMS_UV = 20.0
_THETA_RMS_UV = 8.0
_BREATH_UV = 15.0
_BREATH_MODULATION = 0.35
# In breaths, for the left hand's, right hand's and feet's areas. This is the hard case: what moves all three
# together would cancel in a decoder that compares two of them.
_BREATH_LAGS = np.array([0.0, 1 / 3, 2 / 3])
_MUSCLE_RMS_UV, _JOLT_UV = 60.0, 150.0
_SUCTION_S = 15.0
_AHEAD_S = 20


def breath(ward: Ward, times_s: Floats, lags: Floats | float = 0.0) -> Floats:
    """Returns the ventilator's cycle, from -1 to 1. A machine keeps exact time."""
    cycle = np.sin(2 * np.pi * (ward.breaths_per_minute / 60 * times_s - lags))
    return np.asarray(cycle if ward.breaths_per_minute else np.zeros_like(cycle))


def rhythm_gains(ward: Ward, times_s: Floats) -> Floats:
    """Returns how breathing scales the sensorimotor rhythms, shaped (samples, sources)."""
    return 1 + _BREATH_MODULATION * breath(ward, times_s[:, None], _BREATH_LAGS)


class _Rhythm:
    """Noise round one frequency, with an RMS of 1."""

    def __init__(self, hertz: float, quality: float, rate_hz: float) -> None:
        self._resonator = signal.iirpeak(hertz, quality, fs=rate_hz)
        self._state = np.zeros(2)

    def __call__(self, noise: Floats) -> Floats:
        rhythm, self._state = signal.lfilter(*self._resonator, noise, zi=self._state)
        return np.asarray(rhythm / np.sqrt(self._resonator[0][0]))


class Disturbances:
    """Generates them one second at a time, so that they are the same however they are read."""

    def __init__(self, positions: Floats, rate_hz: float, random: np.random.Generator) -> None:
        self._rate_hz = rate_hz
        self._random = random
        self._length = round(rate_hz)
        self._central = spread_from((0.0, -0.05), 0.5, positions)
        self._frontal = spread_from((0.0, 0.35), 0.6, positions)
        self._lain_on = spread_from((0.25, 0.0), 0.45, positions)
        # The muscles of the jaw, neck and forehead lie round the cap's rim.
        self._rim = 0.3 + 0.7 * np.minimum(1, np.linalg.norm(positions, axis=1)) ** 2
        self._slow_waves, self._theta = _Rhythm(1.0, 1.0, rate_hz), _Rhythm(6.0, 3.0, rate_hz)
        self._ahead = np.zeros((_AHEAD_S * self._length, len(positions)))
        self._made = 0

    def next_second(self, ward: Ward) -> Floats:
        random, length = self._random, self._length
        times_s = (self._made + np.arange(length)) / self._rate_hz
        self._made += length
        for per_s, make in (
            (ward.asleep * _SPINDLES_PER_S, self._spindle),
            (ward.asleep * _K_COMPLEXES_PER_S, self._k_complex),
            (ward.suctions_per_hour / 3600, self._suction),
            (ward.coughs_per_hour / 3600, self._cough),
        ):
            if random.random() < per_s:
                start = random.integers(length)
                event = make()
                self._ahead[start : start + len(event)] += event
        now = self._ahead[:length].copy()
        self._ahead[:-length], self._ahead[-length:] = self._ahead[length:], 0.0
        if ward.asleep:
            now += np.outer(_SLOW_WAVE_RMS_UV * self._slow_waves(random.normal(size=length)), self._frontal)
        if drowsiness := 1.0 if ward.asleep else ward.fatigue:
            theta = drowsiness * _THETA_RMS_UV * self._theta(random.normal(size=length))
            now += np.outer(theta, self._frontal)
        return now + np.outer(_BREATH_UV * breath(ward, times_s), self._lain_on)

    def _times_s(self, seconds: float) -> Floats:
        return np.arange(round(seconds * self._rate_hz)) / self._rate_hz

    def _spindle(self) -> Floats:
        times_s = self._times_s(self._random.uniform(0.7, 2.0))
        wave = np.hanning(len(times_s)) * np.sin(2 * np.pi * self._random.uniform(12, 14) * times_s)
        return np.outer(_SPINDLE_UV * wave, self._central)

    def _k_complex(self) -> Floats:
        """Returns a sharp negative wave, then a slower positive one."""
        times_s = self._times_s(1.8)
        wave = 0.6 * np.exp(-(((times_s - 0.85) / 0.22) ** 2) / 2) - np.exp(
            -(((times_s - 0.4) / 0.1) ** 2) / 2
        )
        return np.outer(_K_COMPLEX_UV * self._random.lognormal(0, 0.25) * wave, self._frontal)

    def _cough(self) -> Floats:
        """Returns a burst of muscle, while the jolt moves each electrode its own way."""
        shape = np.hanning(len(self._times_s(self._random.uniform(0.5, 1.2))))[:, None]
        jolt_uv = _JOLT_UV * self._random.normal(0.5, 0.5, len(self._rim))
        return np.asarray(shape * (self._muscle(len(shape)) + jolt_uv))

    def _suction(self) -> Floats:
        """Returns the EEG of straining while the catheter is in, and of the coughs that it sets off."""
        count = len(self._times_s(_SUCTION_S))
        event = 0.5 * signal.windows.tukey(count, 0.2)[:, None] * self._muscle(count)
        for cough in [self._cough() for _unused in range(self._random.integers(3, 8))]:
            start = self._random.integers(count - len(cough))
            event[start : start + len(cough)] += cough
        return np.asarray(event)

    def _muscle(self, count: int) -> Floats:
        """Returns the differences of white noise, since muscle is strongest at high frequencies."""
        noise = np.diff(self._random.standard_normal((count + 1, len(self._rim))), axis=0) / np.sqrt(2)
        return np.asarray(_MUSCLE_RMS_UV * noise * self._rim)
