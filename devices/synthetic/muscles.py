"""Synthetic small movements: a willed glance or twitch, and those that nobody wills."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from devices.synthetic.background import eye_pattern, spread_from
from devices.synthetic.profiles import GLANCE, Movement
from devices.synthetic.ward import Ward
from models.arrays import Floats

# The spreads are those of logarithms.
_SIZE_SPREAD, _LENGTH_SPREAD = 0.25, 0.2
_SACCADE_S = 0.05
_MUSCLE_ABOVE_HZ = 20.0
_LEFT_BROW = (-0.5, 0.8)
_LOOK_SPREAD = 0.5
_LOOK_S = (0.25, 1.5)
_MOST_JERKS = 6
_BETWEEN_JERKS_S = (0.8, 2.5)
_JERK_SIZES = (1.0, 3.0)
_SPASM_RMS_UV = 20.0


@dataclass(frozen=True)
class _Trace:
    first_sample: int
    wave_uv: Floats
    pattern: Floats


class Muscles:
    """Draws each movement whole as it is set off, so that it is the same however it is read."""

    def __init__(
        self, movement: Movement | None, positions: Floats, rate_hz: float, random: np.random.Generator
    ) -> None:
        self._movement = movement
        self._rate_hz = rate_hz
        self._willed, self._unwilled = random.spawn(2)
        self._sideways = 2 * positions[:, 0] * spread_from((0, 0.7), 0.6, positions)
        self._upward = eye_pattern(positions)
        self._brow = spread_from(_LEFT_BROW, 0.3, positions)
        self._traces: list[_Trace] = []
        self._seconds_made = 0

    def move(self, cue_s: float, vigour: float) -> float:
        """Tries to make the movement in answer to a cue, and returns when the try is over."""
        movement, random = self._movement, self._willed
        if movement is None:
            return cue_s
        start_s = cue_s + movement.latency_s * random.lognormal(0, movement.latency_spread)
        length_s = movement.length_s * random.lognormal(0, _LENGTH_SPREAD)
        size_uv = vigour * movement.size_uv * random.lognormal(0, _SIZE_SPREAD)
        if random.random() < movement.missing:
            return start_s + length_s
        if movement.kind == "glance":
            self._look(start_s, length_s, size_uv * self._sideways)
        else:
            self._twitch(start_s, length_s, size_uv, random)
        return start_s + length_s

    def next_second(self, ward: Ward) -> None:
        """Sets off the unwilled movements that begin in the next second."""
        random, second = self._unwilled, self._seconds_made
        self._seconds_made += 1
        for _unused in range(random.poisson(ward.glances_per_minute / 60)):
            angle = random.uniform(0, 2 * np.pi)
            direction = np.cos(angle) * self._sideways + np.sin(angle) * self._upward
            size_uv = GLANCE.size_uv * random.lognormal(0, _LOOK_SPREAD)
            self._look(second + random.random(), random.uniform(*_LOOK_S), size_uv * direction)
        if random.random() < ward.spasms_per_hour / 3600:
            gaps_s = random.uniform(*_BETWEEN_JERKS_S, random.integers(1, _MOST_JERKS + 1))
            for start_s in second + np.cumsum(gaps_s):
                self._jerk(start_s, random)

    def produce(self, first_sample: int, count: int) -> Floats:
        samples = np.zeros((count, len(self._brow)))
        for trace in self._traces:
            ahead = trace.first_sample - first_sample
            if ahead < count:
                part = trace.wave_uv[max(0, -ahead) : count - ahead]
                samples[max(0, ahead) :][: len(part)] += np.outer(part, trace.pattern)
        end = first_sample + count
        self._traces = [trace for trace in self._traces if trace.first_sample + len(trace.wave_uv) > end]
        return samples

    def _jerk(self, start_s: float, random: np.random.Generator) -> None:
        """Adds one jerk of a spasm. It takes in the brow and the eyes, and so looks like either movement."""
        size, length_s = random.uniform(*_JERK_SIZES), random.uniform(0.3, 0.8)
        self._twitch(start_s, length_s, size * _SPASM_RMS_UV, random)
        self._look(start_s, length_s, size * GLANCE.size_uv * self._sideways)

    def _look(self, start_s: float, length_s: float, pattern_uv: Floats) -> None:
        """Adds a saccade, a stay and a saccade back."""
        self._add(start_s, self._plateau(length_s, _SACCADE_S), pattern_uv)

    def _twitch(self, start_s: float, length_s: float, rms_uv: float, random: np.random.Generator) -> None:
        shape = self._plateau(length_s, length_s / 4)
        high_pass = signal.butter(2, _MUSCLE_ABOVE_HZ, "highpass", fs=self._rate_hz, output="sos")
        noise = signal.sosfilt(high_pass, random.standard_normal(len(shape)))
        self._add(start_s, rms_uv * shape * noise / noise.std(), self._brow)

    def _plateau(self, length_s: float, edge_s: float) -> Floats:
        return np.asarray(signal.windows.tukey(round(length_s * self._rate_hz), 2 * edge_s / length_s))

    def _add(self, start_s: float, wave_uv: Floats, pattern: Floats) -> None:
        self._traces.append(_Trace(round(start_s * self._rate_hz), wave_uv, pattern))
