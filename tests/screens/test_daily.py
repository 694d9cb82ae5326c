import re
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
from PySide6.QtWidgets import QLabel

from devices.amplifiers.amplifier import AmplifierChoice
from devices.channels import Montage
from devices.synthetic.head import CAP
from paradigms.symbols import MENU, WAKE
from screens.application import Application
from screens.caregiver.cap import CapPanel
from screens.caregiver.window import CaregiverWindow
from screens.plots.contact_map import ContactMap
from tests.screens.clinician import Clinician, lines_of
from workstation.live.contacts import Contact
from workstation.live.messages.to_engine import SetContact
from workstation.live.messages.to_window import Connected
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.prescription import Prescription
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.safety.watch import Watched
from workstation.safety.watch_files import is_at_stake, store_watch
from workstation.sessions.cap import Cap
from workstation.sessions.prescribing import prescribe
from workstation.sessions.ways import Ways, ways_of
from workstation.store.pin import set_pin
from workstation.store.store import Store, own_store


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    """A simulated patient with a matrix, and nine tones to fall back on."""
    with Store(folder := tmp_path_factory.mktemp("daily") / "data") as store:
        session = SimulatedSession(store, "typical", 0, paradigm="pass2d")
        patient = session.patient
        store.save_settings(patient.id, store.settings(patient.id).within("hearing", key_trials=12))
        session.calibrate()
        store.save_settings(patient.id, store.settings(patient.id).changed(paradigm="matrix"))
        session.calibrate()
        amplifier = AmplifierChoice("simulated", "typical")
        prescription = Prescription(
            amplifier=amplifier,
            amplifier_name="",
            cap=CAP,
            paradigm="matrix",
            fallback="pass2d",
            clinic="Call <b>123",
        )
        prescribe(store, patient, prescription, store.model_in_use(patient.id))
    return folder


class Caregiver(Clinician):
    def open(self):
        self.application = Application(self.store, 0)
        self.application.start(daily=True)
        self.window.resize(1280, 720)
        self.bedside.observe(speed=50.0)

    @property
    def window(self):
        return self.application.window

    @property
    def bedside(self):
        return self.window.bedside

    def with_dead(self, *channels):
        def pull(news):
            if isinstance(news, Connected) and news.info:
                for channel in channels:
                    self.bedside.engine.send(SetContact(channel, False))

        self.bedside.listeners.insert(0, pull)

    def hears_a_message(self):
        self.until(lambda: self.window.session.step in ("talking", "failed"))
        assert self.window.session.step == "talking", self.says()
        self.until(lambda: "I am cold" in self.said())

    def said(self):
        """Each line begins with its time."""
        return [re.fullmatch(r"\d\d:\d\d +(.*)", line)[1] for line in lines_of(self.field("History"))]


@pytest.fixture
def caregiver(qtbot, prepared, tmp_path):
    with Store(shutil.copytree(prepared, tmp_path / "data")) as store:
        yield (user := Caregiver(qtbot, store))
        user.application.close()


def test_one_click_leads_to_a_spoken_message_and_the_caregiver_asks_pauses_and_finishes(caregiver):
    caregiver.see("Simulated patient (typical)")
    caregiver.click("Start")
    caregiver.hears_a_message()
    caregiver.field("Question").setText("Are you warm now?")
    caregiver.click("Ask yes or no")
    caregiver.until(lambda: "Are you warm now? → Yes" in caregiver.said())
    caregiver.click("Pause")
    caregiver.until(lambda: caregiver.bedside.engine.view.scene.paused)
    caregiver.see("cannot write or call for help")
    caregiver.click("Go on")
    caregiver.until(lambda: not caregiver.bedside.engine.view.scene.paused)
    caregiver.bedside.engine.send(SetContact("Oz", False))
    caregiver.see("An electrode has come loose: Oz.")
    assert caregiver.window.height() == 720
    caregiver.click("Finish")
    caregiver.choose("How comfortable was it for the patient?", "4")
    caregiver.field("A note for the clinic").setPlainText("=1+1")
    caregiver.click("Finish now")
    caregiver.until(lambda: caregiver.button("Start"))
    session = caregiver.store.sessions(caregiver.window.session.patient.id)[-1]
    assert (session.note, session.comfort) == ("=1+1", 4)


def test_daily_use_never_runs_with_a_rule_that_writes_for_an_idle_patient(caregiver):
    caregiver.bedside.chart.settings = Settings(
        stopping={"rule": "fixed", "rounds": 2}, hearing={"decision": "paper"}
    )
    used = caregiver.window.session.settings
    assert (used.stopping, used.hearing.decision) == (Settings().stopping, "bayes")


