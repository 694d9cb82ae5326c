"""How a movement calls, wakes or undoes while nothing is scanned: a knock, and then cues."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import replace

from paradigms.interfaces import Choice, Evidence, Offer, Reason, Stimulus
from paradigms.switch.beats import Delays, Pace
from paradigms.switch.knock import Knock
from paradigms.switch.scanning import ScanBoard
from paradigms.switch.trust import MovementTrust
from paradigms.symbols import HELP, WAKE
from paradigms.wording import Wording

# Whoever has just woken, or is short of air, may move seconds later than they did in their calibration.
_DROWSY = Pace(latency_s=2.0, latest_s=4.2)
_FEWEST_OFF_THE_BEAT = 2


class Calling:
    """The trial that follows a knock. Each option gets its cues in turn, and keeping still passes it by.

    If movements came but followed no cues, Help comes once more in a slow beat.
    """

    def __init__(self, options: Sequence[str], trust: MovementTrust, knock: Knock, words: Wording) -> None:
        self.offer = Offer(
            dict.fromkeys(options, 1.0), labels=words.labels | {WAKE[0]: words.prompts["wake_up"]}
        )
        self.restarted = False
        # One still round passes the first option by, so it comes again for whoever has missed that cue.
        self._turns = deque([(options[0], 1), *((option, 2) for option in [*options[1:], options[0]])])
        self._slow_turn = HELP in options and trust.delays.pace.latest_s < _DROWSY.latest_s
        """The slow beat is still to come."""
        self._trust = trust
        self._knock = knock
        self._words = words
        self._cued: tuple[str, ...] = ()
        self._presses = 0

    @property
    def board(self) -> ScanBoard:
        prompt = "move_or_pass" if len(self.offer.prior) > 1 else "move_at_cue"
        return ScanBoard((), self.offer.labels, self._presses, confirming=self._cues.option, prompt=prompt)

    def begin(self, offer: Offer, start_s: float) -> None:
        first = len(self._turns) > len(offer.prior)
        if self._turns:
            (option, patience) = self._turns.popleft()
            delays = self._trust.delays
        else:
            option = HELP
            patience = 1
            self._slow_turn = False
            delays = Delays(replace(_DROWSY, known_after_s=self._trust.known_after_s))
        self._cues = self._trust.after_knock(option, start_s, patience, first, delays)
        # The knock's next movement may be on its way already, and must not be weighed.
        wait_s = delays.longest_s - delays.shortest_s if first else 0.0
        self._cues.start(start_s, f"{self._words.spoken(option, offer.labels)}?", wait_s)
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
        if not (self._turns or (self._slow_turn and self._presses >= _FEWEST_OFF_THE_BEAT)):
            return Choice(None, 0.0, self._presses, Reason.NOT_CONFIRMED, by_switch=True)
        self.begin(self.offer, now_s)
        return None
