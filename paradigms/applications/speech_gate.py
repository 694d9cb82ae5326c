"""The one place that lets a patient's words out: nothing is spoken, sent or switched without evidence."""

from dataclasses import replace
from enum import Enum, auto

from models.evidence.random_cues import QUESTION_EVIDENCE, STATEMENT_EVIDENCE, share_of_start
from paradigms.interfaces import Choice, Offer, Utterance
from paradigms.symbols import HELP, READY


class PaperRule(Enum):
    """The papers' ways to decide, which give no evidence. They are for a clinician who sits by."""

    FIXED_ROUNDS = auto()
    MARGINS = auto()
    BY_EAR = auto()
    FIXED_TREE = auto()


class SpeechGate:
    """Refuses every choice that is not harmless, unless it carries the evidence of a statement.

    A person's question needs less at first: its trials share one chance in `QUESTION_EVIDENCE` among them.
    It never refuses a call for help. A `paper_rule` is the only exception, and daily use has none.
    """

    def __init__(self, paper_rule: PaperRule | None = None, reversible: bool = True) -> None:
        """Sets the gate up.

        `reversible` says that a signal with its sign reversed could confirm what was not meant.
        """
        self._paper_rule = paper_rule
        self._reversible = reversible
        self._harmless = frozenset[str]()
        self._needed = STATEMENT_EVIDENCE
        self._question_trials: int | None = None
        """How many trials the latest question has had. None until someone asks."""
        self.awaits_sign = False
        """The cap has been handled, and the patient has not chosen Ready since."""

    def cap_was_handled(self) -> None:
        """Asks for a fresh sign, unless each confirmation is such a sign already."""
        self.awaits_sign = self._reversible and not self._paper_rule

    def take_sign(self) -> None:
        """Notes that Ready has been chosen and admitted."""
        self.awaits_sign = False

    def question_was_put(self) -> None:
        """Notes that a person at the bedside has just asked something."""
        self._question_trials = 0

    def open_trial(self, offer: Offer) -> Offer:
        """Notes that a trial begins, and returns its offer with the evidence that a statement needs in it."""
        self._harmless = offer.harmless
        self._needed = STATEMENT_EVIDENCE
        if offer.asked and self._question_trials is not None:
            self._question_trials += 1
            self._needed = QUESTION_EVIDENCE / share_of_start(self._question_trials)
        return replace(offer, evidence_needed=self._needed)

    def admits(self, choice: Choice) -> bool:
        """Returns whether an application may act on this choice, which ends the trial that was opened."""
        return choice.symbol == HELP or choice.symbol in self._harmless or self._is_proven(choice)

    def lets_out(self, utterance: Utterance, choice: Choice) -> bool:
        """Returns whether this may be said. It catches an option that was wrongly declared harmless."""
        return utterance.kind in ("help", "unanswered") or self._is_proven(choice)

    def _is_proven(self, choice: Choice) -> bool:
        if self.awaits_sign and choice.symbol != READY:
            return False
        return self._paper_rule is not None or choice.evidence >= self._needed
