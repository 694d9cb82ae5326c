"""The one form in which a key or a small movement reaches the engine."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Edge:
    """The moment at which a key goes down or comes up, or a movement begins or ends."""

    down: bool
    time_s: float
    """When it happened, on the engine's clock. That can be some time before it is known."""
    second: bool = False
    """It comes from the second of two switches."""
