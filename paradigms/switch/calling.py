"""How a movement calls, wakes or undoes while nothing is scanned: a knock, and then cues."""

import math
from collections import deque
from collections.abc import Mapping, Sequence

from paradigms.interfaces import Choice, Evidence, Offer, Reason, Stimulus
from paradigms.switch.beats import Pace
from paradigms.switch.scanning import ScanBoard
from paradigms.switch.trust import MovementTrust
from paradigms.symbols import WAKE
from paradigms.wording import Wording

# A ventilator is slower than this.
_LONGEST_GAP_S = 2.2
_EVEN_WITHIN = 0.2
_UNEVEN = 0.3
# Three even movements are enough at first, and seven always are.
_LEAST_NEEDED, _MOST_NEEDED = 1.25, 5.25
_FORGETS_ONE_IN_S = 1800.0
_LAPS = 2


class Knock:
    """Notices movements that come quickly and evenly, as natural ones seldom do.

    It proves nothing, and only keeps the cues away from a patient who sleeps or is busy with EEG. Each knock
    that comes to nothing makes the next need one movement more, for a while.
    """

    def __init__(self, pace: Pace, step_s: float) -> None:
        self._longest_s = max(_LONGEST_GAP_S, step_s + 0.5, 2 * pace.latest_s + pace.known_after_s)
        # Whoever cannot time a movement cannot keep a rhythm.
        self._slack_s = max(0.0, 2 * (pace.latest_s - pace.latency_s) - 1.0)
        self._needed = _LEAST_NEEDED
        self._score = 0.0
        self._last_s = -math.inf
        self._gap_s = math.inf

    def add(self, began_s: float) -> bool:
        """Takes a movement, and returns whether it completes a knock."""
        gap_s, before_s = began_s - self._last_s, self._gap_s
        self._last_s, self._gap_s = began_s, gap_s
        self._needed = max(_LEAST_NEEDED, self._needed - gap_s / _FORGETS_ONE_IN_S)
        if gap_s > self._longest_s:
            # One movement that failed does not undo the others.
            self._score *= (self._longest_s / gap_s) ** 2
            return False
        even = before_s <= self._longest_s and abs(gap_s - before_s) <= _EVEN_WITHIN * gap_s + self._slack_s
        self._score += 1.0 if even else _UNEVEN
        if self._score < self._needed:
            return False
        self._score, self._gap_s = 0.0, math.inf
        self._needed = min(self._needed + 1, _MOST_NEEDED)
        return True

    def was_meant(self) -> None:
        """Takes back what the last knock has added, since the patient has followed its cues."""
        self._needed = max(_LEAST_NEEDED, self._needed - 1)


class Calling:
    """The trial that follows a knock. Each option gets its cues in turn, and keeping still passes it by."""

    def __init__(self, options: Sequence[str], trust: MovementTrust, knock: Knock, words: Wording) -> None:
        self.offer = Offer(dict.fromkeys(options, 1.0), labels={WAKE[0]: words.prompts["wake_up"]})
        self.restarted = False
        self._options = deque([*options] * _LAPS)
        self._trust = trust
        self._knock = knock
        self._words = words
        self._cued: tuple[str, ...] = ()
        self._presses = 0

    @property
    def board(self) -> ScanBoard:
        prompt = "move_or_pass" if len(self.offer.prior) > 1 else "move_at_cue"
        return ScanBoard((), self.offer.labels, self._cues.option, clicks=self._presses, prompt=prompt)

    def begin(self, offer: Offer, start_s: float) -> None:
        option = self._options.popleft()
        self._cues = self._trust.after_knock(option, start_s)
        self._cues.start(start_s, f"{self._words.spoken(option, offer.labels)}?")
        self._cued = ()

    def plan(self, until_s: float) -> list[Stimulus]:
        return self._cues.plan(until_s)

    def observe(self, evidence: Evidence) -> Choice | None:
        self._cues.observe(evidence.stimulus)
        self._cued = evidence.stimulus.symbols if evidence.score is not None else ()
        return self._outcome(evidence.stimulus.due_s)

    def press(self, began_s: float, now_s: float, second: bool = False) -> Choice | None:
        self._presses += 1
        self.restarted = self._cues.press(began_s, now_s)
        return self._outcome(now_s)

    def beliefs(self) -> Mapping[str, float]:
        return dict.fromkeys(self._cued, 0.5)

    def _outcome(self, now_s: float) -> Choice | None:
        if not (cues := self._cues).over:
            return None
        if cues.passed:
            self._trust.add_outcome(cues)
            self._knock.was_meant()
            return Choice(cues.option, 1.0, self._presses, None, True, True, cues.evidence)
        if not self._options:
            return Choice(None, 0.0, self._presses, Reason.NOT_CONFIRMED, by_switch=True)
        self.begin(self.offer, now_s)
        return None
