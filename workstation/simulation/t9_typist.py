"""How a simulated patient writes on nine keys. They know what they have heard, and not the dictionary."""

from collections.abc import Collection

from models.language.text import capitals, fold, unfinished_word
from paradigms.keypad import CONTROL, Keypad, keys_of
from paradigms.symbols import BACK, DELETE, MORE, SPACE, SPEAK, word_in


class T9Typist:
    """Picks the next of the nine keys for a simulated patient."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._unknown: set[str] = set()
        """Words that turned out not to be on offer, and are written letter by letter."""

    def next_key(self, goal: str, written: str, keypad: Keypad, options: Collection[str]) -> str | None:
        """`goal` and `written` are folded, and the goal ends with a space."""
        if not goal.startswith(written):
            return self.command(DELETE, keypad)
        if goal == written:
            return self.command(DELETE if keypad.entered else SPEAK, keypad)
        word = goal[len(written) :].partition(" ")[0]
        if not word:
            return self.command(DELETE if keypad.entered else SPACE, keypad)
        shown = {fold(word_in(option) or option, self._language): option for option in options}
        if unfinished_word(written) or word in self._unknown:
            return self._by_letter(word[0], keypad, options)
        keys, rest = keys_of(word), goal[len(written) :]
        for text in sorted(shown, key=len, reverse=True):
            if word_in(shown[text]) and rest.startswith(f"{text} "):
                return shown[text]
        if not keys.startswith(keypad.entered):
            return self.command(DELETE, keypad)
        following = keys[len(keypad.entered) :][:1]
        if (following and keypad.refused == following) or (not following and keypad.last_page):
            self._unknown.add(word)
            return self._by_letter(word[0], keypad, options)
        if keypad.control:
            return BACK if following else MORE
        heard = any(rest.startswith(f"{hint} ") for hint in keypad.hints)
        return CONTROL if heard or not following else following

    @staticmethod
    def command(option: str, keypad: Keypad) -> str:
        return option if keypad.control else CONTROL

    def _by_letter(self, letter: str, keypad: Keypad, options: Collection[str]) -> str | None:
        if not keypad.entered:
            return BACK if keypad.control else keys_of(letter) or None
        if keypad.entered != keys_of(letter):
            return self.command(DELETE, keypad)
        wanted = capitals(letter, self._language)
        return self.command(wanted if wanted in options else MORE, keypad)
