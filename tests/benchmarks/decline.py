"""When the warning of a fading movement comes, on simulated histories: `decline [HISTORIES]`."""

import math
import sys

import numpy as np

from models.evidence.decline import course_of
from tests.benchmarks import print_table

STEADY_DAYS = 60
MISPLACED_SHARE, MISPLACED_GAIN = 0.1, 0.35


def history(random, days, scatter, half_life_days=math.inf):
    """Returns the true strengths, and those measured with scatter and a misplaced electrode now and then."""
    true = 0.5 ** (np.maximum(0, days - STEADY_DAYS) / half_life_days)
    gains = np.where(random.random(len(days)) < MISPLACED_SHARE, MISPLACED_GAIN, 1.0)
    return true, true * gains * np.exp(random.normal(0, scatter, len(days)))


def first_warning(days, strengths):
    """Returns the place of the first measurement after which the rule warns, or None."""
    days, strengths = list(map(int, days)), list(map(float, strengths))
    courses = (course_of(days[:count], strengths[:count]) for count in range(1, len(days) + 1))
    return next((place for place, course in enumerate(courses) if course and course.declined), None)


def left_at_warning(random, every, scatter, half_life_days):
    days = np.arange(0, 4 * half_life_days + STEADY_DAYS, every)
    true, measured = history(random, days, scatter, half_life_days)
    place = first_warning(days, measured)
    return 0.0 if place is None else true[place]


def main(histories=500):
    random, rows, count = np.random.default_rng(1), [], int(histories)
    for every in (1, 7, 30):
        for scatter in (0.15, 0.3):
            year = np.arange(0, 365, every)
            steady = [first_warning(year, history(random, year, scatter)[1]) for _each in range(count)]
            row = [every, f"{scatter:.0%}", f"{np.mean([place is not None for place in steady]):.1%}"]
            for half_life_days in (180, 60):
                left = [left_at_warning(random, every, scatter, half_life_days) for _each in range(count)]
                row.append(f"{np.median(left):.0%} ({np.percentile(left, 5):.0%})")
            rows.append(row)
    print_table(
        "Simulated. Strength left at the warning: median (5th percentile)",
        ["Days apart", "Scatter", "Steady, warned in a year", "Halves in 180 days", "Halves in 60 days"],
        rows,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
