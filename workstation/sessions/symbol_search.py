"""Finds symbols for buttons by everyday words."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from devices.board_files.media import icon_font
from models.language.folders import language_lines

MOST_FOUND = 300
# A shorter run of letters would be found inside too many other words.
_SHORTEST_PART = 4
_LONGEST_ENDING = 4


def find_symbols(query: str, languages: Sequence[str]) -> dict[str, str]:
    """Returns icons' names with their captions, the best match first. Case and accents do not count.

    The listed symbols are found by their words in any of the languages, and captioned in the first. The rest
    of the font follows by its English names, without captions. An empty query gives the whole list.
    """
    captions = {icon: words[0] for icon, words in listed_symbols(languages[0]).items()}
    if not (wanted := _plain_words(query)):
        return {} if query.strip() else captions
    ranks: dict[str, tuple[int, int]] = {}
    for order, language in enumerate(languages):
        for icon, words in listed_symbols(language).items():
            own = _plain_words(" ".join(words))
            distances = [_distance(word, own) for word in wanted]
            if None not in distances:
                rank = (sum(filter(None, distances)), order)
                ranks[icon] = min(rank, ranks.get(icon, rank))
    by_name = sorted(_by_name(wanted), key=lambda icon: icon not in captions)
    found = [*sorted(ranks, key=ranks.__getitem__), *by_name]
    return {icon: captions.get(icon, "") for icon in found[:MOST_FOUND]}


@cache
def listed_symbols(language: str) -> dict[str, list[str]]:
    """Returns the words for each symbol on a language's list."""
    lines = (line.split("\t") for line in language_lines(language, "symbols.txt"))
    return {icon: words.split(", ") for icon, words in lines}


def _distance(wanted: str, words: Sequence[str]) -> int | None:
    """Returns 0 for one of the words, 1 for a beginning, 2 for a part or a word with an ending, or None."""
    if wanted in words:
        return 0
    if any(word.startswith(wanted) for word in words):
        return 1
    for word in words:
        inside = len(wanted) >= _SHORTEST_PART and wanted in word
        with_ending = wanted.startswith(word) and len(wanted) - len(word) <= min(
            _LONGEST_ENDING, len(word) - 1
        )
        if inside or with_ending:
            return 2
    return None


def _by_name(wanted: Sequence[str]) -> list[str]:
    """Returns the font's icons with a part of their name that each word begins, the plainest first."""
    names = icon_font()[1]
    found = [
        name
        for name in names
        if all(f"-{word}" in f"-{name}" for word in wanted)
        and not (name.endswith("-outline") and name.removesuffix("-outline") in names)
    ]
    return sorted(found, key=lambda name: (not set(wanted) <= set(name.split("-")), name.count("-"), name))


def _plain_words(text: str) -> list[str]:
    # The dotless i is no i with an accent, but a foreign keyboard types it as one.
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return re.findall(r"\w+", "".join(each for each in letters if not unicodedata.combining(each)))
