"""Moving against relaxing: its calibration, its check of visual alpha, and what it learns from."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from devices.recordings.writer import write_recording
from devices.synthetic.head import CAP
from devices.synthetic.profiles import PROFILES
from devices.synthetic.ward import Ward
from models.imagery.validation import HeldOut
from tests.material import imagery_recording
from workstation.calibration.imagery.model import ImageryModel
from workstation.calibration.imagery.training import calibrate
from workstation.cli.main import main
from workstation.offline.replays import replay_cues
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.runs.morning_check import Tries

SETTINGS = Settings(paradigm="imagery").within("imagery", rhythm="sensorimotor")
SMALL_CAP = ("Fp1", "C3", "Cz", "C4", "P3", "Oz")
STRONG = replace(PROFILES["one-rhythm"], mu_and_beta_uv=(6.0, 5.0), erd_depth=0.6)


def recorded(profile, seed, classes=("rest", "right"), each=20, channels=SMALL_CAP):
    return imagery_recording(profile, seed, classes, each, channels, 125.0)


def relabelled(recording, **names):
    events = (replace(e, trial_type=names.get(e.trial_type, e.trial_type)) for e in recording.events)
    return replace(recording, events=tuple(events))


def codes(result):
    return [each.code for each in result.warning_notes]


@cache
def one_side():
    return calibrate([recorded(STRONG, 0, each=25)], SETTINGS)


def test_one_rhythm_works_against_relaxing_and_not_between_movements():
    recording = recorded(STRONG, 0, ("left", "right", "rest"))
    best, movements = (
        calibrate([recording], SETTINGS.within("imagery", pair=pair)).description
        for pair in ("best", "movements")
    )
    assert ("rest" in best.classes, best.result.verdict) == (True, "control")
    assert "hand against relaxing" in best.result.sentence
    assert (movements.classes, movements.result.verdict) == (("left", "right"), "none")


def test_after_a_stroke_the_side_that_works_is_found():
    profile = replace(STRONG, erd_area="", erd_movements=("left",))
    about = calibrate([recorded(profile, 0, ("left", "right", "rest"), 25)], SETTINGS).description
    assert "left" in about.classes
    assert about.result.verdict == "control"


def test_two_hands_that_work_lose_nothing_to_the_trials_of_relaxing():
    recording = recorded(replace(STRONG, erd_area=""), 0, ("left", "right", "rest"))
    best, movements = (
        calibrate([recording], SETTINGS.within("imagery", pair=pair)).description
        for pair in ("best", "movements")
    )
    assert (best.classes, best.result.verdict) == (("left", "right"), "control")
    assert best.d_prime == pytest.approx(movements.d_prime)


def test_relaxing_that_the_forehead_explains_does_not_displace_two_hands():
    recording = recorded(replace(STRONG, erd_area="", erd_depth=0.25), 0, ("left", "right", "rest"))
    samples, random = recording.samples.copy(), np.random.default_rng(0)
    for event in recording.events:
        if event.trial_type != "rest":
            start = recording.sample_at(event.onset_s)
            frown = random.normal(0, 100, (500, 1)) * [1.0, 0.0, 0.15, 0.0, 0.0, 0.0]
            samples[start : start + 500] += frown
    assert calibrate([replace(recording, samples=samples)], SETTINGS).description.classes == ("left", "right")


def test_closing_the_eyes_is_no_control_and_without_a_posterior_channel_that_is_said():
    recording = relabelled(recorded("no-control", 0, ("closed", "right"), 30, CAP[2:]), closed="rest")
    result = calibrate([recording], SETTINGS).description.result
    assert (result.verdict, result.eye_driven, result.finding.code) == ("none", True, "visual alpha")
    in_front = SETTINGS.changed(left_out=[name for name in CAP if name.startswith(("P", "O"))])
    assert "alpha unchecked" in codes(calibrate([recording], in_front).description.result)
    assert "alpha unchecked" not in codes(one_side().description.result)


def test_scores_that_only_pick_up_alpha_fail_and_those_beside_it_hold():
    random, second = np.random.default_rng(0), np.arange(200) % 2 == 1
    visual, own = random.normal(2.0 * second, size=(2, 200))

    def p_values(scores):
        held = HeldOut(second, {"driving": scores}, np.ones(200, int), visual)
        return held.auc_and_p(scores)[1], held.p_beyond_visual

    plain, beyond = p_values(visual + random.normal(size=200))
    assert plain < 0.001 < 0.05 < beyond
    assert max(p_values(own)) < 0.001


def test_a_drift_between_folds_of_different_pairs_is_no_response():
    second = np.r_[np.arange(60) % 4 > 0, np.arange(60) % 2 > 0]
    held = HeldOut(second, {}, np.repeat([3, 0], 60), np.empty(0))
    assert held.auc_and_p(np.repeat([1.0, -1.0], 60)) == (0.5, 0.5)
    assert held.accuracy(np.ones(120)) == pytest.approx(0.5)


def test_relaxing_from_another_recording_than_the_movement_trains_but_shows_no_control():
    apart = [recorded("no-control", seed, (name,), 10) for seed, name in enumerate(("right", "rest"))]
    result = calibrate(apart, SETTINGS).description.result
    assert (result.verdict, result.finding.code) == ("none", "rest apart")


def test_a_calibration_without_relaxing_can_be_added_to():
    runs = [recorded(STRONG, 0, ("left", "right"), 10), recorded(STRONG, 1, ("left", "right", "rest"), 15)]
    assert "rest" in calibrate(runs, SETTINGS).description.classes


def test_a_block_teaches_only_if_the_patient_was_awake_throughout(tmp_path):
    one_side().save(tmp_path / "model")
    model, block = ImageryModel.load(tmp_path / "model"), recorded(STRONG, 1, each=8)
    selections, adapted = replay_cues(model, block, adapt=True)
    assert np.mean([each.choice.symbol == each.target for each in selections]) >= 0.8
    assert adapted is not model
    samples, half = block.samples.copy(), len(block.samples) // 2
    samples[half:] = recorded(replace(STRONG, erd_depth=0.0), 1, each=8).samples[half:]
    assert replay_cues(model, replace(block, samples=samples), adapt=True)[1] is model


def test_evaluate_keeps_two_movements_unless_it_is_told_otherwise(tmp_path, capsys):
    train = recorded(STRONG, 0, ("left", "right", "rest"), 10)
    write_recording(train, tmp_path / "all.vhdr")
    write_recording(relabelled(train, left="right"), tmp_path / "one.vhdr")
    write_recording(relabelled(train, rest="left"), tmp_path / "two.vhdr")
    write_recording(recorded(STRONG, 1, each=1), test := tmp_path / "test.vhdr")

    def classes(name, *flags):
        files = ["--train", str(tmp_path / f"{name}.vhdr"), "--test", str(test)]
        status = main(["evaluate", *files, "--decoder", "sensorimotor", *flags, "--json"])
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)["classes"]

    assert classes("all") == ["left", "right"]
    assert "rest" in classes("all", "--pair", "relaxing")
    assert classes("one") == ["rest", "right"]
    assert "needs 8 trials of a movement and of rest" in classes("two", "--pair", "relaxing")
    assert "--pair must be one of" in classes("all", "--pair", "rest")


@pytest.mark.long
def test_one_side_says_a_need_after_a_morning_and_sleep_neither_passes_teaches_nor_chooses(store):
    session = SimulatedSession(store, "one-rhythm", 0, paradigm="imagery")
    session.step_s, patient = LONG_STEP_S, session.patient
    store.save_settings(patient.id, SETTINGS.within("imagery", movements=("right",), copy_trials=12))
    assert session.calibrate().verdict == "control"
    session.amplifier.head.ward = Ward(asleep=True)
    assert session.check(Tries())[0] != "passed"
    session.copy()
    asleep = session.start(RunPlan("free", session.session.id))
    session.participant.want(Intent("sleep"))
    session.go_on(lambda: len(asleep.run.selections) == 2)
    assert [each.choice.symbol for each in session.finish(asleep).run.selections] == [None, None]
    assert len(store.models(patient.id)) == 1
    session.amplifier.head.ward = Ward()
    assert session.check(Tries())[0] == "passed"
    session.say("I am in pain")
    assert [message.text for message in store.messages(patient.id)] == ["I am in pain"]
