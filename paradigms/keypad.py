"""The nine keys of a telephone, which the T9 speller and the nine-tone paradigm share."""

import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from models.language.folders import LANGUAGES, rules_of
from models.language.text import fold
from paradigms.wording import Wording

KEYPAD = (("1", "2", "3"), ("4", "5", "6"), ("7", "8", "9"))

CONTROL = "1"

KEY_LETTERS = dict(zip("23456789", ("abc", "def", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz"), strict=True))

_KEY_OF = {letter: key for key, letters in KEY_LETTERS.items() for letter in letters} | {
    letter: key for language in LANGUAGES for letter, key in rules_of(language).keypad.items()
}


@lru_cache(maxsize=10_000)
def keys_of(word: str) -> str:
    """Returns the keys that spell a word.

    Accents and apostrophes do not count. Of a sentence, only the first word does.
    """
    letters = unicodedata.normalize("NFD", word.partition(" ")[0].casefold())
    return "".join([_KEY_OF.get(letter, "") for letter in letters])


@cache
def letters_on(key: str, language: str) -> str:
    """Returns a key's small letters: its share of a to z, and then the language's own."""
    if key not in KEY_LETTERS:
        return ""
    own = (letter for letter in fold(rules_of(language).alphabet, language) if keys_of(letter) == key)
    return "".join(dict.fromkeys([*KEY_LETTERS[key], *own]))


def key_labels(words: Wording) -> dict[str, str]:
    spelling = {key: " ".join(letters.upper()) for key, letters in KEY_LETTERS.items()}
    return spelling | {CONTROL: words.prompts["choose"]}


@dataclass(frozen=True)
class Keypad:
    """The state of the word being written."""

    entered: str = ""
    control: bool = False
    page: int = 0
    hints: tuple[str, ...] = ()
    """The likely words that are said before the next key, the likeliest first."""
    refused: str = ""
    """The key that has just fitted no word."""
    last_page: bool = False
