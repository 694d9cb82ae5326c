"""Tells a line of pulses from a measured signal, by its samples alone."""

import numpy as np

from models.arrays import Floats

_MOST_STEPS_PER_S = 40
_MOST_CODES, _LARGEST_CODE = 256, 0xFFFF
# An analogue input changes at more of its samples than this.
_ANALOGUE_SHARE = 0.4
_TIMES_THE_NOISE = 20


def has_pulses(line: Floats, rate_hz: float) -> bool:
    """Tells whether a line keeps coming back to one level, and holds a few others in between."""
    line = line[np.isfinite(line)]
    levels = line[np.diff(line, prepend=np.nan) != 0]
    if not 2 < len(levels) <= min(_MOST_STEPS_PER_S / rate_hz, _ANALOGUE_SHARE) * len(line):
        return False
    counts = np.unique(levels, return_counts=True)[1]
    # An idle input far from zero flickers between two neighbouring levels.
    if len(counts) > _MOST_CODES or np.abs(levels).min() > max(_LARGEST_CODE, np.ptp(levels)):
        return False
    # EEG that is coarsely stored, or at its amplifier's limit, wanders among its levels.
    held = len(levels) < 0.05 * len(line) and np.mean(line == 0) > 0.2
    return bool(held or counts.max() >= 0.3 * len(levels))


def swing_of(line: Floats) -> tuple[float, float] | None:
    """Returns the resting level and the height of an analogue input's pulses, if all have one height."""
    line = line[np.isfinite(line)].astype(float)
    if len(line) < 100 or np.mean(np.diff(line) != 0) <= _ANALOGUE_SHARE:
        return None
    away = line - (rest := float(np.quantile(line, 0.5, method="lower")))
    height = float(max(np.percentile(away, [0.1, 99.9]), key=abs))
    if abs(height) <= _TIMES_THE_NOISE * np.median(np.abs(away)):
        return None
    # Blinks and heartbeats are as tall, but have no flat top.
    shares = away / height
    return (rest, height) if np.sum(shares > 0.75) > 0.8 * np.sum(np.abs(shares) > 0.25) else None
