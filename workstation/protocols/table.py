"""The paradigms on offer."""

from models.errors import InputError
from paradigms.matrix.paradigm import CheckerboardParadigm, MatrixParadigm
from paradigms.rsvp import FEW, RsvpParadigm
from workstation.protocols.entry import Entry, EvokedEntry
from workstation.protocols.flashing import FlashingEntry, checkerboard_round, matrix_round, rsvp_round
from workstation.protocols.hearing import (
    CharStreamerEntry,
    HearingEntry,
    MorseEntry,
    OddballEntry,
    Pass2dEntry,
    SpokenEntry,
)
from workstation.protocols.imagery import ImageryEntry
from workstation.protocols.instructed import MOVING_EYES, RESTING_EYES
from workstation.protocols.scp import ScpEntry

FLASHING = {
    "matrix": FlashingEntry("flashing matrix", "Rows and columns", MatrixParadigm, matrix_round),
    "checkerboard": FlashingEntry("checkerboard", "Checkerboard", CheckerboardParadigm, checkerboard_round),
    "rsvp": FlashingEntry("letter stream", "RSVP: no gaze shift", RsvpParadigm, rsvp_round, FEW),
}
BY_EAR: dict[str, HearingEntry] = {
    "pass2d": Pass2dEntry(),
    "charstreamer": CharStreamerEntry(),
    "morse": MorseEntry(),
    "yesno": SpokenEntry(),
    "oddball": OddballEntry(),
}
EVOKED: dict[str, EvokedEntry] = {**FLASHING, **BY_EAR}
PARADIGMS: dict[str, Entry] = {**EVOKED, "imagery": ImageryEntry(), "scp": ScpEntry()}


_FOR_SCREENING: dict[str, Entry] = {"rest": RESTING_EYES, "eyes": MOVING_EYES}


def find_paradigm(name: str) -> Entry:
    if name in _FOR_SCREENING:
        return _FOR_SCREENING[name]
    if name not in PARADIGMS:
        raise InputError(f"There is no paradigm named '{name}'; choose from {', '.join(PARADIGMS)}.")
    return PARADIGMS[name]
