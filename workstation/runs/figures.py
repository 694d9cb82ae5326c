"""What a run adds to the patient's progress."""

import json
import math
from collections import defaultdict
from statistics import fmean, median

import numpy as np

from paradigms.interfaces import Page, Phase, Reason
from workstation.engine.decoding import Reading
from workstation.engine.task import Selection
from workstation.records.rows import MOVEMENT_UV

_FEWEST_SCORES, _FEWEST_MOVEMENTS = 4, 2


class RunFigures:
    """Counts a run's accuracy, characters and class separation as it goes."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._at_s = 0.0
        self._known = self._correct = self._options = self._characters = self._utterances = 0
        self._writing_s = 0.0
        self._scores: defaultdict[str, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
        self._movements_uv: list[float] = []

    def add_selection(self, selection: Selection, page: Page, at_s: float) -> None:
        self._utterances += bool(selection.utterance and selection.utterance.aloud)
        if selection.target:
            self._known += 1
            self._correct += selection.choice.symbol == selection.target
            # Help is on offer beside yes and no, but nobody guesses with it.
            self._options = 2 if self._page.known else selection.options
        # The speller stays open for minutes after the last letter, which is no part of writing.
        if self._page.phase is Phase.WRITING and selection.choice.reason is not Reason.IDLE:
            self._writing_s += at_s - self._at_s
            spoken = selection.utterance and selection.utterance.kind == "message"
            # A question sets the draft aside, which undoes nothing. Nor does a correction further back.
            if (
                not spoken
                and page.application_name == self._page.application_name
                and page.after == self._page.after
            ):
                self._characters += len(page.text) - len(self._page.text)
        self._page = page
        self._at_s = at_s

    def add_reading(self, reading: Reading, second_class: bool, feature: str) -> None:
        """Adds the reading of a stimulus or a turn whose class is known."""
        for name, score in (reading.outputs or {feature: reading.score}).items():
            self._scores[name][second_class].append(score)
        if second_class and reading.size_uv is not None:
            self._movements_uv.append(reading.size_uv)

    def columns(self) -> dict[str, object]:
        strengths = {
            name: round(
                (fmean(second) - fmean(first)) / (math.sqrt((np.var(first) + np.var(second)) / 2) or 1), 3
            )
            for name, (first, second) in self._scores.items()
            if min(len(first), len(second)) >= _FEWEST_SCORES
        }
        if len(self._movements_uv) >= _FEWEST_MOVEMENTS:
            strengths[MOVEMENT_UV] = round(median(self._movements_uv), 2)
        return {
            "known": self._known,
            "correct": self._correct,
            "options": self._options,
            "characters": max(0, self._characters),
            "utterances": self._utterances,
            "writing_s": self._writing_s,
            "strengths": json.dumps(strengths),
        }
