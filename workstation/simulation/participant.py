"""The simulated participant. It reacts to what is presented, and only its head knows its intent."""

import math
from collections import deque

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.hearing import Heard
from paradigms.interfaces import Phase, Stimulus
from paradigms.sounds import Sound
from paradigms.switch.steps import ScanStep
from paradigms.symbols import READY, symbol_for, word_in
from workstation.engine.presenter import Onset, Presenter, Scene
from workstation.records.run_plan import Intent
from workstation.simulation.presenter_tap import PresenterTap
from workstation.simulation.typist import Typist

# A new page takes a look and then the reading of its suggestions, or of its first few options.
_LOOK_S, _READ_ONE_S, _MOST_READ = 0.5, 0.2, 7
# Whoever finds their option later than this in its step lets the step pass.
_TOO_LATE_SHARE = 1 / 3
_SILENT_END_S = 0.4


class Follower(PresenterTap):
    """Follows the scenes, and knows which option serves its intent."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter, self._react)
        self._scene = Scene()
        self._typist: Typist | None = None
        self._intents: deque[Intent] = deque()
        self._said_before = self._choices_before = 0
        self._now_s = self._offered_s = 0.0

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
        if (scene.options, scene.page.text) != (self._scene.options, self._scene.page.text):
            self._offered_s = self._now_s
        self._scene = scene
        self._look()
        super().show(scene)

    def poll(self, now_s: float) -> list[Onset]:
        self._now_s = now_s
        return super().poll(now_s)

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

    def _noticed_s(self, step: Stimulus, onset_s: float) -> float | None:
        """Returns when they have seen or heard that this is their step, or None if that is too late."""
        wanted = self._attended()
        if wanted not in step.symbols:
            return onset_s
        if isinstance(step.look, Sound):
            heard_share = (step.symbols.index(wanted) + 1) / len(step.symbols)
            return onset_s + heard_share * max(0.0, step.duration_s - _SILENT_END_S)
        options = self._scene.options
        read = (
            [each for each in options if word_in(each)]
            if self._scene.page.phase is Phase.WRITING
            else options
        )
        count = read.index(wanted) + 1 if wanted in read else len(read)
        found_s = self._offered_s + _LOOK_S + _READ_ONE_S * min(count, _MOST_READ)
        return max(onset_s, found_s) if found_s < onset_s + _TOO_LATE_SHARE * step.duration_s else None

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
            self._move_at(stimulus, onset_s)
        elif isinstance(sound := stimulus.look, Sound):
            heard = Heard(seen_s, sound.side, sound.row, sound.period_s)
            head.hear(heard, reaction == "target", bool(wanted) and not stimulus.filler)
        elif not stimulus.classes:
            head.see_flash(seen_s, reaction == "target", not wanted and self._gazed_at() in stimulus.symbols)
        else:
            head.meet_cue(stimulus.classes, seen_s, stimulus.duration_s)
            if reaction != "cue":
                head.perform(reaction, seen_s, stimulus.duration_s)

    def _move_at(self, step: Stimulus, onset_s: float) -> None:
        """Makes the head's small movement, where a user of a switch would press."""
        if onset_s < self._moving_until_s or not self._calls_for_press(step):
            return
        if (noticed_s := self._noticed_s(step, onset_s)) is not None:
            start_s = self._amplifier.start_s
            self._moving_until_s = start_s + self._amplifier.head.move(noticed_s - start_s)

    def _gazed_at(self) -> str | None:
        gaze, board = self._amplifier.head.ward.gaze, self._scene.board
        return board.option_at(*gaze) if gaze and board else None


def _is_step(stimulus: Stimulus) -> bool:
    """Returns whether it is a step of a scan or a confirming cue, on the screen or spoken."""
    if isinstance(look := stimulus.look, Sound):
        return look.kind in ("speech", "silence") and not stimulus.filler
    return isinstance(look, ScanStep) and not stimulus.filler
