"""Writes down what a patient chose among stimuli that were presented elsewhere."""

from collections.abc import Mapping

from devices.recordings.events import ERP_TYPES, Event, TrialCounter
from paradigms.applications.speller import Speller
from paradigms.following import FollowedTrial
from paradigms.interfaces import Choice, Evidence, Grid, Page, Stimulus
from paradigms.layout import arrange
from paradigms.stopping import Stopping
from paradigms.symbols import NOTHING, is_reserved, text_of
from paradigms.visual_erp.matrix import MatrixBoard
from workstation.engine.presenter import Scene
from workstation.engine.task import Cue, Selection


class Transcript:
    """Writes down each trial's choice.

    With `d_prime` None there is no decoder, and stimuli are only recorded. With a `speller`, the choices go
    into the patient's message.
    """

    progress = None
    done = False

    def __init__(
        self,
        stopping: Stopping,
        d_prime: float | None,
        grid: Grid | None = None,
        speller: Speller | None = None,
    ) -> None:
        self._stopping = stopping
        self._d_prime = d_prime
        self._grid = grid
        self._speller = speller
        self._counter = TrialCounter()
        self._trial = 0
        self._deciding: FollowedTrial | None = None
        self._candidates: set[str] | None = None
        self._ruled_out: set[str] = set()
        self._seen: set[str] = set()
        self._written = ""
        self._goal = ""

    def plan(self, now_s: float, until_s: float) -> list[Cue]:
        return []

    def follow(self, event: Event) -> Cue | None:
        if event.trial_type not in ERP_TYPES:
            return None
        stimulus = Stimulus(event.onset_s, event.duration_s, event.symbols, sound=event.sound)
        return Cue(stimulus, self._counter(event) + 1, event.trial_type)

    def observe(self, cue: Cue, evidence: Evidence) -> list[Selection]:
        symbols = set(cue.stimulus.symbols)
        if not symbols or self._d_prime is None:
            return []
        selections = []
        if cue.trial != self._trial:
            selections = self.conclude()
            self._trial, self._deciding = cue.trial, FollowedTrial(self._stopping, self._d_prime)
            self._candidates, self._ruled_out = None, set()
        self._seen |= symbols
        # The labels serve only to say afterwards whether the choice was right.
        if cue.trial_type == "target":
            self._candidates = symbols if self._candidates is None else self._candidates & symbols
        elif cue.trial_type == "nontarget":
            self._ruled_out |= symbols
        if self._deciding and (choice := self._deciding.observe(evidence)):
            selections.append(self._select(choice))
        return selections

    def interrupt(self) -> None:
        """Does nothing, since the other program goes on. Epochs that touch the gap give no evidence."""

    def conclude(self) -> list[Selection]:
        return [self._select(self._deciding.finish())] if self._deciding else []

    def scene(self, now_s: float) -> Scene:
        in_reading_order = sorted(self._seen, key=lambda symbol: (not symbol.isalpha(), symbol))
        grid = self._grid or (arrange(in_reading_order) if self._seen else ())
        text = self._speller.text if self._speller else text_of(self._written)
        spelt = self._speller.spelling(text, finished=False) if self._speller else ""
        return Scene(MatrixBoard(grid), Page(text, text_of(self._goal), spelt=spelt))

    def beliefs(self) -> Mapping[str, float]:
        return self._deciding.beliefs() if self._deciding else {}

    def _select(self, choice: Choice) -> Selection:
        self._deciding = None
        candidates = (self._candidates or set()) - self._ruled_out
        target = candidates.pop() if len(candidates) == 1 else None
        self._goal += target or ""
        self._written += choice.symbol or NOTHING
        if self._speller and choice.symbol and not is_reserved(choice.symbol):
            self._speller.accept(choice.symbol, choice)
        return Selection(self._trial, choice, target)
