"""What a run is asked to do, and what the simulated patient intends in it."""

from dataclasses import dataclass, field
from typing import Literal

from models.evidence.sequential_check import SequentialCheck
from paradigms.applications.registry import APPLICATIONS
from paradigms.interfaces import Grid
from paradigms.symbols import PHRASES
from workstation.records.rows import RunKind, new_id
from workstation.records.settings import Settings


@dataclass(frozen=True)
class RunPlan:
    """All that the engine's process needs to start a run."""

    kind: RunKind
    session_id: str
    text: str = ""
    """The text to copy."""
    resting: bool = False
    """The patient was resting when the last run stopped."""
    follows: bool = False
    """The stimuli come with the samples, from a recording or another program."""
    grid: Grid | None = None
    """Their matrix, where it is known."""
    settings: Settings | None = None
    """In place of the patient's own, as for a block of a screening."""
    trials: int | None = None
    """End a calibration after this many."""
    run_id: str = field(default_factory=new_id)
    model_id: str = ""
    """In place of the model in use, as on a day with an electrode less."""
    applications: tuple[str, ...] = field(default_factory=lambda: tuple(APPLICATIONS))
    daily_check: bool = False
    check: SequentialCheck | None = None
    """The limits of the morning's check. Without them, a `daily_check` is the practice after one."""
    doubtful: bool = False
    """The morning's check was not passed: the small board alone, at a higher certainty."""
    cap_handled: bool = False
    """Someone has handled the cap since the signal was last shown to work, so statements wait for a sign."""
    night: bool = False
    """It was night when the last run stopped."""
    switch_pressed: bool = False
    """The switch has been pressed in an earlier run since Start."""


@dataclass(frozen=True)
class Intent:
    """What the simulated patient sets out to do."""

    kind: Literal["write", "speak", "phrase", "rest", "help", "play", "sleep", "choose"]
    """`speak` writes the text and then has it spoken. `sleep` attends to nothing until the next intent.

    `choose` opens the application, and takes the options that the text names, with ">" between them.
    """
    text: str = ""
    application_name: str = PHRASES
    """Of the application in which the phrase is to be found."""
