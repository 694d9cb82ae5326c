"""Whole sentences to offer: those that the patient has said before, and likely answers."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from models.language.folders import language_lines, rules_of
from models.language.general import span_of
from models.language.text import WORD, fold, without_opening_marks

_LONGEST = 48
_BOUNDARY = re.compile(r"(?<=[.?!])\s+|\n")
# So that one earlier use is not taken for a certainty.
_INERTIA = 2.0
_ALIKE_FROM = 0.6


def whole_sentences(text: str, language: str) -> list[str]:
    """Returns a text's sentences that are short enough for a cell, folded. A question keeps its mark."""
    typed = without_opening_marks(fold(text, language), language)
    found = (" ".join(part.split()).rstrip(".! ") for part in _BOUNDARY.split(typed))
    return [each for each in found if 0 < len(each) <= _LONGEST and not re.search(r"[_{}<>]", each)]


def current_sentence(text: str, language: str) -> str:
    return re.sub(" +", " ", fold(_BOUNDARY.split(text[-200:])[-1], language).lstrip())


class Sayings:
    """Sentences, with how often each was said."""

    def __init__(self, said: Iterable[str] = ()) -> None:
        self._times = Counter(said)
        self._sorted = sorted(self._times)

    def add(self, said: Sequence[str]) -> None:
        self._sorted += [each for each in set(said) if each not in self._times]
        self._sorted.sort()
        self._times.update(said)

    def beginning_with(self, start: str, most: int) -> dict[str, float]:
        """Returns the likeliest sentences with that start, each with its share of all that began that way."""
        fitting = self._sorted[span_of(self._sorted, start)]
        total = sum(map(self._times.__getitem__, fitting)) + _INERTIA
        likeliest = sorted(fitting, key=self._times.__getitem__, reverse=True)[:most]
        return {each: self._times[each] / total for each in likeliest}


def likely_answers(question: str, language: str, earlier: Mapping[str, Sequence[str]]) -> list[str]:
    """Returns the patient's own answers to such a question, and its choices or else the usual answers."""
    asked = fold(question, language)
    own = [each for like, said in earlier.items() if _likeness(asked, like) >= _ALIKE_FROM for each in said]
    usual = _usual_answers(language)
    best = max(usual, key=lambda like: _likeness(asked, like), default="")
    others = _choices_in(asked, language) or (usual[best] if _likeness(asked, best) >= _ALIKE_FROM else [])
    return whole_sentences("\n".join([*own, *others]), language)


def _choices_in(question: str, language: str) -> list[str]:
    rules = rules_of(language)
    if rules.after_choices:
        found = re.findall(rf"({WORD}) (?:{rules.after_choices})\b", question)
        return found if len(found) > 1 else []
    if not rules.between_choices:
        return []
    pattern = rf"((?:{WORD}, )*{WORD}),? (?:{rules.between_choices}) (.+)"
    return [*match[1].split(", "), match[2].rstrip("?")] if (match := re.search(pattern, question)) else []


def _likeness(first: str, second: str) -> float:
    """Returns Dice's coefficient of two texts' words, weighed by length, since short words say little."""
    ours, theirs = (set(re.findall(WORD, each)) for each in (first, second))
    return 2 * sum(map(len, ours & theirs)) / (sum(map(len, [*ours, *theirs])) or 1)


@cache
def _usual_answers(language: str) -> dict[str, list[str]]:
    rows = [fold(line, language).split(" | ") for line in language_lines(language, "answers.txt")]
    return {question: answers for question, *answers in rows}
