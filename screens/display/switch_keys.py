"""Picks the patient's switch out of a window's keys."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence

from workstation.live.messages import Key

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
    """Many switches send Space or Enter. Amid other keys a space is someone's typing, but Enter never is."""

    def __init__(self, send: Callable[[Key], None], half_typed: Callable[[], bool] = lambda: False) -> None:
        """`half_typed` says that the cursor stands after a word, so its typist may only be thinking."""
        self.key, self._send, self._half_typed = "", send, half_typed
        self._typed_s, self._seen_s, self._down = -math.inf, -math.inf, False
        self._release_ms = self._ticks = 0
        self._release = QTimer(interval=_TICK_MS)
        """It runs while a release waits."""
        self._release.timeout.connect(self._tick)

    def takes(self, event: QEvent) -> bool:
        if not (self.key and isinstance(event, QKeyEvent)):
            return False
        if event.type() == QEvent.Type.ShortcutOverride:
            # Or a button with that key would get it, such as the one that answers an alarm.
            if is_switch := key_name(event) == self.key:
                event.accept()
            return is_switch
        now_s = time.perf_counter()
        if key_name(event) != self.key:
            self._typed_s = now_s if event.text() else self._typed_s
            return False
        typing = now_s - self._typed_s < (_THINKING_S if self._half_typed() else _TYPING_S)
        if typing and event.text() and event.text().isprintable() and not self._down:
            return False
        self._follow(event, now_s)
        self._seen_s = now_s
        return True

    def _follow(self, event: QKeyEvent, now_s: float) -> None:
        pressed, lately = event.type() == QEvent.Type.KeyPress, now_s - self._seen_s < _REPEATS_WITHIN_S
        # After a key was let go in another window, Qt marks its next press here as a repeat.
        repeats = event.isAutoRepeat() and (lately or not pressed)
        if self._release.isActive() and pressed and event.timestamp() - self._release_ms <= _SAME_TIME_MS:
            self._release.stop()
            repeats = True
        elif self._release.isActive():
            self._let_go()
        if not (repeats or pressed):
            self._release_ms, self._ticks = event.timestamp(), 0
            self._release.start()
        elif not (repeats and self._down and lately):
            # If it went down before we listened, it is stuck, and letting it go is no press.
            self._down = True
            self._send(Key(True, now_s - _LONG_AGO_S if repeats else now_s))

    def _tick(self) -> None:
        self._ticks += 1
        if self._ticks >= _TICKS:
            self._let_go()

    def _let_go(self) -> None:
        self._release.stop()
        self._down = False
        self._send(Key(False, self._seen_s))
