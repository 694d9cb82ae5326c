"""Forecasts how long an answer or a need takes: the real shell and paradigm, fed with drawn scores."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from paradigms.applications.shell import Shell
from paradigms.interfaces import Offer, Stimulus
from paradigms.symbols import NO, QUESTIONS, REST, RETRACT, YES
from paradigms.wording import wording
from workstation.records.results import HelpSeconds
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import Scores
from workstation.simulation.help_forecast import DrawnDialogue, median_and_p95

_STEP_S = 0.1
_LONGEST_S = 1800.0
# A slow patient's questions take long to simulate, so they get fewer.
_FEWEST_QUESTIONS, _MOST_QUESTIONS, _ENOUGH_STIMULI = 24, 240, 2500
_UNANSWERED_TO_GIVE_UP = 2


def answers_in(offer: Offer) -> list[str]:
    """Returns the answers that a forecast's patient means in turn."""
    return [YES, NO] if YES in offer.prior else [each for each in offer.prior if each in offer.irreversible]


@dataclass(frozen=True)
class Interview:
    """A caregiver asks a new patient at Rest, and asks again whenever the question ends unanswered."""

    scores: Scores
    settings: Settings
    language: str
    reading_s: float
    """How long after a stimulus, or after the end of a task, its score is known."""
    classes: tuple[str, ...] = ()

    def needs(self, seed: int) -> HelpSeconds:
        """Times "What do you need?", with each need on the page meant equally often."""
        return self.timed(Shell.ask_need, seed)

    def answers(self, seed: int) -> HelpSeconds:
        """Times "Are you in pain?", with yes and no meant equally often."""
        question = wording(self.language).prompts["in_pain"]
        return self.timed(lambda shell: shell.ask(question), seed)

    def timed(self, ask: Callable[[Shell], None], seed: int) -> HelpSeconds:
        """Times the question that `ask` puts, with its answers meant in turn."""
        random = np.random.default_rng(seed)
        answers = self._answers_to(ask, random)
        seconds: list[float] = []
        stimuli = 0
        for number in range(_MOST_QUESTIONS):
            one_s, count = self.seconds_until(answers[number % len(answers)], ask, random)
            seconds.append(one_s)
            stimuli += count
            hopeless = len(seconds) >= _UNANSWERED_TO_GIVE_UP and min(seconds) == _LONGEST_S
            if hopeless or (stimuli >= _ENOUGH_STIMULI and len(seconds) >= _FEWEST_QUESTIONS):
                break
        return median_and_p95(seconds)

    def seconds_until(
        self, meant: str, ask: Callable[[Shell], None], random: np.random.Generator
    ) -> tuple[float, int]:
        """Returns the seconds and stimuli until that answer is spoken, mistakes and all, or half an hour."""
        session = self._session(random)
        target_s = -math.inf
        wanted = ""
        stimuli = 0

        def score(stimulus: Stimulus) -> float | None:
            nonlocal target_s, wanted, stimuli
            if not wanted:
                wanted = meant if meant in session.options else RETRACT
                self.scores.begin_trial(random)
            found = self.scores.score(wanted in stimulus.symbols, stimulus.due_s - target_s, random)
            target_s = stimulus.due_s if wanted in stimulus.symbols else target_s
            stimuli += 1
            return found

        ask(session.shell)
        for selection in session.selections(score, _LONGEST_S):
            if selection.utterance and selection.choice.symbol == meant:
                break
            if session.shell.page.application_name != QUESTIONS:
                ask(session.shell)
            wanted = ""
        return min(session.now_s, _LONGEST_S), stimuli

    def _answers_to(self, ask: Callable[[Shell], None], random: np.random.Generator) -> list[str]:
        ask(shell := self._session(random).shell)
        return answers_in(shell.offer())

    def _session(self, random: np.random.Generator) -> DrawnDialogue:
        d_prime = self.scores.d_prime
        return DrawnDialogue(
            self.settings,
            self.language,
            d_prime,
            REST,
            random,
            self.reading_s,
            step_s=_STEP_S,
            classes=self.classes,
        )
