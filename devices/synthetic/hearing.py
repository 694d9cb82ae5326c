"""Synthetic auditory ERPs. Size and shape depend on the sound, as in Höhne 2015, chapters 3 and 4."""

from dataclasses import dataclass

import numpy as np

from devices.synthetic.background import spread_from
from models.arrays import Floats

_N100_UV = -1.6
_P200_UV = 1.2
_N200_UV = -11.6
_P300_UV = 10.0
_EXPECTANCY_UV = -8.0
# How often a sound of the target's pitch, from another side, is taken for the target.
_CONFUSED = 0.1
_RECOVERY_S = 0.2
_WHEN_EXPECTED = 0.7


@dataclass(frozen=True)
class Wave:
    """One ERP component: its peak time, its width, and its amplitude at each electrode."""

    peak_s: float
    width_s: float
    amplitudes_uv: Floats


@dataclass(frozen=True)
class Heard:
    """A sound as the simulated patient hears it. `side` is -1 for left, 0 for middle and 1 for right."""

    onset_s: float
    side: int
    row: int | None
    """Sounds of one row have the same pitch or vowel."""
    period_s: float = 0.0
    """How soon it will come again, if the listener knows."""


class AuditoryCortex:
    """Generates the N100 and P200 of every sound, and the N200 and P300 of attended ones."""

    def __init__(self, strength: float, positions: Floats, random: np.random.Generator) -> None:
        self._strength = strength
        self._random = random
        # Each ear reaches the opposite hemisphere first.
        self._frontal = {side: spread_from((-0.45 * side, 0.2), 0.35, positions) for side in (-1, 0, 1)}
        self._parietal = spread_from((0.0, -0.2), 0.45, positions)
        self._vertex = spread_from((0.0, 0.1), 0.4, positions)
        self._last_s = self._last_attended_s = -np.inf
        self._attended_row: int | None = None

    def respond(self, sound: Heard, attended: bool, listening: bool, vigour: float = 1.0) -> list[Wave]:
        if not self._strength:
            return []
        random = self._random
        onset_s = sound.onset_s
        frontal = self._frontal[sound.side]
        delay_s = 0.0 if sound.row is None else 0.025 * (sound.row - 1)
        fresh = min(1.0, max(0.0, onset_s - self._last_s) / _RECOVERY_S) ** 0.35
        self._last_s = onset_s
        waves = [
            Wave(onset_s + 0.1 + delay_s / 2, 0.02, fresh * _N100_UV * frontal),
            Wave(onset_s + 0.18 + delay_s / 2, 0.025, fresh * _P200_UV * self._vertex),
        ]
        if attended:
            self._attended_row = sound.row
        elif not (listening and sound.row == self._attended_row is not None and random.random() < _CONFUSED):
            return waves
        size = vigour * self._strength * fresh * random.lognormal(-0.06, 0.35)
        size *= min(1.0, 0.5 + 0.8 * (onset_s - self._last_attended_s))
        self._last_attended_s = onset_s
        if sound.period_s:
            # Knowing when it comes takes the surprise out of it, and a negativity builds up beforehand.
            waves.append(Wave(onset_s + sound.period_s - 0.15, 0.2, size * _EXPECTANCY_UV * self._vertex))
        surprise = _WHEN_EXPECTED if sound.period_s else 1.0
        return [
            *waves,
            Wave(onset_s + random.normal(0.25 + delay_s, 0.015), 0.035, size * _N200_UV * frontal),
            Wave(onset_s + random.normal(0.45, 0.04), 0.07, surprise * size * _P300_UV * self._parietal),
        ]
