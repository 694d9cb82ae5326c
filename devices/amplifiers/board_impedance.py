"""Impedance measurement on BrainFlow boards. Each method leaves the board streaming EEG, also on error."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol, TypeAlias

import numpy as np
from scipy import signal

from devices.amplifiers.boards import Method
from devices.amplifiers.source import Wait
from models.arrays import Floats

Readings: TypeAlias = list[float | None]

_CYTON_CHANNELS = "12345678QWERTYUI"
_CYTON_AMPERES, _CYTON_HZ, _CYTON_SERIES_OHM = 6e-9, 31.25, 2200.0
_CYTON_SLOWEST_HZ = 250.0
_SETTLING_S, _WINDOW_S = 0.5, 1.0
_BURST_WAITS = 8
_BURST_WAIT_S = 0.25
# Boards that report by themselves go through their electrodes in turn.
_ROUND_S = 4.0


class Session(Protocol):
    """The operations on an open board that an impedance measurement needs."""

    rate_hz: float
    eeg_rows: list[int]
    resistance_rows: list[int]

    def start(self) -> None: ...

    def stop(self) -> None:
        """Stops streaming. Does nothing if the board is not streaming."""

    def send(self, command: str) -> None: ...

    def drain(self) -> Floats:
        """Takes all buffered data, shaped (rows, samples)."""


def cyton_kohm(microvolts: Floats, rate_hz: float) -> float | None:
    """Returns the impedance from the voltage of the Cyton's test current.

    It is measured in the current's own band, which has no hum, drift or alpha.
    """
    if len(microvolts) < _WINDOW_S * rate_hz / 2 or not np.isfinite(microvolts).all():
        return None
    hertz, density = signal.periodogram(microvolts, rate_hz, "hann", detrend="linear")
    variance = density[np.abs(hertz - _CYTON_HZ) <= 4].sum() * hertz[1]
    ohm = math.sqrt(2 * variance) * 1e-6 / (_CYTON_AMPERES * _cyton_fundamental(rate_hz))
    # Less than the board's own resistor: the input is at its limit or no current flows. That is not 0 kΩ.
    return max(0.0, ohm - _CYTON_SERIES_OHM) / 1000 if ohm > _CYTON_SERIES_OHM / 2 else None


def _cyton_fundamental(rate_hz: float) -> float:
    """Returns the amplitude of the sine that reaches us, for a test current of amplitude 1.

    The ADS1299 reverses a steady current, which makes a square wave, and its filter is a third-order sinc.
    With a Daisy, the board halves the rate by averaging two samples.
    """
    cycles = _CYTON_HZ / max(rate_hz, _CYTON_SLOWEST_HZ)
    averaged = math.cos(math.pi * cycles) if rate_hz < _CYTON_SLOWEST_HZ else 1.0
    return 4 / math.pi * float(np.sinc(cycles)) ** 3 * averaged


def _settled(session: Session, wait: Wait, row: int) -> Floats:
    """Returns an input's samples from after it has settled. They are counted, as they may come in bursts."""
    wait(_SETTLING_S + _WINDOW_S)
    microvolts: Floats = session.drain()[row]
    for _unused in range(_BURST_WAITS):
        if len(microvolts) > (_SETTLING_S + _WINDOW_S / 2) * session.rate_hz:
            break
        wait(_BURST_WAIT_S)
        microvolts = np.append(microvolts, session.drain()[row])
    return microvolts[round(_SETTLING_S * session.rate_hz) :]


def cyton_round(session: Session, wait: Wait, inputs: Sequence[int] | None = None) -> Readings:
    """Measures a Cyton's inputs one by one, in kΩ. Those that were not asked for give None."""
    readings: Readings = [None] * min(len(session.eeg_rows), len(_CYTON_CHANNELS))
    restore = ""
    try:
        for place in range(len(readings)) if inputs is None else inputs:
            channel = _CYTON_CHANNELS[place]
            session.stop()
            # BrainFlow waits a second after each command, so one also puts the channel before back.
            before = restore
            restore = restore + f"x{channel}060110Xz{channel}00Z"
            # Gain 1, off the shared reference, current into the N pin. `restore` has BrainFlow's defaults.
            session.send(f"{before}x{channel}000100Xz{channel}01Z")
            restore = restore.removeprefix(before)
            session.start()
            readings[place] = cyton_kohm(_settled(session, wait, session.eeg_rows[place]), session.rate_hz)
    finally:
        try:
            session.stop()
        finally:
            if restore:
                session.send(restore)
            session.start()
    return readings


def _ganglion(session: Session, wait: Wait) -> Readings:
    with _mode(session, "z", "Z"):
        wait(_ROUND_S)
        # Halved, as OpenBCI's own program does.
        return _reported(session, session.drain(), kohm_per_unit=0.5)


def _ant(session: Session, wait: Wait) -> Readings:
    with _mode(session, "impedance_mode:1", "impedance_mode:0"):
        wait(_ROUND_S)
        # BrainFlow's table of resistance rows lists one twice for two models. It writes into the EEG rows.
        return _reported(session, session.drain(), 1e-3, session.eeg_rows)


def _brainbit(session: Session, wait: Wait) -> Readings:
    try:
        session.send("CommandStartResist")
        wait(_ROUND_S)
    finally:
        session.send("CommandStopResist")
        session.send("CommandStartSignal")
    # BrainFlow hands over the last resistances only along with EEG samples.
    wait(_SETTLING_S)
    return _reported(session, session.drain(), kohm_per_unit=1e-3)


@contextmanager
def _mode(session: Session, enter: str, leave: str) -> Iterator[None]:
    """Enters a mode and leaves it again. These boards change mode safely only while not streaming."""
    session.stop()
    try:
        session.send(enter)
        session.start()
        yield
    finally:
        try:
            session.stop()
        finally:
            session.send(leave)
            session.start()


def _reported(session: Session, rows: Floats, kohm_per_unit: float, among: Sequence[int] = ()) -> Readings:
    """Returns the newest value of each electrode.

    Zero means none yet, and the reference and ground come last.
    """
    values: Sequence[Floats] = [
        row[row > 0] for row in rows[list(among) or session.resistance_rows[: len(session.eeg_rows)]]
    ]
    return [float(row[-1]) * kohm_per_unit if len(row) and np.isfinite(row[-1]) else None for row in values]


METHODS: dict[Method, Callable[[Session, Wait], Readings]] = {
    "cyton": cyton_round,
    "ganglion": _ganglion,
    "ant": _ant,
    "brainbit": _brainbit,
}
