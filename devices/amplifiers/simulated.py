"""An amplifier wired to the synthetic head."""

from collections.abc import Mapping

import numpy as np

from devices.amplifiers.amplifier import AmplifierChoice, AmplifierInfo, Chunk
from devices.channels import Montage
from devices.synthetic.head import Head
from devices.synthetic.profiles import find_profile
from models.translation import _


class SimulatedAmplifier:
    """Reads a synthetic head at the engine's pace."""

    def __init__(self, head: Head, start_s: float = 0.0) -> None:
        self.head = head
        self.start_s = start_s
        montage = Montage.from_labels(head.channels)
        self.info = AmplifierInfo(
            "simulated",
            _("Simulated patient ({name})").format(name=head.profile.name),
            head.rate_hz,
            montage,
            True,
        )

    def read(self, now_s: float) -> Chunk:
        first = self.head.produced
        samples = self.head.produce(max(0, int((now_s - self.start_s) * self.head.rate_hz) - first))
        return Chunk(samples, self.start_s + np.arange(first, self.head.produced) / self.head.rate_hz)

    def impedances_kohm(self) -> Mapping[str, float | None]:
        return dict(zip(self.head.channels, self.head.impedances_kohm.tolist(), strict=True))

    def close(self) -> None:
        """Does nothing, since a head holds nothing that needs closing."""


def open_amplifier(choice: AmplifierChoice, now_s: float) -> SimulatedAmplifier:
    return SimulatedAmplifier(Head(find_profile(choice.address), choice.seed), now_s)
