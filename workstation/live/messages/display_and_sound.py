"""What the engine sends to the patient display and the sound, beside each `Scene`, and what they answer."""

from dataclasses import dataclass, field
from pathlib import Path

from models.arrays import Floats
from models.language.folders import DEFAULT_LANGUAGE
from paradigms.interfaces import Stimulus
from paradigms.sounds import Sound
from workstation.records.settings import SoundSettings

ANSWER_KEY = "F12"


# To both


@dataclass(frozen=True)
class Schedule:
    """Presents a stimulus at that time of `perf_counter`. An `Onset` answers it."""

    number: int
    wall_s: float
    stimulus: Stimulus


@dataclass(frozen=True)
class Withdraw:
    """Drops the stimuli that are scheduled and have not begun."""


# To the display


@dataclass(frozen=True)
class OpenDisplay:
    """Opens the patient display for a run."""

    full_screen: bool
    simulated: bool
    switch_keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class ReleaseDisplay:
    """The run is over. A display on a monitor of its own keeps showing the text."""


@dataclass(frozen=True)
class InFront:
    """Says that the operator's window has the focus, and so lies over this part of the desktop."""

    area: tuple[int, int, int, int] | None
    """Left, top, width and height. None once it is minimized."""


@dataclass(frozen=True)
class UncoverDisplay:
    """Brings the patient display to the front, if it is covered."""


# From the display


@dataclass(frozen=True)
class DisplayState:
    """Says whether the patient can see the display."""

    visible: bool
    unplugged: bool = False
    tiled: bool = False
    """It has most of the only screen, and leaves the rest to the caregiver's window."""


@dataclass(frozen=True)
class DisplayCovered:
    """Says whether the operator's window lies over the patient display."""

    covered: bool


@dataclass(frozen=True)
class DisplayClosed:
    """Someone closed the display, which stops any run but free use."""


@dataclass(frozen=True)
class Key:
    """Reports that the patient's switch went down or up, in the window or on the patient display."""

    down: bool
    wall_s: float
    """By `perf_counter`, since it may wait on its way."""
    second: bool = False


@dataclass(frozen=True)
class AnswerKey:
    """Someone has pressed the key that answers an alarm, while the patient display had the keyboard."""


@dataclass(frozen=True)
class Focus:
    """Says whether the sender's window gets the keys."""

    has_it: bool


# To the sound


@dataclass(frozen=True)
class UseSound:
    """Names the outputs, voice and stimuli that the sound process is to use."""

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
class KeepOpen:
    """Has the loudspeaker held open and watched while the patient talks."""

    wanted: bool


@dataclass(frozen=True)
class Alarm:
    """Starts or stops the ringing. Sent to the window, it reports that the patient has called."""

    ringing: bool


@dataclass(frozen=True)
class Say:
    """Speaks a text with eSpeak."""

    text: str
    voice: str
    to_patient: bool = False
    """In the headphones, and not to the room."""
    chime: bool = False
    ticket: int | None = None
    """Asks for a `Spoken` with this number."""


@dataclass(frozen=True)
class Play:
    """Plays a message in the patient's own voice to the room."""

    samples: Floats
    rate_hz: float
    chime: bool = False
    ticket: int | None = None


@dataclass(frozen=True)
class Tone:
    """Sets the pitch of the continuous feedback tone."""

    level: float | None
    """From -1 to 1; None is silence."""


@dataclass(frozen=True)
class Beep:
    """Plays these pitches, one after another."""

    hertz: tuple[float, ...]


@dataclass(frozen=True)
class Quieter:
    """Scales what the patient hears, but neither their words nor the alarm."""

    gain: float


# From the sound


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
    """Says whether a message was played to its end on an output that could be heard."""

    ticket: int
    heard: bool


@dataclass(frozen=True)
class SoundSteady:
    """Says whether stimuli can be timed. A drop-out makes it false for a moment."""

    steady: bool
