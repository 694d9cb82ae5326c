"""Forecasts how long a call for help takes from Rest: the real shell and paradigm, fed with drawn scores."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from devices.recordings.events import SCP_TYPES
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.interfaces import Evidence, Stimulus
from paradigms.symbols import BOARD, HELP, REST
from paradigms.wording import wording
from workstation.engine.engine import LOOKAHEAD_S
from workstation.engine.task import Cue, Selection
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import usual_applications
from workstation.records.results import HelpSeconds
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import DrawnScores

_STEP_S = 0.3
_LONGEST_CALL_S = 3600.0
# The call begins at any moment of Rest, also in the silence between two trials by ear.
_RESTING_S = (30.0, 150.0)


class DrawnDialogue:
    """Free use without EEG: a function gives each stimulus its score."""

    def __init__(
        self,
        settings: Settings,
        language: str,
        d_prime: float,
        application_name: str,
        random: np.random.Generator,
        reading_s: float,
        shell: Shell | None = None,
        step_s: float = _STEP_S,
        classes: tuple[str, ...] = (),
    ) -> None:
        """`reading_s` is how long after a stimulus, or after the end of a task, its score is known.

        Without a `shell` it has that of a new patient, open at `application_name`.
        """
        self._spec = find_paradigm(settings.paradigm)
        self._reading_s = reading_s
        settings = settings.changed(countdown_s=0)
        words = wording(language)
        context = PatientContext(self._spec.speller(settings, language, None, 0), words.phrases, words)
        gate = self._spec.speech_gate(settings)
        self.shell = shell or Shell(
            context,
            settings.rest_after,
            application_name,
            usual_applications(),
            application_name == BOARD,
            gate,
        )
        self.paradigm = self._spec.build(settings, d_prime, random, classes or SCP_TYPES, language)
        self._dialogue = self._spec.dialogue(self.paradigm, self.shell, settings, language, "use")
        self._waiting: deque[Cue] = deque()
        self._step_s = step_s
        self.now_s = 0.0

    @property
    def options(self) -> tuple[str, ...]:
        """The options of the trial that is under way."""
        return self._dialogue.scene(self.now_s).options

    def interrupt(self) -> None:
        self._dialogue.interrupt()
        self._waiting.clear()

    def ask(self, question: str) -> None:
        self.interrupt()
        self.shell.ask(question)

    def selections(self, score: Callable[[Stimulus], float | None], until_s: float) -> Iterator[Selection]:
        waiting = self._waiting
        while self.now_s < until_s:
            planned = self._dialogue.plan(self.now_s, self.now_s + LOOKAHEAD_S)
            waiting += [cue for cue in planned if not cue.stimulus.filler]
            # Nothing is planned during a turn, so its seconds need not be stepped through.
            in_turn = waiting and not self._spec.evoked
            self.now_s = self._scored_s(waiting[0]) if in_turn else self.now_s + self._step_s
            while waiting and self._scored_s(waiting[0]) <= self.now_s:
                cue = waiting.popleft()
                for selection in self._dialogue.observe(cue, Evidence(cue.stimulus, score(cue.stimulus))):
                    waiting.clear()
                    yield selection

    def _scored_s(self, cue: Cue) -> float:
        stimulus = cue.stimulus
        return stimulus.due_s + (stimulus.duration_s if stimulus.classes else 0.0) + self._reading_s


def call_seconds(
    drawn: DrawnScores,
    settings: Settings,
    language: str,
    reading_s: float,
    random: np.random.Generator,
    drift: float = 0.0,
    classes: tuple[str, ...] = (),
) -> float:
    """Returns the time from the wish to call, at Rest, to the alarm.

    `drift` shifts every score. Gives up after an hour.
    """
    session = DrawnDialogue(settings, language, drawn.d_prime, REST, random, reading_s, classes=classes)
    start_s = random.uniform(*_RESTING_S)
    evoked = find_paradigm(settings.paradigm).evoked
    target_s = -np.inf

    def score(stimulus: Stimulus) -> float | None:
        nonlocal target_s
        calling = stimulus.due_s >= start_s
        if calling or evoked:
            target = calling and HELP in stimulus.symbols
            found = drawn.score(target, stimulus.due_s - target_s, random)
            target_s = stimulus.due_s if target else target_s
        else:
            found = random.standard_normal()
        return None if found is None else found + drift

    for selection in session.selections(score, start_s + _LONGEST_CALL_S):
        if selection.utterance and selection.utterance.kind == "help" and session.now_s > start_s:
            break
    return session.now_s - start_s


def forecast_help(
    drawn: DrawnScores,
    settings: Settings,
    language: str,
    reading_s: float,
    seed: int,
    calls: int,
    classes: tuple[str, ...] = (),
) -> HelpSeconds:
    random = np.random.default_rng(seed)
    return median_and_p95(
        [call_seconds(drawn, settings, language, reading_s, random, classes=classes) for _ in range(calls)]
    )


def median_and_p95(seconds: Sequence[float]) -> HelpSeconds:
    return HelpSeconds(median=float(np.median(seconds)), p95=float(np.percentile(seconds, 95)))
