"""Picks the patient's switch out of a window's keys."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence

from workstation.live.messages.display_and_sound import Key

_TYPING_S, _THINKING_S = 2.0, 60.0
# No keyboard waits this long to repeat a key that is held.
_REPEATS_WITHIN_S = 2.5
_LONG_AGO_S = 60.0
# X11 repeats a key as a release and a press at one time, and on a busy computer Qt takes these for real.
# So a release waits for such a press: for two ticks, since after a hiccup the first comes before any key.
_SAME_TIME_MS, _TICK_MS, _TICKS = 20, 40, 2


def key_name(event: QKeyEvent) -> str:
    return QKeySequence(event.key()).toString()


class SwitchKeys:
    """Tells the switch's keys from typing.

    Many switches send Space or Enter. Amid other keys a space is someone's typing, but Enter never is.
    """

    def __init__(self, send: Callable[[Key], None], half_typed: Callable[[], bool] = lambda: False) -> None:
        """Starts without any keys.

        `half_typed` says that the cursor stands after a word, so its typist may only be thinking.
        """
        self.key = self.second_key = ""
        self._half_typed = half_typed
        self._typed_s = -math.inf
        self._first, self._second = _HeldKey(send, second=False), _HeldKey(send, second=True)

    def listen_for(self, key: str = "", second_key: str = "") -> None:
        self.key = key
        self.second_key = second_key

    def is_switch(self, event: QKeyEvent) -> bool:
        return key_name(event) in filter(None, (self.key, self.second_key))

    def takes(self, event: QEvent) -> bool:
        if not (self.key and isinstance(event, QKeyEvent)):
            return False
        if event.type() == QEvent.Type.ShortcutOverride:
            # Or a button with that key would get it, such as the one that answers an alarm.
            if is_switch := self.is_switch(event):
                event.accept()
            return is_switch
        now_s = time.perf_counter()
        if not self.is_switch(event):
            self._typed_s = now_s if event.text() else self._typed_s
            return False
        held = self._first if key_name(event) == self.key else self._second
        typing = now_s - self._typed_s < (_THINKING_S if self._half_typed() else _TYPING_S)
        if typing and event.text() and event.text().isprintable() and not held.down:
            return False
        held.follow(event, now_s)
        return True


class _HeldKey:
    """Sends when one key goes down and comes up, and leaves out the keyboard's repeats."""

    def __init__(self, send: Callable[[Key], None], second: bool) -> None:
        self._send = send
        self._second = second
        self.down = False
        self._seen_s = -math.inf
        self._release_ms = self._ticks = 0
        self._release = QTimer(interval=_TICK_MS)
        """It runs while a release waits."""
        self._release.timeout.connect(self._tick)

    def follow(self, event: QKeyEvent, now_s: float) -> None:
        pressed = event.type() == QEvent.Type.KeyPress
        lately = now_s - self._seen_s < _REPEATS_WITHIN_S
        # After a key was let go in another window, Qt marks its next press here as a repeat.
        repeats = event.isAutoRepeat() and (lately or not pressed)
        if self._release.isActive() and pressed and event.timestamp() - self._release_ms <= _SAME_TIME_MS:
            self._release.stop()
            repeats = True
        elif self._release.isActive():
            self._let_go()
        if not (repeats or pressed):
            self._release_ms = event.timestamp()
            self._ticks = 0
            self._release.start()
        elif not (repeats and self.down and lately):
            # If it went down before we listened, it is stuck, and letting it go is no press.
            self.down = True
            self._send(Key(True, now_s - _LONG_AGO_S if repeats else now_s, self._second))
        self._seen_s = now_s

    def _tick(self) -> None:
        self._ticks += 1
        if self._ticks >= _TICKS:
            self._let_go()

    def _let_go(self) -> None:
        self._release.stop()
        self.down = False
        self._send(Key(False, self._seen_s, self._second))
