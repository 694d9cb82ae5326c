"""The paradigms on offer."""

from typing import TypeAlias

from models.errors import InputError
from paradigms.matrix.paradigm import CheckerboardParadigm, MatrixParadigm
from paradigms.rsvp import FEW, RsvpParadigm
from workstation.protocols.flashing import FlashingEntry, checkerboard_round, matrix_round, rsvp_round
from workstation.protocols.imagery import ImageryEntry
from workstation.protocols.scp import ScpEntry

Entry: TypeAlias = FlashingEntry | ImageryEntry | ScpEntry

FLASHING = {
    "matrix": FlashingEntry("flashing matrix", "Rows and columns", MatrixParadigm, matrix_round),
    "checkerboard": FlashingEntry("checkerboard", "Checkerboard", CheckerboardParadigm, checkerboard_round),
    "rsvp": FlashingEntry("letter stream", "RSVP: no gaze shift", RsvpParadigm, rsvp_round, FEW),
}
PARADIGMS: dict[str, Entry] = {**FLASHING, "imagery": ImageryEntry(), "scp": ScpEntry()}


def find_paradigm(name: str) -> Entry:
    if name not in PARADIGMS:
        raise InputError(f"There is no paradigm named '{name}'; choose from {', '.join(PARADIGMS)}.")
    return PARADIGMS[name]
