"""A live stream's losses, its true rate, its bursts, and its markers that mean nothing yet."""

import math
from collections import Counter, deque
from statistics import median

from devices.losses import rate_warnings
from models.arrays import Floats
from models.translation import _

_RATE_FROM_S, _BREAK_S, _SLACK_S = 10.0, 1.5, 0.5
# After a break come its gap and its backlog, which say nothing about the rate.
_RESUMING_S = 2.0
_SHORTEST_BURST_S, _LONGEST_BURST_S = 0.2, 1.2
_BURSTS_OVER_S = 10.0
_FEWEST_BURSTS = 5
_MOST_MARKERS, _LISTED = 300, 6


class StreamHealth:
    """The counts of a stream since connecting. One thread writes it, and another may read `remarks`."""

    def __init__(self, rate_hz: float, on_serial_port: bool = False) -> None:
        self.burst_s = 0.0
        """The length of the bursts in which most samples have lately come, or 0 if they come evenly."""
        self._on_serial_port = on_serial_port
        self._bursts: deque[tuple[float, float]] = deque()
        self._connected_s = math.inf
        self._delivered_s = -math.inf
        self._rate_hz = rate_hz
        self._true_hz = rate_hz
        self._rows = self._lost = self._unbroken = 0
        self._delivered = 0
        self._first_s = self._last_s = self._resumed_s = 0.0
        self._markers: Counter[str] = Counter()

    def note_samples(self, stamps_s: Floats, bridged: int, arrived_s: float) -> None:
        """Counts samples that have arrived, and estimates the true rate from their arrivals.

        The stamps cannot tell it, since they may merely count at the stated rate.
        """
        if not len(stamps_s):
            return
        self._rows, self._lost, self._unbroken = (
            self._rows + len(stamps_s),
            self._lost + bridged,
            self._unbroken + len(stamps_s),
        )
        if arrived_s - self._last_s > _BREAK_S:
            self._resumed_s = arrived_s
        if arrived_s - self._resumed_s < _RESUMING_S:
            self._first_s = arrived_s
            self._unbroken = 0
        self._last_s = arrived_s
        if (span_s := arrived_s - self._first_s) > _RATE_FROM_S:
            slack = (_SLACK_S + self.burst_s) * self._rate_hz
            off = abs(self._unbroken - span_s * self._rate_hz) > slack
            self._true_hz = self._unbroken / span_s if off else self._rate_hz

    def note_delivery(self, rows: int, arrived_s: float) -> None:
        """Takes the number of real samples in a delivery. A silence that they do not fill is no burst."""
        if not rows:
            return
        length_s = min(rows / self._rate_hz, arrived_s - self._delivered_s, _LONGEST_BURST_S)
        self._delivered += rows
        self._connected_s = min(self._connected_s, arrived_s)
        self._delivered_s = arrived_s
        if length_s >= _SHORTEST_BURST_S:
            self._bursts.append((arrived_s, length_s))
        while self._bursts and self._bursts[0][0] < arrived_s - _BURSTS_OVER_S:
            self._bursts.popleft()
        lengths_s = [each for _unused, each in self._bursts]
        mostly = 2 * sum(lengths_s) > min(_BURSTS_OVER_S, arrived_s - self._connected_s)
        self.burst_s = median(lengths_s) if mostly else 0.0

    def note_gap(self, rows: int) -> None:
        self._rows, self._lost, self._unbroken = self._rows + rows, self._lost + rows, self._unbroken + rows

    def note_stale(self, rows: int) -> None:
        """Counts samples that came on time but were frozen, repeated or empty."""
        # A cap that is not on yet is flat too, and that is no loss.
        if self._delivered > self._rate_hz:
            self._lost += rows

    def note_marker(self, name: str) -> None:
        if name in self._markers or len(self._markers) < _MOST_MARKERS:
            self._markers = self._markers + Counter([name])

    @property
    def counts(self) -> tuple[int, int]:
        """Returns how many samples were due since connecting, and how many of them were lost."""
        return self._rows, self._lost

    @property
    def remarks(self) -> list[str]:
        found = rate_warnings(self._rate_hz, self._true_hz)
        if self._lost:
            found.append(
                _("Lost since connecting: {share:.2%} of the samples.").format(share=self._lost / self._rows)
            )
        if (burst_s := self.burst_s) and len(self._bursts) >= _FEWEST_BURSTS:
            found.append(
                _("The samples come in bursts of {seconds:.1f} s, which delays choices and feedback.").format(
                    seconds=burst_s
                )
            )
            if self._on_serial_port:
                found.append(
                    _(
                        "In Windows' Device Manager, open Ports, the USB Serial Port, Port Settings, "
                        "Advanced. Set Latency Timer to 1, then unplug the dongle and plug it in again."
                    )
                )
        if listed := [f"{name} × {count}" for name, count in self._markers.most_common(_LISTED)]:
            found.append(_("Markers without a meaning: {markers}.").format(markers=", ".join(listed)))
        return found
