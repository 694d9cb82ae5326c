"""bciw evaluate"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from devices.recordings.events import TRIAL_TYPES, renamed, standard_type
from devices.recordings.reading import read_recording
from devices.recordings.recording import Recording
from models.errors import InputError
from paradigms.matrix.layout import presets
from paradigms.stopping import MOST_ROUNDS, Stopping
from paradigms.symbols import NOTHING, text_of
from workstation.calibration.training import calibrate
from workstation.cli.options import decoder_named, stopping_after
from workstation.cli.output import calibration_json, calibration_rows, print_json, print_table, progress
from workstation.evaluation import Adaptation, flat_channels, replay, replay_auc, require_stimuli, trained_on
from workstation.settings import Settings


def evaluate_files(
    train: Sequence[Path],
    test: Sequence[Path],
    decoder: str,
    repetitions: int | None,
    classes: str,
    adapt: bool,
    reference: str,
    as_json: bool,
) -> None:
    decoder = decoder_named(decoder)
    # A recorded trial is followed to its end, however many rounds it has.
    stopping = Stopping(rounds=MOST_ROUNDS) if repetitions is None else stopping_after(repetitions)
    settings = Settings.checked(decoder=decoder, reference=reference, grid=presets()["Classic 6×6"])
    meanings = _meanings(classes)
    training, testing = ([_read(path, meanings) for path in paths] for paths in (train, test))
    for recording in testing:
        require_stimuli(recording)
    progress("Calibrating…")
    model = calibrate(training, settings)
    progress("Replaying…")
    adaptation = Adaptation(model, training) if adapt else None
    replays = [replay(model, recording, stopping, adaptation) for recording in testing]

    result = model.description.result
    selections = [selection for each in replays for selection in each.selections]
    known = [s.choice.symbol == s.target for s in selections if s.target]
    accuracy, auc = sum(known) / len(known) if known else None, replay_auc(replays)
    text = text_of("".join(selection.choice.symbol or NOTHING for selection in selections))
    warnings = [
        *(f"{r.path.name}: {warning}" for r in training + testing for warning in r.warnings),
        *result.warnings,
        *(
            warning
            for recording in testing
            for warning in trained_on(model, recording) + flat_channels(model, recording)
        ),
    ]
    simulated = any(recording.simulated for recording in training + testing)
    if as_json:
        trials = [
            {
                "decision": s.choice.symbol,
                "confidence": s.choice.confidence,
                "stimuli": s.choice.stimuli,
                "reason": s.choice.reason,
            }
            for s in selections
        ]
        print_json(
            {
                "decoder": decoder,
                "calibration": calibration_json(result),
                "trials": trials,
                "scores": [score for each in replays for score in each.scores],
                "text": text,
                "accuracy": accuracy,
                "test_auc": auc,
                "simulated": simulated,
                "warnings": warnings,
            }
        )
        return
    print_table(
        [
            *([("Data", "simulated")] if simulated else []),
            ("Decoder", decoder),
            *calibration_rows(result),
            ("Test AUC", "unknown" if auc is None else f"{auc:.3f}"),
            ("Text", text or "none: the events name no symbols"),
            ("Right", f"{sum(known)} of {len(known)}" if known else "unknown"),
            *(("Warning", warning) for warning in warnings),
        ]
    )
    if selections:
        print()
        print_table(
            (
                (
                    str(n),
                    s.choice.symbol or "none",
                    s.target or "",
                    f"{s.choice.confidence:.3f}",
                    str(s.choice.stimuli),
                    s.choice.reason,
                )
                for n, s in enumerate(selections, 1)
            ),
            ("Trial", "Decision", "Target", "Confidence", "Stimuli", ""),
        )


def _meanings(classes: str) -> dict[str, str]:
    meanings = {}
    for pair in filter(str.strip, classes.split(",")):
        marker, _, meaning = pair.rpartition("=")
        if not marker.strip() or (kind := standard_type(meaning)) not in TRIAL_TYPES:
            raise InputError(
                f"--classes needs MARKER=TYPE with a type among {', '.join(TRIAL_TYPES)}, not '{pair}'."
            )
        meanings[marker] = kind
    return meanings


def _read(path: Path, meanings: Mapping[str, str]) -> Recording:
    recording = read_recording(path)
    return replace(recording, events=renamed(recording.events, meanings))
