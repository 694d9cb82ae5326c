"""What the engine needs from any source of samples."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from devices.channels import Montage
from devices.recordings.events import Event
from models.arrays import Floats


@dataclass(frozen=True)
class AmplifierChoice:
    """Enough to open the same amplifier again."""

    kind: str
    address: str
    """A profile's name, a file's path or a stream's identity."""
    markers: str = ""
    """The identity of a marker stream, if another program presents the stimuli."""
    seed: int = 0
    """For the synthetic head."""


@dataclass(frozen=True)
class StreamSummary:
    identity: str
    title: str
    is_markers: bool


@dataclass(frozen=True)
class AmplifierInfo:
    kind: str
    name: str
    rate_hz: float
    montage: Montage
    simulated: bool = False
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Chunk:
    samples: Floats
    """Shaped (samples, channels); float32 microvolts. Rows of NaN stand for samples that were lost."""
    times_s: Floats
    """Rising, on the engine's clock."""
    events: tuple[Event, ...] = ()
    """Stimuli that were presented elsewhere, with onsets on the engine's clock."""
    last: bool = False


class Amplifier(Protocol):
    info: AmplifierInfo

    def read(self, now_s: float) -> Chunk:
        """Whatever is new, without waiting."""

    def impedances_kohm(self) -> Mapping[str, float | None]:
        """Empty if the amplifier measures none."""

    def close(self) -> None: ...
