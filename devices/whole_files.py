"""Atomic writing of small files, and the folders that hold them."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, TypeVar

_Parsed = TypeVar("_Parsed")
_WAITS_S = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)


def make_private_folder(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # A folder that holds other things keeps its permissions; our own files are private either way.
    if not any(folder.iterdir()):
        folder.chmod(0o700)


def write_whole(path: Path, content: bytes) -> None:
    """Replaces a file atomically: a crash leaves either the old file or the new one."""
    draft = path.with_name(f"{path.name}.new")
    draft.touch(mode=0o600)
    with draft.open("wb") as file:
        file.write(content)
        sync(file)
    put_in_place(draft, path)


def put_in_place(draft: Path, path: Path) -> Path:
    """Moves a draft over a file, and tries again for a while if that is refused.

    Windows refuses for as long as a virus scanner or a backup program holds either open.
    """
    for wait_s in _WAITS_S:
        try:
            return draft.replace(path)
        except PermissionError:
            time.sleep(wait_s)
    return draft.replace(path)


def sync(file: IO[bytes]) -> None:
    file.flush()
    os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    """Syncs a folder, since a new file's name is on the disk only after that. Windows has no such thing."""
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def write_twice(path: Path, content: bytes) -> None:
    """Writes a file and a twin of it, for `read_either`."""
    for each in (path, _twin(path)):
        write_whole(each, content)


def read_either(path: Path, parse: Callable[[bytes], _Parsed]) -> _Parsed:
    """Parses the file or, if that is damaged or missing, its twin."""
    try:
        return parse(path.read_bytes())
    except (OSError, ValueError):
        if not _twin(path).exists():
            raise
    return parse(_twin(path).read_bytes())


def _twin(path: Path) -> Path:
    return path.with_name(f"{path.name}.twin")
