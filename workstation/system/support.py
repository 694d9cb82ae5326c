"""The support file: one page of text from which a fault can be diagnosed, with nothing about any patient."""

import platform
from datetime import datetime
from importlib import metadata
from pathlib import Path

from platformdirs import user_desktop_path

from workstation import __version__
from workstation.store.database.disk import free_bytes
from workstation.system.log import LOGS
from workstation.system.tracebacks import without_folders


def save_support_file(folder: Path, path: Path | None = None) -> Path:
    """Saves the support file.

    Without a `path` it goes on the desktop or, where there is none, into the data folder.
    """
    if path is None:
        desktop = user_desktop_path()
        path = (
            desktop if desktop.is_dir() else folder
        ) / f"bci-workstation-support-{datetime.now():%Y%m%d-%H%M%S}.txt"
    parts = [_about_this_computer(folder)]
    for file in sorted((folder / LOGS).glob("*")):
        if text := file.read_text(encoding="utf-8", errors="replace"):
            parts.append(f"===== {file.name}\n{without_folders(text)}")
    path.write_text("\n".join(parts), encoding="utf-8")
    return path


def _about_this_computer(folder: Path) -> str:
    """Describes the computer without opening the database, which may be what is broken."""
    packages = sorted({f"{each.name} {each.version}" for each in metadata.distributions()}, key=str.casefold)
    return (
        f"BCI Workstation {__version__}: support file of {datetime.now().astimezone():%Y-%m-%d %H:%M %z}\n"
        "It holds no names, messages or EEG.\n\n"
        f"System: {platform.platform()}, Python {platform.python_version()}\n"
        f"Free on the data folder's disk: {free_bytes(folder) // 10**6} MB\n"
        f"Packages: {', '.join(packages)}\n"
    )
