"""Picks the answer to a question from rounds in which all its options move, so that none needs confirming."""

from models.evidence.random_cues import STATEMENT_EVIDENCE, share_of_start
from paradigms.interfaces import Offer
from paradigms.symbols import HELP
from paradigms.visual_erp.random_rounds import RoundOutcome

# Help is then confirmed as on any other screen, so this only decides how soon.
_TO_CONFIRM_HELP = 30.0
# An answer that has shared lines with the meant one has evidence too, so it must also lead the others.
_LEAST_LEAD = 0.97


class AnswerEvidence:
    """An e-value for each option of a question, averaged over the round in which the patient began to attend.

    Rounds in which they were still reading or thinking therefore need not be made up for.
    """

    def __init__(self, offer: Offer) -> None:
        self._offer = offer
        self._values = dict.fromkeys(offer.prior, 0.0)
        self._rounds = 0
        self.seconds = 0.0

    def add(self, outcome: RoundOutcome) -> None:
        self._rounds += 1
        self.seconds += outcome.seconds
        for option, factor in outcome.factors.items():
            self._values[option] = (self._values[option] + share_of_start(self._rounds)) * factor

    @property
    def under_way(self) -> bool:
        return max(self._values.values()) > 1

    def of(self, option: str) -> float:
        """Returns the evidence that a choice of this option carries, which holds for all answers together."""
        if option not in self._offer.irreversible:
            return 1.0
        return self._values[option] * self._offer.statement_share(option)

    def beliefs(self) -> dict[str, float]:
        """Returns each option's posterior. The remainder to 1 is that of attending to none."""
        prior = self._offer.prior
        total = sum(weight * (1 + self._values[option]) for option, weight in prior.items())
        return {option: weight * self._values[option] / total for option, weight in prior.items()}

    def chosen(self) -> str | None:
        """Returns the option that has enough evidence, if there is one."""
        beliefs = self.beliefs()
        leader = max(beliefs, key=beliefs.__getitem__)
        if leader == HELP:
            return HELP if self._values[HELP] >= _TO_CONFIRM_HELP else None
        if leader in self._offer.irreversible:
            enough = self.of(leader) >= self._offer.evidence_needed
        else:
            enough = self._values[leader] >= STATEMENT_EVIDENCE
        return leader if enough and beliefs[leader] >= _LEAST_LEAD * sum(beliefs.values()) else None
