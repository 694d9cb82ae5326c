"""What the engine needs of a movement's model while the samples stream."""

from typing import Protocol

from models.arrays import Floats
from models.signal.edges import Edge


class Sensor(Protocol):
    """Finds a patient's small movement in the amplifier's samples, and reports it as a switch would."""

    @property
    def level(self) -> float:
        """The present strength of the movement, with the threshold at 1."""

    @property
    def works(self) -> bool:
        """Whether its electrodes deliver a signal in which a movement could be seen."""

    def push(self, samples: Floats, times_s: Floats) -> list[Edge]:
        """Takes all of the amplifier's channels. The edges do not depend on how the samples are cut."""
