"""The steps of a scan: groups and then their members come in turn, until a press takes one."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from paradigms.interfaces import Grid, Group, Offer, Stimulus
from paradigms.layout import arrange, groups_of
from paradigms.sounds import silence, speech
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.steps import BEFORE_FIRST_S, FIRST_STEP_FACTOR, ScanStep
from paradigms.symbols import HELP
from paradigms.wording import Wording

_MOST_SINGLY = 7
_TOP_CYCLES, _GROUP_CYCLES = 3, 2
# News is told between trials, so even one that waits must end.
_WAITING_STEPS = 10
# Nobody reacts faster, so such a press was meant for the step before.
_REACTION_S = 0.15
_AFTER_SPEECH_S = 0.6
_LONG_PAUSE_S = 3.0


@dataclass(frozen=True)
class Place:
    """Where a scan stands."""

    within: Group = ()
    """The group that has been picked, while its members come."""


class Sweep:
    """Finds out which option the patient picks. Whether that needs confirming is for `Scanning` to say."""

    def __init__(self, settings: SwitchSettings, words: Wording | None, known_after_s: float = 0.0) -> None:
        """With `words` each step is spoken. A press may become known `known_after_s` after it began."""
        self._settings = settings
        self._words = words
        self._known_after_s = known_after_s
        self._steps: deque[Stimulus] = deque(maxlen=40)
        self._coming: deque[Group] = deque()
        self.grid: Grid = ()
        self.place = Place()
        self.on: Group = ()
        self.waits = False
        """It waits for a first press, with steps that show nothing but prove that all still runs."""
        self.presses = 0
        self.restarted = False
        """The last press has begun another scan, so the steps that were planned must go."""
        self.aimless = 0
        """Counts the trials in a row in which the second switch went round and round, to no end."""

    def begin(self, offer: Offer, start_s: float, waits: bool) -> None:
        self._offer = offer
        self.presses = 0
        self.waits = waits
        singly = len(offer.prior) <= _MOST_SINGLY
        self._top = (
            [(each,) for each in sorted(offer.prior, key=HELP.__eq__)]
            if singly
            else groups_of(list(offer.prior), offer.grid)
        )
        self.grid = offer.grid or arrange([option for option in offer.prior if option != HELP])
        self._scan([()] * _WAITING_STEPS if waits else self._top * _TOP_CYCLES, start_s)

    def plan(self, until_s: float) -> list[Stimulus]:
        due = []
        while self._next_s <= until_s and self._coming:
            due.append(step := self._step(self._coming.popleft()))
            self._steps.append(step)
            self._next_s += max(step.duration_s + _AFTER_SPEECH_S * bool(self._words), self._length_s)
        return due

    def observe(self, step: Stimulus) -> bool:
        """Takes a step that has begun, and returns whether the scan is over with nothing picked."""
        if step not in self._steps:
            return False
        self.on = step.symbols
        return not self._coming and step == self._steps[-1]

    def press(self, began_s: float, now_s: float, second: bool = False) -> str | None:
        """Handles a press, and returns the option if it picks one."""
        self.restarted = False
        # A press also ends a long pause for reading.
        if self.waits or (not self._words and self._next_s > now_s + _LONG_PAUSE_S and not self._steps):
            self.waits, self.restarted = False, True
            self._scan(self._top * _TOP_CYCLES, now_s + BEFORE_FIRST_S)
            return None
        shown = [step.symbols for step in self._steps if step.due_s <= began_s - _REACTION_S]
        if not shown:
            return None
        self.presses += 1
        if len(group := shown[-1]) == 1:
            return group[0]
        self.restarted = True
        # After the last round nothing is on, and a press only starts the scan again.
        members = [(option,) for option in group]
        self._scan(members * _GROUP_CYCLES + self._top * _TOP_CYCLES, now_s + BEFORE_FIRST_S)
        return None

    def _scan(self, groups: Sequence[Group], start_s: float) -> None:
        # Empty steps at the end leave time to let go of the switch.
        blanks = 2 + int(self._known_after_s / self._settings.step_s)
        self._coming, self._next_s, self.on = deque([*groups, *[()] * blanks]), start_s, ()
        self._steps.clear()

    @property
    def _length_s(self) -> float:
        return self._settings.step_s * (FIRST_STEP_FACTOR if len(self._steps) <= 1 else 1.0)

    def _step(self, group: Group) -> Stimulus:
        if not self._words:
            length_s = self._settings.step_s * (1.0 if self._steps else FIRST_STEP_FACTOR)
            return Stimulus(self._next_s, length_s, group, ScanStep())
        sound = speech(self._words.spoken_list(group, self._offer.labels)) if group else silence(0.1)
        return Stimulus(self._next_s, sound.seconds, group, sound, sound=sound.name)
