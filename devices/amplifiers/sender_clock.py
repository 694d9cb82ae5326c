"""Maps a sender's time stamps onto our clock, where they are not on it already."""

import math

import numpy as np

from models.arrays import Floats

_FOREIGN_S = 2.0
_JUMP_S = 0.2
_WINDOW_S = 3.0
_DRIFT_S = 0.04
# A delay that changes faster than this is a backlog or a fast replay, not a clock.
_FASTEST_DRIFT = 0.05


class SenderClock:
    """Corrects the offset, jumps and drift of a sender's clock.

    It goes by the least delay from stamp to arrival, which bursts and stalls do not change.
    """

    def __init__(self, delay_s: float) -> None:
        self.foreign = abs(delay_s) > _FOREIGN_S
        self.shift_s = self._first_shift_s = delay_s if self.foreign else 0.0
        self._usual_delay_s = delay_s - self.shift_s
        self._last_stamp_s: float | None = None
        self._window_end_s = -math.inf
        self._least_s = math.inf
        self._error_s: float | None = None
        self._drift: float | None = None
        """Seconds gained each second, once the stamps have been caught drifting."""

    def __call__(self, stamps_s: Floats, now_s: float) -> tuple[Floats, int | None]:
        """Returns the stamps on our clock, and the first one after a jump that had to be undone."""
        if not len(stamps_s):
            return stamps_s, None
        steps_s = np.diff(stamps_s, prepend=stamps_s[0] if self._last_stamp_s is None else self._last_stamp_s)
        self._last_stamp_s = float(stamps_s[-1])
        self.shift_s += (self._drift or 0.0) * float(steps_s[np.abs(steps_s) < _WINDOW_S].sum())
        ours_s = stamps_s + self.shift_s
        jump = None
        # A gap also jumps ahead, but never into the future.
        ahead = (steps_s > _JUMP_S) & (ours_s[-1] > now_s + _JUMP_S)
        if len(jumps := np.flatnonzero((steps_s < -_JUMP_S) | ahead)):
            jump = int(jumps[-1])
            shift_s = now_s - self._usual_delay_s - self._last_stamp_s
            self.shift_s = self._first_shift_s if abs(shift_s - self._first_shift_s) < _JUMP_S else shift_s
            ours_s[jumps[0] :] = stamps_s[jump] + self.shift_s
            ours_s[jump:] = stamps_s[jump:] + self.shift_s
            jump = int(jumps[0])
            self._least_s = math.inf
        self._follow_drift(now_s - float(ours_s[-1]), now_s)
        return ours_s, jump

    def _follow_drift(self, delay_s: float, now_s: float) -> None:
        """Corrects drift: stamps that count samples at the nominal rate move away from the true time."""
        self._least_s = min(self._least_s, delay_s)
        if self._window_end_s == -math.inf:
            self._window_end_s = now_s + _WINDOW_S
        if now_s < self._window_end_s:
            return
        error_s = self._least_s - self._usual_delay_s
        change = (error_s - (self._error_s or 0.0)) / _WINDOW_S
        steady = abs(change) < _FASTEST_DRIFT
        if steady and self._error_s is not None and (self._drift is not None or abs(error_s) > _DRIFT_S):
            self._drift = (self._drift or 0.0) + change / 2
            self.shift_s = self.shift_s + error_s
            error_s = 0.0
        elif steady and self._error_s is None and error_s < 0:
            # The first look was too short to see the least delay, which cannot lie below zero.
            self._usual_delay_s = max(self._least_s, min(self._usual_delay_s, 0.0))
            error_s = self._least_s - self._usual_delay_s
        self._error_s = error_s
        self._least_s = math.inf
        self._window_end_s = now_s + _WINDOW_S

    def marker_time(self, stamp_s: float, now_s: float) -> float:
        """Returns a marker's time on our clock. Its stamp may be on ours, or on the samples' foreign one."""
        shared = abs(stamp_s - now_s) > _FOREIGN_S and abs(stamp_s + self.shift_s - now_s) < abs(
            stamp_s - now_s
        )
        return stamp_s + self.shift_s if shared else stamp_s
