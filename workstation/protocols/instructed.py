"""Rest and eye movements on command, which only a screening records."""

import numpy as np

from devices.recordings.events import EYE_MOVEMENTS, EYE_STATES
from models.language.folders import DEFAULT_LANGUAGE
from models.translation import Text, lazy
from paradigms.instructed import InstructedParadigm, Instructions
from paradigms.interfaces import Application, Paradigm
from paradigms.wording import Wording
from workstation.engine.decoding import AFTERMATH_S
from workstation.protocols.spec import ParadigmSpec
from workstation.protocols.spec_values import ForecastMethod, ScreeningBlock
from workstation.records.settings import Settings


class InstructedSpec(ParadigmSpec):
    """The patient does as told, and the EEG is described and not decoded."""

    view = "instructed"
    flashes = evoked = False
    morning_check = None
    forecast = ForecastMethod.NONE
    tasks: tuple[str, ...]
    rounds: int
    task_s: float
    between_s: float
    told_ahead: bool
    advice: Text

    def build(
        self,
        settings: Settings,
        d_prime: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> Paradigm:
        return InstructedParadigm(self.task_s)

    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm:
        return self.build(settings, 0.0, random)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        return Instructions(self.tasks * self.rounds, words, self.told_ahead)

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        return self.between_s

    def speaks_cues(self, settings: Settings) -> bool:
        return not self.told_ahead

    def calibration_s(self, settings: Settings) -> float:
        return len(self.tasks) * self.rounds * (self.task_s + self.between_s + AFTERMATH_S + self.told_ahead)

    def screening_part_trials(self) -> int:
        return len(self.tasks) * self.rounds

    def instruction(self, settings: Settings) -> str:
        return str(self.advice)


class RestSpec(InstructedSpec):
    """Rest with the eyes open and closed, to see the alpha rhythm."""

    title = lazy("rest, eyes open and closed")
    description = lazy("Shows whether alpha rises when the eyes close.")
    family = "resting EEG"
    screening = ScreeningBlock(
        title,
        "rest",
        (1.0,),
        tests=False,
        place=10,
        unmarked_files=dict(
            zip(
                EYE_STATES,
                (lazy("The recording with the eyes open"), lazy("The recording with the eyes closed")),
                strict=True,
            )
        ),
    )
    tasks = EYE_STATES
    rounds = 2
    task_s = 25.0
    between_s = 5.0
    told_ahead = True
    advice = lazy("Ask the patient to relax. If they cannot close or open their eyes, gently do it for them.")


class EyeMovementSpec(InstructedSpec):
    """Blinks and glances on command, to see whether an eye tracker or a switch could serve."""

    title = lazy("blinks and eye movements")
    description = lazy("Shows whether the eyes follow commands.")
    family = "eye movements"
    screening = ScreeningBlock(title, "eyes", (1.0,), practice_trials=2, tests=False, place=20)
    tasks = EYE_MOVEMENTS
    rounds = 4
    task_s = 2.0
    between_s = 0.5
    told_ahead = False
    advice = lazy("Ask the patient to blink or look as told, and then to look ahead again.")
