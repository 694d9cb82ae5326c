"""What hides the patient's display. Windows' calls are stand-ins that follow Microsoft's documentation."""

import ctypes
import struct
import sys
import threading
from contextlib import closing
from multiprocessing import Pipe
from types import SimpleNamespace

import pytest

from devices.desktop import foreground, keep_awake
from devices.desktop.screen_saver import screen_is_hidden
from screens.display import process
from tests.sound_server import wait_for
from workstation.live.messages.display_and_sound import (
    DisplayCovered,
    Focus,
    InFront,
    OpenDisplay,
    UncoverDisplay,
)

OTHER_WINDOW = 2**40


@pytest.mark.parametrize(
    ("state", "flags", "hidden"), [(0, 1, False), (0, 0, True), (4, 1, True), (0, -1, False)]
)
def test_the_lock_screen_of_windows_10_and_another_users_session_hide_the_display(
    monkeypatch, state, flags, hidden
):
    answer = ctypes.create_string_buffer(struct.pack("<I4xIii", 1, 1, state, flags))
    freed = []

    def query(server, session, kind, buffer, size):
        assert (session, kind) == (-1, 25)
        ctypes.cast(buffer, ctypes.POINTER(ctypes.c_void_p))[0] = ctypes.addressof(answer)
        return True

    # The user's own desktop stays open, and no screen saver runs.
    user = SimpleNamespace(
        SystemParametersInfoW=lambda *details: 1, OpenInputDesktop=lambda *details: 1, CloseDesktop=bool
    )
    sessions = SimpleNamespace(WTSQuerySessionInformationW=query, WTSFreeMemory=freed.append)
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "windll", SimpleNamespace(user32=user, wtsapi32=sessions), raising=False)
        patch.setattr(sys, "platform", "win32")
        found = screen_is_hidden()
    assert (found, len(freed)) == (hidden, 1)


@pytest.mark.parametrize("fault", ["raises", "hangs"])
def test_a_screen_that_cannot_be_looked_at_counts_as_hidden_until_it_can(monkeypatch, fault):
    works = threading.Event()

    def look():
        if fault == "raises" and not works.is_set():
            raise OSError
        return not works.wait()

    monkeypatch.setattr(keep_awake, "screen_is_hidden", look)
    monkeypatch.setattr(keep_awake.KeepAwake, "_keep_awake", lambda self: None)
    monkeypatch.setattr(keep_awake, "_LOOK_EVERY_S", 0.01)
    monkeypatch.setattr(keep_awake, "_TRUSTED_S", 0.2)
    with closing(keep_awake.KeepAwake()) as watching:
        wait_for(lambda: watching.screen_hidden)
        works.set()
        wait_for(lambda: not watching.screen_hidden)
        monkeypatch.setattr(keep_awake, "_TRUSTED_S", 60)
    assert not watching.screen_hidden


class Windows:
    """Refuses the keyboard to the display. Another window lies over `cover`, as left, top, right, bottom."""

    def __init__(self):
        self.cover = (0, 0, 1000, 1000)
        self.lifts = True
        self.topmost = False
        self.allowed = []
        self._display = None

    def AllowSetForegroundWindow(self, process_id):
        self.allowed.append(process_id)

    def SetWindowPos(self, window, place, x, y, width, height, flags):
        self.topmost = place == -1
        if self.topmost and flags & 0x10 and self.lifts:
            self.cover = (0, 0, 0, 0)

    def GetWindowRect(self, window, area):
        self._display = window
        area.contents.right = area.contents.bottom = 1000
        return True

    def WindowFromPoint(self, point):
        left, top, right, bottom = self.cover
        return OTHER_WINDOW if left <= point.x < right and top <= point.y < bottom else self._display

    def GetAncestor(self, window, kind):
        return window

    def GetForegroundWindow(self):
        return OTHER_WINDOW


@pytest.fixture
def windows(monkeypatch):
    stand_in = Windows()
    monkeypatch.setattr(foreground, "_user32", lambda: stand_in)
    monkeypatch.setattr(process, "_on_windows", lambda: True)
    monkeypatch.setattr(process, "_ASK_WINDOWS_EVERY_S", 0)
    return stand_in


@pytest.fixture
def tell(qtbot, windows):
    """Returns a function that sends orders to a display, and returns what it says of cover and focus."""
    ours, theirs = Pipe()
    display = process.PatientDisplay(theirs)
    display._timer.timeout.disconnect()

    def send(*orders):
        for order in orders:
            ours.send(order)
        display._tick()
        qtbot.waitUntil(lambda: display.surface.isExposed() and display.surface.isActive())
        display._tick()
        said = []
        while ours.poll():
            said.append(ours.recv())
        return [each for each in said if isinstance(each, DisplayCovered | Focus)]

    yield send
    display._timer.stop()
    display.surface.destroy()
    ours.close()
    theirs.close()


def test_a_display_that_is_refused_the_keyboard_gets_on_top_and_does_not_claim_the_switch(windows, tell):
    assert tell(OpenDisplay(True, False, ("Space",)), InFront((0, 0, 1000, 1000))) == []
    assert not windows.topmost
    windows.cover = (0, 900, 1000, 1000)  # the taskbar
    assert tell() == []
    windows.cover = (400, 400, 600, 600)
    assert tell() == [DisplayCovered(True)]
    assert tell(UncoverDisplay()) == [DisplayCovered(False)]


def test_a_display_that_cannot_get_on_top_says_that_it_is_covered(windows, tell):
    windows.lifts = False
    assert tell(OpenDisplay(True, False)) == [DisplayCovered(True)]
    assert tell(UncoverDisplay()) == []


def test_a_press_lets_any_process_come_to_the_front(windows):
    foreground.allow_foreground()
    assert windows.allowed == [-1]
