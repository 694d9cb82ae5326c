"""bciw forecast"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import cast

from devices.lists import read_list
from devices.recordings.reading import read_recording
from devices.recordings.recording import Recording
from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE
from models.language.predictor import Predictor
from paradigms.layout import preset_for
from paradigms.wording import wording
from workstation.calibration.description import AnyModel
from workstation.calibration.erp.epochs import require_labels
from workstation.calibration.families import family_in
from workstation.calibration.movement.model import MovementModel
from workstation.cli.options import stopping_after, with_pair
from workstation.cli.output import calibration_json, calibration_rows, print_json, print_table, progress
from workstation.offline.data_checks import trained_on
from workstation.offline.found_presses import presses_in
from workstation.offline.model_forecast import calibrated_scores
from workstation.offline.replays import require_stimuli, scores_of
from workstation.protocols.registry import find_paradigm
from workstation.protocols.spec_values import ForecastMethod
from workstation.records.results import HelpSeconds
from workstation.records.settings import Settings
from workstation.runs.tasks import columns_for
from workstation.safety.rules import unattended
from workstation.simulation.answer_forecast import Interview
from workstation.simulation.dialogue_forecast import Rehearsal, forecast_writing
from workstation.simulation.drawn_presses import Presses
from workstation.simulation.drawn_scores import Tally
from workstation.simulation.flash_forecast import (
    SELECTION_OVERHEAD_S,
    at_recorded_pace,
    fresh_speller,
    type_phrases,
)
from workstation.simulation.help_forecast import forecast_help
from workstation.simulation.press_forecast import MovementRehearsal
from workstation.simulation.typist import Typist
from workstation.store.patient_files.personal import standard_predictor

_CALLS, _QUESTIONS = 40, 60


@dataclass(frozen=True)
class _Figures:
    tally: Tally
    """Without Speak."""
    bedside: float
    calls: HelpSeconds
    needs: HelpSeconds
    answers: HelpSeconds
    suggests: bool
    pace_s: float | None = None
    presses: Presses | None = None


def forecast_files(
    train: Sequence[Path],
    test: Sequence[Path],
    phrase_file: Path,
    language: str,
    decoder: str,
    repetitions: int | None,
    seed: int,
    classes: str,
    as_json: bool,
    pair: str | None = None,
) -> None:
    spoken = DEFAULT_LANGUAGE if language == "none" else language
    wording(spoken)
    settings = Settings(stopping=stopping_after(repetitions), grid=preset_for(spoken))
    phrases, warnings = _read_phrases(phrase_file, Typist(settings.grid, spoken))
    training, testing = ([read_recording(path, classes) for path in paths] for paths in (train, test))
    family = family_in(training[0])
    spec = find_paradigm(family.paradigm)
    settings = with_pair(spec.choose_decoder(settings.changed(paradigm=family.paradigm), decoder), pair)
    if repetitions and not spec.evoked:
        raise InputError(
            f"--repetitions counts rounds of stimuli, and {training[0].path.name} has cued trials."
        )
    for recording in testing:
        if spec.evoked:
            require_labels(recording)
        require_stimuli(recording, family)
    progress("Calibrating…")
    model = family.calibrate(training, settings, lambda share: None)
    predictor = None if language == "none" else standard_predictor(spoken)
    forecast = _from_presses if spec.forecast is ForecastMethod.PRESSES else _from_scores
    found = forecast(model, testing, model.description.fitted(settings), spoken, predictor, phrases, seed)
    tally, presses = found.tally, found.presses
    calls, needs, answers = found.calls, found.needs, found.answers
    warnings += [warning for recording in testing for warning in trained_on(model, recording, training)]
    result = model.description.result
    simulated = any(recording.simulated for recording in training + testing)
    if as_json:
        print_json(
            {
                "correct_chars_per_minute": tally.characters_per_minute,
                "bedside_chars_per_minute": found.bedside,
                "flash_interval_s": found.pace_s,
                "selections": tally.selections,
                "seconds": tally.seconds,
                "help_seconds": calls.model_dump(),
                "need_seconds": needs.model_dump(),
                "answer_seconds": answers.model_dump(),
                "errors": tally.errors,
                "unfinished": tally.unfinished,
                "suggested_words": found.suggests,
                "hit_rate": presses.hit_rate if presses else None,
                "strays_per_minute": presses.strays_per_minute if presses else None,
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
            *([("Test files", _presses_text(presses))] if presses else []),
            ("At the bedside", f"{found.bedside:.1f} correct characters a minute, with every wait and Speak"),
            *([("Pace", f"a flash every {1000 * found.pace_s:.0f} ms, as recorded")] if found.pace_s else []),
            ("Selections alone", f"{tally.characters_per_minute:.1f} correct characters a minute"),
            ("Selections", f"{tally.selections}, {tally.errors} of them wrong, in {tally.seconds:.0f} s"),
            ("Phrases", f"{len(phrases) - tally.unfinished} of {len(phrases)} finished"),
            ("Call for help", f"{calls.median:.0f} s from Rest, and 95 in 100 within {calls.p95:.0f} s"),
            ("Say a need", f"{needs.median:.0f} s from Acknowledge, and 95 in 100 within {needs.p95:.0f} s"),
            ("Yes or no", f"{answers.median:.0f} s when asked, and 95 in 100 within {answers.p95:.0f} s"),
            ("Suggested words", "on" if found.suggests else "off"),
            *(("Warning", warning) for warning in warnings),
        ]
    )


def _from_scores(
    model: AnyModel,
    testing: Sequence[Recording],
    settings: Settings,
    language: str,
    predictor: Predictor | None,
    phrases: Sequence[str],
    seed: int,
) -> _Figures:
    about = model.description
    held_out = scores_of(model, testing)
    reading_s = model.scored_after_s
    spec = find_paradigm(settings.paradigm)
    if spec.evoked:
        settings = at_recorded_pace(settings, testing)
    rehearsal = Rehearsal(calibrated_scores(model), settings, language, predictor, reading_s, about.classes)
    trial = forecast_writing(rehearsal) if predictor and spec.evoked else None
    columns = columns_for(settings, trial) if predictor else 0
    rehearsal = replace(rehearsal, scores=held_out.in_real_order, columns=columns, most_empty=None)
    progress(f"Typing {len(phrases)} phrases…")
    if spec.evoked:
        speller = fresh_speller(settings, language, predictor, columns)
        tally = type_phrases(held_out.drawn, settings, language, speller, phrases, SELECTION_OVERHEAD_S, seed)
    else:
        tally = replace(rehearsal, scores=held_out.drawn, speaks=False).write(phrases, seed)
    # Without a signal nothing is written, and there is no need to sit through that twice.
    bedside = rehearsal.write(phrases, seed).characters_per_minute if tally.characters else 0.0
    calls = forecast_help(
        held_out.drawn, unattended(settings), language, reading_s, seed, _CALLS, about.classes
    )
    interview = Interview(held_out.drawn, unattended(settings), language, reading_s, about.classes)
    needs = interview.needs(seed)
    answers = interview.answers(seed)
    pace_s = round(settings.matrix.soa_s, 3) if spec.evoked else None
    return _Figures(tally, bedside, calls, needs, answers, bool(columns), pace_s)


def _from_presses(
    model: AnyModel,
    testing: Sequence[Recording],
    settings: Settings,
    language: str,
    predictor: Predictor | None,
    phrases: Sequence[str],
    seed: int,
) -> _Figures:
    mover = cast(MovementModel, model)
    presses = presses_in(mover, testing)
    rehearsal = MovementRehearsal(presses, mover.description, settings, language, predictor)
    progress(f"Typing {len(phrases)} phrases…")
    written, spoken = rehearsal.write(phrases, seed)
    return _Figures(
        written,
        spoken.characters_per_minute,
        rehearsal.calls(seed, _CALLS),
        rehearsal.needs(seed, _QUESTIONS),
        rehearsal.answers(seed, _QUESTIONS),
        predictor is not None,
        presses=presses,
    )


def _presses_text(presses: Presses) -> str:
    return f"{presses.hit_rate:.0%} of movements found; {presses.strays_per_minute:.1f} strays a minute"


def _read_phrases(path: Path, typist: Typist) -> tuple[list[str], list[str]]:
    phrases, warnings = read_list(path)
    for number, phrase in phrases.items():
        try:
            typist.require_writable(phrase)
        except InputError as error:
            raise InputError(f"{path.name}, line {number}: {error}") from error
    return list(phrases.values()), warnings
