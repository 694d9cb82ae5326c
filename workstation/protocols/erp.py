"""What the specs of all P300 paradigms share, by sight or by ear."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from models.erp.catalogue import find_decoder
from models.translation import _, lazy
from paradigms.applications.copying import RandomCues
from paradigms.applications.speech_gate import PaperRule
from paradigms.applications.speller import Speller
from paradigms.interfaces import Application, Grid
from paradigms.symbols import DELETE, SPACE
from paradigms.wording import Wording
from workstation.engine.task import Task
from workstation.engine.transcript import Transcript
from workstation.protocols.spec import ParadigmSpec
from workstation.protocols.spec_values import MorningCheck
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings


@dataclass(frozen=True)
class RoundShape:
    """The size of one round of stimuli, for estimating accuracy and speed."""

    rivals: tuple[int, ...]
    """For each time that a round shows the target: among how many groups it must stand out."""
    slots: int
    options: int


class ErpSpec(ParadigmSpec):
    """A paradigm that reads the event-related potential (P300) after each stimulus."""

    family = "erp"
    evoked = True
    features = MappingProxyType({"erp": lazy("Evoked response")})
    morning_check: MorningCheck | None = MorningCheck(8, top_up_trials=5)
    spells = True
    """Whether one choice is a letter."""

    @abstractmethod
    def round_shape(self, settings: Settings) -> RoundShape: ...

    @abstractmethod
    def check_cues(self, settings: Settings) -> tuple[Grid, Sequence[str]]:
        """Returns what the morning check offers, and which of it is asked for."""

    def check_chance(self, settings: Settings) -> float:
        # Among 36 cells, one right letter in ten is above chance and still of no use.
        return max(0.25, 1 / len(self._asked_for(settings)))

    def _asked_for(self, settings: Settings) -> list[str]:
        return [cue for cue in self.check_cues(settings)[1] if cue not in (SPACE, DELETE)]

    def check_task(
        self,
        settings: Settings,
        classes: tuple[str, ...],
        trials: int,
        words: Wording,
        random: np.random.Generator,
    ) -> Application:
        return RandomCues(self.check_cues(settings)[0], self._asked_for(settings), trials, random)

    def transcript(
        self,
        settings: Settings,
        classes: tuple[str, ...],
        d_prime: float | None,
        grid: Grid | None,
        speller: Speller | None,
    ) -> Task:
        return Transcript(settings.stopping, d_prime, grid, speller)

    def decoder(self, settings: Settings) -> str:
        return settings.decoder

    def with_decoder(self, settings: Settings, name: str) -> Settings:
        return settings.changed(decoder=name)

    def choose_decoder(self, settings: Settings, name: str) -> Settings:
        if name == "default":
            return settings
        find_decoder(name)
        return self.with_decoder(settings, name)

    def follows_drift(self, settings: Settings) -> bool:
        return self.paper_rule(settings) is None

    def paper_rule(self, settings: Settings) -> PaperRule | None:
        if self.by_ear:
            return PaperRule.BY_EAR if settings.hearing.decision == "paper" else None
        return {"fixed": PaperRule.FIXED_ROUNDS, "margins": PaperRule.MARGINS}.get(settings.stopping.rule)

    @property
    def reversible(self) -> bool:
        """Returns False: an inverted response sinks the attended option, and lifts no other one."""
        return False

    def for_retraining(self, settings: Settings, model: ModelRecord) -> Settings:
        return self.with_decoder(settings, model.decoder)


def other_pace(learnt_s: float | None, now_s: float) -> list[str]:
    if not learnt_s or 0.8 < learnt_s / now_s < 1.25:
        return []
    return [
        _("The model learnt from stimuli every {learnt_ms:.0f} ms, not {now_ms:.0f} ms.").format(
            learnt_ms=1000 * learnt_s, now_ms=1000 * now_s
        )
    ]


WRITES_WHEN_IDLE = lazy("This stopping rule also writes while the patient is not attending.")
