"""A trained ERP model, its files, and its work in the engine."""

import zipfile
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict

from devices.channels import Montage
from models.arrays import Floats
from models.erp.features import EpochSettings, SignalPath
from models.erp.scorer import Scorer
from models.errors import InputError
from models.evidence.posterior import ScoreModel
from workstation.calibration.result import Figures, Result
from workstation.engine.decoding import NO_READING, Reading
from workstation.rules import require_channels


class Source(BaseModel):
    model_config = ConfigDict(frozen=True)

    name: str
    fingerprint: str
    rate_hz: float


class Description(BaseModel):
    """The JSON half of a model."""

    model_config = ConfigDict(frozen=True)

    format: Literal[1] = 1
    decoder: str
    channels: tuple[str, ...]
    reference: tuple[str, ...]
    """The channels whose mean is subtracted."""
    epochs: EpochSettings
    scores: ScoreModel
    sources: tuple[Source, ...]
    simulated: bool
    result: Result

    @property
    def needs(self) -> list[str]:
        return list(dict.fromkeys(self.channels + self.reference))


@dataclass(frozen=True)
class Model:
    description: Description
    scorer: Scorer
    figures: Figures

    def signal_path(
        self, montage: Montage, rate_hz: float, source: str, left_out: Collection[str] = ()
    ) -> SignalPath:
        about = self.description
        require_channels(about.needs, montage.names, left_out, source)
        return SignalPath(
            about.epochs, rate_hz, montage.columns(about.channels), montage.columns(about.reference)
        )

    def save(self, stem: Path) -> None:
        """Writes `stem.npz` and `stem.json`, and never over an existing file."""
        figures = {f"figure_{field.name}": getattr(self.figures, field.name) for field in fields(Figures)}
        with stem.with_suffix(".npz").open("xb") as file:
            np.savez_compressed(file, allow_pickle=False, **self.scorer.to_arrays(), **figures)
        with stem.with_suffix(".json").open("xb") as file:
            file.write(self.description.model_dump_json(indent=1).encode())

    @classmethod
    def load(cls, stem: Path) -> Self:
        try:
            description = Description.model_validate_json(stem.with_suffix(".json").read_bytes())
            with stem.with_suffix(".npz").open("rb") as file, np.load(file, allow_pickle=False) as arrays:
                figures = Figures(*(arrays[f"figure_{field.name}"] for field in fields(Figures)))
                return cls(description, Scorer.from_arrays(arrays), figures)
        except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile) as error:
            raise InputError(
                f"The model's files ({stem.name}) are missing or damaged. Train again from the recordings."
            ) from error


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
