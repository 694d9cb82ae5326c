"""Keeps old impedances from counting as a lost contact."""

from collections.abc import Mapping

from devices.amplifiers.amplifier import Amplifier
from models.signal.signature import BLOCK_S

_LASTS_S = 15.0


class PresentImpedances:
    """Passes on a stream's impedances only while they keep changing.

    Those in a stream's description were read once, and some programs repeat their last reading for ever.
    No gel would clear such a reading, so it would ring the alarm all day.
    """

    def __init__(self, amplifier: Amplifier) -> None:
        self._amplifier = amplifier
        self._last = amplifier.impedances_kohm()
        self._left_s = 0.0

    def next_block(self) -> Mapping[str, float | None]:
        """Returns the readings in kΩ that hold for the next `BLOCK_S` of samples."""
        kohm = self._amplifier.impedances_kohm()
        if self._amplifier.info.kind != "lsl":
            return kohm
        self._left_s = self._left_s - BLOCK_S if kohm == self._last else _LASTS_S
        self._last = kohm
        return kohm if self._left_s > 0 else {}
