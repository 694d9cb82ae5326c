"""Decides which choices of a scan must be confirmed, and counts the confirmations that presses ignore."""

from abc import ABC, abstractmethod
from collections import deque
from itertools import pairwise

import numpy as np

from models.evidence.allowance import Allowance
from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms.interfaces import Offer
from paradigms.switch.beats import Beats, Delays, Pace
from paradigms.switch.confirming import Confirmation, Cues, Reactions
from paradigms.switch.gate import SwitchSettings
from paradigms.symbols import DELETE, HELP
from paradigms.wording import Wording

# The e-value of a spot check, which only finds out whether it is still the patient who presses.
_SPOT_CHECK = 20.0
# What a movement's call or wake needs at least, after hours without a stray attempt.
_LEAST_FOR_A_CALL = 100.0
_MOST_UNCHECKED, _MOST_UNCHECKED_MOVEMENTS = 20, 12
_RHYTHM_PRESSES = 6
_RHYTHM_RATIO = 1.2
_MOST_CALLS = 4
_CALLS_WITHIN_S = 300.0


class Trust(ABC):
    """Asks full evidence of every statement, and a spot check of other choices when there is doubt.

    Without spot checks a ventilator could write, undo and call for hours and never meet a cue.
    """

    scans_at_rest = True
    """Whether a press at Rest starts a scan."""
    prompt = "wait_for_cue"
    """The key of the line that tells the patient how to confirm."""
    known_after_s = 0.0
    """How long after its start a press may become known."""

    def __init__(self, settings: SwitchSettings, words: Wording | None, random: np.random.Generator) -> None:
        """Starts with no failed confirmations. With `words` the cues are spoken."""
        self.ignored = 0
        """Counts the confirmations that have failed with a stray press since the last one that passed."""
        self._settings = settings
        self._words = words
        self._random = random
        self._unchecked = 0

    def add_press(self, began_s: float) -> None:  # noqa: B027
        """Notes a press, whatever it does."""

    @abstractmethod
    def lapse(self) -> None:
        """Makes a check due, as after a time in which the patient may have fallen asleep."""

    @abstractmethod
    def cues_for(self, option: str, offer: Offer, now_s: float) -> Cues | None:
        """Notes that the option was picked, and returns the cues that must confirm it, if any."""

    def accepts(self, cues: Cues) -> bool:
        """Returns whether the option is chosen, once its cues are over."""
        return cues.passed

    def add_outcome(self, cues: Cues) -> None:
        if cues.passed:
            self.ignored = self._unchecked = 0
        elif cues.stray_presses:
            self.ignored += 1


class SwitchTrust(Trust):
    """Takes a press for the patient's until something speaks against that, so that a call needs no cue."""

    def __init__(self, settings: SwitchSettings, words: Wording | None, random: np.random.Generator) -> None:
        super().__init__(settings, words, random)
        self._reactions = Reactions(settings)
        self._presses_s: deque[float] = deque(maxlen=_RHYTHM_PRESSES)
        self._calls_s: deque[float] = deque(maxlen=_MOST_CALLS)

    def add_press(self, began_s: float) -> None:
        self._presses_s.append(began_s)

    def lapse(self) -> None:
        self._unchecked = _MOST_UNCHECKED

    def cues_for(self, option: str, offer: Offer, now_s: float) -> Cues | None:
        if (needed := self._needed(option, offer, now_s)) <= 1:
            return None
        return Confirmation(option, needed, self._settings, self._reactions, self._words, self._random)

    def accepts(self, cues: Cues) -> bool:
        """Tells whether the cues let their option through.

        A call goes out even if its spot check fails, which then only counts against the switch.
        """
        return cues.passed or cues.option == HELP

    def add_outcome(self, cues: Cues) -> None:
        super().add_outcome(cues)
        if cues.passed:
            self._presses_s.clear()
            self._calls_s.clear()

    def _needed(self, option: str, offer: Offer, now_s: float) -> float:
        if option == HELP:
            repeated = len(self._calls_s) == _MOST_CALLS and now_s - self._calls_s[0] < _CALLS_WITHIN_S
            self._calls_s.append(now_s)
            return _SPOT_CHECK if repeated else 1.0
        if option in offer.irreversible and not offer.resting:
            return offer.evidence_needed
        self._unchecked += 1
        return _SPOT_CHECK if self._unchecked > _MOST_UNCHECKED or self.ignored or self._in_rhythm else 1.0

    @property
    def _in_rhythm(self) -> bool:
        gaps_s = [later - earlier for earlier, later in pairwise(self._presses_s)]
        return len(self._presses_s) == _RHYTHM_PRESSES and max(gaps_s) < _RHYTHM_RATIO * min(gaps_s)


class MovementTrust(Trust):
    """Expects stray presses all the time, and so bounds by the hour what they can do.

    Calls, statements, and whatever else is chosen by a patient who may be asleep each have an `Allowance`.
    """

    scans_at_rest = False
    prompt = "move_at_cue"

    def __init__(
        self, settings: SwitchSettings, words: Wording | None, random: np.random.Generator, pace: Pace
    ) -> None:
        super().__init__(settings, words, random)
        self.known_after_s = pace.known_after_s
        self.delays = Delays(pace)
        self.proven = False
        """The patient has passed a confirmation in this run."""
        self._calls = Allowance(_LEAST_FOR_A_CALL)
        self._statements = Allowance(STATEMENT_EVIDENCE)
        self._others = Allowance(_LEAST_FOR_A_CALL)
        self._spent: list[tuple[Allowance, float]] = []
        """What the attempts since the last pick or knock have needed, and from which allowance."""
        self._lapsed = False
        self._written = 0
        """The steps that were added to the draft since the last check, less those that were deleted."""

    def lapse(self) -> None:
        self._lapsed = True

    def cues_for(self, option: str, offer: Offer, now_s: float) -> Cues | None:
        self._spent = []
        if option == HELP:
            return self._cues(option, self._spend(self._calls, now_s))
        if option in offer.irreversible:
            # A person's question is bounded by the speech gate, question by question.
            hourly = 0.0 if offer.asked else self._spend(self._statements, now_s)
            return self._cues(option, max(offer.evidence_needed, hourly))
        if self._lapsed or self.ignored:
            return self._cues(option, self._spend(self._others, now_s))
        # Unchecked presses may take back what they have written, and one step more.
        if self._unchecked >= _MOST_UNCHECKED_MOVEMENTS or (option == DELETE and self._written < 0):
            return self._cues(option, _SPOT_CHECK)
        self._unchecked += 1
        self._written += -1 if option == DELETE else option in offer.undoable
        return None

    def after_knock(self, option: str, now_s: float, patience: int, first: bool, delays: Delays) -> Cues:
        """Returns the cues for an option that nobody has picked, and that `patience` still rounds pass by."""
        if first:
            self._spent = []
        needed = self._spend(self._calls if option == HELP else self._others, now_s)
        return Beats(option, needed, self._settings, delays, self._words, self._random, patience)

    def add_outcome(self, cues: Cues) -> None:
        super().add_outcome(cues)
        if cues.passed and isinstance(cues, Beats):
            self.delays = Delays(self.delays.pace, cues.delays.seen_s)
            self.proven = True
            self._lapsed = False
            self._written = 0
            for allowance, needed in self._spent:
                allowance.refund(needed)

    def _spend(self, allowance: Allowance, now_s: float) -> float:
        self._spent.append((allowance, needed := allowance.spend(now_s)))
        return needed

    def _cues(self, option: str, needed: float) -> Cues:
        return Beats(option, needed, self._settings, self.delays, self._words, self._random)
