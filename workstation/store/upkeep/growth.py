"""How much room the store takes, and the budget for the EEG of free use."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from models.translation import N_
from workstation.records.rows import now
from workstation.store.database.disk import NO_EEG_BYTES, free_bytes
from workstation.store.store import Store
from workstation.store.upkeep.integrity import RECORDING_ENDS

GB = 10**9
_LATELY_DAYS = 14
_CLOCKS_DIFFER = timedelta(days=1)


@dataclass(frozen=True)
class Space:
    """The room that the store takes and has left, in bytes."""

    used: int
    free: int
    free_use: dict[str, int]
    """Each patient's EEG of free use."""
    days_left: float | None
    """At the rate of the last two weeks, and within the budgets. None if nothing has been recorded lately."""


@dataclass(frozen=True)
class _Kept:
    run_id: str
    size: int
    age_days: float
    """Below zero where a wrong clock has dated it ahead."""
    free: bool
    released: bool
    """Version 0.1.0 stored it, when nothing was ever deleted."""
    busy: bool


def _kept(store: Store, patient_id: str) -> Iterator[_Kept]:
    """Yields the runs that have files, the oldest first.

    What is dated ahead counts as the oldest, or it would push out all that is new.
    """
    sizes: dict[str, int] = {}
    for entry in os.scandir(store.patient_folder(patient_id)):
        if entry.name.startswith("run-"):
            sizes[entry.name[4:36]] = sizes.get(entry.name[4:36], 0) + entry.stat().st_size
    query = """SELECT id, started, kind, version, status FROM runs WHERE patient_id = ?
        ORDER BY started <= ?, started"""
    runs = store.database.execute(query, [patient_id, (now() + _CLOCKS_DIFFER).isoformat()]).fetchall()
    for run_id, started, kind, version, status in runs:
        if run_id in sizes:
            yield _Kept(
                run_id,
                sizes[run_id],
                (now() - datetime.fromisoformat(started)) / timedelta(days=1),
                kind == "free",
                not version,
                status == "open",
            )


def space(store: Store) -> Space:
    free_use = {}
    steady = 0.0
    bounded = []
    for patient in store.patients():
        runs = list(_kept(store, patient.id))
        budget = store.settings(patient.id).eeg_budget_gb
        free_use[patient.id] = sum(run.size for run in runs if run.free)
        recent = [run for run in runs if 0 <= run.age_days < _LATELY_DAYS]
        # A patient who began on Monday has not taken two weeks over it.
        days = min(_LATELY_DAYS, 1 + int(max([0.0, *(run.age_days for run in runs)])))
        daily = sum(run.size for run in recent if run.free) / days
        steady += sum(run.size for run in recent if not run.free) / days
        within = sum(run.size for run in runs if run.free and not run.released)
        bounded.append((daily, float("inf") if budget is None else max(0.0, budget * GB - within)))
    used = sum(path.stat().st_size for path in store.folder.rglob("*") if path.is_file())
    free = free_bytes(store.folder)
    return Space(used, free, free_use, _days_until(free - NO_EEG_BYTES, steady, bounded))


def _days_until(room: float, steady: float, bounded: list[tuple[float, float]]) -> float | None:
    """Returns the days until the room is used up, if it ever is.

    `bounded` holds each patient's bytes a day, and how many more their budget allows.
    """
    days = 0.0
    growing = sorted((left / daily, daily) for daily, left in bounded if daily)
    for place, (until, _daily) in enumerate([*growing, (float("inf"), 0.0)]):
        if not (rate := steady + sum(daily for _until, daily in growing[place:])):
            return None
        if room <= rate * (until - days):
            return days + max(0.0, room) / rate
        room = room - rate * (until - days)
        days = until
    return None


def keep_within_budget(store: Store, patient_id: str) -> int:
    """Deletes the oldest EEG of free use, but none of version 0.1.0's. Returns the bytes that were freed."""
    if (budget := store.settings(patient_id).eeg_budget_gb) is None:
        return 0
    runs = [run for run in _kept(store, patient_id) if run.free and not run.released]
    over = sum(run.size for run in runs) - budget * GB
    chosen = []
    for run in runs:
        if over > 0 and not run.busy:
            chosen.append(run)
            over -= run.size
    return _delete(store, patient_id, chosen)


def delete_free_use_eeg(store: Store, patient_id: str) -> int:
    """Deletes all of a patient's EEG of free use, at a person's request."""
    return _delete(store, patient_id, [run for run in _kept(store, patient_id) if run.free and not run.busy])


def _delete(store: Store, patient_id: str, runs: list[_Kept]) -> int:
    for run in runs:
        for end in RECORDING_ENDS:
            (store.patient_folder(patient_id) / f"run-{run.run_id}{end}").unlink(missing_ok=True)
    if runs:
        store.audit(patient_id, N_("EEG of free use deleted"))
    return sum(run.size for run in runs)
