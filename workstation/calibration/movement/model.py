"""A trained model of a small movement, and its work in the engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import Field

from devices.channels import Montage, require_channels
from models.arrays import Floats, Ints
from models.movement.contact import Contact
from models.movement.frames import FRAME_HZ, Framer
from models.movement.presses import Trigger
from models.movement.shapes import Gesture, Meter
from models.signal.edges import Edge
from paradigms.interfaces import Stimulus
from workstation.calibration.description import Description, opened_files, save_files
from workstation.calibration.figures import MovementFigures
from workstation.engine.decoding import NO_READING, Reading
from workstation.protocols.movement import paced_for
from workstation.records.settings import Settings

_LEAST_NOISIER = 2.0


class MovementDescription(Description):
    """The lead is the first channel, less the second if there is one."""

    kind: Literal["shift", "burst"]
    gesture: Gesture
    threshold_uv: float = Field(gt=0)
    """The height that makes a press."""
    boundary_uv: float = Field(gt=0)
    """The height above which a cued trial is likelier `move`."""
    spread: float = Field(gt=0)
    interval_s: tuple[float, float]
    """The time after a cue in which the decoder looks."""
    roughness_uv: tuple[float, ...]
    """Of each channel, while its contact was good."""
    latency_s: float
    """The median time from the cue to the start of the movement."""
    latest_s: float
    """Nearly all movements have begun by then."""
    known_after_s: float
    """From the start of a movement until its closing edge is known."""
    hit_rate: float
    strays_per_minute: float
    strength_uv: float

    @property
    def key_electrodes(self) -> tuple[str, ...]:
        return self.channels

    def fitted(self, settings: Settings) -> Settings:
        return paced_for(settings, self.latest_s)


def lead_of(channels: Floats) -> Floats:
    """Returns the first of one or two columns, less the second."""
    channels = np.where(np.isfinite(channels), channels, np.nan).astype(float)
    return channels[:, :1] - channels[:, 1:].sum(axis=1, keepdims=True)


def trial_score(peak_uv: Floats, boundary_uv: float) -> Floats:
    """Returns 0 at the boundary, and at most ±1, so that no single huge movement counts for many."""
    return np.asarray((peak_uv**2 - boundary_uv**2) / (peak_uv**2 + boundary_uv**2))


@dataclass(frozen=True)
class MovementModel:
    """A patient's small movement, with its description and figures."""

    description: MovementDescription
    figures: MovementFigures

    @property
    def scored_after_s(self) -> float:
        return self.description.gesture.shape.delay / FRAME_HZ

    def decoder(self, montage: Montage, rate_hz: float, source: str) -> "MovementDecoder":
        return MovementDecoder(self.description, rate_hz, self._picks(montage, source))

    def sensor(self, montage: Montage, rate_hz: float, source: str) -> "MovementSensor":
        return MovementSensor(self.description, rate_hz, self._picks(montage, source))

    def save(self, stem: Path) -> None:
        save_files(stem, self.description, {}, self.figures)

    @classmethod
    def load(cls, stem: Path) -> Self:
        with opened_files(stem, MovementFigures) as (text, _arrays, figures):
            return cls(MovementDescription.model_validate_json(text), figures)

    def _picks(self, montage: Montage, source: str) -> list[int]:
        require_channels(self.description.needs, montage.names, (), source)
        return montage.columns(self.description.channels)


class _Heights:
    """The signal path from a model's channels to the movement's height in each frame."""

    def __init__(self, gesture: Gesture, rate_hz: float) -> None:
        self._gesture, self._framer = gesture, Framer(gesture.shape.band, rate_hz, 1)
        self.meter = Meter(gesture.shape, gesture.background_uv)

    def __call__(self, channels: Floats) -> tuple[Floats, Ints]:
        frames, rows = self._framer(lead_of(channels))
        return self._gesture.below_ceiling(*self.meter(frames[:, 0])) if len(rows) else np.zeros(0), rows


class MovementSensor:
    """Reports the movement as a switch would, and gives no press while its electrodes are at fault."""

    def __init__(self, about: MovementDescription, rate_hz: float, picks: list[int]) -> None:
        self._about, self._picks = about, picks
        self._heights, self._trigger = _Heights(about.gesture, rate_hz), Trigger()
        self._contact = Contact(rate_hz, np.array(about.roughness_uv))
        self.level = 0.0

    @property
    def works(self) -> bool:
        # In more background than this, the usual movement no longer reaches the threshold.
        bearable = max(_LEAST_NOISIER, self._about.strength_uv / self._about.threshold_uv)
        return self._contact.good and self._heights.meter.noisier < bearable

    def push(self, samples: Floats, times_s: Floats) -> list[Edge]:
        channels = samples[:, self._picks]
        good = self._contact(channels)
        heights_uv, rows = self._heights(channels)
        if not len(rows):
            return []
        levels = np.where(np.isnan(heights_uv), 0.0, heights_uv) * good[rows] / self._about.threshold_uv
        self.level, delay_s = float(levels[-1]), self._about.gesture.shape.delay / FRAME_HZ
        return [Edge(edge.down, edge.time_s - delay_s) for edge in self._trigger(levels, times_s[rows])]


class MovementDecoder:
    """Scores a cued trial by the greatest height in the time in which this patient's movement comes."""

    outputs = 1

    def __init__(self, about: MovementDescription, rate_hz: float, picks: list[int]) -> None:
        self._about, self._rate_hz, self._picks = about, rate_hz, picks
        self._heights = _Heights(about.gesture, rate_hz)

    def filter(self, samples: Floats) -> Floats:
        """Returns each frame's height at its last sample, and NaN at all others."""
        heights_uv, rows = self._heights(samples[:, self._picks])
        filtered = np.full((len(samples), 1), np.nan)
        filtered[rows, 0] = heights_uv
        return filtered

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        delay_s = self._about.gesture.shape.delay / FRAME_HZ
        first, last = (round((time_s + delay_s) * self._rate_hz) for time_s in self._about.interval_s)
        return [(first, last)]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        if not (known := filtered[np.isfinite(filtered)]).any():
            return NO_READING
        score = float(trial_score(known.max(), self._about.boundary_uv)) / self._about.spread
        return Reading(score, True, size_uv=float(known.max()))
