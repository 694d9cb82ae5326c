"""Reading what the patient's contacts have written, and answering it."""

from dataclasses import replace

from models.translation import lazy
from paradigms.applications.application import (
    ASIDE,
    ApplicationSpec,
    Letter,
    MenuApplication,
    PatientContext,
)
from paradigms.applications.reader import Passage, pages_of, reading_time_s
from paradigms.applications.writing import WrittenAnswer
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.symbols import ALOUD, BACKWARD, FORWARD, HELP, MENU, SEND, SILENTLY, SPEAK

REPLIES = "<replies>"
ANSWER, REREAD, NEWER, OLDER = "<answer>", "<reread>", "<newer>", "<older>"
_COLUMNS = 4


class Replies(MenuApplication):
    """Opens at the oldest unread message, or else at the newest. Its text is only ever shown or read out."""

    def __init__(self, context: PatientContext) -> None:
        self._context = context
        self._letters = context.memory.letters
        self._aloud = context.by_ear
        self._reading: _Reading | None = None
        self._answer: _Answer | None = None
        self._written: dict[str, str] = {}
        """By letter: the last answer as the keys had it, in case it has to be sent again."""
        self._was_empty = False
        """The trial under way began without a message, so one that comes must not change its page."""

    def offer(self) -> Offer:
        if self._answer:
            return self._answer.offer()
        self._was_empty = not self._letters
        if not (reading := self._opened()):
            return Offer(dict.fromkeys([MENU, HELP], 1.0))
        reading.shown = True
        prior = self._options(reading)
        options: list[str | None] = [*prior, *[None] * (-len(prior) % _COLUMNS)]
        grid = tuple(tuple(options[at : at + _COLUMNS]) for at in range(0, len(options), _COLUMNS))
        text = reading.passage.text if reading.is_due else ""
        heading = "" if reading.place else f"{self._heading(reading.letter)}. "
        return Offer(
            prior,
            # By ear a grid is a keyboard, whose options are not read out and need a Morse code.
            grid if len(grid) > 1 and not self._context.by_ear else None,
            harmless=frozenset(prior),
            question=heading + text if text and self._aloud else "",
            # Nothing flashes while the page is being read.
            pause_s=reading_time_s(text) if text and not self._aloud else None,
        )

    def _options(self, reading: "_Reading") -> dict[str, float]:
        letter = reading.letter
        at = self._letters.index(letter)
        unread_follows = any(not each.read for each in self._letters[at + 1 :])
        weights = {
            FORWARD: 0.0 if reading.at_end else 1.0,
            ANSWER: 0.0 if letter.contact not in self._context.contacts else 1.0 if reading.at_end else ASIDE,
            BACKWARD: ASIDE if reading.place else 0.0,
            REREAD: ASIDE if self._aloud else 0.0,
            NEWER: 0.0 if letter is self._letters[-1] else 1.0 if unread_follows else ASIDE,
            OLDER: ASIDE if at else 0.0,
            SILENTLY if self._aloud else ALOUD: 0.0 if self._context.by_ear else ASIDE,
            MENU: 2 * ASIDE,
            HELP: ASIDE,
        }
        return {option: weight for option, weight in weights.items() if weight}

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        if not (reading := self._opened()):
            return None
        if self._answer:
            return self._write(self._answer, reading.letter, symbol, choice)
        if symbol not in (ALOUD, SILENTLY, REREAD):
            reading.note_if_read()
        reading.is_due = symbol not in (SILENTLY, ANSWER)
        if symbol in (ALOUD, SILENTLY):
            self._aloud = symbol == ALOUD
        elif symbol in (FORWARD, BACKWARD):
            reading.turn(1 if symbol == FORWARD else -1)
        elif symbol in (NEWER, OLDER):
            at = self._letters.index(reading.letter) + (1 if symbol == NEWER else -1)
            self._reading = _Reading(self._letters[at])
        elif symbol == ANSWER:
            self._begin_answer(reading.letter)
        return None

    def _begin_answer(self, letter: Letter) -> None:
        self._answer = _Answer(self._context, letter.contact)
        if letter.id in self._written and (letter.contact, letter.answer) not in self._context.memory.sent:
            self._context.speller.replace_text(self._written.pop(letter.id))

    def _write(self, answer: "_Answer", letter: Letter, symbol: str, choice: Choice) -> Utterance | None:
        """Sends what the speller would have spoken. Yes, No and the like are still said in the room."""
        written = self._context.speller.text
        said = answer.accept(symbol, choice)
        if not (said and said.kind == "message"):
            return said
        self._close_answer()
        # The thread is found by these words, so only one letter may have them.
        for each in self._letters:
            if (each.contact, each.answer) == (letter.contact, said.text):
                each.answer = ""
                self._written.pop(each.id, None)
        self._written[letter.id] = written
        letter.answer = self._context.memory.last_said = said.text
        self._context.memory.sent.add((letter.contact, said.text))
        return Utterance("sending", said.text, letter.contact)

    def accept_nothing(self) -> None:
        if self._answer:
            self._answer.accept_nothing()
        elif self._reading:
            self._reading.is_due = False

    def set_aside(self) -> None:
        if self._answer:
            self._answer.set_aside()
        elif self._reading:
            self._reading.is_due = True

    def leave(self) -> None:
        self._close_answer()
        if self._reading:
            self._reading.note_if_read()
        self._reading = None
        self._was_empty = False

    @property
    def page(self) -> Page:
        if self._answer:
            return self._answer.page
        if not (reading := self._opened()):
            return Page(phase=Phase.CHOOSING, prompt=self._context.words.prompts["no_replies"])
        return Page(phase=Phase.CHOOSING, prompt=self._heading(reading.letter), picture=reading.passage)

    def _heading(self, letter: Letter) -> str:
        return self._context.words.prompts["reply_from"].format(name=letter.contact)

    def _opened(self) -> "_Reading | None":
        if not self._reading and self._letters and not self._was_empty:
            self._reading = _Reading(
                next((each for each in self._letters if not each.read), self._letters[-1])
            )
        return self._reading

    def _close_answer(self) -> None:
        if self._answer:
            self._answer.close()
        self._answer = None


