"""Daily use's way back to Rest after a fault, with nobody there to press anything."""

import math
import time

from workstation.sessions.bedside import Bedside

_RETRY_S = 5.0


class Recovery:
    """Rings until the patient can call again, and says when to try the amplifier once more."""

    def __init__(self, bedside: Bedside) -> None:
        self._bedside = bedside
        self.under_way = False
        """The program has found its own way since a fault. It ends when a person presses something."""
        self._retry_s = math.inf

    def begin(self) -> None:
        self._bedside.alarm.ring_until_proof()
        self.under_way = True
        self._retry_s = 0.0

    def end(self) -> None:
        self.under_way = False

    def note_try(self) -> None:
        self._retry_s = math.inf

    def note_refusal(self) -> None:
        self._retry_s = time.monotonic() + _RETRY_S

    @property
    def try_is_due(self) -> bool:
        return self.under_way and time.monotonic() >= self._retry_s

    def end_hung_engine(self) -> None:
        """Ends an engine that hangs while the alarm rings. It is then replaced as one that has died."""
        if self._bedside.alarm.unanswered and self._bedside.engine.silent:
            self._bedside.engine.stop()
