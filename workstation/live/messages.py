"""What passes between the window, the engine's process and the patient display. Light to import."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeAlias

from devices.amplifiers.amplifier import AmplifierChoice, AmplifierInfo, StreamSummary
from models.arrays import Floats
from models.language.folders import DEFAULT_LANGUAGE
from paradigms.interfaces import Stimulus
from paradigms.sounds import Sound
from workstation.engine.presenter import Scene
from workstation.engine.task import Selection
from workstation.live.contacts import Contact
from workstation.records.first_contact import EyeTask, Stretch
from workstation.records.rows import RunRecord
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import ImpedanceLimits, Settings, SoundSettings
from workstation.records.traces import MovementTrace, Traces
from workstation.store.computer.amplifier_setup import Timing

ANSWER_KEY = "F12"

# From the window to the engine.


@dataclass(frozen=True)
class FindStreams:
    pass


@dataclass(frozen=True)
class Connect:
    choice: AmplifierChoice | None
    """None disconnects."""


@dataclass(frozen=True)
class StartRun:
    """Start a run on the connected amplifier, or on the file to replay."""

    plan: RunPlan
    replay: Path | None = None
    intent: Intent | None = None
    """What the simulated patient sets out to do."""


@dataclass(frozen=True)
class OpenApplication:
    """Show the patient an application, the menu or Rest."""

    application_name: str


@dataclass(frozen=True)
class AskQuestion:
    text: str
    """Empty if it was asked aloud."""
    in_writing: bool = False
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class AskNeed:
    """Ask what the patient needs."""


@dataclass(frozen=True)
class AskPain:
    """Ask where it hurts, and how badly."""


@dataclass(frozen=True)
class TellPatient:
    """Show the patient a caregiver's words, and read them out."""

    text: str


@dataclass(frozen=True)
class Alarm:
    """A command to the sound, and a report that the patient has called."""

    ringing: bool


@dataclass(frozen=True)
class CallIsOpen:
    """Whether the patient's call is still waiting for an answer. They are shown and told."""

    waiting: bool


@dataclass(frozen=True)
class InFront:
    """The operator's window has the focus, and so lies over whatever shares this part of the desktop."""

    area: tuple[int, int, int, int] | None
    """Left, top, width and height. None once it is minimized."""


@dataclass(frozen=True)
class UncoverDisplay:
    """Bring the patient display to the front, if it is covered."""


@dataclass(frozen=True)
class ScreenHidden:
    """By a screen saver or the lock screen."""

    hidden: bool


@dataclass(frozen=True)
class Tone:
    level: float | None
    """From -1 to 1; None is silence."""


@dataclass(frozen=True)
class Beep:
    hertz: tuple[float, ...]


@dataclass(frozen=True)
class Say:
    text: str
    voice: str
    to_patient: bool = False
    """In the headphones, and not to the room."""
    chime: bool = False
    ticket: int | None = None
    """Asks for a `Spoken` with this number."""


@dataclass(frozen=True)
class Play:
    """A message in the patient's own voice, for the room."""

    samples: Floats
    rate_hz: float
    chime: bool = False
    ticket: int | None = None


@dataclass(frozen=True)
class KeepOpen:
    """While the patient talks, the loudspeaker is held open and watched."""

    wanted: bool


@dataclass(frozen=True)
class Key:
    """The patient's switch, from the window or from the patient display."""

    down: bool
    wall_s: float
    """By `perf_counter`, since it may wait on its way."""
    second: bool = False


@dataclass(frozen=True)
class Focus:
    """Whether the sender's window gets the keys."""

    has_it: bool


@dataclass(frozen=True)
class Tell:
    """A prompt for a patient who goes by ear, in the last run's language."""

    prompt: str


@dataclass(frozen=True)
class UseSound:
    """The outputs, voice and stimuli that the sound process is to use."""

    settings: SoundSettings
    language: str = DEFAULT_LANGUAGE
    voice: str = ""
    own_sounds: Path | None = None
    keys: tuple[Sound, ...] = ()
    """The stimuli of a run by ear, to be made beforehand."""
    worn: bool = False
    """The patient wears headphones, also between runs."""


