"""Words of abuse, sex or a wish to die: the patient's to say, but not ours to suggest."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from models.arrays import Floats
from models.language.folders import language_lines, resource_lines
from models.language.general import WordModel, span_of
from models.language.text import any_of, fold


class Withheld:
    """A list in the notation of `withheld.txt`. All words are folded, and ß counts as ss."""

    def __init__(self, entries: Iterable[str]) -> None:
        self._listed: dict[tuple[str, ...], list[str]] = {(): []}
        exceptions = []
        for entry in entries:
            *context, word = entry.replace("ß", "ss").split()
            if word.startswith("!"):
                exceptions.append(word[1:])
            else:
                self._listed.setdefault(tuple(context), []).append(word)
        self._patterns = {
            context: re.compile(f"(?!{any_of(exceptions)}$){any_of(words)}(?:'.*)?")
            for context, words in self._listed.items()
        }

    def always(self, word: str) -> bool:
        return self._fits((), word)

    def holds(self, context: Sequence[str], word: str) -> bool:
        """Tells whether a word is listed, alone or as the end of a phrase."""
        return any(self._fits(ending, word) for ending in [(), *self._endings(context)])

    def among(self, words: Sequence[str]) -> list[int]:
        """Returns the places, in a sorted list, of the words that are always withheld."""
        return self._places((), words)

    def after(self, context: Sequence[str], words: Sequence[str]) -> list[int]:
        """Returns the places of the words that are harmless alone, but would complete a listed phrase."""
        return [place for ending in self._endings(context) for place in self._places(ending, words)]

    def _endings(self, context: Sequence[str]) -> list[tuple[str, ...]]:
        plain = tuple(word.replace("ß", "ss") for word in context)
        return [plain[start:] for start in range(len(plain)) if plain[start:] in self._listed]

    def _fits(self, context: tuple[str, ...], word: str) -> bool:
        return self._patterns[context].fullmatch(word.replace("ß", "ss")) is not None

    def _places(self, context: tuple[str, ...], words: Sequence[str]) -> list[int]:
        """Returns the places of the words that are withheld after the context.

        Trying the whole pattern on every word would take seconds, so each entry first narrows them down.
        """
        suspects: set[int] = set()
        for entry in self._listed[context]:
            # Only as far as an s, which may be a ß in the word.
            letters = re.split(r"\*|ss", entry.strip("*"))[0]
            if entry.startswith("*"):
                suspects.update(place for place, word in enumerate(words) if letters in word)
            else:
                suspects.update(range(len(words))[span_of(words, letters)])
        return sorted(place for place in suspects if self._fits(context, words[place]))


class Silenced:
    """A model in which withheld words weigh 0. What the patient has said comes back in a layer above it."""

    def __init__(self, model: WordModel, language: str) -> None:
        self._model = model
        self._withheld = withheld_in(language)
        self.words = model.words
        self.suggestible = np.ones(len(self.words), bool)
        self.suggestible[self._withheld.among(self.words)] = False

    def probabilities(self, context: Sequence[str], span: slice) -> Floats:
        shares = self._model.probabilities(context, span) * self.suggestible[span]
        shares[self._withheld.after(context, self.words[span])] = 0.0
        return shares

    def successor(self, context: Sequence[str]) -> tuple[str, float]:
        word, share = self._model.successor(context)
        return ("", 0.0) if self._withheld.holds(context, word) else (word, share)


@cache
def withheld_in(language: str) -> Withheld:
    lines = [*resource_lines("withheld.txt"), *language_lines(language, "withheld.txt")]
    return Withheld(fold(entry, language) for line in lines for entry in line.split(","))
