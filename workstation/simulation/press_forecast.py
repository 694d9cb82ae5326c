"""Forecasts what a small movement gives its patient: the real engine and scan, fed with drawn presses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from devices.amplifiers.no_cap import NoCap
from models.language.predictor import Predictor
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.switch.beats import Pace
from paradigms.symbols import QUESTIONS, REST, SPELLER
from paradigms.wording import wording
from workstation.calibration.movement.model import MovementDescription
from workstation.engine.clocks import VirtualClock
from workstation.engine.decoding import StepDecoder
from workstation.engine.engine import Engine, Run
from workstation.engine.task import Selection
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import usual_applications
from workstation.records.results import HelpSeconds
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.runs.presses import movement_control
from workstation.runs.tasks import dialogue_for
from workstation.simulation.answer_forecast import answers_in
from workstation.simulation.drawn_presses import DrawnMover, Presses, calibrated_presses
from workstation.simulation.drawn_scores import TRIALS_PER_CHARACTER, Tally
from workstation.simulation.help_forecast import median_and_p95
from workstation.simulation.typist import Typist

# The long one stays below the engine's look-ahead. The short one serves round a press.
_STEP_S, _SHORT_STEP_S = 0.3, 0.02
# Knocks that lead to nothing end no trial, so a phrase has a limit of time too.
_MOST_STEPS_PER_CHARACTER = 60
_LONGEST_S, _ENOUGH_S = 1800.0, 3600.0
_RESTING_S = (5.0, 35.0)
_HOPELESS_AFTER = 3


class _Bedside:
    """A new patient's free use, open at one application."""

    def __init__(
        self, rehearsal: "MovementRehearsal", application_name: str, random: np.random.Generator
    ) -> None:
        about, language = rehearsal.about, rehearsal.language
        settings = rehearsal.settings.model_copy(update={"countdown_s": 0})
        spec = find_paradigm(settings.paradigm)
        words = wording(language)
        predictor = rehearsal.predictor if application_name == SPELLER else None
        speller = spec.speller(settings, language, predictor, spec.word_columns(settings) if predictor else 0)
        context = PatientContext(speller, words.phrases, words, by_ear=spec.goes_by_ear(settings))
        gate = spec.speech_gate(settings)
        self.shell = Shell(context, settings.rest_after, application_name, usual_applications(), gate=gate)
        dialogue = dialogue_for(self.shell, settings, language, about, random)
        self.mover = DrawnMover(rehearsal.presses, about, random)
        self.mover.sit_down(Typist(settings.grid, language, any_spelling=True))
        cap = NoCap(0.0, True)
        pace = Pace(about.latency_s, about.latest_s, about.known_after_s)
        self.run = Run(dialogue, StepDecoder(cap.info.rate_hz), on_selection=self._count)
        self.errors = 0
        self.run.movement = movement_control(
            self.mover, pace, settings, language, dialogue, self.shell, random
        )
        self.clock = VirtualClock()
        self._engine = Engine(cap, self.clock, self.mover)
        self._engine.start(self.run)

    def go_on(self, until: Callable[[], bool], end_s: float) -> None:
        pressed = True
        while self.clock.now() < end_s and not until():
            to_press_s = self.mover.next_known_s - self.clock.now()
            step_s = _SHORT_STEP_S if pressed else min(_STEP_S, max(to_press_s, 0.0) + _SHORT_STEP_S)
            pressed = to_press_s < step_s
            self.clock.advance(step_s)
            self._engine.step()

    def ask(self, question: Callable[[Shell], None]) -> None:
        self._engine.restart_trial(for_a_person=True)
        question(self.shell)

    def _count(self, selection: Selection) -> None:
        self.errors += self.mover.is_wrong(selection.choice.symbol)


