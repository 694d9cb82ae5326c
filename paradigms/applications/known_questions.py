"""Checks the yes/no channel with questions whose answers are known."""

from collections.abc import Mapping

import numpy as np

from models.evidence.proportions import guessing_p
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.symbols import HELP, NO, YES
from paradigms.wording import Wording

_SIGNIFICANCE = 0.05


def check_passed(right: int, asked: int) -> bool:
    """Tells whether the answers beat guessing, by a binomial test. An unanswered question counts as wrong."""
    return guessing_p(right, asked) <= _SIGNIFICANCE


class KnownQuestions:
    """Asks each known question once, in random order."""

    def __init__(self, questions: Mapping[str, bool], words: Wording, random: np.random.Generator) -> None:
        listed = list(questions.items())
        self._questions = [listed[index] for index in random.permutation(len(listed))]
        self._words = words
        self._asked = 0

    def offer(self) -> Offer | None:
        if self._asked == len(self._questions):
            return None
        prior = {YES: 1.0, NO: 1.0, HELP: 0.2}
        question = self._questions[self._asked][0]
        return Offer(prior, None, self._words.labels, question=question)

    def accept(self, choice: Choice) -> Utterance | None:
        self._asked += 1
        return Utterance("help", self._words.labels[HELP]) if choice.symbol == HELP else None

    @property
    def page(self) -> Page:
        if self._asked == len(self._questions):
            return Page()
        question, answer = self._questions[self._asked]
        return Page(known=YES if answer else NO, phase=Phase.ASKED, prompt=question)

    @property
    def progress(self) -> float:
        return self._asked / len(self._questions)
