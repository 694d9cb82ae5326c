"""What someone at the bedside asks or tells the patient. It lies over whatever the patient was doing."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace

from models.language.text import shortened
from paradigms.applications.application import ASIDE, Exit, MenuApplication, PatientContext
from paradigms.applications.asking import is_about_pain
from paradigms.applications.phrases import PhraseBoard, pain_boards
from paradigms.applications.writing import WrittenAnswer
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.symbols import HELP, MENU, NEITHER, NO, ON, OTHER, RETRACT, UNSURE, YES, symbols_for

# The first phrases are the urgent ones. They stay in their places, however seldom they are wanted.
_URGENT, _URGENT_OF_FEW = 5, 3
_LEARNT = 2
_LEARNT_FROM_CALLS = 2
_LONGEST_NEED = 40
# No need becomes so unlikely that it takes much longer than the others.
_MOST_CALLS_COUNTED = 6
_TRIALS_TO_READ = 2
# By ear there is no Help while an answer is read back.
_LONGEST_QUOTED = 120
# By ear these are soon no longer read out. The answers themselves always are.
_FAMILIAR = frozenset({UNSURE, MENU, HELP})


class Question(MenuApplication):
    """Takes one answer, which can be taken back. Then the patient carries on."""

    _way_on = Exit.BACK
    takes_statements = True
    after: "Question | None" = None
    """The question whose answer has led here, for as long as Mistake would take that answer back."""

    def __init__(self, context: PatientContext, question: str) -> None:
        self._context = context
        self._question = question
        self._answer = ""
        self._read_out = False
        self.reports_pain = False
        """The answer says that the patient is in pain."""

    @abstractmethod
    def _answers(self) -> Offer:
        """Returns the options while there is no answer yet."""

    @abstractmethod
    def _take(self, symbol: str, choice: Choice) -> Utterance | Exit | None:
        """Acts on one of those options."""

    def _is_answer(self, said: Utterance) -> bool:
        """Returns whether this answers the question, and is not just said meanwhile."""
        return True

    @property
    def _asking_page(self) -> Page:
        return Page(phase=Phase.ASKED, prompt=self._question)

    @property
    def unanswered(self) -> Utterance | None:
        return None if self._answer else Utterance("unanswered", "", self._question)

    def offer(self) -> Offer:
        if self._answer:
            return Offer({ON: 1.0, RETRACT: ASIDE, HELP: ASIDE}, harmless=frozenset({ON}))
        offer = self._answers()
        return offer if self._read_out else replace(offer, question=self._question)

    def accept(self, symbol: str, choice: Choice) -> Utterance | Exit | None:
        if self._answer:
            return self._way_on
        self._read_out = True
        outcome = self._take(symbol, choice)
        if not (isinstance(outcome, Utterance) and self._is_answer(outcome)):
            return outcome
        self._answer = outcome.text
        return replace(outcome, question=self._question)

    def accept_nothing(self) -> Exit | None:
        return Exit.BACK if self._answer else None

    def on_retraction(self) -> None:
        self._answer = ""
        self._read_out = self.reports_pain = False

    def close(self) -> None:
        """Notes that the question is over, with or without an answer."""

    @property
    def page(self) -> Page:
        if not self._answer:
            return self._asking_page
        answer = shortened(self._answer, _LONGEST_QUOTED)
        prompt = f"{self._question} “{answer}”. {self._context.words.prompts['answered']}".strip()
        return Page(phase=Phase.ANSWERED, prompt=prompt)


class YesNoQuestion(Question):
    """Asks for yes, no or "I don't know". The question is empty if it was asked aloud."""

    def _answers(self) -> Offer:
        prior = {YES: 1.0, NO: 1.0, UNSURE: ASIDE, MENU: ASIDE, HELP: ASIDE}
        return Offer(prior, familiar=_FAMILIAR, asked=True)

    def _take(self, symbol: str, choice: Choice) -> Utterance:
        self.reports_pain = symbol == YES and is_about_pain(self._question, self._context.words)
        return Utterance("answer", self._context.words.labels[symbol])

    @property
    def _asking_page(self) -> Page:
        return Page(phase=Phase.ASKED, prompt=self._question or self._context.words.prompts["questions"])


class ChoiceQuestion(Question):
    """Offers a caregiver's few choices. The patient can always want none of them."""

    def __init__(self, context: PatientContext, question: str, choices: Sequence[str]) -> None:
        super().__init__(context, question or context.words.prompts["which"])
        self._choices = dict(zip(symbols_for(choices), choices, strict=True))

    def _answers(self) -> Offer:
        prior = dict.fromkeys(self._choices, 1.0) | {NEITHER: 2 * ASIDE, MENU: ASIDE, HELP: ASIDE}
        return Offer(prior, labels=self._choices, familiar=_FAMILIAR, asked=True)

    def _take(self, symbol: str, choice: Choice) -> Utterance:
        return Utterance("answer", self._choices.get(symbol) or self._context.words.labels[NEITHER])


