"""Asks for one class after another, for calibration and for copy blocks."""

from collections.abc import Sequence

import numpy as np

from paradigms.interfaces import Choice, Offer, Page
from paradigms.symbols import NOTHING
from paradigms.wording import Wording


class CuedClasses:
    """Cues the classes of a two-class paradigm in a balanced random order."""

    def __init__(
        self, classes: Sequence[str], trials: int, feedback: bool, words: Wording, random: np.random.Generator
    ) -> None:
        self._classes = classes
        self._feedback = feedback
        self._words = words
        # Balanced within short blocks, so that no drift can pass for a class.
        blocks = [random.permutation(2 * len(classes)) % len(classes) for _ in range(trials)]
        self._cues = [classes[index] for index in np.concatenate(blocks)[:trials]]
        self._marks = ""
        self._last_right = False

    def offer(self) -> Offer | None:
        if not self.page.cue:
            return None
        prior = dict.fromkeys(self._classes, 1.0)
        return Offer(prior, labels=self._words.labels, harmless=frozenset(prior))

    def accept(self, choice: Choice) -> None:
        self._last_right = choice.symbol == self.page.cue
        self._marks += NOTHING if choice.symbol is None else "✓" if self._last_right else "✗"

    @property
    def page(self) -> Page:
        done = len(self._marks)
        cue = self._cues[done] if done < len(self._cues) else None
        return Page(self._marks, cue=cue, last_right=self._last_right) if self._feedback else Page(cue=cue)

    @property
    def progress(self) -> float:
        return len(self._marks) / len(self._cues)
