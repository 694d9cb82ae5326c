"""Decides a cued trial by a vote, since a dozen faint movements do not settle which shape fits best."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats
from models.movement.shapes import Gesture


@dataclass(frozen=True)
class Voter:
    """One shape in one part of the trial."""

    gesture: Gesture
    interval: tuple[int, int]
    """The frames after a cue in which it looks."""
    boundary_uv: float
    """The height above which it says `move`."""
    weight: float


def vote(voters: Sequence[Voter], peaks_uv: Floats) -> Floats:
    """Scores peaks shaped (…, voters) within ±1, so that one huge blink counts no more than a movement."""
    ratios = (peaks_uv / [voter.boundary_uv for voter in voters]) ** 2
    weights = np.array([voter.weight for voter in voters])
    return np.asarray((ratios - 1) / (ratios + 1) @ weights / weights.sum())
