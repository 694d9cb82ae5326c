"""The clinician's idle test: a daily set-up, tried on the patient's own resting EEG."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from models.errors import InputError
from models.translation import _, ngettext
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.run_plan import RunPlan
from workstation.records.values import Progress
from workstation.safety.rules import unattended
from workstation.sessions.background import BackgroundTask
from workstation.sessions.bedside import Bedside
from workstation.store.store import Store

if TYPE_CHECKING:
    from workstation.offline.idle import IdleTally

_REST = "rest"
# A run that was stopped sooner than this holds little but its countdown.
_SHORTEST_S = 30.0


def rest_runs(runs: Sequence[RunRecord]) -> list[RunRecord]:
    """Returns the recordings of rest that are long enough, the latest first."""
    return [run for run in reversed(runs) if run.paradigm == _REST and run.seconds >= _SHORTEST_S]


def record_rest(bedside: Bedside) -> None:
    """Starts the screening's rest block, on its own."""
    settings = bedside.chart.settings.changed(paradigm=_REST)
    if obstacle := bedside.runs.obstacle("screening", settings):
        raise InputError(obstacle)
    bedside.runs.start_plan(RunPlan("screening", bedside.chart.session_id(), settings=settings))


def idle_test(
    record: ModelRecord, sources: Sequence[RunRecord | Path], applications: Sequence[str], hours: float
) -> BackgroundTask:
    """Returns the idle test with that model, and the patient's own settings and words. It stores nothing."""

    def work(store: Store, progress: Progress) -> str:
        # Slow to import.
        from devices.amplifiers.looped import LoopedAmplifier
        from workstation.offline.data_checks import flat_channels, trained_on
        from workstation.offline.idle import run_idle
        from workstation.offline.recordings import read_for_patient, stored_recording
        from workstation.runs.tasks import speller_for

        patient = store.patient(record.patient_id)
        model = store.load_model(record)
        settings = unattended(store.settings(patient.id).changed(paradigm=record.paradigm))
        if mismatch := find_paradigm(record.paradigm).mismatch(settings, record.result):
            raise InputError(mismatch)
        recordings = [
            read_for_patient(source, settings, model=record)
            if isinstance(source, Path)
            else stored_recording(store, source)
            for source in sources
        ]
        amplifier = LoopedAmplifier(recordings, model.description.needs)
        tally = run_idle(
            amplifier,
            model,
            settings,
            hours,
            patient=patient,
            speller=speller_for(store, patient, settings, record),
            applications=applications,
            progress=progress,
        )
        doubts = [
            doubt for each in recordings for doubt in trained_on(model, each) + flat_channels(model, each)
        ]
        if amplifier.info.simulated:
            doubts.append(_("The EEG was simulated."))
        return " ".join([outcome_sentence(tally, sum(each.seconds for each in recordings)), *doubts])

    return BackgroundTask(_("Test at rest"), work)


def outcome_sentence(tally: "IdleTally", eeg_s: float) -> str:
    """Puts the test's outcome into a sentence.

    Repeating EEG adds no new EEG, so the sentence always says how little there was.
    """
    if not tally.trials or tally.mostly_disturbed:
        sentence = _(
            "▲ The test shows nothing: in {time} of daily use on {minutes:.1f} minutes of EEG, repeated, "
            "most trials were void because the signal was too disturbed."
        )
    elif tally.alarms or tally.statements or tally.answers:
        sentence = _(
            "▲ This set-up spoke for the patient: {time} of daily use on {minutes:.1f} minutes of EEG, "
            "repeated, gave {alarms}, {statements} and an answer to {answers} of {questions} questions."
        )
    else:
        sentence = _(
            "In {time} of daily use there was no alarm, no statement and no answer to any of {questions} "
            "questions, but this rests on only {minutes:.1f} minutes of EEG, repeated, which cannot "
            "stand for a whole night."
        )
    return sentence.format(
        time=hours_title(tally.hours),
        minutes=eeg_s / 60,
        alarms=ngettext("{count} false alarm", "{count} false alarms", tally.alarms).format(
            count=tally.alarms
        ),
        statements=ngettext("{count} false statement", "{count} false statements", tally.statements).format(
            count=tally.statements
        ),
        answers=tally.answers,
        questions=tally.questions,
    )


def hours_title(hours: float) -> str:
    return ngettext("{hours:g} hour", "{hours:g} hours", 1 if hours == 1 else 2).format(hours=hours)
