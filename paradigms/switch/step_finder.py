"""The short test that finds a patient's step time from their own presses."""

import numpy as np

from paradigms.switch.timing import SOONEST_S, step_for

TARGET = "A"
ROUNDS = 10
_OTHERS = "BMOSU"
_MOST_OTHERS = 3
_FIRST_S, _BETWEEN_S, _PATIENCE_S = 5.0, 1.5, 20.0
_MOST_SLIPS = 4


class StepFinder:
    """Gives letters one by one, and after a random number of them the target, which stays until a press.

    So the letter must be recognized, as in a scan, and no slow press is lost. The first round is practice.
    """

    def __init__(self, step_s: float, random: np.random.Generator, now_s: float) -> None:
        self._step_s = max(step_s, _BETWEEN_S)
        self._random = random
        self._reactions_s: list[float] = []
        self.early = self.missed = 0
        self.letter = ""
        """What is on."""
        self._since_s = self._next_s = now_s
        self._begin_round(now_s + _FIRST_S)

    @property
    def counted(self) -> int:
        return len(self._reactions_s[1:])

    @property
    def failed(self) -> bool:
        """Whether too many presses came without the target, or did not come at it."""
        return self.early + self.missed > _MOST_SLIPS

    @property
    def step_s(self) -> float | None:
        """The result, once there is one."""
        return step_for(self._reactions_s[1:]) if self.counted == ROUNDS else None

    @property
    def over(self) -> bool:
        return self.failed or self.counted == ROUNDS

    def advance(self, now_s: float) -> bool:
        """Returns whether another letter has come on."""
        if self.over or now_s < self._next_s:
            return False
        if self.letter == TARGET:
            self.missed += 1
            self._begin_round(now_s + _BETWEEN_S)
            return False
        self.letter = self._coming.pop()
        self._since_s = now_s
        self._next_s = now_s + (_PATIENCE_S if self.letter == TARGET else self._step_s)
        return True

    def press(self, began_s: float, now_s: float) -> None:
        if self.over:
            return
        if self.letter == TARGET and began_s - self._since_s >= SOONEST_S:
            self._reactions_s.append(began_s - self._since_s)
        else:
            self.early += 1
        self._begin_round(now_s + _BETWEEN_S)

    def _begin_round(self, start_s: float) -> None:
        others = self._random.permutation(list(_OTHERS))[: self._random.integers(_MOST_OTHERS + 1)]
        self._coming = [TARGET, *map(str, others)]
        self.letter = ""
        self._next_s = start_s
