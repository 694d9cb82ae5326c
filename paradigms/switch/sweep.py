"""The steps of a scan: groups and then their members come in turn, until a press takes one."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from paradigms.interfaces import Grid, Group, Offer, Place, Stimulus
from paradigms.layout import arrange, groups_of
from paradigms.sounds import silence, speech
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.steps import BEFORE_FIRST_S, FIRST_STEP_FACTOR, ScanStep
from paradigms.switch.timing import PressTimes
from paradigms.symbols import DELETE, HELP
from paradigms.wording import Wording

LEAVE = "<leave>"
"""The step after a group's members, which leads back out of it. It is never chosen."""

_MOST_SINGLY = 7
_TOP_CYCLES, _GROUP_CYCLES = 3, 2
# News is told between trials, so even one that waits must end.
_WAITING_STEPS = 10
# A spoken step is followed by the step time less a short word, and at least by this.
_AFTER_SPEECH_S, _SHORT_WORD_S = 0.6, 0.9
_LONG_PAUSE_S = 3.0
_WRONG_GROUP_SHARE, _LEAST_CHANCE = 0.1, 1e-9
# A key with less than this share of its row comes after the others. It is seldom the wanted one.
_UNLIKELY_SHARE = 0.05
# With two switches a step stands this long, or ten times the step time, and then the scan moves by itself.
_STANDS_S = 30.0
_STANDS_STEPS = 10
_PROOF_EVERY_S = 2.0


@dataclass(frozen=True)
class _Stop:
    """One entry in the order of a scan."""

    symbols: Group = ()
    within: Group = ()


