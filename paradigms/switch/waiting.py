"""What stands in for an EEG paradigm while the night is dark."""

from collections.abc import Mapping

from paradigms.interfaces import Board, Evidence, Offer, Stimulus
from paradigms.sounds import silence
from paradigms.switch.steps import BEFORE_FIRST_S, ScanStep

_STEP_S = 2.0


class Waiting:
    """Presents steps that nobody can see or hear. Each that appears proves that the presenter still runs."""

    board = Board(waits=True)

    def __init__(self, by_ear: bool) -> None:
        self._look = silence(0.1) if by_ear else ScanStep()
        self._next_s = 0.0

    def begin(self, offer: Offer, start_s: float) -> None:
        self._next_s = start_s + BEFORE_FIRST_S

    def plan(self, until_s: float) -> list[Stimulus]:
        due = []
        while self._next_s <= until_s:
            due.append(Stimulus(self._next_s, 0.1, (), self._look, filler=True))
            self._next_s += _STEP_S
        return due

    def observe(self, evidence: Evidence) -> None:
        """Chooses nothing, since only a press ends the wait."""

    def beliefs(self) -> Mapping[str, float]:
        return {}
