"""Chooses what to present next, so that the response tells the likely options apart."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from models.arrays import Flags, Floats

# From the targets of the seven public spellers, as shares of their mean score.
_AFTER_S = (0.175, 0.35, 0.55, 0.9)
_SHARES = (0.35, 0.8, 0.88, 1.0)
_RECOVERY_S = 0.44
_FEWEST_BETWEEN = 2
# A response needs surprise, and nothing periodic may keep step with an option. So each waits a random while.
_MOST_EXTRA_SLOTS = 1
_JITTER = 0.2
# The bound itself has 2 and 0.5. But an option loses little by waiting a slot, so rivals are kept further
# apart, and the leaders count for more. Both were chosen on normal scores, and the optimum is flat.
_CLASH, _POWER = 5.0, 0.75
# Of single stimuli, this share goes to whatever has waited longest. A group always has room for that.
_OVERDUE_SHARE = 0.08


class InformationGainOrder:
    """Chooses groups that split the rivals as evenly as they can: a greedy cut of their Bhattacharyya bound.

    Two options are rivals by a power of their probabilities' product, and less so for every stimulus
    that sets them apart and is not scored yet. Idleness is an option that is never presented.
    """

    def __init__(
        self, beside: Flags, size: int, soa_s: float, d_prime: float, random: np.random.Generator
    ) -> None:
        """Starts an order.

        `beside` says for each pair of options whether they must not be presented together.
        """
        count = len(beside)
        self._soa_s = soa_s
        self._random = random
        self._separation = d_prime**2 / 8
        self._gap = max(_FEWEST_BETWEEN + 1, math.ceil(_RECOVERY_S / soa_s))
        self._size = max(1, min(size, count // (self._gap + _MOST_EXTRA_SLOTS + 1)))
        self._apart = ~(beside | np.eye(count, dtype=bool))
        self._slot = 0
        self._last = -100.0 - random.permutation(count)
        self._ready = np.zeros(count)
        self._planned: deque[Floats] = deque(maxlen=40)
        """What each option would score in the latest stimuli, in d′."""

    def next_group(self, beliefs: Floats, unscored: int, allowed: Flags | None = None) -> list[int]:
        """Returns the options to present next, or none if none has recovered.

        With `allowed`, one of those comes in any case.
        """
        free = self._ready <= self._slot
        if allowed is not None:
            free = free & allowed if (free & allowed).any() else allowed
        group = self._chosen(beliefs, unscored, free) if free.any() else []
        self.presented(group)
        return group

    def presented(self, group: Sequence[int]) -> None:
        """Notes that a group has filled the next slot, whether it was chosen here or elsewhere."""
        if places := list(group):
            shares = np.zeros(len(self._last) + 1)
            shares[places] = recovered((self._slot - self._last[places]) * self._soa_s)
            self._planned.append(shares)
            self._last[places] = self._slot
            self._ready[places] = self._slot + self._gap + self._random.integers(_MOST_EXTRA_SLOTS + 1)
        self._slot += 1

    def _chosen(self, beliefs: Floats, unscored: int, free: Flags) -> list[int]:
        if self._size == 1 and self._random.random() < _OVERDUE_SHARE:
            return [self._overdue(free)]
        rivalry = self._rivalry(beliefs, unscored)
        strengths = recovered((self._slot - self._last) * self._soa_s)
        worth = strengths * self._random.lognormal(0, _JITTER, len(free))
        gains = strengths * rivalry.sum(axis=1)
        group = list[int]()
        while len(group) < max(1, self._size - 1) and free.any():
            best = int(np.where(free, worth * gains, -np.inf).argmax())
            if group and gains[best] <= 0:
                break
            group.append(best)
            gains, free = gains - _CLASH * strengths[best] * rivalry[best, :-1], free & self._apart[best]
        # Every flash lights about as much, and every cell goes on flashing.
        unlikely = beliefs <= np.sort(beliefs)[3 * len(beliefs) // 4]
        while len(group) < self._size and (free & unlikely).any():
            group.append(self._overdue(free & unlikely))
            free = free & self._apart[group[-1]]
        return sorted(group)

    def _overdue(self, among: Flags) -> int:
        return int(np.where(among, self._last, np.inf).argmin())

    def _rivalry(self, beliefs: Floats, unscored: int) -> Floats:
        roots = (np.append(beliefs, max(0.0, 1 - beliefs.sum())) + 1e-12) ** _POWER
        if unscored > 0 and self._planned:
            pending = np.array(self._planned)[-unscored:]
            roots = roots * np.exp(-self._separation * np.sum(pending**2, axis=0))
            rivalry = np.outer(roots[:-1], roots) * np.exp(2 * self._separation * pending.T[:-1] @ pending)
        else:
            rivalry = np.outer(roots[:-1], roots)
        np.fill_diagonal(rivalry, 0.0)
        return np.asarray(rivalry)


def recovered(since_target_s: Floats | float) -> Floats:
    return np.asarray(np.interp(since_target_s, _AFTER_S, _SHARES))
