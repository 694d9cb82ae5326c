"""bciw evaluate"""

from collections.abc import Sequence
from pathlib import Path
from typing import cast

from devices.recordings.reading import read_recording
from paradigms.layout import presets
from paradigms.symbols import NOTHING, text_of
from workstation.calibration.erp.model import ErpModel
from workstation.calibration.families import family_in
from workstation.cli.options import stopping_after, with_pair
from workstation.cli.output import calibration_json, calibration_rows, print_json, print_table, progress
from workstation.offline.data_checks import flat_channels, trained_on
from workstation.offline.replays import (
    Adaptation,
    auc_between,
    replay,
    replay_auc,
    replay_cues,
    require_stimuli,
)
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings


def evaluate_files(
    train: Sequence[Path],
    test: Sequence[Path],
    decoder: str,
    repetitions: int | None,
    classes: str,
    adapt: bool,
    reference: str,
    as_json: bool,
    pair: str | None = None,
) -> None:
    stopping = stopping_after(repetitions)
    training = [read_recording(path, classes) for path in train]
    # Adapting trains on them too.
    testing = [read_recording(path, classes, streamed=not adapt) for path in test]
    family = family_in(training[0])
    settings = Settings.checked(paradigm=family.paradigm, reference=reference, grid=presets()["Classic 6×6"])
    spec = find_paradigm(family.paradigm)
    settings = with_pair(spec.choose_decoder(settings, decoder), pair)
    for recording in testing:
        require_stimuli(recording, family)
    progress("Calibrating…")
    model = family.calibrate(training, settings, lambda share: None)
    progress("Replaying…")
    replays, selections = [], []
    if spec.evoked:
        model = cast(ErpModel, model)
        adaptation = Adaptation(model, training) if adapt else None
        replays = [replay(model, recording, stopping, adaptation) for recording in testing]
        selections = [selection for each in replays for selection in each.selections]
        auc = replay_auc(replays)
    else:
        scored: list[tuple[str, float]] = []
        for recording in testing:
            chosen, model = replay_cues(model, recording, adapt, lambda *each: scored.append(each))
            selections += chosen
        auc = auc_between(model.description.classes, scored)

    result = model.description.result
    known = [s.choice.symbol == s.target for s in selections if s.target]
    accuracy = sum(known) / len(known) if known else None
    text = text_of(
        ("" if replays else " ").join(selection.choice.symbol or NOTHING for selection in selections)
    )
    warnings = [
        *(f"{r.path.name}: {warning}" for r in training + testing for warning in r.warnings),
        *result.warnings,
        *(
            warning
            for recording in testing
            for warning in trained_on(model, recording, training) + flat_channels(model, recording)
        ),
    ]
    simulated = any(recording.simulated for recording in training + testing)
    if as_json:
        trials = [
            {
                "decision": s.choice.symbol,
                "confidence": s.choice.confidence,
                "stimuli": s.choice.stimuli,
                "reason": s.choice.reason.sentence if s.choice.reason else "",
            }
            for s in selections
        ]
        print_json(
            {
                "decoder": model.description.decoder,
                "calibration": calibration_json(result),
                "trials": trials,
                **(
                    {"scores": [score for each in replays for score in each.scores]}
                    if replays
                    else {"classes": model.description.classes, "cue_auc": auc}
                ),
                "text": text,
                "accuracy": accuracy,
                "test_auc": auc if replays else None,
                "simulated": simulated,
                "warnings": warnings,
            }
        )
        return
    print_table(
        [
            *([("Data", "simulated")] if simulated else []),
            ("Decoder", f"{model.description.decoder}. {result.method}"),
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
                    s.choice.reason.sentence if s.choice.reason else "",
                )
                for n, s in enumerate(selections, 1)
            ),
            ("Trial", "Decision", "Target", "Confidence", "Stimuli", ""),
        )
