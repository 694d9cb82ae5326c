"""Reads a caregiver's question: whether it is about pain, and which choices it offers."""

import re
from collections.abc import Sequence

from models.errors import InputError
from models.language.text import WORD, capitals, fold, without_opening_marks
from models.translation import _
from paradigms.wording import Wording

FEWEST_CHOICES, MOST_CHOICES = 2, 5
LONGEST_CHOICE = 40
LONGEST_QUESTION = 200


def is_about_pain(text: str, words: Wording) -> bool:
    """Returns whether a word for pain occurs. A wrong guess only offers a page that can be left."""
    found = re.findall(WORD, fold(text, words.language))
    return any(word.startswith(words.vocabulary["pain"]) for word in found)


def choices_in(question: str, words: Wording) -> list[str]:
    """Guesses the choices of a question such as "Tea or coffee?", for the caregiver to check."""
    joining = "|".join(map(re.escape, words.vocabulary["or"]))
    listed = without_opening_marks(question, words.language).rpartition(":")[2].strip(" ?.!")
    if not re.search(rf"\s(?:{joining})[\s,]", listed, re.IGNORECASE):
        return []
    parts = re.split(rf",|\s(?:{joining})(?=[\s,]|$)", listed, flags=re.IGNORECASE)
    choices = list(filter(None, (_without_asking(part, words) for part in parts)))
    return choices if len(choices) >= FEWEST_CHOICES else []


def checked_question(typed: str) -> str:
    """Returns a question or a remark on one line, or says that it is too long."""
    text = " ".join(typed.split())
    if len(text) > LONGEST_QUESTION:
        raise InputError(
            _("Use at most {most} characters at a time: the patient cannot call while they read.").format(
                most=LONGEST_QUESTION
            )
        )
    return text


def checked_choices(typed: Sequence[str]) -> tuple[str, ...]:
    """Returns the choices without empty and repeated ones, or says why they cannot be offered."""
    tidy = [" ".join(each.split()) for each in typed]
    choices = tuple({each.casefold(): each for each in tidy if each}.values())
    if not FEWEST_CHOICES <= len(choices) <= MOST_CHOICES:
        raise InputError(_("Give two to five different choices, with commas between them."))
    if too_long := [each for each in choices if len(each) > LONGEST_CHOICE]:
        raise InputError(
            _("'{choice}' is too long: a choice has at most {most} characters.").format(
                choice=too_long[0], most=LONGEST_CHOICE
            )
        )
    return choices


def _without_asking(part: str, words: Wording) -> str:
    """Drops the words with which the question leads up to a choice, such as "Would you like"."""
    rest = part.split()
    while rest and fold(rest[0], words.language) in words.vocabulary["asking"]:
        rest.pop(0)
    choice = " ".join(rest)
    return capitals(choice[:1], words.language) + choice[1:]
