"""Keeps one damaged file from ending the day: falls back, says so, and keeps the damaged file."""

import json
import os
import shutil
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path

from devices.whole_files import put_in_place, write_whole
from models.errors import InputError
from models.translation import _
from workstation.records.dates import local_time
from workstation.store.computer.amplifier_setup import AMPLIFIERS
from workstation.store.computer.preferences import PREFERENCES
from workstation.store.database.opening import (
    BACKUP_PLAN,
    DAMAGED,
    DATABASE,
    SAFETY_COPY,
    copy_database,
    open_database,
)
from workstation.store.database.readable import STRUCTURE, damaged_tables
from workstation.store.database.salvage import salvage

# A copy that was begun before a patient was deleted must not be the one that stays.
_COPYING = threading.Lock()


def set_aside(path: Path) -> Path:
    (folder := path.parent / DAMAGED).mkdir(mode=0o700, exist_ok=True)
    return put_in_place(path, folder / f"{datetime.now():%Y%m%d-%H%M%S-%f}-{path.name}")


def damage_in(path: Path) -> set[str]:
    """Returns a database's damaged tables. It raises `sqlite3.Error` if the disk keeps it from telling."""
    if not path.exists():
        return {STRUCTURE}
    with closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=rw", uri=True, timeout=30)) as database:
        return damaged_tables(database) or ({STRUCTURE} if _refuses_writing(path, database) else set())


def _refuses_writing(path: Path, database: sqlite3.Connection) -> bool:
    """Returns whether the file's header forbids writing, which none of SQLite's checks minds."""
    try:
        database.execute("PRAGMA busy_timeout = 0")
        database.execute("BEGIN IMMEDIATE")
        database.execute("DELETE FROM audit WHERE 0")
    except sqlite3.OperationalError as error:
        return error.sqlite_errorname == "SQLITE_READONLY" and os.access(path, os.W_OK)
    finally:
        database.rollback()
    return False


def database_is_sound(path: Path) -> bool:
    """Returns whether no damage can be found. A full disk, or a folder that cannot be written to, is none."""
    try:
        return not damage_in(path)
    except sqlite3.OperationalError:
        return True


def has_held_patients(folder: Path) -> bool:
    return (folder / SAFETY_COPY).exists() or any((folder / "patients").glob("*/*"))


def is_new(folder: Path) -> bool:
    """Returns whether the folder has no database because it never had one."""
    path = folder / DATABASE
    return not (path.is_file() and path.stat().st_size) and not has_held_patients(folder)


def keep_safety_copy(folder: Path) -> None:
    """Copies the database as it is now, if that has been shown to be sound and the disk has room."""
    with _COPYING, suppress(OSError, sqlite3.Error, InputError):
        if not damage_in(folder / DATABASE):
            with closing(open_database(folder)) as database:
                # Or, with its log lost, the database would pass for sound and be older than its copy.
                database.execute("PRAGMA wal_checkpoint(PASSIVE)")
                copy_database(database, folder / SAFETY_COPY)


def mend_twins(folder: Path) -> Iterator[str]:
    """Makes each of the computer's settings files a pair again, so that the next damage is borne too."""
    for name in (PREFERENCES, AMPLIFIERS, BACKUP_PLAN):
        path, twin = folder / name, folder / f"{name}.twin"
        content, spare = whole_json(path), whole_json(twin)
        # On a full disk the sound one still serves.
        with suppress(OSError):
            if content and content != spare:
                write_whole(twin, content)
            elif spare and not content:
                if path.exists():
                    set_aside(path)
                write_whole(path, spare)
                yield _("{file} was damaged or missing, and has been mended from its copy.").format(file=name)


def whole_json(path: Path) -> bytes:
    """Returns the file's content, or nothing if it is damaged or missing."""
    try:
        json.loads(content := path.read_bytes())
    except (OSError, ValueError):
        return b""
    return content


def mend_database(folder: Path, backup: Path | None = None) -> str:
    """Rebuilds a damaged database, and returns what was done. Call it before anything opens the store.

    `backup` is the database of an archive that is about to be restored. With it, no safety copy is needed.
    """
    path = folder / DATABASE
    if is_new(folder) or database_is_sound(path):
        return ""
    copy = folder / SAFETY_COPY if database_is_sound(folder / SAFETY_COPY) else None
    # One garbled old message must not close the store. A guess at a patient's settings will not do, though.
    if not (copy or backup) and damage_in(path) & {STRUCTURE, "patients"}:
        raise InputError(
            _(
                "The database in {folder} is damaged or missing. "
                "Run: bciw restore FILE, with your latest backup."
            ).format(folder=folder)
        )
    # The new one first: if the disk has no room for it, all stays as it is for the next try.
    draft = _rebuilt(path, copy, backup)
    _set_database_aside(path)
    put_in_place(draft, path)
    if copy:
        return _(
            "The database was damaged. It has been rebuilt from its copy of {time}, "
            "and what could still "
            "be read. Later messages may be missing. Tell the clinic: the damaged file is kept in {folder}."
        ).format(time=local_time(datetime.fromtimestamp(copy.stat().st_mtime)), folder=folder / DAMAGED)
    if backup:
        return _(
            "What was written after the backup may be missing. The damaged database is kept in {folder}."
        ).format(folder=folder / DAMAGED)
    return _(
        "The database was damaged. It has been rebuilt from what could still be read. "
        "Tell the clinic: the damaged file is kept in {folder}."
    ).format(folder=folder / DAMAGED)


def _rebuilt(path: Path, copy: Path | None, backup: Path | None) -> Path:
    """Returns a new database beside the damaged one, with the copy's rows and all later ones that read."""
    draft = path.with_name(f"{DATABASE}.new")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(mode=0o600)
        if copy:
            shutil.copyfile(copy, draft)
        salvage(path, draft, backup)
    except (OSError, sqlite3.OperationalError) as error:
        draft.unlink(missing_ok=True)
        raise InputError(
            _("The database in {folder} is damaged, and cannot be rebuilt from its copy: {cause}.").format(
                folder=path.parent, cause=getattr(error, "strerror", None) or error
            )
        ) from error
    return draft


def _set_database_aside(path: Path) -> None:
    damaged = set_aside(path) if path.exists() else None
    path.with_name(f"{path.name}-shm").unlink(missing_ok=True)
    # Its log must not be played into the copy.
    if (log := path.with_name(f"{path.name}-wal")).exists():
        kept = set_aside(log)
        if damaged:
            put_in_place(kept, damaged.with_name(f"{damaged.name}-wal"))
