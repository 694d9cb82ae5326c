"""The spec of a paradigm: all that the rest of the workstation may know of it."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from types import MappingProxyType

import numpy as np

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE
from models.language.predictor import Predictor
from models.language.spelling import Spelling
from models.language.text import capitals
from models.translation import Text, _, current_language, ngettext
from paradigms.applications.copying import CopyTask, symbols_to_spell
from paradigms.applications.cued import CuedClasses
from paradigms.applications.speech_gate import PaperRule, SpeechGate
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.interfaces import Application, Board, Grid, Page, Paradigm, Phase
from paradigms.narration import Narrator, Purpose
from paradigms.sounds import Sound
from paradigms.visual_erp.hazard import Hazard
from paradigms.visual_erp.settings import Sought, Variant
from paradigms.wording import Wording, wording
from workstation.engine.cue_transcript import CueTranscript
from workstation.engine.dialogue import Dialogue
from workstation.engine.presenter import Scene
from workstation.engine.task import Task
from workstation.protocols.presets import Presets
from workstation.protocols.spec_values import (
    FeedbackSounds,
    FeedbackTraining,
    ForecastMethod,
    Improvement,
    MorningCheck,
    ScreeningBlock,
)
from workstation.records.results import Result
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings


class ParadigmSpec(ABC):
    """Builds a paradigm and its tasks, and answers every question whose answer depends on the paradigm.

    Derive from the base class of a signal family: `VisualErpSpec`, `AuditoryErpSpec` or `TwoClassSpec`. An
    attribute that has no value here is required.
    """

    title: Text
    """Its only name, as it stands inside a sentence."""
    description: Text
    """One line that tells a clinician what it is."""
    family: str
    """Its key in `workstation.calibration.families`."""
    view: str
    """The key of its tabs, plots and painter in `screens.paradigm_views`."""
    flashes: bool
    """Whether it is blocked for photosensitive epilepsy. There is deliberately no default."""
    evoked: bool
    """It scores the response to each stimulus. Otherwise it reads a task period, and learns turn by turn."""
    screening: ScreeningBlock
    morning_check: MorningCheck | None
    """None if it only measures."""
    forecast: ForecastMethod

    by_ear = False
    """It always goes by ear. `goes_by_ear` also answers for a paradigm that can go either way."""
    needs_gaze = False
    """Its options flash in different places, on a `MatrixBoard`."""
    needs_eeg = True
    """It needs an amplifier and a model, as a small movement does too."""
    scans = False
    """Presses of a switch or movements choose, so nothing that it shows counts as brain control."""
    features: Mapping[str, Text] = MappingProxyType({})
    """The titles of the scores whose strength is followed from day to day."""
    presets = Presets()
    """The settings that are out of sight, and their values in the paper."""
    practice_trials = 2
    feedback_training: FeedbackTraining | None = None
    copy_block: Text = ""
    """What a copy task without a text is called, if there is one."""
    cued_practice: Text = ""
    """If set, no text is ever copied, and these runs go by this name instead of as copy tasks."""
    leads_to = ""
    """The paradigm to go on with, after one that only measures."""

    def __init__(self) -> None:
        if missing := [name for name in ParadigmSpec.__annotations__ if not hasattr(self, name)]:
            raise TypeError(f"{type(self).__name__} must set {', '.join(missing)}.")
        if self.flashes and self.flash_hazard(Settings()) is None:
            raise TypeError(f"{type(self).__name__} flashes, and so must state its flash_hazard.")

    @property
    def label(self) -> str:
        """Returns the title as it stands alone, in a list or a heading."""
        title = str(self.title)
        return capitals(title[:1], current_language()) + title[1:]

    @property
    def measures_only(self) -> bool:
        return self.morning_check is None and self.needs_eeg

    # The paradigm and its tasks

    @abstractmethod
    def build(
        self,
        settings: Settings,
        d_prime: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> Paradigm: ...

    @abstractmethod
    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm: ...

    @abstractmethod
    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        """A copy block with a model's classes or, with None, a calibration."""

    @abstractmethod
    def calibration_s(self, settings: Settings) -> float: ...

    @abstractmethod
    def instruction(self, settings: Settings) -> str: ...

    def copy_task(self, settings: Settings, text: str) -> Application:
        return CopyTask(settings.grid, symbols_to_spell(text, settings.grid), True)

    def check_chance(self, settings: Settings) -> float:
        """The share of right answers that the morning check must beat."""
        return 0.5

    def check_task(
        self,
        settings: Settings,
        classes: tuple[str, ...],
        trials: int,
        words: Wording,
        random: np.random.Generator,
    ) -> Application:
        """The trials of the morning check."""
        return CuedClasses(classes, trials, True, words, random)

    def speller(
        self,
        settings: Settings,
        language: str,
        predictor: Predictor | None,
        columns: int,
        steps: Sequence[str] = (),
    ) -> Speller | T9Speller:
        """`columns` of suggestions, at most."""
        spelling = None if predictor else Spelling(language, known=not settings.ngram_file)
        return Speller(settings.grid, predictor, columns * self.suggests_words(settings), steps, spelling)

    def speech_gate(self, settings: Settings) -> SpeechGate:
        """Returns the gate through which this paradigm's statements go in free use."""
        return SpeechGate(self.paper_rule(settings), self.reversible)

    def paper_rule(self, settings: Settings) -> PaperRule | None:
        """Returns the paper's rule by which these settings decide without evidence, if they do."""
        return None

    @property
    def reversible(self) -> bool:
        """Whether swapped leads could confirm the opposite of what is meant. Then a fresh sign is needed."""
        return not self.scans

    def dialogue(
        self,
        paradigm: Paradigm,
        application: Application,
        settings: Settings,
        language: str,
        purpose: Purpose,
    ) -> Dialogue:
        """Joins the paradigm to an application."""
        narrator = self.narrator(paradigm, application.page, settings, wording(language), purpose)
        pause_s = self.pause_s(settings, purpose != "use")
        return Dialogue(
            paradigm,
            application,
            settings.countdown_s,
            pause_s,
            language,
            self.speaks_cues(settings),
            narrator,
        )

    def narrator(
        self, paradigm: Paradigm, page: Page, settings: Settings, words: Wording, purpose: Purpose
    ) -> Narrator | None:
        # Cued trials name each task themselves.
        if self.speaks_cues(settings) and (page.phase is not Phase.TASK or page.goal):
            return Narrator(None, words, settings.hearing.rest_pause_s, purpose, settings.speech.speed)
        return None

    def transcript(
        self,
        settings: Settings,
        classes: tuple[str, ...],
        d_prime: float | None,
        grid: Grid | None,
        speller: Speller | None,
    ) -> Task:
        """In place of a dialogue, where a recording or another program presents the stimuli."""
        return CueTranscript(classes, d_prime or 0.0)

    # Presentation

    def resting_board(self, settings: Settings, language: str) -> Board:
        return self.build_for_calibration(settings, np.random.default_rng(0), language).board

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        return settings.pause_s

    def sounds(self, settings: Settings, language: str = DEFAULT_LANGUAGE) -> Sequence[Sound]:
        """The stimuli, so that they can be made beforehand."""
        return ()

    def goes_by_ear(self, settings: Settings) -> bool:
        """Returns whether the stimuli are sounds with these settings."""
        return self.by_ear

    def speaks_cues(self, settings: Settings) -> bool:
        return False

    def feedback_sounds(self, settings: Settings, before: Scene, scene: Scene) -> FeedbackSounds:
        return FeedbackSounds()

    def suggests_words(self, settings: Settings) -> bool:
        return True

    def flash_hazard(self, settings: Settings) -> Hazard | None:
        """Returns how fast and how large the flashes are. Only a paradigm without any may return None."""
        return None

    def word_columns(self, settings: Settings) -> int:
        """The most columns of suggestions that it shows."""
        return 1

    def count_stimuli(self, number: int) -> str:
        return ngettext("{count} turn", "{count} turns", number).format(count=number)

    # Settings and models

    def without_sight(self, settings: Settings) -> Settings:
        """With cues that a patient with poor gaze can take in."""
        return settings

    def screening_settings(self, settings: Settings) -> Settings:
        """For one part of a block. Whatever was fixed by hand for an earlier model must not steer a test."""
        return settings

    def screening_part_s(self, settings: Settings) -> float:
        return self.calibration_s(settings)

    def screening_part_trials(self) -> int:
        return self.screening.trials or 1

    def choose_decoder(self, settings: Settings, name: str) -> Settings:
        """By the name that `--decoder` takes."""
        raise InputError(_("The {title} has no decoder named '{name}'.").format(title=self.title, name=name))

    def choose_pair(self, settings: Settings, pair: str) -> Settings:
        """By the name that `--pair` takes."""
        raise InputError("--pair is for motor imagery, and these files hold other trials.")

    def for_retraining(self, settings: Settings, model: ModelRecord) -> Settings:
        """To train that model again, on other runs or channels."""
        return settings

    def variants(self, settings: Settings) -> frozenset[Variant]:
        """Returns the flashes of a run with these settings: one variant, several in a search, or none."""
        return frozenset()

    def as_learnt(self, settings: Settings, result: Result) -> Settings:
        """Returns the settings with the kind of flash that a model of that result has learnt from."""
        return settings

    def search(self, settings: Settings, sought: Sought, random: np.random.Generator) -> Settings:
        """Returns the settings of a calibration in which several paces or kinds of flash take turns."""
        raise InputError(_("The {title} has no flashes to compare.").format(title=self.title))

    def follows_drift(self, settings: Settings) -> bool:
        """Whether the decoder does in free use. Never under a rule that chooses for an idle patient too."""
        return False

    def draws_sides(self, settings: Settings) -> bool:
        """Whether chance decides each turn's right side. If not, noise that leans can beat a half."""
        return True

    def daily_reference(self, settings: Settings) -> bool:
        """Whether the day's first copy run is trained on, in place of the model in use."""
        return False

    def improvement(self, settings: Settings, model: ModelRecord) -> Improvement | None:
        return None

    def cautions(self, settings: Settings, result: Result) -> list[str]:
        """Reasons to doubt what is written with a model of that result."""
        return []

    def misfit(self, settings: Settings, sounds: Collection[str]) -> bool:
        """Whether a recording with these sounds, or with none, must come from another paradigm."""
        return bool(sounds)

    def mismatch(self, settings: Settings, result: Result) -> str:
        """Why such a model cannot be used with these settings at all."""
        return ""
