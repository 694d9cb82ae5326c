"""The libraries that Qt and sound expect Linux to have. The set-up imports this before pip has run."""

import ctypes
import os
import sys

# Each library, and the Debian or Ubuntu package that holds it.
_FOR_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


_FOR_SOUND = {"libportaudio.so.2": "libportaudio2", "libpulse.so.0": "libpulse0"}


def missing_packages(x11: bool, sound: bool = False) -> list[str]:
    if not sys.platform.startswith("linux"):
        return []
    return [
        package
        for library, package in (_FOR_QT | (_FOR_X11 if x11 else {}) | (_FOR_SOUND if sound else {})).items()
        if not _loads(library)
    ]


def needs_x11() -> bool:
    default = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    return (os.environ.get("QT_QPA_PLATFORM") or default) == "xcb"


def display_problem() -> str:
    """Returns why no window can open, or nothing. Qt itself would abort the process."""
    if missing := missing_packages(needs_x11()):
        return f"System libraries are missing. On Debian or Ubuntu: sudo apt-get install {' '.join(missing)}"
    if sys.platform.startswith("linux") and needs_x11() and not os.environ.get("DISPLAY"):
        return "There is no screen to open a window on (DISPLAY is not set). The bciw command needs none."
    return ""


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
