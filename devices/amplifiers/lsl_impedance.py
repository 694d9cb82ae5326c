"""Impedance that an amplifier's program sends as a second LSL stream."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from devices.amplifiers.lsl_inlet import Inlet
from devices.amplifiers.lsl_streams import is_impedance, is_signal
from devices.channels import Montage, canonical_name
from devices.units import kohm_in
from models.errors import InputError

_VALID_S = 10.0


def companion_of(eeg: Any, visible: Sequence[Any]) -> Any | None:
    """The impedance stream that belongs to this EEG stream. None if there is none, or any doubt."""
    beside = [stream for stream in visible if stream.hostname() == eeg.hostname()]
    found = [stream for stream in beside if is_impedance(stream)]
    if len(signals := [stream for stream in beside if is_signal(stream)]) > 1:
        found = [s for s in found if _belongs(s, eeg) and sum(_belongs(s, other) for other in signals) == 1]
    return found[0] if len(found) == 1 else None


def _belongs(impedance: Any, eeg: Any) -> bool:
    return any(
        own and re.match(rf"{re.escape(own)}(?![^\W_])", theirs)
        for own, theirs in ((eeg.name(), impedance.name()), (eeg.source_id(), impedance.source_id()))
    )


class ImpedanceStream:
    """Reads an LSL impedance stream, and matches its channels to the EEG's."""

    def __init__(self, inlet: Inlet, montage: Montage) -> None:
        self._inlet, self._units = inlet, inlet.each("unit")
        labels = [canonical_name(re.sub(r"(?i)[-_ ](z|imp\w*)$", "", label)) for label in inlet.each("label")]
        if not set(labels) & set(montage.names):
            # By position, but only where the numbers agree.
            labels = next((list(n) for n in (montage.names, montage.eeg) if len(n) == len(labels)), [])
        self._columns = [labels.index(name) if name in labels else None for name in montage.names]
        self._kohm: list[float | None] = []
        self._until_s = -math.inf

    def latest(self, now_s: float) -> Sequence[float | None]:
        """The latest kΩ of each channel. Empty once the stream has been silent for a while."""
        with suppress(InputError):
            if len(samples := self._inlet.pull()[0]):
                self._kohm = [
                    None if c is None else kohm_in(samples[-1, c], self._units[c]) for c in self._columns
                ]
                self._until_s = now_s + _VALID_S
        return self._kohm if now_s < self._until_s else []

    def close(self) -> None:
        self._inlet.close()
