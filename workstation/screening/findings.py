"""A screening block's finding, corrected for interim analyses and multiple tests."""

from dataclasses import dataclass
from itertools import pairwise

from models.translation import _, lazy
from workstation.calibration.verdict import CONTROL_AUC
from workstation.protocols.registry import find_paradigm
from workstation.records.notes import note
from workstation.records.results import p_text
from workstation.records.rows import Patient
from workstation.records.screening import Block, Look, Outcome, Screening
from workstation.records.settings import Settings
from workstation.screening.blocks import REST_BETWEEN_S, block_of, part_s, practice_s

ERROR_RATE = 0.05
"""The chance that a whole screening finds anything at all in a patient who has no response."""
MOVEMENT_ERROR_RATE = 0.001
"""A movement's part of it. The blocks are independent, so those for the brain use at most 4.9 %."""
_USUAL_TESTS = 6
MOST_TESTS = 16
# In standard errors: one-sided 0.5 %, which leaves room for several looks.
_SURELY = 2.6
# A p value that is no finding, but worth more data.
_LEAD = 0.1
_EARLIER_PART_TRIALS = {"imagery": 42}
OUTCOME_TITLES = {
    "control": lazy("Works"),
    "movement": lazy("A movement"),
    "response": lazy("A response"),
    "described": lazy("Done"),
    "weak": lazy("Weak"),
    "eyes": lazy("Only the eyes"),
    "none": lazy("Nothing found"),
    "too little": lazy("Too little data"),
    "too noisy": lazy("Too noisy"),
}


@dataclass(frozen=True)
class Finding:
    """A screening block's outcome, corrected for interim analyses and multiple tests."""

    outcome: Outcome
    sentence: str
    settled: bool
    """More of this block is not called for."""
    look: Look | None = None
    lead: bool = False
    """Nothing was shown, and more of it may well show something."""

    @property
    def title(self) -> str:
        return _("Not clear yet") if self.lead else str(OUTCOME_TITLES[self.outcome])


def tests_in(screening: Screening) -> int:
    """Counts the tests of the brain that were or will be tried, repeats too. Skipping earns nothing back."""
    return max(_USUAL_TESTS, sum(not is_movement(block) for block in _tests(screening)))


def is_movement(block: Block) -> bool:
    return find_paradigm(block.kind).scans


def _tests(screening: Screening) -> list[Block]:
    return [b for b in screening.blocks if block_of(b.kind).tests and (not b.skipped or b.looks)]


def error_rate_of(block: Block, screening: Screening) -> float:
    """Returns the chance that this block, with all its looks, finds something where there is nothing."""
    if is_movement(block):
        return MOVEMENT_ERROR_RATE / max(1, sum(map(is_movement, _tests(screening))))
    return ERROR_RATE / tests_in(screening)


def finding_of(block: Block, screening: Screening) -> Finding:
    if not block.looks:
        return Finding(
            "too little", _("Too little has been recorded to tell.") if block.run_ids else "", False
        )
    look = block.looks[-1]
    level = error_rate_of(block, screening) * block.looks[-1].share
    real = look.p_value <= level and look.verdict != "none"
    lowest, highest = ((look.auc or 0.0) + side * _SURELY * look.auc_error for side in (-1, 1))
    # A decoder that has learnt from one part alone underrates a patient.
    planned = look.part_trials or _EARLIER_PART_TRIALS.get(block.kind) or block_of(block.kind).trials
    parts = look.trials / (planned or 1)
    hopeless = parts > 1.5 and highest < look.usable_auc
    complete = look.last and parts >= 0.8 * len(block_of(block.kind).shares)
    if not block_of(block.kind).tests and not look.trouble:
        return Finding("described", str(look.remark), True, look)
    if look.eye_driven:
        return Finding("eyes", str(note("eye driven")), look.last or look.p_value <= level, look)
    if real and find_paradigm(block.kind).measures_only:
        return Finding("response", str(block_of(block.kind).response), True, look)
    if real and is_movement(block):
        return _movement_found(look)
    if real and look.verdict == "control":
        return Finding(
            "control",
            str(note("controls", eyes_checked=look.eyes_checked)),
            look.last or lowest >= CONTROL_AUC,
            look,
        )
    if real:
        return Finding("weak", str(note("weak")), look.last, look)
    if look.trouble == "too noisy":
        return Finding(
            "too noisy",
            _("The signal was too noisy to tell. {remark}").format(remark=look.remark),
            True,
            look,
        )
    if look.trouble or not (complete or hopeless):
        return Finding(
            "too little",
            _("Too little has been recorded to tell. {remark}").format(remark=look.remark).strip(),
            look.last,
            look,
        )
    # Version 0.1.0 did not look for weak signals, and what it put into a patient's file must read the same.
    sought = look.usable_auc < CONTROL_AUC and not find_paradigm(block.kind).measures_only
    lead = look.p_value <= _LEAD and sought and not hopeless
    if is_movement(block):
        sentence = (
            _("Not clear yet: there may be a faint movement.")
            if lead
            else _("No movement followed the cues this time.")
        )
        return Finding("none", sentence, True, look, lead)
    if lead:
        return Finding("none", _("Not clear yet: there may be a weak response."), True, look, lead=True)
    return Finding("none", _("No reliable response was found this time."), True, look)


def _movement_found(look: Look) -> Finding:
    what = "" if look.trouble else f" {look.remark}."
    if look.verdict == "control":
        sentence = _("The patient makes a movement on cue, which is no control by the brain.")
        return Finding("movement", sentence + what, True, look)
    sentence = _("A movement follows some of the cues, which is no control by the brain.")
    return Finding("weak", sentence + what, look.last, look)


def is_open(block: Block, screening: Screening) -> bool:
    return not block.skipped and not finding_of(block, screening).settled


def seconds_left(screening: Screening, settings: Settings, patient: Patient) -> float:
    """Returns the most that is left, with practice and a rest between tests.

    A block that only describes is itself a rest.
    """
    open_blocks = [block for block in screening.blocks if is_open(block, screening)]
    rests = sum(all(block_of(block.kind).tests for block in pair) for pair in pairwise(open_blocks))
    return REST_BETWEEN_S * rests + sum(
        (len(block_of(block.kind).shares) - len(block.looks) - block.unseen)
        * part_s(block.kind, settings, patient)
        + practice_s(block.kind, settings, patient) * (not block.practised and not block.run_ids)
        for block in open_blocks
    )


def state_of(block: Block, finding: Finding) -> str:
    return finding.sentence or (
        _("Skipped. {reason}").format(reason=block.reason).strip() if block.skipped else _("Not done yet.")
    )


def figures_of(finding: Finding) -> str:
    look = finding.look
    return (
        _("AUC {auc:.2f} (0.5 is guessing) in {trials} trials that the model had not seen, {p_text}.").format(
            auc=look.auc, trials=look.trials, p_text=p_text(look.p_value)
        )
        if look and look.auc
        else ""
    )