@dataclass(frozen=True)
class TrySound:
    """Lists the outputs and, with a side, says the text from there, or else names the side."""

    use: UseSound
    side: int | None = None
    text: str = ""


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


@dataclass(frozen=True)
class StopRun:
    pass


@dataclass(frozen=True)
class FinishRun:
    """That run has recorded enough. If it is over already, nothing happens."""

    run_id: str


@dataclass(frozen=True)
class Observe:
    """What the window wants to be shown, and at what speed."""

    limits: ImpedanceLimits
    traces: bool
    speed: float
    """For runs on the simulated patient or a recording."""
    movement_of: str = ""
    """The patient whose small movement is to be drawn, if any."""
    model_id: str = ""
    """Their model in use, so that a new one is noticed."""


@dataclass(frozen=True)
class SetContact:
    channel: str
    good: bool


@dataclass(frozen=True)
class MakeMovement:
    """Has the simulated patient make their small movement once."""


@dataclass(frozen=True)
class SaveImpedances:
    session_id: str


@dataclass(frozen=True)
class MeasureImpedances:
    """Of all electrodes, unless some are named."""

    only: tuple[str, ...] = ()


@dataclass(frozen=True)
class Hold:
    """Pause the run, or let it go on."""

    held: bool


@dataclass(frozen=True)
class Night:
    """Start or end the night, test the call at night, or show its clock."""

    order: Literal["start", "end", "test", "end_test", "clock", "no_clock"]


@dataclass(frozen=True)
class Quieter:
    """To the sound's process: scales what the patient hears, but neither their words nor the alarm."""

    gain: float


@dataclass(frozen=True)
class MeasureTiming:
    channel: str
    sound: UseSound | None
    """None measures the screen."""


@dataclass(frozen=True)
class TakeStretch:
    """Take the EEG of one task of the first-contact check. Its progress comes as `TimingState`."""

    task: EyeTask
    sound: UseSound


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

# From the engine to the window. Every one of these arrives.


@dataclass(frozen=True)
class StreamsFound:
    streams: tuple[StreamSummary, ...]


@dataclass(frozen=True)
class Connected:
    choice: AmplifierChoice | None
    info: AmplifierInfo | None


@dataclass(frozen=True)
class Refused:
    """A command could not be carried out."""

    command: Command
    reason: str


@dataclass(frozen=True)
class EngineDied:
    """From the window's own end of the pipe: the engine's process has gone."""


@dataclass(frozen=True)
class RunEnded:
    """A run is over, and stored."""

    record: RunRecord
    remark: str


@dataclass(frozen=True)
class SoundState:
    """What the sound process can and cannot play."""

    problem: str
    outputs: dict[str, str] = field(default_factory=dict)
    """The title of each, by its name."""
    one_output: bool = True
    """Stimuli, messages and the alarm all come from the same device."""
    remark: str = ""
    bluetooth: bool = False
    """The stimuli go through Bluetooth."""


@dataclass(frozen=True)
class Audible:
    """Says whether the outputs in use can be heard now. It is also the pulse of the sound and the engine."""

    audible: bool


@dataclass(frozen=True)
class Spoken:
    """From the sound's process: whether a message was played to its end on an output that could be heard."""

    ticket: int
    heard: bool


@dataclass(frozen=True)
class SoundSteady:
    """From the sound's process: whether stimuli can be timed. A drop-out makes it false for a moment."""

    steady: bool


@dataclass(frozen=True)
class TimingState:
    progress: float | None
    """None once it has ended."""
    timing: Timing | None = None
    problem: str = ""


@dataclass(frozen=True)
class StretchTaken:
    stretch: Stretch | None
    """None if it was stopped."""


@dataclass(frozen=True)
class AnswerKey:
    """Someone has pressed the key that answers an alarm, while the patient display had the keyboard."""


@dataclass(frozen=True)
class Said:
    """Something new is in the message history."""


# Of each of these, only the newest arrives.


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

# From the engine to the display or the sound, which answer with an `Onset`.


@dataclass(frozen=True)
class Schedule:
    """Present a stimulus at that time of `perf_counter`."""

    number: int
    wall_s: float
    stimulus: Stimulus


@dataclass(frozen=True)
class Withdraw:
    pass
