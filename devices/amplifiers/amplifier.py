"""What the engine needs from any source of samples."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from devices.channels import Montage
from devices.recordings.events import Event
from models.arrays import Floats

LIVE_KINDS = ("lsl", "brainflow")


@dataclass(frozen=True)
class AmplifierChoice:
    """The settings that identify an amplifier, enough to open the same one again."""

    kind: str
    address: str
    """A profile's name, a file's path, a stream's identity or a board's name."""
    markers: str = ""
    """The identity of a marker stream, if another program presents the stimuli."""
    seed: int = 0
    """The seed of the synthetic head."""
    port: str = ""
    device: str = ""
    """What tells a board from others of its kind: a MAC or IP address, a name or a serial number."""
    channel_map: tuple[str, ...] = ()
    """The electrode on each input, or empty for the amplifier's own names."""
    sends_markers: bool = False
    meanings: str = ""
    """The meanings of the other program's markers, as in `S 1=target,S 2=nontarget`."""
    known_names: tuple[str, ...] = ()
    """The channels of the patient's models. None is renamed by a preset, or taken for a spare input."""

    def __post_init__(self) -> None:
        # JSON gives them back as lists.
        object.__setattr__(self, "channel_map", tuple(self.channel_map))
        object.__setattr__(self, "known_names", tuple(self.known_names))

    @property
    def is_live(self) -> bool:
        """Whether it runs in real time, and so cannot be sped up."""
        return self.kind in LIVE_KINDS


@dataclass(frozen=True)
class StreamSummary:
    """An LSL stream that was found, for a list to choose from."""

    identity: str
    title: str
    is_markers: bool


@dataclass(frozen=True)
class AmplifierInfo:
    """What an open amplifier reports about itself: its name, rate, channels and warnings."""

    kind: str
    name: str
    rate_hz: float
    montage: Montage
    simulated: bool = False
    warnings: tuple[str, ...] = ()
    inputs: Montage | None = None
    """The inputs as the amplifier names them, where a channel map can rename them."""
    measures_impedance: bool = False
    """Whether it measures impedance when asked to."""
    clock_offset_s: float = 0.0
    """What was added to the sender's time stamps on connecting."""


@dataclass(frozen=True)
class Chunk:
    """The samples and events from one read of an amplifier. `last` marks the end of a replay."""

    samples: Floats
    """Microvolts as float32, shaped (samples, channels). Rows of NaN stand for samples that were lost."""
    times_s: Floats
    """The time of each sample, rising, on the engine's clock."""
    events: tuple[Event, ...] = ()
    """Stimuli that were presented elsewhere, with onsets on the engine's clock."""
    last: bool = False
    burst_s: float = 0.0
    """How long the source is usually silent before it delivers all that it has collected."""


class Amplifier(Protocol):
    """The interface of every source of EEG: live, simulated or replayed."""

    info: AmplifierInfo

    def read(self, now_s: float) -> Chunk:
        """Returns the samples and events since the last read, without waiting.

        Parameters
        ----------
        now_s : float
            The present time on the engine's clock.

        Returns
        -------
        chunk : Chunk
            Its samples are microvolts shaped (samples, channels), in the order of `info.montage`, and its
            times are shaped (samples,). It may hold no samples.
        """

    def impedances_kohm(self) -> Mapping[str, float | None]:
        """Returns the latest impedance of each electrode by its name, or None for one without a reading.

        The mapping is empty if the amplifier measures none.
        """

    def close(self) -> None:
        """Releases the device or the file."""
