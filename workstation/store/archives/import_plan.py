"""Checks an archive from end to end. A backup passes the same check before it counts as saved."""

import io
import json
import re
import sqlite3
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from pydantic import BaseModel

from devices.limits import LARGEST_ARCHIVE_BYTES, require_size
from devices.whole_files import sync
from models.errors import InputError
from models.translation import _
from workstation.records.values import Progress
from workstation.store.archives.archive_file import ArchiveFile, Key, open_archive
from workstation.store.computer.amplifier_setup import AMPLIFIERS
from workstation.store.computer.preferences import PREFERENCES
from workstation.store.database.disk import NO_EEG_BYTES, free_bytes
from workstation.store.database.opening import DATABASE, STAGING
from workstation.store.database.readable import ID, damaged_tables
from workstation.store.pin import PIN_FILE
from workstation.store.store import Store
from workstation.store.upkeep.integrity import OWN_FILE, recording_shape

MANIFEST, ARCHIVE_SUFFIX = "manifest.json", ".bciw"
OF_THE_COMPUTER = (AMPLIFIERS, PREFERENCES, PIN_FILE)
_PATIENT_FILE = rf"(run-{ID}(\.vhdr|\.eeg|\.vmrk|_events\.tsv)|model-{ID}\.(json|npz)|{OWN_FILE})"
_NAME = re.compile(
    rf"{re.escape(DATABASE)}|{'|'.join(map(re.escape, OF_THE_COMPUTER))}|patients/{ID}/{_PATIENT_FILE}"
)
_LOOKED_INTO = re.compile(r"\.sqlite$|\.vhdr$|/boards-")
_LARGEST_MANIFEST_BYTES, _LARGEST_HEADER_BYTES = 10**8, 10**6
_DAMAGE = (
    zipfile.BadZipFile,
    KeyError,
    ValueError,
    TypeError,
    RuntimeError,
    sqlite3.Error,
)


class Manifest(BaseModel):
    """An archive's version, and the checksum of each file in it."""

    format: Literal["bci-workstation"] = "bci-workstation"
    version: int = 1
    sha256: dict[str, str]


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Provides a scratch folder inside the data folder, which is private and on the same disk."""
    with TemporaryDirectory(prefix=STAGING, dir=folder) as name:
        yield Path(name)


@contextmanager
def arrived(
    path: Path, key: Key | None, folder: Path, files: Literal["keep", "check", "skip"], progress: Progress
) -> Iterator[Store]:
    """Opens the archive as a store, in a scratch folder under `folder`.

    `files` says what becomes of those.
    """
    with staging(folder) as scratch:
        try:
            _extract(path, key, scratch, files, progress)
            _require_sound_tables(scratch / DATABASE)
            with Store(scratch) as incoming:
                _require_own_files(incoming)
        except InputError as error:
            reason = str(error).replace(str(scratch), _("It"))
            raise InputError(
                _("{file} was refused, and nothing was changed. {reason}").format(
                    file=path.name, reason=reason
                )
            ) from error
        except _DAMAGE as error:
            raise InputError(
                _(
                    "{file} was refused, and nothing was changed. It is damaged, or not from BCI Workstation."
                ).format(file=path.name)
            ) from error
        with Store(scratch) as incoming:
            yield incoming


def _extract(path: Path, key: Key | None, scratch: Path, files: str, progress: Progress) -> None:
    with open_archive(path) as zipped:
        archive = ArchiveFile(zipped, key)
        digests = _listed(archive)
        kept = {name for name in digests if files == "keep" or _LOOKED_INTO.search(name)}
        require_size(_("Unpacked, it"), sum(map(archive.size, digests)), LARGEST_ARCHIVE_BYTES)
        if (size := sum(map(archive.size, kept))) > free_bytes(scratch) - NO_EEG_BYTES * (files == "keep"):
            raise InputError(
                _("It needs {size} MB, for which the disk has no room.").format(size=size // 10**6 + 1)
            )
        for done, (name, digest) in enumerate(digests.items()):
            report = partial(progress, done / len(digests))
            if name.endswith(".vhdr"):
                require_size(_("A header"), archive.size(name), _LARGEST_HEADER_BYTES)
            if name in kept:
                (scratch / name).parent.mkdir(parents=True, exist_ok=True)
                with (scratch / name).open("xb") as target:
                    found = archive.take(name, target, report)
                    if files == "keep":
                        # It may take another file's place, and its row will be committed.
                        sync(target)
            else:
                found = archive.take(name, None, report) if files == "check" else digest
            if found != digest:
                raise InputError(_("One of its files is damaged."))


def _listed(archive: ArchiveFile) -> dict[str, str]:
    require_size(_("Its list of contents"), archive.size(MANIFEST), _LARGEST_MANIFEST_BYTES)
    archive.take(MANIFEST, text := io.BytesIO())
    content = json.loads(text.getvalue())
    manifest = Manifest(**content | {"format": content["format"]})
    if manifest.version > 1:
        raise InputError(_("It was written by a newer BCI Workstation; update this one to open it."))
    if sorted(archive.names) != sorted([MANIFEST, *manifest.sha256]) or DATABASE not in manifest.sha256:
        raise InputError(_("Its contents are not those that it lists."))
    if strange := [name for name in manifest.sha256 if not _NAME.fullmatch(name)]:
        raise InputError(
            _("It holds a file that has no place in a store: {strange!r}.").format(strange=strange[0][:80])
        )
    return manifest.sha256


def _require_sound_tables(path: Path) -> None:
    with closing(sqlite3.connect(path)) as connection:
        kinds = {kind for (kind,) in connection.execute("SELECT type FROM sqlite_master")}
        if kinds - {"table", "index"} or damaged_tables(connection):
            raise InputError(_("Its database is damaged."))


def _require_own_files(incoming: Store) -> None:
    patients = {patient.id for patient in incoming.patients()}
    for settings in map(incoming.settings, patients):
        sounds = settings.hearing.own_sounds
        own_files = [settings.ngram_file, sounds and f"{sounds}/own-1.wav"]
        if not all(re.fullmatch(OWN_FILE, name) for name in own_files if name):
            raise InputError(_("Its settings point to files outside the store."))
    for folder in (incoming.folder / "patients").iterdir():
        if folder.name not in patients:
            raise InputError(_("It holds files that belong to none of its records."))
        for header in folder.glob("*.vhdr"):
            # A header says where its samples are, and could name any file on this computer.
            named = re.findall(rb"(?im)^\s*(?:Data|Marker)File\s*[=:]\s*(.*?)\s*$", header.read_bytes())
            if not recording_shape(header) and any(
                not name.startswith(b"run-") or b"/" in name for name in named
            ):
                raise InputError(_("One of its recordings points to another file."))
