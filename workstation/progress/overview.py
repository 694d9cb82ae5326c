"""Who in the clinic needs attention, and why."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import median

from models.evidence.proportions import fall_p
from models.translation import _, ngettext
from workstation.progress.history import Accuracy, latest_and_before, recent_accuracy
from workstation.progress.movement import movement_strength
from workstation.progress.ward_round import SILENT_DAYS
from workstation.protocols.registry import find_paradigm
from workstation.records.dates import local_time
from workstation.records.rows import Patient, now
from workstation.store.store import LEARNING_FAILED, Store

_LEAST_FALL, _FALL_P = 0.15, 0.05
_WORSE_BY, _GOOD_KOHM = 1.5, 5.0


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

    @property
    def status(self) -> str:
        """Returns how much attention the patient needs, as a shape and a word."""
        if self.calling:
            return _("■ Urgent")
        return _("▲ Warning") if self.flags else _("● No flag")


@dataclass(frozen=True)
class _Day:
    started: datetime
    kohm: float | None
    talked: bool


def standings(store: Store, only: Patient | None = None) -> list[Standing]:
    """Returns each patient's standing. An unanswered call comes first, and then any other flag."""
    query = """SELECT sessions.patient_id, sessions.started, kohm, total(utterances)
        FROM sessions LEFT JOIN runs ON session_id = sessions.id
        WHERE :only IS NULL OR sessions.patient_id = :only GROUP BY sessions.id ORDER BY sessions.started"""
    days = defaultdict(list)
    for patient_id, started, kohm, talks in store.database.execute(query, {"only": only and only.id}):
        days[patient_id].append(_Day(datetime.fromisoformat(started), kohm, talks > 0))
    tests = _accuracies(store, only)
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
        _standing(
            patient,
            days[patient.id],
            tests.get(patient.id, {}),
            patient.id in daily,
            calls.get(patient.id),
            warnings[patient.id],
        )
        for patient in ([only] if only else store.patients())
    ]
    return sorted(found, key=lambda standing: (not standing.calling, not standing.flags))


def _accuracies(store: Store, only: Patient | None) -> dict[str, dict[str, Accuracy]]:
    """Returns by patient the accuracy in each paradigm of their last tested session, the latest first."""
    query = """SELECT runs.patient_id, session_id, paradigm, sum(correct), sum(known)
        FROM sessions JOIN runs ON session_id = sessions.id
        WHERE kind IN ('copy', 'check') AND known AND options > 1
            AND (:only IS NULL OR runs.patient_id = :only)
        GROUP BY session_id, paradigm ORDER BY sessions.started, max(runs.started)"""
    tests = defaultdict(list)
    for patient_id, *test in store.database.execute(query, {"only": only and only.id}):
        tests[patient_id].append(test)
    accuracies = {}
    for patient_id, own in tests.items():
        last_session = own[-1][0]
        paradigms = [paradigm for session, paradigm, *_counts in reversed(own) if session == last_session]
        accuracies[patient_id] = {
            name: recent_accuracy(
                [(right, asked) for _session, paradigm, right, asked in own if paradigm == name]
            )
            for name in paradigms
        }
    return accuracies


def _fall(accuracy: Accuracy) -> str:
    """Returns the flag for a fall that is large and beyond chance, or nothing."""
    latest, before = accuracy.latest, accuracy.before
    if latest is None or before is None or before - latest < _LEAST_FALL:
        return ""
    if fall_p(accuracy.right_before, accuracy.asked_before, accuracy.right, accuracy.asked) > _FALL_P:
        return ""
    return _("Accuracy has fallen from {right_before:.0%} to {right:.0%}.").format(
        right_before=before, right=latest
    )


def _failed_learning(store: Store) -> dict[str, datetime]:
    """Returns by patient the last time that learning failed, unless they have had a new model since."""
    query = """SELECT patient_id, max(time) FROM audit WHERE action = ? AND NOT EXISTS (
        SELECT 1 FROM models WHERE models.patient_id = audit.patient_id AND created > audit.time
    ) GROUP BY 1"""
    rows = store.database.execute(query, [LEARNING_FAILED])
    return {patient_id: datetime.fromisoformat(failed) for patient_id, failed in rows}


def _standing(
    patient: Patient,
    days: Sequence[_Day],
    tests: Mapping[str, Accuracy],
    daily: bool,
    called: str | None,
    warnings: Sequence[str],
) -> Standing:
    flags = []
    if called:
        flags.append(
            _("A call for help of {time} was not answered.").format(
                time=local_time(datetime.fromisoformat(called))
            )
        )
    for paradigm, accuracy in tests.items():
        if fall := _fall(accuracy):
            flags.append(f"{find_paradigm(paradigm).label}: {fall}" if len(tests) > 1 else fall)
    flags += filter(None, warnings)
    latest_kohm, earlier_kohm = latest_and_before([day.kohm for day in days if day.kohm is not None])
    if earlier_kohm:
        recent, before = median(latest_kohm), median(earlier_kohm)
        if recent > max(_GOOD_KOHM, _WORSE_BY * before):
            flags.append(
                _("The electrodes have worsened from {before:.1f} to {recent:.1f} kΩ.").format(
                    before=before, recent=recent
                )
            )
    last_use = next((day.started for day in reversed(days) if day.talked), None)
    # Someone with a daily set-up who has never talked counts from their first session.
    since = last_use or (days[0].started if days else patient.created)
    if daily and patient.consent != "withdrawn" and (idle := (now() - since).days) >= SILENT_DAYS:
        flags.append(
            ngettext("Has not talked for {days} day.", "Has not talked for {days} days.", idle).format(
                days=idle
            )
        )
    latest = next((accuracy.latest for accuracy in tests.values()), None)
    return Standing(patient, last_use, len(days), latest, tuple(flags), bool(called))
