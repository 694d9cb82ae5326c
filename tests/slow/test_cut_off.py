"""Each way of being cut off that needs no desktop, heard on a real sound server."""

import os
import signal
import subprocess
from contextlib import suppress

import pytest
from PySide6.QtCore import Qt

from devices.synthetic.head import CAP
from tests.cut_off import SHORT_LIMIT_S, Carer, rings, set_up_daily_use
from tests.other_room import Mosquitto, push_server
from tests.processes import process_named
from workstation.live.messages.to_engine import SetContact
from workstation.records.run_plan import Intent
from workstation.safety.watch import SILENCE_S
from workstation.store.computer.remote_alarm import RemoteAlarm, remote_alarm, save_remote_alarm
from workstation.store.store import Store

both_windows = pytest.mark.parametrize("daily", [True, False], ids=["daily use", "Communicate"])


def stays_quiet(carer, ear):
    carer.qtbot.wait(round(2500 * SHORT_LIMIT_S))
    return carer.bedside.alarm.unanswered is None and not rings(ear)


@both_windows
def test_a_patient_who_sleeps_and_a_conversation_that_is_ended_ring_nothing(ear, carer, daily):
    carer.get_talking(daily)
    assert stays_quiet(carer, ear)
    carer.see("This computer cannot be kept awake.")
    carer.click(*(["Finish", "Finish now"] if daily else ["Stop"]))
    assert stays_quiet(carer, ear)


@pytest.mark.parametrize("how", [signal.SIGSTOP, signal.SIGKILL], ids=["hangs", "dies"])
def test_an_engine_that_fails_rings_in_communicate(ear, carer, how):
    carer.get_talking(daily=False)
    os.kill(carer.engine_pid, how)
    carer.hears(ear)
    carer.see("The program is not responding." if how == signal.SIGSTOP else "stopped unexpectedly")
    carer.click("Acknowledge")
    assert stays_quiet(carer, ear)


def test_a_double_click_goes_on_and_an_engine_that_hangs_rings_until_it_is_replaced(ear, carer):
    carer.get_talking(daily=True)
    carer.click("Pause")
    carer.see("The alarm rings in 5 min")
    carer.until(lambda: carer.button("Go on"))
    go_on = carer.button("Go on")
    for _half in range(2):
        carer.qtbot.mouseClick(go_on, Qt.MouseButton.LeftButton)
    assert not carer.window.session.held
    assert not rings(ear)
    os.kill(carer.engine_pid, signal.SIGSTOP)
    carer.hears(ear)
    assert "signal is good" not in carer.says()
    carer.see("the program went back to Rest by itself")
    carer.until(lambda: not rings(ear))


def test_an_engine_that_hangs_between_two_runs_is_replaced(ear, carer, monkeypatch):
    monkeypatch.setattr("workstation.live.link._SILENT_BETWEEN_RUNS_S", 8.0)
    monkeypatch.setitem(SILENCE_S, "cap", 3.0)
    carer.get_talking(daily=True)
    carer.window.session.fix_electrodes()
    carer.wait_for_idle()
    os.kill(carer.engine_pid, signal.SIGSTOP)
    carer.see("the program went back to Rest by itself")


def test_a_display_that_hangs_rings_and_is_replaced(ear, carer):
    carer.get_talking(daily=True)
    os.kill(display := process_named("display", carer.engine_pid).pid, signal.SIGSTOP)
    try:
        carer.hears(ear)
        assert "signal is good" not in carer.says()
        stimuli = carer.bedside.engine.view.stimuli
        carer.until(lambda: carer.bedside.engine.view.stimuli > stimuli + 5)
    finally:
        with suppress(ProcessLookupError):
            os.kill(display, signal.SIGCONT)


@both_windows
def test_loose_electrodes_ring_again_until_they_are_mended(ear, carer, daily):
    carer.get_talking(daily)
    for channel in CAP:
        carer.bedside.engine.send(SetContact(channel, False))
    carer.hears(ear)
    carer.see("Nothing usable is coming in")
    assert carer.window.height() == 720
    carer.click("Acknowledge")
    carer.until(lambda: not rings(ear))
    carer.hears(ear)


def test_a_pause_rings_when_its_time_is_up_and_not_before(ear, carer):
    carer.get_talking(daily=True)
    carer.click("Pause")
    assert stays_quiet(carer, ear)
    carer.window.session.hold(True, minutes=0.05)
    carer.hears(ear, "The pause is over, and the patient may not be able to call for help")


def test_a_morning_that_is_left_at_one_step_rings(ear, carer, monkeypatch):
    carer.get_talking(daily=True)
    monkeypatch.setitem(SILENCE_S, "cap", 3.0)
    assert not rings(ear)
    carer.window.session.fix_electrodes()
    carer.hears(ear)
    assert carer.window.session.step == "cap"


def test_a_guardian_that_dies_is_replaced_and_a_ringing_alarm_goes_on(ear, carer):
    carer.get_talking(daily=True)
    alarm = carer.bedside.alarm
    alarm.ring("call")
    carer.until(lambda: alarm.sounding)
    (first := alarm.guardian.process).kill()
    carer.until(lambda: alarm.guardian.process is not first and alarm.sounding)
    carer.qtbot.wait(2000)
    carer.hears(ear, "CALL FOR HELP")


