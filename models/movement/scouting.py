"""Shows where a small movement stands out, before any model knows what it looks like."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from models.arrays import Floats
from models.movement.frames import FRAME_HZ, Framer
from models.signal.ring import RingBuffer

_MEMORY_S = 30
_WIDTH = 7
# Times the channel's median. Background EEG seldom reaches either.
_CLEAR_SHIFT, _CLEAR_BURST = 7.0, 1.55
_DEAD_UV = 0.01


class Scout:
    """Measures slow shifts and bursts in each channel against that channel's last half minute."""

    def __init__(self, rate_hz: float, channels: int) -> None:
        self._framers = [Framer("slow", rate_hz, channels), Framer("high", rate_hz, channels)]
        self._frames = [RingBuffer(_MEMORY_S * FRAME_HZ, channels) for _framer in self._framers]

    def push(self, samples: Floats) -> None:
        for framer, frames in zip(self._framers, self._frames, strict=True):
            frames.append(framer(samples)[0])

    def levels(self, span_s: float) -> tuple[Floats, Floats]:
        """Returns the latest shifts and bursts, each shaped (frames, channels). From 1 on they are clear."""
        slow, fast = (frames.latest(frames.count) for frames in self._frames)
        if len(slow) < 2 * FRAME_HZ:
            return slow[:0], fast[:0]
        shifts = np.abs(slow[_WIDTH - 1 :] - slow[: 1 - _WIDTH])
        bursts = sliding_window_view(fast, _WIDTH, axis=0).mean(axis=-1)
        usual_shift, usual_burst = _usual(shifts), _usual(bursts)
        shown = slice(-round(span_s * FRAME_HZ), None)
        return (
            shifts[shown] / (_CLEAR_SHIFT * usual_shift),
            np.maximum(0.0, bursts[shown] / usual_burst - 1) / (_CLEAR_BURST - 1),
        )


def _usual(sizes_uv: Floats) -> Floats:
    """Returns each channel's median, or NaN for a channel that is flat or mostly missing."""
    usual_uv = np.median(np.nan_to_num(sizes_uv[::4]), axis=0)
    return np.where(usual_uv < _DEAD_UV, np.nan, usual_uv)
