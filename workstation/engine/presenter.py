"""What the engine needs from whatever shows or plays the stimuli."""

from collections import deque
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Literal, Protocol, TypeAlias

from models.language.folders import DEFAULT_LANGUAGE
from models.translation import Text
from paradigms.interfaces import Board, Grid, Page, Stimulus
from paradigms.look import Look

# A stimulus counts as late when it misses its time by more than one frame at 60 Hz.
LATE_S = 1 / 60


class Pause(StrEnum):
    """Why a run is paused. Each value is the key of what the patient is told."""

    BY_HAND = "paused"
    NO_SIGNAL = "no_signal"
    NO_DISPLAY = "no_display"
    NO_SOUND = "no_sound"
    SLEPT = "slept"
    NO_SWITCH = "no_switch"
    NO_MOVEMENT = "no_movement"


class Call(StrEnum):
    """What has come of a call for help. Each value is the key of what the patient is told."""

    OPEN = "called"
    ANSWERED = "call_answered"


@dataclass(frozen=True)
class Style:
    """A patient's look, and the folder of their pictures."""

    look: Look = field(default_factory=Look)
    folder: Path = Path()


NightOrder: TypeAlias = Literal["start", "end", "test", "end_test", "clock", "no_clock"]
"""What someone at the bedside can ask of the night."""


@dataclass(frozen=True)
class NightStatus:
    """What has been found out about this patient's calls at night, and how a test of them stands."""

    level: int = 0
    call_s: float | None = None
    """How long the test's call took at that level. None if there is no test that holds."""
    stale: bool = False
    """There was a test, but with another model, brightness or volume."""
    shows_clock: bool = False
    test: Literal["", "running", "called", "failed", "broken_off"] = ""
    trying: int = 0
    """The level that a running test has come to."""
    by_switch: bool = False
    """The test's call came from a switch beside EEG, and so says nothing about the stimuli."""


@dataclass(frozen=True)
class SwitchStatus:
    """What is known about the patient's switch, or the movement that serves as one."""

    pressed: bool = False
    """A switch has been pressed since the watch began."""
    works: bool = False
    """The patient has shown that they can use it, and it has no fault now."""
    for_help: bool = False
    """It scans or stands for Help, so it can call at any time."""
    by_movement: bool = False


@dataclass(frozen=True)
class Scene:
    """What stands on the patient's display between stimuli."""

    board: Board | None = None
    page: Page = field(default_factory=Page)
    options: tuple[str, ...] = ()
    waiting: bool = False
    """The pause before a trial, in which a cue is pointed out."""
    preparing: bool = False
    active: bool = False
    """A task period is under way."""
    notice: str = ""
    question: str = ""
    """To be read aloud as it appears."""
    paused: Pause | None = None
    language: str = DEFAULT_LANGUAGE
    call: Call | None = None
    grid: Grid | None = None
    """The offer's, for a board that has none of its own."""
    chosen: str = ""
    """The name of what the last trial chose."""
    style: Style = field(default_factory=Style)
    dark: bool = False
    """It is night, and nothing is presented until the switch is pressed."""
    clock: str = ""
    night: NightStatus = NightStatus()
    switch: SwitchStatus | None = None


@dataclass(frozen=True)
class Onset:
    """A presenter's report on one scheduled stimulus."""

    number: int
    late_s: float | None
    """From the planned time to the true one. None if the stimulus never appeared."""


@dataclass(frozen=True)
class Fault:
    """Why nothing can be presented or measured just now."""

    sentence: Text
    cause: Pause


class Presenter(Protocol):
    """Shows or plays stimuli, and reports when they really appeared."""

    @property
    def fault(self) -> Fault | None: ...

    def show(self, scene: Scene) -> None: ...

    def schedule(self, number: int, stimulus: Stimulus) -> None: ...

    def withdraw(self) -> None:
        """Drops all that has not begun."""

    def poll(self, now_s: float) -> list[Onset]:
        """Returns the new onsets. Every scheduled stimulus is reported exactly once, also a withdrawn one."""


class VirtualPresenter:
    """Presents to no screen, exactly on time."""

    fault: Fault | None = None

    def __init__(self) -> None:
        self._queue: deque[tuple[int, Stimulus]] = deque()
        self._reports: list[Onset] = []

    def show(self, scene: Scene) -> None:
        """Does nothing, since there is nowhere to show a scene."""

    def schedule(self, number: int, stimulus: Stimulus) -> None:
        self._queue.append((number, stimulus))

    def withdraw(self) -> None:
        self._reports += [Onset(number, None) for number, _ in self._queue]
        self._queue.clear()

    def poll(self, now_s: float) -> list[Onset]:
        reports = self._reports
        self._reports = []
        while self._queue and self._queue[0][1].due_s <= now_s:
            reports.append(Onset(self._queue.popleft()[0], 0.0))
        return reports
