"""Reading a book, page by page."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from models.translation import lazy
from paradigms.applications.application import ASIDE, ApplicationSpec, MenuApplication, PatientContext
from paradigms.interfaces import Choice, Offer, Page, Phase
from paradigms.symbols import ALOUD, BACKWARD, FORWARD, HELP, MARK, MENU, SILENTLY, SKIP, TO_MARK

_LONGEST_PAGE = 330
# Short paragraphs fill a page with few letters.
_MOST_LINES, _LINE = 8, 60
_SKIPPED_PAGES = 20
_S_PER_CHARACTER, _LEAST_READING_S = 0.06, 3.0
# In the order of preference: a paragraph's end, a sentence's, a word's.
_BREAKS = [re.compile(each) for each in (r"\n", r"[.?!…][\"'”“’»«)]*\s", r"\s")]


@dataclass(frozen=True)
class Passage:
    """One page of a book or of a letter."""

    text: str
    number: int
    pages: int


class Reader(MenuApplication):
    """Shows a book, from where the patient left off. The bookmark is a second place, of their own choice.

    Straight after a jump, Page back undoes it, so that one wrong selection does not lose the place.
    """

    def __init__(self, context: PatientContext) -> None:
        self._context = context
        self._wishes = context.memory.wishes
        self._aloud = context.by_ear
        self._unread = True
        self._remark = ""
        self._jumped_from: int | None = None

    def offer(self) -> Offer:
        voice = [] if self._context.by_ear else [SILENTLY if self._aloud else ALOUD]
        prior = {FORWARD: 1.0} | dict.fromkeys([BACKWARD, SKIP, MARK, TO_MARK, *voice, MENU, HELP], ASIDE)
        text = self._passage.text if self._unread else ""
        # Nothing flashes while the page is being read.
        reading_s = reading_time_s(text) if text and not self._aloud else None
        options = list(prior)
        grid = (tuple(options[:4]), tuple(options[4:])) if voice else None
        return Offer(
            prior,
            grid,
            harmless=frozenset(prior),
            question=text if self._aloud else "",
            pause_s=reading_s,
            familiar=frozenset(prior),
        )

    def accept(self, symbol: str, choice: Choice) -> None:
        place = self._place
        last = len(self._starts) - 1
        prompts = self._context.words.prompts
        self._remark = prompts["the_end"] if symbol in (FORWARD, SKIP) and place == last else ""
        self._unread = symbol not in (MARK, SILENTLY) and not self._remark
        if symbol in (ALOUD, SILENTLY):
            self._aloud = symbol == ALOUD
        elif symbol == MARK:
            self._wishes["bookmark"], self._remark = self._starts[place], prompts["marked"]
        else:
            self._turn(symbol)

    def _turn(self, symbol: str) -> None:
        place = self._place
        wanted = {
            FORWARD: place + 1,
            BACKWARD: place - 1 if self._jumped_from is None else self._jumped_from,
            SKIP: place + _SKIPPED_PAGES,
            TO_MARK: self._page_at("bookmark"),
        }[symbol]
        self._wishes["read_up_to"] = self._starts[min(len(self._starts) - 1, max(0, wanted))]
        if symbol in (FORWARD, BACKWARD):
            self._jumped_from = None
        elif self._place != place:
            self._jumped_from = place

    def accept_nothing(self) -> None:
        self._unread = False
        self._remark = ""

    def leave(self) -> None:
        self._unread = True
        self._remark = ""

    @property
    def page(self) -> Page:
        return Page(phase=Phase.CHOOSING, picture=self._passage, remark=self._remark)

    @property
    def _place(self) -> int:
        return self._page_at("read_up_to")

    def _page_at(self, wish: str) -> int:
        return bisect_right(self._starts, int(self._wishes.get(wish, 0))) - 1

    @property
    def _passage(self) -> Passage:
        start, stop = [*self._starts[self._place : self._place + 2], len(self._context.book)][:2]
        return Passage(self._context.book[start:stop].strip(), self._place + 1, len(self._starts))

    @cached_property
    def _starts(self) -> list[int]:
        return _page_starts(self._context.book)


def reading_time_s(text: str) -> float:
    return _LEAST_READING_S + _S_PER_CHARACTER * len(text)


def pages_of(text: str) -> list[str]:
    return [text[start:stop].strip() for start, stop in pairwise([*_page_starts(text), len(text)])]


def _page_starts(text: str) -> list[int]:
    starts = [0]
    while (limit := starts[-1] + _room(text[starts[-1] : starts[-1] + _LONGEST_PAGE])) < len(text):
        least = starts[-1] + (limit - starts[-1]) // 3
        ends = (list(each.finditer(text, least, limit)) for each in _BREAKS)
        starts.append(next((found[-1].end() for found in ends if found), limit))
    return starts


def _room(text: str) -> int:
    """Returns how many characters of a text the lines of one page hold."""
    length = 0
    lines = _MOST_LINES
    for paragraph in text.split("\n"):
        if len(paragraph) >= lines * _LINE:
            return length + lines * _LINE
        length, lines = length + len(paragraph) + 1, lines - 1 - len(paragraph) // _LINE
    return len(text)


READING_A_BOOK = ApplicationSpec(
    lazy("Reading a book"), Reader, communicates=False, is_set_up=lambda context: bool(context.book)
)
