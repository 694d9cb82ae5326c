"""The spec of a small movement, which is calibrated by cued trials and then scans as a switch does."""

import math
from typing import get_args

import numpy as np

from devices.recordings.events import MOVEMENT_TYPES
from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE
from models.movement.forms import Form
from models.translation import _, lazy
from paradigms.applications.cued import CuedClasses
from paradigms.cued_movement import LONGEST_WAIT_S, LONGEST_WINDOW_S, CuedMovement
from paradigms.interfaces import Application, Paradigm
from paradigms.narration import Purpose
from paradigms.wording import Wording
from workstation.engine.decoding import AFTERMATH_S
from workstation.engine.dialogue import Dialogue
from workstation.engine.presenter import Scene
from workstation.protocols.spec_values import (
    FeedbackSounds,
    ForecastMethod,
    Improvement,
    MorningCheck,
    ScreeningBlock,
)
from workstation.protocols.switch import ScanningSpec
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings

# One of Höhne's patients (2015, table 5.1) pressed a button 5 to 20 s after the cue.
LATE_WINDOW_S = 22.0
_LONGEST_STEP_S = 20.0
# A dozen movements seldom include the slowest, and picking an option takes longer than following a cue.
_MARGIN = 1.2
_BETWEEN_TRIALS_S = 0.3
_FEEDBACK_S = 1.0
_RIGHT_HZ = (660.0, 990.0)


def paced_for(settings: Settings, latest_s: float) -> Settings:
    """Returns settings whose steps and cues wait for a movement that has begun by `latest_s`."""
    needed_s = math.ceil(10 * _MARGIN * latest_s) / 10
    step_s = max(settings.switch.step_s, min(needed_s, _LONGEST_STEP_S))
    window_s = max(settings.movement.window_s, min(needed_s, LONGEST_WINDOW_S))
    return settings.within("switch", step_s=step_s).within("movement", window_s=window_s)


class MovementSpec(ScanningSpec):
    """A glance or a twitch that is too faint for a switch, read from the forehead or a spare input."""

    title = lazy("small movement")
    description = lazy("The options come in turn, and a glance or a twitch chooses.")
    family = view = "movement"
    needs_eeg = True
    screening = ScreeningBlock(title, "movement", (0.15, 0.25, 0.6), 20, practice_trials=4, place=5)
    morning_check = MorningCheck(24, top_up_trials=24)
    forecast = ForecastMethod.PRESSES
    copy_block = lazy("Practise the movement")
    cued_practice = lazy("Cued movements")
    practice_trials = 4

    def __init__(self) -> None:
        super().__init__(by_ear=False)

    def goes_by_ear(self, settings: Settings) -> bool:
        return settings.switch.by_ear

    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm:
        return CuedMovement(MOVEMENT_TYPES, settings.movement.window_s, random)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        return CuedClasses(MOVEMENT_TYPES, settings.movement.trials, bool(classes), words, random)

    def dialogue(
        self,
        paradigm: Paradigm,
        application: Application,
        settings: Settings,
        language: str,
        purpose: Purpose,
    ) -> Dialogue:
        """Speaks cued trials as well as showing them, since the movement may be to close the eyes."""
        if not isinstance(paradigm, CuedMovement):
            return super().dialogue(paradigm, application, settings, language, purpose)
        pause_s = _FEEDBACK_S if purpose == "use" else _BETWEEN_TRIALS_S
        return Dialogue(paradigm, application, settings.countdown_s, pause_s, language, speaks_cues=True)

    def calibration_s(self, settings: Settings) -> float:
        trial_s = _BETWEEN_TRIALS_S + LONGEST_WAIT_S / 2 + settings.movement.window_s + AFTERMATH_S
        return settings.movement.trials * trial_s

    def instruction(self, settings: Settings) -> str:
        return _("Agree on one movement. The patient makes it once at “Move”, and not at “Keep still”.")

    def feedback_sounds(self, settings: Settings, before: Scene, scene: Scene) -> FeedbackSounds:
        """Adds a beep for a cued trial that was right, for a patient who cannot see its tick."""
        if scene.page.last_right and scene.page.text != before.page.text:
            return FeedbackSounds((_RIGHT_HZ,))
        return super().feedback_sounds(settings, before, scene)

    def without_sight(self, settings: Settings) -> Settings:
        return settings.within("switch", by_ear=True)

    def screening_settings(self, settings: Settings) -> Settings:
        return settings.within("movement", trials=self.screening.trials)

    def choose_decoder(self, settings: Settings, name: str) -> Settings:
        if name != "default" and name not in get_args(Form):
            raise InputError(
                _("There is no movement decoder named '{name}'; choose from {decoders}.").format(
                    name=name, decoders=", ".join(get_args(Form))
                )
            )
        return settings.within("movement", form=None if name == "default" else name)

    def improvement(self, settings: Settings, model: ModelRecord) -> Improvement | None:
        if model.result.verdict == "control" or settings.movement.window_s >= LATE_WINDOW_S:
            return None
        return Improvement(
            _("Allow for a late movement"),
            settings.within("movement", window_s=LATE_WINDOW_S),
            _("Each cue now waits {seconds:.0f} s for the movement. Calibrate again.").format(
                seconds=LATE_WINDOW_S
            ),
        )
