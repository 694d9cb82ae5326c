"""Letter case and word boundaries."""

import re
import unicodedata
from collections.abc import Iterable
from importlib.resources import files
from itertools import chain, groupby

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
    """The form in which words are looked up: lower case, with ß kept."""
    text = unicodedata.normalize("NFC", text).replace("’", "'")
    return (text.replace("I", "ı") if language == "tr" else text).replace("İ", "i").lower().replace("ς", "σ")


def capitals(text: str, language: str) -> str:
    """As the keys have it, where ß stays ß."""
    text = text.replace("i", "İ") if language == "tr" else text
    return "ß".join(part.upper() for part in text.split("ß"))


def is_word(text: str) -> bool:
    return _WORD.fullmatch(text) is not None


def sentences(text: str, language: str) -> list[list[str]]:
    """The folded words of each sentence, after a start mark."""
    return [[START, *_WORD.findall(part)] for part in re.split(r"[.?!\n]", fold(text, language))]


def unfinished_word(text: str) -> str:
    match = re.search(f"{WORD}$", text[-60:])
    return match[0] if match else ""


def pronounceable(text: str, language: str) -> str:
    """Prepare text for a voice, which would spell out short words in capitals and read A as the article."""
    return fold(re.sub(r"\bA(?= to | B\b|[,?.]|$)", "eh", text) if language == "en" else text, language)


def resource_lines(folder: str, name: str) -> list[str]:
    """Without comments. A file that is not there has none."""
    path = files("resources").joinpath(folder, f"{name}.txt")
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else []
    return [line for line in lines if line.strip() and not line.startswith("#")]


def any_of(patterns: Iterable[str]) -> str:
    """A regular expression for words in which * stands for any letters."""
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
