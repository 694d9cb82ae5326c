"""The bounds on what stray movements and reflexes can confirm."""

from itertools import accumulate, islice

import numpy as np
import pytest

from models.evidence.allowance import Allowance
from paradigms import symbols as cell
from paradigms.interfaces import Offer
from paradigms.switch.beats import Beats, Delays, Pace
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.knock import Knock
from paradigms.switch.trust import MovementTrust
from tests.movement_presses import confirm, glances
from tests.switch_presses import ventilator

PACE = Pace(0.45, 0.6, 0.6)
KEYS = Offer(
    dict.fromkeys(["A", cell.DELETE, cell.SPEAK, cell.HELP], 1.0), undoable=frozenset({"A", cell.DELETE})
)


def new_trust():
    return MovementTrust(SwitchSettings(), None, np.random.default_rng(0), PACE)


def follow(cues):
    confirm(cues, [], lambda beat: 0.45 if beat.symbols else None)
    return cues


@pytest.mark.parametrize("cause", ["glances", "ventilator", "reflex"])
def test_what_ignores_the_draw_passes_no_more_often_than_its_evidence_says(cause):
    random, passed = np.random.default_rng(0), 0
    gaps = {"glances": glances(25, random), "ventilator": ventilator(3.0), "reflex": iter(())}[cause]
    for _ in range(400):
        cues = Beats("A", 10, SwitchSettings(), Delays(PACE), None, random)
        confirm(cues, accumulate(islice(gaps, 40)), lambda beat: 0.45 if cause == "reflex" else None)
        passed += cues.passed
    assert 0 < passed <= 48


@pytest.mark.parametrize("every_s", [10.0, 600.0, 7200.0])
def test_any_number_of_attempts_spends_under_half_an_error_in_100_hours(every_s):
    allowance = Allowance(100)
    spent = sum(1 / allowance.spend(now_s) for now_s in np.arange(0, 100 * 3600, every_s).tolist())
    assert spent <= 0.27


@pytest.mark.parametrize("option", [cell.HELP, cell.SPEAK, "A"])
def test_failed_attempts_raise_the_evidence_and_passed_ones_do_not(option):
    trust, evidence = new_trust(), []
    for failed in (0, 0, 6):
        trust.lapse()
        for _ in range(failed):
            trust.cues_for(option, KEYS, 0.0)
        trust.add_outcome(cues := follow(trust.cues_for(option, KEYS, 0.0)))
        evidence.append(cues.evidence)
    assert 100 <= min(evidence) <= max(evidence[:2]) < 2000 < 6400 <= evidence[2]


def test_unchecked_movements_take_back_one_step_more_than_they_wrote():
    trust = new_trust()
    assert [trust.cues_for(each, KEYS, 0.0) for each in ("A", cell.DELETE, cell.DELETE)] == [None] * 3
    assert trust.cues_for(cell.DELETE, KEYS, 0.0)


def test_the_thirteenth_unchecked_choice_is_checked():
    trust = new_trust()
    assert [bool(trust.cues_for("A", KEYS, 0.0)) for _ in range(13)] == [False] * 12 + [True]


def knocks(knock, gaps, count, start_s=0.0, beside_eeg=False):
    times_s = accumulate(islice(gaps, count), initial=start_s)
    return [now_s for now_s in times_s if knock.add(now_s, beside_eeg)]


def test_three_movements_knock_and_wandering_eyes_seldom_do():
    assert knocks(Knock(PACE), ventilator(1.2), 2) == [2.4]
    assert len(knocks(Knock(PACE), glances(25, np.random.default_rng(0)), 25 * 60)) <= 20
    assert len(knocks(Knock(PACE), glances(5, np.random.default_rng(0)), 5 * 60, beside_eeg=True)) <= 6
    assert len(knocks(Knock(PACE), glances(5, np.random.default_rng(0)), 5 * 60 * 8)) <= 3 * 8


def test_a_ventilator_passes_for_a_slow_knock_only_at_first_and_never_beside_eeg():
    assert max(knocks(Knock(PACE), ventilator(4.0), 15 * 60 * 8)) < 1200
    assert not knocks(Knock(PACE), ventilator(4.0), 15 * 60, beside_eeg=True)


@pytest.mark.parametrize("gap_s", [2.5, 4.0, 7.0])
def test_whoever_cannot_move_quickly_gets_cues_also_after_a_dream(gap_s):
    knock = Knock(PACE)
    dreamt_s = knocks(knock, glances(25, np.random.default_rng(0)), 25 * 10)[-1]
    assert knocks(knock, ventilator(gap_s), 30, dreamt_s + 3 * 3600)[0] < dreamt_s + 3 * 3600 + 45


def test_after_an_hour_of_stray_knocks_whoever_misses_one_movement_in_three_still_gets_cues():
    knock, random = Knock(PACE), np.random.default_rng(0)
    last_s = knocks(knock, ventilator(0.7), 5000)[-1]
    tries = iter(1.1 * random.geometric(2 / 3, 1000))
    assert knocks(knock, tries, 1000, 3500.0)[0] < max(last_s + 240, 3500) + 30