class NeedQuestion(Question):
    """Asks "What do you need?", with this patient's likeliest needs."""

    _way_on = Exit.AWAKE

    def __init__(self, context: PatientContext, few: bool, has_menu: bool) -> None:
        """Asks what the patient needs. With `few`, a slow patient gets fewer needs to choose among.

        Without a menu there is nowhere else to look, so "Something else" is said, and the caregiver can ask.
        """
        super().__init__(context, context.words.prompts["need"])
        weights = likeliest_needs(context.phrases, context.memory.needs, few)
        self._needs = dict(zip(symbols_for(weights), weights, strict=True))
        self._ways_out = frozenset({OTHER} if has_menu else ())
        self._prior = {symbol: weights[need] for symbol, need in self._needs.items()}

    def _answers(self) -> Offer:
        prior = self._prior | {OTHER: 2 * ASIDE, HELP: ASIDE}
        return Offer(prior, labels=self._needs, harmless=self._ways_out, familiar=_FAMILIAR, asked=True)

    def _take(self, symbol: str, choice: Choice) -> Utterance | Exit:
        if symbol == OTHER:
            return Exit.TO_MENU if self._ways_out else Utterance("answer", self._context.words.labels[OTHER])
        self.reports_pain = is_about_pain(self._needs[symbol], self._context.words)
        return Utterance("phrase", self._needs[symbol])


class PainQuestion(Question):
    """Asks where it hurts and how badly, on the patient's pain boards."""

    _way_on = Exit.AWAKE

    def __init__(self, context: PatientContext, after: Question | None = None) -> None:
        """Asks about pain. `after` is the question whose answer has led here."""
        boards = pain_boards(context)
        super().__init__(context, boards.boards[0].name)
        self._boards = PhraseBoard(replace(context, boards=boards, controls=()))
        self.after = after

    def _answers(self) -> Offer:
        return self._boards.offer()

    def _take(self, symbol: str, choice: Choice) -> Utterance | None:
        self.after = self.after if symbol in self._boards.offer().harmless else None
        return self._boards.accept(symbol, choice)

    @property
    def _asking_page(self) -> Page:
        return replace(self._boards.page, phase=Phase.ASKED)


class OpenQuestion(Question):
    """Sets the draft aside, and has the speller expect the answer."""

    def __init__(self, context: PatientContext, question: str) -> None:
        super().__init__(context, question)
        self._writing = WrittenAnswer(context, question)

    def _is_answer(self, said: Utterance) -> bool:
        return said.kind == "message"

    def _answers(self) -> Offer:
        return self._writing.offer()

    def _take(self, symbol: str, choice: Choice) -> Utterance | Exit | None:
        return self._writing.accept(symbol, choice)

    @property
    def _asking_page(self) -> Page:
        return replace(self._writing.page, question=self._question)

    def close(self) -> None:
        """Keeps what was begun of an answer, after the draft."""
        self._writing.close()


class Remark(Question):
    """Shows and reads out what a caregiver wants the patient to know. It needs no answer."""

    takes_statements = False
    _trials = 0

    @property
    def unanswered(self) -> None:
        return None

    def _answers(self) -> Offer:
        return Offer({ON: 1.0, HELP: ASIDE}, harmless=frozenset({ON}))

    def _take(self, symbol: str, choice: Choice) -> Exit:
        return Exit.BACK

    def accept_nothing(self) -> Exit | None:
        self._read_out = True
        self._trials += 1
        return Exit.BACK if self._trials >= _TRIALS_TO_READ else None

    @property
    def _asking_page(self) -> Page:
        return Page(phase=Phase.ANSWERED, prompt=self._question)


def tells_a_need(kind: str, text: str) -> bool:
    """Returns whether this, as the first thing said after a call, can be offered after the next one."""
    return kind in ("phrase", "message") and len(text) <= _LONGEST_NEED


def likeliest_needs(phrases: Sequence[str], calls: Mapping[str, int], few: bool) -> dict[str, float]:
    """Returns the urgent phrases and what else the patient has often called for, each with its weight."""
    urgent = list(phrases[: _URGENT_OF_FEW if few else _URGENT])
    often = [need for need, count in calls.items() if count >= _LEARNT_FROM_CALLS and need not in urgent]
    learnt = sorted(often, key=lambda need: -calls[need])[: 1 if few else _LEARNT]
    return {
        need: 1 + min(calls.get(need, 0), _MOST_CALLS_COUNTED) / 2
        for need in [*urgent, *(sorted(learnt) or phrases[len(urgent) :][:1])]
    }
