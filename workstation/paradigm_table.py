"""The paradigms on offer."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from models.errors import InputError
from paradigms.matrix.paradigm import MatrixParadigm
from paradigms.seam import Paradigm
from workstation.settings import Settings


@dataclass(frozen=True)
class ParadigmEntry:
    title: str
    flashes: bool
    build: Callable[[Settings, float, np.random.Generator], Paradigm]
    """From the patient's settings and the calibrated separation of the scores."""


PARADIGMS = {
    "matrix": ParadigmEntry(
        "flashing matrix",
        True,
        lambda s, separation, random: MatrixParadigm(s.matrix, s.stopping, separation, random),
    ),
}


def find_paradigm(name: str) -> ParadigmEntry:
    if name not in PARADIGMS:
        raise InputError(f"There is no paradigm named '{name}'; choose from {', '.join(PARADIGMS)}.")
    return PARADIGMS[name]
