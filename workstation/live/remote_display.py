"""The engine's end of the patient display."""

import time

from models.translation import _, lazy
from paradigms.interfaces import Stimulus
from workstation.engine.clocks import RealClock
from workstation.engine.presenter import Fault, Onset, Pause, Scene, VirtualPresenter
from workstation.live.messages.display_and_sound import (
    AnswerKey,
    DisplayClosed,
    DisplayCovered,
    DisplayState,
    Focus,
    InFront,
    Key,
    OpenDisplay,
    ReleaseDisplay,
    Schedule,
    UncoverDisplay,
    Withdraw,
)
from workstation.system.log import log
from workstation.system.processes import Child

_REOPEN_EVERY_S = 2.0
_HUNG_S = 10.0
COVERED = Fault(lazy("Another window covers the patient display."), Pause.NO_DISPLAY)
_HIDDEN = Fault(lazy("The screen saver or the lock screen hides the patient display."), Pause.NO_DISPLAY)


class RemoteDisplay:
    """Passes scenes and stimuli to the display's process.

    Until it is opened it presents virtually: sped-up flashes could not be drawn, and would be a hazard.
    """

    def __init__(self, entry: str) -> None:
        self._entry = entry
        self._child: Child | None = None
        self._virtual = VirtualPresenter()
        self._clock: RealClock | None = None
        self._scene = Scene()
        self._state = DisplayState(False)
        self._request: OpenDisplay | None = None
        self._outstanding: dict[int, float] = {}
        """When each stimulus that has not been reported yet was due."""
        self._never_shown: list[int] = []
        """The stimuli that a process took with it when it died."""
        self._covered = self.hidden = self._tiled = False
        self._reopen_s = 0.0
        self.has_focus = False
        self.keys: list[Key] = []
        """What the switch has done there."""
        self.answered = False
        """The key that answers an alarm has been pressed there."""
        self.only_hides = False
        """Closing it does not end the run, in which a patient must be able to call, but counts as a cover."""
        self._hidden_by_hand = False
        self.ended = ""
        """Why the run cannot go on, if someone has closed the display."""

    def open(self, clock: RealClock, request: OpenDisplay) -> None:
        if self._child and not self._child.process.is_alive():
            self._forget_child()
        self._child = self._child or Child("display", self._entry)
        self._clock = clock
        self._request = request
        self.ended = ""
        self._hidden_by_hand = False
        self._send(request)
        self._send(self._scene)

    def release(self) -> None:
        self._clock = None
        self.ended = ""
        self._send(ReleaseDisplay())

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child, self._state, self._scene = None, DisplayState(False), Scene()
        self._covered = self.has_focus = False
        # The next process knows nothing of these, and would be taken for hung.
        self._outstanding.clear()

    def arrange(self, order: InFront | UncoverDisplay) -> None:
        if self._clock and self._request and self._hidden_by_hand and isinstance(order, UncoverDisplay):
            self.open(self._clock, self._request)
        elif self._clock:
            self._send(order)

    @property
    def tiled(self) -> bool:
        """Whether it claims its share of the only screen, even if it is hidden or being replaced just now."""
        return self._tiled and self._clock is not None

    @property
    def obstruction(self) -> Fault | None:
        """Why the patient cannot see the display although it is drawn, if that is so."""
        if not self._clock:
            return None
        return _HIDDEN if self.hidden else COVERED if self._covered else None

    @property
    def fault(self) -> Fault | None:
        if not self._clock or self._state.visible:
            return None
        if self._hidden_by_hand:
            return COVERED
        unplugged = _("The patient's monitor is unplugged.")
        return Fault(
            unplugged if self._state.unplugged else _("The patient display is not showing."), Pause.NO_DISPLAY
        )

    def show(self, scene: Scene) -> None:
        self._scene = scene
        self._send(scene)

    def schedule(self, number: int, stimulus: Stimulus) -> None:
        if self._clock:
            self._outstanding[number] = wall_s = self._clock.wall_time(stimulus.due_s)
            self._send(Schedule(number, wall_s, stimulus))
        else:
            self._virtual.schedule(number, stimulus)

    def withdraw(self) -> None:
        self._virtual.withdraw()
        self._send(Withdraw())

    def poll(self, now_s: float) -> list[Onset]:
        onsets = self._virtual.poll(now_s)
        for message in self._child.receive() if self._child else ():
            match message:
                case Onset(number):
                    self._outstanding.pop(number, None)
                    onsets.append(message)
                case DisplayState():
                    self._state = message
                    self._tiled = message.tiled
                case DisplayCovered(covered):
                    self._covered = covered
                case Key():
                    self.keys.append(message)
                case AnswerKey():
                    self.answered = True
                case Focus(has_it):
                    self.has_focus = has_it
                case DisplayClosed() if self.only_hides:
                    self._hidden_by_hand = True
                case DisplayClosed() if self._clock:
                    self.ended = _("The patient display was closed, so the run stopped.")
        if self._child and any(time.perf_counter() > due_s + _HUNG_S for due_s in self._outstanding.values()):
            log.error("The display's process hangs")
            self._child.kill()
        if self._child and self._child.gone:
            self._forget_child()
        if not self._child:
            self._give_up_outstanding()
            # One that has died is started again, and the run goes on once it shows.
            if self._clock and self._request and time.monotonic() > self._reopen_s:
                self._reopen_s = time.monotonic() + _REOPEN_EVERY_S
                self.open(self._clock, self._request)
        onsets += [Onset(number, None) for number in self._never_shown]
        self._never_shown = []
        return onsets

    def _give_up_outstanding(self) -> None:
        self._never_shown += sorted(self._outstanding)
        self._outstanding.clear()

    def _forget_child(self) -> None:
        scene = self._scene
        self._give_up_outstanding()
        self.close()
        self._scene = scene

    def _send(self, message: object) -> None:
        if self._child:
            self._child.send(message)
