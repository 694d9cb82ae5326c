"""Writes down which of two classes a patient made, in trials that were cued elsewhere."""

from collections.abc import Mapping
from dataclasses import replace

from devices.recordings.events import ERP_TYPES, Event
from models.language.folders import DEFAULT_LANGUAGE
from paradigms.interfaces import Choice, Evidence, Page, Stimulus
from paradigms.two_class.paradigm import TwoClassBoard, bar_level, likelier_class
from paradigms.wording import wording
from workstation.engine.presenter import Scene
from workstation.engine.task import Cue, Selection


class CueTranscript:
    """Writes down each cued trial's class.

    Without `classes` there is no decoder, and cues are only recorded.
    """

    progress = None
    done = False

    def __init__(self, classes: tuple[str, ...], d_prime: float, goals: bool = False) -> None:
        self._classes = classes
        self._d_prime = d_prime
        self._board = TwoClassBoard(classes, labels=wording(DEFAULT_LANGUAGE).labels, goals=goals)
        self._trials = 0
        self._page = Page()

    def plan(self, now_s: float, until_s: float) -> list[Cue]:
        return []

    def follow(self, event: Event) -> Cue | None:
        if event.trial_type in ERP_TYPES:
            return None
        self._trials += 1
        return Cue(Stimulus(event.onset_s, event.duration_s, ()), self._trials, event.trial_type)

    def observe(self, cue: Cue, evidence: Evidence) -> list[Selection]:
        if not self._classes:
            return []
        target = cue.trial_type if cue.trial_type in self._classes else None
        level = None if evidence.final else bar_level(evidence.score, self._d_prime)
        self._board, self._page = replace(self._board, level=level), replace(self._page, cue=target)
        if not evidence.final:
            return []
        # Even a disturbed trial names a class, at a confidence of one half.
        score = evidence.score or 0.0
        choice = Choice(self._classes[score > 0], likelier_class(score, self._d_prime), 1)
        mark = "·" if target is None else "✓" if choice.symbol == target else "✗"
        self._page = Page(self._page.text + mark, last_right=choice.symbol == target)
        return [Selection(cue.trial, choice, target)]

    def interrupt(self) -> None:
        """Does nothing, since the other program goes on regardless."""

    def conclude(self) -> list[Selection]:
        return []

    def scene(self, now_s: float) -> Scene:
        return Scene(self._board, self._page)

    def beliefs(self) -> Mapping[str, float]:
        return {}
