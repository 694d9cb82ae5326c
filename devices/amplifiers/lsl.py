"""Any amplifier that sends its samples over Lab Streaming Layer."""

import math
import re
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.lsl_inlet import Inlet
from devices.amplifiers.lsl_streams import (
    identity_of,
    is_impedance,
    is_markers,
    is_signal,
    the_one,
    visible_streams,
)
from devices.amplifiers.source import Description, Wait
from devices.channels import Montage, canonical_name
from devices.connectors import stream_channels
from devices.limits import require_signal
from devices.recordings.markers import MarkerTexts
from devices.units import kohm_in
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_RETRY_S = 0.5
_VALID_S = 10.0
_OTHER_SENSOR = re.compile(r"acc|gyr|cnt|bat|valid|ppg|motion|quality|metric|power|fft", re.IGNORECASE)


class StimulusStream:
    """Reads an LSL marker stream, and searches for it in the background when it is lost."""

    def __init__(self, stream: Any) -> None:
        self._identity = identity_of(stream)
        self._inlet: Inlet | None = Inlet(stream)
        self._texts = MarkerTexts(self._inlet.each("label"), stream.nominal_srate())
        self._closing = threading.Event()
        self._search: threading.Thread | None = None

    def pull(self) -> list[tuple[str, float]]:
        if self._inlet is None:
            return []
        try:
            texts, stamps_s = self._inlet.pull()
        except InputError:
            # A search takes seconds, which the samples cannot wait for.
            self._inlet, self._search = None, threading.Thread(target=self._find_again, daemon=True)
            self._search.start()
            return []
        return [
            (text, float(stamp_s))
            for values, stamp_s in zip(texts, stamps_s, strict=True)
            for text in self._texts(
                (v.decode(errors="replace") if isinstance(v, bytes) else v for v in values), stamp_s
            )
        ]

    def close(self) -> None:
        self._closing.set()
        if self._search:
            self._search.join()
        if self._inlet:
            self._inlet.close()

    def _find_again(self) -> None:
        while not self._closing.wait(_RETRY_S):
            with suppress(InputError):
                self._inlet = Inlet(the_one(visible_streams(), self._identity))
                return


def companion_of(eeg: Any, visible: Sequence[Any]) -> Any | None:
    """Returns the impedance stream that belongs to this EEG stream. None if there is none, or any doubt."""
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
        self._inlet = inlet
        self._units = inlet.each("unit")
        labels = [canonical_name(re.sub(r"(?i)[-_ ](z|imp\w*)$", "", label)) for label in inlet.each("label")]
        if not set(labels) & set(montage.names):
            # By position, but only where the numbers agree.
            labels = next((list(n) for n in (montage.names, montage.eeg) if len(n) == len(labels)), [])
        self._columns = [labels.index(name) if name in labels else None for name in montage.names]
        self._kohm: list[float | None] = []
        self._until_s = -math.inf

    def latest(self, now_s: float) -> Sequence[float | None]:
        """Returns the latest kΩ of each channel. Empty once the stream has been silent for a while."""
        with suppress(InputError):
            if len(samples := self._inlet.pull()[0]):
                self._kohm = [
                    None if c is None else kohm_in(samples[-1, c], self._units[c]) for c in self._columns
                ]
                self._until_s = now_s + _VALID_S
        return self._kohm if now_s < self._until_s else []

    def close(self) -> None:
        self._inlet.close()


class LslSource:
    """A `Source` for an LSL EEG stream, with its marker and impedance streams if it has any."""

    def __init__(self, choice: AmplifierChoice) -> None:
        visible = visible_streams()
        stream = the_one(visible, choice.address)
        if is_markers(stream):
            raise InputError(_("The stream '{name}' sends text, not EEG.").format(name=stream.name()))
        require_signal(
            _("The stream '{name}'").format(name=stream.name()),
            stream.channel_count(),
            stream.nominal_srate(),
        )
        self._markers = StimulusStream(the_one(visible, choice.markers)) if choice.markers else None
        self._eeg = eeg = Inlet(stream)
        channels = stream_channels(eeg.header(), choice.known_names)
        spare = channels.montage.spare_inputs(channels.vouched)
        montage = channels.montage.without(spare)
        self._snapshot = channels.impedances_kohm
        self._impedances = _impedance_stream(stream, visible, montage)
        warnings = []
        # A channel map replaces whatever was made of the labels.
        if len(choice.channel_map) != len(montage.names):
            if _OTHER_SENSOR.search(stream.type()):
                warnings.append(
                    _("This stream's type is '{type}', not EEG. Choose the amplifier's EEG stream.").format(
                        type=stream.type()
                    )
                )
            if channels.assumption:
                warnings.append(channels.assumption)
            if spare:
                warnings.append(
                    _("Not taken for EEG, since their role is unknown: {names}.").format(
                        names=", ".join(spare)
                    )
                )
        if eeg.whole_numbers and not channels.states_scale:
            warnings.append(_("The stream sends whole numbers without a unit; each is taken for 1 µV."))
        if any(self._snapshot) and not self._impedances:
            warnings.append(_("The impedances were measured before the stream began, and will not change."))
        self.description = Description(
            stream.name(),
            stream.nominal_srate(),
            montage,
            channels.microvolts_per_unit,
            simulated=eeg.value("simulated") == "true",
            clock_offset_s=eeg.clock_offset_s,
            warnings=tuple(warnings),
        )

    def pull(self) -> tuple[Floats, Floats]:
        return self._eeg.pull()

    def pull_markers(self) -> list[tuple[str, float]]:
        return self._markers.pull() if self._markers else []

    def impedances_kohm(self) -> Sequence[float | None]:
        return self._impedances.latest(time.perf_counter()) if self._impedances else self._snapshot

    def measure_impedances(self, wait: Wait) -> None:
        raise InputError(_("An LSL amplifier measures impedance in its own program."))

    def close(self) -> None:
        for inlet in (self._eeg, self._markers, self._impedances):
            if inlet:
                inlet.close()


def _impedance_stream(eeg: Any, visible: Sequence[Any], montage: Montage) -> ImpedanceStream | None:
    # The EEG is worth having without it.
    with suppress(InputError):
        if (companion := companion_of(eeg, visible)) is not None:
            return ImpedanceStream(Inlet(companion), montage)
    return None


def open_amplifier(choice: AmplifierChoice, now_s: float) -> LiveAmplifier:
    return LiveAmplifier(lambda: LslSource(choice), choice)
