"""The writing application: whichever speller suits the paradigm, and the options behind it."""

from models.translation import lazy
from paradigms.applications.application import ApplicationSpec, MenuApplication, PatientContext
from paradigms.applications.writing_options import TO_KEYS, Options, OptionsPage
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.symbols import DELETE, OPTIONS


class Writing(MenuApplication):
    """Shows the patient's speller, or one of the pages behind its Options."""

    def __init__(self, context: PatientContext) -> None:
        self._context = context
        self._speller = context.speller
        self._options: OptionsPage | None = None
        self._remark = ""

    def offer(self) -> Offer:
        return (self._options or self._speller).offer()

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        self._remark = ""
        if self._options:
            outcome = "" if symbol == TO_KEYS else self._options.accept(symbol)
            self._options = outcome if isinstance(outcome, OptionsPage) else None
            self._remark = outcome if isinstance(outcome, str) else ""
            return outcome if isinstance(outcome, Utterance) else None
        if symbol == OPTIONS:
            self._speller.leave()
            self._options = Options(self._context)
            return None
        text = self._speller.text
        said = self._speller.accept(symbol, choice)
        if symbol == DELETE and self._speller.text != text:
            self._context.memory.drafts.follow_undo(text, self._speller.text)
        return said

    def accept_nothing(self) -> None:
        self._remark = ""
        if self._options:
            self._options.accept_nothing()

    @property
    def page(self) -> Page:
        if self._options:
            return self._options.page
        speller = self._speller
        keypad = self._speller.keypad
        return Page(
            phase=Phase.WRITING,
            picture=keypad,
            remark=self._remark or speller.remark,
            pending=keypad.entered if keypad else "",
            on_numbers=speller.on_numbers,
        )

    def leave(self) -> None:
        self._options = None
        self._remark = ""
        self._speller.leave()


class WrittenAnswer(Writing):
    """Sets the patient's text aside until it is closed, and has the speller expect an answer.

    Only an utterance of the kind "message" is that answer. The others are quick words, said meanwhile.
    """

    def __init__(self, context: PatientContext, question: str = "") -> None:
        super().__init__(context)
        self._closed = False
        self._expect(question)
        self._speller.begin_answer()

    def close(self) -> None:
        """Brings the text back, followed by what was begun of the answer. A second call does nothing."""
        if not self._closed:
            self._closed = True
            self._expect("")
            self._speller.end_answer()

    def _expect(self, question: str) -> None:
        if self._speller.predictor:
            self._speller.predictor.expect_answer(question)


WRITING = ApplicationSpec(lazy("Writing"), Writing)
