"""The shapes that a small movement can have, and how high each stands in a stream of frames."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from models.arrays import Floats
from models.movement.forms import Form
from models.movement.frames import Background, Band

# In frames: the baseline on either side of a shift, and the time that the shift may take to rise or fall.
_FLANK, _SLOPE = 4, 2
# Frames before the shape that count for its swing, since a large blink leaves a tail.
_AFTERMATH = 12
# A threshold of this many times the background is safely above it.
_SAFE_TIMES = {"shift": 5.0, "burst": 1.0}


@dataclass(frozen=True)
class Shape:
    """The form and width of a movement.

    A pulse goes out and back, a held shift stays out, and a burst is a muscle's fast activity.
    """

    form: Form
    band: Band
    width: int
    """In frames."""
    sign: int = 1

    @property
    def kind(self) -> Literal["shift", "burst"]:
        return "burst" if self.form == "burst" else "shift"

    @property
    def after(self) -> int:
        """The number of frames that must follow it before it is known."""
        return _SLOPE + _FLANK if self.form == "pulse" else 0

    @property
    def window(self) -> int:
        return _AFTERMATH + _FLANK + _SLOPE + self.width + self.after

    @property
    def delay(self) -> int:
        """The frames from the start of a movement until its height passes half, the filters included."""
        return self.after + 1 + (3 * self.width // 4 if self.form == "held" else self.width // 2)

    def measure(self, windows: Floats, background_uv: Floats) -> tuple[Floats, Floats]:
        """Returns the shape's height in each of (windows, frames), and the whole swing around it."""
        stop = self.window - self.after
        middle = windows[:, stop - self.width : stop]
        if self.form == "burst":
            return middle.mean(axis=1) - background_uv, middle.max(axis=1)
        middle = self.sign * middle
        swing = np.ptp(windows, axis=1)
        before = self.sign * windows[:, _AFTERMATH : _AFTERMATH + _FLANK].mean(axis=1)
        if self.form == "held":
            # A blink is over before it fills three quarters of the width.
            return np.sort(middle, axis=1)[:, self.width // 4] - before, swing
        # A saccade does not come back, so one side of it is as high as its middle.
        return middle.mean(axis=1) - np.maximum(before, self.sign * windows[:, -_FLANK:].mean(axis=1)), swing


SHAPES = (
    *(Shape("pulse", "slow", width, sign) for width in (4, 8, 16) for sign in (1, -1)),
    *(Shape("held", "slow", width, sign) for width in (12, 24) for sign in (1, -1)),
    *(Shape("burst", band, width) for width in (7, 15) for band in ("low", "high")),
)


@dataclass(frozen=True)
class Gesture:
    """What is known of one patient's movement in one lead."""

    shape: Shape
    background_uv: float
    tolerated_uv: float
    """Above this background, all heights shrink in proportion. That is the same as raising the threshold."""
    ceiling_uv: float | None = None
    """A larger swing is something else, such as a natural blink."""

    def at_threshold(self, threshold_uv: float) -> "Gesture":
        """Returns it with as much background tolerated as that threshold stays safely above."""
        return replace(
            self, tolerated_uv=max(self.background_uv, threshold_uv / _SAFE_TIMES[self.shape.kind])
        )

    def below_ceiling(self, heights_uv: Floats, swings_uv: Floats) -> Floats:
        return np.where(swings_uv > (self.ceiling_uv or math.inf), 0.0, heights_uv)


class Meter:
    """Measures a gesture's shape in one lead's frames as they come."""

    def __init__(self, gesture: Gesture) -> None:
        self._gesture = gesture
        self._background = Background(gesture.shape.band, gesture.background_uv)
        self._recent: Floats = np.full(gesture.shape.window - 1, np.nan)

    @property
    def steady_noise(self) -> float:
        """The background that does not let up, in multiples of what is tolerated."""
        return self._background.steady_uv / self._gesture.tolerated_uv

    def __call__(self, frames: Floats) -> tuple[Floats, Floats]:
        """Returns each frame's height, which is NaN near a gap, and its swing."""
        gesture = self._gesture
        recent = np.concatenate([self._recent, frames])
        self._recent = recent[len(frames) :]
        # A quiet night must not make the threshold any easier to reach.
        background_uv = np.maximum(self._background(frames), gesture.background_uv)
        windows = recent[np.arange(len(frames))[:, None] + np.arange(gesture.shape.window)]
        heights, swings = gesture.shape.measure(windows, background_uv)
        heights = np.where(np.isnan(swings), np.nan, np.maximum(heights, 0.0))
        # A ceiling rises with the background too, or mere noise would reach it and hide every movement.
        swings = swings * gesture.background_uv / background_uv
        return heights * np.minimum(1.0, gesture.tolerated_uv / background_uv), swings
