"""Decides which choices of a scan must be confirmed, and counts the confirmations that presses ignore."""

from collections import deque
from itertools import pairwise

from paradigms.interfaces import Offer
from paradigms.switch.confirming import Confirmation
from paradigms.symbols import HELP

# The e-value of a spot check, which only finds out whether it is still the patient who presses.
_SPOT_CHECK = 20.0
_MOST_UNCHECKED = 20
_RHYTHM_PRESSES = 6
_RHYTHM_RATIO = 1.2
_MOST_CALLS = 4
_CALLS_WITHIN_S = 300.0


class Trust:
    """Asks full evidence of every statement, and a spot check of other choices when there is doubt.

    Without spot checks a ventilator could write, undo and call for hours and never meet a cue.
    """

    def __init__(self) -> None:
        self.ignored = 0
        """Counts the confirmations that have failed with a stray press since the last one that passed."""
        self._unchecked = 0
        self._presses_s: deque[float] = deque(maxlen=_RHYTHM_PRESSES)
        self._calls_s: deque[float] = deque(maxlen=_MOST_CALLS)

    def add_press(self, began_s: float) -> None:
        self._presses_s.append(began_s)

    def lapse(self) -> None:
        """Makes a spot check due, as after a time in which the patient may have fallen asleep."""
        self._unchecked = _MOST_UNCHECKED

    def needed(self, option: str, offer: Offer, now_s: float) -> float:
        """Notes that the option was picked, and returns the evidence to ask for. That is 1 for none."""
        if option == HELP:
            repeated = len(self._calls_s) == _MOST_CALLS and now_s - self._calls_s[0] < _CALLS_WITHIN_S
            self._calls_s.append(now_s)
            return _SPOT_CHECK if repeated else 1.0
        if option in offer.irreversible and not offer.resting:
            return offer.evidence_needed
        self._unchecked += 1
        return _SPOT_CHECK if self._unchecked > _MOST_UNCHECKED or self.ignored or self._in_rhythm else 1.0

    def add_outcome(self, confirmation: Confirmation) -> None:
        if confirmation.passed:
            self.ignored = self._unchecked = 0
            self._presses_s.clear()
            self._calls_s.clear()
        elif confirmation.stray_presses:
            self.ignored += 1

    @property
    def _in_rhythm(self) -> bool:
        gaps_s = [later - earlier for earlier, later in pairwise(self._presses_s)]
        return len(self._presses_s) == _RHYTHM_PRESSES and max(gaps_s) < _RHYTHM_RATIO * min(gaps_s)
