"""Whether a screen saver or the lock screen hides the windows. Qt goes on reporting them as exposed."""

import ctypes
import os
import sys
from contextlib import suppress
from typing import Any

_SERVICES = ("org.freedesktop", "org.gnome", "org.cinnamon", "org.mate", "org.xfce")
_BUS_PATIENCE_S = 1.0
_X_SAVER_ON = 1
_SPI_GETSCREENSAVERRUNNING, _DESKTOP_SWITCHDESKTOP = 0x72, 0x100
_WTS_CURRENT_SESSION = -1
_WTS_SESSION_INFO_EX = 25
_WTS_ACTIVE = 0
_WTS_LOCKED = 0


def screen_is_hidden() -> bool:
    """Tells whether the screen is hidden, or returns False where that cannot be told.

    It may wait for the desktop, so call it from a thread.
    """
    if sys.platform == "win32":
        return _windows_hides(ctypes.windll.user32) or _session_is_locked(ctypes.windll.wtsapi32)
    return sys.platform == "linux" and (_x_server_blanks() or _desktop_says_so())


def _windows_hides(user: Any) -> bool:
    running = ctypes.c_int()
    user.SystemParametersInfoW(_SPI_GETSCREENSAVERRUNNING, 0, ctypes.pointer(running), 0)
    # The prompts for a password and for an administrator are on a desktop that we may not open.
    if desktop := user.OpenInputDesktop(0, False, _DESKTOP_SWITCHDESKTOP):
        user.CloseDesktop(desktop)
    return bool(running.value) or not desktop


class _SessionInfo(ctypes.Structure):
    """The start of Windows' WTSINFOEXW, whose data holds 64-bit times and so begins at byte 8."""

    _fields_ = (
        ("level", ctypes.c_uint32),
        ("padding", ctypes.c_uint32),
        ("session", ctypes.c_uint32),
        ("state", ctypes.c_int32),
        ("flags", ctypes.c_int32),
    )


def _session_is_locked(sessions: Any) -> bool:
    """Returns whether Windows has locked this session, or left it for another user's.

    From Windows 10 on, the lock screen is on the user's own desktop.
    """
    info = ctypes.POINTER(_SessionInfo)()
    size = ctypes.c_uint32()
    if not sessions.WTSQuerySessionInformationW(
        None, _WTS_CURRENT_SESSION, _WTS_SESSION_INFO_EX, ctypes.pointer(info), ctypes.pointer(size)
    ):
        return False
    try:
        return bool(info.contents.flags == _WTS_LOCKED or info.contents.state != _WTS_ACTIVE)
    finally:
        sessions.WTSFreeMemory(info)


class _SaverInfo(ctypes.Structure):
    _fields_ = (
        ("window", ctypes.c_ulong),
        ("state", ctypes.c_int),
        ("kind", ctypes.c_int),
        ("til_or_since", ctypes.c_ulong),
        ("idle", ctypes.c_ulong),
        ("event_mask", ctypes.c_ulong),
    )


def _x_server_blanks() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xlib, extension = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXss.so.1")
    except OSError:
        return False
    xlib.XOpenDisplay.restype = ctypes.c_void_p
    xlib.XDefaultRootWindow.restype = ctypes.c_ulong
    if not (display := ctypes.c_void_p(xlib.XOpenDisplay(None))):
        return False
    info = _SaverInfo()
    unused = ctypes.byref(ctypes.c_int())
    if extension.XScreenSaverQueryExtension(display, unused, unused):
        root = ctypes.c_ulong(xlib.XDefaultRootWindow(display))
        extension.XScreenSaverQueryInfo(display, root, ctypes.byref(info))
    xlib.XCloseDisplay(display)
    return bool(info.state == _X_SAVER_ON)


def _desktop_says_so() -> bool:
    if not os.environ.get("DBUS_SESSION_BUS_ADDRESS"):
        return False
    from jeepney import DBusAddress, MessageFlag, new_method_call  # installed on Linux only
    from jeepney.io.blocking import open_dbus_connection

    with suppress(OSError, ValueError, RuntimeError), open_dbus_connection() as bus:
        for name in (f"{service}.ScreenSaver" for service in _SERVICES):
            question = new_method_call(DBusAddress("/" + name.replace(".", "/"), name, name), "GetActive")
            # Asking must not start another desktop's screen saver.
            question.header.flags |= MessageFlag.no_auto_start
            with suppress(TimeoutError):
                if bus.send_and_get_reply(question, timeout=_BUS_PATIENCE_S).body == (True,):
                    return True
    return False
