"""Which cells of a grid flash together, round after round without end."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from paradigms.interfaces import Grid, Group

# A response needs a rare target, so a round of few options is padded with dark slots.
_FEWEST_SLOTS = 6
_CHECKERBOARD_GAP = 6
_RECOVERY_SLOTS = 3
_SKIPPED_SHARE = 0.31
_HOPELESS = 0.1
_WHOLE_ROUNDS = 4
# This share of the later flashes is spread evenly, so that every cell goes on flashing.
_EVEN_SHARE = 0.1


def lines_of(grid: Grid) -> tuple[list[Group], list[Group]]:
    """Returns the rows and the columns that flash. A blank line, or the only row, would tell nothing."""

    def flashing(lines: Grid) -> list[Group]:
        filled = [symbols for line in lines if (symbols := tuple(cell for cell in line if cell))]
        return filled if len(filled) > 1 else []

    return flashing(grid), flashing(tuple(zip(*grid, strict=True)))


def shuffled_rounds(groups: Sequence[Group], random: np.random.Generator) -> Iterator[list[Group]]:
    """Yields rounds with each group once. None begins with the group that closed the last."""
    last = None
    while True:
        order = [groups[index] for index in random.permutation(len(groups))]
        if order[0] != last:
            last = order[-1]
            yield order


def guided_rounds(
    groups: Sequence[Group], beliefs: Callable[[], Mapping[str, float]], random: np.random.Generator
) -> Iterator[Iterator[Group]]:
    """Yields rounds in which likely groups come early, and a few hopeless ones at the end are skipped.

    A target that closely follows another evokes little, so groups that would light a likely cell again
    within three flashes wait. Each flash is drawn only when it is needed, from the latest beliefs.

    After a few rounds, groups are drawn by how well they tell the remaining rivals apart.
    """
    members = np.array([[symbol in group for symbol in beliefs()] for group in groups], float)
    recent: deque[int] = deque(maxlen=_RECOVERY_SLOTS)

    def one_round() -> Iterator[Group]:
        left = np.ones(len(groups), bool)
        while left.any():
            belief = np.fromiter(beliefs().values(), float) + 1e-300
            belief /= belief.sum()
            shares, spent = members @ belief, members @ (belief * members[list(recent)].any(axis=0))
            if left.mean() <= _SKIPPED_SHARE and shares[left].sum() < _HOPELESS:
                return
            merit = 2 * np.log(np.maximum(shares - 2 * spent, 0) + 0.01) - 10 * spent
            merit[list(recent)] -= 100
            recent.append(int(np.argmax(np.where(left, merit + random.gumbel(size=len(groups)), -np.inf))))
            left[recent[-1]] = False
            yield groups[recent[-1]]

    def telling_round() -> Iterator[Group]:
        belief = np.fromiter(beliefs().values(), float) + 1e-300
        # Idleness is a rival too, so here the beliefs add up to less than 1.
        shares = members @ belief
        weights = (shares * (1 - shares)) ** 2 + 1e-300
        worth = np.log((1 - _EVEN_SHARE) * weights / weights.sum() + _EVEN_SHARE / len(groups))
        clashes = 20 * (members * belief / belief.sum()) @ members.T + 100 * np.eye(len(groups))
        for merit in worth + random.gumbel(size=(len(groups), len(groups))):
            recent.append(int((merit - sum(clashes[each] for each in recent)).argmax()))
            yield groups[recent[-1]]

    for _ in range(_WHOLE_ROUNDS):
        yield one_round()
    while True:
        yield telling_round()


def singly(prior: Mapping[str, float], random: np.random.Generator) -> Iterator[list[Group]]:
    for order in shuffled_rounds([(symbol,) for symbol in prior], random):
        while len(order) < _FEWEST_SLOTS:
            order.insert(int(random.integers(len(order) + 1)), ())
        yield order


def checkerboard_rounds(grid: Grid, random: np.random.Generator) -> Iterator[list[Group]]:
    """Yields Townsend's (2010) rounds.

    Each colour's cells are shuffled into a hidden matrix, whose lines flash. White rows, black rows, white
    columns and black columns follow in blocks of at least six. So no group has two neighbours, and six slots
    lie between two flashes of a cell.
    """
    colours = [
        [
            cell
            for down, row in enumerate(grid)
            for across, cell in enumerate(row)
            if cell and (down + across) % 2 == colour
        ]
        for colour in (0, 1)
    ]
    size = max(_CHECKERBOARD_GAP, *(math.ceil(math.sqrt(len(cells))) for cells in colours))
    while True:
        hidden = [[cells[index] for index in random.permutation(len(cells))] for cells in colours]
        # Filled along diagonals, so that all lines are about equally long.
        yield [
            tuple(cell for place, cell in enumerate(cells) if (place + skew * (place // size)) % size == line)
            for skew in (0, 1)
            for cells in hidden
            for line in random.permutation(size)
        ]
