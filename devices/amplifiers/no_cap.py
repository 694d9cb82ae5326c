"""Stands in for an amplifier while a switch does everything. The engine keeps time by its samples."""

import math
from collections.abc import Mapping

import numpy as np

from devices.amplifiers.amplifier import AmplifierInfo, Chunk
from devices.channels import Montage

_RATE_HZ = 125.0


class NoCap:
    """One flat channel, which is never recorded."""

    def __init__(self, now_s: float, simulated: bool) -> None:
        kind = "simulated switch" if simulated else "switch"
        self.info = AmplifierInfo(kind, "Switch", _RATE_HZ, Montage.from_labels(["Cz"]), simulated)
        self._start_s = now_s
        self._count = 0

    def read(self, now_s: float) -> Chunk:
        first = self._count
        self._count = max(self._count, math.floor((now_s - self._start_s) * _RATE_HZ))
        times_s = self._start_s + np.arange(first, self._count) / _RATE_HZ
        return Chunk(np.zeros((len(times_s), 1), np.float32), times_s)

    def impedances_kohm(self) -> Mapping[str, float | None]:
        return {}

    def close(self) -> None:
        """Does nothing, since nothing is open."""
