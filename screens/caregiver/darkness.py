"""Darkens the caregiver's window at night."""

import time

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QLabel, QWidget

from models.translation import _

LIT_S = 60.0


class Darkness(QLabel):
    """Lies over the window, except during an alarm and for a minute after someone has used it."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window, wordWrap=True)
        self.setProperty("role", "darkness")
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._night = False
        self._lit_until_s = 0.0
        self._pointer = QCursor.pos()
        self._had_focus: QWidget | None = None
        self.hide()

    def say(self, sentence: str) -> None:
        """Shows a sentence that someone must be able to read without lighting up the room."""
        hint = _("Move the mouse to see this window.")
        self.setText(f"{sentence}\n\n{hint}".strip())

    def follow(self, night: bool, needed: bool) -> None:
        """Darkens or lights the window. It is `needed` while an alarm rings, or someone is at work in it."""
        if night and not self._night:
            self._lit_until_s, self._pointer = 0.0, QCursor.pos()
        self._night = night
        if night and (needed or QCursor.pos() != self._pointer):
            self.light()
        elif night and time.monotonic() >= self._lit_until_s:
            self._darken()
        elif not night:
            self.light()

    def light(self) -> None:
        self._lit_until_s, self._pointer = time.monotonic() + LIT_S, QCursor.pos()
        if not self.isHidden():
            (self._had_focus or self.window()).setFocus()
            self.hide()

    def _darken(self) -> None:
        if self.isHidden():
            self._had_focus = self.window().focusWidget()
            self.show()
            self.raise_()
            # A key that is pressed in the dark must not ask the sleeper a question.
            self.setFocus()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress):
            self.light()
            return True
        return super().event(event)
