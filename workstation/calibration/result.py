"""What a calibration found. Loading it needs none of the heavy libraries."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from pydantic import BaseModel, ConfigDict

from models.arrays import Floats

Verdict: TypeAlias = Literal["control", "weak", "none"]

SIGNIFICANCE = 0.01
# Below this, 15 rounds of a 6×6 matrix leave about one letter in five wrong.
CONTROL_AUC = 0.70


class Result(BaseModel):
    model_config = ConfigDict(frozen=True)

    verdict: Verdict
    sentence: str
    auc: float
    p_value: float
    eye_driven: bool
    eye_auc: float | None
    """From the channels near the eyes alone. None where the channels cannot tell."""
    trials: int
    stimuli: int
    rejected: int
    soa_s: float
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Figures:
    """Rows follow the model's channels; curves start at one round."""

    times_s: Floats
    positions: Floats
    """NaN for a channel whose place is unknown."""
    target_uv: Floats
    nontarget_uv: Floats
    signed_r2: Floats
    estimated_accuracy: Floats
    observed_accuracy: Floats
    bits_per_minute: Floats
    target_scores: Floats
    """Held out and standardized, as are the non-targets'. NaN is a rejected epoch."""
    nontarget_scores: Floats


class Forecast(BaseModel):
    """Correct characters a minute."""

    model_config = ConfigDict(frozen=True)

    without_words: float
    with_words: float

    @property
    def words_help(self) -> bool:
        # Reading them costs effort that no forecast sees, so a small gain is not enough.
        return self.with_words > 1.1 * self.without_words


def judge(p_value: float, auc: float, auc_bound: float, eye_driven: bool) -> Verdict:
    if p_value > SIGNIFICANCE or auc <= 0.5 or eye_driven:
        return "none"
    return "control" if auc_bound >= CONTROL_AUC else "weak"


def sentence_for(
    verdict: Verdict, eye_driven: bool, eyes_checked: bool, figures: Figures, paradigm: str
) -> str:
    if eye_driven:
        return "The eyes explain this result, so it is no evidence of control by the brain."
    if verdict == "none":
        return "No reliable response was found this time. That says nothing about the patient's awareness."
    if verdict == "weak":
        return "There is a response, but it is too weak or too uncertain to spell with."
    # The estimate takes flashes to be independent. It may not promise more than the held-out trials reached.
    accuracy = figures.estimated_accuracy
    reached = min(0.9, accuracy[-1], max(figures.observed_accuracy[-3:], default=1.0))
    rounds = next(count for count, share in enumerate(accuracy, 1) if share >= reached)
    opening = f"The {paradigm} works:" if paradigm else "The response is clear: in a matrix,"
    return (
        f"{opening} about {round(10 * reached)} in 10 letters should be right "
        f"after {rounds} {'round' if rounds == 1 else 'rounds'}."
    ) + ("" if eyes_checked else " These channels cannot rule out the eyes as its source.")
