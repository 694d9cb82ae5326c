"""Scanning's keyboard, the way out of a row, late presses, two switches, the hold and the step time."""

import json
from dataclasses import replace

import numpy as np
import pytest

from models.language.folders import LANGUAGES
from paradigms import symbols as cell
from paradigms.applications.scan_speller import likely_first
from paradigms.interfaces import STATEMENTS, Offer
from paradigms.layout import groups_of, make_grid, preset_for, symbols_in
from paradigms.switch.gate import SwitchGate, SwitchSettings
from paradigms.switch.step_finder import TARGET, StepFinder
from paradigms.switch.sweep import LEAVE, Sweep
from paradigms.wording import wording
from tests.switch_presses import Scan
from workstation.engine.presenter import Pause
from workstation.engine.switch import RESTLESS
from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.store.patient_files.personal import standard_predictor

TWO_SWITCHES = {"key": "F8", "second_key": "F9"}
ROWS = Offer(dict.fromkeys("ABCDEFGH", 1.0), (tuple("ABCD"), tuple("EFGH")))


def press(scan, second=False, held_s=0.2, then_s=0.8):
    scan.engine.take_key(True, second=second)
    scan.go_on(held_s)
    scan.engine.take_key(False, second=second)
    return scan.go_on(then_s)


def two_switches(store, paradigm="switch"):
    scan = Scan(store, paradigm, **TWO_SWITCHES)
    scan.tick_s = 0.2
    return scan


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_keyboard_keeps_every_key_and_has_space_and_delete_early(language):
    grid = likely_first(preset_for(language), language)
    steps = {key: down + across for down, row in enumerate(grid) for across, key in enumerate(row)}
    assert sorted(symbols_in(grid)) == sorted(symbols_in(preset_for(language)))
    assert (steps[cell.SPACE] <= 1, steps["E"] <= 1, steps[cell.DELETE] <= 4, steps["X"] > 5) == (True,) * 4


def test_a_patients_own_keys_stay_and_get_delete():
    assert symbols_in(likely_first(make_grid([["●", "e"], ["t", "▲"]]), "en")) == ["t", "e", "⌫", "●", "▲"]


def test_no_key_moves_and_the_likeliest_suggestion_comes_first():
    spec, keys = find_paradigm("switch"), set()
    for draft in ("", "I AM C", "THANK "):
        offer = spec.speller(Settings(), "en", standard_predictor("en"), 1, [draft]).offer()
        words, *rows = groups_of(list(offer.prior), offer.grid)
        weights = [offer.prior[word] for word in words]
        assert (len(words), weights) == (6, sorted(weights, reverse=True))
        keys.add(tuple(rows))
    ((first, *_, commands, last),) = keys
    assert (first[:2], commands[0], last) == (("T", "E"), cell.SPEAK, (cell.HELP,))


@pytest.mark.parametrize(("key", "layout", "first_key"), [("F8", "abc", "A"), ("", "likely", "T")])
def test_whoever_had_a_switch_in_an_earlier_release_stays_on_abc(key, layout, first_key):
    settings = Settings.model_validate_json(json.dumps({"switch": {"key": key, "step_s": 2.0}}))
    offer = find_paradigm("switch").speller(settings, "en", None, 0).offer()
    assert (settings.switch.layout, offer.grid[0][0]) == (layout, first_key)
    chosen = settings.within("switch", key="F8", layout="likely")
    assert Settings.model_validate_json(chosen.model_dump_json()) == chosen


@pytest.mark.parametrize(("layout", "said"), [("likely", "A, B, C, D"), ("abc", "A to D")])
def test_by_ear_only_the_alphabet_is_named_by_its_ends(layout, said):
    sweep = Sweep(SwitchSettings(layout=layout), wording("en"))
    sweep.begin(ROWS, 0.0, waits=False)
    assert sweep.plan(0.0)[0].look.text == said


