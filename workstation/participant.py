"""The simulated patient's mind. It reacts to what is presented, and only its head feels its wish."""

from collections.abc import Sequence

from devices.amplifiers.simulated import SimulatedAmplifier
from paradigms.seam import Stimulus
from paradigms.symbols import DELETE, text_of
from workstation.engine.presenter import Onset, Presenter, Scene


class Participant:
    """Sits in front of a presenter, and so takes its place in the engine."""

    def __init__(self, presenter: Presenter, amplifier: SimulatedAmplifier) -> None:
        self._presenter, self._amplifier = presenter, amplifier
        self._scene = Scene()
        self._coming: dict[int, Stimulus] = {}
        self._wish: Sequence[str] = ()

    def wish(self, symbols: Sequence[str]) -> None:
        """The message to write where no cue is given. With none, the patient attends to nothing."""
        self._wish, self._scene = symbols, Scene()

    @property
    def satisfied(self) -> bool:
        return bool(self._wish) and self._scene.page.text == text_of("".join(self._wish))

    @property
    def fault(self) -> str:
        return self._presenter.fault

    def show(self, scene: Scene) -> None:
        self._scene = scene
        self._presenter.show(scene)

    def schedule(self, number: int, stimulus: Stimulus) -> None:
        self._coming[number] = stimulus
        self._presenter.schedule(number, stimulus)

    def withdraw(self) -> None:
        self._presenter.withdraw()

    def poll(self, now_s: float) -> list[Onset]:
        onsets = self._presenter.poll(now_s)
        for onset in onsets:
            stimulus = self._coming.pop(onset.number, None)
            if stimulus and onset.late_s is not None:
                seen_s = stimulus.due_s + onset.late_s - self._amplifier.start_s
                self._amplifier.head.see_flash(seen_s, self._attended() in stimulus.symbols)
        return onsets

    def _attended(self) -> str | None:
        page = self._scene.page
        if page.cue or not self._wish or self.satisfied:
            return page.cue
        for written, symbol in enumerate(self._wish):
            if text_of("".join(self._wish[:written])) == page.text:
                return symbol
        return DELETE
