"""The pages behind a speller's Options: quick words, editing, reading the text, and drafts."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

from pydantic import ValidationError

from models.boards import LONGEST_SPEECH
from models.language.text import shortened
from paradigms.applications.application import ASIDE, PatientContext
from paradigms.applications.phrases import own_boards
from paradigms.applications.reader import Passage, pages_of, reading_time_s
from paradigms.interfaces import Offer, Page, Phase, Utterance
from paradigms.symbols import BACKWARD, FORWARD, HELP, NO, YES

WAIT, TO_KEYS = "<wait>", "<keys>"
DELETE_WORD, CORRECT, CLEAR = "<deleteword>", "<correct>", "<clear>"
READ_TEXT, DRAFTS, KEEP = "<readtext>", "<drafts>", "<keep>"
EARLIER, REPLACE, INSERT, PUT_ASIDE = "<earlier>", "<replace>", "<insert>", "<putaside>"

# Undo reaches back only so far. So clearing more words than these needs confirming, as a statement does.
_CLEARED_UNCONFIRMED = 5
_WORDS_BY_SIGHT, _WORDS_BY_EAR = 10, 5
_CONTEXT_WORDS = 3
_LONGEST_NAME = 30
_CLOSING = ".,?!:"

Outcome: TypeAlias = "OptionsPage | Utterance | str"
"""Another page. Or, on the way back to the keys, something to say aloud or a remark for the patient."""


class OptionsPage(ABC):
    """One of the pages. Each also has a way straight back to the keys."""

    def __init__(self, context: PatientContext) -> None:
        self._context = context
        self._speller = context.speller
        self._prompts = context.words.prompts

    @abstractmethod
    def offer(self) -> Offer: ...

    @abstractmethod
    def accept(self, symbol: str) -> Outcome: ...

    def accept_nothing(self) -> None:  # noqa: B027
        """Notes that a trial has chosen nothing."""

    @property
    def page(self) -> Page:
        """A page without a prompt, on which the patient therefore sees their text."""
        return Page(phase=Phase.CHOOSING)


class Options(OptionsPage):
    """The first page. It has no grid, since Morse would then want a code for each option."""

    def offer(self) -> Offer:
        words = len(self._speller.text.split())
        prior = dict.fromkeys([YES, NO, WAIT, TO_KEYS], 1.0)
        if words:
            prior |= {DELETE_WORD: 1.0, CORRECT: 1.0, CLEAR: 2 * ASIDE, READ_TEXT: 2 * ASIDE}
        if words or self._context.memory.drafts.waiting:
            prior[DRAFTS] = 2 * ASIDE
        if words:
            prior[KEEP] = ASIDE
        confirmed = {YES, NO, WAIT, KEEP, *([CLEAR] if words > _CLEARED_UNCONFIRMED else [])}
        return Offer(prior | {HELP: ASIDE}, harmless=frozenset(prior) - confirmed)

    def accept(self, symbol: str) -> Outcome:
        if symbol in (YES, NO, WAIT):
            return Utterance("answer", self._context.words.labels[symbol])
        if symbol == DELETE_WORD:
            self._speller.delete_word()
            return ""
        if symbol == CLEAR:
            self._speller.replace_text("")
            return self._prompts["cleared"]
        if symbol == KEEP:
            return self._keep_phrase()
        if symbol == CORRECT:
            return _WordList(self._context, len(self._speller.text.split()))
        return _Reading(self._context) if symbol == READ_TEXT else _DraftList(self._context)

    def _keep_phrase(self) -> str:
        """Puts the text on the patient's boards, and returns what came of it. The text stays."""
        context = self._context
        phrase = self._speller.message
        if context.boards_are_lost:
            return self._prompts["boards_lost"]
        if len(phrase) > LONGEST_SPEECH:
            return self._prompts["phrase_too_long"]
        if (boards := own_boards(context)).says(phrase):
            return self._prompts["phrase_there"]
        try:
            boards.with_phrase(phrase, self._prompts["my_phrases"])
        except ValidationError:
            return self._prompts["boards_full"]
        context.memory.kept_phrases.append(phrase)
        return self._prompts["phrase_kept"]


class _WordList(OptionsPage):
    """Offers the words before number `end`, to pick the one to correct."""

    def __init__(self, context: PatientContext, end: int) -> None:
        super().__init__(context)
        self._words = self._speller.message.split()
        end = min(end, len(self._words))
        self._start = max(
            0, end - min(context.page_size, _WORDS_BY_EAR if context.by_ear else _WORDS_BY_SIGHT)
        )
        self._numbers = {f"<word{number}>": number for number in range(self._start, end)}

    def offer(self) -> Offer:
        prior = dict.fromkeys(self._numbers, 1.0)
        if len(self._numbers) < len(self._words):
            prior[EARLIER] = 2.0
        labels = {symbol: self._words[number] for symbol, number in self._numbers.items()}
        return _harmless(prior, labels)

    def accept(self, symbol: str) -> Outcome:
        if symbol == EARLIER:
            # From the first words it leads round to the last ones.
            return _WordList(self._context, self._start or len(self._words))
        return _Word(self._context, self._numbers[symbol])

    @property
    def page(self) -> Page:
        return Page(phase=Phase.CHOOSING, prompt=self._prompts["which_word"])


