"""The night in the engine: dark with a switch, tested without one, and never without a way to call."""

import numpy as np
import pytest

from paradigms import symbols as cell
from paradigms.interfaces import FAINTEST, Phase
from tests.switch_presses import Scan, ventilator
from workstation.engine.night import CALL_AFTER_PRESS_S, CONFIRM_TEST_WITHIN_S
from workstation.engine.presenter import NightStatus, Pause
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.records.rows import simulated_patient
from workstation.records.run_plan import Intent, RunPlan
from workstation.runs.night import basis_of


class Bedroom:
    """A patient with flashes, at the night's Rest."""

    def __init__(self, store, switch=False, pressed=True):
        self.store, (self.patient,) = store, store.patients()
        self.session = SimulatedSession(store, "typical", 1, patient=self.patient)
        self.session.step_s = LONG_STEP_S
        self.engine = self.session.engine
        settings = store.settings(self.patient.id)
        settings = settings.within("switch", key="F8", shortcut="help") if switch else settings
        self.stored = self.session.start(
            RunPlan(
                "free",
                self.session.session.id,
                resting=True,
                settings=settings,
                night=True,
                switch_pressed=switch and pressed,
            )
        )
        self.run, self.shell = self.stored.run, self.stored.application
        self.go_on(1)

    def go_on(self, seconds, until=lambda: False):
        end_s = self.session.clock.now() + seconds
        self.session.go_on(lambda: self.session.clock.now() >= end_s or until())

    def press(self):
        self.engine.take_key(True, 0.2)
        self.engine.take_key(False)

    def proves(self):
        proofs = self.run.usability.proofs
        self.go_on(6)
        return self.run.usability.proofs > proofs

    def call_in_test(self, after_s=0):
        self.stored.order_night("test")
        self.session.participant.want(Intent("sleep"))
        self.go_on(after_s)
        self.session.participant.want(Intent("help"))
        self.go_on(60, lambda: self.engine.scene.night.test == "called")
        self.session.participant.want()

    @property
    def calls(self):
        return sum(each.kind == "help" for each in self.store.messages(self.patient.id))


@pytest.fixture
def home(store, model):
    patient = store.add_patient(simulated_patient("typical"))
    store.save_settings(patient.id, store.settings(patient.id).changed(countdown_s=0, eeg_budget_gb=0))
    store.use_model(store.add_model(patient, model, "matrix", (), None, None))
    return store


@pytest.mark.parametrize("paradigm", ["switch", "switch-by-ear"])
def test_a_scanning_patient_starts_the_night_and_calls_and_wakes_from_the_dark(store, paradigm):
    scan = Scan(store, paradigm)
    scan.go_on(300, Intent("choose", cell.NIGHT, cell.MENU))
    scan.go_on(40)
    presented, proofs = [], scan.stored.run.usability.proofs
    scan.stored.run.on_stimulus = lambda event, onset_s: presented.append((event.symbols, event.sound))
    scan.go_on(60, until=lambda: not scan.engine.scene.dark)
    assert scan.engine.scene.dark
    assert set(presented) == {((), "")}
    assert scan.stored.run.usability.proofs > proofs
    scan.go_on(30, Intent("help"))
    assert (scan.count("help"), scan.engine.scene.page.night) == (1, True)
    scan.go_on(300, Intent("phrase", "I am in pain"))
    assert (scan.count("phrase"), scan.engine.scene.page.night) == (1, False)


def test_the_night_does_not_go_dark_on_a_switch_that_has_not_been_pressed(home):
    room = Bedroom(home, switch=True, pressed=False)
    room.go_on(6)
    assert (room.engine.scene.dark, room.run.stimuli > 0) == (False, True)
    room.press()
    room.go_on(1)
    assert (room.calls, room.engine.scene.dark) == (1, True)


@pytest.mark.parametrize(
    ("second_press_s", "calls", "resting"), [(None, 1, True), (1.5, 1, True), (6, 0, False)]
)
def test_a_press_in_the_dark_calls_unless_the_patient_takes_the_offer_to_wake(
    home, second_press_s, calls, resting
):
    room = Bedroom(home, switch=True)
    room.press()
    if second_press_s:
        room.go_on(second_press_s)
        room.press()
        assert room.calls == calls
    room.go_on(CALL_AFTER_PRESS_S + 0.5)
    assert (room.calls, room.shell.page.resting) == (calls, resting)
    assert (room.run.stimuli == 0) == resting


@pytest.mark.parametrize("fault", ["flat", "no samples"])
def test_in_the_dark_a_bad_cap_rings_only_if_the_switch_fails_too(home, monkeypatch, fault):
    room = Bedroom(home, switch=True)
    handled, read = [], room.session.amplifier.read
    room.run.on_cap_handled = lambda: handled.append(True)

    def spoilt(now_s):
        chunk, kept = read(now_s), slice(None if fault == "flat" else 0)
        return type(chunk)(
            **vars(chunk) | {"samples": 0 * chunk.samples[kept], "times_s": chunk.times_s[kept]}
        )

    monkeypatch.setattr(room.session.amplifier, "read", spoilt)
    room.go_on(20)
    assert (room.proves(), room.engine.scene.paused, handled) == (True, None, [True])
    room.run.switch.heard = False
    room.go_on(1)
    assert not room.proves()
    room.run.switch.heard = True
    assert room.proves()


