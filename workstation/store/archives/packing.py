"""Writes one patient, or the whole store, into a single file."""

import io
import json
import os
import sqlite3
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from devices.whole_files import put_in_place, sync_folder, write_whole
from models.errors import InputError
from models.translation import N_, _
from workstation.records.values import Progress
from workstation.store.archives.archive_file import ArchiveFile, Key
from workstation.store.archives.import_plan import MANIFEST, OF_THE_COMPUTER, Manifest, arrived, staging
from workstation.store.database.opening import DATABASE, copy_database
from workstation.store.store import Store
from workstation.store.upkeep.erasure import erase_rows, erase_words
from workstation.store.upkeep.integrity import Item, flaws_in, items_of, markers_are_sound

# FAT32 holds no file of 4 GiB.
STICK_BYTES = 4 * 10**9


@dataclass(frozen=True)
class Contents:
    """What an archive is to hold, beyond the records, the calibrations and the models."""

    words: bool = True
    free_eeg: bool = True
    """Only with the words, which it reveals."""
    only_new: bool = False
    """Since the last such file of this patient, and no more than fits on a stick."""


@dataclass(frozen=True)
class Packed:
    """What came of writing an archive, in sentences."""

    said: str
    flaws: str
    """What had to be left out, if anything."""


def pack(
    store: Store,
    path: Path,
    patient_id: str | None,
    contents: Contents | bool,
    progress: Progress,
    key: Key | None = None,
) -> str:
    """Says what was saved. `contents` may be just whether the patient's words go too."""
    contents = contents if isinstance(contents, Contents) else Contents(words=contents)
    return write_archive(store, path, patient_id, contents, progress, key).said


def write_archive(
    store: Store, path: Path, patient_id: str | None, contents: Contents, progress: Progress, key: Key | None
) -> Packed:
    """Writes one patient or, without one, everything. A file is replaced only by one that can be restored."""
    if path.is_dir():
        raise InputError(_("{folder} is a folder. Name a file in it.").format(folder=path))
    if contents.only_new and path.exists():
        raise InputError(
            _("{file} is there already, and may not have been taken in yet. Choose another name.").format(
                file=path.name
            )
        )
    try:
        choice, kept = _save(store, path, patient_id, contents, progress, key)
    except OSError as error:
        raise InputError(
            _("{file} could not be saved: {cause}.").format(file=path, cause=error.strerror or error)
        ) from error
    except sqlite3.Error as error:
        raise InputError(
            _("Nothing was saved, since the database could not be copied within {folder}: {cause}.").format(
                folder=store.folder, cause=error
            )
        ) from error
    # The file is saved either way. What could not be marked as handed over only goes once more.
    with suppress(sqlite3.OperationalError), store.transaction():
        if contents.only_new:
            store.database.conn.executemany("REPLACE INTO handed_over VALUES (?, ?, ?)", choice.marks)
        moved = N_("moved out with messages") if contents.words else N_("moved out")
        store.audit(patient_id, moved if patient_id else N_("backup saved"))
    saved = _("Saved as {file}.") if key else _("Saved as {file}. The file is not encrypted.")
    return Packed(
        " ".join([saved.format(file=path.name), *kept, *choice.remarks()]),
        flaws_in(choice.flawed) if choice.flawed else "",
    )


