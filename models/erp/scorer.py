"""A fitted ERP decoder as plain arrays: what is stored, and what runs live."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from models.arrays import Floats
from models.erp.artefacts import ArtefactGuard
from models.erp.covariance import response_covariances, tangent_vectors


@dataclass(frozen=True)
class TangentTerm:
    filters: Floats
    prototypes: Floats
    reference_inverse_root: Floats
    weights: Floats

    def __call__(self, clean: Floats) -> Floats:
        covariances = response_covariances(self.filters @ clean, self.prototypes)
        return tangent_vectors(covariances, self.reference_inverse_root) @ self.weights


@dataclass(frozen=True)
class Discriminant:
    """A linear term on the epoch plus, for some decoders, a linear term in tangent space."""

    weights: Floats
    tangent: TangentTerm | None = None
    bias: float = 0.0

    def __call__(self, clean: Floats) -> Floats:
        scores = clean.reshape(len(clean), -1) @ self.weights.ravel() + self.bias
        return scores + self.tangent(clean) if self.tangent else scores

    def rescaled(self, centre: float, spread: float) -> "Discriminant":
        tangent = self.tangent and replace(self.tangent, weights=self.tangent.weights / spread)
        return Discriminant(self.weights / spread, tangent, (self.bias - centre) / spread)


@dataclass(frozen=True)
class Scorer:
    guard: ArtefactGuard
    discriminant: Discriminant

    def __call__(self, epochs: Floats) -> Floats:
        return self.discriminant(self.guard.clean(epochs))

    def to_arrays(self) -> dict[str, Floats]:
        arrays = {"weights": self.discriminant.weights, "bias": np.array(self.discriminant.bias)}
        for prefix, part in (("guard", self.guard), ("tangent", self.discriminant.tangent)):
            if part:
                arrays |= {f"{prefix}_{field.name}": getattr(part, field.name) for field in fields(part)}
        return arrays

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> Self:
        guard = ArtefactGuard(*(arrays[f"guard_{field.name}"] for field in fields(ArtefactGuard)))
        tangent = None
        if "tangent_weights" in arrays:
            tangent = TangentTerm(*(arrays[f"tangent_{field.name}"] for field in fields(TangentTerm)))
        return cls(guard, Discriminant(arrays["weights"], tangent, float(arrays["bias"])))
