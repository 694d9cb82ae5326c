"""Lets the patient see and hear that help has been called, and then that someone has answered."""

import time

from workstation.engine.engine import Engine
from workstation.engine.presenter import Call
from workstation.live.audio_feedback import AudioFeedback

_REMIND_EVERY_S = 30.0
_ANSWER_SHOWN_S = 30.0


class CallFeedback:
    """For a patient who goes by ear, it speaks between two trials, and the next one waits for it."""

    def __init__(self) -> None:
        self._call: Call | None = None
        self._speak_s: float | None = None
        self._changed_s = 0.0

    def called(self) -> None:
        """The run itself says so the first time."""
        if self._call is not Call.OPEN:
            self._call, self._speak_s = Call.OPEN, time.monotonic() + _REMIND_EVERY_S

    @property
    def is_open(self) -> bool:
        return self._call is Call.OPEN

    def answered(self, announce: bool = True) -> None:
        if self.is_open:
            self._call, self._changed_s = Call.ANSWERED, time.monotonic()
            self._speak_s = self._changed_s if announce else None

    def step(self, engine: Engine, voice: AudioFeedback | None) -> None:
        now_s = time.monotonic()
        if self._call is Call.ANSWERED and not self._speak_s and now_s > self._changed_s + _ANSWER_SHOWN_S:
            self._call = None
        engine.show_call(self._call)
        if not self._call or self._speak_s is None or now_s < self._speak_s:
            return
        if voice:
            if voice.by_ear and not engine.make_room(voice.seconds_for(self._call)):
                return
            voice.announce(self._call)
        self._speak_s = now_s + _REMIND_EVERY_S if self._call is Call.OPEN else None
