"""Decides what is heard as a run's scene changes."""

from paradigms.two_way.paradigm import TwoWayBoard
from paradigms.wording import wording
from workstation.engine.presenter import Scene
from workstation.live.remote_sound import RemoteSound
from workstation.protocols.table import find_paradigm
from workstation.settings import Settings

_PREPARATION_HZ, _ACTION_HZ = 1200.0, 500.0
_REWARD_HZ = (660.0, 830.0, 990.0)


class Accompanist:
    def __init__(self, sound: RemoteSound, settings: Settings, language: str) -> None:
        self._sound, self._settings, self._language = sound, settings, language
        self._entry = find_paradigm(settings.paradigm)
        self._before = Scene()

    def say(self, text: str) -> None:
        self._sound.say(text, self._language, self._settings.voice)

    def follow(self, scene: Scene, real_time: bool) -> None:
        before, self._before = self._before, scene
        board = scene.board if isinstance(scene.board, TwoWayBoard) and real_time else None
        # A patient who goes by ear would otherwise hear only that everything has stopped.
        by_ear = self._entry.by_ear or self._entry.speaks_cues(self._settings)
        if by_ear and real_time and scene.paused not in ("", "no_sound", before.paused):
            self.say(wording(self._language).prompts[scene.paused])
        if scene.question and scene.question != before.question and real_time:
            self.say(scene.question)
        if board and board.goals:
            if scene.preparing and not before.preparing:
                self._sound.beep(_PREPARATION_HZ)
            if scene.active and not before.active:
                self._sound.beep(_ACTION_HZ)
            if scene.page.text != before.page.text and scene.page.text.endswith("✓"):
                self._sound.beep(*_REWARD_HZ)
        level = board.level if board and self._entry.hums(self._settings) else None
        # The ball sinks with positivity, and so does the pitch.
        self._sound.hum(-level if level is not None and board and board.goals else level)
