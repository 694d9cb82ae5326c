"""The thresholds for control, and the finding that goes with each verdict."""

from workstation.calibration.figures import ErpFigures
from workstation.records.notes import Note, note
from workstation.records.results import Verdict

SIGNIFICANCE = 0.01
# Below this, 15 rounds of a 6×6 matrix leave about one letter in five wrong.
CONTROL_AUC = 0.70
CONTROL_ACCURACY = 0.70
_CONTROL_SIGNIFICANCE = 0.001


def judge(p_value: float, auc: float, auc_bound: float, artefact: bool) -> Verdict:
    if p_value > SIGNIFICANCE or auc <= 0.5 or artefact:
        return "none"
    return "control" if auc_bound >= CONTROL_AUC else "weak"


def two_class_verdict(p_value: float, accuracy: float) -> Verdict:
    if p_value > SIGNIFICANCE:
        return "none"
    # With a few dozen trials, luck that reaches significance also reaches 70 %. So control asks for more.
    return "control" if accuracy >= CONTROL_ACCURACY and p_value <= _CONTROL_SIGNIFICANCE else "weak"


def two_class_finding(
    verdict: Verdict, eye_driven: bool, eyes_checked: bool, accuracy: float, code: str, **values: str
) -> Note:
    """Returns the finding for a verdict on two classes.

    `code` and `values` are those of the note that says that it works.
    """
    tenths = min(9, round(10 * accuracy))
    return _refusal(verdict, eye_driven) or note(code, tenths=tenths, eyes_checked=eyes_checked, **values)


def _refusal(verdict: Verdict, eye_driven: bool) -> Note | None:
    if eye_driven:
        return note("eye driven")
    if verdict == "none":
        return note("no response")
    return note("weak") if verdict == "weak" else None


def erp_finding(
    verdict: Verdict, eye_driven: bool, eyes_checked: bool, figures: ErpFigures, paradigm: str, spells: bool
) -> Note:
    if refusal := _refusal(verdict, eye_driven):
        return refusal
    # The estimate takes flashes to be independent. It may not promise more than the held-out trials reached.
    accuracy = figures.estimated_accuracy
    reached = min(0.9, accuracy[-1], max(figures.observed_accuracy[-3:], default=1.0))
    rounds = next(count for count, share in enumerate(accuracy, 1) if share >= reached)
    return note(
        "erp works",
        paradigm=paradigm,
        spells=spells,
        tenths=round(10 * reached),
        rounds=rounds,
        eyes_checked=eyes_checked,
    )