class _Reading:
    """The patient's place in one letter."""

    def __init__(self, letter: Letter) -> None:
        self.letter = letter
        self._pages = pages_of(letter.text)
        self.place = 0
        self.is_due = True
        """The page is yet to be read, or read out."""
        self.shown = False

    @property
    def at_end(self) -> bool:
        return self.place == len(self._pages) - 1

    @property
    def passage(self) -> Passage:
        return Passage(self._pages[self.place], self.place + 1, len(self._pages))

    def turn(self, pages: int) -> None:
        self.place += pages
        self.shown = False

    def note_if_read(self) -> None:
        """Counts the letter as read if the patient goes on from its last page."""
        self.letter.read = self.letter.read or (self.at_end and self.shown)


class _Answer(WrittenAnswer):
    """The speller, which says to whom its text will go, and calls Speak Send."""

    def __init__(self, context: PatientContext, contact: str) -> None:
        super().__init__(context)
        self._send = context.words.labels[SEND]
        self._to = context.words.prompts["answer_to"].format(name=contact)
        self._remind = True

    def offer(self) -> Offer:
        offer = super().offer()
        return replace(offer, labels={**offer.labels, SPEAK: self._send})

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        self._remind = False
        return super().accept(symbol, choice)

    def set_aside(self) -> None:
        """Reminds whoever comes back from Rest or a call that this speller does not speak in the room."""
        super().set_aside()
        self._remind = True

    @property
    def page(self) -> Page:
        page = super().page
        return replace(page, question=self._to, remark=page.remark or (self._to if self._remind else ""))


READING_REPLIES = ApplicationSpec(
    lazy("Replies"),
    Replies,
    communicates=False,
    is_set_up=lambda context: context.receives_mail,
)
