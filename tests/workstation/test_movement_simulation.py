"""A small movement's cued trials, its simulated patients, and the commands that simulate and forecast it."""

import json
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from devices.channels import Montage
from devices.recordings.events import MOVEMENT_TYPES, Event
from devices.recordings.recording import Recording
from devices.recordings.writer import write_recording
from devices.synthetic.head import Head
from devices.synthetic.profiles import PROFILES, TWITCH
from models.errors import InputError
from paradigms.interfaces import Evidence, Page
from paradigms.wording import wording
from workstation.calibration.movement.training import calibrate
from workstation.cli.main import main
from workstation.engine.presenter import Scene
from workstation.offline.found_presses import presses_in
from workstation.protocols.movement import paced_for
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.drawn_presses import Press, Presses
from workstation.simulation.press_forecast import MovementRehearsal

SPEC, SETTINGS = PARADIGMS["movement"], Settings(paradigm="movement")
STRONG = replace(PROFILES["twitch"], movement=replace(TWITCH, size_uv=40.0, latency_spread=0.1, missing=0.0))


def recorded(seed, moves_at=lambda cue: cue == "move"):
    head, events = Head(STRONG, seed, ("Fp1",), 125.0), []
    for trial, place in enumerate(np.random.default_rng(seed).permutation(20)):
        events.append(Event(2.0 + 4 * trial, 3.0, MOVEMENT_TYPES[place % 2]))
        if moves_at(events[-1].trial_type):
            head.move(events[-1].onset_s)
    samples, montage = head.produce(84 * 125), Montage.from_labels(["Fp1"])
    return Recording(Path(f"{seed}.vhdr"), 125.0, montage, samples, tuple(events), simulated=True)


@pytest.fixture(scope="module")
def model():
    return calibrate([recorded(0)], SETTINGS)


@pytest.fixture
def bciw(capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_both_cues_are_spoken_only_as_they_come_and_at_uneven_times():
    random, words = np.random.default_rng(0), wording("de")
    task, paradigm = (
        SPEC.cued_task(SETTINGS, None, words, random),
        SPEC.build_for_calibration(SETTINGS, random),
    )
    dialogue = SPEC.dialogue(paradigm, task, SETTINGS.changed(countdown_s=0), "de", "calibration")
    now_s, waits_s = 0.0, []
    while cues := dialogue.plan(now_s, now_s + 60):
        (cue,) = cues
        due_s = cue.stimulus.due_s
        assert dialogue.scene(due_s - 0.01).question == ""
        assert dialogue.scene(due_s).question == words.labels[cue.trial_type]
        dialogue.observe(cue, Evidence(cue.stimulus, None))
        waits_s.append(due_s - now_s)
        now_s = due_s + cue.stimulus.duration_s
    assert len(waits_s) == SETTINGS.movement.trials
    assert np.ptp(waits_s) > 0.8
    assert 100 < SPEC.calibration_s(SETTINGS) < 150


def test_a_right_trial_is_heard_and_a_wrong_one_is_not():
    def beeps(mark):
        return SPEC.feedback_sounds(SETTINGS, Scene(), Scene(page=Page(mark, last_right=mark == "✓"))).beeps

    assert beeps("✓")
    assert not beeps("✗")


@pytest.mark.parametrize(("latest_s", "step_s", "window_s"), [(0.7, 1.5, 3.0), (5, 6, 6), (24, 20, 25)])
def test_steps_and_cues_wait_for_a_late_movement(latest_s, step_s, window_s):
    paced = paced_for(SETTINGS, latest_s)
    assert (paced.switch.step_s, paced.movement.window_s) == (step_s, window_s)


def test_a_calibration_without_control_offers_once_to_wait_twenty_seconds():
    def offered(settings, verdict):
        return SPEC.improvement(settings, SimpleNamespace(result=SimpleNamespace(verdict=verdict)))

    late = offered(SETTINGS, "none")
    assert late.recalibrate
    assert late.settings.movement.window_s > 20
    assert offered(late.settings, "none") is offered(SETTINGS, "control") is None


def test_a_forecast_takes_hits_latencies_and_strays_from_the_test_files(model):
    steady = presses_in(model, [recorded(1)])
    assert (steady.hit_rate, steady.strays_per_minute) == (1.0, 0.0)
    assert np.median([each[0].down_s for each in steady.tries]) == pytest.approx(TWITCH.latency_s, abs=0.2)
    contrary = presses_in(model, [recorded(1, lambda cue: cue == "still")])
    assert contrary.hit_rate == 0
    assert contrary.strays_per_minute == pytest.approx(10 / (54 / 60), rel=0.05)
    only_still = replace(whole := recorded(1), events=[e for e in whole.events if e.trial_type == "still"])
    with pytest.raises(InputError, match="needs trials of both still and move"):
        presses_in(model, [only_still])


def test_misses_slow_a_forecast_and_no_movement_writes_nothing(model):
    def tally(hits):
        tries = ((Press(1.8, 1.2, 1.6),),) * hits + ((),) * (4 - hits)
        return MovementRehearsal(Presses(tries, 0.0), model.description, SETTINGS, "en").write(["HI"], 0)

    (written, spoken), (_written, unsure), (_nothing, never) = map(tally, (4, 2, 0))
    assert written.characters_per_minute > spoken.characters_per_minute > unsure.characters_per_minute
    assert (spoken.errors, never.characters, never.unfinished) == (0, 0, 1)


def test_forecast_and_idle_take_move_and_still_files(bciw, tmp_path, monkeypatch):
    monkeypatch.setattr("workstation.cli.forecast._CALLS", 1)
    monkeypatch.setattr("workstation.cli.forecast._QUESTIONS", 2)
    monkeypatch.setattr("workstation.offline.idle.QUESTION_EVERY_S", 60.0)
    train, test, phrases = (tmp_path / name for name in ("train.vhdr", "test.vhdr", "phrases.txt"))
    write_recording(recorded(0), train)
    write_recording(recorded(1), test)
    phrases.write_text("hi\n")
    found = bciw("forecast", "--train", train, "--test", test, "--phrases", phrases, "--language", "none")
    assert found["correct_chars_per_minute"] > found["bedside_chars_per_minute"] > 0
    assert all(5 < found[f"{key}_seconds"]["median"] < 90 for key in ("help", "need", "answer"))
    idle = bciw("idle", "--train", train, "--eeg", test, "--paradigm", "movement", "--hours", 0.025)
    assert idle["selections"] > 0
    assert (idle["questions"], idle["answers"], idle["statements"], idle["alarms"]) == (1, 0, 0, 0)


def test_a_switch_is_simulated_without_a_calibration(bciw):
    found = bciw("simulate", "--profile", "no-control", "--paradigm", "switch", "--text", "I am cold")
    assert (found["typed"], found["calibration"]["verdict"]) == ("I AM COLD", None)


@pytest.mark.long
def test_those_with_a_movement_write_a_sentence_and_no_one_else_does(bciw):
    for profile, typed in {"eye-mover": "I AM COLD", "twitch": "I AM COLD", "no-control": ""}.items():
        found = bciw("simulate", "--profile", profile, "--paradigm", "movement", "--text", "I am cold")
        assert (found["typed"], found["calibration"]["eye_driven"]) == (typed, False)
