"""Splits the options in two, turn by turn."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from paradigms.symbols import is_command, word_in

Sides: TypeAlias = tuple[tuple[str, ...], tuple[str, ...]]


def reading_order(options: Mapping[str, float]) -> list[str]:
    """Returns the letters as the keyboard has them, then other keys, words and commands."""
    return sorted(options, key=lambda s: (is_command(s), word_in(s) is not None, not s.isalpha()))


def balanced_split(order: list[str], beliefs: Mapping[str, float]) -> Sides:
    """Splits the options into two stretches of equal probability, so that each is found at a glance.

    An option that outweighs all others together stands alone.
    """
    weights = np.array([beliefs[option] for option in order])
    if weights.max() > weights.sum() / 2:
        favourite = order[int(weights.argmax())]
        return (favourite,), tuple(option for option in order if option != favourite)
    cut = 1 + int(np.abs(np.cumsum(weights)[:-1] - weights.sum() / 2).argmin())
    return tuple(order[:cut]), tuple(order[cut:])
