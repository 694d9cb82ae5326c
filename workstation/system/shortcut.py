"""The desktop shortcut and the log-in entry, which both open daily use, and Linux's menu entry."""

import os
import plistlib
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from itertools import pairwise
from pathlib import Path

from platformdirs import user_data_path, user_desktop_path

from models.errors import InputError
from models.translation import _
from workstation.system.windows_links import delete_link, linked_command, runs, write_link

_NAME = "BCI Workstation daily"
_AGENT = "bci-workstation.daily"
_SUFFIXES = {"win32": ".lnk", "darwin": ".command"}


def daily_command(folder: Path) -> list[str]:
    """Returns the command that opens daily use on the data in `folder`."""
    # Closing a console would end the alarm. With -P, a folder named `models` beside the shortcut does no
    # harm.
    python = re.sub(r"(?i)python\.exe$", "pythonw.exe", sys.executable)
    return [python, "-P", "-m", "screens", "--daily", "--data-dir", str(folder)]


def create_shortcut(folder: Path, desktop: Path | None = None, platform: str = sys.platform) -> Path:
    """Puts a shortcut on the desktop. It names no patient, so it gives nothing away and outlasts a change."""
    path = (desktop or user_desktop_path()) / f"{_NAME}{_SUFFIXES.get(platform, '.desktop')}"
    with _changing(path):
        if platform == "win32":
            _link(path, folder)
        else:
            _write(path, _launcher(folder, platform)).chmod(0o755)
    return path


def daily_links() -> list[Path]:
    """Returns where Windows has the log-in entry and the desktop shortcut, if they were made."""
    return [_login_entry("win32"), user_desktop_path() / f"{_NAME}.lnk"]


def add_to_menu() -> Path:
    """Puts the workstation in a Linux desktop's menu. On Windows the installer does that."""
    entry = _desktop_entry("BCI Workstation", [sys.executable, "-P", "-m", "screens"])
    path = user_data_path() / "applications" / "bci-workstation.desktop"
    return _write(path, f"{entry}Categories=Utility;Accessibility;\n".encode())


def starts_at_login(folder: Path, platform: str = sys.platform) -> bool:
    """Returns whether the log-in entry is there, and runs this installation on this data folder."""
    path = _login_entry(platform)
    if platform == "win32":
        command = daily_command(folder)
        # An earlier version's batch file is relied on only if no code page can garble it.
        return runs(path, command) and (path.is_file() or "".join(command).isascii())
    try:
        content = _login_content(folder, platform)
        lines = path.read_bytes().splitlines()
    except (OSError, InputError):
        return False
    # A desktop's own settings add lines to the entry, and switch it off with one of these.
    switched_off = {b"Hidden=true", b"X-GNOME-Autostart-enabled=false"} & set(lines)
    return set(content.splitlines()) <= set(lines) and not switched_off


def start_at_login(folder: Path, wanted: bool, platform: str = sys.platform) -> None:
    """Adds or removes the entry that opens daily use when this user logs in. There is only ever one."""
    with _changing(path := _login_entry(platform)):
        if platform == "win32" and wanted:
            _link(path, folder)
        elif platform == "win32":
            delete_link(path)
        elif wanted:
            _write(path, _login_content(folder, platform))
        else:
            path.unlink(missing_ok=True)


@contextmanager
def _changing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            _("{file} could not be changed: {cause}.").format(file=path, cause=error.strerror or error)
        ) from error


def _login_entry(platform: str) -> Path:
    """Returns where the system looks for the entry."""
    if platform == "darwin":
        return Path.home() / "Library" / "LaunchAgents" / f"{_AGENT}.plist"
    if platform == "win32":
        roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
        return roaming / "Microsoft" / "Windows" / "Start Menu" / "Programs" / "Startup" / f"{_NAME}.lnk"
    return (
        Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "autostart" / f"{_NAME}.desktop"
    )


def _login_content(folder: Path, platform: str) -> bytes:
    if platform != "darwin":
        return _launcher(folder, platform)
    # Without the last two, launchd would slow the program, and end the guardian with the window.
    agent = {
        "Label": _AGENT,
        "ProgramArguments": daily_command(folder),
        "RunAtLoad": True,
        "ProcessType": "Interactive",
        "AbandonProcessGroup": True,
    }
    return plistlib.dumps(agent)


def _link(path: Path, folder: Path) -> None:
    """Writes a Windows shortcut, unless the one in its place opens another data folder."""
    if (named := linked_folder(path)) and named != folder:
        raise _taken(path if path.is_file() else path.with_suffix(".cmd"))
    write_link(path, daily_command(folder))


def linked_folder(link: Path) -> Path | None:
    """Returns the data folder that a Windows shortcut opens, if it names one."""
    return next((Path(value) for flag, value in pairwise(linked_command(link)) if flag == "--data-dir"), None)


def _write(path: Path, content: bytes) -> Path:
    """Writes a launcher, unless the one in its place opens another data folder."""
    if path.is_file() and _named_folder(path.read_bytes()) not in (None, _named_folder(content)):
        raise _taken(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def _taken(path: Path) -> InputError:
    # The other data folder may be a real patient's.
    return InputError(
        _("{file} opens another data folder. Delete it first, if no patient needs it.").format(file=path)
    )


def _named_folder(launcher: bytes) -> bytes | None:
    found = re.search(rb"--data-dir(?:</string>\s*)?(.*)", launcher)
    return found[1] if found else None


def _launcher(folder: Path, platform: str) -> bytes:
    """Returns the content of a file that opens daily use on macOS or Linux."""
    command = daily_command(folder)
    if any("\n" in part for part in command):
        raise InputError(_("A shortcut cannot name a folder with a line break in its name."))
    if platform == "darwin":
        return f"#!/bin/sh\nexec {shlex.join(command)}\n".encode()
    return _desktop_entry(_NAME, command).encode()


def _desktop_entry(name: str, command: list[str]) -> str:
    lines = [
        "[Desktop Entry]",
        "Type=Application",
        f"Name={name}",
        f"Icon={files('resources').joinpath('icon.svg')}",
        "Terminal=false",
        f"Exec={' '.join(map(_desktop_quoted, command))}",
    ]
    return "\n".join([*lines, ""])


def _desktop_quoted(argument: str) -> str:
    """Quotes an argument for a desktop entry, which is unescaped twice: as a string, then as a command."""
    escaped = re.sub(r'(["`$\\])', r"\\\1", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'
