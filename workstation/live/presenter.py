"""The engine's presenter: sounds go to the sound's process, and all else to the patient display."""

from models.translation import _
from paradigms.interfaces import Stimulus
from paradigms.sounds import Sound
from workstation.engine.clocks import RealClock
from workstation.engine.presenter import Fault, Onset, Pause, Scene, VirtualPresenter
from workstation.live.messages.display_and_sound import OpenDisplay, Schedule
from workstation.live.remote_display import RemoteDisplay
from workstation.live.sound.remote_sound import RemoteSound


class LivePresenter:
    """Sends sounds to the sound process and all else to the patient display."""

    def __init__(self, display: RemoteDisplay, sound: RemoteSound) -> None:
        self.display = display
        self.sound = sound
        self._virtual = VirtualPresenter()
        self._clock: RealClock | None = None
        self._by_ear = self._may_be_silent = self._broke_off = False
        self.needs_sight = True
        """False where spoken cues carry the run, although it has a display."""

    def set_up(self, clock: RealClock, by_ear: bool, display: OpenDisplay | None, simulated: bool) -> None:
        """Prepares for a run.

        A sped-up run is neither seen nor heard. The simulated patient can do without a loudspeaker.
        """
        self._by_ear = by_ear
        self._may_be_silent = simulated
        self._clock = clock if clock.speed == 1 else None
        if display and self._clock:
            self.display.open(clock, display)
        else:
            self.display.release()

    def release(self) -> None:
        self.sound.hum(None)
        self.sound.release()
        self.needs_sight = True
        self.display.release()

    @property
    def _audible(self) -> RealClock | None:
        return None if self._may_be_silent and self.sound.problem else self._clock

    @property
    def fault(self) -> Fault | None:
        if not self._by_ear:
            return self.display.fault or (self.display.obstruction if self.needs_sight else None)
        if not self._audible or (self.sound.steady and not self._broke_off):
            return None
        return Fault(self.sound.problem or _("The sound is not steady yet."), Pause.NO_SOUND)

    def show(self, scene: Scene) -> None:
        self.display.show(scene)

    def schedule(self, number: int, stimulus: Stimulus) -> None:
        if not isinstance(stimulus.look, Sound):
            self.display.schedule(number, stimulus)
        elif clock := self._audible:
            self.sound.schedule(Schedule(number, clock.wall_time(stimulus.due_s), stimulus))
        else:
            self._virtual.schedule(number, stimulus)

    def withdraw(self) -> None:
        for presenter in (self.display, self.sound, self._virtual):
            presenter.withdraw()

    def poll(self, now_s: float) -> list[Onset]:
        onsets = self.display.poll(now_s) + self.sound.onsets() + self._virtual.poll(now_s)
        # However short a drop-out was, the engine must get to see it.
        self._broke_off = self.sound.broke_off
        self.sound.broke_off = False
        return onsets
