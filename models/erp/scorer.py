"""A fitted ERP decoder as plain arrays: what is stored, and what runs live."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from models.arrays import Flags, Floats, Names
from models.erp.artefacts import ArtefactGuard
from models.erp.covariance import response_covariances, tangent_vectors
from models.erp.sklearn_term import SklearnTerm


@dataclass(frozen=True)
class TangentTerm:
    """The part of a score that is linear in the tangent vectors of xDAWN covariances."""

    filters: Floats
    prototypes: Floats
    reference_inverse_root: Floats
    weights: Floats

    def __call__(self, clean: Floats) -> Floats:
        covariances = response_covariances(self.filters @ clean, self.prototypes)
        return tangent_vectors(covariances, self.reference_inverse_root) @ self.weights


def subclass_of(sound: str) -> str:
    """Returns a sound's subclass.

    CharStreamer's `C-left-A` goes by voice, as most letters were never targets.
    """
    return sound.rpartition("-")[0] if sound[:2] in ("A-", "B-", "C-") else sound


@dataclass(frozen=True)
class SoundTerm:
    """A linear term for each sound or subclass. A sound that was not in the training data adds 0."""

    names: Names
    weights: Floats
    biases: Floats

    def __call__(self, clean: Floats, sounds: Sequence[str] | Names) -> Floats:
        scores = np.zeros((len(clean), *self.biases.shape[1:]))
        known = {name: place for place, name in enumerate(self.names.tolist())}
        places = np.array([known.get(sound, known.get(subclass_of(sound), -1)) for sound in sounds], int)
        for place in set(places.tolist()) - {-1}:
            rows = places == place
            scores[rows] = self.biases[place]
            if self.weights.size:
                scores[rows] += np.tensordot(clean[rows], self.weights[place], ([1, 2], [-2, -1]))
        return scores


@dataclass(frozen=True)
class Discriminant:
    """The score of a cleaned epoch: a linear term, plus any tangent, per-sound or scikit-learn term."""

    weights: Floats
    tangent: TangentTerm | None = None
    bias: float = 0.0
    by_sound: SoundTerm | None = None
    levels: SoundTerm | None = None
    voters: SoundTerm | None = None
    """No part of the score: several classifiers for each sound, for a decision by majority."""
    sklearn: SklearnTerm | None = None

    def __call__(self, clean: Floats, sounds: Sequence[str] | Names = ()) -> Floats:
        scores = clean.reshape(len(clean), -1) @ self.weights.ravel() + self.bias
        for term in (self.by_sound, self.levels):
            if term and len(sounds):
                scores = scores + term(clean, sounds)
        if self.sklearn:
            scores = scores + self.sklearn(clean)
        return scores + self.tangent(clean) if self.tangent else scores

    def rescaled(self, centre: float, spread: float) -> "Discriminant":
        tangent = self.tangent and replace(self.tangent, weights=self.tangent.weights / spread)
        own = self.by_sound
        by_sound = own and SoundTerm(own.names, own.weights / spread, own.biases / spread)
        bias = (self.bias - centre) / spread
        sklearn = self.sklearn and replace(self.sklearn, spread=self.sklearn.spread * spread)
        return replace(
            self,
            weights=self.weights / spread,
            tangent=tangent,
            bias=bias,
            by_sound=by_sound,
            sklearn=sklearn,
        )

    def standardized(self, scores: Floats, targets: Flags) -> "Discriminant":
        """Returns a copy that scores 0 midway between the classes, with a non-target SD of 1.

        All folds and the final decoder then share one scale, so held-out scores describe the final one.
        """
        centre = (scores[targets].mean() + scores[~targets].mean()) / 2
        return self.rescaled(float(centre), float(scores[~targets].std()) or 1.0)


_TERMS = {"tangent": TangentTerm, "by_sound": SoundTerm, "levels": SoundTerm, "voters": SoundTerm}


@dataclass(frozen=True)
class Scorer:
    """A fitted ERP decoder. It cleans epochs shaped (epochs, channels, bins) and scores each one."""

    guard: ArtefactGuard
    discriminant: Discriminant

    def __call__(self, epochs: Floats, sounds: Sequence[str] | Names = ()) -> Floats:
        return self.discriminant(self.guard.clean(epochs), sounds)

    def votes(self, epoch: Floats, sound: str) -> tuple[float, ...]:
        voters = self.discriminant.voters
        return tuple(voters(self.guard.clean(epoch[None]), [sound])[0].tolist()) if voters else ()

    def to_arrays(self) -> dict[str, Floats]:
        arrays = {"weights": self.discriminant.weights, "bias": np.array(self.discriminant.bias)}
        parts = {"guard": self.guard} | {name: getattr(self.discriminant, name) for name in _TERMS}
        for prefix, part in parts.items():
            if part:
                arrays |= {f"{prefix}_{field.name}": getattr(part, field.name) for field in fields(part)}
        if self.discriminant.sklearn:
            arrays |= self.discriminant.sklearn.to_arrays()
        return arrays

    @classmethod
    def from_arrays(
        cls, arrays: Mapping[str, Floats], find_classifier: Callable[[str], Any] = lambda name: None
    ) -> Self:
        """Rebuilds a scorer from its arrays.

        `find_classifier` gives an added decoder, unfitted, by its name.
        """

        def part(prefix: str, kind: Any) -> Any:
            keys = {field.name: f"{prefix}_{field.name}" for field in fields(kind)}
            return kind(**{name: arrays[key] for name, key in keys.items() if key in arrays})

        terms = {name: part(name, kind) for name, kind in _TERMS.items() if f"{name}_weights" in arrays}
        try:
            guard = part("guard", ArtefactGuard)
        except TypeError as error:
            raise KeyError("guard") from error
        if "sklearn_decoder" in arrays:
            terms["sklearn"] = SklearnTerm.from_arrays(arrays, find_classifier)
        return cls(guard, Discriminant(arrays["weights"], bias=float(arrays["bias"]), **terms))
