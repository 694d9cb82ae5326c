"""The paradigms on offer."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from models.errors import InputError
from paradigms.applications.copying import calibration_task
from paradigms.applications.cued import CuedClasses
from paradigms.flashing import FlashingParadigm
from paradigms.matrix.layout import symbols_in
from paradigms.matrix.orders import checkerboard_rounds, lines_of
from paradigms.matrix.paradigm import CheckerboardParadigm, MatrixParadigm
from paradigms.rsvp import FEW, RsvpParadigm
from paradigms.seam import Application, Grid, Paradigm
from paradigms.stopping import Stopping
from paradigms.two_way.paradigm import Pace, TwoWayParadigm
from paradigms.wording import Wording
from workstation.engine.decoding import AFTERMATH_S
from workstation.settings import Settings


@dataclass(frozen=True)
class RoundShape:
    rivals: tuple[int, ...]
    """For each time that a round shows the target: among how many groups it must stand out."""
    slots: int


def _matrix_round(grid: Grid) -> RoundShape:
    counts = tuple(len(lines) for lines in lines_of(grid) if lines)
    return RoundShape(counts, sum(counts))


def _checkerboard_round(grid: Grid) -> RoundShape:
    slots = len(next(checkerboard_rounds(grid, np.random.default_rng(0))))
    # Regrouped every round, so this is only roughly a matrix of that many cells.
    return RoundShape((math.ceil(math.sqrt(len(symbols_in(grid)))),) * 2, slots)


def _rsvp_round(grid: Grid) -> RoundShape:
    return RoundShape((len(symbols_in(grid)),), len(symbols_in(grid)))


@dataclass(frozen=True)
class FlashingEntry:
    title: str
    description: str
    kind: type[FlashingParadigm]
    round_shape: Callable[[Grid], RoundShape]
    calibration_options: int | None = None
    """Calibrate among this few options, where a round of all would hold too few targets."""
    family = "erp"
    flashes = True
    free_from = 0.0

    def build(
        self,
        settings: Settings,
        separation: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
    ) -> Paradigm:
        return self.kind(settings.matrix, settings.stopping, separation, random)

    def build_for_calibration(self, settings: Settings, random: np.random.Generator) -> Paradigm:
        return self.kind(settings.matrix, Stopping(rule="fixed", rounds=self._rounds(settings)), 0.0, random)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        return calibration_task(settings.grid, settings.calibration_trials, self.calibration_options, random)

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        return settings.pause_s

    def speaks_cues(self, settings: Settings) -> bool:
        return False

    def calibration_s(self, settings: Settings) -> float:
        slots = self._rounds(settings) * (self.calibration_options or self.round_shape(settings.grid).slots)
        return settings.calibration_trials * (slots * settings.matrix.soa_s + settings.pause_s + AFTERMATH_S)

    def instruction(self, settings: Settings) -> str:
        return "Ask the patient to silently count each flash of the marked letter."

    def _rounds(self, settings: Settings) -> int:
        """As many targets as the matrix would give, which shows each twice a round."""
        return settings.calibration_rounds * (2 if self.calibration_options else 1)


class ImageryEntry:
    title = "motor imagery"
    description = "Motor imagery"
    family = "imagery"
    flashes = False
    free_from = 0.7

    def build(
        self,
        settings: Settings,
        separation: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
    ) -> Paradigm:
        own = settings.imagery
        return TwoWayParadigm(
            classes, Pace(own.task_s, own.rest_s, own.threshold), settings.stopping, separation
        )

    def build_for_calibration(self, settings: Settings, random: np.random.Generator) -> Paradigm:
        return self.build(settings, 0.0, random, settings.imagery.movements)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        """A copy block with the model's classes or, without them, a calibration."""
        own = settings.imagery
        trials = own.copy_trials if classes else own.trials_per_class * len(own.movements)
        return CuedClasses(classes or own.movements, trials, bool(classes), words, random)

    def pause_s(self, settings: Settings, calibrating: bool) -> float:
        # A calibration trial ends only once its aftermath is recorded, which is rest too.
        return settings.imagery.rest_s - AFTERMATH_S * calibrating

    def speaks_cues(self, settings: Settings) -> bool:
        return settings.imagery.voice

    def calibration_s(self, settings: Settings) -> float:
        own = settings.imagery
        return own.trials_per_class * len(own.movements) * (own.task_s + own.rest_s)

    def instruction(self, settings: Settings) -> str:
        effort = "try to move" if settings.imagery.attempted else "imagine moving"
        return f"Ask the patient to {effort} the named limb while the cue stays, with the eyes on the centre."


FLASHING = {
    "matrix": FlashingEntry("flashing matrix", "Rows and columns", MatrixParadigm, _matrix_round),
    "checkerboard": FlashingEntry("checkerboard", "Checkerboard", CheckerboardParadigm, _checkerboard_round),
    "rsvp": FlashingEntry("letter stream", "RSVP: no gaze shift", RsvpParadigm, _rsvp_round, FEW),
}
PARADIGMS: dict[str, FlashingEntry | ImageryEntry] = {**FLASHING, "imagery": ImageryEntry()}


def find_paradigm(name: str) -> FlashingEntry | ImageryEntry:
    if name not in PARADIGMS:
        raise InputError(f"There is no paradigm named '{name}'; choose from {', '.join(PARADIGMS)}.")
    return PARADIGMS[name]
