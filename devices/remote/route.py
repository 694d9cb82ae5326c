"""What is sent to another room, and what it takes to carry it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Protocol


@dataclass(frozen=True)
class Notice:
    """How things stand at the bedside. It never holds a word of the patient's."""

    state: str
    alarm: bool
    patient: str
    time: datetime
    sentence: str
    watched: bool
    """Someone depends on this computer, so its death is an alarm too."""
    follows_alarm: bool = False
    """It says that a real alarm has been answered, which whoever may have heard that alarm must learn."""

    @property
    def is_real_alarm(self) -> bool:
        return self.alarm and self.state != "test"


class DeliveryError(Exception):
    """A failed delivery. It says why in a sentence of our own, since a library's might hold a password."""


class Route(Protocol):
    """One way to another room. Its methods may wait for the network."""

    @property
    def intact(self) -> bool:
        """Whether what was last sent still holds. If not, it must be sent again."""

    def send(self, notice: Notice) -> None:
        """Sends a notice, and returns once the server has it.

        Parameters
        ----------
        notice : Notice
            How things stand at the bedside. A route may pass over one that is no news to it.

        Raises
        ------
        DeliveryError
            If it could not be delivered.
        """

    def close(self) -> None:
        """Closes any connection that is open."""
