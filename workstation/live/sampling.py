"""Takes a stretch of a volunteer's EEG for the first-contact check, and stores none of it."""

import numpy as np

from devices.amplifiers.amplifier import Chunk
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.replay import ReplayAmplifier
from devices.amplifiers.simulated import SimulatedAmplifier
from devices.sound.signals import beeps
from models.arrays import Floats
from models.errors import InputError
from workstation.live.connection import AmplifierConnection
from workstation.live.live_runs import NO_AMPLIFIER, LiveRun
from workstation.live.messages.to_engine import TakeStretch
from workstation.live.messages.to_window import StretchTaken
from workstation.live.presenter import LivePresenter
from workstation.live.reporter import Reporter
from workstation.records.first_contact import STRETCH_S, Stretch
from workstation.records.rows import RunStatus

_BLINK_EVERY_S = 2.0
_END_HZ = (660.0, 880.0)
_BEEP_RATE_HZ = 22_050.0


class SamplingRun(LiveRun):
    """Presents nothing but a beep at its end, which tells the volunteer to open their eyes."""

    def __init__(
        self, command: TakeStretch, connection: AmplifierConnection | None, presenter: LivePresenter
    ) -> None:
        if connection is None or isinstance(connection.devices.amplifier, ReplayAmplifier):
            raise InputError(NO_AMPLIFIER)
        self.devices = connection.devices
        self._presenter = presenter
        self._command = command
        self._by_ear = False
        self._display = None
        montage = self.devices.amplifier.info.montage
        self._columns = montage.columns(montage.eeg)
        self._pieces: list[Floats] = []
        self._arrivals_s: list[float] = []
        self._start_s = 0.0
        self._flat = False
        self._counts_before = self._counts()

    def begin(self, speed: float, seed: int) -> None:
        self.devices.reseed(seed)
        self._start_s = self.devices.clock.now()
        self.set_speed(speed)
        self._set_up_presenter()
        if self.devices.clock.speed == 1:
            self._presenter.sound.use(self._command.sound)
        if isinstance(self.devices.amplifier, SimulatedAmplifier):
            head = self.devices.amplifier.head
            task = self._command.task
            for after_s in np.arange(0, STRETCH_S - 1, _BLINK_EVERY_S) if task == "blink" else [0.0]:
                head.perform(task, head.produced / head.rate_hz + after_s, STRETCH_S)

    def set_speed(self, speed: float) -> None:
        self.devices.set_speed(speed)

    def step(self) -> RunStatus | None:
        self.devices.step(self._take)
        self._flat |= isinstance(self.devices.amplifier, LiveAmplifier) and self.devices.amplifier.is_flat
        if self._progress < 1:
            return None
        if self.devices.clock.speed == 1:
            # In the room, since the volunteer wears no headphones.
            self._presenter.sound.play(beeps(_END_HZ, _BEEP_RATE_HZ), _BEEP_RATE_HZ, chime=False)
        return "finished"

    def report(self, reporter: Reporter) -> None:
        reporter.on_timing(min(1.0, self._progress))

    def end(self, status: RunStatus, remark: str) -> StretchTaken:
        if status != "finished":
            return StretchTaken(None)
        microvolts = np.concatenate([np.empty((0, len(self._columns)), np.float32), *self._pieces])
        due, lost = np.subtract(self._counts(), self._counts_before).tolist()
        amplifier = self.devices.amplifier
        burst_s = amplifier.health.burst_s if isinstance(amplifier, LiveAmplifier) else 0.0
        return StretchTaken(
            Stretch(
                self._command.task, microvolts, self._arriving_hz(), lost / max(1, due), burst_s, self._flat
            )
        )

    @property
    def _progress(self) -> float:
        return (self.devices.clock.now() - self._start_s) / STRETCH_S

    def _take(self, chunk: Chunk) -> None:
        if len(chunk.samples):
            self._pieces.append(chunk.samples[:, self._columns])
            self._arrivals_s.append(self.devices.clock.now())

    def _counts(self) -> tuple[int, int]:
        return (
            self.devices.amplifier.health.counts
            if isinstance(self.devices.amplifier, LiveAmplifier)
            else (0, 0)
        )

    def _arriving_hz(self) -> float | None:
        """Fits a line to the arrivals, which bursts do not tilt. A stream that broke off has no rate."""
        edges_s = [self._start_s, *self._arrivals_s, self._start_s + STRETCH_S]
        if np.diff(edges_s).max() > STRETCH_S / 10:
            return None
        rows = np.cumsum([len(piece) for piece in self._pieces])
        return float(np.polyfit(np.subtract(self._arrivals_s, self._start_s), rows, 1)[0])
