"""The spec of motor imagery."""

import numpy as np

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE
from models.translation import _, lazy
from paradigms.applications.cued import CuedClasses
from paradigms.interfaces import Application, Paradigm
from paradigms.two_class.paradigm import Pace, TwoClassParadigm
from paradigms.two_class.settings import RELAXING, SHORTEST_REST_S
from paradigms.wording import Wording, wording
from workstation.engine.decoding import AFTERMATH_S
from workstation.engine.presenter import Scene
from workstation.protocols.presets import Presets
from workstation.protocols.spec_values import TWO_LOOKS, FeedbackSounds, MorningCheck, ScreeningBlock
from workstation.protocols.two_class import ACTION_HZ, PREPARATION_HZ, TwoClassSpec
from workstation.records.results import IMAGERY_TITLES
from workstation.records.settings import Settings

_DECODERS: dict[str, dict[str, object]] = {
    "sensorimotor": {"rhythm": "sensorimotor"},
    "csp": {"rhythm": "csp"},
    "tangent": {"tangent": True},
    **{name: {"drive": name} for name in IMAGERY_TITLES},
}


class ImagerySpec(TwoClassSpec):
    """Imagined or attempted movements, read from the ERD and the LRP (Höhne 2015, chapter 5)."""

    title = lazy("motor imagery")
    description = lazy("The patient imagines or attempts a movement.")
    family = view = "imagery"
    flashes = False
    features = IMAGERY_TITLES
    screening = ScreeningBlock(title, "imagery", TWO_LOOKS, 56, practice_trials=4, place=70)
    morning_check = MorningCheck(60, top_up_trials=24)
    presets = Presets(
        {
            "imagery.rhythm": lazy("Rhythm measured by"),
            "imagery.tangent": lazy("Rhythm measured by"),
            "imagery.band_hz": lazy("Frequency band"),
            "imagery.span_s": lazy("Interval of a trial"),
            "imagery.threshold": lazy("Threshold"),
            "imagery.corrects_bias": lazy("Adapting in free use"),
            "imagery.early_feedback": lazy("Feedback during calibration"),
            "imagery.copy_trials": lazy("Copy block"),
        },
        "Höhne 2015",
        {
            "imagery.rhythm": "csp",
            "imagery.corrects_bias": False,
            "imagery.early_feedback": False,
            "imagery.pair": "movements",
        },
    )
    copy_block = lazy("Start copy block")
    practice_trials = 4

    def build(
        self,
        settings: Settings,
        d_prime: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> Paradigm:
        own = settings.imagery
        words = wording(language) if own.voice else None
        pace = Pace(own.task_s, own.rest_s, own.threshold, words=words, shortest_rest_s=SHORTEST_REST_S)
        return TwoClassParadigm(classes, pace, settings.stopping, d_prime, random)

    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm:
        return self.build(settings, 0.0, random, settings.imagery.cued)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        own = settings.imagery
        trials = own.copy_trials if classes else own.trials_per_class * len(own.cued)
        return CuedClasses(classes or own.cued, trials, bool(classes), words, random)

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        # A calibration trial ends only once its aftermath is recorded, which is rest too.
        return settings.imagery.rest_s - AFTERMATH_S * calibrating

    def speaks_cues(self, settings: Settings) -> bool:
        return settings.imagery.voice

    def suggests_words(self, settings: Settings) -> bool:
        return not settings.imagery.voice

    def feedback_sounds(self, settings: Settings, before: Scene, scene: Scene) -> FeedbackSounds:
        level = self.feedback_level(scene) if settings.imagery.tone else None
        if not settings.imagery.voice or scene.active == before.active:
            return FeedbackSounds((), level)
        return FeedbackSounds(((ACTION_HZ,) if scene.active else (ACTION_HZ, PREPARATION_HZ),), level)

    def without_sight(self, settings: Settings) -> Settings:
        return settings.within("imagery", voice=True, tone=True)

    def screening_settings(self, settings: Settings) -> Settings:
        # With no feedback to look at, the shortest pause will do.
        return settings.within(
            "imagery",
            movements=("left", "right", "feet"),
            pair="best",
            trials_per_class=14,
            rest_s=SHORTEST_REST_S,
            drive=None,
            band_hz=None,
            span_s=None,
        )

    def choose_decoder(self, settings: Settings, name: str) -> Settings:
        if name == "default":
            return settings
        if name not in _DECODERS:
            raise InputError(
                _("There is no imagery decoder named '{name}'; choose from {decoders}.").format(
                    name=name, decoders=", ".join(_DECODERS)
                )
            )
        return settings.changed(imagery=_DECODERS[name])

    def choose_pair(self, settings: Settings, pair: str) -> Settings:
        return settings.within("imagery", pair=pair)

    def follows_drift(self, settings: Settings) -> bool:
        return settings.imagery.corrects_bias

    def calibration_s(self, settings: Settings) -> float:
        own = settings.imagery
        return own.trials_per_class * len(own.cued) * (own.task_s + own.rest_s)

    def instruction(self, settings: Settings) -> str:
        if RELAXING not in settings.imagery.cued:
            return self._how_to_move(settings)
        relaxing = _("At the cue to relax they do nothing, and keep the eyes as they are.")
        return f"{self._how_to_move(settings)} {relaxing}"

    def _how_to_move(self, settings: Settings) -> str:
        if settings.imagery.attempted:
            return _(
                "Ask the patient to try to move the named limb while the cue stays, with the eyes on "
                "the centre."
            )
        return _(
            "Ask the patient to imagine moving the named limb while the cue stays, with the eyes "
            "on the centre."
        )
