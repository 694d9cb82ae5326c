import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP
from tests.messages import say
from tests.screens.test_daily import Caregiver
from tests.screens.test_handover import pages
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.prescription import Prescription
from workstation.records.rows import RunRecord
from workstation.safety.watch_files import stored_watch
from workstation.sessions.prescribing import prescribe


def add_mover(user, movement, vision="Not assessed"):
    user.click("Add a patient")
    user.field("Name").setText("Nobody Real")
    user.field("Remaining movement").setText(movement)
    user.choose("Vision", vision)
    user.click("Save")
    press_green(user)


def press_green(user):
    title = user.window.main_button.text()
    user.window.main_button.click()
    return title


def test_green_buttons_lead_a_thumb_to_daily_use_and_a_glance_to_its_calibration(user, store, qtbot):
    add_mover(user, "Right <b>thumb", "No useful vision")
    user.see("“Right <b>thumb”")
    user.click("Continue")
    qtbot.keyClick(user.field("Key"), "5")
    user.click("Save")
    assert user.window.main_button.text() == "Start with the switch"
    chart = user.bedside.chart
    ids = {"patient_id": chart.patient.id, "session_id": chart.session_id()}
    store.add_run(
        run := RunRecord(**ids, kind="free", paradigm="switch", source="", simulated=False, settings="{}")
    )
    say(store, run, 0, "message", "I am cold")
    chart.reload()
    user.click("Patient", "Continue")
    assert [press_green(user), press_green(user)] == ["Set up daily use", "Save the set-up"]
    assert store.prescription(chart.patient.id).ways == ("switch-by-ear",)
    user.click("Patient")
    add_mover(user, "Looks up for yes")
    user.click("Continue")
    user.see("Where does the EEG come from?")
    user.window.go_on()
    assert (user.window.step, user.bedside.chart.settings.paradigm) == ("Calibration", "movement")


@pytest.mark.long
def test_a_switch_user_changes_to_a_movement_on_its_electrodes_alone_and_back(qtbot, store, tmp_path):
    session = SimulatedSession(store, "eye-mover", 0, paradigm="movement")
    session.calibrate()
    patient, needed = session.patient, session.model.channels
    amplifier = AmplifierChoice("simulated", "eye-mover")
    own = Prescription(
        amplifier=amplifier, amplifier_name="", cap=CAP, paradigm="switch", fallback="movement"
    )
    prescribe(store, patient, own)
    user = Caregiver(qtbot, store)

    def talks_by(paradigm):
        def plan():
            return user.bedside.runs.talking and user.bedside.engine.runs[0].plan

        user.until(lambda: plan() and plan().settings.paradigm == paradigm and user.bedside.engine.view)
        assert stored_watch(store.folder).paradigm == paradigm
        return plan()

    try:
        user.click("Caregiver's sheet")
        user.pick([tmp_path / "sheet.pdf"])
        assert f"only these electrodes: {needed[0]}" in pages(tmp_path / "sheet.pdf")[0]
        user.with_dead(*set(CAP) - set(needed))
        user.click("Start")
        talks_by("switch")
        user.until(lambda: user.said() == ["I am cold"])
        user.click("Another way")
        user.see(f"only these electrodes: {needed[0]}")
        user.click("Change now")
        assert not talks_by("movement").doubtful
        user.until(lambda: user.said() == ["I am cold", "I am cold"])
        assert user.bedside.alarm.unanswered is None
        user.until(lambda: user.window.session.calls_in_pause)
        user.application.close()
        user.application.start(daily=True)
        assert talks_by("movement").resting
        user.until(lambda: (status := user.bedside.engine.view.scene.switch) and status.works)
        assert not user.window.session.calls_in_pause
        user.click("Another way", "Change now")
        assert (talks_by("switch").doubtful, user.bedside.engine.amplifier) == (False, None)
        user.click("Finish", "Finish now")
    finally:
        user.application.close()
