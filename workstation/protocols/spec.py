"""The spec of a paradigm: all that the rest of the workstation may know of it.

`ParadigmSpec` joins six parts: `Traits`, `Presentation`, `Calibration`, `Training`, `Checks` and
`Communication`. An attribute without a value is required. Throughout, `settings` are those of the run,
`language` and `words` are the patient's, and `random` is the run's only source of chance.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from inspect import get_annotations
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


class Traits(ABC):
    """What a paradigm is called, what it reads, and what it needs of the patient."""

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
    by_ear = False
    """It always goes by ear. `goes_by_ear` also answers for a paradigm that can go either way."""
    needs_gaze = False
    """Its options flash in different places, on a `MatrixBoard`."""
    needs_eeg = True
    """It needs an amplifier and a model, as a small movement does too."""
    scans = False
    """Presses of a switch or movements choose, so nothing that it shows counts as brain control."""
    presets = Presets()
    """The settings that are out of sight, and their values in the paper."""

    @property
    def label(self) -> str:
        """Returns the title as it stands alone, in a list or a heading."""
        title = str(self.title)
        return capitals(title[:1], current_language()) + title[1:]


class Presentation(Traits):
    """What the patient sees and hears, beside the paradigm's own board."""

    def goes_by_ear(self, settings: Settings) -> bool:
        """Returns whether the stimuli are sounds with these settings."""
        return self.by_ear

    def speaks_cues(self, settings: Settings) -> bool:
        """Returns whether each trial's cue is spoken."""
        return False

    def without_sight(self, settings: Settings) -> Settings:
        """Returns the settings with cues that a patient with poor gaze can take in."""
        return settings

    def narrator(
        self, paradigm: Paradigm, page: Page, settings: Settings, words: Wording, purpose: Purpose
    ) -> Narrator | None:
        """Returns what speaks the prompts of a run that begins on `page`, or None if they are read."""
        # Cued trials name each task themselves.
        if self.speaks_cues(settings) and (page.phase is not Phase.TASK or page.goal):
            return Narrator(None, words, settings.hearing.rest_pause_s, purpose, settings.speech.speed)
        return None

    def sounds(self, settings: Settings, language: str = DEFAULT_LANGUAGE) -> Sequence[Sound]:
        """Returns the stimuli that are sounds, so that they can be made beforehand."""
        return ()

    def feedback_sounds(self, settings: Settings, before: Scene, scene: Scene) -> FeedbackSounds:
        """Returns what is heard as the scene `before` gives way to `scene`."""
        return FeedbackSounds()

    def flash_hazard(self, settings: Settings) -> Hazard | None:
        """Returns how fast and how large the flashes are. Only a paradigm without any may return None."""
        return None

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        """Returns the pause before each trial."""
        return settings.pause_s

    def count_stimuli(self, number: int) -> str:
        return ngettext("{count} turn", "{count} turns", number).format(count=number)


class Calibration(Traits):
    """How the EEG for a first model is recorded, in a calibration or a screening."""

    screening: ScreeningBlock
    practice_trials = 2
    """The trials of the practice before a calibration."""
    leads_to = ""
    """The paradigm to go on with, after one that only measures."""

    @abstractmethod
    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm:
        """Returns the paradigm that presents a calibration's stimuli, with no model."""

    @abstractmethod
    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        """Returns a copy block with a model's `classes` or, if they are None, a calibration's cues."""

    @abstractmethod
    def calibration_s(self, settings: Settings) -> float:
        """Returns about how long a calibration takes."""

    @abstractmethod
    def instruction(self, settings: Settings) -> str:
        """Returns what the operator is to ask of the patient."""

    def resting_board(self, settings: Settings, language: str) -> Board:
        """Returns a calibration's board with nothing lit, for a preview."""
        return self.build_for_calibration(settings, np.random.default_rng(0), language).board

    def screening_settings(self, settings: Settings) -> Settings:
        """Returns the settings for one part of a block, without what was fixed for an earlier model."""
        return settings

    def screening_part_s(self, settings: Settings) -> float:
        return self.calibration_s(settings)

    def screening_part_trials(self) -> int:
        return self.screening.trials or 1

    def variants(self, settings: Settings) -> frozenset[Variant]:
        """Returns the flashes of a run with these settings: one variant, several in a search, or none."""
        return frozenset()

    def search(self, settings: Settings, sought: Sought, random: np.random.Generator) -> Settings:
        """Returns the settings of a calibration in which several paces or kinds of flash take turns."""
        raise InputError(_("The {title} has no flashes to compare.").format(title=self.title))


