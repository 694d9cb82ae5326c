"""One patient's sessions as figures. Accuracy comes only from trials whose target was known."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property, lru_cache
from statistics import fmean
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from models.evidence.bitrate import even_confusions, nykopp_bits, wolpaw_bits
from models.evidence.proportions import wilson_interval
from models.translation import _
from workstation.progress.movement import MovementStrength, movement_strength
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.records.rows import ModelRecord, RunRecord, Session
from workstation.store.store import CUT_OFF, LEARNING_FAILED, Store

_TESTS = ("copy", "check")
_WAYS = ("eeg", "movement", "switch")
_Item = TypeVar("_Item")
_Outcomes: TypeAlias = Mapping[str, Mapping[tuple[str, str | None], int]]
"""By run, how often each target gave each symbol."""


def features() -> dict[str, str]:
    """Returns the titles of all scores whose strength is followed."""
    return {name: str(title) for spec in PARADIGMS.values() for name, title in spec.features.items()}


@dataclass(frozen=True)
class Accuracy:
    """The known trials of the latest tests, and of those before. Every page takes its accuracy from here."""

    right: int
    asked: int
    right_before: int
    asked_before: int

    @property
    def latest(self) -> float | None:
        return self.right / self.asked if self.asked else None

    @property
    def before(self) -> float | None:
        return self.right_before / self.asked_before if self.asked_before else None


def recent_accuracy(sessions: Sequence[tuple[int, int]]) -> Accuracy:
    """Sums the trials that were right and asked in each session of one paradigm, given oldest first."""
    latest, before = latest_and_before([(right, asked) for right, asked in sessions if asked])
    return Accuracy(*(sum(each[place] for each in part) for part in (latest, before) for place in (0, 1)))


def latest_and_before(sessions: Sequence[_Item]) -> tuple[Sequence[_Item], Sequence[_Item]]:
    """Returns the last three of these, and the twelve before them."""
    return sessions[-3:], sessions[-15:-3]


@dataclass(frozen=True)
class SessionFigures:
    """One session's accuracy, speed and signal strength."""

    session: Session
    paradigms: tuple[str, ...]
    known: int
    correct: int
    chance: float | None
    wolpaw_per_minute: float | None
    nykopp_per_minute: float | None
    characters_per_minute: float | None
    hours: float
    """Of free use."""
    strengths: dict[str, float]
    switch_characters_per_minute: float | None = None
    movement_characters_per_minute: float | None = None
    """These two are by scanning. `characters_per_minute` is by EEG alone."""
    tested_by: str = ""
    """`eeg`, `switch` or `movement`: what the accuracy and the bit rates stand for."""

    @property
    def accuracy(self) -> float | None:
        return self.correct / self.known if self.known else None

    @property
    def interval(self) -> tuple[float, float] | None:
        return wilson_interval(self.correct, self.known) if self.known else None


@dataclass(frozen=True)
class Milestone:
    """A change of model, or a note, on the time line."""

    time: datetime
    kind: Literal["model", "note"]
    text: str


@dataclass(frozen=True)
class Call:
    """A call for help, or an alarm because the patient could not call."""

    time: datetime
    cut_off: bool
    waited_s: float | None
    """Until someone answered."""


@dataclass(frozen=True)
class History:
    """All that the dashboard shows of one patient."""

    sessions: list[SessionFigures]
    milestones: list[Milestone]
    runs: list[RunRecord]
    models: list[ModelRecord]
    calls: Sequence[Call] = ()
    outcomes: _Outcomes = field(default_factory=dict)

    @property
    def paradigms(self) -> list[str]:
        """The paradigms in which the patient was tested or talked, the latest first."""
        return list(
            dict.fromkeys(run.paradigm for run in reversed(self.runs) if run.kind in (*_TESTS, "free"))
        )

    def only(self, paradigm: str) -> "History":
        """Figures of different paradigms do not compare: a change would look like a fall."""
        if self.paradigms in ([], [paradigm]):
            return self
        by_session = defaultdict[str, list[RunRecord]](list)
        for run in self.runs:
            if run.paradigm == paradigm:
                by_session[run.session_id].append(run)
        sessions = [each.session for each in self.sessions if by_session[each.session.id]]
        return replace(
            self, sessions=[_figures(each, by_session[each.id], self.outcomes) for each in sessions]
        )

    @property
    def accuracy(self) -> Accuracy:
        return recent_accuracy([(each.correct, each.known) for each in self.sessions])

    @cached_property
    def movement(self) -> MovementStrength:
        return movement_strength(self.runs, self.models)

    @cached_property
    def versions(self) -> dict[str, ModelRecord]:
        return {model.id: model for model in self.models}

    @cached_property
    def tests(self) -> defaultdict[str | None, list[RunRecord]]:
        """The copy tasks and checks, by the model that they ran with."""
        found = defaultdict[str | None, list[RunRecord]](list)
        for run in self.runs:
            if run.kind in _TESTS:
                found[run.model_id].append(run)
        return found


