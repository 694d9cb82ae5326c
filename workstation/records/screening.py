"""A screening as it is stored: its blocks, and what each look at their data found."""

from datetime import datetime
from typing import Any, Literal, Self, TypeAlias

from pydantic import Field, ValidationInfo, model_validator

from workstation.records.notes import NO_NOTE, Note
from workstation.records.results import Verdict
from workstation.records.rows import new_id, now
from workstation.records.values import Checked

# Below this, even the small board would take minutes for an answer.
USABLE_AUC = 0.6

Outcome: TypeAlias = Literal[
    "control", "movement", "response", "weak", "none", "eyes", "too little", "too noisy", "described"
]


class Curve(Checked):
    """One line of a `Picture`. Its name is stored in English."""

    name: str
    across: list[float]
    up: list[float]


class Picture(Checked):
    """The curves and scalp maps that go with a block's finding. Its axes' names are stored in English."""

    title: Note
    across: str
    up: str
    curves: list[Curve]
    maps_title: Note = NO_NOTE
    maps: dict[str, list[float]] = Field(default_factory=dict)
    channels: list[str] = Field(default_factory=list)
    positions: list[tuple[float, float]] = Field(default_factory=list)
    limit: float = 1.0


class Rate(Checked):
    """Forecast correct characters a minute, with the range that goes with the AUC's 90 % interval."""

    low: float
    likely: float
    high: float


class Look(Checked):
    """One analysis of all that a block has recorded so far."""

    time: datetime = Field(default_factory=now)
    share: float = 0.0
    """Of the block's error rate, which this look has used up."""
    last: bool = False
    """No more data were planned."""
    verdict: Verdict = "none"
    auc: float | None = None
    auc_error: float = 0.0
    """The standard error."""
    p_value: float = 1.0
    eye_driven: bool = False
    eyes_checked: bool = True
    trials: int = 0
    part_trials: int | None = None
    """How many trials a part of the block had. Looks of earlier releases do not say."""
    trouble: Literal["", "too little", "too noisy"] = ""
    remark: Note = NO_NOTE
    picture: Picture | None = None
    rate: Rate | None = None
    usable_auc: float = USABLE_AUC
    """A block that is surely below this was given up."""

    @model_validator(mode="before")
    @classmethod
    def _keep_earlier_rule(cls, values: Any, info: ValidationInfo) -> Any:
        """Gives a screening that was stored without a rule its old one.

        Version 0.1.0 gave up sooner. What it had finished must not open again.
        """
        is_earlier = info.mode == "json" and isinstance(values, dict) and "usable_auc" not in values
        return values | {"usable_auc": 0.7} if is_earlier else values


class Block(Checked):
    """One paradigm's turn in a screening, with its runs and its interim analyses."""

    id: str = Field(default_factory=new_id)
    kind: str
    reason: Note = NO_NOTE
    """Why the plan has it where it is, or skips it."""
    skipped: bool = False
    practised: bool = False
    run_ids: tuple[str, ...] = ()
    looks: tuple[Look, ...] = ()
    unseen: bool = False
    """A whole part has been recorded since the last look."""
    tiring: int | None = Field(None, ge=1, le=5)
    clear: int | None = Field(None, ge=1, le=5)
    preferred: bool = False


class Screening(Checked):
    """A search for a signal that the patient controls, as an ordered list of blocks."""

    id: str = Field(default_factory=new_id)
    patient_id: str
    started: datetime = Field(default_factory=now)
    changed_at: datetime = Field(default_factory=now)
    blocks: tuple[Block, ...]
    aid: str = Field("", max_length=200)
    """How the patient communicates now."""
    aid_per_minute: float | None = Field(None, ge=0)

    def block(self, block_id: str) -> Block:
        return next(block for block in self.blocks if block.id == block_id)

    def with_block(self, block: Block) -> Self:
        return self.changed(blocks=tuple(block if old.id == block.id else old for old in self.blocks))