class _Word(OptionsPage):
    """Shows one word among its neighbours, to replace it, write another before it, or delete it."""

    def __init__(self, context: PatientContext, number: int) -> None:
        super().__init__(context)
        words = self._speller.message.split()
        before = words[max(0, number - _CONTEXT_WORDS) : number]
        after = words[number + 1 : number + 1 + _CONTEXT_WORDS]
        self._number = number
        self._prompt = self._prompts["this_word"].format(
            word=words[number], context=" ".join([*before, words[number], *after])
        )

    def offer(self) -> Offer:
        return _harmless({REPLACE: 2.0, INSERT: 1.0, DELETE_WORD: 1.0})

    def accept(self, symbol: str) -> Outcome:
        text = self._speller.text
        word = list(re.finditer(r"\S+", text))[self._number]
        before = text[: word.start()]
        # The word's full stop or comma stays.
        after = text[word.start() + len(word[0].rstrip(_CLOSING) or word[0]) :]
        if symbol == DELETE_WORD:
            # Unless it would follow another sign, or nothing.
            if before.rstrip()[-1:] in _CLOSING:
                after = text[word.end() :]
            self._speller.replace_text((before.rstrip() + after).lstrip() if after else before)
            return ""
        self._speller.replace_text(before, after if symbol == REPLACE else f" {text[word.start() :]}")
        return self._prompts["write_word"] if self._speller.after_caret else ""

    @property
    def page(self) -> Page:
        return Page(phase=Phase.CHOOSING, prompt=self._prompt)


class _Reading(OptionsPage):
    """Shows the text page by page, or reads it aloud to a patient who goes by ear."""

    def __init__(self, context: PatientContext, place: int = 0) -> None:
        super().__init__(context)
        pages = pages_of(self._speller.message)
        self._place = place
        self._passage = Passage(pages[place], place + 1, len(pages))
        self._words_read = sum(len(page.split()) for page in pages[: place + 1])
        self._unread = True

    def offer(self) -> Offer:
        prior = {FORWARD: 2.0} if self._passage.number < self._passage.pages else {}
        if self._place:
            prior[BACKWARD] = 1.0
        offer = _harmless(prior | {CORRECT: 1.0})
        if not self._unread:
            return offer
        if self._context.by_ear:
            return replace(offer, question=self._passage.text)
        return replace(offer, pause_s=reading_time_s(self._passage.text))

    def accept(self, symbol: str) -> Outcome:
        if symbol == CORRECT:
            return _WordList(self._context, self._words_read)
        return _Reading(self._context, self._place + (1 if symbol == FORWARD else -1))

    def accept_nothing(self) -> None:
        self._unread = False

    @property
    def page(self) -> Page:
        return Page(phase=Phase.CHOOSING, picture=self._passage)


class _DraftList(OptionsPage):
    """Offers to put the text aside, and the drafts by their first words. A draft is swapped for the text."""

    def __init__(self, context: PatientContext) -> None:
        super().__init__(context)
        self._drafts = context.memory.drafts
        self._texts = {f"<draft{place}>": text for place, text in enumerate(reversed(self._drafts.waiting))}

    def offer(self) -> Offer:
        prior = dict.fromkeys(self._texts, 1.0)
        if self._speller.text.strip() and not self._drafts.are_full:
            prior = {PUT_ASIDE: 1.0} | prior
        names = {
            symbol: shortened(self._speller.spelling(text.strip()), _LONGEST_NAME)
            for symbol, text in self._texts.items()
        }
        return _harmless(prior, names)

    def accept(self, symbol: str) -> Outcome:
        text = self._speller.text
        draft = self._texts.get(symbol, "")
        self._drafts.put_aside(text)
        if draft:
            self._drafts.take_up(draft)
        self._speller.replace_text(draft)
        if not text.strip() or text == draft:
            return ""
        return self._prompts["swapped" if draft else "put_aside"]

    @property
    def page(self) -> Page:
        return Page(
            phase=Phase.CHOOSING, prompt=self._prompts["drafts_full" if self._drafts.are_full else "drafts"]
        )


def _harmless(prior: Mapping[str, float], labels: Mapping[str, str] | None = None) -> Offer:
    """Returns an offer of these options, which say nothing, and of the way back and Help."""
    prior = {**prior, TO_KEYS: 1.0}
    return Offer({**prior, HELP: ASIDE}, labels=labels or {}, harmless=frozenset(prior))
