"""Runs and patients in words."""

import math
from collections.abc import Sequence
from datetime import datetime

from paradigms.matrix.paradigm import lines_of
from workstation.engine.presenter import LATE_S
from workstation.settings import Settings
from workstation.store.records import Patient, RunRecord, SelectionRecord

RUN_TITLES = {
    "calibration": "Calibration",
    "copy": "Copy spelling",
    "free": "Free writing",
    "import": "Imported",
    "replay": "Replay",
}


def local_time(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


def calibration_minutes(settings: Settings) -> int:
    flashes = settings.calibration_rounds * sum(len(lines) for lines in lines_of(settings.grid))
    return math.ceil(
        settings.calibration_trials * (flashes * settings.matrix.soa_s + settings.pause_s + 1) / 60
    )


def patient_title(patient: Patient) -> str:
    marked = patient.simulated and "simulated" not in patient.name.lower()
    born = f", born {patient.birth_date}" if patient.birth_date else ""
    return patient.name + born + (" (simulated)" if marked else "")


def run_title(run: RunRecord) -> str:
    title = RUN_TITLES[run.kind] + (f" {run.source}" if run.kind in ("import", "replay") else "")
    return title + (" (simulated)" if run.simulated else "")


def run_outcome(run: RunRecord, selections: Sequence[SelectionRecord]) -> str:
    """Accuracy comes from trials with a known target only."""
    chosen = [selection for selection in selections if selection.symbol]
    parts = []
    if known := [selection for selection in selections if selection.target]:
        parts.append(f"{sum(s.symbol == s.target for s in known)} of {len(known)} right")
    elif selections:
        parts.append(f"{len(chosen)} chosen")
    else:
        parts.append(f"{run.stimuli} flashes")
    if undecided := len(selections) - len(chosen):
        parts.append(f"{undecided} with nothing chosen")
    if chosen and run.kind != "replay" and run.seconds:
        parts.append(f"{60 * len(chosen) / run.seconds:.1f} selections a minute")
    if run.late_stimuli:
        parts.append(f"{run.late_stimuli} flashes over {1000 * LATE_S:.0f} ms late")
    if ending := {"open": "not ended", "stopped": "stopped", "failed": "failed"}.get(run.status):
        parts.append(ending)
    return ", ".join(parts)
