"""Keeps the computer and its screen awake, and looks whether the screen is hidden all the same."""

import logging
import threading
import time

from devices.desktop.screen_saver import screen_is_hidden

_LOOK_EVERY_S = 1.0
_TRUSTED_S = 15.0

_log = logging.getLogger("bciw.desktop")


class KeepAwake:
    """Lasts until it is closed. Each of its two jobs has a thread, since a desktop can be slow to answer."""

    def __init__(self) -> None:
        self.refused = False
        """The system would not promise to stay awake."""
        self._hidden = False
        self._looked_s = time.monotonic()
        self._over = threading.Event()
        for job in (self._keep_awake, self._look):
            threading.Thread(target=job, daemon=True).start()

    @property
    def screen_hidden(self) -> bool:
        """Whether the screen is hidden. It also counts as hidden while looking at it fails or hangs."""
        return self._hidden or time.monotonic() - self._looked_s > _TRUSTED_S

    def close(self) -> None:
        self._over.set()

    def _keep_awake(self) -> None:
        try:
            from wakepy import keep

            with keep.presenting(on_fail="pass") as mode:
                self.refused = not mode.active
                self._over.wait()
        finally:
            self.refused = True

    def _look(self) -> None:
        failing = False
        while not self._over.wait(_LOOK_EVERY_S):
            try:
                self._hidden = screen_is_hidden()
            except Exception:
                if not failing:
                    _log.exception("Looking for a screen saver has failed")
                failing = True
            else:
                failing = False
                self._looked_s = time.monotonic()
