"""The paradigms on offer."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from models.errors import InputError
from paradigms.flashing import FlashingParadigm
from paradigms.matrix.layout import symbols_in
from paradigms.matrix.orders import checkerboard_rounds, lines_of
from paradigms.matrix.paradigm import CheckerboardParadigm, MatrixParadigm
from paradigms.rsvp import FEW, RsvpParadigm
from paradigms.seam import Grid, Paradigm
from workstation.settings import Settings

_Builder = Callable[[Settings, float, np.random.Generator], Paradigm]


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
class ParadigmEntry:
    title: str
    description: str
    build: _Builder
    """From the patient's settings and the calibrated separation of the scores."""
    round_shape: Callable[[Grid], RoundShape]
    flashes: bool = True
    calibration_options: int | None = None
    """Calibrate among this few options, where a round of all would hold too few targets."""

    def calibration_rounds(self, settings: Settings) -> int:
        """As many targets as the matrix would give, which shows each twice a round."""
        return settings.calibration_rounds * (2 if self.calibration_options else 1)


def _flashing(kind: type[FlashingParadigm]) -> _Builder:
    return lambda settings, separation, random: kind(settings.matrix, settings.stopping, separation, random)


PARADIGMS = {
    "matrix": ParadigmEntry("flashing matrix", "Rows and columns", _flashing(MatrixParadigm), _matrix_round),
    "checkerboard": ParadigmEntry(
        "checkerboard",
        "Checkerboard: no neighbours together",
        _flashing(CheckerboardParadigm),
        _checkerboard_round,
    ),
    "rsvp": ParadigmEntry(
        "letter stream",
        "RSVP: one at a time, no gaze shift",
        _flashing(RsvpParadigm),
        _rsvp_round,
        calibration_options=FEW,
    ),
}


def find_paradigm(name: str) -> ParadigmEntry:
    if name not in PARADIGMS:
        raise InputError(f"There is no paradigm named '{name}'; choose from {', '.join(PARADIGMS)}.")
    return PARADIGMS[name]
