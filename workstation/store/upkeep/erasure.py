"""Removes a patient, or their own words, from a database."""

import hashlib
import shutil
import sqlite3
from collections.abc import Sequence
from contextlib import closing

from models.translation import N_
from workstation.store.computer.preferences import NOBODY, prefer, preferences
from workstation.store.daily_place import hold_place
from workstation.store.database.damage import database_is_sound, keep_safety_copy
from workstation.store.database.opening import BACKUPS, DAMAGED, DATABASE, SAFETY_COPY
from workstation.store.store import Store

_OF_PATIENT = {
    "selections": "run_id IN (SELECT id FROM runs WHERE patient_id = :id)",
    "impedances": "session_id IN (SELECT id FROM sessions WHERE patient_id = :id)",
    **dict.fromkeys(
        ("messages", "models_in_use", "runs", "models", "screenings", "sessions", "audit"), "patient_id = :id"
    ),
    **dict.fromkeys(("edits", "handed_over"), "patient_id = :id"),
    "patients": "id = :id",
}
# A replay may be of a recording in which the patient wrote freely.
PRIVATE_KINDS = ("free", "replay")


def trace_of(patient_id: str) -> str:
    """Returns all that stays of a deleted patient.

    It knows their file again, and tells nothing without one.
    """
    return hashlib.sha256(patient_id.encode()).hexdigest()


def delete_patient(store: Store, patient_id: str) -> None:
    """Deletes everything of theirs in this data folder, also in the copies made before updates."""
    # Files first: if that fails, the record is still there to try again with.
    shutil.rmtree(store.patient_folder(patient_id))
    hold_place(store)
    for path in (store.folder / BACKUPS).glob("*.sqlite"):
        if database_is_sound(path):
            with closing(sqlite3.connect(path)) as copy:
                erase_rows(copy, [patient_id])
                copy.execute("VACUUM")
        else:
            path.unlink()
    # Nothing can be erased from a damaged database, so it goes whole.
    for path in [store.folder / SAFETY_COPY, *(store.folder / DAMAGED).glob(f"*{DATABASE}*")]:
        path.unlink(missing_ok=True)
    # So that the next file does not bring them back unasked. It is committed together with the erasure.
    store.database.conn.execute("INSERT OR IGNORE INTO deleted_patients VALUES (?)", [trace_of(patient_id)])
    erase_rows(store.database.conn, [patient_id])
    store.audit(None, N_("a patient was deleted"))
    store.database.execute("VACUUM")
    store.database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    keep_safety_copy(store.folder)
    if preferences(store.folder).daily_patient == patient_id:
        prefer(store.folder, daily_patient=NOBODY)


def erase_rows(connection: sqlite3.Connection, patient_ids: Sequence[str]) -> None:
    tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    with connection:
        for table, condition in _OF_PATIENT.items():
            if table in tables:
                connection.executemany(
                    f"DELETE FROM {table} WHERE {condition}", [{"id": each} for each in patient_ids]
                )


def erase_words(connection: sqlite3.Connection) -> None:
    """Erases every patient's own words.

    Free-use runs keep their length and their counts, for the progress figures.
    """
    with connection:
        connection.execute("DELETE FROM messages")
        connection.execute(
            "DELETE FROM selections WHERE run_id IN (SELECT id FROM runs WHERE kind IN (?, ?))", PRIVATE_KINDS
        )
        connection.execute("UPDATE runs SET text = '' WHERE kind IN (?, ?)", PRIVATE_KINDS)
        connection.execute("UPDATE patients SET draft = '[]'")
