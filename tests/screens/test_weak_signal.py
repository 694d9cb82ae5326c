"""From the window: weak signals, a lost key electrode, and a calibration as long as it has to be."""

from contextlib import contextmanager

import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP
from tests.screens.clinician import lines_of
from tests.screens.test_daily import Caregiver
from workstation.live.messages.to_engine import SetContact
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.prescription import Prescription
from workstation.safety.access import Grade
from workstation.sessions.prescribing import prescribe

pytestmark = pytest.mark.long


def test_a_weak_erp_gets_the_small_board_and_after_a_copy_task_the_speller(user):
    user.simulate("A weak response")
    user.click("Calibration")
    user.choose("Speed", "50 times")
    user.click("Calibration", "Start calibration")
    user.see("The small board is open")
    user.see("An answer should take about")
    assert user.window.height() == 720
    user.click("Communicate")
    user.choose("The simulated patient's wish", "Pick a phrase")
    user.click("Start communicating")
    user.until(lambda: "I am in pain" in lines_of(user.field("History")))
    user.open_tab("More")
    assert (bool(user.button("Small board")), bool(user.button("Menu"))) == (True, False)
    user.click("Stop", "Feedback")
    user.field("Text to copy").setText("the garden gate")
    user.click("Start copy spelling")
    user.see("The small board and the speller are open")
    assert user.bedside.chart.grade is Grade.SPELLER


def test_an_unclear_calibration_is_added_to_on_another_day(user):
    user.simulate("Background EEG alone")
    for again in (False, True):
        user.click("Calibration")
        user.choose("Speed", "50 times")
        assert ("It is added to the earlier recordings" in user.says()) == again
        user.click("Start calibration")
        user.until(lambda again=again: len(user.bedside.chart.models) == 1 + again)
        user.wait_for_idle()
        patient = user.bedside.chart.patient
        user.bedside.choose(None)
        user.bedside.choose(patient)
    chart = user.bedside.chart
    assert len({run.session_id for run in chart.runs if run.id in chart.models[-1].run_ids}) == 2


def test_after_a_calibration_that_only_the_eyes_explain_the_buttons_lead_to_a_movement_or_a_screening(user):
    user.simulate("eyes that follow")
    user.click("Calibration")
    user.choose("Speed", "50 times")
    user.click("Start calibration", "Try the other signals")
    user.until(lambda: user.window.main_button.text() == "Start this block")
    user.click("Result")
    assert user.window.main_button.text() == "Try a small movement"
    user.click("Try a small movement")
    user.see("Agree on one movement")


def test_a_strong_signal_ends_its_calibration_early(user):
    user.simulate("beta ERD")
    user.bedside.change_settings(
        paradigm="imagery",
        imagery={"trials_per_class": 100, "movements": ("right", "feet"), "pair": "movements"},
    )
    user.click("Calibration")
    user.choose("Speed", "20 times")
    user.click("Start calibration")
    user.see("Motor imagery works")
    (run,) = user.bedside.chart.runs
    assert (run.status, 100 <= run.stimuli < 200) == ("finished", True)


@contextmanager
def at_home(qtbot, store, session, **prescribed):
    amplifier = AmplifierChoice("simulated", session.patient.profile)
    own = Prescription(amplifier=amplifier, amplifier_name="", paradigm=session.model.paradigm, **prescribed)
    prescribe(store, session.patient, own, session.model)
    caregiver = Caregiver(qtbot, store)
    try:
        yield caregiver
    finally:
        caregiver.application.close()


def test_without_its_key_electrode_imagery_gives_way_to_the_fallback_until_that_is_mended(qtbot, store):
    session, cap = SimulatedSession(store, "typical", 0), ("C3", "PO7", "Oz", "PO8")
    settings = store.settings(session.patient.id).changed(left_out=sorted(set(CAP) - set(cap)))
    for paradigm in ("matrix", "imagery"):
        own = {"movements": ("left", "right"), "trials_per_class": 50, "pair": "movements"}
        store.save_settings(session.patient.id, settings.changed(paradigm=paradigm, imagery=own))
        session.calibrate()
    with at_home(qtbot, store, session, cap=cap, fallback="matrix") as caregiver:
        engine = caregiver.bedside.engine
        caregiver.click("Start")
        caregiver.until(lambda: caregiver.window.session.step == "talking")
        engine.send(SetContact("C3", False))
        caregiver.see("An electrode has come loose: C3.")
        caregiver.click("Check the cap", "Carry on without it")
        caregiver.see("Without C3, the patient has the other way of talking")
        assert (engine.runs[0].plan.settings.paradigm, engine.runs[0].plan.doubtful) == ("matrix", True)
        caregiver.click("Check again", "Carry on without it")
        caregiver.until(lambda: caregiver.window.session.step == "talking")
        assert (engine.runs[0].plan.settings.paradigm, engine.runs[0].plan.doubtful) == ("matrix", False)
        for mended, paradigm in ((False, "matrix"), (True, "imagery")):
            engine.send(SetContact("C3", mended))
            caregiver.window.session.fix_electrodes()
            caregiver.click("Carry on" if mended else "Carry on without it")
            caregiver.until(lambda: caregiver.window.session.step == "talking")
            assert engine.runs[0].plan.settings.paradigm == paradigm
    checks = [run.paradigm for run in store.runs(session.patient.id) if run.kind == "copy"]
    assert checks == ["imagery", "matrix"]
