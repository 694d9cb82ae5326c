"""Mixes stimuli into a stream at exact samples, and tells when they are heard by the device's clock."""

from collections import deque
from statistics import median

import numpy as np

from models.arrays import Floats

# The stream's clock counts as jumped, and so the sound as broken, beyond this.
_JUMP_S = 0.01
_SETTLING_S = 0.7
_REMEMBERED_BLOCKS = 15


class Timeline:
    """Schedules and mixes stimuli. `mix` runs in the sound card's thread, and meets others only in queues."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._orders: deque[tuple[int, float, Floats] | None] = deque()
        self._coming: list[tuple[int, float, Floats]] = []
        self._sounding: list[tuple[int, Floats]] = []
        self._frame = self._steady_since = 0
        self._estimates: deque[float] = deque(maxlen=_REMEMBERED_BLOCKS)
        self._zero_s: float | None = None
        """When frame 0 was heard."""
        self._anchor_s = 0.0
        """The same, held still while stimuli follow each other, so that their spacing is exact."""
        self.onsets: deque[tuple[int, float | None]] = deque()
        """Each stimulus's number and how late it was; None if it was never played."""
        self.drop_outs = 0

    @property
    def steady(self) -> bool:
        return self._frame - self._steady_since > _SETTLING_S * self._rate_hz

    def add(self, number: int, wall_s: float, samples: Floats) -> None:
        self._orders.append((number, wall_s, samples))

    def withdraw(self) -> None:
        self._orders.append(None)

    def mix(self, frames: int, heard_s: float, ran_dry: bool) -> Floats:
        """Returns the next block, whose first frame is heard at `heard_s`."""
        zero_s = self._follow_clock(heard_s - self._frame / self._rate_hz, ran_dry)
        if not (self._coming or self._sounding) or not self.steady:
            self._anchor_s = zero_s if abs(zero_s - self._anchor_s) > _JUMP_S / 2 else self._anchor_s
        self._take_orders(frames)
        waiting = []
        for number, wall_s, samples in self._coming:
            start = round((wall_s - self._anchor_s) * self._rate_hz)
            if start >= self._frame + frames:
                waiting.append((number, wall_s, samples))
            elif start < self._frame:
                # Playing it late would crowd it onto the next one.
                self.onsets.append((number, None))
            else:
                self._sounding.append((start, samples))
                self.onsets.append((number, zero_s + start / self._rate_hz - wall_s))
        self._coming, block = waiting, np.zeros((frames, 2), np.float32)
        for start, samples in self._sounding:
            part = samples[max(0, self._frame - start) : self._frame + frames - start]
            block[max(0, start - self._frame) :][: len(part)] += part
        self._frame += frames
        self._sounding = [
            (start, samples) for start, samples in self._sounding if start + len(samples) > self._frame
        ]
        return block

    def _follow_clock(self, estimate_s: float, ran_dry: bool) -> float:
        self._estimates.append(estimate_s)
        recent_s = median(list(self._estimates)[-3:])
        if ran_dry or self._zero_s is None or abs(recent_s - self._zero_s) > _JUMP_S:
            if self.steady:
                self.drop_outs += 1
            self._steady_since = self._frame
            self._estimates.clear()
            self._estimates.append(estimate_s)
            self._zero_s = estimate_s
        # Slowly, since single time stamps jitter and the card's rate drifts very little.
        self._zero_s += (0.02 if self.steady else 1.0) * (median(self._estimates) - self._zero_s)
        return self._zero_s

    def _take_orders(self, frames: int) -> None:
        while self._orders:
            if order := self._orders.popleft():
                self._coming.append(order)
                continue
            self.onsets += [(number, None) for number, _, _ in self._coming]
            self._coming = []
            fade = np.linspace(1, 0, frames, dtype=np.float32)[:, None]
            rests = [samples[self._frame - start :][:frames] for start, samples in self._sounding]
            self._sounding = [(self._frame, rest * fade[: len(rest)]) for rest in rests]
