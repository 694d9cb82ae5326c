"""A stretch of text by one writer, and its division into sentences."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from devices.prose import tidied

UNKNOWN_SENDER = "?"
# Text that was wrapped to a width has longer lines than this, and a list of sentences mostly shorter ones.
_WRAPPED_FROM = 60
# Chinese and Thai put no spaces in a sentence, so this is far longer than any word.
_LONGEST_WORD = 200
_ADDRESS = re.compile(r"://|@|www\.")
_SENTENCE_END = re.compile(r"(?<=[.?!।॥۔؟։።])\s+|(?<=[.?!][\"'”“’»«)])\s+|(?<=[。！？])(?![。！？」』])|\n")


@dataclass(frozen=True)
class Passage:
    """One message, one mail or a whole document, with a paragraph on each line."""

    text: str
    sender: str = ""
    """Empty if the file names nobody, as a letter or a diary does."""
    address: str = ""
    """The sender's mail address, if the file gives it."""

    def sentences(self) -> list[str]:
        """Returns the sentences that hold a letter, without addresses and strings too long to be words."""
        found = []
        for part in _SENTENCE_END.split("\n".join(map(tidied, self.text.splitlines()))):
            words = [
                word for word in part.split() if len(word) <= _LONGEST_WORD and not _ADDRESS.search(word)
            ]
            sentence = " ".join(words)
            if any(map(str.isalpha, sentence)):
                found.append(sentence)
        return found


def unwrapped(lines: Iterable[str]) -> str:
    """Joins the lines of a paragraph that was wrapped to a width."""
    return "".join(line + (" " if len(line) >= _WRAPPED_FROM else "\n") for line in lines)
