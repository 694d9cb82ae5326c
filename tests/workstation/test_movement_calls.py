"""A small movement in the engine: what it gives its patient, and what stray movements cannot do."""

import numpy as np
import pytest

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.head import Head
from devices.synthetic.profiles import find_profile
from paradigms import symbols as cell
from paradigms.interfaces import Stimulus
from tests.movement_presses import (
    BLINK,
    LATE,
    MISSING,
    RELIABLE,
    Bed,
    Forehead,
    Mover,
    blink_model,
    glances,
    trained,
)
from tests.switch_presses import ventilator
from workstation.engine.movement import UNREADABLE
from workstation.engine.presenter import Fault, Pause
from workstation.records.run_plan import Intent
from workstation.safety.movement_check import LOOSE
from workstation.safety.watch import SILENCE_S

RESTING = {"resting": True}
NIGHT = {"resting": True, "night": True}
# A fault must stop the proofs this soon, for the watch to ring within the minute.
NOTICED_S = 60 - SILENCE_S["talking"]


def beside_flashes(store, model, shortcut="help", **more):
    cap = SimulatedAmplifier(Head(find_profile("typical"), 1))
    bed = Bed(store, lead=Forehead(cap=cap), beside=model, shortcut=shortcut, **more)
    bed.tick_s = 0.2
    return bed


def proves_after(bed, seconds):
    bed.go_on(seconds)
    proofs = bed.run.usability.proofs
    bed.go_on(5)
    return bed.run.usability.proofs > proofs


@pytest.mark.parametrize("by_ear", [False, True])
def test_a_reliable_mover_calls_and_answers_within_20_s(store, by_ear):
    bed = Bed(store, model=blink_model(), plan=RESTING, by_ear=by_ear)
    assert bed.call() < 20
    assert bed.ask(answer=cell.NO) < 20
    assert [each.text for each in bed.said] == ["Help", "No"]


def test_keeping_still_passes_help_by_and_wakes(store):
    bed = Bed(store, plan=NIGHT)
    assert bed.go_on(120, Intent("choose", application_name=cell.MENU, text=cell.SPELLER))
    assert (bed.said, bed.shell.page.night) == ([], False)


@pytest.mark.parametrize("mover", [LATE, MISSING], ids=["late", "missing"])
def test_an_unreliable_mover_calls_and_answers_while_the_watch_has_proof(store, mover):
    bed = Bed(store, mover, plan=RESTING)
    bed.tick_s = 0.35
    assert bed.call(900)
    assert bed.ask(900)
    assert bed.longest_silence_s < NOTICED_S


def test_a_call_gets_through_a_ventilators_presses(store):
    bed = Bed(store, plan=NIGHT)
    bed.tick_s = 0.3
    bed.stray(ventilator(4.0))
    # At first it passes for a slow knock.
    assert bed.go_on(240, until=lambda: bed.knocks and not bed.run.calls)
    bed.go_on(1)
    assert (bed.said, bed.engine.scene.dark, bed.engine.fault) == ([], True, None)
    assert bed.call()


def test_a_mover_who_wakes_seconds_slower_than_they_were_calibrated_still_calls(store):
    bed = Bed(store, plan=NIGHT)
    bed.tick_s, bed.user.mover = 0.3, Mover(3.0, 5.0)
    assert bed.call(240)


def test_natural_eye_movements_end_at_rest_and_leave_the_draft(store):
    bed = Bed(store)
    bed.tick_s = 0.3
    assert bed.go_on(200, Intent("write", "I AM"))
    bed.stray(glances(25, np.random.default_rng(0)))
    bed.go_on(500)
    assert (bed.said, bed.wakes, bed.shell.page.resting) == ([], 0, True)
    assert bed.shell.page.text.startswith("I A")
    assert bed.longest_silence_s < NOTICED_S


def test_a_mover_calls_in_a_pause_which_then_goes_on(store):
    bed = Bed(store)
    bed.engine.held = True
    bed.go_on(1)
    assert bed.go_on(30, Intent("help"), until=lambda: bed.run.calls)
    assert (bed.engine.scene.paused, bed.engine.scene.board.labels[cell.HELP]) == (None, "Help")
    assert bed.call(30)
    bed.go_on(1)
    assert (bed.count("help"), bed.engine.scene.paused) == (1, Pause.BY_HAND)


def test_a_mover_is_not_told_that_they_can_call_while_the_amplifier_stalls(store):
    bed = Bed(store)
    bed.engine.held = True
    bed.go_on(1)
    assert bed.engine.scene.switch.works
    bed.lead.stalled = True
    bed.go_on(4)
    assert not bed.engine.scene.switch.works


def test_a_run_without_a_shell_scans_too(store):
    bed = Bed(store, plan={"kind": "copy", "text": "A"})
    bed.go_on(60, until=lambda: bed.engine.run is None)
    assert [each.choice.symbol for each in bed.run.selections] == ["A"]


def test_a_movement_that_has_faded_below_its_threshold_fails_the_trials_of_a_check(store):
    about = (model := trained(cuts=(BLINK / 15,))).description
    bed = Bed(store, model=model, plan={"kind": "copy", "daily_check": True})
    bed.engine.stop()
    cue = Stimulus(0.0, 3.0, ())

    def score(decoder, height_uv):
        return decoder.read(np.full((decoder.spans(3.0)[0][1], decoder.outputs), height_uv), cue).score

    faded_uv, enough_uv = 0.99 * about.threshold_uv, 1.01 * about.threshold_uv
    info = bed.engine.amplifier.info
    assert score(model.decoder(info.montage, info.rate_hz, ""), faded_uv) > 0
    assert score(bed.run.decoder, faded_uv) < 0 < score(bed.run.decoder, enough_uv)


