"""Positive evidence that a patient could make a choice just now."""

import math
from collections import deque
from collections.abc import Callable
from typing import Protocol

from models.arrays import Floats
from models.translation import Text
from paradigms.interfaces import Choice

SPARE_SHARE = 0.25
"""Of the electrodes, this share can be done without."""
NO_CONTACT_KOHM = 100.0
_JUDGED_S = 15.0
# Help cannot be chosen during a wait. This allows for a page of mail and its options, read out.
LONGEST_WAIT_S = 80.0
# A call fits into this much. The watch allows more silence, so a stutter that is over does not ring.
_CALM_S = 30.0


class SignalJudge(Protocol):
    """Judges whether a run's samples are EEG that the patient could choose with."""

    judged: bool
    problem: Text | None

    def add_samples(self, samples: Floats) -> None: ...

    def add_choice(self, choice: Choice) -> None: ...


class Stutter:
    """Notices faults that are each too short to ring, and come so often that no call could be finished."""

    def __init__(self) -> None:
        self._resumed_s = -math.inf
        self._stretches_s: list[float] = []
        """How long the run went on between one fault and the next."""

    def fault_began(self, now_s: float) -> None:
        stretch_s = now_s - self._resumed_s
        self._stretches_s = [*self._stretches_s[-9:], stretch_s] if stretch_s < _CALM_S else []

    def fault_ended(self, now_s: float) -> None:
        self._resumed_s = now_s

    def choice_was_made(self) -> None:
        self._resumed_s = -math.inf
        self._stretches_s = []

    def goes_on(self, now_s: float) -> bool:
        """Returns True from the third fault in a row, until the run has clearly outlasted their gaps."""
        if len(self._stretches_s) < 2:
            return False
        return now_s - self._resumed_s < min(2 * max(self._stretches_s), _CALM_S)


class Usability:
    """Counts proofs. A reading takes a running engine, a stimulus that appeared, and samples around it."""

    def __init__(self, judge: SignalJudge | None = None) -> None:
        """Only a run that decodes no EEG, as with a switch, can be watched without a `judge`."""
        self.judge = judge
        self.is_reversed: Callable[[], bool] = lambda: False
        """Whether the patient steers the wrong way, as with two leads swapped, and so cannot reach Help."""
        self.is_withheld: Callable[[], bool] = lambda: False
        """Whether faults keep coming, or a movement that the patient counts on is not seen to work."""
        self.stutter = Stutter()
        self.proofs = 0
        self._readings: deque[tuple[float, bool]] = deque()
        self._usable = True

    @property
    def cap_is_off(self) -> bool:
        """Whether the signal is judged unusable. Before the first judgement it is not, and gives no proof."""
        return self.judge is not None and self.judge.problem is not None

    def add_reading(self, trusted: bool, now_s: float) -> None:
        self._readings.append((now_s, trusted))
        while self._readings[0][0] < now_s - _JUDGED_S:
            self._readings.popleft()
        # A trial is void once most of its readings are spoilt, so a good one here and there proves nothing.
        mostly = 2 * sum(good for _time_s, good in self._readings) >= len(self._readings)
        self._usable = trusted and mostly and not self.cap_is_off
        self._prove()

    def is_recent(self, now_s: float) -> bool:
        """Returns whether the last reading, or the run's start, is recent enough to vouch for a wait."""
        return now_s - (self._readings[-1][0] if self._readings else 0.0) <= LONGEST_WAIT_S

    def add_planned_wait(self) -> None:
        """Counts a countdown or a list that is read out like the reading before it, if the cap stays on."""
        self._prove()

    def add_quiet_proof(self) -> None:
        """Counts a step at which a switch or a movement calls, as in the dark. The cap does not matter."""
        self._usable = False
        self.proofs += not self.is_withheld()

    def interrupt(self) -> None:
        """Stops waits from counting, or trials that keep restarting would prove by their waits alone."""
        self._usable = False

    def _prove(self) -> None:
        # A decoder takes noise for a patient who is idle, so the signal has to have passed too.
        passed = (self.judge is None or self.judge.judged) and not self.cap_is_off
        if self._usable and passed and not (self.is_reversed() or self.is_withheld()):
            self.proofs += 1
