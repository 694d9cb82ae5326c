"""In which order sounds follow each other."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from models.arrays import Flags, Floats

KEYS = 9
_OTHERS_BETWEEN = 3
_FLOOR = 0.1


def allowed_next(before: Sequence[int], sides_differ: bool) -> list[int]:
    """Returns the keys that may come next: of another row than the last, and none of the last three.

    Keys count from 0, row by row. With `sides_differ`, the column must change too.
    """
    return [
        key
        for key in range(KEYS)
        if key not in before[-_OTHERS_BETWEEN:]
        and not (before and (key // 3 == before[-1] // 3 or (sides_differ and key % 3 == before[-1] % 3)))
    ]


def keypad_round(before: Sequence[int], sides_differ: bool, random: np.random.Generator) -> list[int]:
    """Returns a round with each key once. Where none of those left may come next, it takes steps back."""

    def extended(chosen: list[int]) -> Iterator[list[int]]:
        if len(chosen) == KEYS:
            yield chosen
        for key in random.permutation(allowed_next([*before, *chosen], sides_differ)).tolist():
            if key not in chosen:
                yield from extended([*chosen, key])

    return next(extended([]))


def unbalanced_weights(mean_scores: Floats) -> Floats:
    """Returns the weights of Höhne (2010), equation 1, for scores that are higher for targets."""
    spread = mean_scores.std()
    return np.asarray(np.exp((mean_scores - mean_scores.mean()) / (spread or 1.0)) + _FLOOR)


def keypad_order(
    sides_differ: bool,
    balanced_rounds: float,
    mean_scores: Callable[[], Floats],
    random: np.random.Generator,
    earlier: Sequence[int] = (),
) -> Iterator[int]:
    """Yields whole rounds at first, and then keys drawn by their scores so far.

    It follows on from `earlier`.
    """
    before = list(earlier[-_OTHERS_BETWEEN:])
    while len(before) < KEYS * balanced_rounds:
        before += keypad_round(before[-_OTHERS_BETWEEN:], sides_differ, random)
        yield from before[-KEYS:]
    while True:
        allowed = allowed_next(before, sides_differ)
        weights = unbalanced_weights(mean_scores())[allowed]
        before.append(int(random.choice(allowed, p=weights / weights.sum())))
        yield before[-1]


def spaced_rounds(items: int, others_between: int, random: np.random.Generator) -> Iterator[int]:
    """Yields shuffled rounds in which no item comes back too soon."""
    last: list[int] = []
    while True:
        order = random.permutation(items).tolist()
        if all(item not in last[items - others_between + place :] for place, item in enumerate(order)):
            yield from (last := order)


def rotated_rounds(items: int, random: np.random.Generator) -> Iterator[int]:
    """Yields rounds that keep their order, but each begin at a random item."""
    while True:
        first = int(random.integers(items))
        yield from ((first + place) % items for place in range(items))


def deviants_among(tones: int, deviants: int, standards_between: int, random: np.random.Generator) -> Flags:
    """Draws which tones are deviants: never the first or last, and every allowed pattern equally often."""
    room = tones - 2 - standards_between * (deviants - 1)
    places = (
        1 + np.sort(random.choice(room, deviants, replace=False)) + standards_between * np.arange(deviants)
    )
    return np.isin(np.arange(tones), places)
