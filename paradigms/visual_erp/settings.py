"""What a clinician can set for the matrix speller."""

import math
from typing import Any, Literal, Self, TypeAlias

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, model_validator

from models.translation import _

AMCALAR = (0.125, 0.175)
"""Seconds lit and dark (Amcalar 2010, chapters 3 and 5)."""
PACES_S = (0.1, 0.125, 0.15, 0.175, 0.225, 0.3, 0.4, 0.5)
FEWEST_PACES = 3
"""To draw a trend through."""
Sought: TypeAlias = Literal["pace", "kind"]
"""What a search varies."""


def lit_and_dark(soa_s: float) -> dict[str, float]:
    lit_s = min(AMCALAR[0], round(soa_s / 2, 3))
    return {"lit_s": lit_s, "dark_s": round(soa_s - lit_s, 3)}


class Variant(BaseModel):
    """One pace and kind of flash, as a search compares them and a model learns from them."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    soa_s: float = Field(ge=0.075, le=2.0)
    checkerboard: bool
    highlight: Literal["glyph", "background"]
    colours: bool

    @property
    def kind(self) -> tuple[bool, str, bool]:
        """Returns all of it but the pace."""
        return self.checkerboard, self.highlight, self.colours


class MatrixSettings(BaseModel):
    """The timing and look of the flashes."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    lit_s: float = Field(0.062, ge=0.016, le=1.0)
    dark_s: float = Field(0.063, ge=0.016, le=1.984)
    comfortable_s: float = Field(0.1, ge=0.075, le=2.0)
    """The fastest pace that the patient finds comfortable. The search for the best goes no faster."""
    paces_s: tuple[float, ...] = ()
    """The paces of a search that an earlier release recorded. It did not note their order."""
    turns: tuple[Variant, ...] = ()
    """What each trial shows, in the settings of a run that is a search."""
    groups: Literal["telling", "lines"] = "telling"
    """What flashes once there is a model: the cells that tell most, or rows and columns."""
    word_columns: int = Field(2, ge=1, le=2)
    """Of suggestions, at most."""
    highlight: Literal["glyph", "background"] = "glyph"
    colours: bool = False
    font: str = ""
    """A font family; empty for the system's."""

    @property
    def soa_s(self) -> float:
        return self.lit_s + self.dark_s

    @property
    def searches(self) -> bool:
        return bool(self.turns or self.paces_s)

    def turn(self, trial: int) -> Variant:
        """Returns what a search shows in a trial. They count from 1, and a repeated letter is a new one."""
        return self.turns[(trial - 1) % len(self.turns)]

    def shown_as(self, variant: Variant) -> Self:
        """Returns these settings with the variant's pace and look."""
        timing = {} if math.isclose(variant.soa_s, self.soa_s) else lit_and_dark(variant.soa_s)
        return self.model_copy(update={"highlight": variant.highlight, "colours": variant.colours, **timing})

    @model_validator(mode="before")
    @classmethod
    def _keep_look(cls, fields: Any, info: ValidationInfo) -> Any:
        """Gives a patient who was stored before there was a choice the board that they know."""
        stored = info.mode == "json" and isinstance(fields, dict)
        return {"groups": "lines", "word_columns": 1} | fields if stored else fields

    @model_validator(mode="after")
    def _check_interval(self) -> "MatrixSettings":
        if not 0.075 <= round(self.soa_s, 6) <= 2.0:
            raise ValueError(_("Lit and dark time together must be between 75 ms and 2 s."))
        return self
