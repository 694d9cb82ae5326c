"""Merges another store's rows into this one, however often that is done and in whichever direction."""

import json
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from sqlite_utils import Database

from models.errors import InputError
from models.translation import _, lazy
from workstation.records.captions import CAPTIONS
from workstation.store.archives.merging_fields import BOARDS, Difference, merge_fields
from workstation.store.store import NOT_SAID, OPEN_CALLS, TAKEN_IN, Store
from workstation.store.upkeep.erasure import erase_rows, trace_of

Row: TypeAlias = dict[str, Any]
_LONGEST_VALUE = 200
_TITLES = {
    **CAPTIONS,
    "prescription": lazy("Daily set-up"),
    "screening": lazy("a screening"),
    "settings": lazy("the setting {name}"),
    "model": lazy("the model in use for {name}"),
}


@dataclass(frozen=True)
class Decisions:
    """What a person has answered, having seen the changes."""

    from_file: Collection[tuple[str, str]] = ()
    """The conflicts in which the file's value is taken, by patient and field."""
    brought_back: Collection[str] = ()
    left_open: Collection[tuple[str, str]] = ()
    """The conflicts that nobody has seen yet. Ours stays, and they come up again."""


@dataclass
class Changes:
    """What a file changes here."""

    names: dict[str, str]
    """Of the file's patients, by their ids."""
    new_patients: list[str] = field(default_factory=list)
    deleted: list[str] = field(default_factory=list)
    """Those who were deleted here, and stay so."""
    sessions: int = 0
    messages: int = 0
    missing_runs: int = 0
    """They went into earlier weekly files, and are not here."""
    differences: list[Difference] = field(default_factory=list)


def merge_rows(store: Store, incoming: Store, decisions: Decisions) -> Changes:
    """Merges the rows of `incoming` into the store.

    Call it inside a transaction. Patients who stay deleted are removed from `incoming`.
    """
    database = store.database
    changes = Changes({patient.id: patient.name for patient in incoming.patients()})
    database.execute("PRAGMA defer_foreign_keys = ON")
    database.conn.executemany(
        "DELETE FROM deleted_patients WHERE id = ?", [[trace_of(each)] for each in decisions.brought_back]
    )
    here, gone = (_ids(database, table) for table in ("patients", "deleted_patients"))
    changes.deleted = [each for each in changes.names if trace_of(each) in gone]
    changes.new_patients = [each for each in changes.names if each not in {*here, *changes.deleted}]
    erase_rows(incoming.database.conn, changes.deleted)
    before = database.table("sessions").count, _count_said(database)
    own_calls = _ids(database, "messages", OPEN_CALLS)
    for table, keys, combine in _MERGES:
        _merge_table(database, table, keys, combine, _rows(incoming, database, table))
    _add_unknown(database, "impedances", "session_id", _rows(incoming, database, "impedances"))
    _add_unknown(database, "audit", "time", _rows(incoming, database, "audit"))
    for patient in incoming.patients():
        found = merge_fields(store, incoming, patient.id, decisions.from_file, decisions.left_open)
        changes.differences += found if patient.id in here else []
        calls = incoming.database.execute(
            f"SELECT id FROM messages WHERE {OPEN_CALLS} AND patient_id = ?", [patient.id]
        )
        store.audit(patient.id, TAKEN_IN, json.dumps([each for (each,) in calls if each not in own_calls]))
    for each in (
        _ids(incoming.database, "deleted_patients") - gone - set(map(trace_of, _ids(database, "patients")))
    ):
        database.execute("INSERT INTO deleted_patients VALUES (?)", [each])
    changes.sessions = database.table("sessions").count - before[0]
    changes.messages = _count_said(database) - before[1]
    changes.missing_runs = len(_ids(incoming.database, "handed_over") - _ids(database, "runs"))
    return changes


def _count_said(database: Database) -> int:
    return database.table("messages").count_where(f"kind NOT IN ({', '.join('?' * len(NOT_SAID))})", NOT_SAID)


def _ids(database: Database, table: str, where: str = "1") -> set[str]:
    return {each for (each,) in database.execute(f"SELECT id FROM {table} WHERE {where}").fetchall()}


def _rows(incoming: Store, database: Database, table: str) -> Iterator[Row]:
    return incoming.database.query(
        f"SELECT {', '.join(database.table(table).columns_dict)} FROM {table} ORDER BY rowid"
    )


def _merge_table(
    database: Database,
    table: str,
    keys: tuple[str, ...],
    combine: Callable[[Row, Row], Row],
    rows: Iterator[Row],
) -> None:
    where = " AND ".join(f"{key} = :{key}" for key in keys)
    for theirs in rows:
        ours = next(database.query(f"SELECT * FROM {table} WHERE {where}", theirs), None)
        if ours and ours.get("patient_id") != theirs.get("patient_id"):
            raise InputError(_("The file gives one patient's records to another, so nothing was changed."))
        if ours is None and table == "models":
            # Both computers count versions, so a number may be taken.
            query = "SELECT max(version), max(version = :version) FROM models WHERE patient_id = :patient_id"
            latest, taken = database.execute(query, theirs).fetchone()
            theirs["version"] = latest + 1 if taken else theirs["version"]
        if ours is None:
            _insert(database, table, theirs)
        elif (merged := combine(ours, theirs)) != ours:
            database.execute(
                f"UPDATE {table} SET {', '.join(f'{c} = :{c}' for c in merged)} WHERE {where}", merged
            )