def _save(
    store: Store, path: Path, patient_id: str | None, contents: Contents, progress: Progress, key: Key | None
) -> tuple["_Choice", list[str]]:
    """Returns what was chosen, and a sentence if an earlier file was kept."""
    draft = path.with_name(f"{path.name}.new")
    with staging(store.folder) as scratch:
        copy_database(store.database, scratch / DATABASE)
        with closing(sqlite3.connect(scratch / DATABASE)) as copy:
            handed = dict(copy.execute("SELECT id, mark FROM handed_over")) if contents.only_new else {}
            _narrow(copy, patient_id, contents)
            room = STICK_BYTES - (scratch / DATABASE).stat().st_size - 10**7 if contents.only_new else None
            choice = _Choice(copy, contents, handed, room)
            choice.consider(list(items_of(store.folder, copy)), lambda share: progress(0.1 * share))
            _leave_out_runs(copy, choice.old_runs)
            # What was deleted would otherwise still stand in the file's free pages.
            copy.execute("VACUUM")
        files = {DATABASE: scratch / DATABASE}
        files |= {
            file.relative_to(store.folder).as_posix(): file for item in choice.taken for file in item.paths
        }
        files |= {} if patient_id else {file.name: file for file in _computers_files(store.folder)}
        try:
            draft.touch(mode=0o600)
            _write(draft, files, key, lambda share: progress(0.1 + 0.5 * share))
            _verify(draft, key, scratch, lambda share: progress(0.6 + 0.4 * share))
            # The earlier file may hold the only sound copy of what this one lacks.
            kept = _keep_earlier(path) if choice.flawed or not store.patients() else []
            put_in_place(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    # A stick is pulled out as soon as it says Saved. Not every file system can sync a folder.
    with suppress(OSError):
        sync_folder(path.parent)
    return choice, kept


class _Choice:
    """Sorts the items into those that go, went before, are unsound, or wait."""

    def __init__(
        self, copy: sqlite3.Connection, contents: Contents, handed: Mapping[str, str], room: int | None
    ) -> None:
        self._contents = contents
        self._handed = handed
        self._room = room
        self._status = dict(copy.execute("SELECT id, status || ' ' || seconds FROM runs"))
        # A call can be answered after its run has ended, and has gone into a file.
        answered = "SELECT run_id, count(*) FROM messages WHERE acknowledged IS NOT NULL GROUP BY run_id"
        for run_id, count in copy.execute(answered):
            self._status[run_id] += f" {count}"
        # So can a request be ticked off.
        for run_id, message_id in copy.execute("SELECT run_id, id FROM messages WHERE done ORDER BY id"):
            self._status[run_id] += f" {message_id[:8]}"
        # They are small, and without them a change to the boards could not be shown.
        boards = "SELECT json_extract(settings, '$.boards_file') FROM patients"
        self._always = {name for (name,) in copy.execute(boards)}
        self.taken: list[Item] = []
        self.old_runs: list[str] = []
        self.marks: list[tuple[str, str, str]] = []
        self.flawed: list[Item] = []
        self._waiting = self._too_large = 0

    def consider(self, items: list[Item], progress: Progress) -> None:
        contents = self._contents
        # Free use comes last, so that it is what has to wait.
        for done, item in enumerate(sorted(items, key=lambda each: each.private)):
            progress(done / len(items))
            wanted = not item.private or (contents.words and (contents.free_eeg or item.kind == "file"))
            name = f"{item.patient_id} {item.id}"
            mark = f"{self._status.get(item.id)} {contents.words or not item.private} {wanted}"
            if self._handed.get(name) == mark and item.id not in self._always:
                if item.kind == "recording":
                    self.old_runs.append(item.id)
            elif not (wanted and (item.needed or item.present)) or self._take(item):
                self.marks.append((name, item.patient_id, mark))

    def remarks(self) -> Iterator[str]:
        if self.flawed:
            yield _("All that is sound is in it.") + " " + flaws_in(self.flawed)
        if self._waiting:
            yield _("More is waiting than one file on a stick can hold. Save another.")
        if self._too_large:
            yield _("Recordings too large for a stick: {count}. They stay here.").format(
                count=self._too_large
            )

    def _take(self, item: Item) -> bool:
        _renew_markers(item)
        if not item.is_sound():
            self.flawed.append(item)
            return False
        if self._room is not None:
            # Encrypting adds a little.
            size = round(1.001 * item.size) + 5000
            if size > self._room:
                never = size > 0.9 * STICK_BYTES
                self._too_large, self._waiting = self._too_large + never, self._waiting + (not never)
                return never
            self._room -= size
        self.taken.append(item)
        return True


def _keep_earlier(path: Path) -> list[str]:
    if not path.exists():
        return []
    earlier = path.with_stem(f"{path.stem}-until-{datetime.now():%Y%m%d-%H%M%S-%f}")
    put_in_place(path, earlier)
    return [_("The earlier file is kept as {file}.").format(file=earlier.name)]


def _renew_markers(item: Item) -> None:
    """Replaces a recording's damaged marker file.

    The events table holds them all again, so a lost marker file need not cost the EEG.
    """
    if item.kind == "recording" and item.paths[1].exists() and not markers_are_sound(item.paths[2]):
        from devices.recordings.writer import marker_header  # slow to load

        with suppress(OSError):
            write_whole(item.paths[2], marker_header(item.paths[0].stem).encode())


def _narrow(copy: sqlite3.Connection, patient_id: str | None, contents: Contents) -> None:
    if patient_id:
        erase_rows(
            copy,
            [other for (other,) in copy.execute("SELECT id FROM patients").fetchall() if other != patient_id],
        )
        copy.execute("DELETE FROM audit WHERE patient_id IS NULL")
        copy.execute("DELETE FROM deleted_patients")
    copy.execute("DELETE FROM handed_over")
    copy.commit()
    if not contents.words:
        erase_words(copy)


def _leave_out_runs(copy: sqlite3.Connection, run_ids: list[str]) -> None:
    listed = "(SELECT value FROM json_each(?))"
    with copy:
        # They stay listed, so that the other computer can tell when an earlier file has been lost.
        copy.execute(
            f"INSERT INTO handed_over SELECT id, patient_id, '' FROM runs WHERE id IN {listed}",
            [json.dumps(run_ids)],
        )
        for table, column in (
            ("selections", "run_id"),
            ("messages", "run_id"),
            ("audit", "subject"),
            ("runs", "id"),
        ):
            copy.execute(f"DELETE FROM {table} WHERE {column} IN {listed}", [json.dumps(run_ids)])
        if run_ids:
            copy.execute("DELETE FROM impedances WHERE session_id NOT IN (SELECT session_id FROM runs)")


def _computers_files(folder: Path) -> Iterator[Path]:
    for path in (folder / name for name in OF_THE_COMPUTER):
        with suppress(OSError, ValueError):
            json.loads(path.read_bytes())
            yield path


def _write(path: Path, files: Mapping[str, Path], key: Key | None, progress: Progress) -> None:
    digests = {}
    with path.open("wb") as raw:
        # EEG hardly compresses, and months of it would take hours to try.
        with zipfile.ZipFile(raw, "w") as zipped:
            archive = ArchiveFile(zipped, key)
            for done, (name, source) in enumerate(files.items()):
                with source.open("rb") as reading:
                    digests[name] = archive.add(name, reading, partial(progress, done / len(files)))
            archive.add(MANIFEST, io.BytesIO(Manifest(sha256=digests).model_dump_json().encode()))
        raw.flush()
        os.fsync(raw.fileno())


def _verify(draft: Path, key: Key | None, scratch: Path, progress: Progress) -> None:
    try:
        with arrived(draft, key, scratch, "check", progress):
            pass
    except InputError as error:
        raise InputError(
            _(
                "Nothing was saved, since the file could not have been restored. Run bciw doctor. {cause}"
            ).format(cause=error)
        ) from error
