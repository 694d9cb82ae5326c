"""Shares one screen between the patient's display and the caregiver's window, which stand side by side."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QGuiApplication

PANEL_WIDTH = 380


def can_tile() -> bool:
    """Tells whether windows can be placed side by side.

    Wayland lets no window choose its place, and offscreen windows share no desktop.
    """
    return not QGuiApplication.platformName().startswith(("wayland", "offscreen"))


def display_tile() -> QRect:
    return _room().adjusted(0, 0, -PANEL_WIDTH, 0)


def panel_tile() -> QRect:
    room = _room()
    return room.adjusted(room.width() - PANEL_WIDTH, 0, 0, 0)


def display_flags(tiled: bool) -> Qt.WindowType:
    """Returns the display's window flags.

    A tile needs no title bar, which would be bright, and by which it could be dragged over the panel.
    """
    return Qt.WindowType.Window | Qt.WindowType.FramelessWindowHint if tiled else Qt.WindowType.Window


def _room() -> QRect:
    return QGuiApplication.primaryScreen().availableGeometry()
