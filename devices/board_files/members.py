"""Finds a zipped set's files by the loosely written paths that its boards and its manifest give."""

import posixpath
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from urllib.parse import unquote

# More than any set has, also after it was zipped again inside some folders.
_DEEPEST_FOLDER = 8


class Members:
    """The names of the files in a set."""

    def __init__(self, names: Iterable[str]) -> None:
        # macOS adds a "._" file for each real one.
        self.names = [name for name in names if not (name.endswith("/") or "/._" in f"/{name}")]
        self._by_path = {_plain(name): name for name in self.names}
        self._by_loose_path = {_loose(_plain(_as_utf8(name))): name for name in self.names}

    def find(self, path: str, named_in: str) -> str:
        """Returns the file's name, or nothing. The path may begin at any folder above `named_in`."""
        if not path:
            return ""
        folders = _plain(named_in).split("/")[:-1][:_DEEPEST_FOLDER]
        paths = [_plain("/".join([*folders[:depth], path])) for depth in range(len(folders) + 1)]
        for each in paths:
            if name := self._by_path.get(each):
                return name
        for each in paths:
            if name := self._by_loose_path.get(_loose(each)):
                return name
        return ""


def _plain(path: str) -> str:
    return posixpath.normpath("/" + " ".join(path.split()).replace("\\", "/")).lstrip("/")


def _loose(path: str) -> str:
    return unicodedata.normalize("NFC", unquote(path)).casefold()


def _as_utf8(name: str) -> str:
    """Mends a name that was written in UTF-8 without the flag that says so."""
    with suppress(UnicodeError):
        return name.encode("cp437").decode()
    return name
