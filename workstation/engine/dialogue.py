"""A paradigm driving an application, trial after trial."""

import math
from collections.abc import Mapping

from devices.recordings.events import Event
from paradigms.seam import Application, Evidence, Paradigm, Stimulus
from workstation.engine.presenter import Scene
from workstation.engine.task import Cue, Selection

# The cue's mark goes this long before the first stimulus, so that its going evokes nothing in an epoch.
_SETTLE_S = 0.8


class Dialogue:
    def __init__(
        self, paradigm: Paradigm, application: Application, countdown_s: float, pause_s: float
    ) -> None:
        self._paradigm, self._application = paradigm, application
        self._countdown_s, self._pause_s = countdown_s, pause_s
        self._countdown_ends_s = self._start_s = 0.0
        self._trial = 0
        self._open = self._missed = False
        self.done = False

    @property
    def progress(self) -> float | None:
        return self._application.progress

    def plan(self, now_s: float, until_s: float) -> list[Cue]:
        if not self._open and not self.done:
            self._begin(now_s)
        return (
            [Cue(s, self._trial, self._label(s)) for s in self._paradigm.plan(until_s)] if self._open else []
        )

    def follow(self, event: Event) -> None:
        """Other programs' stimuli play no part in a dialogue."""

    def observe(self, cue: Cue, evidence: Evidence) -> list[Selection]:
        if not self._open or cue.trial != self._trial or not (choice := self._paradigm.observe(evidence)):
            return []
        selection = Selection(self._trial, choice, self._application.page.cue)
        self._application.accept(choice)
        self._open, self._missed = False, choice.symbol is None
        return [selection]

    def interrupt(self) -> None:
        """The trial starts afresh, with none of its evidence."""
        self._open = self._missed = False

    def conclude(self) -> list[Selection]:
        self.interrupt()
        return []

    def scene(self, now_s: float) -> Scene:
        page = self._application.page
        waiting = self._open and now_s < self._start_s - _SETTLE_S
        notice = ""
        if now_s < self._countdown_ends_s:
            notice = str(math.ceil(self._countdown_ends_s - now_s))
        elif waiting and self._missed and page.cue is None:
            notice = "Nothing was chosen"
        return Scene(self._paradigm.board, page, page.cue if waiting else None, notice)

    def beliefs(self) -> Mapping[str, float]:
        return self._paradigm.beliefs() if self._open else {}

    def _begin(self, now_s: float) -> None:
        if (offer := self._application.offer()) is None:
            self.done = True
            return
        if self._trial == 0:
            self._countdown_ends_s = now_s + self._countdown_s
        self._start_s = max(now_s, self._countdown_ends_s) + self._pause_s
        self._trial += 1
        self._open = True
        self._paradigm.begin(offer, self._start_s)

    def _label(self, stimulus: Stimulus) -> str:
        cue = self._application.page.cue
        return "stimulus" if cue is None else "target" if cue in stimulus.symbols else "nontarget"