@pytest.mark.parametrize("fault", ["stuck", "unheard", "restless"])
def test_a_faulty_switch_brings_the_stimuli_back(home, fault):
    room = Bedroom(home, switch=True)
    if fault == "stuck":
        room.engine.take_key(True)
    for _press in range(6 if fault == "restless" else 0):
        room.press()
        room.go_on(1)
    room.run.switch.heard = fault != "unheard"
    room.go_on(11)
    assert (room.engine.scene.dark, room.run.stimuli > 0, room.proves()) == (False, True, True)


def test_a_test_steps_brighter_until_a_call_comes_and_its_result_holds_for_this_model_alone(home):
    room = Bedroom(home)
    assert room.shell.page.sleep.level == 0
    room.call_in_test(after_s=61)
    room.stored.order_night("end_test")
    room.go_on(CONFIRM_TEST_WITHIN_S + 1)
    status = room.engine.scene.night
    assert (room.calls, status.level, room.shell.page.sleep.level) == (0, FAINTEST - 1, FAINTEST - 1)
    assert 3 < status.call_s < 60
    assert Bedroom(home).engine.scene.night == NightStatus(FAINTEST - 1, status.call_s)
    settings, model = home.settings(room.patient.id), room.session.model
    arrays = (room.patient, room.stored.model, model.paradigm, model.run_ids, model.forecast)
    assert basis_of(home, settings, home.add_model(*arrays, model.id)) == basis_of(home, settings, model)
    for other in (settings.within("matrix", colours=True), settings.within("matrix", dark_s=0.2)):
        assert basis_of(home, other, model) != basis_of(home, settings, model)
    home.use_model(home.add_model(*arrays, None))
    assert Bedroom(home).engine.scene.night == NightStatus(stale=True)


def test_a_test_call_rings_unless_someone_says_that_all_is_well(home):
    room = Bedroom(home)
    room.call_in_test()
    room.go_on(CONFIRM_TEST_WITHIN_S - 2)
    assert room.calls == 0
    room.go_on(3)
    assert room.calls == 1


def test_a_second_call_in_a_test_rings_at_once_and_a_switch_proves_nothing_about_the_stimuli(home):
    room = Bedroom(home, switch=True, pressed=False)
    room.stored.order_night("test")
    for calls in (0, 1):
        room.go_on(2)
        room.press()
        assert room.calls == calls
    room.go_on(CONFIRM_TEST_WITHIN_S + 1)
    assert (room.calls, room.engine.scene.night.call_s, room.shell.page.sleep.level) == (1, None, 0)


def test_a_test_that_no_call_passes_leaves_the_stimuli_at_full_strength(store):
    scan = Scan(store, resting=True)
    scan.stored.order_night("test")
    scan.go_on(60, Intent("help"), until=lambda: scan.engine.scene.night.test == "called")
    assert store.settings(scan.patient.id).night_calls["switch"].level == FAINTEST
    scan.stored.order_night("test")
    scan.tick_s = 0.25
    scan.go_on(60 * (FAINTEST + 1) + 5)
    assert (scan.engine.scene.night.test, scan.engine.scene.page.night) == ("failed", False)
    assert (store.settings(scan.patient.id).night_calls, scan.count("help")) == ({}, 0)
    scan.go_on(60, Intent("help"))
    assert scan.count("help") == 1


def test_a_question_a_call_and_a_wake_in_sleep_all_lead_back_to_the_night(store):
    scan = Scan(store, resting=True)
    scan.tick_s = 0.1
    scan.stored.order_night("start")
    scan.shell.tell_news("A letter", 2)
    assert (scan.go_on(60), scan.shell.page.news) == ([], "")
    scan.engine.restart_trial()
    scan.shell.ask("Cold?")
    assert (scan.shell.page.sleep, scan.shell.page.news) == (None, "A letter")
    scan.go_on(300, until=lambda: scan.shell.asleep)
    scan.engine.restart_trial()
    scan.shell.ask_need()
    scan.go_on(300, until=lambda: scan.shell.asleep)
    assert (scan.count("answer"), scan.count("phrase") > 0, scan.shell.asleep) == (1, True, True)
    scan.go_on(100, Intent("write", "A"), until=lambda: not scan.shell.page.resting)
    assert not scan.shell.page.resting
    scan.go_on(400, until=lambda: scan.shell.page.resting)
    assert scan.shell.asleep
    scan.stored.order_night("end")
    assert (scan.shell.page.night, scan.shell.page.phase) == (False, Phase.RESTING)


def test_a_scanning_switch_calls_during_pause_and_a_restless_one_only_once_a_minute(store):
    scan = Scan(store)
    scan.engine.held = True
    scan.hand_over(ventilator(4.0, np.random.default_rng(0)))
    scan.go_on(5)
    assert (scan.engine.scene.paused, scan.count("help")) == (Pause.BY_HAND, 1)
    scan.go_on(85)
    assert scan.count("help") == 6
