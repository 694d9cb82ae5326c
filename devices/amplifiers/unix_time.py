"""Turns time stamps in Unix time into times on `time.perf_counter`."""

import time
from collections import deque

# This is more than a tick of Windows' clock, which is 15.6 ms.
_RESET_S = 0.05


class UnixTime:
    """Follows the difference between the two clocks, since Unix time can be reset at any moment.

    Up to Python 3.12, `time.time` on Windows stands still between ticks. That, like any delay between the
    two readings, only makes the difference larger, so the least of the recent ones is right.
    """

    def __init__(self) -> None:
        self._recent_s: deque[float] = deque(maxlen=100)

    def shift_s(self) -> float:
        """Returns what to add to a stamp."""
        shift_s = min(-time.time() + time.perf_counter() for _unused in range(3))
        if self._recent_s and shift_s > min(self._recent_s) + _RESET_S:
            self._recent_s.clear()
        self._recent_s.append(shift_s)
        return min(self._recent_s)
