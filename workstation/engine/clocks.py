"""The engine's clocks: virtual, real, and real but sped up."""

import math
import time
from collections.abc import Iterator
from typing import Protocol

# A paced clock slips rather than leap further than this.
_LONGEST_STEP_S = 0.5
_FAST_STEP_S = 0.1
_ASLEEP_S = 3.0


class Clock(Protocol):
    """The engine's time, in seconds."""

    def now(self) -> float: ...

    def slept(self) -> bool:
        """Returns whether the computer has stood still since this was last asked."""


class VirtualClock:
    """Moves only when told to, so a run takes as long as its computation."""

    def __init__(self) -> None:
        self._now_s = 0.0

    def now(self) -> float:
        return self._now_s

    def slept(self) -> bool:
        return False

    def advance(self, seconds: float) -> None:
        self._now_s += seconds


class RealClock:
    """Follows `perf_counter`, which all processes of one computer share."""

    speed = 1.0
    _asked_s = math.inf

    def slept(self) -> bool:
        # The time of day, since on some systems `perf_counter` stands still as well.
        before_s = self._asked_s
        self._asked_s = time.time()
        return self._asked_s - before_s > _ASLEEP_S

    def now(self) -> float:
        return time.perf_counter()

    def ticks(self) -> Iterator[None]:
        """Yields once for each step of the engine that is due."""
        yield

    def wall_time(self, time_s: float) -> float:
        return time_s


class PacedClock(RealClock):
    """Follows the real clock at a chosen speed, for the simulated patient and for replays."""

    def __init__(self, speed: float) -> None:
        self.speed = speed
        self._wall_s = super().now()
        self._now_s = self._owed_s = 0.0

    def now(self) -> float:
        return self._now_s

    def ticks(self) -> Iterator[None]:
        """Yields once for each step that is due.

        Sped up, it moves in equal steps, so that a run does not depend on how busy the computer is.
        """
        before_s = self._wall_s
        self._wall_s = super().now()
        self._owed_s = min(self._owed_s + (self._wall_s - before_s) * self.speed, _LONGEST_STEP_S)
        step_s = self._owed_s if self.speed == 1 else _FAST_STEP_S
        while 0 < step_s <= self._owed_s:
            self._now_s += step_s
            self._owed_s -= step_s
            yield

    def wall_time(self, time_s: float) -> float:
        return self._wall_s + (time_s - self._now_s) / self.speed
