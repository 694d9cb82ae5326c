"""The base of the auditory ERP (P300) specs."""

from abc import abstractmethod
from collections.abc import Collection, Sequence
from typing import cast

import numpy as np

from models.language.folders import DEFAULT_LANGUAGE
from models.translation import _, lazy, ngettext
from paradigms.applications.copying import RandomCues
from paradigms.auditory_erp.listening import ListeningParadigm
from paradigms.auditory_erp.settings import HearingSettings
from paradigms.interfaces import Application, Grid, Page, Paradigm
from paradigms.layout import symbols_in
from paradigms.narration import Narrator, Purpose
from paradigms.sounds import Sound
from paradigms.wording import Wording, wording
from workstation.protocols.erp import WRITES_WHEN_IDLE, ErpSpec, other_pace
from workstation.protocols.presets import Presets
from workstation.protocols.spec_values import ForecastMethod
from workstation.records.results import Result
from workstation.records.settings import Settings

# A cue, its sounds and the wait for the last response.
_AROUND_TRIAL_S = 5.5
HIDDEN = {
    "hearing.decision": lazy("Stopping rule"),
    "stopping.rounds": lazy("Rounds, at most"),
    "hearing.subclasses": lazy("Learn each sound's own response"),
}


class AuditoryErpSpec(ErpSpec):
    """A paradigm in which the patient attends to one of a few sounds."""

    view = "auditory ERP"
    flashes = False
    by_ear = True
    spells = False
    presets = Presets(HIDDEN)
    forecast = ForecastMethod.DIALOGUE
    kind: type[ListeningParadigm]
    keys: Grid
    """What a calibration offers."""

    @abstractmethod
    def trials(self, settings: Settings) -> int:
        """Returns the number of trials in a calibration."""

    @abstractmethod
    def trial_s(self, own: HearingSettings) -> float: ...

    def soa_s(self, own: HearingSettings) -> float | None:
        """Returns the time between scored stimuli, where that is even."""
        return None

    def build(
        self,
        settings: Settings,
        d_prime: float | None,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> ListeningParadigm:
        return self.kind(settings.hearing, settings.stopping, d_prime, wording(language), random)

    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> ListeningParadigm:
        return self.build(settings, None, random, (), language)

    def sounds(self, settings: Settings, language: str = DEFAULT_LANGUAGE) -> Sequence[Sound]:
        return self.build_for_calibration(settings, np.random.default_rng(0), language).keys

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        return RandomCues(self.keys, symbols_in(self.keys), self.trials(settings), random)

    def calibration_s(self, settings: Settings) -> float:
        own = settings.hearing
        return self.trials(settings) * (self.trial_s(own) + own.pause_s + _AROUND_TRIAL_S)

    def screening_part_s(self, settings: Settings) -> float:
        return self.calibration_s(settings) * (self.screening.trials or 1) / self.trials(settings)

    def check_cues(self, settings: Settings) -> tuple[Grid, Sequence[str]]:
        return self.keys, symbols_in(self.keys)

    def narrator(
        self, paradigm: Paradigm, page: Page, settings: Settings, words: Wording, purpose: Purpose
    ) -> Narrator:
        return Narrator(
            cast(ListeningParadigm, paradigm),
            words,
            settings.hearing.rest_pause_s,
            purpose,
            settings.speech.speed,
        )

    def count_stimuli(self, number: int) -> str:
        return ngettext("{count} sound", "{count} sounds", number).format(count=number)

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        """Returns no pause, since the paradigm keeps its own after what it has to announce."""
        return 0.0

    def suggests_words(self, settings: Settings) -> bool:
        return False

    def decoder(self, settings: Settings) -> str:
        return settings.hearing.decoder

    def with_decoder(self, settings: Settings, name: str) -> Settings:
        return settings.within("hearing", decoder=name)

    def cautions(self, settings: Settings, result: Result) -> list[str]:
        soa_s = self.soa_s(settings.hearing)
        idle = [str(WRITES_WHEN_IDLE)] if settings.hearing.decision == "paper" else []
        return (other_pace(result.soa_s, soa_s) if soa_s else []) + idle

    def misfit(self, settings: Settings, sounds: Collection[str]) -> bool:
        own = {sound.name for sound in self.sounds(settings)}
        # Any oddball may show a response, since no choice is ever built on it.
        return not set(sounds) <= own or not (sounds or self.measures_only)

    def mismatch(self, settings: Settings, result: Result) -> str:
        if not self.measures_only and not {sound.name for sound in self.sounds(settings)} <= set(
            result.sounds
        ):
            return _(
                "The sounds have changed since this model was trained. Calibrate again, or change them back."
            )
        return ""
