"""The synthetic head's willed and unwilled movements."""

import numpy as np
import pytest

from devices.synthetic.head import Head
from devices.synthetic.profiles import PROFILES, TWITCH
from devices.synthetic.ward import WARDS, Ward

CHANNELS, RATE_HZ, TRIES, APART_S = ("Fp1", "F7", "F8", "Oz"), 125, 50, 3


def added(profile, ward=None, tries=TRIES):
    """Returns what the tries and the ward add to the background, shaped (tries, samples, channels)."""
    head, plain = (Head(PROFILES[profile], 0, CHANNELS, RATE_HZ, each) for each in (ward, None))
    for number in range(tries):
        head.perform("move", APART_S * number, 3.0)
    count = TRIES * APART_S * RATE_HZ
    return (head.produce(count) - plain.produce(count)).reshape(TRIES, -1, len(CHANNELS))


def test_a_twitch_is_a_faint_late_burst_of_one_muscle_that_sometimes_fails():
    tries = added("twitch")
    made = tries[np.abs(tries[:, :, 0]).max(axis=1) > 1]
    assert 0.75 < len(made) / TRIES < 0.95
    starts_s = (np.abs(made[:, :, 0]) > 1).argmax(axis=1) / RATE_HZ
    assert np.median(starts_s) == pytest.approx(TWITCH.latency_s, abs=0.1)
    assert np.abs(made.mean(axis=1)).max() < 0.1
    assert np.abs(made[:, :, 2:]).max() < 1


def test_a_glance_shifts_the_two_temples_against_each_other():
    _brow, left, right, _back = added("eye-mover").mean(axis=(0, 1))
    assert right == pytest.approx(-left, rel=0.05)
    assert right > 3


@pytest.mark.parametrize("profile", ["no-control", "no-gaze"])
def test_some_patients_have_no_movement(profile):
    assert not added(profile).any()
    assert not PROFILES[profile].moves_eyes


def test_a_sleeper_makes_no_movement_at_a_cue():
    cued, left_alone = (added("eye-mover", WARDS["asleep"], tries) for tries in (TRIES, 0))
    np.testing.assert_array_equal(cued, left_alone)


def test_natural_eye_movements_come_at_about_the_wards_rate():
    moving = np.abs(added("no-control", WARDS["looking-about"], 0)).max(axis=2).ravel() > 1
    # Some overlap, and count as one.
    assert 14 < np.sum(np.diff(moving.astype(int)) > 0) / (TRIES * APART_S / 60) < 30


def test_movements_are_the_same_however_they_are_read():
    ward = Ward(glances_per_minute=60, spasms_per_hour=1200)
    whole, pieces = (Head(PROFILES["twitch"], 1, CHANNELS, RATE_HZ, ward) for _ in range(2))
    for head in (whole, pieces):
        head.move(1.0)
    joined = np.vstack([pieces.produce(count) for count in (1, 0, 290, 7, 2202)])
    np.testing.assert_allclose(joined, whole.produce(2500), atol=1e-3)
