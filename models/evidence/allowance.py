"""Bounds how often chance passes a test per hour, however often the test is tried.

A chance of error accrues with time, and each attempt spends a share of what has accrued. An attempt that
spends p must reach an e-value of 1/p, so the expected number of errors is at most what was spent in all.
"""

from models.evidence.random_cues import HOURS_BETWEEN_FALSE_CALLS, STATEMENT_EVIDENCE

_SHARE = 0.25
_MOST = 1 / (_SHARE * STATEMENT_EVIDENCE)


class Allowance:
    """Expects at most 1 error in `HOURS_BETWEEN_FALSE_CALLS`, and 0.01 more for its start and each pass."""

    def __init__(self) -> None:
        self._left = _MOST
        self._spent_s: float | None = None

    def spend(self, now_s: float) -> float:
        """Begins an attempt, and returns the e-value that it must reach."""
        hours = 0.0 if self._spent_s is None else (now_s - self._spent_s) / 3600
        spent = _SHARE * min(self._left + hours / HOURS_BETWEEN_FALSE_CALLS, _MOST)
        self._left = spent / _SHARE - spent
        self._spent_s = now_s
        return 1 / spent

    def refill(self) -> None:
        """Follows an attempt that has passed, so that a patient who says much is not slowed by that."""
        self._left = _MOST
