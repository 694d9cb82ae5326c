"""The patient's small movement within a run: it scans, or it calls from beside EEG."""

import math
from typing import Protocol

from models.arrays import Floats
from models.signal.edges import Edge
from models.translation import Text, lazy
from paradigms.applications.shell import Shell
from paradigms.switch.calling import Calling
from paradigms.switch.gate import SwitchGate
from paradigms.switch.knock import Knock
from paradigms.switch.trust import MovementTrust
from paradigms.symbols import HELP, WAKE
from paradigms.wording import Wording
from workstation.engine.dialogue import Dialogue
from workstation.engine.presenter import Fault, Pause, SwitchStatus
from workstation.engine.switch import PressControl
from workstation.engine.usability import SignalJudge

UNREADABLE = lazy("The movement cannot be seen: check its electrodes, and whether a muscle stays tense.")
# A doubt that has lasted for this share of the last seconds is a fault, until it falls below the second.
_REMEMBERED_S, _FAULT_FROM, _FAULT_UNTIL = 6.0, 0.5, 0.25
_UNFED_S = 3.0


class Sensor(Protocol):
    """Finds a patient's small movement in the amplifier's samples, and reports it as a switch would."""

    @property
    def level(self) -> float:
        """The present strength of the movement, with the threshold at 1."""

    @property
    def works(self) -> bool:
        """Whether its electrodes deliver a signal in which a movement could be seen."""

    def push(self, samples: Floats, times_s: Floats) -> list[Edge]:
        """Takes all of the amplifier's channels. The edges do not depend on how the samples are cut."""


class MovementControl(PressControl):
    """Feeds the sensor, finds its faults, and lets its presses scan or knock."""

    def __init__(
        self,
        gate: SwitchGate,
        dialogue: Dialogue,
        shell: Shell | None,
        sensor: Sensor,
        trust: MovementTrust,
        words: Wording,
        judge: SignalJudge | None = None,
    ) -> None:
        """`judge` looks at the movement's own electrodes."""
        super().__init__(gate, dialogue, shell, dialogue.scans)
        self.sensor = sensor
        self._trust = trust
        self._words = words
        self._judge = judge
        self._knock = Knock(trust.delays.pace)
        self._doubt = 0.0
        self._unreadable = self._has_worked = False
        self._fed_s: float | None = None
        if shell and self.scans:
            shell.night.day_prompt = "rest_move"

    def feed(self, samples: Floats, times_s: Floats) -> list[Edge]:
        """Takes the amplifier's next samples, and returns the edges that they make known."""
        edges = self.sensor.push(samples, times_s)
        now_s = float(times_s[-1])
        if self._judge:
            self._judge.add_samples(samples)
        kept = math.exp(-(now_s - (now_s if self._fed_s is None else self._fed_s)) / _REMEMBERED_S)
        self._fed_s = now_s
        self._doubt = kept * self._doubt + (1 - kept) * (not self.sensor.works or self.gate.stuck(now_s))
        self._unreadable = self._doubt > (_FAULT_UNTIL if self._unreadable else _FAULT_FROM)
        self._has_worked |= self._is_sound
        return edges

    @property
    def night_prompt(self) -> str:
        return "night_move"

    def fault(self, now_s: float) -> Fault | None:
        return Fault(problem, Pause.NO_MOVEMENT) if (problem := self._problem) else None

    @property
    def withholds_proof(self) -> bool:
        """Whether the patient counts on the movement to call, and it is not seen to work.

        Beside EEG, one that was broken from the start only warns. The patient can then go on without it.
        """
        return (self.scans or (self._for_help and self._has_worked)) and not self._is_sound

    def status(self, now_s: float) -> SwitchStatus:
        fed = self._fed_s is not None and now_s - self._fed_s < _UNFED_S
        # Natural movements press too, so only cues that were followed show that the patient can use it.
        works = (self.scans or self._trust.proven) and fed and self._problem is None
        return SwitchStatus(False, works, self._for_help, by_movement=True)

    def steers(self, paused: bool) -> bool:
        resting = self.shell is not None and self.shell.page.resting
        return self.dialogue.calls or (self.scans and not paused and not resting)

    def shortcut(self, pause: Pause | None, began_s: float) -> Calling | None:
        """Returns the cues that this press has earned, if it completes a knock."""
        options = self._options(pause) if self._problem is None else ()
        beside_eeg = not (self.scans or pause or self.waits_in_the_dark(began_s))
        if options and self._knock.add(began_s, beside_eeg):
            return Calling(options, self._trust, self._knock, self._words)
        return None

    def _options(self, pause: Pause | None) -> tuple[str, ...]:
        if self.shell is None or pause not in (None, Pause.BY_HAND):
            return ()
        if pause:
            return (HELP,)
        if self._for_help:
            return (HELP, WAKE[0]) if self.shell.page.resting else (HELP,)
        symbol = self.shell.shortcut(self.gate.settings.shortcut)
        return () if symbol is None else (WAKE[0] if symbol in WAKE else symbol,)

    @property
    def _problem(self) -> Text | None:
        return (self._judge.problem if self._judge else None) or (UNREADABLE if self._unreadable else None)

    @property
    def _is_sound(self) -> bool:
        return self._problem is None and self.sensor.works and (self._judge is None or self._judge.judged)
