"""Learns how soon a patient presses, to tell a late press from a quick one and to find their step time."""

import math
from collections import deque
from collections.abc import Sequence
from statistics import NormalDist, median

SOONEST_S = 0.15
"""Nobody reacts faster."""
_REMEMBERED, _FEWEST = 40, 8
_LEAST_LOG_SPREAD = 0.2
# The share of presses that are taken to come during the step after their own.
_LATE_SHARE = 0.05
# The language counts for no more than this, or a rare letter could not be written after a common one.
_MOST_ODDS = 10.0
# An ordinary press comes within this share of a step, and a slow one within the step.
_USUAL_SHARE, _SLOW_SPREADS = 0.65, 3.0


class PressTimes:
    """The times from the start of a step to the patient's latest presses."""

    def __init__(self) -> None:
        self._latest_s: deque[float] = deque(maxlen=_REMEMBERED)

    def add(self, after_s: float) -> None:
        if after_s >= SOONEST_S:
            self._latest_s.append(after_s)

    def is_late(self, after_s: float, odds: float, step_s: float) -> bool:
        """Returns whether a press so soon after a step began was meant for the step before.

        The language makes the step before `odds` times as likely. It can only tip a press that is quicker
        than five in six of this patient's, so a press at their usual time always gets what is on.
        """
        if after_s < SOONEST_S:
            return True
        if len(self._latest_s) < _FEWEST:
            return False
        usual = _log_normal(self._latest_s)
        if math.log(after_s) > usual.mean - usual.stdev:
            return False
        on_time = (1 - _LATE_SHARE) * usual.pdf(math.log(after_s)) / after_s
        return min(odds, _MOST_ODDS) * _LATE_SHARE / step_s > on_time


def step_for(reactions_s: Sequence[float]) -> float:
    """Returns a step, in tenths of a second, that leaves room for nearly all of such reactions."""
    usual = _log_normal(reactions_s)
    needed_s = max(math.exp(usual.mean) / _USUAL_SHARE, math.exp(usual.mean + _SLOW_SPREADS * usual.stdev))
    return math.ceil(10 * needed_s) / 10


def _log_normal(times_s: Sequence[float]) -> NormalDist:
    """Fits the logarithms by their median and median deviation, which a few slips do not move."""
    logs = [math.log(each) for each in times_s]
    middle = median(logs)
    spread = median(abs(each - middle) for each in logs) / NormalDist().inv_cdf(0.75)
    return NormalDist(middle, max(spread, _LEAST_LOG_SPREAD))
