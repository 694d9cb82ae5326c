"""An OpenBCI Cyton behind its FTDI dongle, on a pseudo-terminal, for BrainFlow's real driver.

It follows the board's firmware 3.1.2, and has a process of its own, so that it keeps time.
"""

import math
import multiprocessing
import os
import select
import time
from pathlib import Path

import numpy as np

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.ward import Ward

RATE_HZ = 250.0
# What the FTDI driver collects before it hands over: a packet, Windows' 0.48 s, and twice that.
EVEN, WINDOWS, SECOND = 33, 3968, 7936
_INPUTS, _GAINS = "12345678QWERTYUI", (1, 2, 4, 6, 8, 12, 24)
_UV_PER_COUNT = 4.5e6 / (2**23 - 1)
_NO_BOARD = b"Failure: Communications timeout - Device failed to poll Host$$$"
# So many packets last the 16 ms of quiet after which the driver hands over what it has.
_QUIET_PACKETS = 4
_AHEAD_PACKETS = 15


def square_wave_uv(kohm, numbers, rate_hz=RATE_HZ):
    """The voltage of the ADS1299's ±6 nA at 31.25 Hz, through three moving averages of one sample each."""
    fine = np.repeat([1.0, -1.0], round(32 * rate_hz / 31.25))
    for _ in range(3):
        fine = np.mean([np.roll(fine, shift) for shift in range(64)], axis=0)
    return 6 * (kohm + 2.2) * fine[(64 * numbers + 20) % len(fine)]


class Ruler:
    """Noise, with each sample's own number on the first input."""

    def __init__(self, inputs=16):
        self.produced, self._inputs, self._random = 0, inputs, np.random.default_rng(0)

    def produce(self, count):
        samples = self._random.normal(0, 10, (count, self._inputs))
        samples[:, 0] = self.produced + np.arange(count)
        self.produced += count
        return samples


class Tape:
    """Plays samples once, after `lead` others."""

    def __init__(self, samples, lead):
        self.produced, self._samples, self._lead = 0, samples, lead

    def produce(self, count):
        self.produced += count
        return self._samples[
            (np.arange(self.produced - count, self.produced) - self._lead) % len(self._samples)
        ]


