"""Files as other people's programs write them: the samples in ../shared, and more of each kind."""

import json
import shutil
from dataclasses import replace

import edfio
import numpy as np
import pytest

from devices.channels import Montage
from devices.recordings.markers import marker_counts
from devices.recordings.reading import read_recording
from devices.recordings.roles import without_unknown
from devices.recordings.writer import write_recording
from devices.synthetic.head import CAP
from models.errors import InputError
from tests.format_files import xdf_file, xdf_stream
from tests.material import real_recordings, synthetic_recording
from workstation.calibration.erp.training import calibrate
from workstation.cli.main import main
from workstation.records.settings import Settings

NOISE = np.random.default_rng(0).normal(0, 10, (5000, 4))
SITES = ["Fz", "Cz", "Pz", "Oz"]
EMOTIV = "emotiv-csv/demo_EPOCX.md.csv"
MIND_MONITOR = "clock-as-date/mindMonitor_2024-03-01--10-00-00.csv"
ENOBIO = "enobio/20240301100000_Patient01.easy"


@pytest.fixture
def field(shared):
    return shared / "formats" / "field"


@pytest.mark.parametrize(
    ("name", "channels", "rate_hz", "seconds", "markers"),
    [
        ("bids/sub-01_eeg.vhdr", 4, 256, 20, {}),
        ("bids/sub-02_eeg.vhdr", 8, 256, 38, {"11": 20, "12": 100}),
        ("bids/sub-03_eeg.vhdr", 8, 256, 38, {"11": 20, "12": 100}),
        ("bci2000/eeg2_1.dat", 64, 160, 158.1, {"target": 20, "nontarget": 80}),
        ("bci2000/TestData.dat", 16, 256, 180, {"TargetCode 1": 13, "TargetCode 2": 14}),
        ("clinical/trigger-edges.bdf", 8, 1000, 38, {"1": 100, "3": 20}),
        ("clinical/mixed-rates.edf", 8, 256, 38, {"1": 100, "2": 20}),
        ("clinical/paused.edf", 8, 256, 100, {"target": 1, "nontarget": 1}),
        ("brainvision/renamed.vhdr", 8, 256, 20, {"S  1": 1, "S  2": 1}),
        ("brainvision/test_VAmp.ahdr", 6, 500, 8.7, {}),
        ("openvibe/streams.xdf", 8, 256, 20, {"33285": 1, "33286": 1}),
        ("openvibe/eog-artifact.gdf", 8, 512, 75.19, {}),
        ("openvibe/data-tutorial.csv", 14, 128, 40, dict.fromkeys(["65537", "65538", "65539", "65540"], 1)),
        ("csv/muse-lsl.csv", 4, 256, 120.05, {"1": 143, "2": 53}),
        ("csv/UnicornRecorder_alpha.csv", 8, 250, 17.47, {}),
        ("csv/BrainFlow-RAW_session_0.csv", 8, 250, 20, {"1": 9}),
        ("bcipy/raw_data.csv", 7, 300, 62, {"target": 10, "nontarget": 90, "prompt": 11, "fixation": 10}),
        ("marker-column-unheaded/recording.csv", 4, 256, 20, {"1": 29, "2": 7}),
        ("markers-beside/oddball_ExG.csv", 8, 250, 14, {"sw_10": 19, "sw_11": 5}),
        (EMOTIV, 14, 128, 12, {"1": 16, "2": 4}),
        (MIND_MONITOR, 4, 256, 5, {"/Marker/1": 1}),
        ("brainflow-pandas/cyton.csv", 8, 250, 6, {"1": 6, "2": 2}),
        (ENOBIO, 8, 500, 6, {"1": 6, "2": 2}),
    ],
)
def test_each_sample_gives_its_right_value(field, name, channels, rate_hz, seconds, markers):
    recording = read_recording(field / name)
    assert (len(recording.montage.eeg), recording.rate_hz) == (channels, rate_hz)
    assert (recording.seconds, marker_counts(recording.events)) == (pytest.approx(seconds, abs=0.01), markers)


