"""When drift may be followed in free use, and how far two-class scores have drifted.

Once it is known which option the patient was following, so is the class of each of those turns. Choices tell
that. Where the drift is too large for any choice to be made, the random sides tell it, as they do for a call.
"""

from collections import deque
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from models.evidence.random_cues import CallDetector, SideFactors
from models.evidence.slowness import two_class_slowness

# An idle patient makes a choice now and then, but hardly ever two within this many trials.
CHOICES_WITHIN_TRIALS = 3
_HOURS_BETWEEN_FALSE_STEPS = 1000.0
_RATE = 0.03
_OUTLIER_SD = 3.0
# About as many as it takes to show that an option is followed, for a patient who is right 9 times in 10.
_TURNS_FOR_A_STEP = 20

T = TypeVar("T")


class AttendedTrials(Generic[T]):
    """Holds back what a trial could teach, until a second choice near it shows that the patient attends."""

    def __init__(self) -> None:
        self._trials: deque[list[T] | None] = deque(maxlen=CHOICES_WITHIN_TRIALS)

    def add(self, lessons: Iterable[T] | None) -> list[T]:
        """Adds a trial's lessons, and returns those that may be learnt from now, each only once.

        `lessons` is None for a trial that chose nothing.
        """
        self._trials.append(None if lessons is None else list(lessons))
        choices = [each for each in self._trials if each is not None]
        if len(choices) < 2:
            return []
        released = [lesson for each in choices for lesson in each]
        for each in choices:
            each.clear()
        return released


@dataclass(frozen=True)
class Turn:
    """A score, and the options that stood on the side of the second class."""

    second_side: Collection[str]
    score: float


class DriftEstimator:
    """Estimates how far to move the boundary toward the second class.

    Both methods return that step, mostly 0.
    """

    def __init__(self, d_prime: float, turn_s: float) -> None:
        self._d_prime = d_prime
        self._turn_s = turn_s
        self._attended: AttendedTrials[float] = AttendedTrials()
        self._latest: deque[Turn] = deque(maxlen=round(_TURNS_FOR_A_STEP * two_class_slowness(d_prime)))
        self._factor = SideFactors(d_prime)
        self._detectors: dict[str, CallDetector] = {}

    def after_turn(self, turn: Turn, options: Collection[str]) -> float:
        """Returns the step after one turn.

        The side of each of the `options` must have been drawn at random.
        """
        if set(options) != set(self._detectors):
            self._watch(options)
        self._latest.append(turn)
        if_second = self._factor(turn.score, True)
        for option, detector in self._detectors.items():
            if detector.add(if_second if option in turn.second_side else 2 - if_second, self._turn_s):
                step = float(np.median([self._error(each, option) for each in self._latest]))
                self._factor = SideFactors(self._d_prime)
                self._detectors = {}
                self._attended = AttendedTrials()
                return step
        return 0.0

    def after_trial(self, turns: Collection[Turn], chosen: str | None) -> float:
        errors = None
        step = 0.0
        if chosen is not None:
            errors = [self._error(turn, chosen) for turn in turns]
            self._detectors = {}
        for error in self._attended.add(errors):
            step += _RATE * min(max(error - step, -_OUTLIER_SD), _OUTLIER_SD)
        return step

    def _watch(self, options: Collection[str]) -> None:
        self._latest.clear()
        hours = _HOURS_BETWEEN_FALSE_STEPS * len(options)
        self._detectors = {option: CallDetector(hours) for option in options}

    def _error(self, turn: Turn, meant: str) -> float:
        return turn.score - self._d_prime * (0.5 if meant in turn.second_side else -0.5)
