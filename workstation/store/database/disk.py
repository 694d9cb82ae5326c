"""Keeps a full disk from silencing the patient."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from models.errors import InputError
from models.translation import _

# About two hours of 64 channels at 500 Hz.
LOW_BYTES = 10**9
# Below this no EEG is written, so that what the patient says still fits.
NO_EEG_BYTES = 10**8
_RESERVE_BYTES = 4 * 10**6
_RESERVE = "reserve"


def free_bytes(folder: Path) -> int:
    try:
        return shutil.disk_usage(folder).free
    except OSError:
        return 0


def is_full(folder: Path) -> bool:
    """Returns whether so little room is left that a failure to write is most likely due to that."""
    return free_bytes(folder) < _RESERVE_BYTES


def release_reserve(folder: Path) -> None:
    if is_full(folder):
        (folder / _RESERVE).unlink(missing_ok=True)


def hold_reserve(folder: Path) -> None:
    """Reserves some room on the disk.

    On closing, also with little room: other programs may take the rest before the next start.
    """
    size = min(_RESERVE_BYTES, free_bytes(folder))
    reserve = folder / _RESERVE
    with suppress(OSError):
        if not reserve.exists() or reserve.stat().st_size < size:
            # Random, since a disk that compresses would keep no room for zeros.
            reserve.write_bytes(os.urandom(size))


def require_some_room(folder: Path) -> None:
    """Raises a clear error if a failure came from a full disk, which SQLite calls an I/O error."""
    if folder.is_dir() and is_full(folder):
        raise InputError(
            _("The disk with {folder} is full. Free some space, and start again.").format(folder=folder)
        )


def disk_warning(folder: Path) -> str:
    """Returns a warning if the disk is nearly full.

    Also holds a little room back while there is plenty, and gives it up when the rest is gone.
    """
    free = free_bytes(folder)
    with suppress(OSError):
        release_reserve(folder)
    if free > NO_EEG_BYTES:
        hold_reserve(folder)
    if free < NO_EEG_BYTES:
        return _("The disk is full. The patient can still talk, but no EEG is saved. Free some space.")
    return (
        _("The disk is nearly full: {free} MB are left. Free some space soon.").format(free=free // 10**6)
        if free < LOW_BYTES
        else ""
    )
