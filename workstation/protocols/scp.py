"""The spec of slow cortical potentials (SCP)."""

from types import MappingProxyType

import numpy as np

from devices.recordings.events import SCP_TYPES
from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE
from models.scp.trials import PREPARATION_S
from models.translation import _, lazy
from paradigms.applications.cued import CuedClasses
from paradigms.applications.speech_gate import PaperRule
from paradigms.applications.speller import Speller
from paradigms.interfaces import Application, Grid, Paradigm
from paradigms.two_class.fixed_tree import FixedTreeParadigm
from paradigms.two_class.paradigm import Pace, TwoClassParadigm
from paradigms.wording import Wording, wording
from workstation.engine.cue_transcript import CueTranscript
from workstation.engine.decoding import AFTERMATH_S
from workstation.engine.presenter import Scene
from workstation.engine.task import Task
from workstation.protocols.presets import Presets
from workstation.protocols.spec_values import (
    TWO_LOOKS,
    FeedbackSounds,
    FeedbackTraining,
    Improvement,
    MorningCheck,
    ScreeningBlock,
)
from workstation.protocols.two_class import ACTION_HZ, PREPARATION_HZ, TwoClassSpec
from workstation.records.results import SCP_TITLES, Result
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings

_TASK_S = 2.0
_THRESHOLD = 0.2


_REWARD_HZ = (660.0, 830.0, 990.0)


class ScpSpec(TwoClassSpec):
    """The Thought Translation Device (Hinterberger 2003)."""

    title = lazy("slow potentials")
    description = lazy("The patient learns to shift the level of their EEG (SCP).")
    family = view = "scp"
    flashes = False
    features = MappingProxyType({"scp": lazy("Slow potential")})
    presets = Presets(
        {
            "scp.fixed_tree": lazy("Letter tree"),
            "scp.corrects_bias": lazy("Adapting in free use"),
            "scp.daily_reference": lazy("The day's first run"),
        },
        "Hinterberger 2003",
        {"scp.fixed_tree": True, "scp.corrects_bias": False},
    )
    screening = ScreeningBlock(
        title,
        "scp",
        TWO_LOOKS,
        40,
        practice_trials=4,
        place=80,
        last_resort=lazy(
            "Slow potentials take weeks to learn, and feedback training can begin without any "
            "control. It may not succeed."
        ),
    )
    morning_check = MorningCheck(60, top_up_trials=40)
    feedback_training = FeedbackTraining(
        lazy("Train slow potentials"),
        lazy("Slow potentials take weeks to learn: go on with feedback training."),
    )
    copy_block = lazy("Start feedback training")
    practice_trials = 4

    def build(
        self,
        settings: Settings,
        d_prime: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> Paradigm:
        words = wording(language) if settings.scp.by_sound else None
        pace = Pace(_TASK_S, settings.scp.rest_s + PREPARATION_S, _THRESHOLD, PREPARATION_S, words)
        return (FixedTreeParadigm if settings.scp.fixed_tree else TwoClassParadigm)(
            SCP_TYPES, pace, settings.stopping, d_prime, random
        )

    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm:
        return self.build(settings, 0.0, random)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        return CuedClasses(SCP_TYPES, settings.scp.run_trials, bool(classes), words, random)

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        return settings.scp.rest_s + PREPARATION_S

    def speaks_cues(self, settings: Settings) -> bool:
        return settings.scp.by_sound

    def transcript(
        self,
        settings: Settings,
        classes: tuple[str, ...],
        d_prime: float | None,
        grid: Grid | None,
        speller: Speller | None,
    ) -> Task:
        return CueTranscript(classes, d_prime or 0.0, goals=bool(classes))

    def feedback_sounds(self, settings: Settings, before: Scene, scene: Scene) -> FeedbackSounds:
        beeps: list[tuple[float, ...]] = []
        if scene.preparing and not before.preparing:
            beeps.append((PREPARATION_HZ,))
        if scene.active and not before.active:
            beeps.append((ACTION_HZ,))
        if scene.page.last_right and scene.page.text != before.page.text:
            beeps.append(_REWARD_HZ)
        level = self.feedback_level(scene) if settings.scp.by_sound else None
        # The ball sinks with positivity, and so does the pitch.
        return FeedbackSounds(tuple(beeps), None if level is None else -level)

    def without_sight(self, settings: Settings) -> Settings:
        return settings.within("scp", by_sound=True)

    def screening_settings(self, settings: Settings) -> Settings:
        return settings.within("scp", run_trials=self.screening.trials, method=None)

    def choose_decoder(self, settings: Settings, name: str) -> Settings:
        if name != "default" and name not in SCP_TITLES:
            raise InputError(
                _("There is no slow-potential decoder named '{name}'; choose from {scp_titles}.").format(
                    name=name, scp_titles=", ".join(SCP_TITLES)
                )
            )
        return settings.within("scp", method=None if name == "default" else name)

    def improvement(self, settings: Settings, model: ModelRecord) -> Improvement | None:
        accuracies = model.result.accuracies
        best = max(SCP_TITLES, key=accuracies.__getitem__)
        if accuracies[best] <= accuracies[model.decoder]:
            return None
        return Improvement(
            _("Adopt {scp_titles}").format(scp_titles=SCP_TITLES[best]), settings.within("scp", method=best)
        )

    def paper_rule(self, settings: Settings) -> PaperRule | None:
        return PaperRule.FIXED_TREE if settings.scp.fixed_tree else None

    def follows_drift(self, settings: Settings) -> bool:
        # The fixed tree draws no sides and chooses for an idle patient too, so nothing shows who attends.
        return settings.scp.corrects_bias and not settings.scp.fixed_tree

    def suggests_words(self, settings: Settings) -> bool:
        """Returns False where words would change the fixed tree, or take long to read out."""
        return not (settings.scp.fixed_tree or settings.scp.by_sound)

    def draws_sides(self, settings: Settings) -> bool:
        return not settings.scp.fixed_tree

    def daily_reference(self, settings: Settings) -> bool:
        return settings.scp.daily_reference

    def cautions(self, settings: Settings, result: Result) -> list[str]:
        return (
            [_("The fixed tree also writes while the patient is not attending.")]
            if settings.scp.fixed_tree
            else []
        )

    def calibration_s(self, settings: Settings) -> float:
        return settings.scp.run_trials * (PREPARATION_S + _TASK_S + settings.scp.rest_s + AFTERMATH_S)

    def instruction(self, settings: Settings) -> str:
        return _("After the low tone the patient wills the ball to the lit goal, for now without feedback.")
