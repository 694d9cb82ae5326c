"""What the screening recommends for each simulated profile: `screening [PROCESSES] [SHARE_OF_SEEDS]`.

All the seeds take two hours of one core.
"""

import sys
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from threadpoolctl import threadpool_limits

from tests.benchmarks import print_table
from workstation.offline.simulated_session import SimulatedSession
from workstation.screening.recommendation import recommend
from workstation.screening.simulation import simulate_screening
from workstation.store.store import Store

# The seeds, and the paradigms that the profile really has.
CASES = {
    "typical": (20, {"matrix", "rsvp", "pass2d", "imagery", "scp", "movement"}),
    "no-gaze": (20, {"pass2d"}),
    "imagery-only": (20, {"imagery"}),
    "scp-only": (20, {"scp"}),
    "weak-erp": (20, {"matrix", "rsvp", "pass2d"}),
    "weak-imagery": (20, {"imagery"}),
    "no-control": (100, set()),
    "twitch": (20, {"movement"}),
    "eye-mover": (100, {"movement"}),
}


def screen(profile, seed):
    with TemporaryDirectory() as folder, Store(Path(folder)) as store, threadpool_limits(1):
        session = SimulatedSession(store, profile, seed)
        advice = recommend(simulate_screening(session, store))
    return [candidate.block.kind for candidate in advice.candidates], session.clock.now() / 60


def main(processes=2, share=1):
    rows = []
    with get_context("spawn").Pool(int(processes)) as pool:
        for profile, (all_seeds, real) in CASES.items():
            seeds = round(all_seeds * float(share))
            advised, minutes = zip(
                *pool.starmap(screen, [(profile, seed) for seed in range(seeds)]), strict=True
            )
            right, false = (
                sum(bool(real & set(a[:1])) for a in advised),
                sum(bool(set(a) - real) for a in advised),
            )
            rows.append(
                [profile, seeds, right, false, f"{np.mean(minutes):.0f} (at most {max(minutes):.0f})"]
            )
            print(rows[-1], file=sys.stderr)
    print_table(
        "Simulated", ["Profile", "Seeds", "A real one first", "Any false one", "Minutes of EEG"], rows
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
