"""Only a signal that the patient could call with gives proof."""

import json
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from devices.amplifiers.looped import LoopedAmplifier
from devices.amplifiers.simulated import SimulatedAmplifier
from devices.channels import Montage
from devices.recordings.recording import Recording
from devices.synthetic.head import CAP, Head
from devices.synthetic.profiles import PROFILES
from devices.synthetic.ward import WARDS
from models.errors import InputError
from paradigms.interfaces import Choice
from tests.clinic_stores import talker
from tests.material import EIGHT, real_recordings
from tests.signal_faults import described, problems, spoilt
from workstation.calibration.erp.model import ErpModel
from workstation.calibration.usual_signal import usual_signal
from workstation.engine.engine import Engine
from workstation.engine.usability import Usability
from workstation.live.live_runs import PatientRun
from workstation.offline.idle import run_idle
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.stored_run import StoredRun
from workstation.safety.signal_check import BRIDGED, LOOSE, MISPLACED, NOT_EEG, WRONG_SIZE, SignalCheck
from workstation.safety.watch import SILENCE_S


def eeg(seconds, seed=1, channels=CAP, ward=None):
    samples = Head(PROFILES["typical"], seed, channels, ward=ward).produce(250 * seconds)
    return Recording(Path("simulated"), 250.0, Montage.from_labels(channels), samples, simulated=True)


def calibrated(channels=CAP, key=()):
    return described(channels, usual_signal([eeg(60, 0, channels)], channels), key)


def fed(check, recording):
    check.add_samples(recording.samples)
    return check.problem


def test_neither_a_rare_good_reading_nor_a_trial_that_keeps_starting_again_is_proof():
    usability = Usability()
    for count in range(100):
        usability.add_reading(count % 4 == 3, count / 5)
        usability.add_planned_wait()
    assert usability.proofs == 0
    usability.add_reading(True, 100.0)
    usability.interrupt()
    usability.add_planned_wait()
    assert usability.proofs == 1


def test_a_cap_that_comes_off_during_a_long_wait_ends_the_proofs_at_once():
    usability = Usability(judge := SimpleNamespace(judged=True, problem=None))
    usability.add_reading(True, 0.0)
    usability.add_planned_wait()
    judge.problem = LOOSE
    usability.add_planned_wait()
    assert (usability.proofs, usability.cap_is_off) == (2, True)


def test_there_is_no_proof_before_the_signal_has_been_judged():
    amplifier = SimulatedAmplifier(Head(PROFILES["typical"], 1))
    usability, proofs = Usability(check := SignalCheck(amplifier, calibrated(), 10.0)), []
    for second in range(1, 8):
        check.add_samples(amplifier.read(second).samples)
        usability.add_reading(True, second)
        proofs.append(usability.proofs)
        assert not usability.cap_is_off
    assert proofs == [0, 0, 0, 1, 2, 3, 4]


@pytest.mark.parametrize("ward", [WARDS["ventilated-20"], replace(WARDS["nursing"], suctions_per_hour=60)])
def test_loose_electrodes_count_as_a_cap_that_is_off_and_neither_sleep_nor_suction_does(ward):
    amplifier = SimulatedAmplifier(head := Head(PROFILES["typical"], 0, ward=ward))
    checks = [SignalCheck(amplifier, calibrated(key=key), 10.0) for key in (("Cz",), ())]

    def found(second):
        samples = amplifier.read(second).samples
        for check in checks:
            check.add_samples(samples)
        return [check.problem for check in checks]

    looks = [found(second)[0] for second in range(1, 180)]
    assert LOOSE not in looks
    # The straining of suction is no EEG for as long as it lasts, which is far too short to ring.
    assert np.convolve(list(map(bool, looks)), np.ones(30), "valid").max() < 30
    head.ward = replace(ward, suctions_per_hour=0)
    found(210)
    head.set_contact("Cz", False)
    assert found(214) == found(240) == [LOOSE, None]
    for channel in head.channels[::2]:
        head.set_contact(channel, False)
    assert found(244) == [LOOSE, LOOSE]


@pytest.mark.parametrize(
    ("fault", "channels", "problem"),
    [
        ("bridged", CAP, BRIDGED),
        ("bridged, 1 µV of noise", CAP, BRIDGED),
        ("white noise", CAP, NOT_EEG),
        ("white noise", ("Cz",), NOT_EEG),
        ("pink noise", CAP, NOT_EEG),
        ("sines", ("Cz",), NOT_EEG),
        ("square wave", CAP, NOT_EEG),
        ("gain of 8", CAP, WRONG_SIZE),
        ("gain of 1/8", CAP, WRONG_SIZE),
        ("leads permuted", CAP, MISPLACED),
        ("cap backwards", CAP, MISPLACED),
    ],
)
def test_a_fault_is_named_within_20_s_and_until_it_is_mended(fault, channels, problem):
    sound = eeg(30, channels=channels)
    found = problems(calibrated(channels), [sound, spoilt(eeg(60, 2, channels), fault), sound])
    assert set(found[:15] + found[-3:]) == {None}
    assert all(found[24:45])
    assert found[44] is problem