def _add_unknown(database: Database, table: str, indexed: str, rows: Iterator[Row]) -> None:
    """Adds the rows that are not there yet, to a table that has no key."""
    for row in rows:
        alike = " AND ".join(f"{'' if name == indexed else '+'}{name} IS :{name}" for name in row)
        if not database.execute(f"SELECT 1 FROM {table} WHERE {alike}", row).fetchone():
            _insert(database, table, row)


def _insert(database: Database, table: str, row: Row) -> None:
    database.execute(
        f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join(f':{name}' for name in row)})", row
    )


def _patient(ours: Row, theirs: Row) -> Row:
    """Merges a patient's unspoken text.

    Its other fields are merged one by one. The unspoken text here stays, also if it was cleared.
    """
    return ours | {"draft": theirs["draft"] if ours["draft"] == "[]" else ours["draft"]}


def _session(ours: Row, theirs: Row) -> Row:
    notes = (ours["note"], theirs["note"])
    note = (
        notes[0] if notes[1] in notes[0] else notes[1] if notes[0] in notes[1] else "\n".join(sorted(notes))
    )
    return ours | {
        "note": note,
        "comfort": ours["comfort"] or theirs["comfort"],
        "kohm": ours["kohm"] or theirs["kohm"],
    }


def _run(ours: Row, theirs: Row) -> Row:
    longer = theirs if theirs["seconds"] > ours["seconds"] else ours
    return longer | {"text": longer["text"] or ours["text"] or theirs["text"]}


def _message(ours: Row, theirs: Row) -> Row:
    later = {name: ours[name] or theirs[name] for name in ("retracted", "acknowledged", "done")}
    return ours | later | {"unheard": ours["unheard"] and theirs["unheard"]}


_MERGES: list[tuple[str, tuple[str, ...], Callable[[Row, Row], Row]]] = [
    ("patients", ("id",), _patient),
    ("sessions", ("id",), _session),
    ("models", ("id",), lambda ours, theirs: ours),
    ("models_in_use", ("patient_id", "paradigm"), lambda ours, theirs: ours),
    ("runs", ("id",), _run),
    ("selections", ("run_id", "trial"), lambda ours, theirs: ours),
    ("messages", ("id",), _message),
    ("screenings", ("id",), lambda ours, theirs: ours),
]


def gap_line(changes: Changes) -> str:
    if not changes.missing_runs:
        return ""
    return _(
        "Runs that went into an earlier weekly file and are not here: {count}. "
        "Add that file or, if it is lost, export the whole patient on the other computer."
    ).format(count=changes.missing_runs)


def words_of(store: Store, changes: Changes, difference: Difference) -> dict[str, str]:
    """Returns the patient's `name`, the `field`, and its values `ours` and `theirs`."""
    kind, _dot, name = difference.field.partition(".")
    title = _("Boards") if difference.field == BOARDS else str(_TITLES[kind])
    ours, theirs = _values(store, difference)
    return {
        "name": changes.names[difference.patient_id],
        "field": title.format(name=name.replace("_", " ")),
        "ours": ours,
        "theirs": theirs,
    }


def outcome_line(store: Store, changes: Changes, difference: Difference, from_file: bool = False) -> str:
    """Says in a sentence what became of a difference. `from_file` says how a conflict was decided."""
    words = words_of(store, changes, difference)
    if difference.protects:
        return _(
            "{name}: {field} is {ours} here and {theirs} in the file. What protects the patient is kept. "
            "To lift it, change it on both computers."
        ).format(**words)
    if not difference.conflict:
        return _("{name}: {field} changes from {ours} to {theirs}.").format(**words)
    kept, other = (words["theirs"], words["ours"]) if from_file else (words["ours"], words["theirs"])
    return _("Changed on both computers, for {name}: {field}. Kept: {kept}. Not kept: {other}.").format(
        **words, kept=kept, other=other
    )


def _values(store: Store, difference: Difference) -> tuple[str, str]:
    """Returns both values as text. Of a group of settings, it gives only the parts that differ."""
    ours, theirs = difference.ours, difference.theirs
    if difference.field == BOARDS:
        return _boards_with(difference.buttons[0]), _boards_with(difference.buttons[1])
    if difference.field.startswith("model."):
        versions = {model.id: str(model.version) for model in store.models(difference.patient_id)}
        return versions.get(ours, "–"), versions.get(theirs, _("a new one"))
    if difference.field.partition(".")[0] in ("prescription", "screening") and ours and theirs:
        ours, theirs = json.loads(ours), json.loads(theirs)
    if isinstance(ours, dict) and isinstance(theirs, dict):
        differing = [name for name in ours | theirs if ours.get(name) != theirs.get(name)]
        ours, theirs = ({name: each.get(name) for name in differing} for each in (ours, theirs))
    if isinstance(ours, list) and isinstance(theirs, list) and len(json.dumps(ours)) > _LONGEST_VALUE:
        # Otherwise both would be cut off before what tells them apart.
        ours, theirs = (
            ["…", *(each for each in own if each not in other)]
            for own, other in ((ours, theirs), (theirs, ours))
        )
    return _in_words(ours), _in_words(theirs)


def _boards_with(labels: list[str]) -> str:
    if not labels:
        return _("boards with no button that the others lack")
    return _("boards with {buttons}").format(buttons=_cut(", ".join(map(_in_words, labels))))


def _in_words(value: object) -> str:
    if isinstance(value, str) or value is None:
        return f"“{value}”" if value else "–"
    return _cut(json.dumps(value, ensure_ascii=False).strip("{}[]").replace('"', "") or "–")


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"
