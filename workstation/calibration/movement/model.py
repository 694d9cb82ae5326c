"""A trained model of a small movement, and its work in the engine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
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
from models.movement.votes import Voter, vote
from models.signal.edges import Edge
from paradigms.interfaces import Stimulus
from workstation.calibration.description import Description, opened_files, save_files
from workstation.calibration.figures import MovementFigures
from workstation.calibration.movement.trials import OVERHANG_S, SHORTEST_TASK_S
from workstation.engine.decoding import NO_READING, Reading
from workstation.protocols.movement import paced_for
from workstation.records.settings import Settings

_BEARABLE_NOISE = 2.0
_BLIND_FRAMES = 8 * FRAME_HZ
_BLIND_SHARE = 0.5


class MovementDescription(Description):
    """The lead is the first channel, less the second if there is one."""

    kind: Literal["shift", "burst"]
    gesture: Gesture
    threshold_uv: float = Field(gt=0)
    """The height that makes a press."""
    voters: tuple[Voter, ...] = Field(min_length=1)
    """They say which class a cued trial is likelier to be."""
    spread: float = Field(gt=0)
    interval_s: tuple[float, float]
    """The time after a cue in which its strength is measured."""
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
        gestures = [self.gesture, *(voter.gesture for voter in self.voters)]
        if not (
            all(each.shape in SHAPES and 0 < each.background_uv <= each.tolerated_uv for each in gestures)
            and all(0 <= each.interval[0] < each.interval[1] for each in self.voters)
            and all(each.boundary_uv > 0 and each.weight > 0 for each in self.voters)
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
        return max(voter.gesture.shape.delay for voter in self.description.voters) / FRAME_HZ

    def decoder(self, montage: Montage, rate_hz: float, source: str) -> "MovementDecoder":
        return MovementDecoder(self.description, rate_hz, self._picks(montage, source))

    def sensor(self, montage: Montage, rate_hz: float, source: str) -> "MovementSensor":
        return MovementSensor(self.description, rate_hz, self._picks(montage, source))

    def as_pressing(self) -> Self:
        """Returns the model with cued trials judged as presses, so that a faded movement passes no check."""
        about = self.description
        first, stop = (round(each_s * FRAME_HZ) for each_s in about.interval_s)
        press = Voter(about.gesture, (first, stop), about.threshold_uv, 1.0)
        return replace(self, description=about.model_copy(update={"voters": (press,)}))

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
    """The signal path from the amplifier's samples to the height of each gesture in each frame."""

    def __init__(
        self, about: MovementDescription, gestures: Sequence[Gesture], rate_hz: float, picks: list[int]
    ) -> None:
        self._gestures = gestures
        self._picks = picks
        self._framers = {each.shape.band: Framer(each.shape.band, rate_hz, 1) for each in gestures}
        self.contact = Contact(rate_hz, np.array(about.roughness_uv))
        self.meters = [Meter(each) for each in gestures]

    def __call__(self, samples: Floats) -> tuple[Floats, Ints]:
        """Returns (gestures, frames) of heights, NaN without a sound signal, and each frame's last row."""
        channels = samples[:, self._picks]
        frames = {}
        good = self.contact(channels)
        lead = lead_of(channels)
        for band, framer in self._framers.items():
            frames[band], rows = framer(lead)
        if not len(rows):
            return np.zeros((len(self.meters), 0)), rows
        heights_uv = [
            gesture.below_ceiling(*meter(frames[gesture.shape.band][:, 0]))
            for gesture, meter in zip(self._gestures, self.meters, strict=True)
        ]
        return np.where(good[rows], heights_uv, np.nan), rows


class MovementSensor:
    """Reports the movement as a switch would, and gives no press while its electrodes are at fault."""

    def __init__(self, about: MovementDescription, rate_hz: float, picks: list[int]) -> None:
        self._about = about
        self._path = _Path(about, [about.gesture], rate_hz, picks)
        self._trigger = Trigger()
        self._blind: Flags = np.zeros(_BLIND_FRAMES, bool)
        self.level = 0.0

    @property
    def works(self) -> bool:
        # In more background than this, the usual movement no longer reaches the threshold.
        bearable = max(_BEARABLE_NOISE, self._about.strength_uv / self._about.threshold_uv)
        sees = np.count_nonzero(self._blind) < _BLIND_SHARE * _BLIND_FRAMES
        return bool(self._path.contact.good and sees and self._path.meters[0].steady_noise < bearable)

    def push(self, samples: Floats, times_s: Floats) -> list[Edge]:
        (heights_uv,), rows = self._path(samples)
        if not len(rows):
            return []
        blind = np.isnan(heights_uv)
        self._blind = np.concatenate([self._blind, blind])[-_BLIND_FRAMES:]
        levels = np.where(blind, 0.0, heights_uv) / self._about.threshold_uv
        self.level = float(levels[-1])
        delay_s = self._about.gesture.shape.delay / FRAME_HZ
        return [Edge(edge.down, edge.time_s - delay_s) for edge in self._trigger(levels, times_s[rows])]


class MovementDecoder:
    """Scores a cued trial by its voters, and measures the movement's strength in it."""

    def __init__(self, about: MovementDescription, rate_hz: float, picks: list[int]) -> None:
        self._about = about
        self._rate_hz = rate_hz
        gestures = [about.gesture, *(voter.gesture for voter in about.voters)]
        self._path = _Path(about, gestures, rate_hz, picks)
        self.outputs = len(gestures)
        self._intervals_s = np.array(
            [about.interval_s, *(np.divide(v.interval, FRAME_HZ) for v in about.voters)]
        )
        self._delays_s = np.array([[gesture.shape.delay / FRAME_HZ] for gesture in gestures])

    def filter(self, samples: Floats) -> Floats:
        """Returns each frame's heights at its last sample, and NaN at all others."""
        heights_uv, rows = self._path(samples)
        filtered = np.full((len(samples), self.outputs), np.nan)
        filtered[rows] = heights_uv.T
        return filtered

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        return [(0, int(self._windows(duration_s).max()))]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        rows = np.arange(len(filtered))[:, None]
        (firsts, stops) = self._windows(stimulus.duration_s).T
        if not (known := np.isfinite(filtered) & (rows >= firsts) & (rows < stops)).any():
            return NO_READING
        # As in training, what a gap hides has no height.
        peaks_uv = np.where(known, filtered, 0.0).max(axis=0)
        score = float(vote(self._about.voters, peaks_uv[1:])) / self._about.spread
        return Reading(score, True, size_uv=float(peaks_uv[0]) if known[:, 0].any() else None)

    def _windows(self, duration_s: float) -> Ints:
        """Returns each output's first sample and stop. A shorter trial than in training cuts them short."""
        intervals_s = self._intervals_s.copy()
        if duration_s >= SHORTEST_TASK_S:
            begun = intervals_s[:, 0] < duration_s
            intervals_s[begun] = np.minimum(intervals_s[begun], duration_s + OVERHANG_S)
        return np.asarray(np.round((intervals_s + self._delays_s) * self._rate_hz), int)
