"""Confirms a movement's choice by cues that hide among decoys.

Anything that appears or sounds can draw a glance or a blink. So a round is a row of equally strong beats, and
chance decides which of them is the cue. A movement multiplies the evidence by its density after the true cue,
over the mean of its densities after all the beats. That factor has a mean of 1 for whatever does not depend
on the draw: natural eye movements, a ventilator, and also a reflex to the beats themselves.
"""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import fmean, pstdev

import numpy as np

from paradigms.interfaces import Stimulus
from paradigms.sounds import speech
from paradigms.switch.confirming import BLANK_EVERY_S, Cues
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.steps import ScanStep
from paradigms.wording import Wording

_SHORTEST_BEAT_S, _BEATS_PER_STEP, _SPREADS_PER_BEAT = 0.6, 2.5, 2.7
_LIT_SHARE = 0.75
_WORD_S = 0.55
# The sound stream has to be given speech this long before it is heard.
_LEAD_S = 0.35
_FEWEST_BEATS, _MOST_BEATS = 3, 10
# Near this factor a round, evidence grows fastest.
_BEST_FACTOR = 6.0
# At this spacing, an ordinary movement gives that share of its density to the true beat.
_ORDINARY_SHARE = 0.85
# The share of movements that stray is learnt as if two rounds had shown this one.
_FIRST_SLIP = 0.15
_MOST_SLIP = 0.5
_FIRST_ROUNDS = 2
# Two strays at the start give up.
_GIVE_UP_BELOW = 0.07
_MOST_STILL = 3
_LEAST_SPREAD_S = 0.2
# The usual delay lies this many spreads before the latest.
_SPREADS_TO_LATEST = 1.7
_SPREADS_TO_EARLIEST = 3.0
_REMEMBERED_DELAYS = 12
_QUICKEST_S = 0.1


@dataclass(frozen=True)
class Decoy(ScanStep):
    """The look of a beat that is as strong as the cue, and must not be answered."""


@dataclass(frozen=True)
class Pace:
    """How soon a patient's movement comes, as their calibration has found."""

    latency_s: float = 0.4
    """The median time from a cue to its start."""
    latest_s: float = 0.7
    """Nearly all have begun by then."""
    known_after_s: float = 0.6
    """From its start until the engine hears of it."""


class Delays:
    """The times from a cue to the movement: those of the calibration, and the latest ones since."""

    def __init__(self, pace: Pace, seen_s: Iterable[float] = ()) -> None:
        self.pace = pace
        self.seen_s = deque(seen_s, maxlen=_REMEMBERED_DELAYS)
        spread_s = (pace.latest_s - pace.latency_s) / _SPREADS_TO_LATEST
        known_s = [pace.latency_s - spread_s, pace.latency_s + spread_s, *self.seen_s]
        self.usual_s = fmean(known_s)
        self.spread_s = max(pstdev(known_s), _LEAST_SPREAD_S)
        self.shortest_s = max(_QUICKEST_S, self.usual_s - _SPREADS_TO_EARLIEST * self.spread_s)
        """A movement that comes sooner after a beat does not answer it."""
        self.longest_s = max(pace.latest_s, self.usual_s + 2 * self.spread_s) + self.spread_s
        """How long a cue waits for its movement."""

    def and_also(self, delay_s: float) -> "Delays":
        return Delays(self.pace, [*self.seen_s, delay_s])

    def weight(self, delay_s: float) -> float:
        """Returns a logistic density, up to a constant."""
        tail = math.exp(-abs(delay_s - self.usual_s) * math.pi / math.sqrt(3) / self.spread_s)
        return tail / (1 + tail) ** 2 if delay_s > self.shortest_s else 0.0


