"""A trained imagery model, and its work in the engine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from devices.channels import Montage, require_channels
from models.arrays import Floats
from models.imagery.hybrid import Hybrid
from models.imagery.trials import TrialPath, Trials, followed_throughout, without_gaps
from paradigms.interfaces import Stimulus
from paradigms.two_class.settings import RELAXING
from workstation.calibration.description import Description, opened_files, save_files
from workstation.calibration.figures import ImageryFigures
from workstation.engine.decoding import Reading
from workstation.records.settings import Settings

UPDATES_HZ = 20
# A trial is unusable when most channels are this far from their usual amplitude, or any is dead.
_USUAL_RANGE = (0.1, 5.0)


class ImageryDescription(Description):
    """The JSON half of an imagery model."""

    task_s: float
    spread: float
    """Of the held-out scores within a class."""

    @property
    def key_electrodes(self) -> tuple[str, ...]:
        return tuple(name for name in self.channels if name in ("C3", "Cz", "C4"))

    def fitted(self, settings: Settings) -> Settings:
        # The decoder's intervals hold only for trials as long as those that it learnt from.
        return settings.model_copy(
            update={"imagery": settings.imagery.model_copy(update={"task_s": self.task_s})}
        )


@dataclass(frozen=True)
class ImageryModel:
    """A trained ERD and LRP classifier with its description and figures."""

    description: ImageryDescription
    hybrid: Hybrid
    usual_uv: Floats
    figures: ImageryFigures

    @property
    def scored_after_s(self) -> float:
        return max(0.0, self.hybrid.end_s - self.description.task_s)

    def decoder(self, montage: Montage, rate_hz: float, source: str) -> "ImageryDecoder":
        require_channels(self.description.needs, montage.names, (), source)
        return ImageryDecoder(self, TrialPath(rate_hz, montage.columns(self.description.channels)))

    def save(self, stem: Path) -> None:
        save_files(
            stem, self.description, self.hybrid.to_arrays() | {"usual_uv": self.usual_uv}, self.figures
        )

    @classmethod
    def load(cls, stem: Path) -> Self:
        with opened_files(stem, ImageryFigures) as (text, arrays, figures):
            return cls(
                ImageryDescription.model_validate_json(text),
                Hybrid.from_arrays(arrays),
                arrays["usual_uv"],
                figures,
            )


def amplitudes_uv(microvolts: Floats) -> Floats:
    """Returns the amplitudes, shaped (trials, channels).

    They are of steps, so slow eye movements do not count.
    """
    return np.asarray(np.diff(microvolts, axis=2).std(axis=2))


def usable(microvolts: Floats, usual_uv: Floats) -> Floats:
    """Returns for each trial whether it can be used.

    Its last part may be missing, since a file can end soon after the task.
    """
    ratios = amplitudes_uv(without_gaps(microvolts)) / usual_uv
    present = np.isfinite(microvolts).all(axis=1).mean(axis=1) > 0.6
    return np.asarray(
        present & (np.median(ratios, axis=1) < _USUAL_RANGE[1]) & (ratios.min(axis=1) > _USUAL_RANGE[0])
    )


class ImageryDecoder:
    """Reads a growing piece of each trial. Scores are 0 between the classes, and spread 1 within them."""

    def __init__(self, model: ImageryModel, path: TrialPath) -> None:
        self._calibrated = self._adapted = model
        self._path = path
        self.outputs = len(model.description.channels)
        self._latest: Trials | None = None
        self._latest_score = 0.0
        self._lessons: list[tuple[float, bool]] = []
        """The score of each trial that was learnt from, and whether it was of the second class."""

    @property
    def model(self) -> ImageryModel:
        """The model to keep. Against relaxing it has learnt nothing from a block that was slept through."""
        if self._lessons and RELAXING in self._calibrated.description.classes:
            scores, second = map(np.array, zip(*self._lessons, strict=True))
            if not followed_throughout(scores, second):
                return self._calibrated
        return self._adapted

    def filter(self, samples: Floats) -> Floats:
        return self._path.filter(samples)

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        end_s = max(self._adapted.description.task_s, self._adapted.hybrid.end_s)
        return [
            self._path.span(until_s) for until_s in np.linspace(0, end_s, round(UPDATES_HZ * end_s) + 1)[1:]
        ]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        model = self._adapted
        microvolts = self._path.trial(filtered)[None]
        trusted = bool(usable(microvolts, model.usual_uv)[0])
        trial = Trials(without_gaps(microvolts))
        self._latest = trial if trusted else None
        outputs = {
            name: float(scores[0]) / model.description.spread
            for name, scores in model.hybrid.outputs(trial).items()
        }
        self._latest_score = outputs[model.hybrid.drive]
        return Reading(self._latest_score, trusted, outputs)

    def learn(self, trial_type: str) -> None:
        model = self._adapted
        if self._latest and trial_type in model.description.classes:
            second = trial_type == model.description.classes[1]
            self._lessons.append((self._latest_score, second))
            self._adapted = replace(model, hybrid=model.hybrid.learnt(self._latest, second))

    def shift(self, step: float) -> None:
        model = self._adapted
        self._adapted = replace(model, hybrid=model.hybrid.shifted(step * model.description.spread))
