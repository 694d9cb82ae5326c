"""Compares the paces or kinds of flash that took turns in a calibration, by its held-out scores."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np
from scipy.special import ndtr

from devices.recordings.events import without_discarded
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.evidence.bitrate import wolpaw_bits
from paradigms.visual_erp.settings import Variant
from workstation.calibration.figures import ErpFigures
from workstation.protocols.erp import RoundShape
from workstation.protocols.flash_search import with_variant
from workstation.protocols.registry import find_erp_paradigm
from workstation.records.results import RatedVariant
from workstation.records.settings import Settings

# The chance of recommending any change to a patient for whom no variant is faster.
_FALSE_CHANGES = 0.05
_WORTH_A_CHANGE = 1.05
_FEWEST_SCORES, _FEWEST_SPARE_TRIALS = 5, 4
_DRAWS = 20_000
_D_PRIMES = np.linspace(0, 6, 61)
_ROUNDS = np.arange(1, 31)
# The wait for the last response.
_READING_S = 0.8


def compare_searches(
    figures: ErpFigures, recordings: Sequence[Recording], searches: Sequence[Settings]
) -> tuple[RatedVariant, ...]:
    """Rates the variants by the figures of a training on just these recordings, each with its settings."""
    if not all(search.matrix.turns for search in searches):
        return ()
    return compare(list(_trial_d_primes(figures, recordings, searches)), searches[0])


def _trial_d_primes(
    figures: ErpFigures, recordings: Sequence[Recording], searches: Sequence[Settings]
) -> Iterator[tuple[Variant, float]]:
    # The figures hold the held-out score of every labelled flash, in the order of the recordings.
    scores = {"target": iter(figures.target_scores), "nontarget": iter(figures.nontarget_scores)}
    for recording, search in zip(recordings, searches, strict=True):
        trials: dict[int, dict[str, list[float]]] = {}
        for event in without_discarded(recording.events, recording.flashes):
            if event.trial_type in scores and np.isfinite(score := next(scores[event.trial_type])):
                trials.setdefault(event.trial or 0, {name: [] for name in scores})[event.trial_type].append(
                    score
                )
        for number, found in trials.items():
            if d_prime := d_prime_of(found["target"], found["nontarget"]):
                yield search.matrix.turn(number), d_prime


def d_prime_of(targets: Sequence[float], others: Sequence[float]) -> float | None:
    """Returns one trial's d′, or None if too few of its flashes were usable."""
    if min(len(targets), len(others)) < _FEWEST_SCORES or not (spread := np.std(others, ddof=1)):
        return None
    return float((np.mean(targets) - np.mean(others)) / spread)


def compare(trials: Sequence[tuple[Variant, float]], settings: Settings) -> tuple[RatedVariant, ...]:
    """Rates each variant from the d′ of every trial. Returns nothing if the trials are too few.

    A few trials say little about one variant. So d′ is fitted by least squares as a sum of effects: of the
    logarithm of the pace, the colour, the lit background and the checkerboard. The uncertainty comes from
    how whole trials scatter around that fit, since attention comes and goes by the trial.
    """
    variants = sorted({variant for variant, _d_prime in trials}, key=_effects)
    if len(variants) < 2:
        return ()
    effects = np.array([_effects(variant) for variant in variants])
    rows = np.column_stack([np.ones(len(variants)), effects[:, np.ptp(effects, axis=0) > 0]])
    design = rows[[variants.index(variant) for variant, _d_prime in trials]]
    spare = len(design) - rows.shape[1]
    if spare < _FEWEST_SPARE_TRIALS or np.linalg.matrix_rank(design) < rows.shape[1]:
        return ()
    measured = np.array([d_prime for _variant, d_prime in trials])
    fitted = np.linalg.lstsq(design, measured)[0]
    # Draws of the effects from their Student's t distribution.
    random = np.random.default_rng(0)
    spreads = np.sqrt(np.sum((measured - design @ fitted) ** 2) / random.chisquare(spare, _DRAWS))
    errors = np.linalg.cholesky(np.linalg.inv(design.T @ design)) @ random.standard_normal(
        (len(fitted), _DRAWS)
    )
    d_primes = rows @ np.column_stack([fitted, fitted[:, None] + spreads * errors])
    rates = np.array([bits_per_minute(settings, *each) for each in zip(variants, d_primes, strict=True)])
    return _rated(dict(zip(variants, rates[:, 0], strict=True)), rates[:, 1:])


def _effects(variant: Variant) -> tuple[float, ...]:
    return np.log(variant.soa_s), variant.checkerboard, variant.highlight == "background", variant.colours


def _rated(rates: Mapping[Variant, float], drawn: Floats) -> tuple[RatedVariant, ...]:
    # Each rival of the present variant gives chance one more try. Along one trend there are just two.
    tries = 2 if len({variant.kind for variant in rates}) == 1 else len(rates) - 1
    certainty = 1 - _FALSE_CHANGES / tries
    return tuple(
        RatedVariant(
            variant=variant,
            bits_per_minute=rate,
            low=np.quantile(own, 0.025),
            high=np.quantile(own, 0.975),
            beats=tuple(
                place
                for place, other in enumerate(rates.values())
                if rate > _WORTH_A_CHANGE * other and np.mean(own > drawn[place]) >= certainty
            ),
        )
        for (variant, rate), own in zip(rates.items(), drawn, strict=True)
    )


def bits_per_minute(settings: Settings, variant: Variant, d_primes: Floats) -> Floats:
    """Returns the bit rate at each d′, with the best number of rounds. A longer round counts against it."""
    own = with_variant(settings, variant)
    shape = find_erp_paradigm(own.paradigm).round_shape(own)
    seconds = _ROUNDS * shape.slots * variant.soa_s + own.pause_s + _READING_S
    return np.asarray(np.interp(d_primes, _D_PRIMES, np.max(60 * _bits(shape) / seconds, axis=1)))


@cache
def _bits(shape: RoundShape) -> Floats:
    """Returns the bits of a selection on normal scores, by d′ and by the number of rounds."""
    noise, weights = np.polynomial.hermite_e.hermegauss(32)
    ahead = ndtr(np.outer(_D_PRIMES, np.sqrt(_ROUNDS))[..., None] + noise)
    accuracy = np.prod([ahead ** (groups - 1) @ weights / weights.sum() for groups in shape.rivals], axis=0)
    return np.array([[wolpaw_bits(shape.options, min(share, 1.0)) for share in row] for row in accuracy])
