"""False alarms and statements of an idle patient, and the time to call for help. All on drawn scores.

`python -m tests.benchmarks.alone [HOURS] [PARADIGM…]`; with 0 hours, only the calls.
"""

import math
import sys
from collections import Counter
from dataclasses import asdict
from itertools import count, product
from statistics import NormalDist

import numpy as np

from paradigms.symbols import BOARD, NIGHT, SPELLER
from tests.benchmarks import print_table
from tests.ward_scores import CONDITIONS, idle_tally
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import RecoveringScores, normal_scores
from workstation.simulation.help_forecast import call_seconds

STRETCH_HOURS = 4
CALLS = 200
# By sight: the public recordings' mean AUC of 0.95, and the typical simulated patient's 0.84.
# By ear: the 78 % of single stimuli that Höhne reports. The weakest of each is an AUC of 0.65.
EVOKED_D_PRIMES = {"by sight": (2.3, 1.4, 0.545), "by ear": (1.6, 0.545)}
COUNTS = ("hours", "alarms", "statements", "wakes", "answers", "questions")


def strengths(spec):
    if spec.evoked:
        return {
            f"d′ {d_prime}": d_prime for d_prime in EVOKED_D_PRIMES["by ear" if spec.by_ear else "by sight"]
        }
    return {f"{share:.0%}": 2 * NormalDist().inv_cdf(share) for share in (0.9, 0.7)}


def idle_rows(name, hours):
    """The hours are shared among the strengths. The conditions take turns, and so do day and night."""
    signals, seeds = strengths(PARADIGMS[name]), count()
    stretches = math.ceil(hours / STRETCH_HOURS / len(signals) / len(CONDITIONS))
    for title, d_prime in signals.items():
        application_name = BOARD if d_prime == min(signals.values()) else SPELLER
        tally, where = Counter(), Counter()
        for stretch, condition in product(range(stretches), CONDITIONS):
            start = NIGHT if stretch % 2 else application_name
            found = idle_tally(name, condition, d_prime, STRETCH_HOURS, next(seeds), start)
            tally.update(asdict(found))
            where[condition] += found.alarms + found.statements + found.answers
        yield name, title, *(tally[key] for key in COUNTS), dict(+where)


def call_rows(name):
    spec, random = PARADIGMS[name], np.random.default_rng(0)
    cases = ("plain", "drift", "recovering") if spec.flashes else ("plain", "drift")
    for (title, d_prime), case in product(strengths(spec).items(), cases):
        drawn, reading_s = normal_scores(d_prime, spec.evoked), 0.8 if spec.evoked else 0.0
        if case == "recovering":
            drawn = RecoveringScores(drawn.targets, drawn.nontargets, d_prime)
        drift = 0.5 if case == "drift" else 0.0
        seconds = [
            call_seconds(drawn, Settings(paradigm=name), "en", reading_s, random, drift * d_prime)
            for _ in range(CALLS)
        ]
        yield name, title, case, *(f"{value:.0f}" for value in np.percentile(seconds, [50, 95]))


def main(hours=1000, *names):
    for name in names or [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]:
        print_table(
            "Seconds from Rest to the alarm",
            ["", "Signal", "Scores", "Median", "95 %"],
            call_rows(name),
        )
        if float(hours):
            print_table("Idle", ["", "Signal", *COUNTS, "by condition"], idle_rows(name, float(hours)))


if __name__ == "__main__":
    main(*sys.argv[1:])