def hum(values):
    return values + 3000 * np.sin(np.arange(len(values)) * 2 * np.pi * 50 / 128)


FAULTS = {
    "flat": lambda lead: setattr(lead, "fault", np.zeros_like),
    "shorted": lambda lead: setattr(lead, "fault", lambda values: values / 10),
    "hum": lambda lead: setattr(lead, "fault", hum),
    "wild": lambda lead: setattr(lead, "fault", lambda values: 60 * values),
    "lost": lambda lead: setattr(lead, "fault", lambda values: values * np.nan),
    "open": lambda lead: lead.kohm.update(EOG=500.0),
    "stalled": lambda lead: setattr(lead, "stalled", True),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_broken_electrode_ends_the_proofs_in_the_dark(store, fault):
    bed = Bed(store, model=blink_model(), plan=NIGHT)
    bed.tick_s = 0.35
    assert proves_after(bed, 3)
    FAULTS[fault](bed.lead)
    assert not proves_after(bed, NOTICED_S)
    assert bed.engine.fault.sentence in (LOOSE, UNREADABLE) or bed.engine.stalled


def test_a_huge_gesture_is_no_fault_and_a_mended_electrode_needs_no_fresh_sign(store):
    bed = Bed(store, model=blink_model(), plan=RESTING)
    bed.lead.fault = np.zeros_like
    bed.go_on(10)
    assert (bed.engine.scene.paused, bed.run.usability.proofs) == (Pause.NO_MOVEMENT, 0)
    bed.lead.fault, bed.cut = lambda values: values, lambda: 3 * BLINK
    assert proves_after(bed, 15)
    assert bed.ask(20)
    assert bed.call(40)


def test_beside_flashes_the_night_goes_dark_after_a_test_call_and_rings_for_a_flat_electrode(store, model):
    bed = beside_flashes(store, model, plan=NIGHT)
    bed.go_on(5)
    assert not bed.engine.scene.dark
    bed.stored.order_night("test")
    assert bed.go_on(20, Intent("help"), until=lambda: bed.engine.scene.night.test == "called")
    bed.stored.order_night("end_test")
    assert proves_after(bed, 1)
    assert (bed.engine.scene.dark, bed.said) == (True, [])
    bed.lead.fault = np.zeros_like
    assert not proves_after(bed, 10)
    assert not bed.engine.scene.dark


def test_beside_flashes_an_electrode_that_never_worked_only_warns(store, model):
    bed = beside_flashes(store, model)
    bed.lead.fault = np.zeros_like
    assert proves_after(bed, 8)
    assert bed.run.movement.fault(bed.clock.now())


def test_beside_flashes_a_movement_undoes_and_a_vain_knock_chooses_nothing(store, model):
    bed = beside_flashes(store, model, "undo")
    for letter in "AB":
        bed.run.task.choose(letter)
    for start_s in (1, 2, 3):
        bed.move(start_s)
    assert bed.go_on(30, until=lambda: bed.knocks and not bed.run.calls)
    assert (bed.run.selections, bed.shell.page.text) == ([], "AB")
    bed.user.undoes = True
    assert bed.go_on(40, until=lambda: bed.shell.page.text == "A")


def test_beside_flashes_the_cues_of_a_knock_do_not_put_off_the_alarm_for_the_cap(store, model):
    bed = beside_flashes(store, model, "undo")
    bed.run.task.choose("A")
    bed.run.usability.is_reversed = lambda: True
    bed.stray(ventilator(1.0))
    assert bed.go_on(10, until=lambda: bed.run.calls)
    assert bed.go_on(60, until=lambda: not bed.run.calls)
    assert bed.run.usability.proofs == 0


def test_beside_flashes_a_missing_electrode_leaves_the_patient_their_eeg(store, model):
    cap = SimulatedAmplifier(Head(find_profile("typical"), 1))
    bed = Bed(store, RELIABLE, model=blink_model(), lead=cap, beside=model, shortcut="help")
    assert bed.run.movement is None
    assert "EOG" in bed.stored.movement_problem


def stutter(bed, times, gap_s):
    for _ in range(times):
        bed.user._presenter.fault = Fault("The sound has dropped out.", Pause.NO_SOUND)
        bed.go_on(0.3)
        bed.user._presenter.fault = None
        bed.go_on(gap_s)


@pytest.mark.parametrize("gap_s", [3, 12, 25])
def test_short_faults_that_keep_coming_end_the_proofs(store, gap_s):
    bed = Bed(store, plan=NIGHT)
    bed.go_on(20)
    stutter(bed, 3 + 45 // gap_s, gap_s)
    assert bed.silence_s > SILENCE_S["talking"]
    assert proves_after(bed, 30)


@pytest.mark.parametrize(("times", "gap_s"), [(8, 1), (3, 25), (4, 35)])
def test_a_burst_of_short_faults_and_rare_ones_do_not_ring(store, times, gap_s):
    bed = Bed(store, plan=NIGHT)
    bed.go_on(20)
    stutter(bed, times, gap_s)
    bed.go_on(45)
    assert bed.longest_silence_s < SILENCE_S["talking"]
