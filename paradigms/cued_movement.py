"""Cued trials in which the patient makes their small movement, or keeps still."""

from collections.abc import Mapping

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from models.movement.forms import Form
from paradigms.instructed import InstructionBoard
from paradigms.interfaces import Choice, Evidence, Offer, Reason, Stimulus

LONGEST_WINDOW_S = 25.0
LONGEST_WAIT_S = 1.2
"""Each cue is put off by up to this long, so that no rhythm can pass for an answer to it."""


class MovementSettings(BaseModel):
    """What a clinician can set for the cued trials. Scanning has the settings of a switch."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    window_s: float = Field(3.0, ge=2, le=LONGEST_WINDOW_S)
    """How long after its cue the movement may come."""
    trials: int = Field(24, ge=12, le=200)
    """In a calibration or a copy block."""
    form: Form | None = None
    """The only form of movement that a calibration looks for, as `--decoder` asks."""


class CuedMovement:
    """Gives one task period a trial, and chooses the second class if the decoder found a movement in it.

    The display and the voice take the cue from the page, so it never passes through here.
    """

    board = InstructionBoard()

    def __init__(self, classes: tuple[str, str], window_s: float, random: np.random.Generator) -> None:
        self._classes = classes
        self._window_s = window_s
        self._random = random
        self._coming: list[Stimulus] = []

    def begin(self, offer: Offer, start_s: float) -> None:
        due_s = start_s + self._random.uniform(0, LONGEST_WAIT_S)
        self._coming = [Stimulus(due_s, self._window_s, self._classes[1:], "task", self._classes)]

    def plan(self, until_s: float) -> list[Stimulus]:
        return [self._coming.pop()] if self._coming and self._coming[0].due_s <= until_s else []

    def observe(self, evidence: Evidence) -> Choice | None:
        if not evidence.final:
            return None
        if evidence.score is None:
            return Choice(None, 0.0, 1, Reason.DISTURBED)
        return Choice(self._classes[evidence.score > 0], 1.0, 1)

    def beliefs(self) -> Mapping[str, float]:
        return {}
