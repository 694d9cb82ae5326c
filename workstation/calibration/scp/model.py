"""A trained slow-potential model, and its work in the engine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import field_validator

from devices.channels import Montage, require_channels
from models.arrays import Flags, Floats
from models.scp.methods import Classifier
from models.scp.selection import Criterion
from models.scp.trials import Layout
from paradigms.interfaces import Stimulus
from workstation.calibration.description import Description, opened_files, save_files
from workstation.calibration.figures import ScpFigures
from workstation.engine.decoding import NO_READING, Reading

_SMALLEST_EYE_SHIFT_UV = 2.0
_LARGEST_SHIFT_UV = 300.0


class ScpDescription(Description):
    """The first channel carries the potential; any others lie near the eyes."""

    layout: Layout
    boundary: float
    spread: float
    criterion: Criterion

    @property
    def key_electrodes(self) -> tuple[str, ...]:
        return self.channels[:1]

    @field_validator("criterion", mode="before")
    @classmethod
    def _read_format_1(cls, criterion: object) -> object:
        if isinstance(criterion, dict):
            return {"d_prime" if key == "separation" else key: value for key, value in criterion.items()}
        return criterion


def corrected(trials: Floats, eye_weights: Floats, layout: Layout) -> tuple[Floats, Flags]:
    """Returns the brain channel without the eyes, and which trials are valid.

    `trials` is (trials, channels, bins).
    """
    from_eyes = eye_weights @ trials[:, 1:]
    brain = trials[:, 0] - from_eyes
    eye_shift, own_shift = (np.abs(part[:, layout.lead :].mean(axis=1)) for part in (from_eyes, brain))
    # The correction is never exact, so a shift no larger than the eyes' share of it proves nothing.
    void = eye_shift > np.maximum(own_shift, _SMALLEST_EYE_SHIFT_UV)
    sound = (np.abs(brain).max(axis=1) < _LARGEST_SHIFT_UV) & (np.ptp(trials[:, 0], axis=1) > 0)
    return np.nan_to_num(brain), sound & ~void


@dataclass(frozen=True)
class ScpModel:
    """A trained slow-potential classifier with its eye correction, description and figures."""

    description: ScpDescription
    classifier: Classifier
    eye_weights: Floats
    figures: ScpFigures

    @property
    def scored_after_s(self) -> float:
        return 0.0

    def decoder(self, montage: Montage, rate_hz: float, source: str) -> "ScpDecoder":
        require_channels(self.description.needs, montage.names, (), source)
        return ScpDecoder(self, rate_hz, montage.columns(self.description.channels))

    def save(self, stem: Path) -> None:
        arrays = {
            "weights": self.classifier.weights,
            "neutral": self.classifier.neutral,
            "eye_weights": self.eye_weights,
        }
        save_files(stem, self.description, arrays, self.figures)

    @classmethod
    def load(cls, stem: Path) -> Self:
        with opened_files(stem, ScpFigures) as (text, arrays, figures):
            about = ScpDescription.model_validate_json(text)
            classifier = Classifier(
                about.decoder, about.layout, arrays["weights"], arrays["neutral"], about.boundary
            )
            return cls(about, classifier, arrays["eye_weights"], figures)


class ScpDecoder:
    """Moves the cursor 16 times a second, from the start of the feedback."""

    def __init__(self, model: ScpModel, rate_hz: float, picks: list[int]) -> None:
        self.model = model
        self._rate_hz = rate_hz
        self._picks = picks
        self.outputs = len(picks)
        self._latest: float | None = None

    def filter(self, samples: Floats) -> Floats:
        """Picks the channels and leaves them unfiltered.

        Any high-pass would eat the very shift that is wanted. The baseline removes offsets instead.
        """
        picked = samples[:, self._picks]
        return np.where(np.isfinite(picked), picked, np.nan)

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        layout = self.model.description.layout
        return [
            layout.span(bins, self._rate_hz)
            for bins in range(layout.feedback.start - layout.lead + 1, layout.task + 1)
        ]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        model = self.model
        about = self.model.description
        brain, valid = corrected(
            about.layout.bins(filtered, self._rate_hz)[None], model.eye_weights, about.layout
        )
        self._latest = float(model.classifier(brain)[0]) / about.spread if valid[0] else None
        return NO_READING if self._latest is None else Reading(about.criterion(self._latest), True)

    def learn(self, trial_type: str) -> None:
        about = self.model.description
        if self._latest is not None:
            positive = trial_type == about.classes[1] if trial_type in about.classes else None
            self._use(about.criterion.after(self._latest, positive))

    def shift(self, step: float) -> None:
        criterion = self.model.description.criterion
        self._use(replace(criterion, drift=criterion.drift + step))

    def _use(self, criterion: Criterion) -> None:
        about = self.model.description.model_copy(update={"criterion": criterion})
        self.model = replace(self.model, description=about)
