"""Who in the clinic needs attention, and why."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import median

from models.evidence.proportions import fall_p
from models.translation import _, ngettext
from workstation.progress.movement import movement_strength
from workstation.records.dates import local_time
from workstation.records.rows import Patient, now
from workstation.store.store import LEARNING_FAILED, Store

_RECENT, _EARLIER = 3, 12
_LEAST_FALL, _FALL_P = 0.15, 0.05
_WORSE_BY, _GOOD_KOHM = 1.5, 5.0
_IDLE_DAYS = 3


@dataclass(frozen=True)
class Standing:
    """One patient's line in the clinic's list."""

    patient: Patient
    last_use: datetime | None
    sessions: int
    accuracy: float | None
    """In the latest three sessions that had known targets."""
    flags: tuple[str, ...]
    calling: bool = False
    """A call for help has not been answered."""


@dataclass(frozen=True)
class _Day:
    started: datetime
    kohm: float | None
    known: int
    correct: int
    talked: bool
    tested_in: str | None
    """The paradigms of its copy tasks and checks."""


def standings(store: Store, only: Patient | None = None) -> list[Standing]:
    """An unanswered call comes first, and then any other flag."""
    query = """SELECT sessions.patient_id, sessions.started, kohm,
            total(known * (kind IN ('copy', 'check'))), total(correct * (kind IN ('copy', 'check'))),
            total(utterances), group_concat(DISTINCT CASE WHEN kind IN ('copy', 'check') THEN paradigm END)
        FROM sessions LEFT JOIN runs ON session_id = sessions.id
        WHERE :only IS NULL OR sessions.patient_id = :only GROUP BY sessions.id ORDER BY sessions.started"""
    days = defaultdict(list)
    for patient_id, started, kohm, known, correct, talks, tested_in in store.database.execute(
        query, {"only": only and only.id}
    ):
        days[patient_id].append(
            _Day(datetime.fromisoformat(started), kohm, int(known), int(correct), talks > 0, tested_in)
        )
    daily = {
        row[0] for row in store.database.execute("SELECT id FROM patients WHERE prescription IS NOT NULL")
    }
    query = (
        "SELECT patient_id, max(time) FROM messages WHERE kind = 'help' AND acknowledged IS NULL GROUP BY 1"
    )
    calls = dict(store.database.execute(query).fetchall())
    query = "SELECT DISTINCT patient_id FROM models WHERE paradigm = 'movement'"
    warnings = defaultdict[str, list[str]](list)
    for (patient_id,) in store.database.execute(query).fetchall():
        if only is None or only.id == patient_id:
            warnings[patient_id].append(
                movement_strength(store.runs(patient_id), store.models(patient_id)).warning
            )
    for patient_id, failed in _failed_learning(store).items():
        warnings[patient_id].append(
            _("Learning from use failed on {time}. See Model changes and notes.").format(
                time=local_time(failed)
            )
        )
    found = [
        _standing(patient, days[patient.id], patient.id in daily, calls.get(patient.id), warnings[patient.id])
        for patient in ([only] if only else store.patients())
    ]
    return sorted(found, key=lambda standing: (not standing.calling, not standing.flags))


def _failed_learning(store: Store) -> dict[str, datetime]:
    """Returns by patient the last time that learning failed, unless they have had a new model since."""
    query = """SELECT patient_id, max(time) FROM audit WHERE action = ? AND NOT EXISTS (
        SELECT 1 FROM models WHERE models.patient_id = audit.patient_id AND created > audit.time
    ) GROUP BY 1"""
    rows = store.database.execute(query, [LEARNING_FAILED])
    return {patient_id: datetime.fromisoformat(failed) for patient_id, failed in rows}


def _standing(
    patient: Patient, days: Sequence[_Day], daily: bool, called: str | None, warnings: Sequence[str]
) -> Standing:
    flags, tested = [], [day for day in days if day.known]
    tested = [day for day in tested if day.tested_in == tested[-1].tested_in]
    if called:
        flags.append(
            _("A call for help of {time} was not answered.").format(
                time=local_time(datetime.fromisoformat(called))
            )
        )
    (right, asked), (right_before, asked_before) = (
        (sum(day.correct for day in part), sum(day.known for day in part))
        for part in (tested[-_RECENT:], tested[-_RECENT - _EARLIER : -_RECENT])
    )
    fallen = asked_before and right_before / asked_before - right / asked >= _LEAST_FALL
    if fallen and fall_p(right_before, asked_before, right, asked) <= _FALL_P:
        flags.append(
            _("Accuracy has fallen from {right_before:.0%} to {right:.0%}.").format(
                right_before=right_before / asked_before, right=right / asked
            )
        )
    flags += filter(None, warnings)
    measured = [day.kohm for day in days if day.kohm is not None]
    if len(measured) > _RECENT:
        recent, before = median(measured[-_RECENT:]), median(measured[-_RECENT - _EARLIER : -_RECENT])
        if recent > max(_GOOD_KOHM, _WORSE_BY * before):
            flags.append(
                _("The electrodes have worsened from {before:.1f} to {recent:.1f} kΩ.").format(
                    before=before, recent=recent
                )
            )
    last_use = next((day.started for day in reversed(days) if day.talked), None)
    # Someone with a daily set-up who has never talked counts from their first session.
    since = last_use or (days[0].started if days else patient.created)
    if daily and patient.consent != "withdrawn" and (idle := (now() - since).days) >= _IDLE_DAYS:
        flags.append(
            ngettext("Has not talked for {days} day.", "Has not talked for {days} days.", idle).format(
                days=idle
            )
        )
    return Standing(
        patient, last_use, len(days), right / asked if asked else None, tuple(flags), bool(called)
    )
