"""Stopping rules and evidence accumulation for P300 trials."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from models.evidence.posterior import IDLE_PRIOR, IDLE_PRIOR_WHILE_WRITING, IDLE_RISE, Neighbours, Posterior
from models.evidence.slowness import evoked_slowness
from paradigms.interfaces import Choice, Evidence, Offer, Reason, Stimulus
from paradigms.symbols import HELP

MOST_ROUNDS = 1000
_IRREVERSIBLE_FACTOR = 10
# For a usual response. It is several times what a choice takes, so it ends only trials that lead nowhere.
_MOST_DYNAMIC_ROUNDS = 30
_IDLE_BELOW = 0.1
_FAR_FROM_CERTAIN = 3
# An error costs two more selections, so the doubt that pays falls as the evidence comes faster.
_DOUBT_FACTOR = 5.0
_MOST_DOUBT_FACTOR, _LEAST_EASED_CERTAINTY = 5.0, 0.95
# After a longer gap than this, the response to a target has recovered.
_STRAIGHT_AFTER_S = 0.5


class Stopping(BaseModel):
    """The rule that ends an ERP trial."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    rule: Literal["dynamic", "fixed", "margins"] = "dynamic"
    rounds: int = Field(15, ge=1, le=MOST_ROUNDS)
    """The number of rounds under the fixed rule, and the most under the margins rule."""
    certainty: float = Field(0.99, ge=0.8, le=0.9999)
    row_margin: float = Field(4.0, gt=0, le=100)
    column_margin: float = Field(5.0, gt=0, le=100)

    def most_rounds(self, d_prime: float) -> int:
        """Returns the limit on rounds.

        Under the dynamic rule it follows from the patient's strength, if they have any.
        """
        if self.rule != "dynamic" or d_prime <= 0:
            return self.rounds
        return math.ceil(_MOST_DYNAMIC_ROUNDS * evoked_slowness(d_prime))

    def irreversible(self, offer: Offer) -> frozenset[str]:
        """Returns the options that need more certainty.

        Help always counts, since a false alarm teaches people to ignore the next one.
        """
        return offer.irreversible | {HELP}

    def undoable(self, offer: Offer) -> frozenset[str]:
        return offer.undoable if self.rule == "dynamic" else frozenset()

    def needed_if_undoable(self, d_prime: float) -> float:
        """Returns the lower certainty that an undoable option needs.

        The last few per cent take longer than undoing the errors that they save.
        """
        factor = min(max(_DOUBT_FACTOR / max(d_prime, 0.1), 1.0), _MOST_DOUBT_FACTOR)
        return self._eased(factor)

    def needed_of_attention(self, d_prime: float) -> float:
        """Returns the certainty needed that the patient means anything at all.

        Only a weak response eases that.
        """
        return self._eased(min(evoked_slowness(d_prime), _MOST_DOUBT_FACTOR))

    def _eased(self, factor: float) -> float:
        return min(self.certainty, max(1 - (1 - self.certainty) * factor, _LEAST_EASED_CERTAINTY))

    def as_offered(self, offer: Offer) -> Offer:
        """Returns the offer, without its prior if the rule forces a choice.

        The language model would otherwise write for the patient.
        """
        return offer if self.rule == "dynamic" else replace(offer, prior=dict.fromkeys(offer.prior, 1.0))

    def needed(self, irreversible: bool) -> float:
        return 1 - (1 - self.certainty) / (_IRREVERSIBLE_FACTOR if irreversible else 1)


