"""Keeps sleep from choosing, where one of the two classes is relaxing.

A sleeper's EEG reads as relaxing on every turn, and drowsiness can hold the rhythm so low that it reads as
moving on every turn. So nothing is chosen until the patient has done both for it, as its side asked.
"""

import math
from statistics import fmean

# Of the calibrated gap between the classes. A caller who is weaker than this never reaches the threshold.
_LEAST_CONTRAST = 0.25
_REPEAT_WITHIN_S = 1800.0


class Effort:
    """Collects the turns in which one option stood on the first side, and those on the second."""

    def __init__(self) -> None:
        self._first: list[float] = []
        self._second: list[float] = []

    def add(self, score: float | None, on_second_side: bool) -> None:
        if score is not None:
            (self._second if on_second_side else self._first).append(score)

    def went_both_ways(self, threshold: float) -> bool:
        """Returns whether a turn on each side was decided for that side."""
        return min(self._first, default=0.0) < -threshold and max(self._second, default=0.0) > threshold

    @property
    def means(self) -> tuple[float, float]:
        """The mean score on each side, or 0 for both until each has had a turn."""
        return (fmean(self._first), fmean(self._second)) if self._first and self._second else (0.0, 0.0)


class CallEffort:
    """Lets a detected call through only if the patient has both moved and relaxed for it.

    The call detector ignores the scores' level, so a sleeper's noise can set it off. So can a patient whose
    signal has drifted to one side, and who must not be silenced. Their call counts when it comes again.
    """

    def __init__(self, d_prime: float) -> None:
        self._d_prime = d_prime
        self._effort = Effort()
        self._since_refusal_s = math.inf

    def add(self, score: float | None, on_second_side: bool, suspected: bool, seconds: float) -> None:
        """Adds a turn. Only the turns since a call began to be `suspected` count."""
        if not suspected:
            self._effort = Effort()
        self._effort.add(score, on_second_side)
        self._since_refusal_s += seconds

    def admits_call(self) -> bool:
        first, second = self._effort.means
        repeated = self._since_refusal_s <= _REPEAT_WITHIN_S
        admitted = first < 0 < second or (repeated and second - first > _LEAST_CONTRAST * self._d_prime)
        self._since_refusal_s = math.inf if admitted else 0.0
        return admitted