def test_a_muted_loudspeaker_is_noticed_and_the_alarm_lifts_the_mute(ear, carer):
    carer.get_talking(daily=True)
    subprocess.run(["pactl", "set-sink-mute", "test", "1"], check=True)
    carer.see("The sound is muted or has failed")
    carer.hears(ear)


@pytest.mark.parametrize("how", [signal.SIGSTOP, signal.SIGKILL], ids=["hangs", "dies"])
def test_without_its_sound_server_an_answer_is_stored_as_unheard_and_the_other_room_rings(ear, carer, how):
    with push_server() as push:
        save_remote_alarm(carer.store.folder, RemoteAlarm(urls=(push.url,), allows_unencrypted=True))
        carer.get_talking(daily=True)
        ear.server.send_signal(how)
        carer.until(lambda: any("cannot call for help" in each for each in push.heard))
    carer.see("The sound is muted or has failed")
    carer.bedside.runs.tell_intent(Intent("rest"))
    carer.bedside.observe(speed=20.0)
    before = carer.field("History").count()
    carer.click("Ask yes or no")
    carer.until(lambda: carer.field("History").count() > before)
    assert carer.field("History").item(0).text().endswith("Yes (✖ not heard: there was no sound)")


def test_words_count_as_heard_only_once_they_have_sounded(ear, carer):
    carer.get_talking(daily=True)
    patient = carer.bedside.chart.patient

    def answers():
        return [each.unheard for each in carer.store.messages(patient.id) if each.kind == "answer"]

    carer.bedside.runs.tell_intent(Intent("rest"))
    carer.bedside.observe(speed=20.0)
    carer.click("Ask yes or no")
    carer.until(lambda: answers() == [False])
    (sound := process_named("sound", carer.engine_pid)).suspend()
    carer.click("Ask yes or no")
    carer.until(lambda: len(answers()) == 2)
    os.kill(carer.engine_pid, signal.SIGKILL)
    sound.kill()
    carer.see("the program went back to Rest by itself")
    assert answers() == [False, True]


def test_a_sound_process_that_hangs_rings_and_is_replaced(ear, carer):
    carer.get_talking(daily=True)
    (sound := process_named("sound", carer.engine_pid)).suspend()
    carer.hears(ear)
    carer.until(lambda: carer.bedside.engine.audible)
    assert not sound.is_running()


def test_changing_the_patient_asks_first(carer):
    carer.get_talking(daily=False)
    carer.click("Patient")
    carer.simulate("eyes")
    carer.see("Ada will not be able to write or to call for help.")
    carer.click("Cancel")
    assert carer.bedside.runs.talking
    carer.simulate("eyes")
    carer.click("Leave this patient")
    carer.until(lambda: not carer.bedside.alarm.watched)
    assert (carer.bedside.chart.patient.name == "Ada", carer.bedside.alarm.unanswered) == (False, None)


def test_a_clinician_sets_up_the_other_room_and_the_caregiver_sees_what_arrived(ear, carer, tmp_path):
    carer.enter(daily=False)
    with Mosquitto(tmp_path).running() as mosquitto, push_server() as push:
        broker = mosquitto.broker
        carer.click("Clinic", "Alarm in another room", "Switch on")
        carer.see("Enter an MQTT server")
        carer.field("Port").setValue(broker.port)
        typed = [broker.host, broker.topic, broker.user, broker.password, broker.authority]
        for name, text in zip(
            ["Server", "Topic", "User name", "Password", "Certificate file"], typed, strict=True
        ):
            carer.field(name).setText(text)
        carer.open_tab("Push and e-mail")
        carer.field("Address 1").setText(push.url)
        carer.click("Allow addresses that are not encrypted", "Send a test")
        carer.see("✔ MQTT: delivered.")
        carer.see("✔ Address 1: delivered.")
        carer.click("The test has arrived in the other room", "Switch on")
        saved = RemoteAlarm(broker=broker, urls=(push.url,), allows_unencrypted=True)
        assert remote_alarm(carer.store.folder) == saved
        carer.get_talking(daily=True)
        carer.until(lambda: mosquitto.states.count("test") == 2)
        push.status = 500
        for channel in CAP:
            carer.bedside.engine.send(SetContact(channel, False))
        carer.hears(ear)
        carer.see("✔ MQTT: delivered.")
        carer.see("✖ Address 1: not delivered.")
        carer.until(lambda: mosquitto.states[-1] == "cut_off")


def test_one_loose_key_electrode_rings_for_an_imagery_user(ear, qtbot, tmp_path):
    """Its noise passes for usable EEG, so the trials are not even void."""
    with Store(set_up_daily_use(tmp_path / "imagery", "imagery-only", "imagery")) as store:
        carer = Carer(qtbot, store)
        try:
            carer.get_talking(daily=True, stimuli=1, limit_s=15.0)
            qtbot.wait(25_000)
            assert carer.bedside.alarm.unanswered is None
            carer.bedside.engine.send(SetContact("C3", False))
            carer.hears(ear)
        finally:
            carer.application.close()
