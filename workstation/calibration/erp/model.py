"""A trained ERP model, its files, and its work in the engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from devices.channels import Montage
from models.arrays import Floats
from models.erp.features import EpochSettings, SignalPath
from models.erp.scorer import Scorer
from models.evidence.posterior import ScoreModel
from workstation.calibration.description import Description, opened_files, save_files
from workstation.calibration.result import Figures
from workstation.engine.decoding import NO_READING, Reading
from workstation.rules import require_channels


class ErpDescription(Description):
    epochs: EpochSettings
    scores: ScoreModel


@dataclass(frozen=True)
class Model:
    description: ErpDescription
    scorer: Scorer
    figures: Figures

    def decoder(self, montage: Montage, rate_hz: float, source: str) -> "ErpDecoder":
        about = self.description
        require_channels(about.needs, montage.names, (), source)
        picks, reference = montage.columns(about.channels), montage.columns(about.reference)
        return ErpDecoder(self, SignalPath(about.epochs, rate_hz, picks, reference))

    def save(self, stem: Path) -> None:
        save_files(stem, self.description, self.scorer.to_arrays(), self.figures)

    @classmethod
    def load(cls, stem: Path) -> Self:
        with opened_files(stem, Figures) as (text, arrays, figures):
            return cls(ErpDescription.model_validate_json(text), Scorer.from_arrays(arrays), figures)


class ErpDecoder:
    """The model on a stream, with scores in standard deviations above a usual non-target."""

    def __init__(self, model: Model, path: SignalPath) -> None:
        self.scorer = model.scorer
        self.outputs = len(model.description.channels)
        self._scores, self._path = model.description.scores, path

    def filter(self, samples: Floats) -> Floats:
        return self._path.filter(samples)

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        return [(0, self._path.epoch_samples)]

    def read(self, filtered: Floats) -> Reading:
        epoch = self._path.epoch(filtered)[None]
        if not np.isfinite(epoch).all():
            return NO_READING
        return Reading(
            self._scores.standardize(float(self.scorer(epoch)[0])), bool(self.scorer.guard.usable(epoch)[0])
        )
