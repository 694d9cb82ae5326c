"""A fitted imagery decoder: band power (ERD), slow potentials (LRP), and their weighted sum."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, Self, TypeAlias

import numpy as np

from models.adaptive_lda import AdaptiveLda, along
from models.arrays import Floats
from models.imagery.csp import band_features
from models.imagery.sensorimotor import Sensorimotor
from models.imagery.trials import Span, Trials

Output: TypeAlias = Literal["erd", "lrp", "hybrid"]
OUTPUTS: tuple[Output, ...] = ("erd", "lrp", "hybrid")

_SHORTEST_S = 0.2
_SENSORIMOTOR = "sensorimotor_"


@dataclass(frozen=True)
class Part:
    """One half of the hybrid, ERD or LRP: spatial filters, a time span, and an LDA on their features."""

    spatial: Floats
    span_s: Span
    lda: AdaptiveLda
    band_hz: Span | None = None
    """None for slow potentials."""
    reference_inverse_root: Floats | None = None

    def features(self, trials: Trials) -> Floats:
        """Returns the features, from as much of the span as the trials hold so far."""
        mixed = trials.mixed(self.spatial)
        if self.band_hz is None:
            return mixed.shifts(self.span_s)
        reference = np.empty(0) if self.reference_inverse_root is None else self.reference_inverse_root
        return band_features(mixed.in_band(self.band_hz).covariances(self.span_s), reference)

    def classify(self, features: Floats) -> Floats:
        return self.lda(features)

    def scores(self, trials: Trials) -> Floats:
        """Returns LDA scores that grow from 0 as the span fills, so early ones barely move the feedback."""
        start_s, stop_s = self.span_s
        share = min(1.0, (trials.end_s - start_s) / (stop_s - start_s))
        if share < 0.9 and trials.end_s - start_s < _SHORTEST_S:
            return np.zeros(len(trials.microvolts))
        return share * self.lda(self.features(trials))

    def shifted(self, step: float) -> Self:
        return replace(self, lda=self.lda.shifted(step))

    def learnt(self, features: Floats, second: bool) -> Self:
        return replace(self, lda=self.lda.taught(features, second))


@dataclass(frozen=True)
class Hybrid:
    """The ERD and LRP classifiers and their weighted sum. `drive` names the output that is used."""

    erd: Part | Sensorimotor
    lrp: Part
    weights: Floats
    drive: Output

    @property
    def end_s(self) -> float:
        """The time after the cue at which the driving output is complete."""
        return max(
            part.span_s[1]
            for name, part in (("erd", self.erd), ("lrp", self.lrp))
            if self.drive in (name, "hybrid")
        )

    def outputs(self, trials: Trials) -> dict[str, Floats]:
        return self.combined(self.erd.scores(trials), self.lrp.scores(trials))

    def combined(self, erd: Floats, lrp: Floats) -> dict[str, Floats]:
        return {"erd": erd, "lrp": lrp, "hybrid": self.weights[0] * erd + self.weights[1] * lrp}

    def shifted(self, step: float) -> Self:
        """Returns a copy whose driving output scores every trial lower by `step`."""
        shares = self.combined(*np.eye(2))[self.drive]
        erd_step, lrp_step = along(shares, step)
        return replace(self, erd=self.erd.shifted(erd_step), lrp=self.lrp.shifted(lrp_step))

    def behind(self, projection: Floats) -> Self:
        """Returns a copy that first mixes the channels by `projection`."""
        return replace(
            self,
            erd=replace(self.erd, spatial=self.erd.spatial @ projection),
            lrp=replace(self.lrp, spatial=self.lrp.spatial @ projection),
        )

    def learnt(self, trial: Trials, second: bool) -> Self:
        """Returns a copy that is adapted to one trial."""
        erd, lrp = self.erd, self.lrp
        if trial.end_s >= erd.span_s[1] - 0.1:
            erd = erd.learnt(erd.features(trial)[0], second)
        if trial.end_s >= lrp.span_s[1] - 0.1:
            lrp = lrp.learnt(lrp.features(trial)[0], second)
        return replace(self, erd=erd, lrp=lrp)

    def to_arrays(self) -> dict[str, Floats]:
        arrays = {"weights": self.weights, "drive": np.array(float(OUTPUTS.index(self.drive)))}
        for name, part in (("erd", self.erd), ("lrp", self.lrp)):
            if isinstance(part, Sensorimotor):
                arrays |= {_SENSORIMOTOR + key: value for key, value in part.to_arrays().items()}
                continue
            own = {
                "spatial": part.spatial,
                "span_s": part.span_s,
                "means": part.lda.means,
                "covariance": part.lda.covariance,
                "band_hz": part.band_hz,
                "reference": part.reference_inverse_root,
            }
            arrays |= {f"{name}_{key}": np.asarray(value) for key, value in own.items() if value is not None}
        return arrays

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> Self:
        def span(key: str) -> Span:
            return float(arrays[key][0]), float(arrays[key][1])

        def part(name: str) -> Part:
            return Part(
                arrays[f"{name}_spatial"],
                span(f"{name}_span_s"),
                AdaptiveLda(arrays[f"{name}_means"], arrays[f"{name}_covariance"]),
                span("erd_band_hz") if name == "erd" else None,
                arrays.get(f"{name}_reference"),
            )

        own = {
            key.removeprefix(_SENSORIMOTOR): arrays[key] for key in arrays if key.startswith(_SENSORIMOTOR)
        }
        erd = Sensorimotor.from_arrays(own) if own else part("erd")
        return cls(erd, part("lrp"), arrays["weights"], OUTPUTS[int(arrays["drive"])])
