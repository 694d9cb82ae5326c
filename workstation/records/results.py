"""What a calibration found. Loading it needs none of the heavy libraries."""

from collections.abc import Collection
from typing import Literal, TypeAlias, get_args

from pydantic import AliasChoices, BaseModel, ConfigDict, Field

from models.translation import Text, _, decimal, lazy
from paradigms.visual_erp.settings import Variant
from workstation.records.notes import NO_NOTE, Note

Verdict: TypeAlias = Literal["control", "weak", "none"]

SCP_TITLES: dict[str, Text] = {
    "threshold": lazy("Threshold"),
    "mixed": lazy("Mixed filter"),
    "lda": "LDA",
    "zda": "ZDA",
    "wavelet-lda": lazy("Wavelet LDA"),
    "wavelet-zda": lazy("Wavelet ZDA"),
}


def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return _("{minutes} min {rest} s").format(minutes=minutes, rest=rest) if minutes else f"{rest} s"


def p_text(p_value: float) -> str:
    return f"p < {decimal(0.001)}" if p_value < 0.001 else f"p = {decimal(p_value, '.3f')}"


class StimulusReport(BaseModel):
    """How the responses to a paradigm's sounds differ and are confused."""

    model_config = ConfigDict(frozen=True)

    subclasses: list[str]
    profile: list[list[float]]
    """RSLDA's weights: row by row, what each subclass lends to that row's mean target."""
    plain_auc: float
    subclass_auc: float
    rivals: list[list[int]]
    """By the result's `sounds`, row by target: how often each was the best rival of a round."""
    confused: list[tuple[str, str]]
    ranks: list[int]
    auc_ncr: float | None


class Speed(BaseModel):
    """The outcome at one stimulus onset asynchrony (SOA)."""

    model_config = ConfigDict(frozen=True)

    soa_s: float
    auc: float
    bits_per_minute: float


class RatedVariant(BaseModel):
    """The outcome of one pace or kind of flash in a search."""

    model_config = ConfigDict(frozen=True)

    variant: Variant
    bits_per_minute: float
    low: float
    """This and the next are the ends of the rate's 95 % interval."""
    high: float
    beats: tuple[int, ...]
    """The places, among those compared, of the variants that it leads beyond chance."""


class Result(BaseModel):
    """A calibration's verdict and cross-validated figures."""

    model_config = ConfigDict(frozen=True)

    verdict: Verdict
    finding: Note = Field(validation_alias=AliasChoices("finding", "sentence"))
    auc: float
    p_value: float
    eye_driven: bool
    eye_auc: float | None
    """From the channels near the eyes alone. None where the channels cannot tell."""
    trials: int
    stimuli: int
    rejected: int
    soa_s: float | None = None
    accuracies: dict[str, float] = {}
    """Of a two-class decoder's outputs, held out. `driving` is the one in use."""
    method_note: Note = Field(NO_NOTE, validation_alias=AliasChoices("method_note", "method"))
    sounds: tuple[str, ...] = ()
    by_stimulus: StimulusReport | None = None
    speeds: tuple[Speed, ...] = ()
    flashes: tuple[Variant, ...] = ()
    """What its calibration showed. Empty where that is not known, as with imported recordings."""
    compared: tuple[RatedVariant, ...] | None = None
    """None unless the calibration was a search, and empty if that had too few trials."""
    movement_kind: Literal["", "shift", "burst"] = ""
    strength_uv: float | None = None
    """The median height of a small movement."""
    warning_notes: tuple[Note, ...] = Field(validation_alias=AliasChoices("warning_notes", "warnings"))

    @property
    def sentence(self) -> str:
        return str(self.finding)

    @property
    def leaks(self) -> bool:
        """Whether the stimulus itself reached the leads, so that the figures say nothing of the patient."""
        return self.finding.code == "stimulus leak"

    @property
    def is_artefact(self) -> bool:
        """Whether the eyes or a leak explain it, so that more of the same would show nothing."""
        return self.eye_driven or self.leaks

    @property
    def is_search(self) -> bool:
        """Whether several variants took turns in it, so that its model fits none of them."""
        return self.compared is not None

    def fits(self, variants: Collection[Variant]) -> bool:
        """Returns whether the model has learnt from each of these kinds of flash, as far as is known."""
        learnt = {variant.kind for variant in self.flashes}
        return not learnt or all(variant.kind in learnt for variant in variants)

    @property
    def method(self) -> str:
        return str(self.method_note)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.warning_notes))


def is_poorer(result: Result, than: Result) -> bool:
    """Tells whether one result has a poorer verdict than another."""
    order = get_args(Verdict)
    return order.index(result.verdict) > order.index(than.verdict)


class Forecast(BaseModel):
    """What a model is expected to give this patient. None is a figure that was not forecast."""

    model_config = ConfigDict(frozen=True)
    without_words: float | None = None
    """Correct characters a minute, as is the next."""
    with_words: float | None = None
    columns: int | None = None
    """Of suggestions, with which `with_words` was reached."""
    bedside: bool = False
    """They count every second, and Speak. Those of earlier versions did not."""
    soa_s: float | None = None
    """The pace of the flashes that they hold for."""
    help_s: float | None = None
    """The median time from Rest to the alarm."""
    need_s: float | None = None
    """The median time to say something on the small board."""

    @property
    def words_help(self) -> bool:
        if self.with_words is None or self.without_words is None:
            return True
        # Reading them costs effort that no forecast sees, so a small gain is not enough.
        return self.with_words > 1.1 * self.without_words


IMAGERY_TITLES: dict[str, Text] = {
    "erd": lazy("Rhythm (ERD)"),
    "lrp": lazy("Shift (LRP)"),
    "hybrid": lazy("Hybrid"),
}


class HelpSeconds(BaseModel):
    """How long a call for help is forecast to take, from Rest to the alarm."""

    model_config = ConfigDict(frozen=True)
    median: float
    p95: float