def evaluated(capsys, train, test):
    assert main(["evaluate", "--train", str(train), "--test", str(test), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    return found | found["calibration"]


@pytest.mark.parametrize(
    ("name", "electrodes", "first_uv"),
    [
        (EMOTIV, "AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4", 4212.2),
        (MIND_MONITOR, "TP9 AF7 AF8 TP10", 800.01),
        (ENOBIO, "Fz Cz P3 Pz P4 PO7 Oz PO8", 19995.182),
    ],
)
def test_a_makers_table_gives_its_electrodes_in_microvolts(field, name, electrodes, first_uv):
    recording = read_recording(field / name)
    assert recording.montage.eeg == electrodes.split()
    assert recording.samples[0, recording.montage.columns(electrodes.split())[0]] == pytest.approx(first_uv)


def test_openvibes_speller_spells(field, capsys):
    found = evaluated(capsys, field / "openvibe-speller/train.csv", field / "openvibe-speller/test.csv")
    assert [trial["decision"] for trial in found["trials"]] == list("DOG")


def test_a_matlab_file_of_another_program_is_refused_by_name(field):
    with pytest.raises(InputError, match=r"^S1\.mat is a MATLAB file.* Export"):
        read_recording(field / "matlab/S1.mat")


def test_blinks_under_names_with_a_reference_are_no_control(field, capsys):
    found = evaluated(capsys, field / "named-reference/run1.edf", field / "named-reference/run2.edf")
    assert (found["verdict"], found["eye_driven"]) == ("none", True)


@pytest.mark.parametrize("prefix", ["A", "E", "Ch"])
def test_blinks_under_a_makers_numbers_are_no_control_and_a_real_response_is(field, prefix):
    def result_of(recording):
        montage = Montage.from_labels([f"{prefix}{number}" for number in range(1, 9)])
        result = calibrate([replace(recording, montage=montage)], Settings()).description.result
        return result.verdict, result.eye_driven

    assert result_of(read_recording(field / "named-reference/run1.edf")) == ("none", True)
    assert result_of(*real_recordings("flashes-gtec/subject1-calibration.vhdr")) == ("control", False)


def test_blinks_under_no_names_at_all_are_no_control_and_the_unknown_places_are_told():
    recording = synthetic_recording("BRAIN5", 1, "eye-mover", CAP)
    numbered = replace(recording, montage=Montage.from_labels([""] * len(CAP)))
    result = calibrate([numbered], Settings()).description.result
    assert (result.verdict, result.eye_driven, "not known where" in result.warnings[0]) == (
        "none",
        True,
        True,
    )


def test_bci2000s_oddball_is_control(field, capsys):
    found = evaluated(capsys, field / "bci2000/eeg2_1.dat", field / "bci2000/eeg2_2.dat")
    assert (found["verdict"], found["p_value"]) == ("control", 0.001)


def test_short_losses_cost_no_auc_and_are_told(field, capsys):
    found = evaluated(capsys, field / "lost-samples/run1.xdf", field / "lost-samples/run2.xdf")
    assert found["test_auc"] > 0.93
    assert "144 samples were lost" in read_recording(field / "lost-samples/run2.xdf").warnings[0]


def test_a_pause_is_a_gap_and_the_marker_after_it_keeps_its_time(field):
    recording = read_recording(field / "clinical/paused.edf")
    assert np.isnan(recording.samples[:, 0]).sum() == 60 * 256
    assert recording.events[1].onset_s > 80


def test_bcipys_offset_is_added(field):
    assert read_recording(field / "bcipy/raw_data.csv").flashes[0].onset_s == pytest.approx(
        5.23636 + 0.90323, abs=1e-4
    )


@pytest.mark.parametrize("per_trial", [1, 2, 600])
def test_however_the_trials_are_numbered_a_response_is_found(calibration, per_trial):
    events = [
        replace(each, trial=place // per_trial, symbols=()) for place, each in enumerate(calibration.events)
    ]
    assert (
        calibrate([replace(calibration, events=tuple(events))], Settings()).description.result.p_value
        <= 0.001
    )


def test_labels_that_cannot_be_tested_give_no_finding(calibration):
    half = len(calibration.events) // 2
    events = [
        replace(each, trial_type="target" if place < half else "nontarget", symbols=())
        for place, each in enumerate(calibration.events)
    ]
    with pytest.raises(InputError, match="not mixed enough"):
        calibrate([replace(calibration, events=tuple(events))], Settings())


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (
            "eog",
            [
                "LOC",
                "ROC-A1",
                "E1-M2",
                "EEG E2",
                "VEOU",
                "HEOL",
                "IO1",
                "SO2",
                "LO1",
                "Left eye",
                "Auge links",
            ],
        ),
        (
            "other",
            ["TIME_STAMP_s", "COUNTER", "CQ_AF3", "EQ.O1", "Contact Quality", "INTERPOLATED", "Chin1", "TRG"],
        ),
        ("eeg", ["EEG C3-A2", "O1", "POO1", "EEG Fp1-CPz", "T3-T5", "Iz", "FCC3h"]),
    ],
)
def test_a_name_tells_its_role(kind, names):
    assert Montage.from_labels(names).kinds == (kind,) * len(names)


def test_e1_is_scalp_on_a_geodesic_net():
    assert Montage.from_labels(["E1", "E2", "E3"]).eeg == ["E1", "E2", "E3"]


def edf(path, **signals):
    channels = {name: (column, 250, "uV") for name, column in zip(SITES, NOISE.T, strict=True)} | signals
    edfio.Edf(
        [
            edfio.EdfSignal(
                np.asarray(values, float),
                rate,
                label=name,
                physical_dimension=unit,
                physical_range=(-32768, 32767) if not unit else None,
            )
            for name, (values, rate, unit) in channels.items()
        ]
    ).write(path)
    return path


def pulses(rate_hz, *codes):
    line = np.zeros(20 * rate_hz)
    for second, code in enumerate(codes, 1):
        line[second * rate_hz :][: rate_hz // 10] = code
    return line, rate_hz, ""


def test_an_unknown_input_and_a_clock_are_kept_out_and_a_clinician_can_overrule_that(tmp_path):
    path = edf(tmp_path / "a.edf", X1=(NOISE[::-1, 0], 250, "uV"), C3=(np.arange(5000), 250, "uV"))
    recording = read_recording(path)
    assert recording.montage.eeg == SITES
    assert ["C3" in recording.warnings[0], "X1" in recording.warnings[1]] == [True, True]
    corrected = read_recording(path, roles={"X1": "eeg", "Fz": "eog"})
    write_recording(corrected, stored := tmp_path / "stored.vhdr")
    assert read_recording(stored).montage == corrected.montage
    assert (corrected.montage.eeg, corrected.montage.near_eyes) == ([*SITES[1:], "X1"], ["EOG Fz"])


@pytest.mark.parametrize(
    ("name", "rate_hz"), [("TRG", 250), ("Event", 50), ("TTL", 1000), ("DIN1", 250), ("X7", 250)]
)
def test_a_trigger_line_gives_its_markers_under_any_name_and_rate(tmp_path, name, rate_hz):
    recording = read_recording(edf(tmp_path / "a.edf", **{name: pulses(rate_hz, 5, 7)}))
    assert (recording.rate_hz, [(e.onset_s, e.trial_type) for e in recording.events]) == (
        250,
        [(1, "5"), (2, "7")],
    )


@pytest.mark.parametrize("name", ["a.rec", "a.bdf", "a.txt", "a"])
def test_the_content_decides_the_format(tmp_path, name):
    recording = read_recording(shutil.move(edf(tmp_path / "b.edf"), tmp_path / name))
    assert (recording.montage.eeg, recording.path.name) == (SITES, name)


def test_a_bids_table_may_lack_onsets_and_types_and_its_codes_can_be_given_meanings(tmp_path):
    path = edf(tmp_path / "sub-1_eeg.edf")
    rows = ["onset\tduration\ttrial_type\tvalue", "1\tn/a\ttone\t1", "2\tn/a\ttone\t2", "n/a\tn/a\tlate\tn/a"]
    (tmp_path / "sub-1_events.tsv").write_text("\n".join(rows))
    (tmp_path / "sub-1_channels.tsv").write_text(
        "name\ttype\tstatus\nFz\tVEOG\tn/a\nCz\tEEG\tbad\nPz\tn/a\tgood\n"
    )
    recording = read_recording(path, "2=target,tone=nontarget")
    assert [event.trial_type for event in recording.events] == ["nontarget", "target"]
    assert (recording.montage.eeg, recording.montage.near_eyes) == (["Pz", "Oz"], ["EOG Fz"])
    assert "have no onset" in " ".join(recording.warnings)


@pytest.mark.parametrize("burst", [1, 12, 125])
@pytest.mark.parametrize("lost", [0, 10, 40, 400])
def test_a_loss_is_found_among_bursts_and_a_stall_is_none(tmp_path, burst, lost):
    numbers = np.delete(np.arange(5000 + lost), np.s_[3000 : 3000 + lost])
    arrivals = numbers[np.minimum(np.arange(5000) // burst * burst + burst - 1, 4999)] / 250
    stamps_s = np.where((arrivals > 4) & (arrivals < 4.5), 4.5, arrivals) if burst > 1 else arrivals
    (path := tmp_path / "a.xdf").write_bytes(
        xdf_file(xdf_stream(1, "EEG", NOISE, 100 + stamps_s, 250, SITES))
    )
    recording = read_recording(path)
    assert len(recording.samples) == pytest.approx(5000 + lost, abs=0 if burst == 1 or not lost else 6)
    assert (np.isnan(recording.samples).any(), bool(recording.warnings)) == (lost > 50, lost > 0)


def test_numeric_markers_of_several_channels_and_at_a_regular_rate_are_read(tmp_path):
    line = np.array([[0], [4], [4], [0], [9]] + [[0]] * 5, float)
    streams = [
        xdf_stream(1, "EEG", NOISE, np.arange(5000) / 250, 250, SITES),
        xdf_stream(2, "Markers", np.array([[1.0, 0], [2, 3]]), np.array([5.0, 6]), 0, ["Code", "Row"]),
        xdf_stream(3, "Trigger", line, np.arange(10.0), 1),
    ]
    (path := tmp_path / "a.xdf").write_bytes(xdf_file(*streams))
    assert [event.trial_type for event in read_recording(path).events] == ["4", "9", "1", "2", "Row 3"]


@pytest.mark.parametrize(
    ("delimiter", "mark", "quote"), [(",", ".", ""), (";", ",", ""), ("\t", ",", ""), (",", ",", '"')]
)
def test_a_table_of_samples_is_read_however_a_spreadsheet_saved_it(tmp_path, delimiter, mark, quote):
    rows = np.delete(np.column_stack([1e9 + np.arange(5000) / 256, NOISE]), np.s_[2000:2012], axis=0)
    lines = [["timestamps", *SITES], *([f"{value:.3f}".replace(".", mark) for value in row] for row in rows)]
    text = "\r\n".join(delimiter.join(quote + cell + quote for cell in line) for line in lines)
    (path := tmp_path / "a.csv").write_text(text, encoding="utf-8-sig", newline="")
    recording = read_recording(path)
    assert (recording.rate_hz, "12 samples were lost" in recording.warnings[0]) == (256, True)
    np.testing.assert_allclose(recording.samples[2012:], NOISE[2012:], atol=1e-3)


def test_a_row_of_units_a_column_of_text_and_a_garbled_first_sample_shift_nothing(tmp_path):
    rows = [f"{place / 250},{','.join(map(str, row))},note" for place, row in enumerate(NOISE)]
    lines = [f"time,{','.join(SITES)},Remark", "s,uV,uV,uV,uV,-", rows[0].replace("0.0", "n/a", 1), *rows[1:]]
    (path := tmp_path / "a.csv").write_text("\n".join(lines))
    recording = read_recording(path)
    assert (recording.montage.names, recording.rate_hz) == (tuple(SITES), 250)
    np.testing.assert_allclose(recording.samples[1:], NOISE[1:], atol=1e-4)


@pytest.mark.parametrize(
    "eyes",
    [
        "AF3 AF4",
        "AFp1 AFp2",
        "E1M2 E2M1",
        "Fp1A2 Fp2A1",
        "EXG1 EXG2",
        "PG1 PG2",
        "LOC ROC",
        "F3 F4",
        "AUX1 AUX2",
    ],
)
def test_blinks_are_found_out_under_any_name(field, eyes):
    recording = read_recording(field / "named-reference/run1.edf")
    montage = Montage.from_labels([*eyes.split(), "Fz", "Cz", "Pz", "P3", "P4", "Oz"])
    result = calibrate([without_unknown(replace(recording, montage=montage))], Settings()).description.result
    assert (result.verdict, result.eye_driven) == ("none", True)


@pytest.mark.parametrize("names", [["POL Oz", "Temporal L"], ["E1", "E2", "E17"]])
def test_no_scalp_electrode_is_taken_for_something_else(names):
    assert Montage.from_labels(names).eeg == names


def test_brief_markers_are_kept_on_a_line_that_rests_high(tmp_path):
    line = np.where(np.arange(5000) % 1000 == 500, 1, 255)
    assert marker_counts(read_recording(edf(tmp_path / "a.edf", Trigger=(line, 250, ""))).events) == {"1": 5}


def test_a_marker_stream_that_only_states_a_rate_keeps_its_repeats(tmp_path):
    eeg = xdf_stream(1, "EEG", NOISE, np.arange(5000) / 250, 250, SITES)
    (path := tmp_path / "a.xdf").write_bytes(
        xdf_file(eeg, xdf_stream(2, "LSL_Marker", np.ones((9, 1)), np.arange(9.0), 100))
    )
    assert marker_counts(read_recording(path).events) == {"1": 9}


def test_a_tables_markers_may_be_text_or_blank(tmp_path):
    marks = {250: "target", 500: "[2]"}
    rows = [
        f"{place / 250},{','.join(map(str, row))},{marks.get(place, '')}" for place, row in enumerate(NOISE)
    ]
    (path := tmp_path / "a.csv").write_text("\n".join([f"timestamps,{','.join(SITES)},Marker0", *rows]))
    recording = read_recording(path)
    assert ([(e.onset_s, e.trial_type) for e in recording.events], recording.warnings) == (
        [(1, "target"), (2, "2")],
        (),
    )


def test_brainvision_in_capitals_is_read(calibration, tmp_path):
    write_recording(calibration, tmp_path / "r.vhdr")
    for suffix in (".vhdr", ".eeg", ".vmrk"):
        (tmp_path / f"r{suffix}").rename(tmp_path / f"R{suffix.upper()}")
    assert read_recording(tmp_path / "R.VHDR").fingerprint() == calibration.fingerprint()


@pytest.mark.parametrize("names", [("x.vhdr", "x.dat", "x.vmrk"), ("x.vhdr.txt", "x.eeg", "x.vmrk")])
def test_brainvision_is_read_under_the_suffixes_that_renaming_leaves(calibration, tmp_path, names):
    write_recording(calibration, tmp_path / "r.vhdr")
    for suffix, name in zip((".vhdr", ".eeg", ".vmrk"), names, strict=True):
        (tmp_path / f"r{suffix}").rename(tmp_path / name)
    recording = read_recording(tmp_path / names[0])
    assert (recording.fingerprint(), len(recording.events)) == (calibration.fingerprint(), 720)


def test_an_ahdr_renamed_to_vhdr_keeps_its_samples(field, tmp_path):
    for own, other in ((".ahdr", ".vhdr"), (".amrk", ".vmrk"), (".eeg", ".eeg")):
        shutil.copyfile(field / f"brainvision/test_VAmp{own}", tmp_path / f"x{other}")
    original = read_recording(field / "brainvision/test_VAmp.ahdr")
    assert read_recording(tmp_path / "x.vhdr").fingerprint() == original.fingerprint()
