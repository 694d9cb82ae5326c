"""Keeps sleep from choosing, where one of the two classes is relaxing.

A sleeper's EEG reads as relaxing on every turn, and drowsiness can hold the rhythm so low that it reads as
moving on every turn. So nothing is chosen until the patient has done both for it, as its side asked.
"""

from statistics import fmean

# Of the calibrated gap between the classes. A caller who is weaker than this never reaches the threshold.
_LEAST_CONTRAST = 0.25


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

    def shows_contrast(self, d_prime: float) -> bool:
        """Returns whether the sides differ, whatever their level, so that drift cannot silence a call."""
        if not (self._first and self._second):
            return False
        return fmean(self._second) - fmean(self._first) > _LEAST_CONTRAST * d_prime