@pytest.mark.long
def test_with_a_dead_electrode_it_takes_two_clicks_and_the_full_model_stays_in_use(caregiver):
    patient = caregiver.window.session.patient
    before = caregiver.store.model_in_use(patient.id)
    caregiver.with_dead("Pz")
    caregiver.click("Start")
    caregiver.see("Pz: part the hair")
    caregiver.click("Carry on without it")
    caregiver.hears_a_message()
    used = next(
        m for m in caregiver.store.models(patient.id) if m.id == caregiver.store.runs(patient.id)[-1].model_id
    )
    assert set(used.channels) == set(CAP) - {"Pz"}
    assert caregiver.store.model_in_use(patient.id) == before


@pytest.mark.long
def test_a_failed_check_offers_its_remedies_in_order_and_the_fallback_works(caregiver):
    store, patient = caregiver.store, caregiver.window.session.patient
    before = store.model_in_use(patient.id)
    # Overnight the patient has lost their gaze.
    caregiver.window.session.patient = patient.changed(profile="no-gaze")
    caregiver.click("Start")
    caregiver.see("answers came out right")
    offered = [button.text() for button in caregiver.visible(type(caregiver.button("Finish")))]
    assert [text for text in offered if text not in ("Manual", "Finish")] == [
        "Check the cap",
        "Practise for a few minutes",
        "Try the other way of talking",
        "Let the patient sleep, with Help on",
    ]
    caregiver.see("Call <b>123")
    caregiver.click("Practise for a few minutes")
    caregiver.see("answers came out right")
    assert [run.kind for run in store.runs(patient.id)[-3:]] == ["copy", "calibration", "copy"]
    assert store.model_in_use(patient.id) == before
    caregiver.click("Try the other way of talking")
    caregiver.hears_a_message()
    assert store.runs(patient.id)[-1].paradigm == "pass2d"
    caregiver.bedside.runs.tell_intent(Intent("help"))
    caregiver.see("CALL FOR HELP")


@pytest.mark.long
def test_a_patient_who_slept_through_the_check_can_wake_a_small_board_and_is_checked_later(caregiver):
    session, store = caregiver.window.session, caregiver.store
    caregiver.click("Start")
    caregiver.until(lambda: session.step == "checking")
    caregiver.bedside.runs.tell_intent(Intent("sleep"))
    caregiver.see("answers came out right")
    assert caregiver.window.height() == 720
    caregiver.click("Let the patient sleep, with Help on")
    caregiver.see("only the small board is open")
    assert caregiver.window.height() == 720
    caregiver.until(lambda: "I am in pain" in caregiver.said())
    talk = store.runs(session.patient.id)[-1]
    assert [each.symbol for each in store.selections(talk.id) if each.symbol][:2] == list(WAKE)
    assert Settings.model_validate_json(talk.settings).stopping.certainty == pytest.approx(0.999)
    assert MENU not in caregiver.bedside.engine.view.scene.options
    caregiver.click("Check again")
    caregiver.until(lambda: "I am cold" in caregiver.said())
    assert "small board" not in caregiver.says()


@pytest.mark.long
def test_doing_without_an_electrode_later_in_the_day_takes_no_new_check_and_leaves_a_sleeper_at_rest(
    caregiver,
):
    session, engine = caregiver.window.session, caregiver.bedside.engine
    caregiver.click("Start")
    caregiver.hears_a_message()
    caregiver.see("The patient is resting")
    engine.send(SetContact("Oz", False))
    caregiver.see("An electrode has come loose: Oz.")
    caregiver.click("Check the cap", "Carry on without it")
    caregiver.until(lambda: session.step == "talking")
    plan = engine.runs[0].plan
    assert (plan.resting, plan.doubtful, "Oz" in plan.settings.left_out) == (True, False, True)
    caregiver.until(lambda: len(caregiver.store.runs(session.patient.id)) >= 5)
    assert [run.kind for run in caregiver.store.runs(session.patient.id)][2:] == ["copy", "free", "free"]


def test_the_pin_guards_the_clinicians_window_however_the_program_is_started(caregiver):
    set_pin(caregiver.store, "4711")
    caregiver.application.start(daily=False)
    assert isinstance(caregiver.window, CaregiverWindow)
    caregiver.click("Clinician")
    caregiver.field("PIN").setText("1234")
    caregiver.click("Open")
    caregiver.see("That is not the PIN.")
    caregiver.field("PIN").setText("4711")
    caregiver.click("Open")
    caregiver.see("Who is the patient?")
    caregiver.click("Clinic")
    caregiver.field("Patients").selectRow(0)
    caregiver.click("Show progress", "Daily set-up")
    assert caregiver.window.main_button.text() == "Open daily use"
    caregiver.click("Phrase board", "Save the set-up")
    assert caregiver.store.prescription(caregiver.bedside.chart.patient.id).applications == (
        "speller",
        "questions",
    )
    caregiver.click("Open daily use")
    caregiver.until(lambda: isinstance(caregiver.window, CaregiverWindow))


