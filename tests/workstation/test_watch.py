"""The rule and its evidence, on a clock that the test moves."""

import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from typing import get_args

import numpy as np
import psutil
import pytest

from models.evidence.fading import TwoClassFadingWatch
from models.language.folders import LANGUAGES
from paradigms.wording import wording
from tests.sound_server import wait_for
from workstation.engine.presenter import Call
from workstation.records.rows import Patient, now
from workstation.safety.alarm import Alarm
from workstation.safety.watch import SILENCE_S, Ringing, Stage, Watch, Watched, clock_s, more_urgent
from workstation.safety.watch_files import is_at_stake, store_alarm, store_watch, stored_alarm, stored_watch
from workstation.system import detached

LIMIT_S = SILENCE_S["talking"]


@pytest.fixture
def watch():
    return Watch(Watched("ada", "matrix"), 0.0)


def causes(watch, *times_s):
    return [due and due.cause for due in map(watch.due, times_s)]


def test_it_falls_due_within_a_minute_of_the_last_proof(watch):
    watch.prove(30.0)
    assert causes(watch, 29.0 + LIMIT_S, 90.0) == [None, "cut_off"]


def test_a_proof_that_comes_after_a_long_sleep_does_not_hide_it(store, monkeypatch):
    with closing(Alarm(store)) as alarm:
        alarm.watch(store.add_patient(Patient(name="Ada")))
        awake_s = clock_s() + 3600
        monkeypatch.setattr("workstation.safety.alarm.clock_s", lambda: awake_s)
        alarm.take_proofs(1)
        assert (alarm.unanswered.cause, alarm.lacks_proof) == ("cut_off", False)


def test_a_pause_lasts_as_long_as_it_was_set_and_no_longer_than_go_on(watch):
    watch.pause(300.0, 10.0)
    watch.prove(10.2)
    assert causes(watch, 309.0, 310.0) == [None, "pause_over"]
    watch.attend()
    watch.enter("talking", 100.0)
    assert causes(watch, 99.0 + LIMIT_S, 100.0 + LIMIT_S) == [None, "cut_off"]


@pytest.mark.parametrize("stage", [stage for stage in get_args(Stage) if stage != "talking"])
def test_a_stage_gets_its_own_time_only_if_a_person_has_led_to_it(watch, stage):
    watch.attend()
    watch.enter(stage, 10.0)
    watch.enter(stage, 15.0)
    assert causes(watch, 9.0 + 15 * 60, 10.0 + 15 * 60) == [None, "cut_off"]
    watch.enter("talking", 20.0)
    watch.enter(stage, 30.0)
    assert causes(watch, 20.0 + LIMIT_S) == ["cut_off"]


def test_an_acknowledge_buys_two_minutes_however_often_the_program_tries_again(watch):
    watch.attend()
    watch.fail(0.0)
    watch.enter("connecting", 0.0)
    watch.acknowledge(10.0)
    for time_s in range(15, 130, 5):
        watch.enter("connecting", time_s)
    assert causes(watch, 129.0, 130.0) == [None, "cut_off"]
    watch.pause(3600.0, 200.0)
    watch.acknowledge(300.0)
    assert causes(watch, 3799.0, 3800.0) == [None, "pause_over"]
    watch.acknowledge(3810.0)
    assert causes(watch, 3929.0, 3930.0) == [None, "pause_over"]


def test_a_guardian_leaves_once_the_watch_was_finished_on_the_disk_without_it(store):
    with closing(Alarm(store)) as alarm:
        alarm.watch(store.add_patient(Patient(name="Ada")), "matrix")
        guardian = alarm.guardian
        wait_for(lambda: alarm.poll() or guardian.responds)
        store_watch(store.folder, None)
    wait_for(lambda: guardian.process.poll() is not None)
    assert guardian.process.returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only there a process's start moves with the clock")
