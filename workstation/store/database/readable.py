"""Tells whether a database is whole, and whether today's code can read every value in it."""

import re
import sqlite3
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

from pydantic import TypeAdapter
from sqlite_utils import Database

from devices.amplifiers.catalogue import AMPLIFIERS
from devices.synthetic.profiles import find_profile
from models.language.folders import FOLDER_FAULTS, LANGUAGES
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import Prescription
from workstation.records.results import Result
from workstation.records.rows import Message, ModelRecord, Patient, RunRecord, SelectionRecord, Session
from workstation.records.screening import Screening
from workstation.records.settings import Settings
from workstation.records.values import Checked
from workstation.store.database.schema import MIGRATIONS, is_from_newer_version

ID = "[0-9a-f]{32}"
STRUCTURE = "sqlite_master"
"""Stands among the damaged tables when the file's pages, indexes or definitions are damaged."""
RECORDS: dict[str, type[Checked]] = {
    "patients": Patient,
    "sessions": Session,
    "models": ModelRecord,
    "runs": RunRecord,
    "selections": SelectionRecord,
    "messages": Message,
}
# These say nothing about the file: the disk is full or failing, or somebody else is writing.
_NO_DAMAGE = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_BUSY")
_TYPES: dict[str, type] = {"TEXT": str, "INTEGER": int, "REAL": float}


@dataclass(frozen=True)
class Column:
    """One column of today's tables."""

    table: str
    name: str
    kind: type
    optional: bool
    default: str | None
    is_key: bool
    parent: str
    """The table whose `id` it refers to, if any."""

    def reads(self, value: object) -> bool:
        """Returns whether the program could have written this value, and can read it."""
        if value is None:
            return self.optional
        if type(value) is not self.kind:
            return False
        try:
            # A disk gives zeros for what it has lost. Encoding fails for what was not UTF-8.
            if isinstance(value, str) and b"\0" in value.encode():
                return False
            for check in _checks(self.table, self.name):
                check(value)
        except (ValueError, TypeError, LookupError):
            return False
        return True


@cache
def tables() -> dict[str, tuple[Column, ...]]:
    """Returns today's tables, so that a column that a migration adds is checked without being named here."""
    with closing(Database(memory=True, execute_plugins=False)) as empty:
        MIGRATIONS.apply(empty)
        names = [name for name in empty.table_names() if not name.startswith("_")]
        return {name: _columns(empty.conn, name) for name in names}


def damaged_tables(connection: sqlite3.Connection) -> set[str]:
    """Returns the tables that hold a value that cannot be read, or `STRUCTURE`. It changes nothing.

    It raises `sqlite3.OperationalError` if the disk keeps it from telling.
    """
    try:
        return _damaged_tables(connection)
    except sqlite3.DatabaseError as error:
        if is_the_disks_fault(error):
            raise
    except (ValueError, LookupError):
        # The definitions, or the list of migrations, are garbled.
        pass
    return {STRUCTURE}


def is_the_disks_fault(error: sqlite3.Error) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(_NO_DAMAGE)


def _damaged_tables(connection: sqlite3.Connection) -> set[str]:
    # The quick check would miss a key that no longer agrees with its index.
    if connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
        return {STRUCTURE}
    database = Database(connection, execute_plugins=False)
    if not MIGRATIONS.applied(database):
        return {STRUCTURE}
    if is_from_newer_version(database):
        # Today's code is no judge of it, and opening it is refused.
        return set()
    if MIGRATIONS.pending(database):
        with closing(Database(memory=True, execute_plugins=False)) as updated:
            connection.backup(updated.conn)
            MIGRATIONS.apply(updated)
            return _damaged_tables(updated.conn)
    if any(_columns(connection, table) != columns for table, columns in tables().items()):
        return {STRUCTURE}
    orphaned = {row[0] for row in connection.execute("PRAGMA foreign_key_check")}
    return orphaned | {table for table in tables() if not _all_read(connection, table)}


def _all_read(connection: sqlite3.Connection, table: str) -> bool:
    for column in tables()[table]:
        # Text sorts after every number, so the extremes show a wrong type as well as a wrong range.
        wanted = (
            f"DISTINCT {column.name}" if column.kind is str else f"min({column.name}), max({column.name})"
        )
        try:
            rows = connection.execute(f"SELECT {wanted} FROM {table}").fetchall()
        except sqlite3.OperationalError as error:
            if is_the_disks_fault(error):
                raise
            return False
        # An empty table has no extremes. SQLite itself forbids a missing value, except in a key.
        if not all(
            column.reads(value) for row in rows for value in row if value is not None or column.kind is str
        ):
            return False
    return True


def _columns(connection: sqlite3.Connection, table: str) -> tuple[Column, ...]:
    parents = {row[3]: row[2] for row in connection.execute(f"PRAGMA foreign_key_list({table})")}
    return tuple(
        Column(table, name, _TYPES[kind], not (required or key), default, bool(key), parents.get(name, ""))
        for _place, name, kind, required, default, key in connection.execute(f"PRAGMA table_info({table})")
    )


@cache
def _checks(table: str, column: str) -> list[Callable[[Any], object]]:
    found: list[Callable[[Any], object]] = []
    if table in RECORDS and (field := RECORDS[table].model_fields.get(column)):
        annotation: Any = field.rebuild_annotation()
        found.append(TypeAdapter(annotation).validate_python)
    if own := _CHECKS.get(f"{table}.{column}") or _CHECKS.get(column):
        found.append(own)
    return found


def _check_id(text: str) -> None:
    """Requires the form of an id, since ids become parts of paths."""
    if not re.fullmatch(ID, text):
        raise ValueError(text)


def _check_language(code: str) -> None:
    """Requires only the form of a code. A language whose folder is missing is no damage to the database."""
    if code not in {*LANGUAGES, *FOLDER_FAULTS} and not re.fullmatch(r"[a-z]{2,3}([-_][A-Za-z0-9]+)*", code):
        raise ValueError(code)


def _check_time(text: str) -> None:
    if datetime.fromisoformat(text).tzinfo is None:
        raise ValueError(text)


def _check_settings(text: str) -> None:
    find_paradigm(Settings.model_validate_json(text).paradigm)


def _check_prescription(text: str) -> None:
    prescription = Prescription.model_validate_json(text)
    for paradigm in prescription.ways:
        find_paradigm(paradigm)
    if prescription.amplifier.kind not in (*AMPLIFIERS, "switch"):
        raise ValueError(prescription.amplifier.kind)


def _check_result(text: str) -> object:
    """Makes the result's sentences too, which are put together only when they are shown."""
    result = Result.model_validate_json(text)
    return result.sentence, result.method, result.warnings


def _check_screening(text: str) -> None:
    for block in Screening.model_validate_json(text).blocks:
        find_paradigm(block.kind)


# What a record's own field leaves unchecked. A column's name alone holds for every table.
_CHECKS: dict[str, Callable[[Any], object]] = {
    **{f"{table}.id": _check_id for table in (*RECORDS, "screenings")},
    **dict.fromkeys(("created", "started", "measured", "time", "acknowledged"), _check_time),
    "paradigm": find_paradigm,
    "settings": _check_settings,
    "patients.name": lambda name: Patient(name=name),
    "patients.language": _check_language,
    "patients.profile": find_profile,
    "patients.draft": TypeAdapter(list[str]).validate_json,
    "patients.prescription": _check_prescription,
    "runs.strengths": TypeAdapter(dict[str, float]).validate_json,
    "models.result": _check_result,
    "screenings.content": _check_screening,
}
