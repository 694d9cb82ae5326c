"""What a run is asked to do."""

from dataclasses import dataclass

from paradigms.seam import Grid
from workstation.store.records import RunKind


@dataclass(frozen=True)
class RunPlan:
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
