"""A paradigm driving an application, trial after trial."""

import math
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import cast

from devices.recordings.events import Event
from models.language.folders import DEFAULT_LANGUAGE
from models.language.text import shortened
from paradigms.interfaces import (
    Application,
    Choice,
    Evidence,
    Offer,
    Paradigm,
    Phase,
    Pressed,
    Reason,
    Stimulus,
)
from paradigms.narration import Narrator
from paradigms.sounds import Sound, in_turn
from paradigms.switch.waiting import Waiting
from paradigms.symbols import YES, label_of
from paradigms.wording import wording
from workstation.engine.presenter import Scene
from workstation.engine.task import Cue, Selection

# Marks and notices go this long before the first stimulus, so that their going evokes nothing in an epoch.
_SETTLE_S = 0.8
_READING_S_PER_CHARACTER = 0.08
# The sound stream has to be given speech this long before it is heard.
_SPEECH_LEAD_S = 0.35
_LONGEST_NOTICE = 80


class Dialogue:
    """The `Task` of a run that we present: it takes offers to the paradigm and choices to the application."""

    def __init__(
        self,
        paradigm: Paradigm,
        application: Application,
        countdown_s: float,
        pause_s: float,
        language: str = DEFAULT_LANGUAGE,
        speaks_cues: bool = False,
        narrator: Narrator | None = None,
        scans: bool = False,
    ) -> None:
        """Joins the two. The first trial begins with the first `plan`.

        Args:
            countdown_s: Before the first trial.
            pause_s: Before each trial, unless its offer has a pause of its own.
            speaks_cues: Whether the cue of each task period is spoken.
            narrator: Speaks the pages to a patient who goes by ear.
            scans: Whether presses drive the paradigm, which must then be a `Pressed` one.
        """
        self._narrator = narrator
        self._told: deque[Stimulus] = deque()
        """Narration that is timed with the stimuli."""
        self._spoken: list[Stimulus] = []
        """Narration where there are no sounds to time it with. It goes out with the scene."""
        self._opened_s = 0.0
        self._ends_s = math.inf
        self._paradigm = paradigm
        self._application = application
        self._own = paradigm
        """The patient's paradigm, for which `Waiting` stands in while the night is dark."""
        self.scans = scans
        self.waiting = Waiting(by_ear=narrator is not None and not speaks_cues)
        self._before_call: Paradigm | None = None
        """The paradigm that a call has cut in on."""
        self.rescans = False
        """The last press has changed what comes next, so the stimuli that were planned must go."""
        self.new_paradigm: Callable[[], Paradigm] = lambda: paradigm
        """Builds the paradigm anew, where it carries evidence from trial to trial."""
        self._countdown_s = countdown_s
        self._pause_s = pause_s
        self._language = language
        self._countdown_ends_s = self._start_s = self._now_s = 0.0
        self._trial = 0
        self._board_prompt = ""
        """The prompt of the page for which the board was laid out."""
        self._offer: Offer | None = None
        """None between trials."""
        self._target: str | None = None
        self._evidence: list[Evidence] = []
        self._notice = self._chosen = ""
        self._task: Stimulus | None = None
        self._speaks_cues = speaks_cues
        self.done = False

    @property
    def progress(self) -> float | None:
        return self._application.progress

    def plan(self, now_s: float, until_s: float) -> list[Cue]:
        if not self._offer and self._ends_s == math.inf:
            self._begin(now_s)
        self._now_s, self.done = now_s, now_s >= self._ends_s
        due = []
        while self._told and self._told[0].due_s <= until_s:
            due.append(self._told.popleft())
        due += self._paradigm.plan(until_s) if self._offer else []
        self._task = next((stimulus for stimulus in due if stimulus.classes), self._task)
        return [Cue(s, self._trial, s.trial_type(self._target)) for s in due]

    def follow(self, event: Event) -> None:
        """Ignores other programs' stimuli, which play no part in a dialogue."""

    def observe(self, cue: Cue, evidence: Evidence) -> list[Selection]:
        if not self._offer or cue.trial != self._trial:
            return []
        if not evidence.stimulus.classes:
            self._evidence.append(evidence)
        if not (choice := self._paradigm.observe(evidence)):
            return []
        return self._take(choice, self._offer)

    def press(self, began_s: float, now_s: float, second: bool = False) -> list[Selection]:
        """Hands a press to the trial that is under way, and returns the selections that it makes."""
        self.rescans = False
        if not (self._offer and (self.scans or self.calls)):
            return []
        pressed = cast(Pressed, self._paradigm)
        choice = pressed.press(began_s, now_s, second)
        self.rescans = pressed.restarted
        return self._take(choice, self._offer) if choice else []

    def use(self, paradigm: Paradigm) -> None:
        """Puts another paradigm of the same kind in place, before the first trial."""
        self._paradigm = self._own = paradigm
        self.new_paradigm = lambda: paradigm

    def forget_evidence(self) -> None:
        """Has the next trial begin anew, so that nothing that came before counts toward a call."""
        self._own = self.new_paradigm()

    def cut_in(self, call: Pressed, offer: Offer, now_s: float) -> None:
        """Begins a trial of the call's own, after an interruption. If it chooses nothing, it was none."""
        self._before_call = self._paradigm
        self._paradigm = call
        self._trial += 1
        self._offer = offer
        self._evidence = []
        self._task = None
        self._target = None
        self._start_s = self._countdown_ends_s = self._opened_s = now_s
        call.begin(offer, now_s)

    @property
    def calls(self) -> bool:
        """Returns whether a call has cut in, and is under way."""
        return self._before_call is not None

    def _end_call(self) -> None:
        if self._before_call:
            self._paradigm = self._before_call
            self._before_call = None
            self._offer = None

    def choose(self, symbol: str) -> list[Selection]:
        """Takes the choice of a switch beside the paradigm, as a trial of its own with no stimuli."""
        self._trial = self._trial + 1
        self._evidence = []
        self._target = None
        return self._take(
            Choice(symbol, 1.0, 0, confirmed=True, by_switch=True), self._application.offer() or Offer({})
        )

    def _take(self, choice: Choice, offer: Offer) -> list[Selection]:
        in_vain = self.calls and choice.symbol is None
        self._end_call()
        if in_vain:
            return []
        target = self._target
        scores = self._scores_of(target or self._attended(choice))
        utterance = self._application.accept(choice)
        page = self._application.page
        prompts = wording(self._language).prompts
        if page.refused:
            choice = choice.refused()
        if self._narrator:
            self._narrator.note(choice, offer, utterance, page)
        options = len(offer.prior)
        self._offer = None
        self._chosen = label_of(choice.symbol, offer.labels) if choice.symbol and not target else ""
        if utterance and utterance.kind == "sending":
            self._notice = prompts["sending"].format(name=utterance.question)
        elif utterance and utterance.aloud:
            quoted = f"“{shortened(utterance.text, _LONGEST_NOTICE)}”"
            self._notice = prompts["called"] if utterance.kind == "help" else quoted
        else:
            self._notice = (
                prompts["nothing"] if not (choice.symbol or target or page.phase is Phase.RESTING) else ""
            )
        return [Selection(self._trial, choice, target, utterance, scores, options)]

    def interrupt(self) -> None:
        """Starts the trial afresh, with none of its evidence."""
        self._end_call()
        if self._narrator and self._offer:
            self._narrator.interrupted(self._now_s - self._opened_s)
        self._offer = None
        self._notice = ""
        self._told = deque()
        self._spoken = []

    def conclude(self) -> list[Selection]:
        self.interrupt()
        return []

    def scene(self, now_s: float) -> Scene:
        page = self._application.page
        offer = self._offer
        counting = now_s < self._countdown_ends_s
        waiting = offer is not None and now_s < self._start_s - _SETTLE_S
        task = self._task if offer else None
        active = task is not None and task.due_s <= now_s < task.due_s + task.duration_s
        spoken = offer.question if offer and waiting and not (counting or self._narrator) else ""
        board = self._paradigm.board
        preparing = task is not None and task.due_s - task.preparation_s <= now_s < task.due_s
        if offer and task and self._speaks_cues and (preparing if task.preparation_s else active):
            spoken = label_of(page.cue, offer.labels) if page.cue and page.cue in task.classes else ""
        sides = board.announcement if offer else None
        for each in filter(None, [*self._spoken, sides]):
            if isinstance(each.look, Sound) and each.due_s <= now_s < each.due_s + each.duration_s:
                spoken = each.look.text
        if self.calls and page.resting:
            # Rest's own line says how to knock, which would now spoil the cues.
            page = replace(page, prompt=wording(self._language).prompts[board.prompt])
        # A question that is put during a pause must not stand over the options of the page before it.
        outdated = offer is None and page.awaits_answer and page.prompt != self._board_prompt
        return Scene(
            None if outdated else board,
            page,
            options=tuple(offer.prior) if offer else (),
            waiting=waiting,
            notice=str(math.ceil(self._countdown_ends_s - now_s))
            if counting
            else self._notice
            if waiting
            else wording(self._language).prompts.get(board.prompt if offer else "", ""),
            active=active,
            preparing=preparing,
            question=spoken,
            language=self._language,
            grid=offer.grid if offer else None,
            chosen=self._chosen if waiting else "",
            dark=board.waits and page.sleep is not None and page.sleep.dark,
        )

    def beliefs(self) -> Mapping[str, float]:
        return self._paradigm.beliefs() if self._offer else {}

    def _begin(self, now_s: float) -> None:
        self._offer = self._application.offer()
        page = self._application.page
        sleep = page.sleep
        self._board_prompt = page.prompt
        dark = sleep is not None and sleep.dark and not self.scans
        self._paradigm = self.waiting if dark else self._own
        if self._trial == 0:
            self._countdown_ends_s = now_s + self._countdown_s
        start_s = max(now_s, self._countdown_ends_s)
        if self._narrator:
            opening = self._narrator.opening(self._application.page, self._offer)
            self._opened_s = start_s + _SPEECH_LEAD_S
            told, start_s = in_turn(opening, self._opened_s)
            self._told, self._spoken = (deque(), told) if self._speaks_cues else (deque(told), [])
        if self._offer is None:
            self._ends_s = start_s if self._narrator else now_s
            return
        reading_s = 0.0 if self._narrator else _READING_S_PER_CHARACTER * len(self._offer.question)
        pause_s = self._offer.pause_s or self._pause_s
        # Yes and No are known by heart, so half of the pause serves for reading the question.
        pause_s += max(0.0, reading_s - pause_s / 2) if YES in self._offer.prior else reading_s
        # In the speller, the countdown has been time to read too.
        read_s = min(start_s - now_s, pause_s - _SETTLE_S) if self._offer.pause_s and not reading_s else 0.0
        self._start_s = start_s + pause_s - read_s
        self._trial += 1
        self._evidence, self._task, self._target = [], None, self._application.page.target
        self._paradigm.begin(self._offer, now_s if dark else self._start_s)

    def _attended(self, choice: Choice) -> str | None:
        """Returns the likeliest target. An unclear trial counts too, or only the good ones would."""
        if choice.reason is not Reason.UNCLEAR:
            return choice.symbol
        beliefs = self._paradigm.beliefs()
        return max(beliefs, key=beliefs.__getitem__)

    def _scores_of(self, symbol: str | None) -> tuple[float, ...]:
        return tuple(e.score for e in self._evidence if e.score is not None and symbol in e.stimulus.symbols)
