"""Merges one patient's record, settings and models in use, field by field."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from models.boards import Button
from workstation.records.settings import Settings
from workstation.store.database.edits import RECORD_FIELDS, add_edits, edits_of, note_edits
from workstation.store.patient_files.own_boards import boards_of
from workstation.store.store import Store

# Whichever computer has these, they stay: an edit elsewhere must not undo what protects the patient.
_PROTECTING = {"consent": "withdrawn", "photosensitive": "yes"}
BOARDS = "settings.boards_file"


@dataclass(frozen=True)
class Difference:
    """A field that is not the same here and in the file."""

    patient_id: str
    field: str
    ours: Any
    theirs: Any
    conflict: bool
    """It was changed on both sides. Otherwise theirs is simply newer."""
    protects: bool = False
    """One of the two protects the patient, and stays although the other is no older."""
    buttons: tuple[list[str], list[str]] = ([], [])
    """Of boards: the labels of those that only ours has, and only theirs."""

    @property
    def key(self) -> tuple[str, str]:
        return self.patient_id, self.field


def merge_fields(
    store: Store,
    incoming: Store,
    patient_id: str,
    from_file: Collection[tuple[str, str]],
    left_open: Collection[tuple[str, str]],
) -> list[Difference]:
    """Merges a patient's fields, and returns changes and conflicts.

    In a conflict ours stays, unless in `from_file`.
    """
    database = store.database.conn
    ours, theirs = store.fields(patient_id), incoming.fields(patient_id)
    our_edits, their_edits = edits_of(database, patient_id), edits_of(incoming.database.conn, patient_id)
    found = []
    taken = {}
    for field, value in theirs.items():
        if field in ours and ours[field] == value:
            continue
        verdict = _verdict(store, field, ours, value, our_edits[field], their_edits[field])
        protects = False
        if field in _PROTECTING and _PROTECTING[field] in (ours[field], value):
            safer = "theirs" if value == _PROTECTING[field] else "ours"
            protects = verdict != safer
            verdict = safer
        if verdict != "ours" or protects:
            buttons = _differing_buttons(store, incoming, patient_id) if field == BOARDS else ([], [])
            found.append(
                Difference(
                    patient_id, field, ours.get(field), value, verdict == "conflict", protects, buttons
                )
            )
        if verdict == "theirs" or (verdict == "conflict" and (patient_id, field) in from_file):
            taken[field] = value
    _write(store, patient_id, taken)
    settled = [field for field in their_edits if (patient_id, field) not in left_open]
    add_edits(database, patient_id, [(field, edit) for field in settled for edit in their_edits[field]])
    # What has been decided here is newer than both sides.
    note_edits(
        database, patient_id, [each.field for each in found if each.conflict and each.key not in left_open]
    )
    return found


def _verdict(
    store: Store, field: str, ours: dict[str, Any], theirs: Any, seen: set[str], given: set[str]
) -> str:
    if field not in ours or seen < given:
        return "theirs"
    if seen > given:
        return "ours"
    if field.startswith("model."):
        # Adapting is no edit. Of one choice's descendants, the one that has learnt longest goes on.
        here, there = _lineage(store, ours[field]), _lineage(store, theirs)
        if seen == given or ours[field] in there or theirs in here:
            return "theirs" if (len(there), theirs) > (len(here), ours[field]) else "ours"
    return "conflict"


def _differing_buttons(store: Store, incoming: Store, patient_id: str) -> tuple[list[str], list[str]]:
    ours, theirs = (
        list(boards_of(each, each.patient(patient_id), each.settings(patient_id)).buttons())
        for each in (store, incoming)
    )
    return _only_in(ours, theirs), _only_in(theirs, ours)


def _only_in(buttons: list[Button], others: list[Button]) -> list[str]:
    known = {button.model_dump_json() for button in others}
    return [button.label for button in buttons if button.model_dump_json() not in known]


def _lineage(store: Store, model_id: str) -> list[str]:
    query = """WITH RECURSIVE line(id) AS
        (SELECT ? UNION SELECT adapted_from FROM models JOIN line USING (id))
        SELECT id FROM line WHERE id IS NOT NULL"""
    return [each for (each,) in store.database.execute(query, [model_id]).fetchall()]


def _write(store: Store, patient_id: str, taken: dict[str, Any]) -> None:
    database = store.database
    settings = store.settings(patient_id).model_dump(mode="json")
    columns = {field: value for field, value in taken.items() if field in RECORD_FIELDS}
    for field, value in taken.items():
        kind, _dot, name = field.partition(".")
        if kind == "settings":
            settings[name] = value
            columns["settings"] = Settings.model_validate_json(json.dumps(settings)).model_dump_json()
        elif kind == "model":
            row = {"patient_id": patient_id, "paradigm": name, "model_id": value}
            database.table("models_in_use").upsert(row, pk=("patient_id", "paradigm"))
        elif kind == "screening":
            database.table("screenings").upsert(
                {"id": name, "patient_id": patient_id, "content": value}, pk="id"
            )
    if columns:
        database.table("patients").update(patient_id, columns)
