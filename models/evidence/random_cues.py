"""Evidence that a patient follows a random cue, with a false alarm rate that holds for any EEG.

The cue is drawn afresh at each step: a side for a two-class turn, or a place or time slot among flashes.
Sleep, a ventilator, drift or a resting gaze cannot depend on that draw. So each step's likelihood ratio,
taken against the average over all that the cue could have been, has a mean of 1 for an idle patient, however
their scores are distributed. Products of such factors are test martingales (e-values).
"""

import math
from collections.abc import Sequence
from statistics import fmean, median

HOURS_BETWEEN_FALSE_CALLS = 150.0
STATEMENT_EVIDENCE = 400.0
"""The e-value that a statement needs. An idle patient reaches it at most once in that many tries."""
QUESTION_EVIDENCE = 100.0
"""An idle patient answers at most one question in that many, over all of its answers and trials."""
# Now and then the patient errs or the decoder is sure and wrong, so no step may rule the cue out.
_SLIP = 0.02
_OUTLIER_SD = 3.0
# The level follows about the last dozen turns.
_LEVEL_RATE = 0.08
_SUSPECT_FROM = 30.0


def share_of_start(number: int, first: float = 0.9) -> float:
    """Returns the weight of a start at that step, counted from 1. The weights of all steps add up to 1."""
    return first if number == 1 else (1 - first) / (number * (number - 1))


def slot_factors(scores: Sequence[float | None], d_prime: float) -> list[float]:
    """Returns, for each of some equally likely slots, how much likelier the scores are if it was attended."""
    known = [score for score in scores if score is not None]
    if len(known) < 2:
        return [1.0] * len(scores)
    # Against the round's own median, so that a shifted level does not move the clipping.
    level = median(known)
    weights = [
        None
        if score is None
        else math.exp(d_prime * min(max(score - level, -_OUTLIER_SD), d_prime + _OUTLIER_SD))
        for score in scores
    ]
    mean = fmean(weight for weight in weights if weight is not None)
    return [1.0 if weight is None else _SLIP + (1 - _SLIP) * weight / mean for weight in weights]


def place_factors(beliefs: Sequence[float], barred: int = 0) -> list[float]:
    """Returns a factor for each of some equally likely places, from how likely it is to be the attended one.

    The cue could not be drawn at `barred` of them. Over the others the factors average at most 1, so they
    hold for any beliefs that were formed without knowing the draw.
    """
    total = sum(beliefs)
    drawn_among = len(beliefs) - barred
    return [_SLIP + (1 - _SLIP) * drawn_among * (belief / total) if total else 1.0 for belief in beliefs]


class KeyEvidence:
    """An e-value for each of some keys that are presented in rounds, from their first scores in each.

    A key is compared only with those of its own stream, among which its time slot is drawn.
    """

    def __init__(self, streams: Sequence[Sequence[str]], d_prime: float) -> None:
        self._stream_of = {key: tuple(stream) for stream in streams for key in stream}
        self.values = dict.fromkeys(self._stream_of, 1.0)
        self._d_prime = d_prime
        self._scores: dict[str, float | None] = {}

    def add(self, key: str, score: float | None) -> None:
        self._scores.setdefault(key, score)
        stream = self._stream_of[key]
        if all(each in self._scores for each in stream):
            scores = [self._scores.pop(each) for each in stream]
            for each, factor in zip(stream, slot_factors(scores, self._d_prime), strict=True):
                self.values[each] *= factor


class SideFactors:
    """Gives each two-class turn a factor: how much its score speaks for following one side.

    The scores' running level is removed, so that drift does no harm.
    """

    def __init__(self, d_prime: float) -> None:
        self._half = max(d_prime, 0.0) / 2
        self._level = 0.0

    def __call__(self, score: float | None, second_side: bool) -> float:
        if score is None:
            return 1.0
        deviation = min(max(score - self._level, -self._half - _OUTLIER_SD), self._half + _OUTLIER_SD)
        self._level += _LEVEL_RATE * deviation
        lean = (1 - 2 * _SLIP) * math.tanh(self._half * deviation)
        return 1 + lean if second_side else 1 - lean


class CallDetector:
    """Detects when a patient begins to follow the cue (the Shiryaev-Roberts procedure, counted in hours).

    Each hour adds 1 to a sum that the factors then multiply, so an idle patient takes on average at least
    `hours_between_false_calls` to bring it to that number.
    """

    def __init__(self, hours_between_false_calls: float) -> None:
        self._threshold = hours_between_false_calls
        self._sum = 0.0
        self.suspects = False
        """A call may be under way, so this is no time for a pause."""

    def add(self, factor: float, seconds: float) -> bool:
        """Adds a step that comes `seconds` after the last, and returns whether the patient is calling."""
        self._sum = (self._sum + seconds / 3600) * factor
        self.suspects = self._sum > _SUSPECT_FROM * seconds / 3600
        if self._sum < self._threshold:
            return False
        self._sum = 0.0
        self.suspects = False
        return True
