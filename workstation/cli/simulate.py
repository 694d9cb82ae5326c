"""bciw simulate"""

from pathlib import Path
from tempfile import TemporaryDirectory

from paradigms.wording import wording
from workstation.cli.output import calibration_json, calibration_rows, print_json, print_table, progress
from workstation.offline.simulated_session import SimulatedSession, simulate
from workstation.protocols.registry import find_paradigm
from workstation.screening.findings import finding_of
from workstation.screening.recommendation import rate_text, recommend
from workstation.screening.simulation import simulate_screening
from workstation.store.store import own_store

# A switch has the same keys, so that one script can read every paradigm.
_UNCALIBRATED: dict[str, object] = {
    "verdict": None,
    "auc": None,
    "p_value": None,
    "eye_driven": False,
    "accuracies": {},
    "sentence": "A switch needs no calibration.",
    "eyes_checked": False,
}


def screen_patient(profile: str, seed: int, language: str, data_dir: Path | None, as_json: bool) -> None:
    wording(language)
    with TemporaryDirectory() as scratch, own_store(data_dir or Path(scratch)) as store:
        session = SimulatedSession(store, profile, seed, language)
        screening = simulate_screening(session, store, progress)
    advice = recommend(screening)
    seconds = session.clock.now()
    findings = [(block.kind, finding_of(block, screening)) for block in screening.blocks if not block.skipped]
    if as_json:
        print_json(
            {
                "recommended": [candidate.block.kind for candidate in advice.candidates],
                "sentence": advice.sentence,
                "rates": {each.block.kind: each.rate.model_dump() for each in advice.candidates},
                "findings": {kind: finding.outcome for kind, finding in findings},
                "next_steps": advice.next_steps,
                "seconds": seconds,
                "simulated": True,
            }
        )
        return
    print_table(
        [
            ("Patient", f"simulated ({profile}), {seconds / 60:.0f} minutes of EEG"),
            *((find_paradigm(kind).label, finding.sentence) for kind, finding in findings),
            ("Result", advice.sentence),
            *((each.block.kind, f"{rate_text(each.rate)} characters a minute") for each in advice.candidates),
            *(("Next", step) for step in advice.next_steps),
        ]
    )


def simulate_session(
    profile: str, paradigm: str, text: str, seed: int, language: str, data_dir: Path | None, as_json: bool
) -> None:
    with TemporaryDirectory() as scratch, own_store(data_dir or Path(scratch)) as store:
        outcome = simulate(store, profile, paradigm, text, seed, language, progress)
    if as_json:
        print_json(
            {
                "calibration": calibration_json(outcome.result) if outcome.result else _UNCALIBRATED,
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
            *(calibration_rows(outcome.result) if outcome.result else []),
            ("Typed", outcome.typed or "nothing"),
            ("Selections", f"{outcome.selections} in {outcome.trials} trials and {outcome.seconds:.0f} s"),
        ]
    )
