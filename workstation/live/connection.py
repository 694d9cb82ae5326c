"""The amplifier that the engine's process is connected to."""

from dataclasses import replace
from typing import TYPE_CHECKING

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.catalogue import open_amplifier
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.replay import ReplayAmplifier
from devices.amplifiers.simulated import SimulatedAmplifier
from workstation.live.devices import Devices
from workstation.live.monitoring.movement_monitor import MovementMonitor
from workstation.live.presenter import LivePresenter
from workstation.store.store import Store

if TYPE_CHECKING:
    from devices.amplifiers.lsl_markers import MarkerOutlet


class AmplifierConnection:
    """An open amplifier, its impedances, and the LSL outlet for our markers if one is wanted."""

    def __init__(self, choice: AmplifierChoice, seed: int, presenter: LivePresenter) -> None:
        self.choice = choice
        self.devices = Devices(
            lambda now_s: open_amplifier(replace(choice, seed=seed), now_s), not choice.is_live, presenter
        )
        self._watched = ("", "")
        self.markers: MarkerOutlet | None = None
        if choice.sends_markers and choice.is_live:
            from devices.amplifiers import lsl_markers  # LSL loads only when asked for

            self.markers = lsl_markers.MarkerOutlet()

    def idle(self) -> None:
        """Keeps the signal coming between runs. A recording plays in a loop."""
        self.devices.step()
        if isinstance(self.devices.amplifier, ReplayAmplifier) and self.devices.exhausted:
            self.devices.amplifier.rewind()

    def set_contact(self, channel: str, good: bool) -> None:
        if isinstance(self.devices.amplifier, SimulatedAmplifier):
            self.devices.amplifier.head.set_contact(channel, good)

    def make_movement(self) -> None:
        if isinstance(self.devices.amplifier, SimulatedAmplifier):
            head = self.devices.amplifier.head
            head.move(head.produced / head.rate_hz)

    def watch_movement(self, store: Store, patient_id: str, model_id: str) -> None:
        """Follows that patient's small movement, or nobody's. Another model begins a new trace."""
        if self._watched != (patient_id, model_id):
            self._watched = (patient_id, model_id)
            info = self.devices.amplifier.info
            self.devices.monitor.movement = MovementMonitor(info, store, patient_id) if patient_id else None

    def measure_impedances(self, only: tuple[str, ...]) -> None:
        if isinstance(self.devices.amplifier, LiveAmplifier):
            self.devices.amplifier.measure_impedances(only)

    def save_impedances(self, store: Store, session_id: str) -> None:
        amplifier = self.devices.amplifier
        if amplifier.info.kind != "replay":
            store.add_impedances(store.session(session_id), amplifier.info.name, amplifier.impedances_kohm())

    def close(self) -> None:
        self.devices.amplifier.close()
        if self.markers:
            self.markers.close()
