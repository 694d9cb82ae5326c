"""The night within a run: how dark it may be, what a press in the dark does, and the test of a call."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from paradigms.applications.shell import Shell
from paradigms.interfaces import FAINTEST, Choice, Sleep
from paradigms.symbols import HELP, NIGHT, QUESTIONS, REST, WAKE
from workstation.engine.dialogue import Dialogue
from workstation.engine.presenter import NightOrder, NightStatus
from workstation.engine.switch import PressControl

CALL_AFTER_PRESS_S = 10.0
# A press before this is someone who insists, and a later one answers the offer to wake.
_OFFER_TO_WAKE_S = 4.0
CONFIRM_TEST_WITHIN_S = 30.0
_LEAST_TRY_S = 60.0
_USUAL_CALLS_PER_TRY = 2


class NightControl:
    """Keeps the shell's `Night` as dark as still lets the patient call, and sends the calls that are held.

    A call is held while a patient who pressed in the dark may still mean to wake, and after a test call.
    """

    def __init__(
        self,
        shell: Shell,
        dialogue: Dialogue,
        controls: Sequence[PressControl],
        status: NightStatus,
        usual_call_s: float = 0.0,
        save: Callable[[NightStatus], None] = lambda status: None,
    ) -> None:
        """`status` holds the result of the last test. `usual_call_s` is the forecast for a call by day."""
        self._shell = shell
        self._night = shell.night
        self._dialogue = dialogue
        self._controls = controls
        self._status = status
        self._save = save
        self._try_s = max(_LEAST_TRY_S, _USUAL_CALLS_PER_TRY * usual_call_s)
        self._now_s = self._tried_since_s = 0.0
        self._pressed_s = self._test_rings_s = math.inf
        self._calls = 0
        self._by_switch = self._restart = False
        self._before_test = (False, REST)
        """Whether it was night, and the application that was open."""

    @property
    def status(self) -> NightStatus:
        return self._status

    @property
    def clock(self) -> str:
        return time.strftime("%H:%M") if self._status.shows_clock and self._night.on else ""

    def take(self, order: NightOrder) -> None:
        """Carries out the order of someone at the bedside."""
        if order in ("clock", "no_clock"):
            self._set(shows_clock=order == "clock")
            self._save(self._status)
            return
        if self._status.test in ("running", "called"):
            self._leave_test()
        self._set(test="")
        if order == "test":
            self._before_test = self._night.on, self._shell.page.application_name
            self._shell.open(NIGHT)
            self._try_level(FAINTEST)
        elif order == "start":
            self._shell.open(NIGHT)
        elif order == "end":
            self._shell.end_night()
        self._restart = True

    def press(self, began_s: float, now_s: float) -> str | None:
        """Takes a call by a switch beside EEG. Returns what it chooses now, or None if the call is held."""
        if self._pressed_s < math.inf:
            offered = began_s - self._pressed_s >= _OFFER_TO_WAKE_S
            self._pressed_s = math.inf
            return WAKE[1] if offered and self._shell.asleep else HELP
        if not any(each.waits_in_the_dark(now_s) for each in self._controls):
            return HELP
        self._pressed_s = self._now_s
        return None

    def note(self, choice: Choice) -> None:
        """Notes how a trial has ended."""
        self._by_switch = choice.by_switch and not self._dialogue.scans

    def call_is_due(self, now_s: float, paused: bool) -> bool:
        """Returns true once for a held call that must now go out."""
        if self._calls != self._night.calls:
            self._calls = self._night.calls
            self._pressed_s = math.inf
            self._release_test_call()
        if self._pressed_s < math.inf and (paused or now_s >= self._pressed_s + CALL_AFTER_PRESS_S):
            self._pressed_s = math.inf
        elif now_s >= self._test_rings_s:
            self._release_test_call()
        else:
            return False
        self._night.testing = False
        return True

    def step(self, now_s: float, paused: bool, speed: float = 1.0) -> bool:
        """Brings the night up to date. Returns whether the trial must start afresh."""
        self._now_s, night = now_s, self._night
        self._follow_test(paused, speed)
        testing = self._status.test in ("running", "called")
        quiet = next((each for each in self._controls if each.calls_quietly(now_s)), None)
        level = self._status.trying if self._status.test == "running" else self._status.level
        before = night.sleep, night.prompt
        night.sleep = Sleep(level, quiet is not None and not testing, testing or self._pressed_s < math.inf)
        night.prompt = self._prompt(quiet)
        # A scan goes dark by itself, and must not lose the press that has just proven the switch.
        changed = before != (night.sleep, night.prompt) and (testing or not self._dialogue.scans)
        restart = self._restart
        self._restart = False
        return restart or (changed and self._shell.asleep and not self._dialogue.calls)

    def _prompt(self, quiet: PressControl | None) -> str:
        if self._status.test in ("running", "called"):
            return "night_test" if self._status.test == "running" else "night_tested"
        if self._pressed_s < math.inf:
            return "night_wake" if self._now_s - self._pressed_s >= _OFFER_TO_WAKE_S else "night_calling"
        caller = next((each for each in self._controls if each.scans), quiet)
        return caller.night_prompt if caller else "night"

    def _follow_test(self, paused: bool, speed: float) -> None:
        night, status = self._night, self._status
        if status.test == "called" and self._shell.page.application_name == QUESTIONS:
            # Someone is there, and has asked something.
            self._release_test_call()
        if status.test != "running":
            return
        if night.test_called:
            night.test_called = False
            # A person has to react in this time, however fast a simulated patient lives.
            self._test_rings_s = self._now_s + CONFIRM_TEST_WITHIN_S * speed
            self._set(test="called", by_switch=self._by_switch)
            if not self._by_switch:
                self._store(status.trying, self._now_s - self._tried_since_s)
        elif paused or not night.testing:
            self._drop_test()
            self._set(test="broken_off")
        elif self._now_s - self._tried_since_s < self._try_s or self._dialogue.calls:
            return
        elif status.trying:
            self._try_level(status.trying - 1)
        else:
            self._store(0, None)
            self._drop_test()
            self._set(test="failed")

    def _try_level(self, level: int) -> None:
        self._night.testing = self._restart = True
        self._tried_since_s = self._now_s
        self._set(test="running", trying=level)
        # Evidence from a fainter level, or from before the test, would make the call look quicker.
        self._dialogue.forget_evidence()

    def _store(self, level: int, call_s: float | None) -> None:
        self._set(level=level, call_s=call_s, stale=False)
        self._save(self._status)

    def _release_test_call(self) -> None:
        if self._status.test == "called":
            self._drop_test()
            self._set(test="")

    def _drop_test(self) -> None:
        """Ends the test where it stands, so that a patient who is calling can go on with that."""
        self._night.testing = self._night.test_called = False
        self._test_rings_s = math.inf
        if not self._before_test[0]:
            self._shell.end_night()

    def _leave_test(self) -> None:
        self._drop_test()
        if self._shell.page.resting and self._before_test[1] not in (REST, QUESTIONS):
            self._shell.open(self._before_test[1])

    def _set(self, **changes: object) -> None:
        self._status = replace(self._status, **changes)  # type: ignore[arg-type]
