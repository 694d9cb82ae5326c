"""What gives presses within a run, and the patient's switch: it scans, or it is a shortcut beside EEG."""

import math
from abc import ABC, abstractmethod

from models.translation import lazy
from paradigms.applications.shell import Shell
from paradigms.switch.calling import Calling
from paradigms.switch.gate import SwitchGate
from paradigms.symbols import DELETE, HELP
from workstation.engine.dialogue import Dialogue
from workstation.engine.presenter import Fault, Pause, SwitchStatus

_STUCK = Fault(lazy("The switch is stuck."), Pause.NO_SWITCH)
_UNHEARD = Fault(
    lazy("Another program has the keyboard, so the switch is not heard. Click on this window."),
    Pause.NO_SWITCH,
)
RESTLESS = Fault(
    lazy(
        "The switch is pressed again and again. See whether the patient needs you, "
        "or whether breathing or a spasm presses it."
    ),
    Pause.NO_SWITCH,
)
_MOST_IGNORED = 3
# More presses than this without a quiet time are sustained. Beside EEG, with no cues, that alone must tell.
_LONGEST_STREAK = 5
_MOST_UNDONE = 3
_RESTLESS_CALL_EVERY_S = 60.0


class PressControl(ABC):
    """Joins the edges of a switch or a movement to what a press acts on, and finds their faults."""

    def __init__(self, gate: SwitchGate, dialogue: Dialogue, shell: Shell | None, scans: bool) -> None:
        """A run without a `shell`, such as a copy task, has no Help and no Rest."""
        self.gate = gate
        self.dialogue = dialogue
        self.shell = shell
        self.scans = scans

    @property
    @abstractmethod
    def night_prompt(self) -> str:
        """The key of the line that tells the patient how to call with it at night."""

    @abstractmethod
    def fault(self, now_s: float) -> Fault | None: ...

    @abstractmethod
    def status(self, now_s: float) -> SwitchStatus: ...

    @abstractmethod
    def steers(self, paused: bool) -> bool:
        """Returns whether a press now belongs to the trial that is under way."""

    @abstractmethod
    def shortcut(self, pause: Pause | None, began_s: float) -> str | Calling | None:
        """Returns what any other press chooses, or the cues that must show what it means."""

    def calls_quietly(self, now_s: float) -> bool:
        """Returns whether the patient can call with it while nothing at all is presented."""
        status = self.status(now_s)
        return status.works and status.for_help

    def waits_in_the_dark(self, now_s: float) -> bool:
        """Returns whether it has taken the place of EEG for the night."""
        dark = self.shell is not None and self.shell.asleep and self.shell.night.sleep.dark
        return dark and not self.dialogue.scans and self.calls_quietly(now_s)

    @property
    def _for_help(self) -> bool:
        return self.scans or self.gate.settings.shortcut == "help"


class SwitchControl(PressControl):
    """A switch that arrives as a key. Its presses are taken at their word, until there are too many."""

    def __init__(self, gate: SwitchGate, dialogue: Dialogue, shell: Shell | None, scans: bool) -> None:
        super().__init__(gate, dialogue, shell, scans)
        self.heard = True
        """One of our windows has the focus."""
        self.pressed_before = False
        """It was pressed in an earlier run of this watch."""
        self._restless = False
        self._presses_seen = self._ignored_seen = 0
        self._called_s = -math.inf
        self._undone = self._choices_after_undo = 0

    @property
    def night_prompt(self) -> str:
        return "night_scan" if self.scans else "night_switch"

    def fault(self, now_s: float) -> Fault | None:
        if self.gate.quiet(now_s):
            self._restless = False
        elif self.scans and self.gate.presses != self._presses_seen:
            self._presses_seen = self.gate.presses
            self._look_for_ignored_cues(now_s)
        if self.gate.stuck(now_s):
            return _STUCK
        if not self.heard:
            return _UNHEARD
        return RESTLESS if self._restless else None

    @property
    def has_been_pressed(self) -> bool:
        """Whether it has been pressed in this run, or in an earlier one of this watch."""
        return self.pressed_before or self.gate.has_picked

    def status(self, now_s: float) -> SwitchStatus:
        pressed = self.has_been_pressed
        return SwitchStatus(pressed, pressed and self.fault(now_s) is None, self._for_help)

    def steers(self, paused: bool) -> bool:
        return self.scans and not paused

    def shortcut(self, pause: Pause | None, began_s: float) -> str | None:
        """Returns the option that a press chooses outside a scan, if any.

        A call gets through even while the run is paused. In a caregiver's pause, any switch calls.
        """
        if self.shell is None:
            return None
        if pause is Pause.BY_HAND:
            # A scan takes many presses, so there the streak that led up to the pause is no fault.
            self._restless |= not self.scans and self.gate.streak > _LONGEST_STREAK
            return HELP if self._admit_call() else None
        if self.scans:
            return None
        symbol = self.shell.shortcut(self.gate.settings.shortcut)
        self._restless = self.gate.streak > _LONGEST_STREAK
        if symbol == HELP:
            return HELP if self._admit_call() else None
        if pause or self._restless or (symbol == DELETE and not self._admit_undo(self.shell.page.choices)):
            return None
        return symbol

    def _look_for_ignored_cues(self, now_s: float) -> None:
        if board := self.dialogue.scene(now_s).board:
            failed_again = board.ignored > self._ignored_seen and board.ignored >= _MOST_IGNORED
            if failed_again and self.gate.streak > _LONGEST_STREAK:
                self._restless = True
            self._ignored_seen = board.ignored

    def _admit_call(self) -> bool:
        """Lets a restless switch call once a minute, since it may be the patient who presses."""
        restless = self.gate.streak > _LONGEST_STREAK
        if restless and self.gate.last_press_s - self._called_s < _RESTLESS_CALL_EVERY_S:
            return False
        self._called_s = self.gate.last_press_s
        return True

    def _admit_undo(self, choices: int) -> bool:
        """Allows a few steps back after each choice by EEG, so that no presses can eat a whole draft."""
        if choices != self._choices_after_undo:
            self._undone = 0
        if self._undone == _MOST_UNDONE:
            self._restless = True
            return False
        self._undone += 1
        self._choices_after_undo = choices + 1
        return True
