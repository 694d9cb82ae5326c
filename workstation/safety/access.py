"""What a patient's calibrations and copy tasks, all judged together, have opened."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

from models.evidence.attempts import Attempt, answers_to_reach, pooled_evidence, recent_share
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings
from workstation.store.store import Store

# A patient without control ever reaches the small board with a chance of at most 5 %: 2 % through
# calibrations, and 3 % through copy tasks in up to ten paradigms.
_CALIBRATIONS_RATE = 0.02
_COPYING_SHOWS_SIGNAL = 100.0
# A screening picks the best of about this many blocks.
_SCREENED_BLOCKS = 6
_COPYING_OPENS_SPELLER = 20.0
# Both are tested against a half: the chance of a turn, and the share below which corrections never catch up.
_TURN_LEVELS = {0.6: 0.2, 0.7: 0.4, 0.85: 0.4}
_CHOICE_LEVELS = {0.75: 0.15, 0.98: 0.85}
_RECENT_TURNS, _RECENT_CHOICES = 160, 16
_OPENED_IN_FIRST_RELEASE = {"imagery": 0.7, "scp": 0.75}
_USUAL_CHOICES = {"control": 0.95, "weak": 0.9, "none": 0.5}


class Grade(IntEnum):
    """What is open to a patient. Each grade includes those before it."""

    TRAINING = auto()
    BOARD = auto()
    SPELLER = auto()


@dataclass(frozen=True)
class Access:
    """What is open with one model, and what would open more."""

    grade: Grade
    usual: float
    """The share of right answers that the patient has lately reached, in turns or in choices."""
    p_needed: float
    """What the next calibration must reach to show a signal."""
    answers_needed: int | None
    """To open the speller: right choices, or turns at the usual share. None if it is open or out of reach."""


def access_in(store: Store, model: ModelRecord) -> Access:
    return access_of(model, store.models(model.patient_id), store.runs(model.patient_id))


def access_of(model: ModelRecord, models: Sequence[ModelRecord], runs: Sequence[RunRecord]) -> Access:
    spec = find_paradigm(model.paradigm)
    result = model.result
    evoked = spec.evoked
    # A movement is no brain control, so each of the two has its own error rate.
    models = [each for each in models if find_paradigm(each.paradigm).scans == spec.scans]
    screened = {run.id for run in runs if run.kind == "screening"}
    calibrated, failures = _shown_by_calibration(models, screened)
    every = _copy_attempts(models, runs)
    attempts = every.get(model.paradigm, [])
    levels = _CHOICE_LEVELS if evoked else _TURN_LEVELS
    needed = _COPYING_OPENS_SPELLER
    if model.paradigm not in calibrated:
        needed = _COPYING_SHOWS_SIGNAL * (1 + [*every, model.paradigm].index(model.paradigm))
    copied = max(pooled_evidence(attempts, levels), default=0.0) >= needed
    if result.verdict == "none":
        grade = Grade.TRAINING
    elif copied or (result.verdict == "control" if evoked else _opened_in_first_release(model, models, runs)):
        grade = Grade.SPELLER
    elif model.paradigm in calibrated:
        # Cues confirm each statement of a movement, so a poor one is slow but says nothing wrong.
        grade = Grade.SPELLER if spec.scans else Grade.BOARD
    else:
        grade = Grade.TRAINING
    recent = _RECENT_CHOICES if evoked else _RECENT_TURNS
    expected = _USUAL_CHOICES[result.verdict] if evoked else result.accuracies.get("driving", 0.5)
    usual = recent_share(attempts, expected, recent)
    beyond = grade is Grade.SPELLER or copied or result.is_artefact
    answers = (
        None if beyond else answers_to_reach(needed, attempts, levels, 1.0 if evoked else usual, 3 * recent)
    )
    return Access(grade, usual, _p_needed(failures, model, screened), answers)


def _opened_in_first_release(
    model: ModelRecord, models: Sequence[ModelRecord], runs: Sequence[RunRecord]
) -> bool:
    """Tells whether version 0.1.0 had opened the speller.

    Version 0.1.0 went by a verdict of control and the last copy task. An upgrade closes nothing.
    """
    with_control = {each.id for each in models if each.result.verdict == "control"}
    copies = [
        run
        for run in runs
        if (run.version, run.kind, run.status, run.paradigm) == ("", "copy", "finished", model.paradigm)
        and run.model_id in with_control
        and run.turns
    ]
    needed = _OPENED_IN_FIRST_RELEASE.get(model.paradigm, 1.0)
    return any(run.right_turns / run.turns >= needed for run in copies[-1:])


def _p_needed(failures: int, model: ModelRecord, screened: Collection[str]) -> float:
    """Returns the p value that the next calibration needs.

    Each calibration that fails uses up a part of the error rate, and those parts add up to the whole.
    """
    picked = any(run_id in screened for run_id in model.run_ids)
    return _CALIBRATIONS_RATE / ((failures + 1) * (failures + 2)) / (_SCREENED_BLOCKS if picked else 1)


def _shown_by_calibration(models: Sequence[ModelRecord], screened: Collection[str]) -> tuple[set[str], int]:
    """Returns the paradigms in which a calibration has shown a signal, and how many others have failed."""
    shown: set[str] = set()
    failed: set[tuple[str, float, float]] = set()
    for model in models:
        result = model.result
        spec = find_paradigm(model.paradigm)
        # A model that has adapted turn by turn carries its parent's result.
        attempt = (model.paradigm, result.auc, result.p_value)
        if model.paradigm in shown or attempt in failed or spec.measures_only:
            continue
        # An ERP's verdict of control lies far beyond the end of its p value.
        clear = spec.evoked and result.verdict == "control"
        if clear or (result.verdict != "none" and result.p_value <= _p_needed(len(failed), model, screened)):
            shown.add(model.paradigm)
        else:
            failed.add(attempt)
    return shown, len(failed)


def _copy_attempts(models: Sequence[ModelRecord], runs: Sequence[RunRecord]) -> Mapping[str, list[Attempt]]:
    """Returns the copy tasks by paradigm, in the order first tried. A run that was stopped counts too."""
    by_brain = {model.id for model in models if not model.result.is_artefact}
    found: dict[str, list[Attempt]] = {}
    for run in runs:
        if run.kind in ("copy", "check") and run.model_id in by_brain:
            spec = find_paradigm(run.paradigm)
            by_turns = not (spec.evoked or spec.scans)
            attempt = Attempt(run.right_turns, run.turns) if by_turns else Attempt(run.correct, run.known)
            if attempt.asked and _is_fair(run):
                found.setdefault(run.paradigm, []).append(attempt)
    return found


def _is_fair(run: RunRecord) -> bool:
    """Tells whether guessing had an even chance. With cued turns it has; for letters the paradigm decides."""
    if run.turns <= run.known:
        return True
    return find_paradigm(run.paradigm).draws_sides(Settings.model_validate_json(run.settings))
