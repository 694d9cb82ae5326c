"""When an ERP trial has an answer. Shared by every paradigm that presents its options in rounds."""

from collections.abc import Mapping
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from models.evidence.posterior import Posterior
from paradigms.seam import Choice, Evidence

MOST_ROUNDS = 1000


class Stopping(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    rule: Literal["dynamic", "fixed", "margins"] = "dynamic"
    rounds: int = Field(15, ge=1, le=MOST_ROUNDS)
    """The number of rounds under the fixed rule, and the most under the others."""
    certainty: float = Field(0.99, ge=0.8, le=0.9999)
    row_margin: float = Field(4.0, gt=0, le=100)
    column_margin: float = Field(5.0, gt=0, le=100)


class Ballot:
    """The evidence of one trial, and the choice that it supports."""

    def __init__(self, stopping: Stopping, separation: float) -> None:
        self._stopping = stopping
        self._posterior = Posterior(separation)
        self.stimuli = 0

    def add(self, evidence: Evidence) -> None:
        self.stimuli += 1
        if evidence.score is not None:
            self._posterior.add(evidence.stimulus.symbols, evidence.score)

    def beliefs(self, prior: Mapping[str, float]) -> dict[str, float]:
        return dict(zip(prior, self._posterior.probabilities(prior).tolist(), strict=True)) if prior else {}

    def early_choice(self, prior: Mapping[str, float]) -> Choice | None:
        if self._stopping.rule != "dynamic" or self._mostly_spoilt():
            return None
        symbol, confidence = max(self.beliefs(prior).items(), key=lambda item: item[1])
        # Some evidence is needed, however strong the prior.
        certain = confidence >= self._stopping.certainty and self._posterior.mean_score(symbol) > 0
        return Choice(symbol, confidence, self.stimuli) if certain else None

    def last_choice(self, prior: Mapping[str, float]) -> Choice:
        """The outcome once no more stimuli will come."""
        beliefs = self.beliefs(prior)
        confidence = max(beliefs.values())
        if self._mostly_spoilt():
            return Choice(
                None, confidence, self.stimuli, "The signal was too disturbed. Check the electrodes."
            )
        if self._stopping.rule == "fixed":
            first, second = sorted(prior, key=self._posterior.mean_score, reverse=True)[:2]
            if self._posterior.mean_score(first) > self._posterior.mean_score(second):
                return Choice(first, beliefs[first], self.stimuli)
        if sum(beliefs.values()) < 0.5:
            return Choice(None, confidence, self.stimuli, "There was no response to any of the options.")
        return Choice(None, confidence, self.stimuli, "The response was not clear enough.")

    def _mostly_spoilt(self) -> bool:
        return 2 * self._posterior.scores < self.stimuli
