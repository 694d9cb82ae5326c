"""The engine's reports to the window. Some are passed on from the display or the sound."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from devices.amplifiers.amplifier import AmplifierChoice, AmplifierInfo, StreamSummary
from models.arrays import Floats
from workstation.engine.presenter import Scene
from workstation.engine.task import Selection
from workstation.live.contacts import Contact
from workstation.live.messages.display_and_sound import (
    Alarm,
    AnswerKey,
    Audible,
    SoundState,
)
from workstation.live.messages.to_engine import Command
from workstation.records.first_contact import Stretch
from workstation.records.rows import RunRecord
from workstation.records.traces import MovementTrace, Traces
from workstation.store.computer.amplifier_setup import Timing

# Every one of these arrives


@dataclass(frozen=True)
class StreamsFound:
    """Answers `FindStreams`."""

    streams: tuple[StreamSummary, ...]


@dataclass(frozen=True)
class Connected:
    """Answers `Connect`."""

    choice: AmplifierChoice | None
    info: AmplifierInfo | None


@dataclass(frozen=True)
class Refused:
    """A command could not be carried out."""

    command: Command
    reason: str


@dataclass(frozen=True)
class EngineDied:
    """The engine's process has gone. The window's own end of the pipe reports this."""


@dataclass(frozen=True)
class RunEnded:
    """A run is over, and stored."""

    record: RunRecord
    remark: str


@dataclass(frozen=True)
class StretchTaken:
    """Answers `TakeStretch`."""

    stretch: Stretch | None
    """None if it was stopped."""


@dataclass(frozen=True)
class Said:
    """Something new is in the message history."""


# Of each of these, only the newest arrives


@dataclass(frozen=True)
class TimingState:
    """How far `MeasureTiming` or `TakeStretch` has come."""

    progress: float | None
    """None once it has ended."""
    timing: Timing | None = None
    problem: str = ""


@dataclass(frozen=True)
class Spectrum:
    hertz: Floats
    decibels: Floats
    """Re 1 µV²/Hz, shaped (frequencies, channels)."""


@dataclass(frozen=True)
class SignalState:
    """The latest judgement of the electrodes."""

    fault: str = ""
    contacts: tuple[Contact, ...] = ()
    spectrum: Spectrum | None = None
    remarks: tuple[str, ...] = ()
    """On lost samples, the true rate, and markers without a meaning."""


@dataclass(frozen=True)
class RunView:
    """The state of the run, for the operator."""

    scene: Scene
    beliefs: Mapping[str, float]
    progress: float | None
    fault: str
    stimuli: int
    late_stimuli: int
    last: Selection | None
    faded: bool
    outputs: Mapping[str, float]
    saving_problem: str = ""
    seconds: float = 0.0
    proofs: int = 0
    """Goes up for as long as the patient could make a choice."""
    covered: bool = False
    """The run waits because the operator's window lies over the patient display."""
    warnings: tuple[str, ...] = ()
    tiled: bool = False
    """The patient display has most of the only screen."""
    unusual_signal: bool = False
    """One of the warnings is about the signal itself."""


NEWEST_ONLY = (Audible, SignalState, Traces, MovementTrace, RunView, TimingState)


Report: TypeAlias = (
    StreamsFound
    | Connected
    | Refused
    | EngineDied
    | RunEnded
    | SignalState
    | Traces
    | MovementTrace
    | RunView
    | Alarm
    | SoundState
    | Audible
    | Said
    | AnswerKey
    | TimingState
    | StretchTaken
)