class Training(Traits):
    """Which decoder is trained, how it adapts, and whether a model suits the settings."""

    forecast: ForecastMethod
    features: Mapping[str, Text] = MappingProxyType({})
    """The titles of the scores whose strength is followed from day to day."""

    def choose_decoder(self, settings: Settings, name: str) -> Settings:
        """Returns the settings with the decoder that `--decoder` names."""
        raise InputError(_("The {title} has no decoder named '{name}'.").format(title=self.title, name=name))

    def choose_pair(self, settings: Settings, pair: str) -> Settings:
        """Returns the settings with the pair of classes that `--pair` names."""
        raise InputError("--pair is for motor imagery, and these files hold other trials.")

    def for_retraining(self, settings: Settings, model: ModelRecord) -> Settings:
        """Returns the settings that train that model again, on other runs or channels."""
        return settings

    def follows_drift(self, settings: Settings) -> bool:
        """Returns whether the decoder follows drift. It must not if an idle patient also chooses."""
        return False

    def daily_reference(self, settings: Settings) -> bool:
        """Returns whether the day's first copy run is trained on, in place of the model in use."""
        return False

    def as_learnt(self, settings: Settings, result: Result) -> Settings:
        """Returns the settings with the kind of flash that a model of that result has learnt from."""
        return settings

    def improvement(self, settings: Settings, model: ModelRecord) -> Improvement | None:
        """Returns the change of settings that this model's result suggests, if there is one."""
        return None

    def cautions(self, settings: Settings, result: Result) -> list[str]:
        """Returns the reasons to doubt what is written with a model of that result."""
        return []

    def misfit(self, settings: Settings, sounds: Collection[str]) -> bool:
        """Returns whether a recording with these sounds, or with none, must come from another paradigm."""
        return bool(sounds)

    def mismatch(self, settings: Settings, result: Result) -> str:
        """Returns why a model of that result cannot be used with these settings at all, or nothing."""
        return ""


class Checks(Traits):
    """The runs whose right answers are known: the morning check and copy tasks."""

    morning_check: MorningCheck | None
    """None if it only measures."""
    feedback_training: FeedbackTraining | None = None
    copy_block: Text = ""
    """What a copy task without a text is called, if there is one."""
    cued_practice: Text = ""
    """If set, no text is ever copied, and these runs go by this name instead of as copy tasks."""

    @property
    def measures_only(self) -> bool:
        return self.morning_check is None and self.needs_eeg

    def check_task(
        self,
        settings: Settings,
        classes: tuple[str, ...],
        trials: int,
        words: Wording,
        random: np.random.Generator,
    ) -> Application:
        """Returns a morning check of that many `trials`. `classes` are those of a two-class model."""
        return CuedClasses(classes, trials, True, words, random)

    def check_chance(self, settings: Settings) -> float:
        """Returns the share of right answers that the morning check must beat."""
        return 0.5

    def copy_task(self, settings: Settings, text: str) -> Application:
        """Returns the task of copying `text`, or raises an `InputError` if that cannot be spelt."""
        return CopyTask(settings.grid, symbols_to_spell(text, settings.grid), True)

    def draws_sides(self, settings: Settings) -> bool:
        """Returns whether chance decides each turn's right side. If not, leaning noise can beat a half."""
        return True


class Communication(Presentation):
    """How the patient chooses with a model, and what guards the words that come of it."""

    @abstractmethod
    def build(
        self,
        settings: Settings,
        d_prime: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> Paradigm:
        """Returns the paradigm that chooses with a model.

        Args:
            d_prime: How far the model's scores set the classes apart, in their spreads.
            classes: A two-class model's classes, with the negative one first.
        """

    def dialogue(
        self,
        paradigm: Paradigm,
        application: Application,
        settings: Settings,
        language: str,
        purpose: Purpose,
    ) -> Dialogue:
        """Joins the paradigm to an application. `purpose` decides the pauses and what is narrated."""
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
            self.scans,
        )

    def transcript(
        self,
        settings: Settings,
        classes: tuple[str, ...],
        d_prime: float | None,
        grid: Grid | None,
        speller: Speller | None,
    ) -> Task:
        """Returns the task of a run whose stimuli come from a recording or another program.

        Args:
            classes: A two-class model's classes.
            d_prime: The model's, or None without a model.
            grid: The other program's matrix, if it is known.
            speller: Takes the choices in free use.
        """
        return CueTranscript(classes, d_prime or 0.0)

    def speller(
        self,
        settings: Settings,
        language: str,
        predictor: Predictor | None,
        columns: int,
        steps: Sequence[str] = (),
    ) -> Speller | T9Speller:
        """Returns the application that turns choices into text.

        Args:
            predictor: None for a speller that predicts nothing.
            columns: The most columns of suggestions.
            steps: The stored draft, step by step, so that it can still be undone.
        """
        spelling = None if predictor else Spelling(language, known=not settings.ngram_file)
        return Speller(settings.grid, predictor, columns * self.suggests_words(settings), steps, spelling)

    def suggests_words(self, settings: Settings) -> bool:
        return True

    def word_columns(self, settings: Settings) -> int:
        """Returns the most columns of suggestions that it shows."""
        return 1

    def speech_gate(self, settings: Settings) -> SpeechGate:
        """Returns the gate through which this paradigm's statements go in free use."""
        return SpeechGate(self.paper_rule(settings), self.reversible)

    def paper_rule(self, settings: Settings) -> PaperRule | None:
        """Returns the paper's rule by which these settings decide without evidence, if they do."""
        return None

    @property
    def reversible(self) -> bool:
        """Returns whether swapped leads could confirm the opposite, so that a fresh sign is needed."""
        return not self.scans


class ParadigmSpec(Communication, Checks, Training, Calibration):
    """Answers every question whose answer depends on the paradigm.

    Derive from the base class of a signal family: `VisualErpSpec`, `AuditoryErpSpec` or `TwoClassSpec`.
    """

    def __init__(self) -> None:
        declared = (name for part in ParadigmSpec.__mro__ for name in get_annotations(part))
        if missing := [name for name in declared if not hasattr(self, name)]:
            raise TypeError(f"{type(self).__name__} must set {', '.join(missing)}.")
        if self.flashes and self.flash_hazard(Settings()) is None:
            raise TypeError(f"{type(self).__name__} flashes, and so must state its flash_hazard.")