@pytest.mark.parametrize(
    ("switch", "order"), [({}, "B⌫DA"), ({"layout": "abc"}, "AB⌫D"), (TWO_SWITCHES, "A")]
)
def test_a_key_that_hardly_any_word_goes_on_with_comes_last_but_delete_never(switch, order):
    prior = dict.fromkeys("BDEFGH", 1.0) | {"A": 0.01, "⌫": 0.01}
    sweep = Sweep(SwitchSettings(**switch), None)
    sweep.begin(Offer(prior, (tuple("AB⌫D"), tuple("EFGH")), undoable=frozenset(prior)), 0.0, waits=False)
    sweep.plan(0.0)
    sweep.press(0.5, 0.6)
    assert "".join(key for step in sweep.plan(7.0) for key in step.symbols) == order


def test_a_wrong_row_is_left_after_its_last_key():
    sweep = Sweep(SwitchSettings(), None)
    sweep.begin(ROWS, 0.0, waits=False)
    row_s = sweep.plan(3.0)[1].due_s
    sweep.press(row_s + 0.5, row_s + 0.6)
    steps = sweep.plan(20.0)
    assert [step.symbols for step in steps[:6]] == [(each,) for each in (*"EFGH", LEAVE, "E")]
    assert sweep.press(steps[4].due_s + 0.5, steps[4].due_s + 0.6) is None
    assert (sweep.place.within, sweep.plan(30.0)[0].symbols) == ((), tuple("ABCD"))


@pytest.mark.parametrize(
    ("usual_s", "prior", "after_s", "meant"),
    [
        (0.6, {"A": 1, "B": 1}, 0.25, "A"),
        (0.25, {"A": 1, "B": 1}, 0.25, "B"),
        (0.6, {"A": 1, "B": 1}, 0.35, "B"),
        (0.6, {"A": 10, "B": 1}, 0.35, "A"),
        (0.6, {"A": 1e9, "B": 1}, 0.45, "B"),
        (9.0, {"A": 1e9, "B": 1}, 9.0, "B"),
        (0.6, {"A": 1e9, cell.HELP: 1}, 0.25, cell.HELP),
    ],
)
def test_the_patients_own_timing_and_the_language_tell_a_late_press(usual_s, prior, after_s, meant):
    sweep = Sweep(SwitchSettings(step_s=max(1.5, 1.1 * usual_s)), None)
    for each_s in [*(usual_s * np.linspace(0.9, 1.05, 10)), after_s]:
        sweep.begin(Offer(prior), 0.0, waits=False)
        pressed_s = sweep.plan(60.0)[1].due_s + each_s
        picked = sweep.press(pressed_s, pressed_s + 0.1)
    assert picked == meant


@pytest.mark.parametrize("paradigm", ["switch", "switch-by-ear"])
def test_with_two_switches_the_scan_waits_and_still_proves_that_it_runs(store, paradigm):
    scan = two_switches(store, paradigm)
    scan.go_on(8)
    press(scan, second=True)
    for _ in range(5):
        proofs = scan.stored.run.usability.proofs
        scan.go_on(5)
        assert scan.stored.run.usability.proofs > proofs
    press(scan)
    press(scan, second=True)
    assert press(scan) == ["E"]


def test_with_the_second_switch_lost_the_first_still_reaches_help(store):
    scan = two_switches(store)
    scan.go_on(60, until=lambda: cell.HELP in scan.stored.run.task.beliefs())
    scan.go_on(0.4)
    assert press(scan) == [cell.HELP]


def test_two_switches_say_nothing_without_the_cues(store):
    scan = two_switches(store)
    scan.hand_over(iter([np.inf]))
    scan.shell.ask("Are you in pain?")
    scan.go_on(3)
    press(scan)
    assert scan.engine.scene.board.confirming == cell.YES
    while scan.engine.scene.board.confirming:
        scan.go_on(0.4)
        if scan.stored.run.task.beliefs():
            press(scan, second=True)
    assert scan.count(*STATEMENTS) == 0


