"""Synthetic motor imagery: mu and beta rhythms that fall (ERD), and a slow potential (LRP)."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from devices.synthetic.background import eye_pattern, spread_from
from devices.synthetic.profiles import Profile
from models.arrays import Floats

# Each limb's source lies over the opposite hemisphere, or on the midline.
_SOURCES = {"left": (0.4, 0.0), "right": (-0.4, 0.0), "feet": (0.0, 0.05)}
_GAZE = {"left": (-1.0, 0.0), "right": (1.0, 0.0), "feet": (0.0, -1.0)}
_RHYTHMS = ((11.0, 5.0), (21.0, 4.0))
_REACTION_S = 0.4


@dataclass(frozen=True)
class _Effort:
    movement: str
    start_s: float
    stop_s: float
    depth: float
    slow_uv: Floats


class MotorCortex:
    """Generates the EEG of imagined movements, and any eye movement that the profile adds to them."""

    def __init__(
        self, profile: Profile, positions: Floats, rate_hz: float, random: np.random.Generator
    ) -> None:
        self._profile = profile
        self._rate_hz = rate_hz
        self._noise, self._efforts_random = random.spawn(2)
        self._patterns = np.array([spread_from(centre, 0.22, positions) for centre in _SOURCES.values()])
        self._eyes = np.stack(
            [2 * positions[:, 0] * spread_from((0, 0.7), 0.6, positions), eye_pattern(positions)]
        )
        self._resonators = [signal.iirpeak(hertz, quality, fs=rate_hz) for hertz, quality in _RHYTHMS]
        self._states = np.zeros((len(_RHYTHMS), 2, len(_SOURCES)))
        self._efforts: list[_Effort] = []

    def imagine(self, movement: str, onset_s: float, duration_s: float, vigour: float = 1.0) -> None:
        if movement not in _SOURCES:
            return  # Relaxing leaves the rhythms as they are, and so does sleep.
        profile, random = self._profile, self._efforts_random
        strength = vigour * float(np.clip(random.normal(1.0, 0.5), 0, 2))
        depth = strength * profile.erd_depth if movement in profile.erd_movements else 0.0
        slow_uv = -vigour * random.normal(1.0, 0.5) * profile.lrp_uv * self._pattern_of(movement)
        slow_uv = slow_uv + random.normal(1.0, 0.3) * profile.eye_twitch_uv * (
            np.array(_GAZE[movement]) @ self._eyes
        )
        self._efforts.append(_Effort(movement, onset_s + _REACTION_S, onset_s + duration_s, depth, slow_uv))

    def lean(self, movement: str, onset_s: float, duration_s: float, share: float) -> None:
        """Adds a share of that movement's usual response, without any effort. The share may be negative."""
        if movement not in _SOURCES:
            return
        profile = self._profile
        depth = share * profile.erd_depth if movement in profile.erd_movements else 0.0
        slow_uv = -share * profile.lrp_uv * self._pattern_of(movement)
        self._efforts.append(_Effort(movement, onset_s + _REACTION_S, onset_s + duration_s, depth, slow_uv))

    def _pattern_of(self, movement: str) -> Floats:
        return np.asarray(self._patterns[list(_SOURCES).index(movement)])

    def produce(self, times_s: Floats, gains: Floats | float = 1.0) -> Floats:
        """Returns the samples at these times.

        `gains` scales the rhythms, and is shaped (samples, sources).
        """
        samples = np.zeros((len(times_s), self._patterns.shape[1]))
        if not len(times_s):
            return samples
        amplitudes = np.ones((len(_RHYTHMS), len(times_s), len(_SOURCES)))
        for effort in self._efforts:
            active = np.clip(np.minimum(times_s - effort.start_s, effort.stop_s + 0.3 - times_s) / 0.3, 0, 1)
            rebound = np.clip(1 - np.abs(times_s - effort.stop_s - 0.9) / 0.6, 0, 1)
            source = list(_SOURCES).index(self._profile.erd_area or effort.movement)
            amplitudes[:, :, source] -= effort.depth * active
            amplitudes[1, :, source] += 0.5 * effort.depth * rebound
            samples += np.outer(active, effort.slow_uv)
        self._efforts = [effort for effort in self._efforts if effort.stop_s + 2 > times_s[-1]]
        drive = self._noise.standard_normal((len(times_s), len(_RHYTHMS), len(_SOURCES)))
        for band, (resonator, size_uv) in enumerate(
            zip(self._resonators, self._profile.mu_and_beta_uv, strict=True)
        ):
            rhythm, self._states[band] = signal.lfilter(
                *resonator, drive[:, band], axis=0, zi=self._states[band]
            )
            rhythm *= gains * amplitudes[band] * size_uv / np.sqrt(resonator[0][0])
            for source, pattern in enumerate(self._patterns):
                samples += np.outer(rhythm[:, source], pattern)
        return samples