def test_a_process_is_still_known_after_the_clock_was_set(monkeypatch):
    itself, boot_s = detached.KnownProcess.this_one(), psutil.boot_time()
    for module in (psutil, psutil._pslinux):
        monkeypatch.setattr(module, "boot_time", lambda: boot_s + 3600)
    assert itself.alive
    assert not replace(itself, created_s=itself.created_s - 60).alive


def test_nothing_takes_the_place_of_a_call_and_a_test_hides_nothing():
    call, test = Ringing("call", now()), Ringing("test", now())
    assert all(more_urgent(call, Ringing(cause, now())) is call for cause in ("test", "cut_off", "call"))
    assert test not in [more_urgent(test, Ringing(each, now())) for each in ("pause_over", "cut_off", "call")]


def test_the_watch_and_its_alarm_take_no_room_on_the_disk(tmp_path):
    for watched in (Watched("ada"), Watched("ada", "switch-by-ear")):
        store_watch(tmp_path, watched)
        assert stored_watch(tmp_path) == watched
    store_alarm(tmp_path, Ringing("call", now(), "ada", "Ada"))
    found = stored_alarm(tmp_path)
    assert (found.cause, found.patient_id, found.name) == ("call", "ada", "")
    assert [path.stat().st_size for path in tmp_path.iterdir()] == [0, 0]
    store_watch(tmp_path, None)
    store_alarm(tmp_path, None)
    assert not is_at_stake(tmp_path)


def test_an_alarm_that_version_0_2_left_unanswered_rings_and_can_be_answered(store):
    patient = store.add_patient(Patient(name="Ada"))
    left = f'{{"cause":"pause_over","time":"2026-03-01T03:12:09Z","patient_id":"{patient.id}","name":""}}'
    (store.folder / "open-alarm.json").write_text(left)
    with closing(Alarm(store)) as alarm:
        assert (alarm.unanswered.cause, alarm.unanswered.name) == ("pause_over", "Ada")
        alarm.answer()
    assert not is_at_stake(store.folder)


def test_only_the_alarm_of_a_restart_ends_with_proof_and_never_a_call(store):
    patient = store.add_patient(Patient(name="Ada"))
    store_watch(store.folder, Watched(patient.id, "matrix"))
    with closing(Alarm(store)) as alarm:
        alarm.take_proofs(0)
        assert alarm.unanswered.cause == "cut_off"
        alarm.take_proofs(1)
        assert (alarm.unanswered, alarm.recovered.cause) == (None, "cut_off")
        alarm.ring("cut_off")
        alarm.take_proofs(2)
        assert alarm.unanswered.cause == "cut_off"
        alarm.ring("call")
    with closing(Alarm(store)) as alarm:
        alarm.take_proofs(1)
        assert alarm.unanswered.cause == "call"


def test_on_windows_the_guardian_does_not_share_the_programs_console(monkeypatch):
    asked, popen = {}, subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda command, **options: asked.update(options) or popen(command)
    )
    monkeypatch.setattr(detached, "sys", type("Windows", (), {"platform": "win32"}))
    detached.start_detached([sys.executable, "-c", ""]).wait()
    create_no_window = 0x08000000
    assert asked["creationflags"] & create_no_window


@pytest.mark.parametrize("drift", [0.0, 1.3])
def test_two_classes_that_move_together_are_seen_to_fade_whatever_their_drift(drift):
    random = np.random.default_rng(0)

    def share_faded(d_prime):
        faded = []
        for _day in range(200):
            watch = TwoClassFadingWatch(2.6)
            watch.add(drift + random.normal(size=40) + random.choice([-0.5, 0.5], 40) * d_prime)
            faded.append(watch.faded)
        return np.mean(faded)

    assert share_faded(2.6) < 0.05
    assert share_faded(0.5) > 0.9


def test_every_language_has_words_for_a_call_and_its_answer():
    assert all(len({wording(language).prompts[call] for call in Call}) == 2 for language in LANGUAGES)