class Beats(Cues):
    """Gives rounds of beats for one option until the evidence is enough, or it gives up."""

    def __init__(
        self,
        option: str,
        needed: float,
        settings: SwitchSettings,
        delays: Delays,
        words: Wording | None,
        random: np.random.Generator,
        patience: int = 2,
    ) -> None:
        """Starts a confirmation.

        It gives up after `patience` rounds if the patient does not begin to follow the cues.
        """
        super().__init__(option, needed, settings, words, random)
        self.delays = delays
        """With those of this confirmation, which are the patient's only if it passes."""
        self._still_left = patience
        self._rounds = 0

    @property
    def over(self) -> bool:
        return self.passed or self.evidence < _GIVE_UP_BELOW or not self._still_left

    def observe(self, step: Stimulus) -> None:
        """Draws a new cue when a round ends without a movement.

        That costs no evidence, since the round's length did not depend on the draw.
        """
        if step is self._last_step:
            self._still_left -= 1
            self._draw_cue(step.due_s)

    def press(self, began_s: float, now_s: float) -> bool:
        weights = [self.delays.weight(began_s - beat_s) for beat_s in self._beats_s]
        if not any(weights):
            return False
        ratio = weights[self._cued] / fmean(weights)
        slip = self._slip
        self.evidence *= slip + (1 - slip) * ratio
        self._rounds += 1
        if ratio > 1:
            self._still_left = _MOST_STILL
        else:
            self.stray_presses += 1
        # Only after it is weighed, or the density would depend on the draw.
        if _QUICKEST_S < (delay_s := began_s - self._beats_s[self._cued]) < 1.5 * self.delays.longest_s:
            self.delays = self.delays.and_also(delay_s)
        self._draw_cue(now_s)
        return True

    @property
    def _slip(self) -> float:
        """The factor of a stray movement. It grows with their share, so that spasms only slow a call."""
        strays = _FIRST_SLIP * _FIRST_ROUNDS + self.stray_presses
        return min(strays / (_FIRST_ROUNDS + self._rounds), _MOST_SLIP)

    def _count_beats(self) -> int:
        """Returns the number of beats with which the missing evidence is spread evenly over few rounds."""
        missing = max(self._needed / self.evidence, 1.0)
        rounds = max(1, math.ceil(math.log(missing, _BEST_FACTOR) - 0.2))
        ratio = (missing ** (1 / rounds) - self._slip) / (1 - self._slip)
        # In a long round, a stray movement would come first too often.
        most = _MOST_BEATS if self.stray_presses < 2 else _MOST_BEATS // 2
        return min(max(math.ceil(ratio / _ORDINARY_SHARE), _FEWEST_BEATS), most)

    def _draw_cue(self, now_s: float) -> None:
        delays, settings = self.delays, self._settings
        beat_s = max(_SHORTEST_BEAT_S, settings.step_s / _BEATS_PER_STEP, _SPREADS_PER_BEAT * delays.spread_s)
        first_s = now_s + _LEAD_S
        self._beats_s = [first_s + place * beat_s for place in range(self._count_beats())]
        self._cued = int(self._random.integers(len(self._beats_s)))
        # A round that gives up if it stays still can end early, since that can only lose evidence.
        last_s = self._beats_s[self._cued if self._still_left == 1 else -1]
        ends_s = last_s + delays.longest_s + delays.pace.known_after_s
        beats = [
            self._beat(due_s, _LIT_SHARE * beat_s, place == self._cued)
            for place, due_s in enumerate(self._beats_s)
            if due_s + _WORD_S < ends_s
        ]
        waiting_s = np.arange(beats[-1].due_s + max(beat_s, BLANK_EVERY_S), ends_s - 1, BLANK_EVERY_S)
        self._last_step = self._blank(ends_s)
        self._coming = deque([*beats, *map(self._blank, waiting_s.tolist()), self._last_step])

    def _beat(self, due_s: float, lit_s: float, cued: bool) -> Stimulus:
        symbols = (self.option,) if cued else ()
        if not self._words:
            return Stimulus(due_s, lit_s, symbols, ScanStep() if cued else Decoy())
        sound = replace(speech(self._words.prompts["press_now" if cued else "decoy"]), seconds=_WORD_S)
        return Stimulus(due_s, sound.seconds, symbols, sound, sound=sound.name)
