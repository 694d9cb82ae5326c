"""Turns a movement's level into presses, as a switch would give them."""

import math

from models.arrays import Floats
from models.signal.edges import Edge

_RELEASE = 0.6
# One movement may dip for a moment, and may swing back. Neither is a second press.
_DIP_S, _DEAD_S = 0.12, 0.3


class Trigger:
    """Goes down when the level reaches 1, and comes up once it has stayed well below that."""

    def __init__(self) -> None:
        self.down = False
        self._high_s = -math.inf

    def __call__(self, levels: Floats, times_s: Floats) -> list[Edge]:
        """Returns the edges, each at the time of the frame that makes it known. NaN counts as no movement."""
        edges = []
        if self.down or (levels >= 1).any():
            for level, time_s in zip(levels.tolist(), times_s.tolist(), strict=True):
                since_s = time_s - self._high_s
                if level >= (_RELEASE if self.down else 1.0):
                    self._high_s = time_s
                    if not self.down and since_s > _DIP_S + _DEAD_S:
                        self.down = True
                        edges.append(Edge(True, time_s))
                elif self.down and since_s > _DIP_S:
                    self.down = False
                    edges.append(Edge(False, time_s))
        return edges
