"""How often a search among paces or kinds of flash recommends a change, on drawn scores."""

import sys
from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

from paradigms.visual_erp.settings import Variant
from tests.benchmarks import print_table
from workstation.calibration.erp.comparison import bits_per_minute, compare, d_prime_of
from workstation.protocols.flash_search import recommended, with_variant
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings

LINES = Settings().within("matrix", groups="lines")
# Attention comes and goes: each trial's d′ is scaled by a factor with this spread. It is an assumption.
_TRIAL_SPREAD = 0.2
_D_PRIMES = {".72": 0.82, ".85": 1.47}


def drawn_search(settings, sought, d_prime_for: Callable[[Variant], float], random, tiring=0.0):
    """Returns the comparison of one search as it is really planned. `tiring` is the share lost by its end."""
    search = find_paradigm(settings.paradigm).search(settings, sought, random)
    turns, rounds, trials = search.matrix.turns, search.calibration_rounds, []
    for place, variant in enumerate(turns):
        own = with_variant(settings, variant)
        slots = find_paradigm(own.paradigm).round_shape(own).slots
        attention = random.normal(1, _TRIAL_SPREAD) * (1 - tiring * place / len(turns))
        targets = random.normal(attention * d_prime_for(variant), 1, 2 * rounds)
        trials.append((variant, d_prime_of(targets, random.normal(0, 1, (slots - 2) * rounds))))
    return compare(trials, search)


def advice(settings, compared):
    (present,) = find_paradigm(settings.paradigm).variants(settings)
    result = SimpleNamespace(compared=compared, is_artefact=False)
    return recommended(result, present, settings.matrix.comfortable_s)


def rate(settings, variant, d_prime):
    return float(bits_per_minute(settings, variant, np.array([d_prime]))[0])


def equally_fast(settings, d_prime):
    """The hardest case for false changes: each variant has just the d′ that makes it as fast as the rest."""
    (present,) = find_paradigm(settings.paradigm).variants(settings)
    grid, wanted = np.linspace(0.2, 5, 200), rate(settings, present, d_prime)
    return lambda variant: float(np.interp(wanted, bits_per_minute(settings, variant, grid), grid))


def _cases(d_prime):
    def gain(field, factor):
        return lambda variant: d_prime * (factor if getattr(variant, field) else 1)

    usual, slow = Settings(), Settings().within("matrix", lit_s=0.125, dark_s=0.175)
    yield "Colour changes nothing", usual, "kind", gain("colours", 1.0)
    for factor in (1.06, 1.2, 1.4):
        yield f"Colour: d′ × {factor}", usual, "kind", gain("colours", factor)
    yield "Four kinds, all as fast", LINES, "kind", equally_fast(LINES, d_prime)
    for factor in (1.13, 2.0):
        yield f"Checkerboard: d′ × {factor}", LINES, "kind", gain("checkerboard", factor)
    yield "Five paces, all as fast", usual, "pace", equally_fast(usual, d_prime)
    yield "At 300 ms, d′ the same at any pace", slow, "pace", lambda variant: d_prime
    yield "At 125 ms, d′ in step with the interval", usual, "pace", lambda v: d_prime * v.soa_s / 0.125


def main(searches):
    rows, random = {}, np.random.default_rng(29)
    for d_prime in _D_PRIMES.values():
        for title, settings, sought, truth in _cases(d_prime):
            (present,) = find_paradigm(settings.paradigm).variants(settings)
            found = [advice(settings, drawn_search(settings, sought, truth, random)) for _ in range(searches)]
            tried = find_paradigm(settings.paradigm).search(settings, sought, random).matrix.turns
            best = max(rate(settings, each, truth(each)) for each in tried) / rate(settings, present, d_prime)
            changed = sum(each is not None for each in found) / searches
            rows.setdefault(title, [title]).extend([f"{best - 1:.0%}", f"{changed:.1%}"])
    columns = [f"{what}, AUC {auc}" for auc in _D_PRIMES for what in ("To gain", "Changed")]
    print_table(f"{searches} searches on drawn scores", ["Truth", *columns], list(rows.values()))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 250)