def history_of(store: Store, patient_id: str) -> History:
    runs = store.runs(patient_id)
    models = store.models(patient_id)
    sessions = store.sessions(patient_id)
    query = """SELECT run_id, target, symbol, count(*) FROM runs JOIN selections ON run_id = runs.id
        WHERE patient_id = ? AND kind IN (?, ?) AND target IS NOT NULL GROUP BY 1, 2, 3"""
    outcomes: defaultdict[str, dict[tuple[str, str | None], int]] = defaultdict(dict)
    for run_id, target, symbol, number in store.database.execute(query, [patient_id, *_TESTS]):
        outcomes[run_id][target, symbol] = number
    by_session = defaultdict(list)
    for run in runs:
        by_session[run.session_id].append(run)
    figures = [_figures(session, by_session[session.id], outcomes) for session in sessions]
    versions = {model.id: model for model in models}
    milestones = [
        Milestone(session.started, "note", session.note) for session in sessions if session.note.strip()
    ]
    query = "SELECT time, subject FROM audit WHERE patient_id = ? AND action = 'model put in use'"
    milestones += [
        Milestone(datetime.fromisoformat(moment), "model", _model_news(versions[subject]))
        for moment, subject in store.database.execute(query, [patient_id])
        if subject in versions
    ]
    query = "SELECT time, subject FROM audit WHERE patient_id = ? AND action = ?"
    failed = _("Learning from use failed. {cause}")
    milestones += [
        Milestone(datetime.fromisoformat(moment), "note", failed.format(cause=cause))
        for moment, cause in store.database.execute(query, [patient_id, LEARNING_FAILED])
    ]
    milestones.sort(key=lambda milestone: milestone.time)
    return History(figures, milestones, runs, models, _calls(store, patient_id), outcomes)


def _calls(store: Store, patient_id: str) -> list[Call]:
    query = """SELECT time, 0, acknowledged FROM messages WHERE patient_id = :id AND kind = 'help'
        UNION ALL SELECT subject, 1, time FROM audit WHERE patient_id = :id AND action = :cut ORDER BY 1"""
    calls = []
    for rang, cut_off, answered in store.database.execute(query, {"id": patient_id, "cut": CUT_OFF}):
        time = datetime.fromisoformat(rang)
        waited_s = max(0.0, (datetime.fromisoformat(answered) - time).total_seconds()) if answered else None
        calls.append(Call(time, bool(cut_off), waited_s))
    return calls


def _model_news(model: ModelRecord) -> str:
    return (
        _("Model {version}, adapted, went into use.").format(version=model.version)
        if model.adapted_from
        else _("Model {version} went into use.").format(version=model.version)
    )


def _figures(session: Session, runs: Sequence[RunRecord], outcomes: _Outcomes) -> SessionFigures:
    tests = [run for run in runs if run.kind in _TESTS and run.known and run.options > 1]
    # Where a morning checks several ways, a movement's answers must not pass for the brain's.
    tested_by = min((_way_of(run) for run in tests), default="", key=_WAYS.index)
    tests = [run for run in tests if _way_of(run) == tested_by]
    known = sum(run.known for run in tests)
    minutes = sum(run.seconds for run in tests) / 60
    rates = {way: _writing_rate([run for run in runs if _way_of(run) == way]) for way in _WAYS}
    strengths = defaultdict(list)
    for run in tests:
        for name, strength in json.loads(run.strengths).items():
            strengths[name].append(strength)

    def per_minute(bits: Callable[[RunRecord], float]) -> float | None:
        return sum(run.known * bits(run) for run in tests) / minutes if minutes else None

    return SessionFigures(
        session,
        tuple(dict.fromkeys(run.paradigm for run in runs)),
        known,
        sum(run.correct for run in tests),
        sum(run.known / run.options for run in tests) / known if known else None,
        per_minute(lambda run: wolpaw_bits(run.options, run.correct / run.known)),
        per_minute(lambda run: _nykopp(run, outcomes.get(run.id, {}))),
        rates["eeg"],
        sum(run.seconds for run in runs if run.kind == "free") / 3600,
        {name: fmean(values) for name, values in strengths.items()},
        rates["switch"],
        rates["movement"],
        tested_by,
    )


def _way_of(run: RunRecord) -> str:
    spec = find_paradigm(run.paradigm)
    if not spec.scans:
        return "eeg"
    return "movement" if spec.needs_eeg else "switch"


def _writing_rate(runs: Sequence[RunRecord]) -> float | None:
    """Returns the characters a minute, or None for a patient who only passed through the speller."""
    characters = sum(run.characters for run in runs)
    writing_s = sum(run.writing_s for run in runs)
    return 60 * characters / writing_s if characters and writing_s else None


def _nykopp(run: RunRecord, counts: Mapping[tuple[str, str | None], int]) -> float:
    targets = sorted({target for target, _unused in counts})
    nothing = sum(number for (_unused, symbol), number in counts.items() if symbol is None)
    wrong = run.known - run.correct - nothing
    # Being reliably wrong has a capacity too, but carries no message.
    if run.correct * (run.options - 1) <= wrong:
        return 0.0
    if len(targets) == run.options and run.known >= 5 * run.options:
        answers = {symbol for _unused, symbol in counts}
        return nykopp_bits(
            np.array([[counts.get((target, symbol), 0) for symbol in answers] for target in targets], float)
        )
    return _even_nykopp(run.options, run.correct, wrong, nothing)


@lru_cache(1024)
def _even_nykopp(options: int, right: int, wrong: int, nothing: int) -> float:
    """Years of morning checks have only a few different outcomes."""
    return nykopp_bits(even_confusions(options, right, wrong, nothing))


def accuracy_with(model: ModelRecord, history: History) -> tuple[int, int]:
    """Returns how many were right and how many were asked, in the copy tasks and checks with a model."""
    tests = history.tests[model.id]
    return sum(run.correct for run in tests), sum(run.known for run in tests)
