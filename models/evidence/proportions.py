"""Statistics of right and wrong answers. scipy.stats would delay the Clinic page by a second."""

from math import comb


def guessing_p(right: int, asked: int) -> float:
    """Returns the chance of at least so many right answers by tossing a coin (one-sided binomial test)."""
    return float(sum(comb(asked, count) for count in range(right, asked + 1)) / 2**asked)


def wilson_interval(right: int, asked: int, z: float = 1.96) -> tuple[float, float]:
    """Returns Wilson's confidence interval for the share of right answers, by default at 95 %."""
    centre, half = right + z**2 / 2, z * (right * (asked - right) / asked + z**2 / 4) ** 0.5
    return max(0.0, (centre - half) / (asked + z**2)), min(1.0, (centre + half) / (asked + z**2))


def fall_p(right_before: int, asked_before: int, right_now: int, asked_now: int) -> float:
    """Returns the chance of so few right answers now if nothing has changed (Fisher's test, one-sided)."""
    right, asked = right_before + right_now, asked_before + asked_now
    ways = sum(comb(right, count) * comb(asked - right, asked_now - count) for count in range(right_now + 1))
    return ways / comb(asked, asked_now)
