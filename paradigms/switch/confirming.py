"""Confirms a choice by presses at cues that come at random times.

Each cue comes after a wait that is drawn evenly from a span of T seconds. A press r seconds after the cue
multiplies the evidence by T·f(r), where the density f is fixed before the draw. Wherever a press falls that
does not depend on the draw, that factor has a mean of at most 1. So the product is an e-value for any
ventilator, spasm or clonus, as in `models.evidence.random_cues`. It starts from 1 for each choice, because
earlier presses say nothing about who presses now.
"""

import math
from abc import ABC, abstractmethod
from collections import deque
from statistics import fmean

import numpy as np

from paradigms.interfaces import Stimulus
from paradigms.sounds import silence, speech
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.steps import BEFORE_FIRST_S, FIRST_STEP_FACTOR, ScanStep
from paradigms.wording import Wording

# The factor of an early press or a missed cue. One such slip is forgiven, and two at the start give up.
_SLIP = 0.15
_GIVE_UP_BELOW = 0.05
# A longer wait proves more and takes longer. Near this factor a cue, evidence grows fastest.
_BEST_FACTOR = 8.0
_LEAST_FACTOR = 3.0
_SHORTEST_CUE_S = 1.5
_LONGEST_SPAN_CUES = 2.5
_REMEMBERED_REACTIONS = 16
BLANK_EVERY_S = 5.0


class Reactions:
    """Learns how soon the patient presses after a cue. Steadier reactions need fewer and shorter waits."""

    def __init__(self, settings: SwitchSettings) -> None:
        self.cue_s = max(_SHORTEST_CUE_S, FIRST_STEP_FACTOR * settings.step_s)
        """How long a cue can be answered."""
        self._latest_s: deque[float] = deque(maxlen=_REMEMBERED_REACTIONS)
        self._usual_s = self.cue_s / 4
        self._spread_s = self._first_spread_s = self.cue_s / 8

    def add(self, reaction_s: float) -> None:
        self._latest_s.append(reaction_s)
        self._usual_s = fmean(self._latest_s)
        squares = sum((each_s - self._usual_s) ** 2 for each_s in self._latest_s)
        self._spread_s = math.sqrt((self._first_spread_s**2 + squares) / len(self._latest_s))

    def density(self, reaction_s: float) -> float:
        """Returns a logistic density, whose long tails forgive a late press."""
        scale_s = self._spread_s * math.sqrt(3) / math.pi
        tail = math.exp(-abs(reaction_s - self._usual_s) / scale_s)
        return tail / (scale_s * (1 + tail) ** 2)

    def span_for(self, factor: float) -> float:
        """Returns the span of waits in which an ordinary press earns about that factor."""
        ordinary = self.density(self._usual_s + 0.7 * self._spread_s)
        return min(factor / ((1 - _SLIP) * ordinary), _LONGEST_SPAN_CUES * self.cue_s)


class Cues(ABC):
    """Gives cues for one option until the evidence is enough, or so low that it gives up."""

    def __init__(
        self,
        option: str,
        needed: float,
        settings: SwitchSettings,
        words: Wording | None,
        random: np.random.Generator,
    ) -> None:
        """Starts the confirmation of an option. With `words` the cue is spoken."""
        self.option = option
        self.evidence = 1.0
        self.stray_presses = 0
        """Counts the presses that did not answer a cue."""
        self._needed = needed
        self._settings = settings
        self._words = words
        self._random = random
        self._coming: deque[Stimulus] = deque()

    @property
    def passed(self) -> bool:
        return self.evidence >= self._needed

    @property
    @abstractmethod
    def over(self) -> bool: ...

    def start(self, now_s: float, introduction: str, wait_s: float = 0.0) -> None:
        """Draws the first cue, and leaves time before it to hear the `introduction` or to see the board."""
        start_s = now_s + BEFORE_FIRST_S
        sound = speech(introduction) if self._words else silence(0.0)
        ready_s = max(start_s + sound.seconds, now_s + wait_s)
        self._draw_cue(ready_s)
        waiting_s = np.arange(start_s + sound.seconds + BLANK_EVERY_S, ready_s, BLANK_EVERY_S)
        self._coming.extendleft(map(self._blank, waiting_s[::-1].tolist()))
        if self._words:
            self._coming.appendleft(
                Stimulus(start_s, sound.seconds, (), sound, sound=sound.name, filler=True)
            )

    def plan(self, until_s: float) -> list[Stimulus]:
        due = []
        while self._coming and self._coming[0].due_s <= until_s:
            due.append(self._coming.popleft())
        return due

    @abstractmethod
    def observe(self, step: Stimulus) -> None:
        """Takes a step that has begun."""

    @abstractmethod
    def press(self, began_s: float, now_s: float) -> bool:
        """Weighs a press and draws the next cue. Returns False for a press before any cue could come."""

    @abstractmethod
    def _draw_cue(self, now_s: float) -> None: ...

    def _blank(self, due_s: float) -> Stimulus:
        sound = silence(0.1)
        return Stimulus(due_s, sound.seconds, (), sound if self._words else ScanStep())


class Confirmation(Cues):
    """The cues of a switch, each of which stands alone after a random wait."""

    def __init__(
        self,
        option: str,
        needed: float,
        settings: SwitchSettings,
        reactions: Reactions,
        words: Wording | None,
        random: np.random.Generator,
    ) -> None:
        super().__init__(option, needed, settings, words, random)
        self._reactions = reactions

    @property
    def over(self) -> bool:
        return self.passed or self.evidence < _GIVE_UP_BELOW

    def observe(self, step: Stimulus) -> None:
        """Counts the cue as missed if this is its last step, and draws another."""
        if step == self._last_step:
            self.evidence *= _SLIP
            self._draw_cue(step.due_s)

    def press(self, began_s: float, now_s: float) -> bool:
        if began_s < self._earliest_s:
            return False
        reaction_s = began_s - self._cue_s
        if 0 < reaction_s <= self._reactions.cue_s:
            self.evidence *= _SLIP + (1 - _SLIP) * self._span_s * self._reactions.density(reaction_s)
            # Only after it is weighed, or the density would depend on the draw.
            self._reactions.add(reaction_s)
        else:
            self.evidence *= _SLIP
            self.stray_presses += 1
        self._draw_cue(now_s)
        return True

    def _draw_cue(self, now_s: float) -> None:
        factor = min(max(self._needed / self.evidence, _LEAST_FACTOR), _BEST_FACTOR)
        self._span_s = self._reactions.span_for(factor)
        self._earliest_s = now_s + max(BEFORE_FIRST_S, self._settings.guard_s)
        self._cue_s = self._earliest_s + self._random.uniform(0, self._span_s)
        cue_ends_s = self._cue_s + self._reactions.cue_s
        # A step more leaves time to let go of the switch.
        self._last_step = self._blank(cue_ends_s + self._settings.hold_s + self._settings.step_s)
        # Blank steps prove to the alarm that all still runs, however long the wait.
        waiting_s = np.arange(now_s + BLANK_EVERY_S, self._cue_s - BEFORE_FIRST_S, BLANK_EVERY_S)
        waiting = map(self._blank, waiting_s.tolist())
        self._coming = deque([*waiting, self._cue(), self._blank(cue_ends_s), self._last_step])

    def _cue(self) -> Stimulus:
        if not self._words:
            return Stimulus(self._cue_s, self._reactions.cue_s, (self.option,), ScanStep())
        sound = speech(self._words.prompts["press_now"])
        return Stimulus(self._cue_s, sound.seconds, (self.option,), sound, sound=sound.name)
