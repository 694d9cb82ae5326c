import json
from dataclasses import replace

import numpy as np
import pytest

from devices.synthetic.profiles import PROFILES
from models.errors import InputError
from models.imagery.trials import Trials, without_gaps
from tests.material import imagery_recording, physionet, real_paths
from tests.workstation.listener import Listener
from workstation.calibration.imagery.model import ImageryModel
from workstation.calibration.imagery.training import calibrate, cued_trials
from workstation.cli.main import main
from workstation.live.sound.feedback import AudioFeedback
from workstation.offline.replays import replay_cues
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.safety.access import Grade

SETTINGS = Settings(paradigm="imagery")
HANDS = ("left", "right")


def accuracy(selections):
    return np.mean([s.choice.symbol == s.target for s in selections if s.target])


@pytest.mark.parametrize(
    ("subject", "verdict", "eye_driven"), [(2, "control", False), (5, "none", False), (6, "none", True)]
)
def test_real_people_get_their_verdicts(shared, subject, verdict, eye_driven):
    result = calibrate(physionet(subject), SETTINGS).description.result
    assert (result.verdict, result.eye_driven) == (verdict, eye_driven)


def test_evaluate_reads_edf_with_classes_and_gdf_without(shared, capsys):
    runs, (graz,) = real_paths("imagery-physionet/S002R*.edf"), real_paths("imagery-graz/*.gdf")
    answers = []
    for arguments in (
        [
            "--train",
            *runs[:2],
            "--test",
            runs[2],
            "--classes",
            "T1=left,T2=right",
            "--adapt",
            "--decoder",
            "csp",
        ],
        ["--train", graz, "--test", graz],
    ):
        assert main(["evaluate", *map(str, arguments), "--json"]) == 0
        answers.append(json.loads(capsys.readouterr().out))
    assert [len(answer["trials"]) for answer in answers] == [15, 40]
    assert [answer["calibration"]["eyes_checked"] for answer in answers] == [True, False]
    assert all(answer["accuracy"] >= 0.8 and "scores" not in answer for answer in answers)


@pytest.mark.parametrize("tangent", [False, True])
def test_the_pair_and_the_beta_band_are_found_and_live_scores_are_the_trained_ones(tmp_path, tangent):
    calibrate([imagery_recording("imagery-only", 0)], SETTINGS.changed(imagery={"tangent": tangent})).save(
        tmp_path / "m"
    )
    model, test = (
        ImageryModel.load(tmp_path / "m"),
        imagery_recording("imagery-only", 1, ("right", "feet"), 10),
    )
    assert (model.description.classes, model.description.result.verdict) == (("feet", "right"), "control")
    assert model.hybrid.erd.band_hz[0] <= 21 <= model.hybrid.erd.band_hz[1]
    offline = model.hybrid.outputs(Trials(without_gaps(cued_trials([test], model.description.channels)[0])))[
        model.hybrid.drive
    ]
    selections, _ = replay_cues(model, test, adapt=False)
    expected = 1 / (1 + np.exp(-np.abs(offline) / model.description.spread * model.description.d_prime))
    np.testing.assert_allclose([s.choice.confidence for s in selections], expected, atol=2e-3)
    assert accuracy(selections) >= 0.75
    blind = replace(test, events=tuple(replace(event, trial_type="cue") for event in test.events))
    assert [s.choice for s in replay_cues(model, blind, adapt=True)[0]] == [s.choice for s in selections]


def test_a_rebound_alone_is_found():
    recording = imagery_recording("no-control", 0, HANDS)
    samples, burst = recording.samples.copy(), 8 * np.sin(2 * np.pi * 22 * np.arange(250) / 250)
    for event in recording.events:
        start = recording.sample_at(event.onset_s + 4.4)
        samples[start : start + 250, recording.montage.names.index("C3")] += burst * (
            event.trial_type == "right"
        )
    model = calibrate([replace(recording, samples=samples)], SETTINGS)
    assert model.hybrid.erd.span_s == (4.3, 5.5)
    assert accuracy(replay_cues(model, replace(recording, samples=samples), adapt=False)[0]) > 0.9


def test_a_slow_potential_alone_drives():
    profile = replace(PROFILES["no-control"], lrp_uv=15.0)
    result = calibrate([imagery_recording(profile, 0, HANDS, 30)], SETTINGS).description.result
    assert result.verdict == "control"
    assert result.accuracies["driving"] > result.accuracies["erd"] + 0.2