class PretendCyton:
    """`signal` produces microvolts, as a synthetic head does. Its sample 0 belongs to `start_s`."""

    def __init__(self, port, signal, daisy=False, burst_bytes=EVEN, loss=0.0, rate_hz=RATE_HZ, kohm=5.0):
        self.port, self.daisy, self.rate_hz = Path(port), daisy, rate_hz
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        board = _Board(self.port, signal, daisy, burst_bytes, loss, rate_hz, kohm)
        self._process = context.Process(target=board.serve, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()
        self.start_s = self._pipe.recv()
        self.head = _RemoteHead(self._pipe)

    def choice(self, channel_map=()):
        board = "CYTON_DAISY_BOARD" if self.daisy else "CYTON_BOARD"
        return AmplifierChoice("brainflow", board, port=str(self.port), channel_map=channel_map)

    def do(self, order, *values):
        """Has the board `lose` so many packets, `unplug`, `plug` or `switch`. Returns its settings."""
        self._pipe.send((False, order, values))
        return self._pipe.recv()

    def close(self):
        self._pipe.close()
        self._process.join()


class _RemoteHead:
    """Passes what a simulated participant sees on to the head in the board's process."""

    ward = Ward()

    def __init__(self, pipe):
        self._pipe = pipe

    def __getattr__(self, name):
        return lambda *values: self._pipe.send((True, name, values))


class _Board:
    def __init__(self, port, signal, daisy, burst_bytes, loss, rate_hz, kohm):
        self._port, self._signal, self._daisy = port, signal, daisy
        self._burst_bytes, self._loss, self._rate_hz = burst_bytes, loss, rate_hz
        self._inputs = 16 if daisy else 8
        self._kohm = np.resize(kohm, self._inputs)
        self._random = np.random.default_rng(0)
        self._master = self._slave = self._before = None
        self._counter = self._to_lose = self._lost_in_a_row = 0
        self._command, self._collected = "", b""
        self.switch(on=True)

    def serve(self, pipe):
        self.plug()
        self._start_s = time.perf_counter()
        pipe.send(self._start_s)
        while True:
            ready = select.select([pipe, *filter(None, [self._master])], [], [], self._until_due_s())[0]
            if pipe in ready:
                try:
                    for_the_head, order, values = pipe.recv()
                except EOFError:
                    return self._port.unlink(missing_ok=True)
                if for_the_head:
                    getattr(self._signal, order)(*values)
                    continue
                self._sample()
                getattr(self, order)(*values)
                pipe.send({"gains": self._gains.tolist(), "lead_off": self._lead_off.tolist()})
                continue
            self._sample()
            if ready:
                for char in os.read(self._master, 512).decode():
                    self._obey(char)
                self._hand_over(len(self._collected))

    def plug(self):
        import tty  # Windows has none, and still collects the tests.

        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self._port.symlink_to(os.ttyname(self._slave))

    def unplug(self):
        self._port.unlink()
        os.close(self._master)
        os.close(self._slave)
        self._master = None

    def switch(self, on):
        self._on, self._streaming = on, False
        self._reset()

    def lose(self, packets):
        self._to_lose = packets

    def _reset(self):
        self._gains, self._lead_off = np.full(self._inputs, 24), np.zeros(self._inputs, bool)

    def _until_due_s(self):
        if not self._streaming:
            return 0.2
        packets = 1 if self._to_lose else math.ceil((self._burst_bytes - len(self._collected)) / EVEN)
        # Most of a burst is made beforehand, so that making it does not delay it.
        packets -= _AHEAD_PACKETS if packets > 2 * _AHEAD_PACKETS else 0
        due_s = self._start_s + (self._signal.produced + packets - 1) / self._rate_hz
        return max(0.0, due_s - time.perf_counter())

    def _obey(self, char):
        if not self._on:
            self._collected = _NO_BOARD
        elif self._command or char in "xz":
            self._command += char
            if len(self._command) == (9 if self._command[0] == "x" else 5):
                self._set_input(*self._command[:4])
                self._command = ""
        elif char == "v":
            self.switch(on=True)
            self._collected += b"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n"
            self._collected += b"On Daisy ADS1299 Device ID: 0x3E\n" if self._daisy else b""
            self._collected += b"LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n$$$"
        elif char == "d":
            self._reset()
            self._answer("updating channel settings to default")
        elif char == "b" and not self._streaming:
            self._streaming, self._counter, self._before = True, 0, None
        elif char == "s":
            self._streaming = False

    def _set_input(self, kind, name, first, second):
        place = _INPUTS.index(name)
        if kind == "x":
            self._gains[place] = _GAINS[int(second)]
        else:
            self._lead_off[place] = "1" in (first, second)
        self._answer(f"Success: {'Channel' if kind == 'x' else 'Lead off'} set for {place + 1}")

    def _answer(self, text):
        if not self._streaming:
            self._collected += f"{text}$$$".encode()

    def _sample(self):
        first = self._signal.produced
        numbers = np.arange(first, int((time.perf_counter() - self._start_s) * self._rate_hz) + 1)
        microvolts = self._signal.produce(len(numbers))[:, : self._inputs].astype(float)
        if not self._streaming:
            return
        for place in np.flatnonzero(self._lead_off):
            microvolts[:, place] += square_wave_uv(self._kohm[place], numbers)
        for counts in np.clip(microvolts * self._gains / _UV_PER_COUNT, -(2**23), 2**23 - 1).round():
            self._send(counts.astype(int))

    def _send(self, counts):
        values = counts
        if self._daisy:
            mean = counts if self._before is None else (counts + self._before) // 2
            values = mean[:8] if self._counter % 2 else mean[8:]
        if self._to_lose or self._random.random() < self._loss:
            self._to_lose, self._lost_in_a_row = max(0, self._to_lose - 1), self._lost_in_a_row + 1
        else:
            eeg = b"".join(value.to_bytes(3, "big", signed=True) for value in values.tolist())
            self._collected += bytes([0xA0, self._counter]) + eeg + bytes(6) + b"\xc0"
            self._lost_in_a_row = 0
        self._before, self._counter = counts, (self._counter + 1) % 256
        if self._lost_in_a_row == _QUIET_PACKETS:
            self._hand_over(len(self._collected))
        elif len(self._collected) >= self._burst_bytes:
            self._hand_over(self._burst_bytes)

    def _hand_over(self, size):
        piece, self._collected = self._collected[:size], self._collected[size:]
        try:
            if self._master and piece:
                os.write(self._master, piece)
        except BlockingIOError:
            pass  # Nobody reads the port, and its buffer is full.
