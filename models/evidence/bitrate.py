"""How much information selections carry."""

from math import comb, log2


def wolpaw_bits(options: int, accuracy: float) -> float:
    """Bits per selection; 0 at or below chance."""
    if accuracy <= 1 / options:
        return 0.0
    errors = (1 - accuracy) * log2((1 - accuracy) / (options - 1)) if accuracy < 1 else 0.0
    return log2(options) + accuracy * log2(accuracy) + errors


def guessing_p(right: int, asked: int) -> float:
    """The chance of at least so many right answers by tossing a coin."""
    return float(sum(comb(asked, count) for count in range(right, asked + 1)) / 2**asked)
