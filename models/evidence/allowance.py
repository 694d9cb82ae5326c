"""Bounds how often chance passes a test per hour, however often the test is tried.

A chance of error accrues with time, and each attempt spends half of what has accrued. An attempt that spends
p must reach an e-value of 1/p, so the expected number of errors is at most what was spent in all.
"""

# Stray presses come close to the bound, so it lies well below the promise of 1 in 100 hours.
_HOURS_BETWEEN_ERRORS = 400.0


class Allowance:
    """Expects at most 1 error in 400 hours, and 2/`least` more for starting full."""

    def __init__(self, least: float) -> None:
        """Starts with a full allowance.

        `least` is the e-value that an attempt needs after a long time without any.
        """
        self._most = self._left = 2 / least
        self._spent_s: float | None = None

    def spend(self, now_s: float) -> float:
        """Begins an attempt, and returns the e-value that it must reach."""
        hours = 0.0 if self._spent_s is None else (now_s - self._spent_s) / 3600
        self._left = min(self._left + hours / _HOURS_BETWEEN_ERRORS, self._most) / 2
        self._spent_s = now_s
        return 1 / self._left

    def refund(self, needed: float) -> None:
        """Gives back what an attempt has spent, once the patient has shown that it was theirs.

        So whoever says much is not slowed by that, and yet lends nothing to stray presses that come later.
        """
        self._left += 1 / needed
