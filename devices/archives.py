"""Reads the members of a stranger's zip file, within bounds."""

import zipfile
import zlib
from pathlib import Path

from devices.limits import require_size
from models.errors import InputError
from models.translation import _

# Enough for about 100,000 members. Listing a million would take many seconds.
_LARGEST_DIRECTORY_BYTES = 10 * 10**6
_END_BYTES = 70_000


def _directory_bytes(path: Path) -> int:
    """Returns the size of the list of members, as the records at the end of the file give it."""
    try:
        with path.open("rb") as file:
            file.seek(max(0, path.stat().st_size - _END_BYTES))
            before, mark, record = file.read().rpartition(b"PK\x05\x06")
    except OSError as error:
        raise InputError(
            _("{file} cannot be read: {strerror}.").format(file=path.name, strerror=error.strerror)
        ) from error
    # The record of the 64-bit format lies 76 bytes before the ordinary one, and overrides it.
    if before[-76:-72] == b"PK\x06\x06":
        return int.from_bytes(before[-36:-28], "little")
    return int.from_bytes(record[8:12], "little") if mark else 0


class BoundedZip:
    """A zip file in which all that is read counts toward one limit, whatever sizes the file claims."""

    def __init__(self, path: Path, largest_bytes: int) -> None:
        self._name = path.name
        self._largest_bytes = largest_bytes
        self._read_bytes = 0
        require_size(path.name, _directory_bytes(path), _LARGEST_DIRECTORY_BYTES)
        try:
            self._zip = zipfile.ZipFile(path)
        except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError) as error:
            raise InputError(_("{file} is damaged.").format(file=path.name)) from error
        self._members = {each.filename.replace("\\", "/"): each for each in self._zip.infolist()}

    @property
    def names(self) -> list[str]:
        return [name for name in self._members if not name.startswith("__MACOSX/")]

    def read(self, name: str) -> bytes | None:
        """Returns a member's content, or None if there is no such member."""
        if name not in self._members:
            return None
        # The library unpacks bzip2 and LZMA whole, however little is asked for.
        if self._members[name].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(
                _("{file} is packed in an unusual way; pack it again as an ordinary zip file.").format(
                    file=self._name
                )
            )
        try:
            with self._zip.open(self._members[name]) as member:
                content = member.read(self._largest_bytes - self._read_bytes + 1)
        except (
            zipfile.BadZipFile,
            zlib.error,
            RuntimeError,
            EOFError,
            ValueError,
            OSError,
            OverflowError,
        ) as error:
            raise InputError(_("{file} is damaged.").format(file=self._name)) from error
        self._read_bytes += len(content)
        require_size(self._name, self._read_bytes, self._largest_bytes)
        return content

    def close(self) -> None:
        self._zip.close()
