"""The idle test: what daily use says in the name of a patient who attends to nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
from threadpoolctl import threadpool_limits

from devices.amplifiers.amplifier import Amplifier
from devices.amplifiers.simulated import SimulatedAmplifier
from paradigms.applications.registry import APPLICATIONS, application_name_of
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.interfaces import Reason
from paradigms.symbols import BOARD, MENU
from paradigms.wording import wording
from workstation.calibration.description import AnyModel
from workstation.calibration.movement.model import MovementModel
from workstation.engine.clocks import VirtualClock
from workstation.engine.decoding import StepDecoder
from workstation.engine.engine import Engine, Run
from workstation.engine.presenter import Presenter, VirtualPresenter
from workstation.engine.task import Selection
from workstation.engine.usability import Usability
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import usual_applications
from workstation.records.rows import Patient
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.records.values import Progress
from workstation.runs.drift import drift_follower
from workstation.runs.presses import sensed_movement
from workstation.runs.tasks import application_for, dialogue_for
from workstation.safety.rules import unattended
from workstation.safety.signal_check import SignalCheck
from workstation.simulation.participant import Participant
from workstation.store.patient_files.personal import standard_predictor

QUESTION_EVERY_S = 600.0
# It must stay below the engine's look-ahead.
_STEP_S = 0.25


@dataclass
class IdleTally:
    """What happened while the patient meant nothing. Of an ideal system, only trials and questions."""

    hours: float
    trials: int = 0
    selections: int = 0
    wakes: int = 0
    """From Rest to an application, other than by way of a question."""
    alarms: int = 0
    statements: int = 0
    """Messages, phrases, and answers that nobody had asked for."""
    questions: int = 0
    answers: int = 0
    """Questions that got an answer."""
    disturbed: int = 0
    """Trials that were void, and so tested nothing."""
    longest_unusable_s: float = 0.0
    """The longest time without proof that the patient could call. In daily use, a long one rings."""

    @property
    def mostly_disturbed(self) -> bool:
        return 2 * self.disturbed > self.trials


class IdleObserver:
    """Puts the questions, answers false alarms as a caregiver would, and keeps the tally."""

    def __init__(self, shell: Shell, hours: float) -> None:
        self._shell = shell
        self.tally = IdleTally(hours)
        self._resting = shell.page.resting
        self._answered = False

    def ask(self, question: str) -> None:
        self._shell.ask(question)
        self.tally.questions += 1
        self._resting = self._answered = False

    def count(self, selection: Selection) -> None:
        tally = self.tally
        page = self._shell.page
        said = selection.utterance
        tally.trials += 1
        tally.selections += selection.choice.symbol is not None
        tally.disturbed += selection.choice.reason is Reason.DISTURBED
        tally.wakes += self._resting and page.application_name in (
            BOARD,
            MENU,
            *map(application_name_of, APPLICATIONS),
        )
        self._resting = page.resting
        if said is None:
            return
        if said.kind == "help":
            tally.alarms += 1
            self._shell.ask_need()
            self._resting = False
        elif said.kind == "answer" and said.question:
            # An answer can be taken back and given again.
            tally.answers += not self._answered
            self._answered = True
        elif said.is_statement:
            tally.statements += 1


def run_idle(
    amplifier: Amplifier,
    model: AnyModel,
    settings: Settings,
    hours: float,
    seed: int = 0,
    *,
    patient: Patient | None = None,
    speller: Speller | T9Speller | None = None,
    applications: Sequence[str] = (),
    progress: Progress = lambda share: None,
) -> IdleTally:
    """Runs daily use on a virtual clock that starts at 0. Nothing is stored, spoken or rung.

    Without a `patient`, a `speller` or `applications` it takes those of a new English-speaking patient.
    """
    settings = unattended(settings)
    patient = patient or Patient(name="Idle test")
    spec = find_paradigm(settings.paradigm)
    random = np.random.default_rng(seed)
    language = patient.language
    about = model.description
    columns = spec.word_columns(settings)
    speller = speller or spec.speller(settings, language, standard_predictor(language), columns)
    plan = RunPlan("free", "", applications=tuple(applications or usual_applications()))
    shell = cast(Shell, application_for(plan, settings, patient, about, speller, random))
    observer = IdleObserver(shell, hours)
    run = _run_of(shell, amplifier, model, settings, language, random)
    run.on_selection = observer.count
    clock = VirtualClock()
    question = next(iter(wording(language).questions))
    engine = Engine(amplifier, clock, _presenter_for(amplifier))
    engine.start(run)
    tally = observer.tally
    proofs = 0
    proven_s = 0.0
    with threadpool_limits(1):
        while clock.now() < 3600 * hours:
            # In the middle of each ten minutes, so that the last one has time to be answered too.
            if clock.now() >= (tally.questions + 0.5) * QUESTION_EVERY_S:
                engine.restart_trial()
                observer.ask(question)
            clock.advance(_STEP_S)
            engine.step()
            if run.usability.proofs != proofs:
                proofs = run.usability.proofs
                proven_s = clock.now()
            tally.longest_unusable_s = max(tally.longest_unusable_s, clock.now() - proven_s)
            progress(min(1.0, clock.now() / (3600 * hours)))
    engine.stop()
    return tally


def _run_of(
    shell: Shell,
    amplifier: Amplifier,
    model: AnyModel,
    settings: Settings,
    language: str,
    random: np.random.Generator,
) -> Run:
    about = model.description
    info = amplifier.info
    kohm = settings.limits.usable_kohm
    dialogue = dialogue_for(shell, settings, language, about, random)
    if dialogue.scans:
        run = Run(dialogue, StepDecoder(info.rate_hz))
        own = cast(MovementModel, model)
        run.movement = sensed_movement(own, amplifier, kohm, settings, language, dialogue, shell, random)
        return run
    run = Run(dialogue, model.decoder(info.montage, info.rate_hz, info.name))
    run.usability = Usability(SignalCheck(amplifier, about, kohm))
    if follower := drift_follower(run, shell, settings):
        run.on_reading = follower.on_reading
    return run


def _presenter_for(amplifier: Amplifier) -> Presenter:
    """Returns a presenter through which a simulated patient still sees and hears the stimuli."""
    if not isinstance(amplifier, SimulatedAmplifier):
        return VirtualPresenter()
    participant = Participant(VirtualPresenter(), amplifier)
    participant.want(Intent("sleep"))
    return participant