@dataclass(frozen=True)
class MovementRehearsal:
    """One patient who scans by a movement. `about` sets the pace, and `presses` is what they do."""

    presses: Presses
    about: MovementDescription
    settings: Settings
    language: str
    predictor: Predictor | None = None

    def write(self, phrases: Sequence[str], seed: int) -> tuple[Tally, Tally]:
        """Returns the tally until each phrase is written, and that until it is spoken too."""
        random = np.random.default_rng(seed)
        written = Tally()
        spoken = Tally()
        if self.predictor:
            self.predictor.learns = False
        for phrase in phrases:
            if written.unfinished >= _HOPELESS_AFTER and not written.characters:
                written.unfinished += 1
                spoken.unfinished += 1
                continue
            bedside = _Bedside(self, SPELLER, random)
            finished = self._pursue(bedside, Intent("write", phrase), written, True)
            self._pursue(bedside, Intent("speak", phrase), spoken, finished)
        return written, spoken

    def calls(self, seed: int, count: int) -> HelpSeconds:
        """Times the call for help, from the wish at Rest to the alarm."""
        random = np.random.default_rng(seed)
        return _timed(lambda _number: self._call_s(random), count)

    def needs(self, seed: int, count: int) -> HelpSeconds:
        """Times "What do you need?", with each need on the page meant in turn."""
        return self._questions(Shell.ask_need, seed, count)

    def answers(self, seed: int, count: int) -> HelpSeconds:
        """Times "Are you in pain?", with yes and no meant in turn."""
        question = wording(self.language).prompts["in_pain"]
        return self._questions(lambda shell: shell.ask(question), seed, count)

    def _pursue(self, bedside: _Bedside, intent: Intent, tally: Tally, tries: bool) -> bool:
        """Adds all that has happened at this bedside to the tally, and returns whether the intent was met."""
        mover = bedside.mover
        selections = bedside.run.selections
        length = len(intent.text)
        most = TRIALS_PER_CHARACTER * (length + (intent.kind == "speak"))
        end_s = _MOST_STEPS_PER_CHARACTER * (length + 1) * self.about.fitted(self.settings).switch.step_s
        mover.want(intent)
        if tries:
            bedside.go_on(lambda: mover.satisfied or len(selections) >= most, end_s)
        tally.characters += length * mover.satisfied
        tally.unfinished += not mover.satisfied
        tally.selections += len(selections)
        tally.errors += bedside.errors
        tally.seconds += bedside.clock.now()
        return mover.satisfied

    def _call_s(self, random: np.random.Generator) -> float:
        bedside = _Bedside(self, REST, random)
        bedside.go_on(lambda: False, random.uniform(*_RESTING_S))
        start_s = bedside.clock.now()
        bedside.mover.want(Intent("help"))
        bedside.go_on(lambda: bedside.mover.satisfied, start_s + _LONGEST_S)
        return bedside.clock.now() - start_s

    def _questions(self, question: Callable[[Shell], None], seed: int, count: int) -> HelpSeconds:
        random = np.random.default_rng(seed)
        question(shell := _Bedside(self, REST, random).shell)
        answers = answers_in(shell.offer())
        return _timed(lambda number: self._answer_s(question, answers[number % len(answers)], random), count)

    def _answer_s(self, question: Callable[[Shell], None], meant: str, random: np.random.Generator) -> float:
        """Returns the seconds until that answer is spoken. An unanswered question is asked again."""
        bedside = _Bedside(self, REST, random)
        bedside.mover.meant_answer = meant

        def answered() -> bool:
            return any(each.utterance and each.choice.symbol == meant for each in bedside.run.selections[-1:])

        while not answered() and bedside.clock.now() < _LONGEST_S:
            bedside.ask(question)
            bedside.go_on(lambda: answered() or bedside.shell.page.application_name != QUESTIONS, _LONGEST_S)
        return bedside.clock.now()


def _timed(seconds_of: Callable[[int], float], count: int) -> HelpSeconds:
    """Returns the median and the 95th percentile of several tries.

    A slow patient takes long to simulate, and so is timed less often.
    """
    seconds: list[float] = []
    while len(seconds) < count and sum(seconds) < _ENOUGH_S:
        seconds.append(min(seconds_of(len(seconds)), _LONGEST_S))
    return median_and_p95(seconds)


def scanning_chars_per_minute(
    about: MovementDescription,
    settings: Settings,
    language: str,
    predictor: Predictor | None,
    phrases: Sequence[str],
) -> float:
    """Returns the rate that a calibration promises, with every wait and Speak."""
    rehearsal = MovementRehearsal(calibrated_presses(about), about, settings, language, predictor)
    return rehearsal.write(phrases, 0)[1].characters_per_minute
