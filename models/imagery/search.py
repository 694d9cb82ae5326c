"""Finds where a patient's trials speak against the usual decoder: for a band, an interval or an output."""

from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from models.adaptive_lda import AdaptiveLda
from models.arrays import Flags, Floats, Ints
from models.erp.covariance import inverse_root, shrink
from models.imagery.centring import Sittings, geometric_mean
from models.imagery.csp import band_features, csp_filters
from models.imagery.hybrid import Hybrid, Output, Part
from models.imagery.sensorimotor import (
    Sensorimotor,
    band_covariances,
    band_vectors,
    held_out_scores,
    midpoint,
    unit_weights,
)
from models.imagery.trials import Span, Trials
from models.two_class import class_folds, correlation, d_prime, held_out, spread_within

_BANDS_HZ = ((8.0, 30.0), (8.0, 13.0), (10.0, 15.0), (13.0, 20.0), (16.0, 26.0), (20.0, 32.0), (6.0, 10.0))
# As shares of the task period. The first of each list is the usual choice.
_ERD_SPANS = ((0.125, 1.0), (0.125, 0.56), (0.56, 1.0))
_LRP_SPANS = ((0.1, 1.0), (0.05, 0.25), (0.25, 0.5), (0.5, 1.0), (0.85, 1.0))
_REBOUND_S = (0.3, 1.5)
_MOTOR_REMOTENESS = 1.5
# With few trials the best of many is mostly luck. So the usual choices get head starts, in units of
# log-likelihood: a rival must explain the classes e to this power times as well.
_SENSORIMOTOR_START = 5.0
_USUAL_BAND_START, _USUAL_SPAN_START = 2.0, 1.0
_ERD_START = 1.5


@dataclass(frozen=True)
class Scalp:
    """Where each channel lies, relative to the motor cortex and the eyes."""

    remoteness: Floats
    """From the motor cortex: 0 on it or where the place is unknown, about 1 for each row of electrodes."""
    near_eyes: Flags
    sensorimotor: Flags
    """The channels of the default decoder. With none, CSP takes its place."""
    prior: Floats
    """On their tangent vectors, for the left hand against the right."""


@dataclass(frozen=True)
class Wanted:
    """The settings that a clinician has fixed, and that are therefore not searched."""

    band_hz: Span | None = None
    span_s: Span | None = None
    drive: Output | None = None
    tangent: bool = False
    """Of the CSP components, in place of their log-variances."""
    rhythm: Literal["sensorimotor", "csp"] | None = None


@dataclass(frozen=True)
class Found:
    """The result of a search: the best decoder, and how well it did."""

    decoder: Hybrid
    merit: float
    """The driving output's held-out correlation with the class, within the training trials."""
    scores: Floats
    """The held-out scores behind that."""