@pytest.mark.parametrize("drive", [None, "lrp", "hybrid"])
@pytest.mark.parametrize("seed", range(2))
def test_moving_eyes_are_never_brain_control(drive, seed):
    result = calibrate(
        [imagery_recording("eye-mover", seed, HANDS)], SETTINGS.changed(imagery={"drive": drive})
    ).description.result
    assert (result.verdict, result.eye_driven) == ("none", True)


def test_a_true_erd_gets_control_although_the_eyes_move():
    model = calibrate(
        [imagery_recording(replace(PROFILES["imagery-only"], eye_twitch_uv=40.0), 0, ("right", "feet"))],
        SETTINGS,
    )
    result = model.description.result
    assert (result.verdict, result.eye_driven, model.hybrid.drive) == ("control", False, "erd")
    assert "eyes follow the cue" in result.warnings[0]


def test_dead_and_bridged_channels_hand_set_bands_and_too_few_trials():
    recording = imagery_recording("imagery-only", 0, ("right", "feet"))
    samples = recording.samples - recording.samples.mean(axis=1, keepdims=True)
    samples[:, -1], samples[:, -2] = 0, samples[:, -3]
    model = calibrate(
        [replace(recording, samples=samples)],
        SETTINGS.changed(imagery={"band_hz": (17, 25), "span_s": (1, 4)}),
    )
    assert (model.description.result.verdict, model.hybrid.erd.band_hz, model.hybrid.erd.span_s) == (
        "control",
        (17, 25),
        (1, 4),
    )
    with pytest.raises(InputError, match="too little data"):
        calibrate([replace(recording, events=recording.events[:10])], SETTINGS)


@pytest.mark.long
def test_free_use_opens_after_a_copy_block_and_reaches_every_application(store):
    session = SimulatedSession(store, "imagery-only", 1, paradigm="imagery")
    store.save_settings(
        session.patient.id, store.settings(session.patient.id).within("imagery", pair="movements")
    )
    assert session.calibrate().verdict == "control"
    assert session.grade is Grade.BOARD
    # Too short for this model, and so without effect until the next calibration.
    store.save_settings(session.patient.id, SETTINGS.changed(imagery={"task_s": 2}))
    assert session.practise()
    first, adapted = store.models(session.patient.id)[:2]
    assert adapted.adapted_from == first.id
    assert not np.allclose(*(store.load_model(record).hybrid.lrp.lda.means for record in (first, adapted)))
    stored = session.start(RunPlan("free", session.session.id))
    session.participant.want(Intent("phrase", "I am thirsty"), Intent("help"))
    session.go_on(lambda: session.participant.satisfied or stored.run.seconds > 4000)
    stored.application.ask("Water?")
    session.engine.restart_trial()
    session.go_on(lambda: len(store.messages(session.patient.id)) == 3 or stored.run.seconds > 5000)
    session.finish(stored)
    assert [message.text for message in store.messages(session.patient.id)] == ["I am thirsty", "Help", "Yes"]
    assert session.model.adapted_from == stored.record.model_id


def test_cues_are_spoken_as_they_appear_and_the_bar_is_heard_twenty_times_a_second(store):
    session = SimulatedSession(store, "imagery-only", 1, paradigm="imagery")
    session.calibrate()
    store.save_settings(
        session.patient.id, settings := SETTINGS.changed(imagery={"voice": True, "tone": True})
    )
    stored, listener, levels = (
        session.start(RunPlan("copy", session.session.id)),
        Listener(session.clock),
        set(),
    )
    feedback = AudioFeedback(listener, settings, "en")
    while not stored.run.selections:
        session.clock.advance(0.01)
        session.engine.step()
        feedback.follow(session.engine.scene, True)
        levels.add(session.engine.scene.board.level)
    session.finish(stored)
    (cue, spoken_s), (beep, _), (then, heard_s) = listener.heard[:3]
    assert beep == 500
    limbs = {"left": "Left hand", "right": "Right hand", "feet": "Feet"}
    assert (cue, then) == (limbs[stored.run.selections[0].target], "pitch")
    assert 0 < heard_s - spoken_s < 0.1
    # The bar waits for the decoder's interval, which begins 0.6 s into the trial.
    assert len(levels) > 16 * 4
