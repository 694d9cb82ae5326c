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
        """Returns the samples that have arrived since the last call.

        Returns
        -------
        samples : ndarray of shape (n_samples, n_channels)
            In the device's own unit, which `description.microvolts_per_unit` converts.
        stamps_s : ndarray of shape (n_samples,)
            The time of each sample.
        """

    def pull_markers(self) -> list[tuple[str, float]]:
        """Returns the text and the time stamp of each marker that has arrived since the last call."""

    def impedances_kohm(self) -> Sequence[float | None]:
        """Returns the latest reading of each input, in order. It is empty if there are no readings."""

    def measure_impedances(self, wait: Wait) -> None:
        """Measures the impedances, and restores the device's settings whatever happens.

        Parameters
        ----------
        wait : callable
            Lets so many seconds pass, and raises if the amplifier is being closed.
        """

    def close(self) -> None:
        """Releases the device. It never raises."""
