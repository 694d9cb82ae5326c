"""How a simulated patient follows a scan, and how one with a small movement answers it and calls."""

import math

from paradigms.interfaces import Phase, Place, Stimulus
from paradigms.sounds import Sound
from paradigms.switch.steps import ScanStep
from paradigms.switch.sweep import LEAVE
from paradigms.symbols import HELP, WAKE, word_in
from workstation.engine.presenter import Onset, Pause, Presenter, Scene
from workstation.simulation.follower import Follower

# A new page takes a look, and then the reading of its suggestions or of its first few options.
_LOOK_S = 0.5
_READ_ONE_S = 0.2
_MOST_READ = 7
# Whoever is ready later than this in a step lets it pass.
_TOO_LATE_SHARE = 1 / 3
_SILENT_END_S = 0.4


def is_step(stimulus: Stimulus) -> bool:
    """Returns whether it is a step of a scan or a confirming cue, on the screen or spoken."""
    look = stimulus.look
    stepping = look.kind in ("speech", "silence") if isinstance(look, Sound) else isinstance(look, ScanStep)
    return stepping and not stimulus.filler


class ScanFollower(Follower):
    """Knows which step to press at, and how long it takes a person to see or hear that."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter)
        self._now_s = self._offered_s = 0.0

    def show(self, scene: Scene) -> None:
        if (scene.options, scene.page.text) != (self._scene.options, self._scene.page.text):
            self._offered_s = self._now_s
        super().show(scene)

    def poll(self, now_s: float) -> list[Onset]:
        self._now_s = now_s
        return super().poll(now_s)

    @property
    def _place(self) -> Place:
        return (self._scene.board and self._scene.board.place) or Place()

    @property
    def _confirming(self) -> str:
        return self._scene.board.confirming if self._scene.board else ""

    @property
    def _waits_for_press(self) -> bool:
        return self._scene.board is not None and self._scene.board.waits

    def _sought(self) -> str | None:
        """Returns the option that they want, or the way out of a row that lacks it."""
        wanted = self._attended()
        row = () if self._confirming else self._place.within
        return LEAVE if wanted and row and wanted not in row else wanted

    def _noticed_s(self, step: Stimulus, onset_s: float, sought: str) -> float:
        """Returns when they have heard their option named, or have found it on the screen."""
        if isinstance(step.look, Sound):
            heard_share = (
                (step.symbols.index(sought) + 1) / len(step.symbols) if sought in step.symbols else 1
            )
            return onset_s + heard_share * max(0.0, step.duration_s - _SILENT_END_S)
        read = [] if self._confirming else list(self._scene.options)
        if self._scene.page.phase is Phase.WRITING:
            read = [each for each in read if word_in(each)]
        count = read.index(sought) + 1 if sought in read else len(read)
        return max(onset_s, self._offered_s + _LOOK_S + _READ_ONE_S * min(count, _MOST_READ))

    @staticmethod
    def _is_in_time(step: Stimulus, onset_s: float, noticed_s: float) -> bool:
        return isinstance(step.look, Sound) or noticed_s < onset_s + _TOO_LATE_SHARE * step.duration_s


class Mover(ScanFollower):
    """Moves at their step and at its cues. Where nothing is scanned, they knock by moving again and again."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter)
        self._busy_until_s = -math.inf

    def poll(self, now_s: float) -> list[Onset]:
        before_s = self._now_s
        onsets = super().poll(now_s)
        if self._busy_until_s <= now_s and self._knocks():
            self._busy_until_s = self._move(self._busy_until_s if self._busy_until_s > before_s else now_s)
        return onsets

    def _move(self, cue_s: float) -> float:
        """Tries to move in answer to something noticed at that time, and returns when the try is over."""
        raise NotImplementedError

    def _react(self, stimulus: Stimulus, onset_s: float) -> None:
        if (sought := self._sought()) is None or sought not in stimulus.symbols:
            return
        noticed_s = max(self._noticed_s(stimulus, onset_s, sought), self._busy_until_s)
        if self._is_in_time(stimulus, onset_s, noticed_s):
            self._busy_until_s = self._move(noticed_s)

    def _knocks(self) -> bool:
        scene = self._scene
        if self.satisfied or self._confirming:
            return False
        if scene.board and scene.board.place:
            quiet = self._waits_for_press or scene.paused is Pause.BY_HAND
            return quiet and self._attended() in (HELP, *WAKE)
        if scene.switch is None or not scene.switch.by_movement:
            return False
        return self._attended() in ((HELP, *WAKE) if scene.switch.for_help else WAKE)
