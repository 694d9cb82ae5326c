"""Windows' shortcuts (.lnk), which take the place of the batch files that earlier versions wrote.

A link holds its paths in Unicode. A batch file is read in a code page, which may garble the user's name.
"""

import errno
import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from devices.native_paths import short_path


def linked_command(link: Path) -> list[str]:
    """Returns the command of the link, or else of the batch file before it. Without either it is empty."""
    with suppress(OSError):
        if link.is_file():
            with _shell_link() as (fields, file):
                file.Load(str(link), 0)
                return [fields.GetPath(flags=0), *_split(fields.GetArguments())]
        batch = _batch_file(link).read_text(encoding="utf-8", errors="replace")
        return _split(batch.partition('start ""')[2].replace("%%", "%"))
    return []


def runs(link: Path, command: list[str]) -> bool:
    """Says whether the link runs this command, by whichever of the program's names."""
    linked = linked_command(link)
    return linked[1:] == command[1:] and is_same_place(Path(linked[0]), Path(command[0]))


def is_same_place(one: Path, other: Path) -> bool:
    return one == other or (one.exists() and other.exists() and one.samefile(other))


def write_link(link: Path, command: list[str]) -> None:
    """Writes a link that runs the command, reads it back, and only then deletes the batch file before it."""
    link.parent.mkdir(parents=True, exist_ok=True)
    # Wine's shell keeps the program's path in the code page after all. The short name fits into any.
    for program in (Path(command[0]), short_path(Path(command[0]))):
        _save(link, program, command[1:])
        if runs(link, command):
            _batch_file(link).unlink(missing_ok=True)
            return
    link.unlink()
    raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))


def _save(link: Path, program: Path, arguments: list[str]) -> None:
    with _shell_link() as (fields, file):
        fields.SetPath(str(program))
        fields.SetArguments(subprocess.list2cmdline(arguments))
        # A file dialog opens here, and must not offer the program's own folder.
        fields.SetWorkingDirectory(str(Path.home()))
        # The installer puts it there.
        if (icon := program.with_name("icon.ico")).is_file():
            fields.SetIconLocation(str(icon), 0)
        file.Save(str(link), True)


def delete_link(link: Path) -> None:
    link.unlink(missing_ok=True)
    _batch_file(link).unlink(missing_ok=True)


def _batch_file(link: Path) -> Path:
    return link.with_suffix(".cmd")


def _split(arguments: str) -> list[str]:
    """Splits a command line whose arguments hold no quotation mark, as no path on Windows does."""
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|([^ \r\n]+)', arguments)]


@contextmanager
def _shell_link() -> Iterator[tuple[Any, Any]]:
    """Yields a new link's fields and its file, and raises the shell's errors as OSError.

    WScript.Shell would be shorter, but it too goes through the code page.
    """
    from comtypes import CoCreateInstance, COMError
    from comtypes.persist import IPersistFile
    from comtypes.shelllink import IShellLinkW, ShellLink

    try:
        fields = CoCreateInstance(ShellLink._reg_clsid_, IShellLinkW)
        yield fields, fields.QueryInterface(IPersistFile)
    except COMError as error:
        raise OSError(error.text) from error
