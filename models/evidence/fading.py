"""Detects when the response has fallen well below its calibrated strength."""

from collections import deque
from collections.abc import Iterable
from math import sqrt
from statistics import fmean, variance

from models.evidence.slowness import evoked_slowness

# For a usual response. A weaker one needs more scores for a mean that is as sure.
_REMEMBERED = 60
_FEWEST = 30
_SHARE = 0.65
_REMEMBERED_TURNS, _FEWEST_TURNS = 40, 20
_STANDARD_ERRORS = 2.0


class FadingWatch:
    """Compares the mean of the latest target scores with the calibrated d′.

    It pools stimuli rather than trials, so that quick, lucky trials do not hide long, poor ones.
    """

    def __init__(self, d_prime: float) -> None:
        self._d_prime = d_prime
        slowness = evoked_slowness(d_prime)
        self._fewest = _FEWEST * slowness
        self._scores: deque[float] = deque(maxlen=round(_REMEMBERED * slowness))

    def add(self, target_scores: Iterable[float]) -> None:
        self._scores.extend(target_scores)

    def forget(self) -> None:
        self._scores.clear()

    @property
    def faded(self) -> bool:
        return len(self._scores) >= self._fewest and fmean(self._scores) < _SHARE * self._d_prime


class TwoClassFadingWatch:
    """Detects a fading response from turns whose class nobody knows.

    Classes d′ apart give scores a variance of 1 + d′²/4. The variance does not move with a drift of both
    classes, which the mean size of the scores would.
    """

    def __init__(self, d_prime: float) -> None:
        self._between = d_prime**2 / 4
        self._scores: deque[float] = deque(maxlen=_REMEMBERED_TURNS)
        self.faded = False

    def add(self, scores: Iterable[float]) -> None:
        self._scores.extend(scores)
        if (count := len(self._scores)) >= _FEWEST_TURNS:
            # A weak signal's variance is close to that of noise, so chance must be ruled out too.
            by_chance = _STANDARD_ERRORS * sqrt((2 + 4 * self._between) / count)
            self.faded = variance(self._scores) - 1 < min(
                _SHARE**2 * self._between, self._between - by_chance
            )

    def forget(self) -> None:
        self._scores.clear()
        self.faded = False
