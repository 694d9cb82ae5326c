"""Each field's history of edits, so that two computers can tell whose value is newer without a clock.

Every edit gets a random id. A value is newer than another if it has seen all of that one's edits, and more.
"""

import hashlib
import json
import sqlite3
import uuid
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

RECORD_FIELDS = (
    *("name", "birth_date", "diagnosis", "language", "vision", "hearing", "movement"),
    *("photosensitive", "consent", "notes", "prescription"),
)


def fields_of(database: sqlite3.Connection, patient_id: str) -> dict[str, Any]:
    """Returns the record's fields, and each setting, model in use and screening, as they are stored."""
    query = f"SELECT settings, {', '.join(RECORD_FIELDS)} FROM patients WHERE id = ?"
    settings, *record = database.execute(query, [patient_id]).fetchone()
    found = dict(zip(RECORD_FIELDS, record, strict=True))
    found |= {f"settings.{name}": value for name, value in json.loads(settings).items()}
    for kind, query in (
        ("model", "SELECT paradigm, model_id FROM models_in_use WHERE patient_id = ?"),
        ("screening", "SELECT id, content FROM screenings WHERE patient_id = ?"),
    ):
        found |= {f"{kind}.{name}": value for name, value in database.execute(query, [patient_id]).fetchall()}
    return found


def note_edits(database: sqlite3.Connection, patient_id: str, fields: Iterable[str]) -> None:
    add_edits(database, patient_id, [(field, uuid.uuid4().hex[:16]) for field in fields])


def add_edits(database: sqlite3.Connection, patient_id: str, edits: Iterable[tuple[str, str]]) -> None:
    database.executemany(
        "INSERT OR IGNORE INTO edits VALUES (?, ?, ?)", [(patient_id, *each) for each in edits]
    )


def edits_of(database: sqlite3.Connection, patient_id: str) -> defaultdict[str, set[str]]:
    found = defaultdict[str, set[str]](set)
    for field, edit in database.execute(
        "SELECT field, id FROM edits WHERE patient_id = ?", [patient_id]
    ).fetchall():
        found[field].add(edit)
    return found


def note_first_values(database: sqlite3.Connection, patient_id: str) -> None:
    """Starts the history of a record that has none. Computers that agreed on a value get one id for it."""
    values = {
        field: json.dumps(value, sort_keys=True) for field, value in fields_of(database, patient_id).items()
    }
    add_edits(
        database,
        patient_id,
        [(f, hashlib.sha256(text.encode()).hexdigest()[:16]) for f, text in values.items()],
    )
