"""The desktop shortcut and the log-in entry, which both open daily use, and Linux's menu entry."""

import os
import plistlib
import re
import shlex
import sys
from importlib.resources import files
from pathlib import Path

from platformdirs import user_data_path, user_desktop_path

from models.errors import InputError
from models.translation import _

_NAME = "BCI Workstation daily"
_AGENT = "bci-workstation.daily"


def daily_command(folder: Path) -> list[str]:
    """Returns the command that opens daily use on the data in `folder`."""
    # Closing a console would end the alarm. With -P, a folder named `models` beside the shortcut does no
    # harm.
    python = re.sub(r"(?i)python\.exe$", "pythonw.exe", sys.executable)
    return [python, "-P", "-m", "screens", "--daily", "--data-dir", str(folder)]


def create_shortcut(folder: Path, desktop: Path | None = None, platform: str = sys.platform) -> Path:
    """Puts a shortcut on the desktop. It names no patient, so it gives nothing away and outlasts a change."""
    suffix, content = _launcher(folder, platform)
    path = _write((desktop or user_desktop_path()) / f"{_NAME}{suffix}", content)
    path.chmod(0o755)
    return path


def add_to_menu() -> Path:
    """Puts the workstation in a Linux desktop's menu. On Windows the installer does that."""
    entry = _desktop_entry("BCI Workstation", [sys.executable, "-P", "-m", "screens"])
    path = user_data_path() / "applications" / "bci-workstation.desktop"
    return _write(path, f"{entry}Categories=Utility;Accessibility;\n".encode())


def starts_at_login(folder: Path, platform: str = sys.platform) -> bool:
    """Returns whether the log-in entry is there, and runs this installation on this data folder."""
    try:
        path, content = _login_entry(folder, platform)
        lines = path.read_bytes().splitlines()
    except (OSError, InputError):
        return False
    # A desktop's own settings add lines to the entry, and switch it off with one of these.
    switched_off = {b"Hidden=true", b"X-GNOME-Autostart-enabled=false"} & set(lines)
    return set(content.splitlines()) <= set(lines) and not switched_off


def start_at_login(folder: Path, wanted: bool, platform: str = sys.platform) -> None:
    """Adds or removes the entry that opens daily use when this user logs in. There is only ever one."""
    path, content = _login_entry(folder, platform)
    try:
        if wanted:
            _write(path, content)
        else:
            path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            _("{file} could not be changed: {cause}.").format(file=path, cause=error.strerror or error)
        ) from error


def _login_entry(folder: Path, platform: str) -> tuple[Path, bytes]:
    """Returns where the system looks for the entry, and what it holds."""
    if platform == "darwin":
        # Without the last two, launchd would slow the program, and end the guardian with the window.
        agent = {
            "Label": _AGENT,
            "ProgramArguments": daily_command(folder),
            "RunAtLoad": True,
            "ProcessType": "Interactive",
            "AbandonProcessGroup": True,
        }
        return Path.home() / "Library" / "LaunchAgents" / f"{_AGENT}.plist", plistlib.dumps(agent)
    if platform == "win32":
        roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
        place = roaming / "Microsoft" / "Windows" / "Start Menu" / "Programs" / "Startup"
    else:
        place = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "autostart"
    suffix, content = _launcher(folder, platform)
    return place / f"{_NAME}{suffix}", content


def _write(path: Path, content: bytes) -> Path:
    """Refuses to take the place of one that opens another data folder, which may be a real patient's."""
    if path.is_file() and _named_folder(path.read_bytes()) not in (None, _named_folder(content)):
        raise InputError(
            _("{file} opens another data folder. Delete it first, if no patient needs it.").format(file=path)
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def _named_folder(launcher: bytes) -> bytes | None:
    found = re.search(rb"--data-dir(?:</string>\s*)?(.*)", launcher)
    return found[1] if found else None


def _launcher(folder: Path, platform: str) -> tuple[str, bytes]:
    """Returns the suffix and the content of a file that opens daily use when it is opened."""
    command = daily_command(folder)
    if any("\n" in part for part in command):
        raise InputError(_("A shortcut cannot name a folder with a line break in its name."))
    if platform == "win32":
        # In a batch file, a percent sign starts a variable even between quotes.
        quoted = " ".join(f'"{part}"' for part in command).replace("%", "%%")
        suffix, text = ".cmd", f'@chcp 65001 >nul\r\n@start "" {quoted}\r\n'
    elif platform == "darwin":
        suffix, text = ".command", f"#!/bin/sh\nexec {shlex.join(command)}\n"
    else:
        suffix, text = ".desktop", _desktop_entry(_NAME, command)
    return suffix, text.encode()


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
    """A desktop entry is unescaped twice: as a string, and then as a command."""
    escaped = re.sub(r'(["`$\\])', r"\\\1", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'
