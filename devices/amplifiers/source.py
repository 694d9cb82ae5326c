"""One connection to a physical amplifier. `LiveAmplifier` makes a new one whenever it fails."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeAlias

from devices.channels import Montage
from models.arrays import Floats

Wait: TypeAlias = Callable[[float], None]
"""Lets so many seconds pass. It raises if the amplifier is being closed."""


@dataclass(frozen=True)
class Description:
    """What a `Source` reports about its device: name, rate, channels and units."""

    name: str
    rate_hz: float
    montage: Montage
    microvolts_per_unit: tuple[float, ...]
    trusts_units: bool = False
    simulated: bool = False
    measures_impedance: bool = False
    clock_offset_s: float = 0.0
    warnings: tuple[str, ...] = ()
    exact_times: bool = False
    """Its stamps are the samples' true times, with every short loss filled in."""
    on_serial_port: bool = False


class Source(Protocol):
    """One connection to a device, with time stamps on `time.perf_counter`.

    Every method may block, and raises `InputError` when the device fails.
    """

    description: Description

    def pull(self) -> tuple[Floats, Floats]:
        """The new samples in the device's own unit, and their stamps."""

    def pull_markers(self) -> list[tuple[str, float]]: ...

    def impedances_kohm(self) -> Sequence[float | None]:
        """The latest reading of each input, or nothing."""

    def measure_impedances(self, wait: Wait) -> None:
        """Measure, and restore the device's settings whatever happens."""

    def close(self) -> None:
        """Release the device. Never raises."""
