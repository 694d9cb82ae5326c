"""The window's commands to the engine's process. Some are passed on to the display or the sound."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from devices.amplifiers.amplifier import AmplifierChoice
from workstation.engine.presenter import NightOrder
from workstation.live.messages.display_and_sound import (
    Alarm,
    Focus,
    InFront,
    Key,
    Play,
    TrySound,
    UncoverDisplay,
    UseSound,
)
from workstation.records.first_contact import EyeTask
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import ImpedanceLimits, Settings

# The amplifier


@dataclass(frozen=True)
class FindStreams:
    """Asks for the LSL streams that can be seen."""


@dataclass(frozen=True)
class Connect:
    """Connects an amplifier in place of the present one."""

    choice: AmplifierChoice | None
    """None disconnects."""


@dataclass(frozen=True)
class Observe:
    """Says what the window wants to be shown, and at what speed."""

    limits: ImpedanceLimits
    traces: bool
    speed: float
    """For runs on the simulated patient or a recording."""
    movement_of: str = ""
    """The patient whose small movement is to be drawn, if any."""
    model_id: str = ""
    """Their model in use, so that a new one is noticed."""


@dataclass(frozen=True)
class MeasureImpedances:
    """Measures all electrodes, unless some are named."""

    only: tuple[str, ...] = ()


@dataclass(frozen=True)
class SaveImpedances:
    """Stores the latest impedances with that session."""

    session_id: str


@dataclass(frozen=True)
class MeasureTiming:
    """Measures how late the screen or the sound is, with a sensor on that channel."""

    channel: str
    sound: UseSound | None
    """None measures the screen."""


@dataclass(frozen=True)
class TakeStretch:
    """Takes the EEG of one task of the first-contact check. Its progress comes as `TimingState`."""

    task: EyeTask
    sound: UseSound


# The simulated patient


@dataclass(frozen=True)
class SetContact:
    """Makes one of the simulated patient's electrodes good or bad."""

    channel: str
    good: bool


@dataclass(frozen=True)
class MakeMovement:
    """Has the simulated patient make their small movement once."""


# A run


@dataclass(frozen=True)
class StartRun:
    """Starts a run on the connected amplifier, or on the file to replay."""

    plan: RunPlan
    replay: Path | None = None
    intent: Intent | None = None
    """What the simulated patient sets out to do."""


@dataclass(frozen=True)
class StopRun:
    """Stops the run that is under way."""


@dataclass(frozen=True)
class FinishRun:
    """Ends that run, which has recorded enough. If it is over already, nothing happens."""

    run_id: str


@dataclass(frozen=True)
class Hold:
    """Pauses the run, or lets it go on."""

    held: bool


@dataclass(frozen=True)
class Night:
    """Starts or ends the night, tests the call at night, or shows its clock."""

    order: NightOrder


@dataclass(frozen=True)
class ScreenHidden:
    """Says whether a screen saver or the lock screen hides the desktop."""

    hidden: bool


# Talking to the patient


@dataclass(frozen=True)
class OpenApplication:
    """Shows the patient an application, the menu or Rest."""

    application_name: str


@dataclass(frozen=True)
class AskQuestion:
    """Puts a question to the patient."""

    text: str
    """Empty if it was asked aloud."""
    in_writing: bool = False
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class AskNeed:
    """Asks what the patient needs."""


@dataclass(frozen=True)
class AskPain:
    """Asks where it hurts, and how badly."""


@dataclass(frozen=True)
class TellPatient:
    """Shows the patient a caregiver's words, and reads them out."""

    text: str


@dataclass(frozen=True)
class Tell:
    """Speaks a prompt to a patient who goes by ear, in the last run's language."""

    prompt: str


@dataclass(frozen=True)
class CallIsOpen:
    """Says whether the patient's call still waits for an answer. They are shown and told."""

    waiting: bool


# The patient's voice


@dataclass(frozen=True)
class VoiceChoice:
    """All that makes a patient's messages sound other than plain eSpeak."""

    recordings: Mapping[str, Path] = field(default_factory=dict)
    """By what each says."""
    piper: Path | None = None
    system: str = ""
    speed: float = 1.0
    pitch_semitones: int = 0

    @property
    def reshapes(self) -> bool:
        return self.speed != 1 or self.pitch_semitones != 0


@dataclass(frozen=True)
class TryVoice:
    """Speaks a text as a message would be spoken under these settings."""

    use: UseSound
    settings: Settings
    choice: VoiceChoice
    text: str


Command: TypeAlias = (
    FindStreams
    | MeasureImpedances
    | Connect
    | StartRun
    | StopRun
    | FinishRun
    | Observe
    | SetContact
    | MakeMovement
    | SaveImpedances
    | OpenApplication
    | AskQuestion
    | AskNeed
    | AskPain
    | TellPatient
    | Intent
    | Alarm
    | CallIsOpen
    | InFront
    | UncoverDisplay
    | ScreenHidden
    | TrySound
    | TryVoice
    | Hold
    | Night
    | Key
    | Focus
    | Play
    | Tell
    | MeasureTiming
    | TakeStretch
)


NOT_DURING_A_RUN = (FindStreams, StartRun, MeasureTiming, TakeStretch, MeasureImpedances, TrySound, TryVoice)
