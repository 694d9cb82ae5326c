"""The shapes that a small movement can have, and how high each stands in a stream of frames."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from models.arrays import Floats
from models.movement.frames import Background, Band

# In frames: the baseline on either side of a shift, and the time that the shift may take to rise or fall.
_FLANK, _SLOPE = 4, 2
# Frames before the shape that count for its swing, since a large blink leaves a tail.
_AFTERMATH = 12


@dataclass(frozen=True)
class Shape:
    """A pulse goes out and back, a held shift stays out, and a burst is a muscle's fast activity."""

    form: Literal["pulse", "held", "burst"]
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
            # The median passes over a heartbeat or a click.
            return np.median(middle, axis=1) - background_uv, middle.max(axis=1)
        middle, swing = self.sign * middle, np.ptp(windows, axis=1)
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
    ceiling_uv: float | None = None
    """A larger swing is something else, such as a natural blink."""

    def below_ceiling(self, heights_uv: Floats, swings_uv: Floats) -> Floats:
        return np.where(swings_uv > (self.ceiling_uv or math.inf), 0.0, heights_uv)


class Meter:
    """Measures a shape in one lead's frames as they come. Heights shrink as the background grows."""

    def __init__(self, shape: Shape, background_uv: float) -> None:
        self._shape, self._usual_uv = shape, background_uv
        self._background = Background(shape.band, background_uv)
        self._recent: Floats = np.full(shape.window - 1, np.nan)

    @property
    def noisier(self) -> float:
        """How many times the background has grown since the calibration."""
        return self._background.now_uv / self._usual_uv

    def __call__(self, frames: Floats) -> tuple[Floats, Floats]:
        """Returns each frame's height, which is NaN near a gap, and its swing."""
        recent = np.concatenate([self._recent, frames])
        self._recent = recent[len(frames) :]
        # A quiet night must not make the threshold any easier to reach.
        background_uv = np.maximum(self._background(frames), self._usual_uv)
        heights, swings = self._shape.measure(sliding_window_view(recent, self._shape.window), background_uv)
        heights = np.maximum(heights, 0.0) * self._usual_uv / background_uv
        return np.where(np.isnan(swings), np.nan, heights), swings
