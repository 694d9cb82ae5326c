"""The model of a small movement: what it learns, its presses, its faults, its files and `bciw evaluate`."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import signal

from devices.channels import Montage
from devices.recordings.writer import write_recording
from models.errors import InputError
from models.movement.search import Search
from models.movement.votes import vote
from paradigms.interfaces import Stimulus
from tests.gestures import background, gesture_cuts, made_up, with_gestures
from workstation.calibration.movement.model import MovementModel
from workstation.calibration.movement.picture import movement_picture
from workstation.calibration.movement.training import calibrate
from workstation.calibration.movement.trials import frames_and_trials
from workstation.cli.evaluate import evaluate_files
from workstation.cli.output import calibration_rows
from workstation.offline.replays import replay_cues
from workstation.records.settings import Settings

RATE_HZ = 250


def trained(recording):
    return calibrate([recording], Settings())


@cache
def model_of(kind):
    return trained(made_up(kind))


def sense(model, recording, cuts=()):
    sensor = model.sensor(recording.montage, recording.rate_hz, "test")
    times_s = np.arange(len(recording.samples)) / recording.rate_hz
    pieces = zip(np.split(recording.samples, cuts), np.split(times_s, cuts), strict=True)
    return sensor, [edge for samples, times in pieces for edge in sensor.push(samples, times)]


def presses_s(model, recording):
    return np.array([edge.time_s for edge in sense(model, recording)[1] if edge.down])


def moves_s(recording):
    return np.array([event.onset_s for event in recording.events if event.trial_type == "move"])


def with_blinks(recording, every_s=2.3, size_uv=400):
    samples, blink = recording.samples.copy(), size_uv * signal.windows.hann(round(0.3 * RATE_HZ))
    for start in range(RATE_HZ, len(samples) - RATE_HZ, round(every_s * RATE_HZ)):
        samples[start : start + len(blink), 0] += blink
    return replace(recording, samples=samples)


@pytest.mark.parametrize(("made", "kind"), [("glance", "shift"), ("burst", "burst")])
def test_it_learns_the_kind_and_the_latency_and_calls_it_a_movement(made, kind):
    about = model_of(made).description
    assert (about.kind, about.result.verdict, about.result.is_artefact) == (kind, "control", False)
    assert (about.hit_rate, about.strays_per_minute) == (1, 0)
    assert about.latency_s == pytest.approx(0.5, abs=0.2)
    assert "is not control by the brain" in about.result.sentence


def test_a_glance_is_taken_on_its_way_out():
    made = made_up("nothing")
    long_glance = with_gestures(made, [-80 * signal.windows.tukey(300, 0.1)], 0, 20, 2.5, 0.5, (0.3, 0.4))
    about = trained(long_glance).description
    assert about.gesture.shape.sign == -1
    assert about.latency_s < 0.6


@pytest.mark.parametrize("kind", ["glance", "burst"])
@pytest.mark.parametrize("rate_hz", [125, 1000])
def test_every_movement_presses_once_despite_hum_drift_and_gaps(kind, rate_hz):
    def spoilt(seed):
        made = made_up(kind, seed, rate_hz, trials=16)
        times_s = np.arange(len(made.samples))[:, None] / rate_hz
        samples = made.samples + 300 * np.sin(2 * np.pi * 50.05 * times_s) + 20_000 - 40 * times_s
        for event in [event for event in made.events if event.trial_type == "still"][:3]:
            samples[made.sample_at(event.onset_s) :][: 1 + seed * rate_hz // 9] = np.nan
        return replace(made, samples=samples)

    model, test = trained(spoilt(0)), spoilt(1)
    assert presses_s(model, test) == pytest.approx(moves_s(test) + 0.5, abs=0.3)


@pytest.mark.parametrize("kind", ["glance", "burst"])
def test_the_edges_do_not_depend_on_how_the_samples_are_cut(kind):
    test = made_up(kind, 1, trials=6)
    test.samples[1000:1003] = np.nan
    cuts = np.sort(np.random.default_rng(0).integers(0, len(test.samples), 300))
    whole = sense(model_of(kind), test)[1]
    assert [edge.down for edge in whole] == [True, False] * 3
    assert sense(model_of(kind), test, cuts)[1] == whole


def test_a_late_movement_that_often_fails_is_found():
    timing = {"trials": 24, "task_s": 22.0, "latency_s": (5, 20), "rate_hz": 125}
    made = made_up("burst", **timing)
    quiet = made_up("nothing", **timing)
    for onset_s in moves_s(made)[:2]:
        span = slice(made.sample_at(onset_s), made.sample_at(onset_s + 22))
        made.samples[span] = quiet.samples[span]
    about = trained(made).description
    assert (about.result.verdict, about.hit_rate) == ("control", pytest.approx(10 / 12))
    assert 15 < about.latest_s < 22


def test_blinks_that_are_far_larger_than_the_movement_do_not_press():
    def session(seed):
        made = made_up("nothing", seed, trials=30)
        return with_blinks(with_gestures(made, [30 * signal.windows.hann(75)], seed, 30, 2, 1), every_s=7.3)

    model = trained(session(0))
    assert len(presses_s(model, with_blinks(made_up("nothing", 1)))) == 0
    assert len(presses_s(model, session(1))) >= 10


def test_a_glance_in_the_other_direction_does_not_press():
    assert len(presses_s(model_of("glance"), made_up("glance", 1, size_uv=-60))) == 0


def test_natural_blinks_alone_are_no_movement():
    about = trained(with_blinks(made_up("nothing"))).description
    assert (about.result.verdict, about.result.finding.code, about.d_prime) == ("none", "no movement", 0)
    assert "µV" not in about.result.method


def test_longer_move_trials_are_no_evidence():
    made = made_up("nothing", trials=40, task_s=5.0)
    events = [replace(e, duration_s=0.3) if e.trial_type == "still" else e for e in made.events]
    assert trained(replace(made, events=tuple(events))).description.result.verdict == "none"


def test_of_several_channels_it_keeps_the_one_that_moves():
    others = np.random.default_rng(5).normal(0, 5, (len((made := made_up("burst")).samples), 2))
    montage = Montage.from_labels(["Fp1", "Cz", "EMG thumb"])
    wide = replace(made, montage=montage, samples=np.hstack([others, made.samples]))
    model = trained(wide)
    assert model.description.needs == ["EMG thumb"]
    with pytest.raises(InputError, match="needs EMG thumb"):
        model.sensor(made.montage, RATE_HZ, "the cap")


def test_a_background_that_grows_slowly_raises_the_threshold_until_it_is_a_fault():
    quiet = made_up("nothing", 1, trials=60)
    louder = replace(quiet, samples=quiet.samples * np.geomspace(1, 12, len(quiet.samples))[:, None])
    sensor, edges = sense(model_of("burst"), louder)
    assert (edges, sensor.works) == ([], False)


def test_steady_noise_is_a_fault_within_sixteen_seconds_and_noise_that_lets_up_is_none():
    quiet = made_up("nothing", 1, trials=15)
    times_s = np.arange(len(quiet.samples))[:, None] / RATE_HZ
    busy = replace(quiet, samples=quiet.samples * np.where(times_s % 8 < 5.5, 20, 1))
    steady = replace(quiet, samples=20 * quiet.samples[: 16 * RATE_HZ])
    assert [sense(model_of("burst"), each)[0].works for each in (busy, steady)] == [True, False]


HUM = np.sin(2 * np.pi * 50 * np.arange(8 * RATE_HZ) / RATE_HZ)[:, None]
FAULTS = {
    "flat": lambda samples: 0 * samples,
    "railed": lambda samples: np.clip(samples, None, -3),
    "loose": lambda samples: samples + 3000 * HUM,
    "silent": lambda samples: np.nan * samples,
    "stuttering": lambda samples: np.where(np.arange(len(samples))[:, None] % 150, samples, np.nan),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_electrode_is_reported_until_it_is_mended(fault):
    quiet = made_up("nothing", 1, trials=3)
    good, times_s = quiet.samples[: len(HUM)], np.arange(len(HUM)) / RATE_HZ
    sensor, works = model_of("glance").sensor(quiet.montage, RATE_HZ, "test"), []
    for number, samples in enumerate([good, FAULTS[fault](good), good]):
        sensor.push(samples, 8 * number + times_s)
        works.append(sensor.works)
    assert works == [True, False, True]


def test_a_cued_trial_is_voted_on_as_in_training():
    about, test = model_of("glance").description, made_up("glance", 1, size_uv=30, trials=4)
    frames, trials, _cued = frames_and_trials([test], [about.channels])
    search = Search(frames, trials)
    peaks_uv = [trials.peaks(search.heights(0, voter.gesture), voter.interval) for voter in about.voters]
    decoder = model_of("glance").decoder(test.montage, RATE_HZ, "test")
    filtered, ((_first, stop),) = decoder.filter(test.samples), decoder.spans(2.0)
    starts = [test.sample_at(event.onset_s) for event in test.events]
    scores = [decoder.read(filtered[start : start + stop], Stimulus(0.0, 2.0, ())).score for start in starts]
    assert len({voter.gesture.shape for voter in about.voters}) > 1
    assert scores == pytest.approx(vote(about.voters, np.transpose(peaks_uv)) / about.spread, abs=0.1)


def test_one_huge_peak_does_not_outvote_the_others():
    voters = [replace(model_of("glance").description.voters[0], boundary_uv=10.0, weight=1.0)] * 3
    assert vote(voters, np.array([5000.0, 4.0, 4.0])) < 0 < vote(voters, np.array([0.0, 25.0, 25.0]))


def test_cues_that_follow_within_a_frame_or_two_give_no_control():
    made = made_up("nothing", trials=40, task_s=0.05, pause_s=0.0)
    assert trained(made).description.result.verdict == "none"


def test_the_table_of_a_movement_misses_no_check_of_the_eyes():
    assert [title for title, _text in calibration_rows(model_of("glance").description.result)] == [
        "Verdict",
        "Calibration",
    ]


def test_a_trial_on_a_dead_electrode_names_a_class_without_confidence():
    test = made_up("glance", 1, trials=6)
    last = replay_cues(model_of("glance"), replace(test, samples=0 * test.samples), False)[0][-1]
    assert (last.choice.symbol, last.choice.confidence) == ("still", 0.5)


@pytest.mark.parametrize(
    ("recording", "cause"),
    [
        (made_up("glance", trials=10), "too little data"),
        (replace(made := made_up("glance"), samples=0 * made.samples), "is flat"),
        (replace(made, samples=np.nan * made.samples), "too little data"),
        (made_up("glance", rate_hz=50), "at least 64 samples"),
    ],
)
def test_what_cannot_be_trained_on_says_why(recording, cause):
    with pytest.raises(InputError, match=cause):
        trained(recording)


def test_it_is_saved_whole_and_damage_is_named(tmp_path):
    model, stem = model_of("glance"), tmp_path / "model"
    model.save(stem)
    loaded = MovementModel.load(stem)
    assert loaded.description == model.description
    assert movement_picture(loaded, []) == movement_picture(model, [])
    stored = json.loads(stem.with_suffix(".json").read_text())
    gesture = stored["gesture"]
    for damage in (
        {"threshold_uv": 0},
        {"voters": []},
        {"voters": [stored["voters"][0] | {"boundary_uv": 0}]},
        {"voters": [stored["voters"][0] | {"interval": [9, 9]}]},
        {"roughness_uv": [1, 1]},
        {"gesture": gesture | {"background_uv": 0}},
        {"gesture": gesture | {"shape": gesture["shape"] | {"width": 0}}},
    ):
        stem.with_suffix(".json").write_text(json.dumps(stored | damage))
        with pytest.raises(InputError, match="damaged"):
            MovementModel.load(stem)


def test_evaluate_names_each_cue_of_files_with_their_own_markers(tmp_path, capsys):
    train, test = made_up("burst"), made_up("burst", 1, trials=6)
    codes = {"move": "T1", "still": "T0"}
    marked = [replace(event, trial_type=codes[event.trial_type], duration_s=0) for event in train.events]
    unknown = [replace(event, trial_type="cue", duration_s=0) for event in test.events]
    write_recording(replace(train, events=tuple(marked)), tmp_path / "train.vhdr")
    write_recording(replace(test, events=tuple(unknown)), tmp_path / "test.vhdr")
    files = [tmp_path / "train.vhdr"], [tmp_path / "test.vhdr"]
    evaluate_files(*files, "default", None, "T1=move,T0=still", True, "recorded", True)
    report = json.loads(capsys.readouterr().out)
    assert (report["calibration"]["verdict"], report["calibration"]["eye_driven"]) == ("control", False)
    assert [trial["decision"] for trial in report["trials"]] == [event.trial_type for event in test.events]


def test_evaluate_gives_a_test_auc_and_takes_the_decoder_that_it_names(tmp_path, capsys):
    write_recording(made_up("glance"), tmp_path / "train.vhdr")
    write_recording(made_up("glance", 1, trials=6), tmp_path / "test.vhdr")

    def evaluate(decoder):
        files = [tmp_path / "train.vhdr"], [tmp_path / "test.vhdr"]
        evaluate_files(*files, decoder, None, "", False, "recorded", True)
        return json.loads(capsys.readouterr().out)

    found = evaluate("pulse")
    assert (found["decoder"], found["cue_auc"], found["test_auc"]) == ("pulse", 1.0, None)
    assert evaluate("burst")["decoder"] == "burst"
    with pytest.raises(InputError, match="choose from pulse, held, burst"):
        evaluate("csp")


def test_a_real_brow_at_a_fifth_of_its_strength_carries_over_to_another_take(shared):
    train, test = (
        with_gestures(background("S002", part), gesture_cuts(3, "eyebrow", part + 1, 160), part)
        for part in (0, 1)
    )
    model = trained(train)
    assert model.description.result.verdict == "control"
    assert np.mean([each.choice.symbol == each.target for each in replay_cues(model, test, False)[0]]) >= 0.85
