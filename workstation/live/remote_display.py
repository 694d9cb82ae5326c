"""The engine's end of the patient display."""

from paradigms.seam import Stimulus
from workstation.engine.clocks import RealClock
from workstation.engine.presenter import Onset, Scene, VirtualPresenter
from workstation.live.messages import (
    DisplayClosed,
    DisplayState,
    OpenDisplay,
    ReleaseDisplay,
    Schedule,
    Withdraw,
)
from workstation.live.processes import Child


class RemoteDisplay:
    """Until it is opened it presents virtually: sped-up flashes could not be drawn, and would be a hazard."""

    def __init__(self, entry: str) -> None:
        self._entry = entry
        self._child: Child | None = None
        self._virtual = VirtualPresenter()
        self._clock: RealClock | None = None
        self._scene = Scene()
        self._visible = False
        self.ended = ""
        """Why the run cannot go on, if the display was closed or has died."""

    def open(self, clock: RealClock, request: OpenDisplay) -> None:
        if self._child:
            self.poll(0.0)
            if self._child.gone:
                self.close()
        self._child = self._child or Child(self._entry)
        self._clock, self.ended = clock, ""
        self._send(request)
        self._send(self._scene)

    def release(self) -> None:
        self._clock, self.ended = None, ""
        self._send(ReleaseDisplay())

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child, self._visible, self._scene = None, False, Scene()

    @property
    def fault(self) -> str:
        return "The patient display is not showing." if self._clock and not self._visible else ""

    def show(self, scene: Scene) -> None:
        self._scene = scene
        self._send(scene)

    def schedule(self, number: int, stimulus: Stimulus) -> None:
        if self._clock:
            self._send(Schedule(number, self._clock.wall_time(stimulus.due_s), stimulus))
        else:
            self._virtual.schedule(number, stimulus)

    def withdraw(self) -> None:
        self._virtual.withdraw()
        self._send(Withdraw())

    def poll(self, now_s: float) -> list[Onset]:
        onsets = self._virtual.poll(now_s)
        for message in self._child.receive() if self._child else ():
            match message:
                case Onset():
                    onsets.append(message)
                case DisplayState(visible):
                    self._visible = visible
                case DisplayClosed() if self._clock:
                    self.ended = "The patient display was closed, so the run stopped."
        if self._clock and self._child and self._child.gone:
            self.ended = "The patient display failed, so the run stopped. Start again to reopen it."
        return onsets

    def _send(self, message: object) -> None:
        if self._child:
            self._child.send(message)
