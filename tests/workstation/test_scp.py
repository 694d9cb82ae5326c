import json
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from devices.recordings.events import SCP_TYPES
from devices.recordings.writer import write_recording
from devices.synthetic.background import eye_pattern
from models.errors import InputError
from paradigms.interfaces import Phase
from tests.material import imagery_recording, tuebingen
from tests.workstation.listener import Listener
from workstation.calibration.scp.training import calibrate
from workstation.cli.main import main
from workstation.live.sound.feedback import AudioFeedback
from workstation.offline.replays import replay_cues
from workstation.offline.simulated_session import SimulatedSession
from workstation.offline.training import take_as_reference
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.safety.access import Grade

SETTINGS = Settings(paradigm="scp", scp={"method": None})


@pytest.mark.parametrize(("name", "verdict"), [("healthy", "control"), ("als", "none")])
def test_evaluate_on_the_real_recordings(shared, tmp_path, capsys, name, verdict):
    for part in ("train", "test"):
        write_recording(tuebingen(name, part), tmp_path / f"{part}.vhdr")
    assert (
        main(
            [
                "evaluate",
                "--train",
                str(tmp_path / "train.vhdr"),
                "--test",
                str(tmp_path / "test.vhdr"),
                "--json",
            ]
        )
        == 0
    )
    answer = json.loads(capsys.readouterr().out)
    assert (answer["calibration"]["verdict"], answer["accuracy"] > 0.75) == (verdict, verdict == "control")
    assert {trial["decision"] for trial in answer["trials"]} == set(SCP_TYPES)


@pytest.mark.parametrize("seed", range(3))
def test_moving_eyes_do_not_pass(seed):
    result = calibrate([imagery_recording("eye-mover", seed, SCP_TYPES, 40)], SETTINGS).description.result
    assert (result.verdict, result.eye_driven) == ("none", True)


def test_a_trial_that_the_eyes_could_explain_is_void():
    recording = imagery_recording("scp-only", 0, SCP_TYPES, 40)
    model = calibrate([recording], SETTINGS)
    samples, start = recording.samples.copy(), recording.sample_at(recording.events[1].onset_s + 0.2)
    columns = recording.montage.columns(["Fp1", "Fp2", "Cz"])
    samples[start : start + 900, columns] += 900 * eye_pattern(
        np.array([(-0.25, 0.76), (0.25, 0.76), (0, 0)])
    )
    before, after = (
        replay_cues(model, each, adapt=False)[0][1].choice
        for each in (recording, replace(recording, samples=samples))
    )
    assert after.confidence == 0.5 < before.confidence


def test_feedback_training_is_open_without_control_but_writing_is_not(store):
    session = SimulatedSession(store, "no-control", 0, paradigm="scp")
    assert session.calibrate().verdict == "none"
    trained = session.run(RunPlan("copy", session.session.id))
    assert (len(trained.run.selections), trained.record.model_id is not None) == (80, True)
    assert "showed no control" in take_as_reference(store, trained.record)
    with pytest.raises(InputError, match="No reliable control has been shown"):
        session.start(RunPlan("free", session.session.id))


@pytest.mark.long
def test_phrases_help_and_answers_go_through_the_balanced_tree(store):
    session = SimulatedSession(store, "scp-only", 1, paradigm="scp")
    session.calibrate()
    assert session.practise()
    stored = session.start(RunPlan("free", session.session.id))
    session.participant.want(Intent("phrase", "I am cold"), Intent("help"))
    session.go_on(lambda: session.participant.satisfied or stored.run.seconds > 4000)
    stored.application.ask("Blanket?")
    session.engine.restart_trial()
    session.go_on(lambda: stored.application.page.phase is Phase.ANSWERED or stored.run.seconds > 5000)
    session.finish(stored)
    assert [message.text for message in store.messages(session.patient.id)] == ["I am cold", "Help", "Yes"]


def test_the_stages_the_days_reference_and_the_trial_by_sound(store):
    session = SimulatedSession(store, "scp-only", 0, paradigm="scp")
    patient_id = session.patient.id
    store.save_settings(
        patient_id, settings := store.settings(patient_id).changed(scp={"by_sound": True, "fixed_tree": True})
    )
    assert session.calibrate().verdict == "control"
    assert session.grade is Grade.BOARD
    stored, listener = session.start(RunPlan("copy", session.session.id)), Listener(session.clock)
    feedback = AudioFeedback(listener, settings, "en")
    session.go_on(lambda: feedback.follow(session.engine.scene, True))
    session.finish(stored)
    sounds = [next(group) for _, group in groupby(listener.heard, key=lambda sound: sound[0])]
    assert sounds[0][0] in ("Up", "Down")
    assert [name for name, _ in sounds[1:4]] == [1200, 500, "pitch"]
    assert np.diff([time_s for _, time_s in sounds[1:4]]) == pytest.approx([2.0, 0.8], abs=0.11)
    assert sum(name == 660 for name, _ in sounds) == stored.record.text.count("✓") > 50
    assert "now the reference" in take_as_reference(store, stored.record)
    assert store.model_in_use(patient_id).run_ids == (stored.record.id,)
    assert session.practise()
    assert session.write("HI").record.text == "HI"
