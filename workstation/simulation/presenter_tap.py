"""Reports the true onsets of stimuli to a simulated participant or sensor."""

from collections.abc import Callable

from devices.amplifiers.simulated_sensor import SimulatedSensor
from paradigms.interfaces import Stimulus
from workstation.engine.presenter import Fault, Onset, Presenter, Scene


class PresenterTap:
    """Sits in front of a presenter, and so takes its place in the engine. It is told what really appeared."""

    def __init__(self, presenter: Presenter, notice: Callable[[Stimulus, float], None]) -> None:
        self._presenter = presenter
        self._notice = notice
        self._coming: dict[int, Stimulus] = {}

    @property
    def fault(self) -> Fault | None:
        return self._presenter.fault

    def show(self, scene: Scene) -> None:
        self._presenter.show(scene)

    def schedule(self, number: int, stimulus: Stimulus) -> None:
        self._coming[number] = stimulus
        self._presenter.schedule(number, stimulus)

    def withdraw(self) -> None:
        self._presenter.withdraw()

    def poll(self, now_s: float) -> list[Onset]:
        onsets = self._presenter.poll(now_s)
        for onset in onsets:
            if (stimulus := self._coming.pop(onset.number, None)) and onset.late_s is not None:
                self._notice(stimulus, stimulus.due_s + onset.late_s)
        return onsets


def wired(presenter: Presenter, sensor: SimulatedSensor) -> PresenterTap:
    return PresenterTap(
        presenter,
        lambda stimulus, onset_s: sensor.sense(
            onset_s, stimulus.duration_s, getattr(stimulus.look, "hertz", 0.0)
        ),
    )