class Sweep:
    """Finds out which option the patient picks. Whether that needs confirming is for `Scanning` to say.

    With two switches it goes through the same order, one step for each press of the second. Left alone, it
    makes a round by itself before it gives up, so that Help can be reached if the second switch has failed.
    """

    def __init__(self, settings: SwitchSettings, words: Wording | None, known_after_s: float = 0.0) -> None:
        """Sets the sweep up.

        With `words` each step is spoken. A press may become known `known_after_s` after it began.
        """
        self._settings = settings
        self._words = words
        self._after_speech_s = max(_AFTER_SPEECH_S, settings.step_s - _SHORT_WORD_S) if words else 0.0
        # Empty steps at the end leave time to let go of the switch.
        self._ending = [_Stop()] * (2 + int(known_after_s / settings.step_s))
        self._times = PressTimes()
        self._steps: deque[tuple[Stimulus, _Stop]] = deque(maxlen=40)
        self._coming: deque[_Stop] = deque()
        self._standing: _Stop | None = None
        """Where it waits for the second switch."""
        self._stands_until_s = self._deaf_until_s = -math.inf
        self._within: Group = ()
        self.grid: Grid = ()
        self.on: Group = ()
        self.waits = False
        """It waits for a first press, with steps that show nothing but prove that all still runs."""
        self.presses = 0
        self.restarted = False
        """The last press has begun another scan, so the steps that were planned must go."""
        self.aimless = 0
        """Counts the trials since the last pick in which the second switch went round and round."""

    @property
    def place(self) -> Place:
        stepped = self._standing is not None
        return Place(self._within, stepped, self.on if stepped else (), self._unlikely(self._within))

    def begin(self, offer: Offer, start_s: float, waits: bool) -> None:
        self._offer = offer
        self.presses = 0
        self.waits = waits
        singly = len(offer.prior) <= _MOST_SINGLY
        groups = (
            [(each,) for each in sorted(offer.prior, key=HELP.__eq__)]
            if singly
            else groups_of(list(offer.prior), offer.grid)
        )
        self._top = [_Stop(group) for group in groups]
        self.grid = offer.grid or arrange([option for option in offer.prior if option != HELP])
        self._scan([_Stop()] * _WAITING_STEPS if waits else self._top * _TOP_CYCLES, start_s)
        self._deaf_until_s = start_s
        self._first_s = FIRST_STEP_FACTOR * self._settings.step_s

    def plan(self, until_s: float) -> list[Stimulus]:
        due = []
        while self._next_s <= until_s and (self._coming or self._standing):
            if self._standing and self._next_s > self._stands_until_s:
                self._standing, self._coming = None, deque([*self._top, *self._ending])
                self._steps.clear()
            # Empty steps prove to the alarm that all still runs while nothing moves.
            proves = bool(self._standing and self._steps)
            stop = _Stop() if proves else self._standing or self._coming.popleft()
            length_s = self._settings.step_s if self._steps else self._first_s
            length_s = _PROOF_EVERY_S if self._standing else length_s
            due.append(step := self._step(stop.symbols, length_s))
            self._steps.append((step, stop))
            self._next_s += max(step.duration_s + self._after_speech_s, length_s)
        return due

    def observe(self, step: Stimulus) -> bool:
        """Takes a step that has begun, and returns whether the scan is over with nothing picked."""
        if (stop := next((stop for each, stop in self._steps if each == step), None)) is None:
            return False
        stop = self._standing or stop
        self.on = stop.symbols
        self._within = stop.within
        return not (self._coming or self._standing) and step == self._steps[-1][0]

    def press(self, began_s: float, now_s: float, second: bool = False) -> str | None:
        """Handles a press, and returns the option if it picks one."""
        self.restarted = False
        # A press also ends a long pause for reading.
        if self.waits or (not self._words and self._deaf_until_s > now_s + _LONG_PAUSE_S):
            self.waits = False
            self._start_over(self._top * _TOP_CYCLES, now_s)
            return None
        if began_s < self._deaf_until_s:
            return None
        if second:
            self._move_on(now_s)
            return None
        if (stop := self._standing or self._meant(began_s)) is None:
            return None
        self.presses += 1
        self.aimless = 0
        if len(stop.symbols) == 1 and stop.symbols != (LEAVE,):
            return stop.symbols[0]
        # After the last round nothing is on, and a press only starts the scan again, as leaving a row does.
        group = stop.symbols
        order = sorted(group, key=self._unlikely(group).__contains__)
        members = [_Stop((option,), group) for option in (*order, LEAVE)] if len(group) > 1 else []
        self._start_over(members * _GROUP_CYCLES + self._top * _TOP_CYCLES, now_s)
        return None

    def _unlikely(self, group: Group) -> Group:
        """Returns the keys with which hardly any word goes on. Whoever counts steps has them all in turn."""
        if not group or self._settings.layout == "abc" or self._settings.second_key:
            return ()
        least = _UNLIKELY_SHARE * self._chance(group)
        keys = (option for option in group if len(option) == 1 and option != DELETE)
        return tuple(key for key in keys if key in self._offer.undoable and self._chance((key,)) < least)

    def _meant(self, began_s: float) -> _Stop | None:
        """Returns the step that was on, or the one before it if the press was more likely a late one."""
        shown = [(step.due_s, stop) for step, stop in self._steps if step.due_s <= began_s]
        if not shown:
            return None
        (due_s, on) = shown[-1]
        before = shown[-2][1] if len(shown) > 1 else None
        # No guess about the language may take a call away.
        odds = self._weight(before) / self._weight(on) if before and on.symbols != (HELP,) else 0.0
        late = self._times.is_late(began_s - due_s, odds, self._settings.step_s)
        # A list that is read out is pressed for at any of its words.
        if len(on.symbols) == 1 or not self._words:
            self._times.add(began_s - due_s)
        return before if late else on

    def _weight(self, stop: _Stop) -> float:
        leaves = stop.symbols == (LEAVE,)
        return _WRONG_GROUP_SHARE * self._chance(stop.within) if leaves else self._chance(stop.symbols)

    def _chance(self, group: Group) -> float:
        return max(sum(self._offer.prior.get(option, 0.0) for option in group), _LEAST_CHANCE)

    def _move_on(self, now_s: float) -> None:
        if not self._settings.second_key:
            return
        rest = [stop for stop in self._coming if stop.symbols] if self._standing else self._top * _TOP_CYCLES
        self.aimless += not rest
        self.restarted = True
        self._scan(rest, now_s + (BEFORE_FIRST_S if self._words else 0.0))
        self.on = rest[0].symbols if rest else ()

    def _start_over(self, stops: Sequence[_Stop], now_s: float) -> None:
        self.restarted = True
        self._scan(stops, now_s + BEFORE_FIRST_S)
        self._deaf_until_s = self._next_s
        # The gap after the press is part of the longer first step, and so is a time in which no press counts.
        step_s, guard_s = self._settings.step_s, self._settings.guard_s
        self._first_s = max(step_s, max(FIRST_STEP_FACTOR * step_s, guard_s + step_s) - BEFORE_FIRST_S)

    def _scan(self, stops: Sequence[_Stop], start_s: float) -> None:
        self._coming = deque([*stops, *self._ending])
        self._next_s = start_s
        self.on, self._within = (), self._coming[0].within
        self._steps.clear()
        stands = self._settings.second_key and self._coming[0].symbols
        self._standing = self._coming.popleft() if stands else None
        self._stands_until_s = start_s + max(_STANDS_S, _STANDS_STEPS * self._settings.step_s)

    def _step(self, group: Group, length_s: float) -> Stimulus:
        if not self._words:
            return Stimulus(self._next_s, length_s, group, ScanStep())
        # Only in the alphabet's order can a row be named by its ends.
        parts = [group] if self._settings.layout == "abc" else [(option,) for option in group]
        names = ", ".join(self._words.spoken_list(part, self._offer.labels) for part in parts)
        sound = speech(names) if group else silence(0.1)
        return Stimulus(self._next_s, sound.seconds, group, sound, sound=sound.name)
