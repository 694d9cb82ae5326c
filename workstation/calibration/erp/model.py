"""A trained ERP model, its files, and its work in the engine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from devices.channels import Montage, require_channels
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.erp.alignment import Alignment
from models.erp.catalogue import find_classifier
from models.erp.features import EpochSettings, SignalPath
from models.erp.scorer import Scorer
from models.erp.validation import LabelledEpochs
from models.evidence.posterior import ScoreModel
from paradigms.interfaces import Stimulus
from workstation.calibration.description import Description, opened_files, save_files
from workstation.calibration.erp.epochs import labelled_epochs
from workstation.calibration.figures import ErpFigures
from workstation.engine.decoding import NO_READING, Reading


class ErpDescription(Description):
    """The JSON half of an ERP model."""

    epochs: EpochSettings
    scores: ScoreModel
    uncleaned: tuple[str, ...] = ()
    """Where eye artefacts are removed: the channels from which `channels` are then computed."""

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.uncleaned or self.channels

    @property
    def needs(self) -> list[str]:
        return list(dict.fromkeys(self.inputs + self.reference))


@dataclass(frozen=True)
class ErpModel:
    """A trained P300 classifier with its description and figures."""

    description: ErpDescription
    scorer: Scorer
    figures: ErpFigures
    mixing: Floats | None = None
    alignment: Alignment | None = None
    """Older models have none, and so do not follow drift."""

    def epochs_of(self, recordings: Sequence[Recording]) -> LabelledEpochs:
        about = self.description
        return labelled_epochs(recordings, about.epochs, about.inputs, about.reference, self.mixing)

    @property
    def scored_after_s(self) -> float:
        return self.description.epochs.start_s + self.description.epochs.length_s

    def decoder(self, montage: Montage, rate_hz: float, source: str) -> "ErpDecoder":
        about = self.description
        require_channels(about.needs, montage.names, (), source)
        picks, reference = montage.columns(about.inputs), montage.columns(about.reference)
        return ErpDecoder(self, SignalPath(about.epochs, rate_hz, picks, reference, self.mixing))

    def on_a_new_day(self) -> Self:
        return replace(self, alignment=self.alignment.afresh()) if self.alignment else self

    def save(self, stem: Path) -> None:
        arrays = self.scorer.to_arrays() | ({} if self.mixing is None else {"mixing": self.mixing})
        if self.alignment:
            arrays["alignment"] = np.stack([self.alignment.trained, self.alignment.present])
        save_files(stem, self.description, arrays, self.figures)

    @classmethod
    def load(cls, stem: Path) -> Self:
        with opened_files(stem, ErpFigures) as (text, arrays, figures):
            return cls(
                ErpDescription.model_validate_json(text),
                Scorer.from_arrays(arrays, find_classifier),
                figures,
                arrays.get("mixing"),
                Alignment(*arrays["alignment"]) if "alignment" in arrays else None,
            )


class ErpDecoder:
    """The model on a stream, with scores in standard deviations above a usual non-target."""

    def __init__(self, model: ErpModel, path: SignalPath) -> None:
        self.model = model
        self.scorer = model.scorer
        self.latest_whole_epoch: Floats | None = None
        self.outputs = len(model.description.inputs)
        self._scores = model.description.scores
        self._path = path

    def filter(self, samples: Floats) -> Floats:
        return self._path.filter(samples)

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        return [(self._path.first_sample, self._path.first_sample + self._path.epoch_samples)]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        epoch = self._path.epoch(filtered)[None]
        if not np.isfinite(epoch).all():
            return NO_READING
        trusted, whole = bool(self.scorer.guard.usable(epoch)[0]), bool(self.scorer.guard.whole(epoch)[0])
        self.latest_whole_epoch = epoch[0] if whole else None
        # Mixing would hide a lost channel from the guard that stands in for it.
        if self.model.alignment and whole:
            epoch = self.model.alignment(epoch)
        subclass = stimulus.sound or " ".join(stimulus.symbols)
        score = self._scores.standardize(float(self.scorer(epoch, [subclass])[0]))
        return Reading(score, trusted, votes=self.scorer.votes(epoch[0], subclass))

    def align_to(self, epochs: Floats) -> bool:
        """Returns whether that changes the scores."""
        if (before := self.model.alignment) is None:
            return False
        after = before.followed(epochs)
        self.model = replace(self.model, alignment=after)
        return before.needed or after.needed