@pytest.mark.parametrize("held_s", [0.2, 20])
def test_a_second_switch_that_breathing_presses_or_that_sticks_is_a_fault(store, held_s):
    scan = two_switches(store)
    scan.shell.open(cell.QUESTIONS)
    scan.engine.take_key(True, second=True)
    while not scan.engine.fault and scan.clock.now() < 300:
        scan.go_on(held_s)
        if not scan.engine.fault:
            scan.engine.take_key(False, second=True)
            scan.go_on(2)
            scan.engine.take_key(True, second=True)
    assert (scan.engine.scene.paused, scan.engine.fault == RESTLESS) == (Pause.NO_SWITCH, held_s < 1)
    assert not scan.stored.run.switch.gate.has_picked


@pytest.mark.parametrize(
    ("held_s", "calls", "paused"), [(2.5, 0, None), (7, 1, None), (30, 1, Pause.NO_SWITCH)]
)
def test_a_hold_calls_once_and_is_stuck_only_well_after_that(store, held_s, calls, paused):
    scan = Scan(store, resting=True, help_hold_s=3)
    scan.tick_s = 0.25
    scan.engine.take_key(True)
    scan.go_on(held_s)
    assert (scan.count("help"), scan.engine.scene.paused) == (calls, paused)
    scan.engine.take_key(False)
    assert scan.stored.run.switch.gate.presses == (not calls)


def test_a_switch_that_is_leaned_on_calls_three_times_and_then_every_ten_minutes():
    gate, calls = SwitchGate(SwitchSettings(help_hold_s=3)), []
    for down_s in [*range(0, 1800, 120), 4200, 4320]:
        gate.take(True, down_s)
        calls += [down_s for after_s in (1, 4, 5) if gate.holds_for_help(down_s + after_s)]
        gate.take(False, down_s + 6)
    assert calls == [0, 120, 240, 840, 1440, 4200, 4320]
    gate.take(True, 6000)
    assert not gate.holds_for_help(6060)


@pytest.mark.parametrize("clicks", [True, False])
def test_each_press_clicks_once(store, clicks):
    scan, spec = Scan(store, clicks=clicks), find_paradigm("switch")
    scan.go_on(2)
    before = scan.engine.scene
    press(scan)
    after, settings = scan.engine.scene, scan.stored.settings
    assert len(spec.feedback_sounds(settings, before, after).beeps) == clicks
    assert not spec.feedback_sounds(settings, after, replace(after, notice="x")).beeps
    resting = replace(after, page=replace(after.page, application_name=cell.REST))
    assert not find_paradigm("movement").feedback_sounds(settings, before, resting).beeps


def found(react):
    """Runs the test of the step time. `react` gives the time from a letter to a press, or None."""
    finder, now_s, press_s = StepFinder(1.5, np.random.default_rng(0), 0.0), 0.0, np.inf
    while not finder.over:
        now_s += 0.05
        if now_s >= press_s:
            finder.press(press_s, now_s)
            press_s = np.inf
        if finder.advance(now_s) and (after_s := react(finder.letter)) is not None:
            press_s = now_s + after_s
    return finder


@pytest.mark.parametrize("median_s", [0.4, 3.0])
def test_the_step_time_holds_nearly_all_of_this_patients_presses_and_little_more(median_s):
    random = np.random.default_rng(0)
    step_s = found(lambda letter: median_s * random.lognormal(0, 0.25) if letter == TARGET else None).step_s
    assert 1.7 * median_s < step_s < 3 * median_s


@pytest.mark.parametrize("after_s", [None, 0.5])
def test_no_presses_or_presses_at_every_letter_give_no_step_time(after_s):
    finder = found(lambda letter: after_s)
    assert (finder.failed, finder.step_s) == (True, None)


def test_a_user_who_sometimes_presses_late_writes_fifteen_characters_a_minute(store):
    text = "PLEASE PUT THE KEYS ON THE SHELF AND OPEN THE DOOR FOR MY SISTER"
    stored = SimulatedSession(store, "typical", 1, paradigm="switch").write(text)
    assert (stored.record.text.strip(), 60 * len(text) / stored.run.seconds >= 15) == (text, True)
