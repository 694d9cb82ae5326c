"""The two-class paradigm: each turn steers left or right, and several turns reach any option."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from models.evidence.random_cues import HOURS_BETWEEN_FALSE_CALLS, CallDetector, SideFactors
from models.evidence.slowness import two_class_slowness
from models.evidence.turns import Turns
from paradigms.interfaces import Board, Choice, Evidence, Offer, Reason, Stimulus
from paradigms.sounds import speech
from paradigms.stopping import Stopping
from paradigms.symbols import HELP
from paradigms.tree import Sides, balanced_split, reading_order
from paradigms.two_class.effort import CallEffort, Effort
from paradigms.two_class.settings import RELAXING
from paradigms.wording import Wording

# For a patient who is right 9 times in 10. A weaker one gets more.
_MOST_TURNS = 40
_MOST_UNDECIDED = 4
_HOPELESS = 0.002
# The sides are read out from this long before a turn, which waits if that leaves less than a second of quiet.
_ANNOUNCED_S = 2.0
# A question with so few options needs little reading, so its turns have half the rest between them.
_FEW_OPTIONS = 5
# A decoder may read on into the rest, and the next sides show only then. This is left beyond what is planned.
_GLANCE_S = 1.1
# Two options are watched at most, so together they ring falsely no more often than calls do.
_HOURS_BETWEEN_FALSE_REVERSALS = 2 * HOURS_BETWEEN_FALSE_CALLS


@dataclass(frozen=True)
class Pace:
    """The timing of a two-class turn."""

    task_s: float
    rest_s: float
    threshold: float
    """As a share of a usual trial's score. Below it, a turn is no decision."""
    preparation_s: float = 0.0
    """The last part of the rest, in which the task is already announced."""
    words: Wording | None = None
    """To read out the sides in, before each turn."""
    shortest_rest_s: float = math.inf
    """Used at Rest, where there is little to read and a call should not take long."""


@dataclass(frozen=True)
class TwoClassBoard(Board):
    """The two sides of a turn, and the feedback between them."""

    classes: tuple[str, ...]
    sides: Sides | None = None
    """The options behind each class. None where the classes themselves are the options."""
    labels: Mapping[str, str] = field(default_factory=dict)
    level: float | None = None
    """From -1 to 1, while there is feedback."""
    threshold: float = 0.0
    goals: bool = False
    """A ball between two goals, in place of a bar."""


