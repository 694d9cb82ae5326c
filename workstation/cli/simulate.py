"""bciw simulate"""

from pathlib import Path
from tempfile import TemporaryDirectory

from workstation.cli.output import calibration_json, calibration_rows, print_json, print_table, progress
from workstation.simulation import simulate
from workstation.store.store import Store


def simulate_session(
    profile: str, paradigm: str, text: str, seed: int, language: str, data_dir: Path | None, as_json: bool
) -> None:
    with TemporaryDirectory() as scratch, Store(data_dir or Path(scratch)) as store:
        outcome = simulate(store, profile, paradigm, text, seed, language, progress)
    if as_json:
        print_json(
            {
                "calibration": calibration_json(outcome.result),
                "typed": outcome.typed,
                "selections": outcome.selections,
                "seconds": outcome.seconds,
                "trials": outcome.trials,
                "simulated": True,
            }
        )
        return
    print_table(
        [
            ("Patient", f"simulated ({profile})"),
            *calibration_rows(outcome.result),
            ("Typed", outcome.typed or "nothing"),
            ("Selections", f"{outcome.selections} in {outcome.trials} trials and {outcome.seconds:.0f} s"),
        ]
    )
