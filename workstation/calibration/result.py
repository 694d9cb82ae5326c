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


def judge(p_value: float, auc: float, auc_bound: float, eye_driven: bool) -> Verdict:
    if p_value > SIGNIFICANCE or auc <= 0.5 or eye_driven:
        return "none"
    return "control" if auc_bound >= CONTROL_AUC else "weak"


def sentence_for(verdict: Verdict, eye_driven: bool, accuracy: Floats, speller: bool) -> str:
    if eye_driven:
        return "The eyes explain this result, so it is no evidence of control by the brain."
    if verdict == "none":
        return "No reliable response was found this time. That says nothing about the patient's awareness."
    if verdict == "weak":
        return "There is a response, but it is too weak or too uncertain to spell with."
    rounds = next((count for count, share in enumerate(accuracy, 1) if share >= 0.9), len(accuracy))
    opening = "The flashing matrix works:" if speller else "The response is clear: in a matrix,"
    return (
        f"{opening} about {min(9, int(10 * accuracy[rounds - 1]))} in 10 letters should be right "
        f"after {rounds} {'round' if rounds == 1 else 'rounds'}."
    )
