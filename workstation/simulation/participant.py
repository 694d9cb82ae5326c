"""The simulated participant. It reacts to what is presented, and only its head knows its intent."""

import math
from collections import deque

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.hearing import Heard
from paradigms.interfaces import Phase, Stimulus
from paradigms.sounds import Sound
from paradigms.switch.steps import ScanStep
from paradigms.symbols import READY, symbol_for
from workstation.engine.presenter import Presenter, Scene
from workstation.records.run_plan import Intent
from workstation.simulation.presenter_tap import PresenterTap
from workstation.simulation.typist import Typist


class Follower(PresenterTap):
    """Follows the scenes, and knows which option serves its intent."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter, self._react)
        self._scene = Scene()
        self._typist: Typist | None = None
        self._intents: deque[Intent] = deque()
        self._said_before = self._choices_before = 0

    def sit_down(self, typist: Typist) -> None:
        """A new run begins."""
        self._typist, self._scene = typist, Scene()
        self.want()

    def want(self, *intents: Intent) -> None:
        """One after the other. With none left, the patient follows cues and questions but starts nothing."""
        self._intents = deque(intents)
        self._said_before = self._scene.page.said.number if self._scene.page.said else 0
        self._choices_before = self._scene.page.choices
        self._look()

    @property
    def satisfied(self) -> bool:
        return not self._intents

    def show(self, scene: Scene) -> None:
        self._scene = scene
        self._look()
        super().show(scene)

    def _react(self, stimulus: Stimulus, onset_s: float) -> None:
        raise NotImplementedError

    def _look(self) -> None:
        if (
            self._intents
            and self._typist
            and self._typist.granted(
                self._intents[0], self._scene.page, self._said_before, self._choices_before
            )
        ):
            self.want(*list(self._intents)[1:])

    def _attended(self) -> str | None:
        page, intent = self._scene.page, self._intents[0] if self._intents else None
        if intent and intent.kind == "sleep":
            return None
        if page.target or page.phase is Phase.ASKED:
            return page.target or self._answer(intent)
        if page.phase is Phase.PROVING and not intent:
            return READY
        return self._typist.option_for(intent, page, self._scene.options) if intent and self._typist else None

    def _calls_for_press(self, stimulus: Stimulus) -> bool:
        """Returns whether this step of a scan, or confirming cue, is one to press at."""
        board, wanted = self._scene.board, self._attended()
        waits = board is not None and board.prompt == "press" and not stimulus.filler
        return bool(wanted) and (wanted in stimulus.symbols or waits)

    def _answer(self, intent: Intent | None) -> str | None:
        """Returns the intended phrase if a question offers it, or else its first answer, such as Yes."""
        options = self._scene.options
        meant = symbol_for(intent.text) if intent and intent.kind == "phrase" else ""
        return meant if meant in options else next(iter(options), None)


class Participant(Follower):
    """Attends to the option that it wants, and tells the synthetic head."""

    def __init__(self, presenter: Presenter, amplifier: SimulatedAmplifier) -> None:
        super().__init__(presenter)
        self._amplifier = amplifier
        self._moving_until_s = -math.inf

    def _react(self, stimulus: Stimulus, onset_s: float) -> None:
        head, seen_s = self._amplifier.head, onset_s - self._amplifier.start_s
        reaction = stimulus.trial_type(wanted := self._attended())
        if _is_step(stimulus):
            if self._calls_for_press(stimulus) and seen_s >= self._moving_until_s:
                self._moving_until_s = head.move(seen_s)
        elif isinstance(sound := stimulus.look, Sound):
            heard = Heard(seen_s, sound.side, sound.row, sound.period_s)
            head.hear(heard, reaction == "target", bool(wanted) and not stimulus.filler)
        elif not stimulus.classes:
            head.see_flash(seen_s, reaction == "target", not wanted and self._gazed_at() in stimulus.symbols)
        else:
            head.meet_cue(stimulus.classes, seen_s, stimulus.duration_s)
            if reaction != "cue":
                head.perform(reaction, seen_s, stimulus.duration_s)

    def _gazed_at(self) -> str | None:
        gaze, board = self._amplifier.head.ward.gaze, self._scene.board
        return board.option_at(*gaze) if gaze and board else None


def _is_step(stimulus: Stimulus) -> bool:
    """Returns whether it is a step of a scan or a confirming cue, on the screen or spoken."""
    if isinstance(look := stimulus.look, Sound):
        return look.kind in ("speech", "silence") and not stimulus.filler
    return isinstance(look, ScanStep) and not stimulus.filler