class TwoClassParadigm:
    """Chooses by turns between two classes.

    With `d_prime` 0 there is no feedback, and any number of classes can be cued. The sides are drawn afresh
    for every turn, so that nothing periodic or stuck can look like intent. Help takes a side by a draw of its
    own, and is chosen by following it from turn to turn, across trials and screens. A statement needs the
    posterior, and also an e-value from following its side. Where one class is relaxing, every choice and
    every call also needs an `Effort`.
    """

    def __init__(
        self,
        classes: tuple[str, ...],
        pace: Pace,
        stopping: Stopping,
        d_prime: float,
        random: np.random.Generator,
    ) -> None:
        self._classes = classes
        self._pace = pace
        self._stopping = stopping
        self._d_prime = d_prime
        self._random = random
        slowness = two_class_slowness(d_prime)
        self._most_turns = math.ceil(_MOST_TURNS * slowness)
        # The closer the classes, the more of an attentive patient's turns fall between them.
        self._most_undecided = round(_MOST_UNDECIDED * math.sqrt(slowness))
        self._turns: Turns | None = None
        self._coming: Stimulus | None = None
        self._just_scored = False
        self._side_factor = SideFactors(d_prime)
        self._call = CallDetector(HOURS_BETWEEN_FALSE_CALLS)
        self._avoiding: dict[str, CallDetector] = defaultdict(
            lambda: CallDetector(_HOURS_BETWEEN_FALSE_REVERSALS)
        )
        """For each option that is watched, detects a patient who keeps steering away from it."""
        self._needs_effort = RELAXING in classes
        self._call_effort = CallEffort(d_prime)
        self.board = TwoClassBoard(classes, goals=pace.preparation_s > 0)

    def begin(self, offer: Offer, start_s: float) -> None:
        self._offer, self._order = offer, [option for option in reading_order(offer.prior) if option != HELP]
        self._count = self._undecided = 0
        # Waking says nothing, and takes two choices anyway.
        statements = frozenset() if offer.resting else offer.irreversible
        self._evidence = {option: offer.statement_share(option) for option in statements}
        self._turn_s = self._pace.task_s + self._rest_s(offer)
        self._just_scored = False
        cued = set(offer.prior) <= set(self._classes)
        actions = self._classes[:2] if cued else [option for option in offer.prior if option != HELP]
        # A direct turn has fixed sides, which give no evidence.
        direct = cued or (offer.quick and not statements and not self._needs_effort)
        self._efforts = {option: Effort() for option in offer.prior}
        self._turns = None if direct else Turns(offer.prior, self._d_prime)
        # A copy task always decides, or hesitant trials would drop out of its accuracy.
        threshold = 0.0 if cued else self._pace.threshold / 2
        prompt = "follow_help" if offer.resting else ""
        self.board = replace(self.board, labels=offer.labels, level=None, threshold=threshold, prompt=prompt)
        self._cue(
            self._with_help(((actions[0],), (actions[1],))) if direct else self._split(),
            start_s,
            shown=not cued,
        )

    def plan(self, until_s: float) -> list[Stimulus]:
        if self._just_scored and self._coming and self._is_brisk(self._offer):
            self._coming = replace(self._coming, due_s=max(self._coming.due_s, until_s + _GLANCE_S))
        self._just_scored = False
        if self._coming is None or self._coming.due_s - self._pace.preparation_s > until_s:
            return []
        due = self._coming
        self._coming = None
        return [due]

    def observe(self, evidence: Evidence) -> Choice | None:
        level = bar_level(evidence.score, self._d_prime)
        self.board = replace(self.board, level=None if evidence.final else level)
        if not evidence.final:
            return None
        self._count += 1
        self._just_scored = True
        if detected := self._follow_sides(evidence.score):
            return detected
        decided = level is not None and abs(level) > self.board.threshold
        if self._turns is None:
            if decided and level:
                return Choice(
                    self._sides[level > 0][0], likelier_class(evidence.score or 0.0, self._d_prime), 1
                )
            return Choice(None, 0.5, 1, Reason.DISTURBED if level is None else Reason.BELOW_THRESHOLD)
        # A hesitant turn moves nothing much, but it does count toward idleness.
        if evidence.score is not None:
            self._turns.add(self._sides[1], evidence.score)
        self._undecided = 0 if decided else self._undecided + 1
        beliefs = self._turns.probabilities()
        symbol, confidence = max(beliefs.items(), key=lambda item: item[1])
        needed = self._certainty_needed(symbol, sum(beliefs.values()))
        proven = symbol not in self._evidence or self._evidence[symbol] >= self._offer.evidence_needed
        threshold = self.board.threshold * max(self._d_prime, 1.0)
        meant = not self._needs_effort or self._efforts[symbol].went_both_ways(threshold)
        # While the signal looks reversed, a lucky run must not pass for a sign that it is right.
        doubted = any(self._avoiding[option].suspects for option in self._offer.never_avoided)
        if decided and symbol != HELP and confidence >= needed and proven and meant and not doubted:
            return Choice(symbol, confidence, self._count, evidence=self._evidence.get(symbol, 1.0))
        idle = self._undecided >= self._most_undecided or sum(beliefs.values()) < _HOPELESS
        if self._count >= self._most_turns or (idle and not (self._call.suspects or doubted)):
            return Choice(
                None,
                confidence,
                self._count,
                Reason.DISTURBED
                if level is None
                else Reason.IDLE
                if sum(beliefs.values()) < 0.5
                else Reason.UNCLEAR,
            )
        self._cue(self._split(), self._after(evidence), shown=True)
        return None

    def beliefs(self) -> Mapping[str, float]:
        return self._turns.probabilities() if self._turns else {}

    def _is_brisk(self, offer: Offer) -> bool:
        """Returns whether the rest is halved. Sides that are read out, or a preparation, need all of it."""
        pace = self._pace
        return offer.asked and len(offer.prior) <= _FEW_OPTIONS and not (pace.words or pace.preparation_s)

    def _rest_s(self, offer: Offer) -> float:
        pace = self._pace
        if self._is_brisk(offer):
            return pace.rest_s / 2
        return min(pace.rest_s, pace.shortest_rest_s) if offer.resting else pace.rest_s

    def _certainty_needed(self, option: str, attention: float) -> float:
        """Returns the posterior that this option needs. `attention` is that of all options together."""
        offer, stopping = self._offer, self._stopping
        needed = stopping.needed(option in offer.irreversible)
        # An answer's e-value rules out idleness, so it need only lead the other options.
        if offer.asked and option in offer.irreversible:
            return attention * stopping.certainty
        if option in stopping.undoable(offer) and attention >= needed:
            return stopping.needed_if_undoable(self._d_prime)
        return needed

    def _follow_sides(self, score: float | None) -> Choice | None:
        """Adds a turn to the tests that rest on the random sides. Returns a call or a reversal, if found."""
        second = self._side_factor(score, True)
        toward = {option: second if option in self._sides[1] else 2 - second for option in self._offer.prior}
        for option in self._evidence.keys() & toward:
            self._evidence[option] *= toward[option]
        for option, effort in self._efforts.items():
            effort.add(score, option in self._sides[1])
        if HELP in toward and self._calls(score, toward[HELP]):
            return Choice(HELP, self._stopping.needed(True), self._count, confirmed=True)
        for option in sorted(self._offer.never_avoided):
            if self._avoiding[option].add(2 - toward[option], self._turn_s):
                return Choice(None, 0.0, self._count, Reason.REVERSED)
        return None

    def _calls(self, score: float | None, factor: float) -> bool:
        """Adds a turn to the call detector, and returns whether the patient is calling."""
        self._call_effort.add(score, HELP in self._sides[1], self._call.suspects, self._turn_s)
        detected = self._call.add(factor, self._turn_s)
        return detected and (not self._needs_effort or self._call_effort.admits_call())

    def _after(self, evidence: Evidence) -> float:
        return evidence.stimulus.due_s + self._turn_s

    def _split(self) -> Sides:
        first, second = balanced_split(self._order, self._turns.probabilities() if self._turns else {})
        return self._with_help((second, first) if self._random.random() < 0.5 else (first, second))

    def _with_help(self, sides: Sides) -> Sides:
        if HELP not in self._offer.prior:
            return sides
        first, second = sides
        return (first, (*second, HELP)) if self._random.random() < 0.5 else ((*first, HELP), second)

    def _in_words(self, sides: Sides, words: Wording) -> str:
        """Names whichever side is quicker to say. The other is all else."""
        first, second = (words.spoken_list(side, self._offer.labels) for side in sides)
        shorter = int(bool(second) and (not first or len(second) <= len(first)))
        if self.board.goals:
            return second if shorter else f"{words.prompts['none_of' if sides[0][1:] else 'except']} {first}"
        return f"{words.labels[self._classes[shorter]]}: {(first, second)[shorter]}"

    def _cue(self, sides: Sides, due_s: float, shown: bool) -> None:
        self._sides = sides
        announcement = None
        if shown and self._pace.words:
            sound = speech(self._in_words(sides, self._pace.words))
            announcement = Stimulus(due_s - _ANNOUNCED_S, sound.seconds, (), sound)
            due_s += max(0.0, sound.seconds + 1 - _ANNOUNCED_S)
        self.board = replace(self.board, sides=sides if shown else None, announcement=announcement)
        self._coming = Stimulus(
            due_s, self._pace.task_s, sides[1], "task", self._classes, self._pace.preparation_s
        )


def bar_level(score: float | None, d_prime: float) -> float | None:
    """Returns the feedback bar's level, from -1 to 1. A usual trial fills half the bar."""
    return None if score is None else max(-1.0, min(1.0, score / max(d_prime, 1.0)))


def likelier_class(score: float, d_prime: float) -> float:
    """Returns the probability of the class that the score points to."""
    return 1 / (1 + math.exp(-abs(score) * d_prime))