class Search:
    """Searches bands, intervals and outputs for the best imagery decoder.

    It computes once whatever needs no labels, so that each fold costs only small matrix work.
    """

    def __init__(
        self, trials: Trials, task_s: float, scalp: Scalp, wanted: Wanted, sittings: Sittings | None = None
    ) -> None:
        count = len(trials.microvolts)
        sittings = sittings or Sittings(np.zeros(count, int), np.zeros(count, int))
        self._wanted = wanted
        self._eyes = scalp.near_eyes
        self._brain = ~scalp.near_eyes if not scalp.near_eyes.all() else scalp.near_eyes
        self._remoteness = scalp.remoteness[self._brain]
        motor = self._brain & (scalp.remoteness <= _MOTOR_REMOTENESS)
        self._motor = motor if motor.any() else self._brain
        spans = [(start * task_s, stop * task_s) for start, stop in _ERD_SPANS]
        if trials.end_s >= task_s + _REBOUND_S[1] - 0.05:
            spans.append((task_s + _REBOUND_S[0], task_s + _REBOUND_S[1]))
        self._eye_powers: dict[tuple[Span, Span], Floats] = {}
        self._slow_covariances = trials.slow().covariances((0.0, task_s))
        bands = [wanted.band_hz] if wanted.band_hz else list(_BANDS_HZ)
        spans = [wanted.span_s] if wanted.span_s else spans
        has_default = scalp.sensorimotor.any() and not (
            wanted.rhythm == "csp" or wanted.band_hz or wanted.tangent
        )
        if has_default and wanted.rhythm == "sensorimotor":
            bands = bands[:1]
            spans = spans[:1]
        self._places = {key: place for place, key in enumerate(product(bands, spans))}
        size = self._brain.sum()
        self._stack = np.empty((len(self._places), len(self._slow_covariances), size, size))
        for band in bands:
            banded = trials.in_band(band)
            for span in spans:
                every = banded.covariances(span)
                self._stack[self._places[band, span]] = sittings.aligned(
                    every[:, self._brain][:, :, self._brain]
                )
                self._eye_powers[band, span] = band_features(every, np.empty(0))[:, self._eyes]
        self._means = {
            (a * task_s, b * task_s): trials.shifts((a * task_s, b * task_s)) for a, b in _LRP_SPANS
        }
        self._prior = scalp.prior
        self._span_s = spans[0]
        self._vectors = None
        if has_default:
            self._picks = np.eye(len(self._brain))[scalp.sensorimotor]
            covariances = sittings.aligned(band_covariances(trials.mixed(self._picks), self._span_s))
            self._whitening = inverse_root(geometric_mean(covariances[sittings.latest]))
            self._vectors = band_vectors(covariances, self._whitening)

    @property
    def checks_eyes(self) -> bool:
        return bool(self._eyes.any() and not self._eyes.all())

    def fit(self, rows: Ints, second: Flags, hands: bool = False) -> Found:
        """Finds and fits the best decoder for the trials in `rows`.

        `hands` says that the classes are the left and the right hand, so that the prior applies.
        """
        erd, erd_scores = self._rhythm(rows, second, hands)
        projection = self._without_eyes(rows)
        slow = {span: means[rows] @ projection.T for span, means in self._means.items()}
        lrp_scores = {span: held_out_lda(features, second) for span, features in slow.items()}
        lrp_span = max(lrp_scores, key=lambda span: correlation(lrp_scores[span], second))
        both = np.stack([erd_scores, lrp_scores[lrp_span]])
        # For independent outputs, the best weights are their d′ over their spreads.
        weights = np.array(
            [max(d_prime(scores, second), 0.01) / spread_within(scores, second) for scores in both]
        )
        weights /= np.linalg.norm(weights)
        scores: dict[Output, Floats] = {"erd": both[0], "lrp": both[1], "hybrid": weights @ both}
        merits = {output: correlation(each, second) for output, each in scores.items()}
        lrp = Part(projection, lrp_span, AdaptiveLda.fit(slow[lrp_span], second))
        drive = self._wanted.drive or self._propose(merits, rows, second)
        return Found(Hybrid(erd, lrp, weights, drive), merits[drive], scores[drive])

    def outputs(self, decoder: Hybrid, rows: Ints) -> dict[str, Floats]:
        """Returns the outputs of a decoder from this search for some trials, each centred on its own day."""
        erd, lrp = decoder.erd, decoder.lrp
        if isinstance(erd, Sensorimotor):
            assert self._vectors is not None
            rhythm = erd.classify(self._vectors[rows])
        else:
            filters = erd.spatial[:, self._brain]
            reference = erd.reference_inverse_root
            covariances = self._stack[self._places[erd.band_hz or _BANDS_HZ[0], erd.span_s], rows]
            rhythm = erd.lda(
                band_features(
                    filters @ covariances @ filters.T, np.empty(0) if reference is None else reference
                )
            )
        return decoder.combined(rhythm, lrp.lda(self._means[lrp.span_s][rows] @ lrp.spatial.T))

    def eye_scores(self, training: Ints, second: Flags, held: Ints, decoder: Hybrid) -> tuple[Floats, Floats]:
        """Scores held-out trials from the channels near the eyes alone: by shift, and by band power."""
        shifts = self._eye_shifts()
        powers = self._eye_powers_of(decoder)
        slow, fast = (
            AdaptiveLda.fit(features[training], second)(features[held]) for features in (shifts, powers)
        )
        return slow, fast

    def _propose(self, merits: dict[Output, float], rows: Ints, second: Flags) -> Output:
        # Regression leaves some of a large eye movement, so any hint of one rules the slow potentials out.
        if (
            self.checks_eyes
            and correlation(held_out_lda(self._eye_shifts()[rows], second), second) > len(rows) ** -0.5
        ):
            return "erd"
        best = max(merits, key=merits.__getitem__)
        lead = evidence_of(merits[best], len(rows)) - evidence_of(merits["erd"], len(rows))
        return best if lead > _ERD_START else "erd"

    def _eye_powers_of(self, decoder: Hybrid) -> Floats:
        return self._eye_powers[decoder.erd.band_hz or _BANDS_HZ[0], decoder.erd.span_s]

    def _eye_shifts(self) -> Floats:
        return np.hstack([means[:, self._eyes] for means in list(self._means.values())[:2]])

    def _rhythm(self, rows: Ints, second: Flags, hands: bool) -> tuple[Part | Sensorimotor, Floats]:
        """Returns the ERD classifier and its held-out scores."""
        rival = (
            None
            if self._wanted.rhythm == "sensorimotor" and self._vectors is not None
            else self._best_csp(rows, second)
        )
        if self._vectors is not None:
            vectors = self._vectors[rows]
            prior = self._prior if hands else np.zeros_like(self._prior)
            scores = held_out_scores(vectors, second, prior)
            if (
                not rival
                or evidence_of(correlation(scores, second), len(rows)) + _SENSORIMOTOR_START >= rival[2]
            ):
                centre = midpoint(vectors, second)
                weights = unit_weights(vectors, second, prior, scores)
                part = Sensorimotor(
                    self._picks,
                    self._span_s,
                    self._whitening,
                    centre,
                    weights,
                    prior,
                    vectors - centre,
                    second,
                )
                return part, scores / spread_within(scores, second)
        assert rival
        return self._csp_part(rival[0], rows, second, self._wanted.tangent), rival[1]

    def _best_csp(self, rows: Ints, second: Flags) -> tuple[tuple[Span, Span], Floats, float]:
        """Returns the best band and interval, its held-out scores, and its evidence with any head start."""
        usual_band, usual_span = next(iter(self._places))
        folds = class_folds(second)
        every = np.zeros((len(self._places), len(rows)))
        tried = {}
        # All bands and intervals at once, since NumPy's calls cost more than their arithmetic here.
        for fold in np.unique(folds):
            training = folds != fold
            filters = csp_filters(self._stack, second[training], self._remoteness, 2, rows[training])[:, None]
            features = band_features(
                (filters @ self._stack @ np.swapaxes(filters, -1, -2))[:, rows], np.empty(0)
            )
            every[:, ~training] = AdaptiveLda.fit(features[:, training], second[training])(
                features[:, ~training]
            )
        for key, place in self._places.items():
            scores = every[place]
            evidence = evidence_of(correlation(scores, second), len(rows))
            band, span = key
            if span == usual_span:
                evidence += _USUAL_SPAN_START + (_USUAL_BAND_START if band == usual_band else 0.0)
            tried[key] = evidence, scores
        best = max(tried, key=lambda key: tried[key][0])
        return best, tried[best][1], tried[best][0]

    def _csp_part(self, key: tuple[Span, Span], rows: Ints, second: Flags, tangent: bool) -> Part:
        covariances = self._stack[self._places[key], rows]
        filters = csp_filters(covariances, second, self._remoteness, 4 if tangent else 2)
        # Unit power, so that the small constants downstream mean the same for every amplifier.
        filters /= np.sqrt(
            np.median(np.diagonal(filters @ covariances @ filters.T, axis1=1, axis2=2), axis=0) + 1e-12
        )[:, None]
        components = filters @ covariances @ filters.T
        reference = inverse_root(shrink(np.median(components, axis=0), 0.1)) if tangent else None
        features = band_features(components, np.empty(0) if reference is None else reference)
        spatial = filters @ np.eye(len(self._brain))[self._brain]
        return Part(spatial, key[1], AdaptiveLda.fit(features, second), key[0], reference)

    def _without_eyes(self, rows: Ints) -> Floats:
        """Returns the motor channels, less whatever the channels near the eyes predict of them."""
        projection = np.eye(len(self._brain))[self._motor]
        if self.checks_eyes:
            covariance = self._slow_covariances[rows].mean(axis=0)
            eyes = shrink(covariance[np.ix_(self._eyes, self._eyes)], 1e-3) + 1e-9 * np.eye(self._eyes.sum())
            projection[:, self._eyes] = -np.linalg.solve(eyes, covariance[np.ix_(self._eyes, self._motor)]).T
        return projection


def evidence_of(merit: float, trials: int) -> float:
    """Returns the log-likelihood ratio of a correlation, halved since held-out scores are not independent."""
    return float(-trials / 4 * np.log1p(-(min(max(merit, 0.0), 0.999) ** 2)))


def held_out_lda(features: Floats, second: Flags) -> Floats:
    return held_out(
        second, lambda training: AdaptiveLda.fit(features[training], second[training])(features[~training])
    )