class EvidenceAccumulator:
    """The evidence of one trial, and the choice that it supports."""

    def __init__(
        self,
        stopping: Stopping,
        d_prime: float,
        irreversible: Collection[str] = (),
        undoable: Collection[str] = (),
        just_chose: bool = False,
    ) -> None:
        self._stopping = stopping
        self._irreversible = irreversible
        self._undoable = undoable
        self._least = stopping.needed_if_undoable(d_prime) if undoable else stopping.certainty
        self._attention = stopping.needed_of_attention(d_prime)
        self._posterior = Posterior(d_prime, IDLE_RISE if undoable else 0.0)
        self.stimuli = 0
        self.idle_prior = IDLE_PRIOR_WHILE_WRITING if just_chose and undoable else IDLE_PRIOR
        self._last: Stimulus | None = None
        # One weak score changes little, so far from certainty the beliefs are renewed only after several.
        self._stride = int(evoked_slowness(d_prime)) if stopping.rule == "dynamic" else 1
        self._beliefs: dict[str, float] = {}
        self._terms = (0, IDLE_PRIOR)
        self._next_look = 0
        self._highest = 0.0

    def add(self, evidence: Evidence) -> None:
        self.stimuli += 1
        stimulus = evidence.stimulus
        last = self._last
        just_shown = last.symbols if last and stimulus.due_s - last.due_s <= _STRAIGHT_AFTER_S else ()
        if evidence.score is not None:
            self._posterior.add(stimulus.symbols, evidence.score, just_shown)
        self._last = stimulus

    def place(self, neighbours: Neighbours) -> None:
        """Says which options stand next to each other."""
        self._posterior.neighbours = neighbours
        self._next_look = 0

    def beliefs(self, prior: Mapping[str, float]) -> dict[str, float]:
        """Returns each option's posterior.

        The options of one trial may grow in number, but never change otherwise.
        """
        terms = (len(prior), self.idle_prior)
        scores = self._posterior.scores
        if terms != self._terms or scores >= self._next_look:
            shares = self._posterior.probabilities(prior, self.idle_prior).tolist() if prior else []
            self._terms, self._beliefs = terms, dict(zip(prior, shares, strict=True))
            self._highest = max(shares, default=0.0)
            far = 1 - self._highest > _FAR_FROM_CERTAIN * (1 - self._least)
            self._next_look = scores + (self._stride if far else 1)
        return self._beliefs

    def certain_choice(self, prior: Mapping[str, float]) -> Choice | None:
        beliefs = self.beliefs(prior)
        confidence = self._highest
        if confidence < self._least:
            return None
        symbol = max(beliefs, key=beliefs.__getitem__)
        eased = symbol in self._undoable and sum(beliefs.values()) >= self._attention
        if confidence < self._stopping.certainty and not eased:
            return None
        # However strong the prior, one stray response is never enough.
        if self._posterior.presentations(symbol) < 2:
            return None
        # One wish's row and the next one's column would add up to a third letter.
        lately = self._posterior.lately(prior, self.idle_prior)
        if lately[list(prior).index(symbol)] <= lately.sum() / 2:
            return None
        choice = self.choose(symbol, confidence)
        return choice and replace(choice, posterior=beliefs)

    def hopeless(self, prior: Mapping[str, float]) -> bool:
        """Tells whether the signal is spoilt, or the patient is clearly idle and not just starting."""
        return self._mostly_spoilt() or (
            sum(self.beliefs(prior).values()) < _IDLE_BELOW
            and self._posterior.lately(prior, self.idle_prior).sum() < 1 - self.idle_prior
        )

    def choose(self, symbol: str, confidence: float) -> Choice | None:
        """Returns the choice, or None if the signal was unusable or an irreversible one is too uncertain.

        That holds under any rule.
        """
        if self._mostly_spoilt() or (
            symbol in self._irreversible and confidence < self._stopping.needed(True)
        ):
            return None
        return Choice(symbol, confidence, self.stimuli)

    def last_choice(self, prior: Mapping[str, float]) -> Choice:
        """Returns the outcome once no more stimuli will come."""
        beliefs = self.beliefs(prior)
        if self._stopping.rule == "fixed" and len(prior) > 1:
            ranks = {symbol: (beliefs[symbol], self._posterior.mean_score(symbol)) for symbol in prior}
            first, second = sorted(ranks, key=ranks.__getitem__, reverse=True)[:2]
            if ranks[first] > ranks[second] and (choice := self.choose(first, beliefs[first])):
                return choice
        return self.refusal(prior)

    def refusal(self, prior: Mapping[str, float]) -> Choice:
        beliefs = self.beliefs(prior)
        reason = (
            Reason.DISTURBED
            if self._mostly_spoilt()
            else Reason.IDLE
            if sum(beliefs.values()) < 0.5
            else Reason.UNCLEAR
        )
        return Choice(None, max(beliefs.values()), self.stimuli, reason)

    def _mostly_spoilt(self) -> bool:
        return 2 * self._posterior.scores < self.stimuli
