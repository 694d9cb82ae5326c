"""bciw idle"""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from devices.amplifiers.looped import LoopedAmplifier
from devices.recordings.reading import read_recording
from devices.recordings.recording import Recording
from models.errors import InputError
from workstation.calibration.families import family_in, family_of
from workstation.cli.options import with_pair
from workstation.cli.output import calibration_json, calibration_rows, print_json, print_table, progress
from workstation.offline.data_checks import flat_channels, trained_on
from workstation.offline.idle import run_idle
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.records.values import Progress

_MOST_HOURS = 10_000


def idle_files(
    train: Sequence[Path],
    eeg: Sequence[Path],
    paradigm: str,
    hours: float,
    classes: str,
    seed: int,
    as_json: bool,
    pair: str | None = None,
) -> None:
    if not 0 < hours <= _MOST_HOURS:
        raise InputError(f"--hours must be above 0 and at most {_MOST_HOURS}, not {hours:g}.")
    daily = [name for name, spec in PARADIGMS.items() if not spec.measures_only]
    if paradigm not in daily:
        raise InputError(f"Daily use has no paradigm named '{paradigm}'; choose from {', '.join(daily)}.")
    settings = with_pair(Settings(paradigm=paradigm), pair)
    family = family_of(paradigm)
    training, resting = ([read_recording(path, classes) for path in paths] for paths in (train, eeg))
    for recording in training:
        if (found := family_in(recording)) is not family:
            fitting = ", ".join(name for name in daily if family_of(name) is found)
            raise InputError(f"{recording.path.name} cannot calibrate {paradigm}; its trials suit {fitting}.")
    progress("Calibrating…")
    model = family.calibrate(training, settings, lambda share: None)
    amplifier = LoopedAmplifier(resting, model.description.needs)
    tally = run_idle(amplifier, model, settings, hours, seed, progress=_by_the_hour(hours))

    result = model.description.result
    eeg_s = sum(recording.seconds for recording in resting)
    warnings = [
        *(f"{r.path.name}: {warning}" for r in training + resting for warning in r.warnings),
        *result.warnings,
        *_other_stimuli(training, settings),
        *(warning for r in resting for warning in trained_on(model, r, training) + flat_channels(model, r)),
    ]
    if result.verdict == "none":
        warnings.append("The calibration does not show control, so daily use would not open with it.")
    if tally.mostly_disturbed:
        warnings.append("Most trials were void because the signal was too disturbed, so they tested nothing.")
    simulated = any(recording.simulated for recording in training + resting)
    if as_json:
        print_json(
            asdict(tally)
            | {
                "eeg_seconds": eeg_s,
                "calibration": calibration_json(result),
                "simulated": simulated,
                "warnings": warnings,
            }
        )
        return
    print_table(
        [
            *([("Data", "simulated")] if simulated else []),
            *calibration_rows(result),
            ("Daily use", f"{hours:g} h, from {eeg_s / 60:.1f} minutes of EEG"),
            ("Trials", f"{tally.trials}, {tally.disturbed} of them void"),
            ("Longest without usable EEG", f"{tally.longest_unusable_s:.0f} s"),
            ("Selections", str(tally.selections)),
            ("Wakes", str(tally.wakes)),
            ("Alarms", str(tally.alarms)),
            ("Statements", str(tally.statements)),
            ("Questions answered", f"{tally.answers} of {tally.questions}"),
            *(("Warning", warning) for warning in warnings),
        ]
    )


def _by_the_hour(hours: float) -> Progress:
    begun = 0

    def report(share: float) -> None:
        nonlocal begun
        if share * hours > begun:
            begun += 1
            progress(f"Daily use, hour {begun}…")

    return report


def _other_stimuli(training: Sequence[Recording], settings: Settings) -> list[str]:
    spec = PARADIGMS[settings.paradigm]
    sounds = {event.sound for recording in training for event in recording.flashes} - {""}
    if not spec.misfit(settings, sounds):
        return []
    cause = "name other sounds" if sounds else "name no sounds"
    return [f"The training files {cause}, so their decoder only stands in for one of the {spec.title}."]
