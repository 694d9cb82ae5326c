"""One open amplifier, with the clock, engine and monitor that go with it."""

from collections import defaultdict
from collections.abc import Callable

from devices.amplifiers.amplifier import Amplifier, Chunk
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.no_cap import NoCap
from devices.amplifiers.simulated import SimulatedAmplifier
from devices.amplifiers.simulated_sensor import SimulatedSensor
from models.signal.signature import Signature
from workstation.engine.clocks import PacedClock, RealClock
from workstation.engine.engine import NO_SIGNAL, Engine
from workstation.engine.presenter import Presenter
from workstation.live.monitoring.monitor import Monitor
from workstation.live.presenter import LivePresenter
from workstation.simulation.follower import Follower
from workstation.simulation.participant import Participant
from workstation.simulation.presenter_tap import wired
from workstation.simulation.switch_user import SwitchUser


class Devices:
    """An amplifier with its own clock, engine and signal monitor."""

    def __init__(
        self, open_amplifier: Callable[[float], Amplifier], paced: bool, presenter: LivePresenter
    ) -> None:
        self.presenter = presenter
        clock = PacedClock(1.0) if paced else RealClock()
        self._wire(clock, open_amplifier(clock.now()))
        self.monitor = Monitor(self.amplifier.info)
        self.exhausted = False
        self.accepted_signals: defaultdict[str, list[Signature]] = defaultdict(list)
        """By session: the unusual signals that the patient has shown control with, as in a passed check."""

    def _wire(self, clock: RealClock, amplifier: Amplifier) -> None:
        self.clock = clock
        self.amplifier = amplifier
        presenter: Presenter = self.presenter
        self.participant: Follower | None = (
            Participant(presenter, amplifier) if isinstance(amplifier, SimulatedAmplifier) else None
        )
        if isinstance(amplifier, NoCap) and amplifier.info.simulated:
            self.participant = SwitchUser(presenter)
        if isinstance(amplifier, SimulatedSensor):
            presenter = wired(presenter, amplifier)
        self.engine = Engine(amplifier, clock, self.participant or presenter)
        if isinstance(self.participant, SwitchUser):
            self.participant.plug_into(self.engine)

    def reseed(self, seed: int) -> None:
        """Starts a simulated head afresh, so that a run does not depend on how long the window has waited."""
        if isinstance(self.amplifier, SimulatedAmplifier):
            self._wire(PacedClock(1.0), SimulatedAmplifier(self.amplifier.head.anew(seed)))

    @property
    def fault(self) -> str:
        fault = self.engine.fault
        amplifier = self.amplifier
        trouble = amplifier.trouble if fault is NO_SIGNAL and isinstance(amplifier, LiveAmplifier) else ""
        return trouble or (str(fault.sentence) if fault else "")

    def step(self, take: Callable[[Chunk], None] = lambda chunk: None) -> None:
        for _tick in self.clock.ticks():
            chunk = self.engine.step()
            if isinstance(self.amplifier, LiveAmplifier):
                self.amplifier.needed_s = self.engine.reading_due_s
            self.monitor.push(chunk.samples)
            take(chunk)
            self.exhausted = chunk.last
            if chunk.last:
                return

    def set_speed(self, speed: float) -> bool:
        """Returns whether the speed changed. A live amplifier has only one."""
        if not isinstance(self.clock, PacedClock) or self.clock.speed == speed:
            return False
        self.clock.speed = speed
        return True
