"""Letter case and word boundaries."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from itertools import chain, groupby

from models.language.folders import rules_of

START = "<s>"


def _combining_marks() -> str:
    """Returns the ranges of all combining marks for a character class, since `\\w` leaves them out."""
    # The blocks between these hold none, and the scripts beyond them are rare.
    codes = chain(range(0x300, 0x3100), range(0xA600, 0xAC00), range(0xFB00, 0xFE00), range(0x10000, 0x12000))
    marks = [code for code in codes if unicodedata.category(chr(code)).startswith("M")]
    runs = (
        [code for _place, code in run]
        for _key, run in groupby(enumerate(marks), lambda each: each[1] - each[0])
    )
    return "".join(f"{chr(run[0])}-{chr(run[-1])}" for run in runs)


MARKS = _combining_marks() + "\u200c\u200d"
"""Vowel signs, accents and the two joiners. They belong to the word of the letter before them."""
_LETTER = r"[^\W\d_]"
_LETTERS = rf"{_LETTER}+(?:[{MARKS}]{_LETTER}*)*"
WORD = rf"{_LETTERS}(?:'(?:{_LETTERS})?)?"
_WORD = re.compile(WORD)


def fold(text: str, language: str) -> str:
    """Returns the form in which words are looked up: lower case, with ß kept."""
    text = unicodedata.normalize("NFC", text).replace("’", "'")
    for capital, small in rules_of(language).small_letters.items():
        text = text.replace(capital, small)
    return text.replace("İ", "i").lower().replace("ς", "σ")


def capitals(text: str, language: str) -> str:
    """Returns the text in capitals as the keys have them, where ß stays ß."""
    for capital, small in rules_of(language).small_letters.items():
        text = text.replace(small, capital)
    return "ß".join(part.upper() for part in text.split("ß"))


@cache
def omissions(language: str) -> dict[int, str | None]:
    """Returns a table for `str.translate` that drops what need not be typed: apostrophes and some accents."""
    accented = rules_of(language).optional_accents
    return {ord("'"): None} | {ord(each): unicodedata.normalize("NFD", each)[0] for each in accented}


def without_opening_marks(text: str, language: str) -> str:
    """Returns the text without marks such as ¿, which have no key."""
    for mark in rules_of(language).opening_marks.values():
        text = text.replace(mark, "")
    return text


def is_word(text: str) -> bool:
    return _WORD.fullmatch(text) is not None


def sentences(text: str, language: str) -> list[list[str]]:
    """Returns the folded words of each sentence, after a start mark."""
    return [[START, *_WORD.findall(part)] for part in re.split(r"[.?!\n]", fold(text, language))]


def unfinished_word(text: str) -> str:
    match = re.search(f"{WORD}$", text[-60:])
    return match[0] if match else ""


def pronounceable(text: str, language: str) -> str:
    """Prepares text for a voice, which would spell out short words in capitals."""
    for misread, instead in rules_of(language).pronunciation.items():
        text = re.sub(misread, instead, text)
    return fold(text, language)


def any_of(patterns: Iterable[str]) -> str:
    """Returns a regular expression for words in which * stands for any letters."""
    return "(?:" + "|".join(".*".join(map(re.escape, each.split("*"))) for each in patterns) + ")"


def both_ends(text: str, longest: int) -> str:
    """Returns the text, or if it is longer than that, its first and last words around an ellipsis."""
    if len(text) <= longest:
        return text
    end = text[-(longest // 2) :]
    return f"{shortened(text, longest // 2)} {end.partition(' ')[2] or end}"


def shortened(text: str, longest: int) -> str:
    """Returns the text, or if it is longer than that, its first words and an ellipsis."""
    if len(text) <= longest:
        return text
    return (text[:longest].rpartition(" ")[0].rstrip() or text[: longest - 1]) + "…"