@pytest.mark.parametrize("fault", ["bridged, 1 µV of noise", "white noise", "pink noise", "square wave"])
def test_what_is_no_eeg_at_all_needs_no_calibration(fault):
    found = problems(described(CAP, None), [eeg(30, ward=WARDS["asleep"]), spoilt(eeg(30), fault)])
    assert not any(found[:15])
    assert all(found[24:])


def test_one_good_look_does_not_clear_a_fault():
    check = SignalCheck(LoopedAmplifier([sound := eeg(16)], CAP), calibrated(), 10.0)
    fed(check, spoilt(sound, "gain of 1/8"))
    looks = [fed(check, eeg(2, seed)) for seed in range(8)]
    # With the fifth block, most of them are sound.
    assert (looks[4], looks[-1]) == (WRONG_SIZE, None)


def test_a_few_noisy_electrodes_and_lost_samples_are_no_fault():
    recording = eeg(60, channels=EIGHT)
    recording.samples[:, [0, 7]] += np.random.default_rng(0).normal(0, 100, (len(recording.samples), 2))
    recording.samples[np.arange(len(recording.samples)) % 500 < 20] = np.nan
    assert not any(problems(calibrated(EIGHT), [recording]))


def test_another_days_cap_and_closed_eyes_pass_and_a_real_cap_that_is_backwards_does_not(shared):
    def found(training, later, change=lambda recording: recording):
        calibration = real_recordings(training)
        channels = calibration[0].montage.eeg
        about = described(channels, usual_signal(calibration, channels))
        return problems(about, list(map(change, real_recordings(later))))

    assert not any(found("oddball-week/day1-*.vhdr", "oddball-week/day2-run1.vhdr"))
    moving, closed = "imagery-physionet/S001R04.edf", "imagery-physionet/S001R02.edf"
    assert not any(found(moving, closed))
    assert set(found(moving, closed, lambda r: spoilt(r, "cap backwards"))[2:]) == {MISPLACED}


@pytest.mark.parametrize(
    ("choice", "problem"),
    [
        (Choice("A", 1.0, 9, evidence=400.0), None),
        (Choice("A", 1.0, 9, evidence=40.0), MISPLACED),
        (Choice("A", 1.0, 9, evidence=400.0, by_switch=True), MISPLACED),
    ],
)
def test_a_sure_choice_excuses_a_signal_that_looks_different_but_no_later_fault(choice, problem):
    check = SignalCheck(LoopedAmplifier([sound := eeg(20)], CAP), calibrated(), 10.0)
    assert fed(check, spoilt(sound, "cap backwards")) is MISPLACED
    check.add_choice(choice)
    assert fed(check, spoilt(eeg(60, 2), "cap backwards")) is problem
    assert fed(check, spoilt(sound, "white noise")) is NOT_EEG


@pytest.mark.parametrize("fault", ["white noise", "bridged, 1 µV of noise", "square wave"])
def test_a_lucky_choice_does_not_excuse_noise_for_long(fault):
    check = SignalCheck(LoopedAmplifier([sound := eeg(20)], CAP), calibrated(), 10.0)
    fed(check, spoilt(sound, fault))
    check.accept()
    assert fed(check, spoilt(eeg(20, 2), fault, seed=1))


@pytest.mark.parametrize("fault", ["bridged, 1 µV of noise", "white noise", "cap backwards"])
def test_the_idle_test_counts_a_fault_as_time_without_proof(model, fault):
    recordings = [eeg(20, channels=EIGHT), spoilt(eeg(60, 2, EIGHT), fault)]
    tally = run_idle(LoopedAmplifier(recordings, EIGHT), model, Settings(), 80 / 3600)
    assert SILENCE_S["talking"] < tally.longest_unusable_s < 60


def test_a_model_keeps_its_signal_loads_without_it_and_is_refused_with_half_of_it(model, tmp_path):
    model.save(stem := tmp_path / "model")
    assert ErpModel.load(stem).description.usual_signal == model.description.usual_signal is not None
    stored = json.loads(stem.with_suffix(".json").read_text())
    stored["usual_signal"]["size"].pop()
    stem.with_suffix(".json").write_text(json.dumps(stored))
    with pytest.raises(InputError, match="damaged"):
        ErpModel.load(stem)
    del stored["usual_signal"]
    stem.with_suffix(".json").write_text(json.dumps(stored))
    assert ErpModel.load(stem).description.usual_signal is None


