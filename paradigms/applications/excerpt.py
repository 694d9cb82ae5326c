"""The first few trials of a task."""

from collections.abc import Callable

from paradigms.interfaces import Application, Choice, Offer, Page, Utterance


class Excerpt:
    """Ends another task after some trials, or once the answers so far are enough."""

    def __init__(
        self, whole: Application, trials: int, enough: Callable[[int, int], object] | None = None
    ) -> None:
        """Limits a task to so many trials.

        `enough` is told how many answers were right, and how many were asked for.
        """
        self._whole = whole
        self._trials = trials
        self._enough = enough
        self._right = self._done = 0

    def offer(self) -> Offer | None:
        return self._whole.offer() if self._done < self._trials else None

    def accept(self, choice: Choice) -> Utterance | None:
        self._right += choice.symbol == self._whole.page.target
        self._done += 1
        if self._enough and self._enough(self._right, self._done):
            self._done = self._trials
        return self._whole.accept(choice)

    @property
    def page(self) -> Page:
        return self._whole.page if self._done < self._trials else Page()

    @property
    def progress(self) -> float:
        return self._done / self._trials
