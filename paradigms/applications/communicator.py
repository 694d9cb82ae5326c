"""Everything that a patient can do unaided: write, pick a phrase, answer, rest, and call for help."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from paradigms.applications.speller import Speller
from paradigms.seam import Choice, Offer, Page, Utterance
from paradigms.symbols import (
    HELP,
    MENU,
    NO,
    PHRASES,
    QUESTIONS,
    REST,
    RETRACT,
    SPELLER,
    WAKE,
    YES,
    symbol_for,
    text_of,
)
from paradigms.wording import Wording

Screen: TypeAlias = Literal["home", "speller", "phrases", "questions", "rest"]

_DOORS: dict[str, Screen] = {
    MENU: "home",
    SPELLER: "speller",
    PHRASES: "phrases",
    QUESTIONS: "questions",
    REST: "rest",
}
_ASIDE = 0.2


class Communicator:
    progress = None

    def __init__(
        self,
        speller: Speller,
        phrases: Sequence[str],
        words: Wording,
        rest_after: int,
        screen: Screen = "speller",
    ) -> None:
        self._speller, self._words, self._rest_after = speller, words, rest_after
        self._phrases = [symbol_for(phrase) for phrase in phrases]
        self._screen: Screen = screen
        self._awake: Screen = "home"
        self._before_question: Screen | None = None
        self._question = ""
        self._first_of_two: str | None = None
        self._empty_trials = 0
        self._said: Utterance | None = None

    def open(self, screen: Screen) -> None:
        if screen == "rest" and self._screen != "rest":
            self._awake = self._screen
        self._screen, self._first_of_two, self._empty_trials = screen, None, 0
        self._before_question, self._question = None, ""

    def ask(self, question: str) -> None:
        """A caregiver's question. The patient is taken back afterwards."""
        back = self._before_question or self._screen
        self.open("questions")
        self._before_question, self._question = back, question

    @property
    def page(self) -> Page:
        screen: str = self._screen
        if self._first_of_two:
            screen = "confirming" if self._first_of_two == HELP else "waking"
        elif screen == "speller" and self._speller.on_numbers:
            screen = "numbers"
        elif self._before_question:
            screen = "asked"
        prompt = self._question or self._words.prompts.get("questions" if screen == "asked" else screen, "")
        return Page(self._speller.text, screen=screen, prompt=prompt, said=self._said)

    def offer(self) -> Offer:
        ways_out = {RETRACT: _ASIDE, MENU: _ASIDE, HELP: _ASIDE}
        match self._screen:
            case "speller":
                offer = self._speller.offer()
            case "home":
                offer = Offer(dict.fromkeys((SPELLER, PHRASES, QUESTIONS, REST, HELP), 1.0))
            case "phrases":
                offer = Offer(
                    dict.fromkeys([*self._phrases, *ways_out], 1.0),
                    weighty=frozenset([*self._phrases, RETRACT]),
                )
            case "questions":
                offer = Offer(
                    {YES: 1.0, NO: 1.0} | ways_out,
                    weighty=frozenset({YES, NO, RETRACT}),
                    question=self._question,
                )
            case "rest":
                offer = Offer(dict.fromkeys((*WAKE, HELP), 1.0), weighty=frozenset({*WAKE, HELP}))
        return replace(offer, labels=self._words.labels)

    def accept(self, choice: Choice) -> Utterance | None:
        if self._screen == "rest":
            utterance = self._accept_resting(choice.symbol)
        elif choice.symbol is None:
            utterance = None
            self._empty_trials += 1
            if self._empty_trials >= self._rest_after:
                self.open(self._before_question or self._screen)
                self.open("rest")
        else:
            self._empty_trials = 0
            utterance = self._act(choice.symbol, choice)
        if utterance:
            self._said = utterance = replace(utterance, number=self._said.number + 1 if self._said else 1)
        return utterance

    def _act(self, symbol: str, choice: Choice) -> Utterance | None:
        if symbol in _DOORS:
            self.open(_DOORS[symbol])
            return None
        if symbol == HELP:
            return self._call()
        if symbol == RETRACT:
            return Utterance("retraction", self._words.prompts["retraction"])
        if self._screen == "speller":
            return self._speller.accept(symbol, choice)
        if self._screen == "phrases":
            return Utterance("phrase", text_of(symbol))
        answer = Utterance("answer", self._words.labels[symbol], self._question)
        self.open(self._before_question or "questions")
        return answer

    def _accept_resting(self, symbol: str | None) -> Utterance | None:
        """Hours of sleep give chance many tries, so anything here takes two selections in a row."""
        first, self._first_of_two = self._first_of_two, symbol if symbol in (WAKE[0], HELP) else None
        if (first, symbol) == WAKE:
            self.open(self._awake)
        elif first == symbol == HELP:
            self._first_of_two = None
            return self._call()
        return None

    def _call(self) -> Utterance:
        return Utterance("help", self._words.labels[HELP])
