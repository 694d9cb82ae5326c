"""Paths for libraries that open files through Windows' 8-bit calls."""

import ctypes
import hashlib
import os
import shutil
import sys
from pathlib import Path


def plain_path(path: Path) -> Path:
    """Returns the same file or folder by a name that is all ASCII, as far as one can be had."""
    if sys.platform != "win32" or str(path).isascii():
        return path
    if str(short := short_path(path)).isascii():
        return short
    # A disk can have short names turned off.
    mark = hashlib.sha256(f"{path} {path.stat().st_mtime_ns}".encode()).hexdigest()[:12]
    copy = Path(os.environ.get("PROGRAMDATA", "C:/ProgramData"), "bci-workstation", mark + path.suffix)
    if not copy.exists():
        copy.parent.mkdir(exist_ok=True)
        draft = copy.with_name(f"{copy.name}-{os.getpid()}")
        (shutil.copytree if path.is_dir() else shutil.copyfile)(path, draft)
        if not copy.exists():
            draft.rename(copy)
    return copy


def short_path(path: Path) -> Path:
    """Returns Windows' short (8.3) name for a file or folder, or the path itself if it has none."""
    short = ctypes.create_unicode_buffer(32_768)
    if sys.platform == "win32" and ctypes.windll.kernel32.GetShortPathNameW(str(path), short, len(short)):
        return Path(short.value)
    return path
