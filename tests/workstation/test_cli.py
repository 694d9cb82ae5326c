import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import typer

from devices.recordings.writer import write_recording
from tests.material import SPELLERS, imagery_recording, real_paths, synthetic_recording
from workstation.cli.main import app, main
from workstation.store.store import Store


@pytest.fixture
def bciw(capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def files(calibration, tmp_path):
    write_recording(calibration, tmp_path / "train.vhdr")
    write_recording(synthetic_recording("G~O", 2, rounds=15), tmp_path / "test.vhdr")
    return "--train", tmp_path / "train.vhdr", "--test", tmp_path / "test.vhdr"


def decisions(answer):
    return "".join(trial["decision"] or "~" for trial in answer["trials"])


@pytest.mark.parametrize(
    ("person", "text", "stimuli"),
    [("Wadsworth", "HAMPIE", 1080), ("BCI2000", "6MK?", 720), ("g.tec 1", "", 480)],
)
def test_evaluate_reads_the_real_spellers(shared, bciw, person, text, stimuli):
    training, testing = map(real_paths, SPELLERS[person])
    answer = bciw("evaluate", "--train", *training, "--test", *testing)
    assert (decisions(answer), len(answer["scores"])) == (text, stimuli)
    assert (answer["calibration"]["verdict"], answer["calibration"]["eye_driven"]) == ("control", False)
    assert answer["test_auc"] > 0.92


def test_repetitions_force_a_choice_where_dynamic_stopping_makes_none(bciw, files):
    dynamic, forced = bciw("evaluate", *files), bciw("evaluate", *files, "--repetitions", 3)
    assert decisions(dynamic) == "G~O"
    assert [(bool(trial["decision"]), trial["stimuli"]) for trial in forced["trials"]] == [(True, 36)] * 3
    assert forced["scores"] == dynamic["scores"]


def test_adapt_learns_only_after_each_trial(bciw, files):
    fixed, adapted = (bciw("evaluate", *files, *flag)["scores"] for flag in ([], ["--adapt"]))
    assert adapted[:180] == fixed[:180]
    assert all(a != b for a, b in zip(adapted[180:], fixed[180:], strict=True))


def test_classes_give_a_files_own_markers_their_meaning(bciw, calibration, tmp_path):
    events = tuple(
        replace(e, trial_type="S  2" if e.trial_type == "target" else "S  1") for e in calibration.events
    )
    write_recording(replace(calibration, events=events), path := tmp_path / "own.vhdr")
    (tmp_path / "own_events.tsv").unlink()
    # A copy that is not equal to the bit, as after saving in another format.
    write_recording(
        replace(calibration, samples=calibration.samples.round(1)), copy := tmp_path / "copy.vhdr"
    )
    answer = bciw("evaluate", "--train", path, "--test", copy, "--classes", "S1=nontarget,S2=target")
    assert answer["calibration"]["verdict"] == "control"
    assert "flatters" in answer["warnings"][-1]


def test_inspect_measures_a_known_signal(bciw, calibration, tmp_path):
    wave = 20 * np.sin(2 * np.pi * 10 * np.arange(5000) / 250)[:, None] + np.full(8, 9000)
    write_recording(
        replace(
            calibration, samples=wave, events=calibration.events[:3], impedances_kohm={"Fz": 4.0, "Cz": None}
        ),
        tmp_path / "a.vhdr",
    )
    answer = bciw("inspect", tmp_path / "a.vhdr")
    assert answer["median_rms_uv"] == pytest.approx(20 / np.sqrt(2), rel=0.01)
    assert (answer["channels"][:2], answer["sample_rate"], answer["seconds"], answer["events"]) == (
        ["Fz", "Cz"],
        250,
        20,
        3,
    )
    assert answer["impedances_kohm"] == {"Fz": 4.0, "Cz": None}


@pytest.mark.long
def test_simulate_spells_repeatably_and_marks_every_record(bciw, tmp_path):
    command = ("simulate", "--profile", "typical", "--paradigm", "matrix", "--text", "I am cold", "--seed", 1)
    answer = bciw(*command, "--data-dir", tmp_path)
    assert answer == bciw(*command)
    assert (answer["typed"], answer["calibration"]["verdict"]) == ("I AM COLD", "control")
    assert 0.8 < answer["calibration"]["auc"] < 0.9
    with Store(tmp_path) as store:
        (patient,) = store.patients()
        records = [patient, *store.sessions(patient.id), *store.runs(patient.id), *store.models(patient.id)]
        assert [record.simulated for record in records] == [True] * 5


@pytest.mark.long
def test_forecast_counts_time_as_documented_and_language_helps(bciw, files, tmp_path):
    (phrases := tmp_path / "phrases.txt").write_text(
        "the cat is here\r\n\r\nsee you soon\r\n", encoding="utf-16"
    )
    plain = bciw("forecast", *files, "--phrases", phrases, "--language", "none", "--repetitions", 12)
    assert plain["seconds"] == pytest.approx(plain["selections"] * (12 * 12 * 0.25 + 3.5))
    assert plain["correct_chars_per_minute"] == pytest.approx(60 * 27 / plain["seconds"])
    helped = bciw("forecast", *files, "--phrases", phrases)
    assert helped == bciw("forecast", *files, "--phrases", phrases)
    assert helped["correct_chars_per_minute"] > 3 * plain["correct_chars_per_minute"]


def test_the_bedside_figure_adds_the_last_epoch_and_speak(bciw, files, tmp_path):
    (phrases := tmp_path / "phrases.txt").write_text("the cat is here\nsee you soon")
    answer = bciw("forecast", *files, "--phrases", phrases, "--language", "none", "--repetitions", 12)
    assert answer["flash_interval_s"] == 0.25
    assert 0.5 < answer["bedside_chars_per_minute"] / answer["correct_chars_per_minute"] < 27 / 29
    need, yes_or_no = answer["need_seconds"], answer["answer_seconds"]
    assert 3.5 < yes_or_no["median"] < need["median"] < need["p95"] < 90


@pytest.mark.long
@pytest.mark.parametrize(("profile", "writes"), [("imagery-only", True), ("no-control", False)])
def test_forecast_takes_cued_files(bciw, tmp_path, profile, writes):
    for seed, (name, person) in enumerate([("train", "imagery-only"), ("test", profile)]):
        recording = imagery_recording(person, 1 + seed * (not writes), ("left", "feet"), 25 + seed)
        write_recording(recording, tmp_path / f"{name}.vhdr")
    (phrases := tmp_path / "phrases.txt").write_text("see you")
    answer = bciw(
        "forecast", "--train", tmp_path / "train.vhdr", "--test", tmp_path / "test.vhdr", "--phrases", phrases
    )
    assert (answer["bedside_chars_per_minute"] > 0.3, answer["flash_interval_s"]) == (writes, None)
    assert (answer["answer_seconds"]["median"] < answer["need_seconds"]["median"] < 1800) == writes


@pytest.mark.long
def test_forecast_draws_from_the_test_files(bciw, files, tmp_path):
    write_recording(synthetic_recording("GO", 2, "no-control"), tmp_path / "blank.vhdr")
    (tmp_path / "phrases.txt").write_text("hello")
    answer = bciw("forecast", *files[:3], tmp_path / "blank.vhdr", "--phrases", tmp_path / "phrases.txt")
    assert (answer["correct_chars_per_minute"], answer["selections"], answer["unfinished"]) == (0, 20, 1)


def test_no_control_types_nothing(bciw):
    answer = bciw("simulate", "--profile", "no-control", "--paradigm", "matrix", "--text", "HELLO")
    assert (answer["calibration"]["verdict"], answer["typed"], answer["selections"]) == ("none", "", 0)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("inspect nowhere.vhdr", "nowhere.vhdr does not exist"),
        ("evaluate --train a.edf", "--test"),
        ("evaluate --train a.edf --test b.edf --repetitions 0", "--repetitions"),
        ("evaluate --train a.edf --test b.edf --classes T1", "MARKER=TYPE"),
        ("simulate --profile nobody --paradigm matrix --text A", "no profile named 'nobody'"),
        ("simulate --profile typical --paradigm smoke --text A", "no paradigm named 'smoke'"),
        ("simulate --profile typical --paradigm matrix --text 猫", "no cell for '猫'"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(capsys, command, cause):
    assert main([*command.split(), "--json"]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_an_unknown_decoder_is_named(capsys, files):
    assert main(["evaluate", *map(str, files), "--decoder", "magic"]) == 2
    assert "no decoder named 'magic'" in capsys.readouterr().err


def test_tables_are_printed_without_qt(files):
    script = "import sys; from workstation.cli.main import main; main(); assert 'PySide6' not in sys.modules"
    printed = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-c", script, "evaluate", *files], encoding="utf-8"
    )
    assert "G·O" in printed


def test_every_command_and_flag_is_documented():
    manual = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")
    for name, command in typer.main.get_command(app).commands.items():
        flags = [flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")]
        assert [word for word in (f"bciw {name}", *flags) if word not in manual] == []
