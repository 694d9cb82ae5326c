"""What a clinician can set for motor imagery and for slow potentials."""

from typing import Literal, Self, TypeAlias

from pydantic import BaseModel, ConfigDict, Field, model_validator

from models.translation import _

SHORTEST_REST_S = 3.0
RELAXING = "rest"
"""The class of a trial in which the patient is cued to do nothing."""

Pair: TypeAlias = Literal["movements", "relaxing", "best"]


class ImagerySettings(BaseModel):
    """The settings of motor imagery, after Höhne (2015, chapter 5)."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    movements: tuple[Literal["left", "right", "feet"], ...] = Field(("left", "right", "feet"), min_length=1)
    pair: Pair = "best"
    """Two movements, a movement against relaxing, or the better of those. One movement leaves no choice."""
    attempted: bool = False
    task_s: float = Field(5.0, ge=2, le=15)
    rest_s: float = Field(4.0, ge=SHORTEST_REST_S, le=30)
    """At least 3 s: a rebound is read 1.5 s into it, and the next options must still be read."""
    trials_per_class: int = Field(25, ge=10, le=100)
    copy_trials: int = Field(20, ge=10, le=100)
    voice: bool = False
    tone: bool = False
    threshold: float = Field(0.3, ge=0, le=1.5)
    drive: Literal["erd", "lrp", "hybrid"] | None = None
    band_hz: tuple[float, float] | None = None
    span_s: tuple[float, float] | None = None
    rhythm: Literal["sensorimotor", "csp"] | None = None
    """None takes the first, unless the patient's trials clearly favour CSP."""
    tangent: bool = False
    """CSP with tangent vectors. Like a band set by hand, it outranks `rhythm`."""
    corrects_bias: bool = True
    """Follow drift in free use."""
    early_feedback: bool = True
    """After each calibration trial."""

    @property
    def cued(self) -> tuple[str, ...]:
        """The classes of a calibration."""
        if self.pair == "movements" and len(self.movements) > 1:
            return self.movements
        return (*self.movements, RELAXING)

    @model_validator(mode="after")
    def _check_spans(self) -> Self:
        if self.band_hz and not 1 <= self.band_hz[0] <= self.band_hz[1] - 1 <= 44:
            raise ValueError(_("The band must lie between 1 and 45 Hz and be at least 1 Hz wide."))
        if self.span_s and not 0 <= self.span_s[0] <= self.span_s[1] - 0.5 <= self.task_s + 1:
            raise ValueError(_("The interval must last at least 0.5 s and end at most 1.5 s after the task."))
        return self


class ScpSettings(BaseModel):
    """The settings of slow potentials, after Hinterberger (2003). The two phases of a trial last 2 s each."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    method: Literal["threshold", "mixed", "lda", "zda", "wavelet-lda", "wavelet-zda"] | None = "mixed"
    """None takes the best of them at each training."""
    run_trials: int = Field(80, ge=20, le=200)
    rest_s: float = Field(0.5, ge=0.5, le=20)
    """Between trials, for the reward."""
    by_sound: bool = False
    fixed_tree: bool = False
    daily_reference: bool = True
    corrects_bias: bool = True
