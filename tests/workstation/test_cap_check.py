"""The first-contact check's judgement of a cap's unit and channel order."""

import numpy as np
import pytest

from devices.synthetic.head import CAP, Head
from devices.synthetic.profiles import PROFILES
from tests.material import EIGHT, real_recordings
from workstation.calibration.cap_check import judge_alpha, judge_blinks, judge_unit
from workstation.records.first_contact import Outcome

PASSED, MEND, UNCLEAR, NOT_CHECKED = Outcome.PASSED, Outcome.MEND, Outcome.UNCLEAR, Outcome.NOT_CHECKED


def doing(task, seed=3):
    head = Head(PROFILES["typical"], seed)
    for onset_s in range(0, 29, 2) if task == "blink" else [0]:
        head.perform(task, onset_s, 30.0)
    return head.produce(7500)


OPEN, BLINK, CLOSED = map(doing, ("open", "blink", "closed"))


def swapped(samples, one, other):
    order = [CAP.index({one: other, other: one}.get(name, name)) for name in CAP]
    return samples[:, order]


def with_a_loose_electrode(samples):
    jumps = np.zeros_like(samples)
    jumps[:, CAP.index("Fp1")] = 300 * (np.arange(len(samples)) % 500 < 50)
    return samples + jumps


@pytest.mark.parametrize(
    ("samples", "outcome"),
    [
        (BLINK, PASSED),
        (-BLINK, PASSED),
        (BLINK[:, ::-1], MEND),
        (swapped(BLINK, "Fp1", "Oz"), MEND),
        (BLINK - BLINK[:, :1], UNCLEAR),
        (CLOSED, UNCLEAR),
        (with_a_loose_electrode(CLOSED), UNCLEAR),
        (BLINK[:2500], UNCLEAR),
        (0 * BLINK, UNCLEAR),
        (np.nan * BLINK, UNCLEAR),
    ],
)
def test_blinks_pass_only_on_the_forehead(samples, outcome):
    assert judge_blinks(samples, 250.0, CAP).outcome is outcome


@pytest.mark.parametrize(
    ("opened", "closed", "outcome"),
    [
        (OPEN, CLOSED, PASSED),
        (OPEN[:, ::-1], CLOSED[:, ::-1], MEND),
        (swapped(OPEN, "Fp1", "Oz"), swapped(CLOSED, "Fp1", "Oz"), UNCLEAR),
        (OPEN, BLINK, UNCLEAR),
        (OPEN, CLOSED[:0], UNCLEAR),
        (0 * OPEN, 0 * CLOSED, UNCLEAR),
    ],
)
def test_closed_eyes_pass_only_with_alpha_at_the_back(opened, closed, outcome):
    assert judge_alpha(opened, closed, 250.0, CAP).outcome is outcome


@pytest.mark.parametrize(
    ("factor", "outcome"),
    [(1, PASSED), (1e-3, MEND), (1e3, MEND), (10, UNCLEAR), (0, MEND), (np.nan, UNCLEAR)],
)
def test_only_the_size_of_eeg_passes(factor, outcome):
    assert judge_unit(factor * OPEN + 20_000, 250.0).outcome is outcome


def test_frequent_blinks_do_not_hide_one_another():
    assert {judge_blinks(doing("blink", seed), 250.0, CAP).outcome for seed in range(8)} == {PASSED}


def test_a_cap_without_the_needed_places_is_not_checked():
    numbered = [f"EEG{n}" for n in range(1, 17)]
    assert judge_blinks(BLINK[:, :8], 250.0, EIGHT).outcome is NOT_CHECKED
    assert judge_blinks(BLINK, 250.0, numbered).outcome is NOT_CHECKED
    assert judge_alpha(OPEN[:, :9], CLOSED[:, :9], 250.0, CAP[:9]).outcome is NOT_CHECKED


def test_a_real_cap_passes_in_its_true_order_and_not_reversed():
    if not (recordings := real_recordings("imagery-physionet/S001R0[12].edf")):
        pytest.skip("The real recordings are not here.")
    # The whole minute, since nobody asked for these blinks.
    opened, closed = (each.samples[:9600, each.montage.columns(CAP)] for each in recordings)
    for order, outcome in ((slice(None), PASSED), (slice(None, None, -1), MEND)):
        assert judge_blinks(opened[:, order], 160.0, CAP).outcome is outcome
        assert judge_alpha(opened[:, order], closed[:, order], 160.0, CAP).outcome is outcome
