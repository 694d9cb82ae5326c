"""A check with known answers that goes on until it can tell, after Wald's sequential test."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from models.evidence.attempts import Attempt, log_ratio, pooled_evidence

CheckOutcome: TypeAlias = Literal["passed", "doubtful", "failed"]

TO_PASS = 20.0
"""An e-value. Guessing passes at most once in that many mornings, however often it is tried on each."""
# Of the way from chance to always right. A patient on a poor day is still a working patient.
_POOR_DAY = 0.3
# Likelihood ratios of a poor day against guessing: to give up early, and to be left in doubt at the end.
_HOPELESS, _IN_DOUBT = 0.05, 0.5
_SURE_LEVEL = 0.95
_PATIENCE = 4.0


@dataclass(frozen=True)
class SequentialCheck:
    """The limits of one check, from the share of right answers that this patient usually reaches."""

    usual: float
    chance: float
    most: int
    earlier: tuple[Attempt, ...] = ()
    """The checks that it follows, none of which passed."""

    @property
    def trials(self) -> int:
        """The most trials that the check asks: a few times what this patient should need."""
        level = self._level
        growth = log_ratio(Attempt(level, 1), level, self.chance)
        return min(self.most, math.ceil(_PATIENCE * math.log(TO_PASS) / growth))

    def outcome(self, right: int, asked: int) -> CheckOutcome | None:
        """Returns the outcome after these answers, or None while the check has to go on."""
        so_far = Attempt(right, asked)
        left = self.trials - asked
        levels = {self._level: 1.0} if self._level == self._poor else {self._level: 0.5, self._poor: 0.5}
        if pooled_evidence([*self.earlier, so_far], levels, self.chance)[-1] >= TO_PASS:
            return "passed"
        at_best = Attempt(right + left, self.trials)
        # Each further try must show more, or guessing would be left in doubt sooner or later.
        in_doubt = _IN_DOUBT * (1 + len(self.earlier)) ** 2
        if self._poor_day_ratio(so_far) <= _HOPELESS or self._poor_day_ratio(at_best) < in_doubt:
            return "failed"
        return None if left > 0 else "doubtful"

    @property
    def _poor(self) -> float:
        return self.chance + _POOR_DAY * (1 - self.chance)

    @property
    def _level(self) -> float:
        return min(max(self.usual, self._poor), _SURE_LEVEL)

    def _poor_day_ratio(self, attempt: Attempt) -> float:
        return math.exp(log_ratio(attempt, self._poor, self.chance))
