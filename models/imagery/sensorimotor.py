"""Band power as tangent vectors of the sensorimotor channels, with nothing to search for.

A logistic regression on the patient's trials starts from a prior, which other people's trials gave.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from models.adaptive_lda import RATE, along
from models.arrays import Flags, Floats
from models.erp.covariance import shrink, tangent_vectors
from models.imagery.trials import Span, Trials
from models.two_class import held_out, spread_within

BANDS_HZ = ((8.0, 14.0), (14.0, 30.0))
_SHRINKAGE = 0.01
# The variance by which the patient's own weights may move a trial's log-odds: a C near 1 on 21 channels.
_OWN_VARIANCE = 10.0
# The prior's standardized score starts with a gain of 1, give or take this much.
_GAIN_SD = 0.5
_NEWTON_STEPS = 8
# Neighbouring trials share their noise, so weights that follow every trial take that noise for its class.
REFIT_EVERY = 10
_MOST_OF_A_CLASS = 100


def band_covariances(trials: Trials, span_s: Span) -> Floats:
    """Returns the covariances within the span, shaped (trials, bands, channels, channels)."""
    bands = np.stack([trials.in_band(band).covariances(span_s) for band in BANDS_HZ], axis=1)
    return shrink(bands, _SHRINKAGE) + 1e-12 * np.eye(bands.shape[-1])


def band_vectors(covariances: Floats, whitening: Floats) -> Floats:
    """Returns the bands' tangent vectors, side by side."""
    return np.hstack([tangent_vectors(covariances[:, band], white) for band, white in enumerate(whitening)])


def midpoint(vectors: Floats, second: Flags) -> Floats:
    return np.asarray((vectors[second].mean(axis=0) + vectors[~second].mean(axis=0)) / 2)


def fit_weights(vectors: Floats, second: Flags, prior: Floats) -> Floats:
    """Fits a logistic regression whose weights are drawn toward `prior`, and less so with every trial.

    `prior` may be zero. There are fewer trials than features, so Newton's method works on the trials' side.
    """
    centred = vectors - midpoint(vectors, second)
    prior = prior / (float(np.std(centred @ prior)) or 1.0)
    start = centred @ prior
    own = _OWN_VARIANCE / (float(np.median(np.sum(centred**2, axis=1))) or 1.0)
    kernel = own * centred @ centred.T + _GAIN_SD**2 * np.outer(start, start)
    shares = np.zeros(len(second))
    for _ in range(_NEWTON_STEPS):
        moved = kernel @ shares
        chance = special.expit(start + moved)
        slope = chance * (1 - chance)
        shares = np.linalg.solve(
            slope[:, None] * kernel + np.eye(len(second)), slope * moved + second - chance
        )
    return np.asarray((1 + _GAIN_SD**2 * shares @ start) * prior + own * shares @ centred)


def held_out_scores(vectors: Floats, second: Flags, prior: Floats) -> Floats:
    def score(training: Flags) -> Floats:
        known = vectors[training], second[training]
        return np.asarray((vectors[~training] - midpoint(*known)) @ fit_weights(*known, prior))

    return held_out(second, score)


def unit_weights(vectors: Floats, second: Flags, prior: Floats, held: Floats | None = None) -> Floats:
    """Fits weights that give new trials of a class a spread of 1.

    `held` are the held-out scores, if known.
    """
    held = held_out_scores(vectors, second, prior) if held is None else held
    return fit_weights(vectors, second, prior) / spread_within(held, second)


@dataclass(frozen=True)
class Sensorimotor:
    """The ERD half of a hybrid. It keeps its latest trials' features, to learn on from them."""

    spatial: Floats
    """Picks the channels."""
    span_s: Span
    whitening: Floats
    centre: Floats
    weights: Floats
    prior: Floats
    examples: Floats
    """Each less the centre of its time, so that drift does not count as a difference between them."""
    second: Flags
    unfitted: int = 0
    """How many of the examples came after the weights."""

    @property
    def band_hz(self) -> Span:
        return BANDS_HZ[0][0], BANDS_HZ[-1][1]

    def features(self, trials: Trials) -> Floats:
        return band_vectors(band_covariances(trials.mixed(self.spatial), self.span_s), self.whitening)

    def classify(self, features: Floats) -> Floats:
        return np.asarray((features - self.centre) @ self.weights)

    def scores(self, trials: Trials) -> Floats:
        """Scores the trials. What is still to come of the span counts as usual EEG, so scores grow from 0."""
        start_s, stop_s = self.span_s
        share = min(1.0, (trials.end_s - start_s) / (stop_s - start_s))
        if share <= 0:
            return np.zeros(len(trials.microvolts))
        so_far = band_covariances(trials.mixed(self.spatial), self.span_s)
        usual = np.linalg.inv(self.whitening @ self.whitening)
        features = band_vectors(share * so_far + (1 - share) * usual, self.whitening)
        return np.asarray((features - share * self.centre) @ self.weights)

    def shifted(self, step: float) -> Self:
        return replace(self, centre=self.centre + along(self.weights, step))

    def learnt(self, features: Floats, second: bool) -> Self:
        example = features - self.centre
        usual = self.examples[self.second == second].mean(axis=0) - midpoint(self.examples, self.second)
        more = replace(
            self,
            centre=self.centre + RATE * self._bounded(example - usual),
            examples=np.vstack([self.examples, example]),
            second=np.append(self.second, second),
            unfitted=self.unfitted + 1,
        )
        return more._refitted() if more.unfitted >= REFIT_EVERY else more

    def _refitted(self) -> Self:
        latest = [np.flatnonzero(own)[-_MOST_OF_A_CLASS:] for own in (self.second, ~self.second)]
        kept = np.sort(np.concatenate(latest))
        examples = self.examples[kept]
        second = self.second[kept]
        weights = unit_weights(examples, second, self.prior)
        return replace(self, weights=weights, examples=examples, second=second, unfitted=0)

    def _bounded(self, deviation: Floats) -> Floats:
        """Limits the length of a deviation, so that one artefact cannot move the centre far."""
        reach = 2 * float(np.median(np.linalg.norm(self.examples, axis=1)))
        return deviation * min(1.0, reach / (float(np.linalg.norm(deviation)) or 1.0))

    def to_arrays(self) -> dict[str, Floats]:
        return {name: np.asarray(value, float) for name, value in vars(self).items()}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> Self:
        return cls(
            arrays["spatial"],
            (float(arrays["span_s"][0]), float(arrays["span_s"][1])),
            second=arrays["second"] > 0,
            unfitted=int(arrays["unfitted"]),
            **{name: arrays[name] for name in ("whitening", "centre", "weights", "prior", "examples")},
        )
