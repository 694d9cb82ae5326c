"""Tells a lasting decline of a strength that is measured now and then from its scatter."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

FEWEST_DAYS = 6
_FIRST_DAYS, _LATEST_DAYS = 28, 14
_LATEST_SPAN_DAYS = 56
# A measurement is low if it has lost a fifth, and more than this many usual steps from one to the next.
_LOW_SHARE, _LOW_STEPS = 0.8, 1.25
_NEARLY_ALL = 0.85


@dataclass(frozen=True)
class Course:
    """A strength at the start and of late, as medians."""

    start: float
    latest: float
    low: float
    """Below this, a measurement counts as low."""
    declined: bool


def course_of(days: Sequence[int], strengths: Sequence[float]) -> Course | None:
    """Compares the latest measurements with the first ones. Returns None if there are too few.

    `days` are rising day numbers, each with one strength above 0. Nearly all of the latest must be low,
    because a badly placed electrode gives low values too, until it is put on again.
    """
    if len(days) < FEWEST_DAYS:
        return None
    recent = sum(day > days[-1] - _LATEST_SPAN_DAYS for day in days)
    count = max(FEWEST_DAYS // 2, min(_LATEST_DAYS, recent, len(days) // 2))
    start = median(strengths[:-count][:_FIRST_DAYS])
    latest = strengths[-count:]
    usual_step = median(min(pair) / max(pair) for pair in pairwise(strengths))
    low = start * min(_LOW_SHARE, usual_step**_LOW_STEPS)
    declined = sum(strength < low for strength in latest) >= math.ceil(_NEARLY_ALL * count)
    return Course(start, median(latest), low, declined)
