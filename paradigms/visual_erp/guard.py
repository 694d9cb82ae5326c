"""Keeps a visual P300 paradigm from speaking for a patient who sleeps, or whose gaze rests on a cell."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from models.evidence.random_cues import HOURS_BETWEEN_FALSE_CALLS, STATEMENT_EVIDENCE, CallDetector
from models.evidence.slowness import evoked_slowness
from paradigms.interfaces import Board, Choice, Evidence, Grid, Offer, Paradigm, Reason, Stimulus
from paradigms.layout import symbols_in
from paradigms.symbols import BACK, HELP
from paradigms.visual_erp.answers import AnswerEvidence
from paradigms.visual_erp.blind_search import PLACES, BlindSearch
from paradigms.visual_erp.random_rounds import MOST_OPTIONS, RandomRounds, RoundOutcome
from paradigms.visual_erp.settings import MatrixSettings

# E-values, like `STATEMENT_EVIDENCE`. Waking takes two choices.
_TO_WAKE = 100.0
_GIVE_UP_BELOW = 0.01
# With this much for Help, a confirmation that has failed goes on to confirm the call.
_TO_TURN_TO_HELP = 5.0
# For a usual response. A weaker one gets more, which cannot raise an idle patient's e-value.
_MOST_CONFIRMING_PASSES = 20
_RESTING_PASSES = 8
_MOST_REPEATS = 3
# Time to think of an answer. A trial that is getting somewhere may take this many times as long.
_THINKING_S = 50.0
_UNDER_WAY_FACTOR = 2
# So much rarer that it adds little to the false calls.
_INVERTED_RARITY = 100
# A call from any other screen than Rest is asked about seldom, and so needs fewer rounds for the same rate.
_AWAKE_HOURS_BETWEEN_FALSE_CALLS, _LONGEST_CREDIT_S = 300.0, 1800.0


class GuardedFlashes:
    """Runs Rest and questions in `RandomRounds`, and confirms other statements there or by a `BlindSearch`.

    Open eyes that rest on a cell evoke an occipital response without any attention. So a statement, a call,
    or a fourth choice in a row from one place counts only if the patient follows it as it moves.
    """

    def __init__(
        self,
        paradigm: Paradigm,
        settings: MatrixSettings,
        d_prime: float,
        moves: bool,
        random: np.random.Generator,
    ) -> None:
        """Wraps a paradigm. `moves` is false where all options appear in one place, one after the other."""
        self._paradigm = paradigm
        self._moves = moves
        self._new_rounds = partial(RandomRounds, settings, d_prime, moves)
        self._new_search = partial(BlindSearch, settings, d_prime)
        self._searches = moves and settings.groups == "telling"
        self._random = random
        self._slowness = evoked_slowness(d_prime)
        # A weak patient's d′ is known less well, and starting again costs them more.
        self._give_up_below = _GIVE_UP_BELOW / math.sqrt(self._slowness)
        self._call = CallDetector(HOURS_BETWEEN_FALSE_CALLS)
        # With two leads swapped the response is upside down, and the patient must still be able to call.
        self._inverted_call = CallDetector(_INVERTED_RARITY * HOURS_BETWEEN_FALSE_CALLS)
        self._rounds: RandomRounds | BlindSearch | None = None
        self._candidate: Choice | None = None
        self._answers: AnswerEvidence | None = None
        self._places: list[tuple[int, int] | None] = []
        self._now_s = 0.0
        self._last_call_check_s = -math.inf

    @property
    def board(self) -> Board:
        return self._rounds.board if self._rounds else self._paradigm.board

    def begin(self, offer: Offer, start_s: float) -> None:
        self._offer = offer
        self._candidate = None
        self._rounds = None
        self._stimuli = 0
        self._now_s = start_s
        self._answers = None
        if offer.asked and len(offer.prior) <= MOST_OPTIONS:
            self._answers = AnswerEvidence(offer)
            self._begin_rounds(list(offer.prior), "follow_answer").start_at(start_s)
        elif offer.resting:
            self._begin_rounds(list(offer.prior), "follow_help").start_at(start_s)
        else:
            # Confirming supplies the certainty, so the first choice needs no more than a letter does.
            self._paradigm.begin(offer.with_harmless(offer.prior), start_s)

    def plan(self, until_s: float) -> list[Stimulus]:
        self._now_s = max(self._now_s, until_s)
        return (
            self._rounds.plan(self._now_s if self._candidate else until_s)
            if self._rounds
            else self._paradigm.plan(until_s)
        )

    def observe(self, evidence: Evidence) -> Choice | None:
        self._stimuli += 1
        if self._rounds is None:
            choice = self._paradigm.observe(evidence)
            return self._consider(choice) if choice else None
        if (outcome := self._rounds.observe(evidence)) is None:
            return None
        self._passes += outcome.passes
        self._disturbed += outcome.passes * outcome.disturbed
        if self._answers:
            self._answers.add(outcome)
            return self._answer(self._answers)
        for option, factor in outcome.factors.items():
            self._evidence[option] *= factor
        return self._confirm(self._candidate) if self._candidate else self._rest(outcome)

    def beliefs(self) -> Mapping[str, float]:
        if self._rounds is None:
            return self._paradigm.beliefs()
        if self._answers:
            return self._answers.beliefs()
        total = len(self._evidence) + sum(self._evidence.values())
        return {option: evidence / total for option, evidence in self._evidence.items()}

    def _begin_rounds(self, options: Sequence[str], prompt: str) -> RandomRounds:
        # A generator of its own, so that a trial does not depend on how far the last one was planned.
        rounds = self._new_rounds(options, self._offer.labels, prompt, self._random.spawn(1)[0])
        self._follow(rounds, options)
        return rounds

    def _follow(self, rounds: RandomRounds | BlindSearch, options: Sequence[str]) -> None:
        self._rounds = rounds
        self._evidence = dict.fromkeys(options, 1.0)
        self._passes = self._disturbed = 0

    def _consider(self, choice: Choice) -> Choice | None:
        """Lets a harmless choice through, and begins to confirm any other."""
        if choice.symbol is None:
            return choice
        place = self._place_of(choice.symbol) if self._moves else None
        # A cued task, which has no Help, may well ask for one cell several times.
        stuck = self._moves and HELP in self._offer.prior and self._places == [place] * _MOST_REPEATS
        self._places = [*self._places, place][-_MOST_REPEATS:]
        if not (stuck or choice.symbol == HELP or choice.symbol in self._offer.irreversible):
            return choice
        self._begin_confirming(choice.symbol, choice)
        return None

    def _answer(self, answers: AnswerEvidence) -> Choice | None:
        if symbol := answers.chosen():
            choice = Choice(symbol, answers.beliefs()[symbol], self._stimuli, evidence=answers.of(symbol))
            if symbol != HELP:
                return choice
            self._begin_confirming(HELP, choice)
        elif answers.seconds >= _THINKING_S * (
            _UNDER_WAY_FACTOR * self._slowness if answers.under_way else 1
        ):
            return self._nothing(Reason.UNCLEAR if answers.under_way else Reason.IDLE)
        return None

    def _begin_confirming(self, symbol: str, choice: Choice) -> None:
        self._candidate = choice
        self._answers = None
        self._needed = self._offer.evidence_needed
        if symbol == HELP:
            # Each try uses up the time since the last one, so many tries earn no more false alarms.
            credit_s = min(_LONGEST_CREDIT_S, max(1.0, self._now_s - self._last_call_check_s))
            self._needed = _AWAKE_HOURS_BETWEEN_FALSE_CALLS * 3600 / credit_s
            self._last_call_check_s = self._now_s
        # With a second frame to look at, eyes that are merely drawn to frames confirm nothing.
        options = [symbol, BACK]
        # With a weak response this can take minutes, and the patient must be able to call meanwhile.
        if symbol != HELP and HELP in self._offer.prior:
            options.append(HELP)
        # More places take fewer moves, but only who has just chosen among as many is known to see them.
        if self._searches and self._rounds is None and len(symbols_in(self._grid)) >= PLACES:
            self._follow(self._new_search(options, self._offer.labels, self._random.spawn(1)[0]), options)
        else:
            self._begin_rounds(options, "follow")

    @property
    def _grid(self) -> Grid:
        return board.flashing_grid if (board := self._paradigm.board) else ()

    def _place_of(self, symbol: str) -> tuple[int, int] | None:
        return next(((down, row.index(symbol)) for down, row in enumerate(self._grid) if symbol in row), None)

    def _confirm(self, candidate: Choice) -> Choice | None:
        evidence = self._evidence[candidate.symbol or ""]
        if evidence >= self._needed:
            self._places = []
            confidence = 1 - (1 - candidate.confidence) / evidence
            return Choice(candidate.symbol, confidence, self._stimuli, evidence=evidence)
        back = self._evidence[BACK]
        call = self._evidence.get(HELP, 0.0) if candidate.symbol != HELP else 0.0
        # Following a way out cancels sooner than following nothing, but a call that has begun gets its time.
        sunk = evidence < self._give_up_below * max(1.0, back, call) and not 1 < call < _TO_TURN_TO_HELP
        most = _MOST_CONFIRMING_PASSES * self._slowness * (_UNDER_WAY_FACTOR if evidence > 1 else 1)
        if not sunk and self._passes < most:
            return None
        if call < max(_TO_TURN_TO_HELP, back, evidence):
            return self._nothing(Reason.NOT_CONFIRMED)
        # The call starts from no evidence, so this way to it adds nothing to the false calls.
        self._begin_confirming(HELP, Choice(HELP, 1 - 1 / call, self._stimuli))
        return None

    def _rest(self, outcome: RoundOutcome) -> Choice | None:
        inverted = self._inverted_call.add(outcome.inverted_factors[HELP], outcome.seconds)
        if self._call.add(outcome.factors[HELP], outcome.seconds) or inverted:
            return Choice(HELP, 1 - 1 / STATEMENT_EVIDENCE, self._stimuli, confirmed=True)
        waking = max((option for option in self._evidence if option != HELP), key=self._evidence.__getitem__)
        if self._evidence[waking] >= _TO_WAKE:
            evidence = self._evidence[waking]
            return Choice(waking, 1 - 1 / evidence, self._stimuli, evidence=evidence)
        under_way = self._call.suspects or self._evidence[waking] > 1
        # Evidence that has sunk starts afresh soon, so that a patient who wakes need not make up for it.
        sunk = not under_way and self._evidence[waking] < _GIVE_UP_BELOW
        if self._passes >= _RESTING_PASSES * (1 if sunk else self._slowness * (4 if under_way else 1)):
            return self._nothing(Reason.IDLE)
        return None

    def _nothing(self, reason: Reason) -> Choice:
        return Choice(
            None, 0.0, self._stimuli, Reason.DISTURBED if 2 * self._disturbed > self._passes else reason
        )
