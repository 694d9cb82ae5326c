"""Evidence from the answers of any number of attempts, which stays valid however often one looks.

It is a likelihood ratio against guessing, averaged over some levels of skill and over the attempt at which
the skill began. That is a test martingale: guessing ever reaches a value E with a chance of at most 1/E.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from models.evidence.random_cues import share_of_start

# Most of the weight is on a skill that was there from the start. The rest forgives weeks of learning.
_FROM_THE_START = 0.8
_HIGHEST_LOG = 60.0
_HALF = 0.5


class Attempt(NamedTuple):
    """The answers of one run."""

    right: float
    asked: int


def log_ratio(attempt: Attempt, level: float, chance: float) -> float:
    """Returns the log-likelihood ratio of the answers: being right at that `level` against guessing."""
    wrong = attempt.asked - attempt.right
    return attempt.right * math.log(level / chance) + wrong * math.log((1 - level) / (1 - chance))


def pooled_evidence(
    attempts: Iterable[Attempt], levels: Mapping[float, float], chance: float = _HALF
) -> list[float]:
    """Returns the e-value after each attempt.

    `levels` are shares of right answers, with weights that sum to 1.
    """
    ratios = dict.fromkeys(levels, 0.0)
    found = []
    for number, attempt in enumerate(attempts, 1):
        ratios = _grown(ratios, number, attempt, chance)
        found.append(sum(levels[level] * ratio for level, ratio in ratios.items()))
    return found


def _grown(ratios: Mapping[float, float], number: int, attempt: Attempt, chance: float) -> dict[float, float]:
    """Returns each level's ratio after the attempt with that number."""
    start = share_of_start(number, _FROM_THE_START)
    return {
        level: math.exp(min(math.log(ratio + start) + log_ratio(attempt, level, chance), _HIGHEST_LOG))
        for level, ratio in ratios.items()
    }


def answers_to_reach(
    needed: float, attempts: Sequence[Attempt], levels: Mapping[float, float], share: float, most: int
) -> int | None:
    """Returns how many more answers it takes if that share is right, or None if `most` would not do."""
    so_far = dict.fromkeys(levels, 0.0)
    for number, attempt in enumerate(attempts, 1):
        so_far = _grown(so_far, number, attempt, _HALF)
    for asked in range(1, most + 1):
        ratios = _grown(so_far, len(attempts) + 1, Attempt(share * asked, asked), _HALF)
        if sum(levels[level] * ratio for level, ratio in ratios.items()) >= needed:
            return asked
    return None


def recent_share(attempts: Sequence[Attempt], expected: float, answers: int) -> float:
    """Returns the share of right answers in the latest attempts that hold that many answers.

    With few answers, it stays near `expected`.
    """
    right, asked = expected * answers / 4, answers / 4
    for attempt in reversed(attempts):
        if asked >= answers:
            break
        right, asked = right + attempt.right, asked + attempt.asked
    return right / asked
