"""An archive on the disk: a zip file, whose members may each be encrypted in the age format."""

import errno
import hashlib
import io
import multiprocessing
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from shutil import copyfileobj
from typing import IO, Any

import pyrage

from models.errors import InputError
from models.translation import _

KEY, _LOCKED = "key.age", ".age"
_PIECE_BYTES = 2**20
_LARGEST_KEY_BYTES = 10_000
_SHORTEST_PASSPHRASE = 10
_TIMINGS = 50


class PassphraseError(InputError):
    """The archive has one, and it was not given or is wrong."""


@dataclass(frozen=True)
class Key:
    """An age identity, and the same under a passphrase, as every archive carries it."""

    identity: str = field(repr=False)
    locked: bytes


def require_passphrase(passphrase: str) -> None:
    if len(passphrase) < _SHORTEST_PASSPHRASE:
        raise InputError(
            _("A passphrase needs at least {count} characters.").format(count=_SHORTEST_PASSPHRASE)
        )


def new_key(passphrase: str) -> Key:
    require_passphrase(passphrase)
    identity = str(pyrage.x25519.Identity.generate())
    return Key(identity, _aside(_lock, f"{identity}\n".encode(), passphrase))


def open_archive(path: Path) -> zipfile.ZipFile:
    """Opens an archive to read. It raises `BadZipFile` for damage, and `InputError` for a disk's fault."""
    with _reading(path.name):
        return zipfile.ZipFile(path)


def is_locked(path: Path) -> bool:
    try:
        with open_archive(path) as archive:
            return KEY in archive.namelist()
    except zipfile.BadZipFile:
        return False


def key_of(path: Path, passphrase: str) -> Key | None:
    """Unlocks an archive's key, or returns None for a plain archive."""
    if not is_locked(path):
        return None
    try:
        with open_archive(path) as archive, _reading(path.name), archive.open(KEY) as member:
            locked = member.read(_LARGEST_KEY_BYTES)
    except zipfile.BadZipFile as error:
        raise InputError(_("{file} is damaged.").format(file=path.name)) from error
    try:
        identity = _aside(_unlock, locked, passphrase) if passphrase else b""
    except TimeoutError as error:
        raise InputError(
            _("This computer is too busy or too slow to unlock {file}. Close other programs.").format(
                file=path.name
            )
        ) from error
    if not identity:
        raise PassphraseError(_("{file} needs its passphrase, and that is not it.").format(file=path.name))
    return Key(identity.decode().strip(), locked)


class _Passing(io.RawIOBase):
    """Counts and hashes what is read from a file, or written to one."""

    def __init__(self, file: IO[bytes] | None, between: Callable[[], None]) -> None:
        self._file = file
        self._between = between
        self.digest = hashlib.sha256()
        self.error: Exception | None = None
        """What the file, or the request to stop, has raised. pyrage keeps only its text."""

    def read(self, size: int = -1) -> bytes:
        with self._noting_errors():
            return self._seen(self._file.read(size) if self._file else b"")

    def write(self, piece: Any) -> int:
        with self._noting_errors():
            if self._file:
                self._file.write(piece)
            return len(self._seen(piece))

    @contextmanager
    def _noting_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.error = error
            raise

    def _seen(self, piece: bytes) -> bytes:
        self._between()
        self.digest.update(piece)
        return piece


class ArchiveFile:
    """Members go by their plain names. Each passes through in pieces, and its SHA-256 is returned."""

    def __init__(self, archive: zipfile.ZipFile, key: Key | None) -> None:
        self._zip = archive
        self._suffix = _LOCKED if key else ""
        self._identity = pyrage.x25519.Identity.from_str(key.identity) if key else None
        if key and archive.mode == "w":
            archive.writestr(KEY, key.locked)

    @property
    def names(self) -> list[str]:
        return [
            name.removesuffix(self._suffix)
            for name in self._zip.namelist()
            if name != KEY or not self._suffix
        ]

    def size(self, name: str) -> int:
        return self._zip.getinfo(name + self._suffix).file_size

    def add(self, name: str, source: IO[bytes], between: Callable[[], None] = lambda: None) -> str:
        passing = _Passing(source, between)
        with self._zip.open(name + self._suffix, "w", force_zip64=True) as member:
            if self._identity:
                try:
                    pyrage.encrypt_io(passing, member, [self._identity.to_public()])
                except (pyrage.EncryptError, OSError) as error:
                    raise passing.error or OSError(str(error)) from error
            else:
                copyfileobj(passing, member, _PIECE_BYTES)
        return passing.digest.hexdigest()

    def take(self, name: str, target: IO[bytes] | None, between: Callable[[], None] = lambda: None) -> str:
        passing = _Passing(target, between)
        file = Path(self._zip.filename or "").name
        with _reading(file, passing), self._zip.open(name + self._suffix) as member:
            if self._identity:
                pyrage.decrypt_io(member, passing, [self._identity])
            else:
                copyfileobj(member, passing, _PIECE_BYTES)
        return passing.digest.hexdigest()


@contextmanager
def _reading(name: str, passing: _Passing | None = None) -> Iterator[None]:
    """Turns whatever damage raises into `BadZipFile`. A fault of the target, or a request to stop, passes."""
    try:
        yield
    except Exception as error:  # each of zip's decompressors has errors of its own
        if passing and passing.error:
            raise passing.error from None
        # A damaged offset makes zipfile seek to a place that cannot exist.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise InputError(
                _("{file} cannot be read: {strerror}.").format(file=name, strerror=error.strerror)
            ) from error
        raise zipfile.BadZipFile(str(error)) from error


def _aside(work: Callable[[bytes, str], bytes], content: bytes, passphrase: str) -> bytes:
    """Does the work in another process.

    scrypt takes seconds and half a gigabyte, and would freeze the window.
    """
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, content, passphrase).result()


def _lock(content: bytes, passphrase: str) -> bytes:
    return bytes(pyrage.passphrase.encrypt(content, passphrase))


def _unlock(content: bytes, passphrase: str) -> bytes:
    """Returns nothing for a wrong passphrase.

    age times this computer for a millisecond, and refuses a key that seems to need too long. One hiccup in
    that millisecond is enough, so it is asked again.
    """
    for _attempt in range(_TIMINGS):
        try:
            return bytes(pyrage.passphrase.decrypt(content, passphrase))
        except pyrage.DecryptError as error:
            if "Excessive work" not in str(error):
                return b""
    raise TimeoutError
