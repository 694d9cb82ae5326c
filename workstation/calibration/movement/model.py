"""A trained model of a small movement, and its work in the engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from devices.channels import Montage, require_channels
from models.arrays import Flags, Floats, Ints
from models.movement.contact import Contact
from models.movement.frames import FRAME_HZ, Framer, lead_of
from models.movement.presses import Trigger
from models.movement.shapes import SHAPES, Gesture, Meter
from models.movement.validation import trial_score
from models.signal.edges import Edge
from paradigms.interfaces import Stimulus
from workstation.calibration.description import Description, opened_files, save_files
from workstation.calibration.figures import MovementFigures
from workstation.calibration.movement.trials import OVERHANG_S, SHORTEST_TASK_S
from workstation.engine.decoding import NO_READING, Reading
from workstation.protocols.movement import paced_for
from workstation.records.settings import Settings

_BEARABLE_NOISE = 2.0
_BLIND_FRAMES, _BLIND_SHARE = 8 * FRAME_HZ, 0.5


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

    @model_validator(mode="after")
    def _require_sense(self) -> Self:
        gesture = self.gesture
        if not (
            gesture.shape in SHAPES
            and 0 < gesture.background_uv <= gesture.tolerated_uv
            and 0 <= self.interval_s[0] < self.interval_s[1]
            and len(self.channels) == len(self.roughness_uv) in (1, 2)
        ):
            raise ValueError("The movement's values do not fit together.")
        return self

    @property
    def key_electrodes(self) -> tuple[str, ...]:
        return self.channels

    def fitted(self, settings: Settings) -> Settings:
        return paced_for(settings, self.latest_s)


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


class _Path:
    """The signal path from the amplifier's samples to the movement's height in each frame."""

    def __init__(self, about: MovementDescription, rate_hz: float, picks: list[int]) -> None:
        self._gesture, self._picks = about.gesture, picks
        self._framer = Framer(about.gesture.shape.band, rate_hz, 1)
        self.contact = Contact(rate_hz, np.array(about.roughness_uv))
        self.meter = Meter(about.gesture)

    def __call__(self, samples: Floats) -> tuple[Floats, Ints]:
        """Returns the heights, which are NaN without a sound signal, and each frame's last row."""
        channels = samples[:, self._picks]
        good = self.contact(channels)
        frames, rows = self._framer(lead_of(channels))
        if not len(rows):
            return np.zeros(0), rows
        return np.where(good[rows], self._gesture.below_ceiling(*self.meter(frames[:, 0])), np.nan), rows


class MovementSensor:
    """Reports the movement as a switch would, and gives no press while its electrodes are at fault."""

    def __init__(self, about: MovementDescription, rate_hz: float, picks: list[int]) -> None:
        self._about = about
        self._path, self._trigger = _Path(about, rate_hz, picks), Trigger()
        self._blind: Flags = np.zeros(_BLIND_FRAMES, bool)
        self.level = 0.0

    @property
    def works(self) -> bool:
        # In more background than this, the usual movement no longer reaches the threshold.
        bearable = max(_BEARABLE_NOISE, self._about.strength_uv / self._about.threshold_uv)
        sees = np.count_nonzero(self._blind) < _BLIND_SHARE * _BLIND_FRAMES
        return bool(self._path.contact.good and sees and self._path.meter.steady_noise < bearable)

    def push(self, samples: Floats, times_s: Floats) -> list[Edge]:
        heights_uv, rows = self._path(samples)
        if not len(rows):
            return []
        blind = np.isnan(heights_uv)
        self._blind = np.concatenate([self._blind, blind])[-_BLIND_FRAMES:]
        levels = np.where(blind, 0.0, heights_uv) / self._about.threshold_uv
        self.level = float(levels[-1])
        delay_s = self._about.gesture.shape.delay / FRAME_HZ
        return [Edge(edge.down, edge.time_s - delay_s) for edge in self._trigger(levels, times_s[rows])]


class MovementDecoder:
    """Scores a cued trial by the greatest height in the time in which this patient's movement comes."""

    outputs = 1

    def __init__(self, about: MovementDescription, rate_hz: float, picks: list[int]) -> None:
        self._about, self._rate_hz = about, rate_hz
        self._path = _Path(about, rate_hz, picks)

    def filter(self, samples: Floats) -> Floats:
        """Returns each frame's height at its last sample, and NaN at all others."""
        heights_uv, rows = self._path(samples)
        filtered = np.full((len(samples), 1), np.nan)
        filtered[rows, 0] = heights_uv
        return filtered

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        first_s, last_s = self._about.interval_s
        if duration_s >= SHORTEST_TASK_S and first_s < duration_s:
            last_s = min(last_s, duration_s + OVERHANG_S)
        delay_s = self._about.gesture.shape.delay / FRAME_HZ
        return [(round((first_s + delay_s) * self._rate_hz), round((last_s + delay_s) * self._rate_hz))]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        if not len(known := filtered[np.isfinite(filtered)]):
            return NO_READING
        score = float(trial_score(known.max(), self._about.boundary_uv)) / self._about.spread
        return Reading(score, True, size_uv=float(known.max()))
