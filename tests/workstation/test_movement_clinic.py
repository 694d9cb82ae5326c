"""What a clinician sees of a small movement: its live signal, and its strength over the months."""

import csv
import json
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.channels import Montage
from devices.synthetic.head import Head
from devices.synthetic.profiles import find_profile
from models.evidence.decline import course_of
from tests.benchmarks.decline import first_warning, history
from workstation.live.monitoring.monitor import Monitor
from workstation.live.monitoring.movement_monitor import MovementMonitor
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.progress.figures_csv import write_figures
from workstation.progress.history import history_of
from workstation.progress.movement import movement_strength
from workstation.progress.overview import standings
from workstation.progress.rows import model_row, session_row
from workstation.progress.ward_round import key_figures
from workstation.records.rows import MOVEMENT_UV, RunRecord, backdated
from workstation.runs.morning_check import Tries
from workstation.store.store import Store


@pytest.fixture(scope="module")
def calibrated(tmp_path_factory):
    """A patient with a glance, who was calibrated and checked two months ago."""
    with Store(tmp_path_factory.mktemp("movement")) as store:
        with backdated(timedelta(60)):
            session = SimulatedSession(store, "eye-mover", 0, paradigm="movement")
            session.step_s = LONG_STEP_S
            session.calibrate()
            session.check(Tries())
        yield store, session.patient


def watched(store, patient_id, profile, moves_at_s, spoil=lambda samples: samples):
    head = Head(find_profile(profile), 3)
    monitor = MovementMonitor(SimulatedAmplifier(head).info, store, patient_id)
    for at_s in moves_at_s:
        head.move(at_s)
    for _second in range(30):
        monitor.push(spoil(head.produce(round(head.rate_hz))))
    return monitor.traces()


def test_without_a_model_the_channel_of_a_twitch_stands_out(store):
    assert "burst" not in watched(store, "nobody", "twitch", []).sentence
    trace = watched(store, "nobody", "twitch", [18, 22, 26])
    assert trace.level is None
    assert trace.sentence.startswith(("A burst on Fp1", "A burst on F7"))


def test_with_a_model_each_movement_is_marked_where_it_crosses_the_threshold(calibrated):
    store, patient = calibrated
    level = watched(store, patient.id, "eye-mover", [5, 18, 24]).level
    assert level.detected_s == pytest.approx([18 - 30 + 1.5, 24 - 30 + 1.5], abs=1)
    assert np.interp(level.detected_s, level.times_s, level.levels).min() >= 1
    assert level.sentence.startswith("2 movements on")
    assert "flat or too noisy" in watched(store, patient.id, "eye-mover", [], np.zeros_like).level.sentence


@pytest.mark.parametrize("name", ["EMG1", "Trigger"])
def test_an_amplifier_without_eeg_can_be_watched(store, name):
    info = replace(
        SimulatedAmplifier(Head(find_profile("twitch"), 0)).info, montage=Montage.from_labels([name])
    )
    monitor = Monitor(info)
    monitor.movement = MovementMonitor(info, store, "nobody")
    monitor.push(np.random.default_rng(0).normal(0, 5, (round(5 * info.rate_hz), 1)))
    monitor.look_again(True)
    assert monitor.movement_trace().channels == (("EMG1",) if name == "EMG1" else ())


def test_a_steady_decline_warns_while_over_half_is_left_and_scatter_does_not():
    random, days = np.random.default_rng(0), np.arange(300)
    for _patient in range(5):
        true, measured = history(random, days, 0.15, half_life_days=180)
        assert 0.55 < true[first_warning(days, measured)] < 0.85
        assert first_warning(days, history(random, days, 0.15)[1]) is None
    misplaced_for_a_week = [100.0] * 40 + [20.0] * 7
    assert not course_of(range(47), misplaced_for_a_week).declined
    assert course_of(range(5), [100, 100, 10, 10, 10]) is None


def test_a_fading_movement_is_flagged_and_exported_apart_from_eeg(calibrated, tmp_path):
    store, patient = calibrated
    calibration, check = history_of(store, patient.id).movement.followed
    assert (calibration.is_calibration, check.is_calibration) == (True, False)
    assert check.microvolts == pytest.approx(calibration.microvolts, rel=0.5)
    for days_ago in range(40, -1, -1):
        assert days_ago != 20 or not standings(store)[0].flags
        with backdated(timedelta(days_ago)):
            common = {"patient_id": patient.id, "session_id": store.add_session(patient).id, "source": ""}
            common |= {
                "paradigm": "movement",
                "simulated": True,
                "settings": "{}",
                "model_id": check.model.id,
            }
            strengths = json.dumps({MOVEMENT_UV: 100 if days_ago >= 20 else 50})
            store.add_run(RunRecord(kind="check", strengths=strengths, **common))
            store.add_run(RunRecord(kind="free", characters=10, writing_s=60, **common))
    warning = (
        "The movement has weakened from 100 to 50 µV. Check its electrode, and prepare an EEG paradigm now."
    )
    assert standings(store)[0].flags == (warning,)
    past = history_of(store, patient.id)
    assert key_figures(past)[-1].value == "50 µV"
    assert "10.0 by movement" in session_row(past.sessions[-1])
    assert "A movement" in model_row(check.model, past, True)
    write_figures(tmp_path / "figures.csv", patient, past)
    last = list(csv.DictReader((tmp_path / "figures.csv").read_text("utf-8-sig").splitlines()))[-1]
    rates = [last[f"{how}characters_per_minute"] for how in ("", "switch_", "movement_")]
    assert (rates, last["movement_uv"]) == (["", "", "10.0"], "50")

    assert (past.sessions[0].tested_by, past.sessions[0].known > 0) == ("movement", True)
    by_eeg = common | {"session_id": check.session_id, "paradigm": "matrix", "model_id": None}
    store.add_run(RunRecord(kind="check", known=4, correct=1, options=2, **by_eeg))
    both = history_of(store, patient.id).sessions[0]
    assert (both.tested_by, both.accuracy) == ("eeg", 0.25)

    elsewhere = check.model.model_copy(
        update={"id": "new", "channels": ("Fp2",), "run_ids": (past.runs[-1].id,)}
    )
    assert movement_strength(past.runs, [check.model, elsewhere]).warning == warning
    result = check.model.result.model_copy(update={"movement_kind": ""})
    eeg = check.model.model_copy(update={"id": "eeg", "paradigm": "matrix", "result": result})
    assert not movement_strength(past.runs, [check.model, eeg]).warning
