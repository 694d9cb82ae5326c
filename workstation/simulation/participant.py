"""The simulated participant. It reacts to what is presented, and only its head knows its intent."""

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.hearing import Heard
from paradigms.interfaces import Stimulus
from paradigms.sounds import Sound
from workstation.engine.presenter import Presenter
from workstation.simulation.human_typist import flashing_beside
from workstation.simulation.scanners import Mover, is_step


class Participant(Mover):
    """Attends to the option that it wants, and tells the synthetic head."""

    def __init__(self, presenter: Presenter, amplifier: SimulatedAmplifier) -> None:
        super().__init__(presenter)
        self._amplifier = amplifier

    def _react(self, stimulus: Stimulus, onset_s: float) -> None:
        head = self._amplifier.head
        seen_s = onset_s - self._amplifier.start_s
        reaction = stimulus.trial_type(wanted := self._attended())
        if is_step(stimulus):
            super()._react(stimulus, onset_s)
        elif isinstance(sound := stimulus.look, Sound):
            heard = Heard(seen_s, sound.side, sound.row, sound.period_s)
            head.hear(heard, reaction == "target", bool(wanted) and not stimulus.filler)
        elif not stimulus.classes:
            head.see_flash(seen_s, reaction == "target", not wanted and self._gazed_at() in stimulus.symbols)
            beside = flashing_beside(wanted, self._scene.board)
            if reaction != "target" and not beside.isdisjoint(stimulus.symbols):
                head.glimpse_flash(seen_s)
        else:
            head.meet_cue(stimulus.classes, seen_s, stimulus.duration_s)
            if reaction != "cue":
                head.perform(reaction, seen_s, stimulus.duration_s)

    def _move(self, cue_s: float) -> float:
        start_s = self._amplifier.start_s
        return start_s + self._amplifier.head.move(cue_s - start_s)

    def _gazed_at(self) -> str | None:
        gaze = self._amplifier.head.ward.gaze
        board = self._scene.board
        return board.option_at(*gaze) if gaze and board else None
