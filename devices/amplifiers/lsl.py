"""Any amplifier that sends its samples over Lab Streaming Layer."""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.lsl_impedance import ImpedanceStream, companion_of
from devices.amplifiers.lsl_inlet import Inlet
from devices.amplifiers.lsl_stimuli import StimulusStream
from devices.amplifiers.lsl_streams import is_markers, the_one, visible_streams
from devices.amplifiers.source import Description, Wait
from devices.channels import Montage
from devices.connectors import stream_channels
from devices.limits import require_signal
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_OTHER_SENSOR = re.compile(r"acc|gyr|cnt|bat|valid|ppg|motion|quality|metric|power|fft", re.IGNORECASE)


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
