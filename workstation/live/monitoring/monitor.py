"""The last seconds of signal, for the electrode check."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np

from devices.amplifiers.amplifier import AmplifierInfo
from devices.channels import position
from models.arrays import Floats
from models.signal.quality import SignalQuality, eeg_band, judge_signal, spectrum
from models.signal.ring import RingBuffer
from workstation.live.contacts import Contact, judge_contact
from workstation.live.messages.to_window import Spectrum
from workstation.live.monitoring.movement_monitor import MovementMonitor
from workstation.records.settings import ImpedanceLimits
from workstation.records.traces import MovementTrace, Traces

_TRACES_S = 10.0
_JUDGED_S = 4.0
_DRAWN_HZ = (1.0, 70.0)
_VALUES_AT_ONCE, _FEWEST_AT_ONCE = 40_000, 8


class Monitor:
    """Keeps the last seconds of EEG, and judges each electrode from them."""

    def __init__(self, info: AmplifierInfo) -> None:
        self._channels = info.montage.eeg
        self._rate_hz = info.rate_hz
        self._columns = info.montage.columns(self._channels)
        self._positions = {name: position(name) for name in self._channels}
        self._band = eeg_band(info.rate_hz, len(self._channels))
        self._raw = RingBuffer(round(_JUDGED_S * info.rate_hz), len(self._channels))
        self._filtered = RingBuffer(round(_TRACES_S * info.rate_hz), len(self._channels))
        self._present = RingBuffer(round(_JUDGED_S * info.rate_hz), 1)
        self._waiting: list[Floats] = []
        self._rows_waiting = 0
        self._every = list(range(len(self._channels)))
        self._turns = cycle(self._every)
        self._at_once = min(
            len(self._every), max(_FEWEST_AT_ONCE, int(_VALUES_AT_ONCE / _JUDGED_S / info.rate_hz))
        )
        self._qualities: dict[int, SignalQuality] = {}
        self.spectrum: Spectrum | None = None
        self.movement: MovementMonitor | None = None
        """Set while the window shows a small movement."""

    def push(self, samples: Floats) -> None:
        """Keeps the samples for later, since filtering costs far less in large pieces."""
        if len(samples):
            self._waiting.append(samples)
            self._rows_waiting += len(samples)
        if self._rows_waiting > self._rate_hz:
            self._catch_up()

    def _catch_up(self) -> None:
        if self._waiting:
            samples = np.concatenate(self._waiting)
            if self.movement:
                self.movement.push(samples)
            eeg = samples[:, self._columns]
            self._waiting = []
            self._rows_waiting = 0
            self._raw.append(np.where(known := np.isfinite(eeg), eeg, np.nan))
            self._present.append(known.any(axis=1, keepdims=True))
            self._filtered.append(self._band(eeg))

    def look_again(self, with_spectrum: bool) -> None:
        """Judges the signal again: a large cap a part at a time, so that no decision has to wait."""
        self._catch_up()
        if len(unbroken := np.flatnonzero(self._present.latest(self._raw.count))) < self._rate_hz:
            self._qualities = {}
            self.spectrum = None
            return
        columns = [next(self._turns) for _ in range(self._at_once)] if self._qualities else self._every
        filtered = self._filtered.latest(len(unbroken), columns)
        qualities = judge_signal(
            self._raw.latest(self._raw.count, columns)[unbroken], filtered, self._rate_hz
        )
        self._qualities.update(zip(columns, qualities, strict=True))
        if not with_spectrum:
            self.spectrum = None
            return
        columns = columns if self.spectrum else self._every
        raw = self._raw.latest(self._raw.count, columns)[unbroken]
        hertz, density = spectrum(raw, self._rate_hz, _DRAWN_HZ)
        levels = self.spectrum.decibels.copy() if self.spectrum else np.empty((len(hertz), len(columns)))
        levels[:, columns] = 10 * np.log10(density + 1e-4)
        self.spectrum = Spectrum(hertz, levels)

    def contacts(
        self, impedances_kohm: Mapping[str, float | None], limits: ImpedanceLimits
    ) -> tuple[Contact, ...]:
        """Returns each electrode's contact, or none until there is a second of signal to judge."""
        return tuple(
            judge_contact(name, self._positions[name], impedances_kohm.get(name), quality, limits)
            for name, quality in zip(self._channels, self._qualities.values(), strict=False)
        )

    def movement_trace(self) -> MovementTrace | None:
        if self.movement is None:
            return None
        self._catch_up()
        return self.movement.traces()

    def traces(self) -> Traces:
        self._catch_up()
        stride = Traces.stride(self._rate_hz)
        # Always the same samples, or the traces would shimmer as they scroll.
        return Traces(_TRACES_S, self._rate_hz / stride, self._filtered.every(stride).astype(np.float32))