def test_a_second_copy_is_turned_away(tmp_path):
    with own_store(tmp_path / "data"):
        second = subprocess.run(
            [sys.executable, "-m", "screens", "--daily", "--data-dir", tmp_path / "data"],
            capture_output=True,
            text=True,
            timeout=60,
        )
    assert (second.returncode, "already running" in second.stderr) == (2, True)


@pytest.mark.long
def test_when_the_engine_dies_it_rings_until_the_patient_is_back_at_rest(caregiver):
    caregiver.click("Start")
    caregiver.hears_a_message()
    first = caregiver.bedside.engine.runs[0].plan
    caregiver.bedside.engine.warm_up().process.kill()
    caregiver.see("The patient cannot call for help")
    caregiver.see("What was written is saved")
    caregiver.see("the program went back to Rest by itself")
    plan = caregiver.bedside.engine.runs[0].plan
    assert (plan.resting, plan.doubtful, caregiver.bedside.alarm.unanswered) == (True, False, None)
    assert (first.cap_handled, plan.cap_handled) == (False, True)


def test_the_watch_outlasts_the_program_and_an_acknowledge_and_ends_with_finish(caregiver):
    caregiver.click("Start")
    caregiver.application.close()
    # Whichever window is asked for.
    caregiver.application.start(daily=False)
    assert "The patient cannot call for help" in caregiver.says()
    assert "The alarm stops by itself" in caregiver.says()
    caregiver.button("Acknowledge").click()
    caregiver.application.close()
    caregiver.application.start(daily=False)
    assert "The patient cannot call for help" in caregiver.says()
    caregiver.see("the program went back to Rest by itself")
    caregiver.see("After the fault, only the small board is open")
    caregiver.click("Finish", "Finish now")
    assert not is_at_stake(caregiver.store.folder)


def test_after_a_restart_nothing_says_that_an_open_call_will_stop_by_itself(caregiver):
    caregiver.click("Start")
    caregiver.bedside.alarm.ring("call")
    caregiver.application.close()
    caregiver.application.start(daily=True)
    said = caregiver.says()
    assert "CALL FOR HELP" in said
    assert "What was written is saved" in said
    assert "stops by itself" not in said


def test_an_electrode_without_a_grade_is_not_shown_as_good(qtbot):
    def picture(grade):
        head = ContactMap(names_only=True)
        head.show_contacts([Contact("EMG", None, grade, None, None, "")], (), "")
        return head.grab().toImage()

    amplifier = SimpleNamespace(montage=Montage.from_labels(["EMG"]))
    engine = SimpleNamespace(signal=SimpleNamespace(contacts=()), amplifier=amplifier)
    prescription = Prescription(
        amplifier=AmplifierChoice("simulated", "twitch"), amplifier_name="", cap=(), paradigm="movement"
    )
    ways, cap = Ways(ways_of(prescription, Settings(), ["EMG"])), Cap(engine, lambda: ["EMG"])
    engine.signal.fault = ""
    session = SimpleNamespace(
        prescription=prescription, ways=ways, cap=cap, poor_contacts=[], waits=True, carry_on=None
    )
    qtbot.addWidget(panel := CapPanel(session, SimpleNamespace(engine=engine, busy=False), None))
    panel.refresh()
    assert "Look at EMG yourself" in [each.text() for each in panel.findChildren(QLabel)]
    assert picture(cap.contacts[0].grade) != picture("good")


@pytest.mark.long
def test_after_a_restart_it_rings_and_tries_again_until_the_cap_answers(caregiver, monkeypatch):
    store, patient = caregiver.store, caregiver.window.session.patient
    monkeypatch.setattr("workstation.sessions.recovery._RETRY_S", 0.2)
    store_watch(store.folder, Watched(patient.id, "pass2d"))
    caregiver.application.start(daily=True)
    caregiver.window.session.patient = patient.changed(profile="no such cap")
    caregiver.see("The cap does not answer")
    assert caregiver.bedside.alarm.unanswered
    caregiver.window.session.patient = patient
    caregiver.see("the program went back to Rest by itself")
    assert caregiver.bedside.engine.runs[0].plan.settings.paradigm == "pass2d"
