"""An amplifier with nothing on it but a simulated photodiode or loop-back cable."""

from collections import deque
from collections.abc import Mapping

import numpy as np

from devices.amplifiers.amplifier import AmplifierInfo, Chunk
from devices.channels import Montage
from models.translation import _

_RATE_HZ = 1000.0
_SIZE_UV, _NOISE_UV = 2000.0, 20.0


class SimulatedSensor:
    """An `Amplifier` whose one channel shows each stimulus after a delay, to try the latency test."""

    def __init__(self, start_s: float, delay_s: float = 0.03, jitter_s: float = 0.002, seed: int = 0) -> None:
        self.info = AmplifierInfo(
            "simulated", _("Simulated sensor"), _RATE_HZ, Montage(("Sensor",), ("eeg",)), True
        )
        self._start_s = start_s
        self._delay_s = delay_s
        self._jitter_s = jitter_s
        self._random = np.random.default_rng(seed)
        self._pulses: deque[tuple[float, float, float]] = deque(maxlen=4)
        self._produced = 0

    def sense(self, onset_s: float, seconds: float, hertz: float) -> None:
        """Registers a stimulus. `hertz` is a tone's frequency, or 0 for light."""
        self._pulses.append((onset_s + self._random.normal(self._delay_s, self._jitter_s), seconds, hertz))

    def read(self, now_s: float) -> Chunk:
        first = self._produced
        self._produced = max(self._produced, int((now_s - self._start_s) * _RATE_HZ))
        times_s = self._start_s + np.arange(first, self._produced) / _RATE_HZ
        samples = self._random.normal(0, _NOISE_UV, len(times_s))
        for onset_s, seconds, hertz in self._pulses:
            shape = np.sin(2 * np.pi * hertz * (times_s - onset_s)) if hertz else 1.0
            samples += _SIZE_UV * shape * ((times_s >= onset_s) & (times_s < onset_s + seconds))
        return Chunk(samples[:, None].astype(np.float32), times_s)

    def impedances_kohm(self) -> Mapping[str, float | None]:
        return {}

    def close(self) -> None:
        """Does nothing, since there is nothing to close."""
