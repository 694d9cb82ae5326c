"""Scanning with a switch. It needs no cap, no calibration and no model."""

from collections.abc import Sequence

import numpy as np

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE
from models.language.predictor import Predictor
from models.language.spelling import Spelling
from models.translation import _, lazy, ngettext
from paradigms.applications.scan_speller import ScanSpeller, likely_first
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.interfaces import Application, Page, Paradigm
from paradigms.narration import Narrator, Purpose
from paradigms.sounds import Sound, speech
from paradigms.switch.scanning import ScanBoard, Scanning
from paradigms.wording import Wording, wording
from workstation.engine.dialogue import Dialogue
from workstation.engine.presenter import Scene
from workstation.protocols.spec import ParadigmSpec
from workstation.protocols.spec_values import FeedbackSounds, ForecastMethod, MorningCheck, ScreeningBlock
from workstation.records.settings import Settings

_CLICK_HZ = 1200.0


class ScanningSpec(ParadigmSpec):
    """The options come in turn, on the screen or spoken."""

    title = lazy("switch")
    description = lazy("The options come in turn, and a press chooses.")
    family = "switch"
    view = "switch"
    flashes = evoked = needs_eeg = False
    scans = True
    screening = ScreeningBlock(title, "", (1.0,))
    morning_check: MorningCheck | None = None
    forecast = ForecastMethod.NONE

    def __init__(self, by_ear: bool) -> None:
        self.by_ear = by_ear
        if by_ear:
            self.title = lazy("switch by ear")
        super().__init__()

    def build(
        self,
        settings: Settings,
        d_prime: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> Paradigm:
        # A movement has no second switch beside it, whatever is left in the settings.
        switch = settings.within("switch", second_key="").switch if self.needs_eeg else settings.switch
        return Scanning(switch, wording(language) if self.goes_by_ear(settings) else None, random)

    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm:
        return self.build(settings, 0.0, random, language=language)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        raise InputError(_("A switch needs no calibration."))

    def calibration_s(self, settings: Settings) -> float:
        return 0.0

    def instruction(self, settings: Settings) -> str:
        return _("Ask the patient to press when what they want comes.")

    def speller(
        self,
        settings: Settings,
        language: str,
        predictor: Predictor | None,
        columns: int,
        steps: Sequence[str] = (),
    ) -> Speller | T9Speller:
        if settings.switch.layout == "abc":
            return super().speller(settings, language, predictor, columns, steps)
        spelling = None if predictor else Spelling(language, known=not settings.ngram_file)
        keyboard = likely_first(settings.grid, language)
        return ScanSpeller(keyboard, predictor, columns, steps, spelling, self.goes_by_ear(settings))

    def dialogue(
        self,
        paradigm: Paradigm,
        application: Application,
        settings: Settings,
        language: str,
        purpose: Purpose,
    ) -> Dialogue:
        """Drops a switch's countdown: no signal has to settle, and a round that is missed comes again."""
        settings = settings if self.needs_eeg else settings.changed(countdown_s=0)
        return super().dialogue(paradigm, application, settings, language, purpose)

    def narrator(
        self, paradigm: Paradigm, page: Page, settings: Settings, words: Wording, purpose: Purpose
    ) -> Narrator | None:
        return (
            Narrator(None, words, 0.0, purpose, settings.speech.speed) if self.goes_by_ear(settings) else None
        )

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        return 0.5 if self.goes_by_ear(settings) else max(1.5, settings.switch.step_s)

    def sounds(self, settings: Settings, language: str = DEFAULT_LANGUAGE) -> Sequence[Sound]:
        return (speech(" "),) if self.goes_by_ear(settings) else ()

    def feedback_sounds(self, settings: Settings, before: Scene, scene: Scene) -> FeedbackSounds:
        was = before.board
        now = scene.board
        pressed = isinstance(was, ScanBoard) and isinstance(now, ScanBoard) and now.clicks > was.clicks
        # A sleeper's eyes move too.
        wanted = settings.switch.clicks and not (self.needs_eeg and scene.page.resting)
        return FeedbackSounds(((_CLICK_HZ,),) if pressed and wanted else ())

    def count_stimuli(self, number: int) -> str:
        return ngettext("{count} step", "{count} steps", number).format(count=number)
