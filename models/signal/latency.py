"""Measures stimulus latency from a photodiode or a cable on an amplifier's input."""

import numpy as np

from models.arrays import Floats

_LEAST_RISE = 8.0
_SHARE_OF_PEAK = 0.25


def rise_time_s(samples: Floats, before: int, rate_hz: float) -> float | None:
    """Returns the time from sample `before` to a pulse of either polarity.

    It returns None unless the pulse is well above the noise.
    """
    quiet = samples[: before // 2]
    size = np.abs(samples - np.median(quiet))
    if not np.isfinite(size).all() or size.max() <= _LEAST_RISE * quiet.std():
        return None
    level = _SHARE_OF_PEAK * size.max()
    if (first := int(np.argmax(size >= level))) <= before // 2:
        return None
    return float(first - before - (size[first] - level) / (size[first] - size[first - 1])) / rate_hz