def stored_run(store, kind="free", accepted=None, **plan):
    session = store.add_session(talker(store))
    amplifier = SimulatedAmplifier(Head(PROFILES["typical"], 1))
    plan = RunPlan(kind, session.id, "A", **plan)
    return StoredRun(store, plan, amplifier, np.random.default_rng(0), accepted_signals=accepted)


def test_an_older_model_is_compared_with_its_recordings_or_without_them_with_any_eeg(ward):
    for path in ward.patient_folder(talker(ward).id).glob("model-*.json"):
        stored = json.loads(path.read_text())
        del stored["usual_signal"]
        path.write_text(json.dumps(stored))

    def found():
        run = stored_run(ward)
        looks = [fed(run.signal_check, spoilt(eeg(20), fault)) for fault in ("cap backwards", "white noise")]
        run.run.writer.close()
        return looks

    assert found() == [MISPLACED, NOT_EEG]
    for path in ward.patient_folder(talker(ward).id).rglob("*.eeg"):
        path.unlink()
    assert found() == [None, NOT_EEG]


@pytest.mark.parametrize(("outcome", "problem"), [("passed", None), ("doubtful", MISPLACED)])
def test_a_passed_check_excuses_the_signal_in_the_run_that_follows(ward, outcome, problem):
    accepted, backwards = [], spoilt(eeg(20), "cap backwards")
    check = stored_run(ward, "copy", accepted)
    check._plan = replace(check._plan, check=SimpleNamespace(outcome=lambda right, asked: outcome))
    fed(check.signal_check, backwards)
    check.run.writer.close()
    check.end("finished")
    talk = stored_run(ward, accepted=accepted)
    talk.run.writer.close()
    assert fed(talk.signal_check, backwards) is problem


def test_the_engine_alone_feeds_the_check_and_the_caregiver_is_told_first(ward, monkeypatch):
    session = SimulatedSession(ward, "typical", 1, patient=talker(ward))
    stored, choices = session.start(RunPlan("copy", session.session.id, "HELLO")), []
    monkeypatch.setattr(stored.signal_check, "add_choice", choices.append)
    session.go_on(lambda: bool(stored.run.selections))
    assert choices == [stored.run.selections[0].choice]
    assert stored.run.usability.proofs
    for channel in CAP:
        session.amplifier.head.set_contact(channel, False)
    until_s = session.clock.now() + 7
    session.go_on(lambda: session.clock.now() > until_s)
    session.finish(stored)
    voice = SimpleNamespace(voice=SimpleNamespace(failed=False))
    live = SimpleNamespace(stored=stored, feedback=voice, _lost=["Other"], sending_problem="", replies=None)
    live.devices = SimpleNamespace(clock=session.clock)
    assert stored.run.usability.cap_is_off
    assert PatientRun._warnings(live) == (str(LOOSE), "Other")
    for ago_s in (9, 5, 1):
        stored.run.usability.stutter.fault_began(session.clock.now() - ago_s)
        stored.run.usability.stutter.fault_ended(session.clock.now() - ago_s)
    assert "keeps dropping out" in PatientRun._warnings(live)[0]


def test_a_wrong_size_that_a_check_has_excused_gives_proof_but_is_still_warned_of(ward):
    stored = stored_run(ward, "copy")
    stored.run.writer.close()
    check, live = stored.signal_check, SimpleNamespace(stored=stored)
    assert fed(check, spoilt(eeg(20), "gain of 1/8")) is WRONG_SIZE
    check.accept()
    assert (check.problem, PatientRun._doubt_about_test(live)) == (None, str(WRONG_SIZE))
    fed(check, eeg(40, 2))
    assert check.warning is None


def test_the_check_gives_way_to_a_decision_but_not_for_ever(ward, monkeypatch):
    monkeypatch.setattr(Engine, "until_decision_s", 0.0)
    session = SimulatedSession(ward, "typical", 1, patient=talker(ward))
    stored, judged_at_s = session.start(RunPlan("copy", session.session.id, "HELLO")), []
    monkeypatch.setattr(stored.signal_check, "add_samples", lambda _: judged_at_s.append(stored.run.seconds))
    session.go_on(lambda: stored.run.seconds > 3)
    session.finish(stored)
    assert np.diff(np.unique(judged_at_s)) == pytest.approx([0.45] * 6, abs=0.06)
