"""Sends our stimuli over LSL, for a lab's recorder."""

import socket
import time

from devices.amplifiers.lsl_library import pylsl
from devices.recordings.events import Event
from devices.recordings.markers import encode_marker
from models.errors import InputError
from models.translation import _

OWN_MARKERS = "BCI Workstation markers"


def lsl_time_of(perf_counter_s: float) -> float:
    return float(perf_counter_s + pylsl.local_clock() - time.perf_counter())


class MarkerOutlet:
    """An LSL outlet that sends each event as a JSON marker."""

    def __init__(self) -> None:
        # With a lasting id, a recorder finds the stream again after a restart.
        source = f"bci-workstation@{socket.gethostname()}"
        try:
            self._outlet = pylsl.StreamOutlet(
                pylsl.StreamInfo(OWN_MARKERS, "Markers", 1, 0, "string", source)
            )
        except RuntimeError as error:
            raise InputError(
                _("The marker stream could not be opened. Check the firewall, or send no markers.")
            ) from error

    def send(self, event: Event, lsl_time: float) -> None:
        """Sends one marker. It never waits, whether or not anyone listens."""
        if self._outlet is not None:
            self._outlet.push_sample([encode_marker(event)], lsl_time)

    def send_at(self, event: Event, perf_counter_s: float) -> None:
        self.send(event, lsl_time_of(perf_counter_s))

    def close(self) -> None:
        self._outlet = None
