"""Everything that a clinician can set for one patient."""

from typing import Any, Literal, Self, TypeAlias

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from models.erp.catalogue import DEFAULT_DECODER
from models.errors import InputError
from paradigms.matrix.layout import make_grid, preset_for
from paradigms.matrix.settings import MatrixSettings
from paradigms.seam import Grid
from paradigms.stopping import Stopping

Reference: TypeAlias = Literal["recorded", "average", "mastoids"]


class Checked(BaseModel):
    """A frozen value whose complaints are sentences."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def checked(cls, **fields: Any) -> Self:
        try:
            return cls(**fields)
        except ValidationError as error:
            first = error.errors()[0]
            if first["type"] == "value_error":
                raise InputError(str(first["ctx"]["error"])) from error
            raise InputError(
                f"{str(first['loc'][-1]).replace('_', ' ').capitalize()}: {first['msg']}."
            ) from error

    def changed(self, **changes: Any) -> Self:
        return self.checked(**(dict(self) | changes))


class ImpedanceLimits(Checked):
    good_kohm: float = Field(5.0, gt=0)
    usable_kohm: float = Field(10.0, gt=0)

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.good_kohm > self.usable_kohm:
            raise ValueError("The limit for a good contact cannot lie above the limit for a usable one.")
        return self


class Settings(Checked):
    paradigm: str = "matrix"
    grid: Grid = Field(default_factory=lambda: preset_for("en"))
    matrix: MatrixSettings = MatrixSettings()
    stopping: Stopping = Stopping()
    countdown_s: float = Field(5.0, ge=0, le=120)
    pause_s: float = Field(3.5, ge=1, le=60)
    calibration_trials: int = Field(8, ge=3, le=100)
    calibration_rounds: int = Field(10, ge=2, le=50)
    decoder: str = DEFAULT_DECODER
    reference: Reference = "recorded"
    limits: ImpedanceLimits = ImpedanceLimits()
    left_out: tuple[str, ...] = ()
    full_screen: bool = False
    """Also with a single monitor. A second monitor is always filled."""

    @field_validator("grid")
    @classmethod
    def _check_grid(cls, grid: Grid) -> Grid:
        return make_grid(grid)
