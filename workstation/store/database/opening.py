"""Opens the data folder and its database, and keeps a second copy of the program out."""

import shutil
import sqlite3
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_data_path
from sqlite_utils import Database

from devices.whole_files import make_private_folder, put_in_place
from models.errors import InputError
from models.translation import _
from workstation.store.database.disk import (
    NO_EEG_BYTES,
    free_bytes,
    hold_reserve,
    is_full,
    release_reserve,
    require_some_room,
)
from workstation.store.database.schema import MIGRATIONS, is_from_newer_version

DATABASE = "workstation.sqlite"
STAGING = "staging-"
BACKUPS, DAMAGED = "before-update", "damaged"
SAFETY_COPY, BACKUP_PLAN = "safety-copy.sqlite", "backups.json"


class SharedDatabase(Database):
    """The store's database, to which the window, its jobs and the engine all write.

    On a disk so full that it cannot even be opened, a read-only copy in memory stands in until it can.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._stands_in = False
        try:
            connection = _connect(folder)
        except (OSError, sqlite3.Error):
            if not is_full(folder):
                raise
            connection = _copy_in_memory(folder)
            self._stands_in = True
        super().__init__(connection, execute_plugins=False)

    def return_to_disk(self) -> None:
        """Gives up the copy in memory, if the real database can be opened by now."""
        if self._stands_in:
            with suppress(OSError, sqlite3.Error):
                copy = self.conn
                self.conn = _connect(self._folder)
                self._stands_in = False
                copy.close()

    @contextmanager
    def atomic(self) -> Generator[Database, None, None]:
        """Waits its turn at the start. One that reads first would be refused at once, as "locked"."""
        if self.conn.in_transaction:
            with super().atomic():
                yield self
            return
        self.return_to_disk()
        try:
            self.conn.execute("BEGIN IMMEDIATE")
            with self.conn:
                yield self
        except sqlite3.OperationalError as error:
            # SQLite speaks of an I/O error, or of a database that is read-only.
            if is_full(self._folder):
                raise sqlite3.OperationalError(_("The disk is full")) from error
            raise


def data_folder(chosen: Path | None) -> Path:
    return (chosen or user_data_path("bci-workstation", appauthor=False)).expanduser().absolute()


def open_database(folder: Path) -> SharedDatabase:
    try:
        _make_private(folder)
    except OSError as error:
        raise _unusable(folder, error) from error
    try:
        return SharedDatabase(folder)
    except (OSError, sqlite3.Error) as error:
        require_some_room(folder)
        raise InputError(
            _("{folder} cannot be opened: {error}.").format(folder=folder / DATABASE, error=error)
        ) from error


def _connect(folder: Path) -> sqlite3.Connection:
    """Opens the database for writing, and brings it up to date."""
    database = Database(sqlite3.connect(folder / DATABASE, timeout=30), execute_plugins=False)
    try:
        _require_known_version(database, folder)
        if MIGRATIONS.applied(database) and (pending := MIGRATIONS.pending(database)):
            (folder / BACKUPS).mkdir(mode=0o700, exist_ok=True)
            copy_database(database, folder / BACKUPS / f"{pending[0].name}.sqlite")
        database.enable_wal()
        database.execute("PRAGMA foreign_keys = ON")
        # What a patient has deleted, or a clinician, must not linger in free pages.
        database.execute("PRAGMA secure_delete = ON")
        MIGRATIONS.apply(database)
    except BaseException:
        database.close()
        raise
    return database.conn


def _copy_in_memory(folder: Path) -> sqlite3.Connection:
    """Reads the database and its log, which needs no room on the disk."""
    copy = Database(memory=True, execute_plugins=False)
    try:
        with closing(sqlite3.connect(folder / DATABASE, timeout=30)) as file:
            # Only a sole user keeps the log's index in memory, and not in a file.
            file.execute("PRAGMA locking_mode = EXCLUSIVE")
            file.execute("SELECT count(*) FROM patients").fetchone()
            file.backup(copy.conn)
        _require_known_version(copy, folder)
        MIGRATIONS.apply(copy)
        # What was written here would pass for saved.
        copy.execute("PRAGMA query_only = ON")
    except BaseException:
        copy.close()
        raise
    return copy.conn


def _require_known_version(database: Database, folder: Path) -> None:
    if is_from_newer_version(database):
        raise InputError(
            _("{folder} was written by a newer BCI Workstation; update this one to open it.").format(
                folder=folder
            )
        )


def copy_database(database: Database, path: Path) -> None:
    """Makes a consistent copy, also while others write."""
    draft = path.with_name(f"{path.name}.new")
    draft.unlink(missing_ok=True)
    try:
        draft.touch(mode=0o600)
        with closing(sqlite3.connect(draft)) as copy:
            database.conn.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
        put_in_place(draft, path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def sole_use(chosen: Path | None) -> Iterator[None]:
    """Locks the data folder against a second program.

    The operating system lets go of the lock when the program ends, however it ends.
    """
    folder = data_folder(chosen)
    lock = FileLock(folder / "in-use.lock", timeout=0, mode=0o600)
    try:
        if folder.is_dir():
            release_reserve(folder)
        _make_private(folder)
        lock.acquire()
    except Timeout as error:
        raise InputError(
            _("BCI Workstation is already running on {folder}. Use that window, or close it.").format(
                folder=folder
            )
        ) from error
    except OSError as error:
        raise _unusable(folder, error) from error
    try:
        # What a killed backup or restore has left. Nothing else can be at work on it now.
        for leftover in folder.glob(f"{STAGING}*"):
            shutil.rmtree(leftover, ignore_errors=True)
        yield
    finally:
        if free_bytes(folder) < NO_EEG_BYTES:
            hold_reserve(folder)
        lock.release()


def _make_private(folder: Path) -> None:
    make_private_folder(folder)
    (folder / "patients").mkdir(mode=0o700, exist_ok=True)
    if not (folder / DATABASE).exists():
        (folder / DATABASE).touch(mode=0o600)


def _unusable(folder: Path, error: Exception) -> InputError:
    return InputError(
        _("The data folder {folder} cannot be used: {getattr}.").format(
            folder=folder, getattr=getattr(error, "strerror", None) or error
        )
    )
