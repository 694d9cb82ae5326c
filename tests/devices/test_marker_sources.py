"""Markers in any column or in a file beside the recording, and columns that must keep their channels."""

import logging
from datetime import datetime, timedelta

import numpy as np
import pytest
from scipy.io import savemat

from devices.brainflow_library import BoardIds, BoardShim
from devices.recordings import reading
from devices.recordings.events import Event
from devices.recordings.markers import marker_counts
from devices.recordings.reading import read_recording
from models.errors import InputError
from tests.format_files import EEG, SITES, edf_file, openbci_text, trigger_line, xdf_file, xdf_stream
from workstation.system import log

ROWS = 1500
SIGNAL = EEG[:ROWS, :4].round(3)
HEAD = "timestamps,Fz,Cz,Pz,Oz"
CODES = {250: "1", 500: "2", 1250: "1"}
WORDS = {250: "target", 500: "tone high", 1250: "target"}


def table(path, head=HEAD, before=lambda row: f"{1.7e9 + row / 250:.3f}", after=lambda row: "", gap=","):
    lines = [gap.join([before(row), *map(str, SIGNAL[row])]) + after(row) for row in range(ROWS)]
    path.write_text("\n".join([head, *lines, ""]))
    return path


def marks(recording):
    return {recording.sample_at(event.onset_s): event.trial_type for event in recording.events}


def assert_whole(recording):
    assert (recording.montage.eeg, recording.rate_hz) == (SITES, 250)
    np.testing.assert_allclose(recording.samples[:, recording.montage.columns(SITES)], SIGNAL, atol=1e-3)


@pytest.mark.parametrize("markers", [CODES, WORDS])
@pytest.mark.parametrize("rest", [",0", ",", "", ",NA"])
@pytest.mark.parametrize("heading", ["", ",", ",Bedingung", ",Marker"])
def test_a_marker_column_is_read_under_any_heading_or_none(tmp_path, heading, rest, markers):
    def after(row):
        return f",{markers[row]}" if row in markers else rest

    recording = read_recording(table(tmp_path / "a.csv", HEAD + heading, after=after))
    assert_whole(recording)
    assert marks(recording) == markers


@pytest.mark.parametrize("heading", ["", ",Marker", ",y"])
def test_0_and_minus_1_are_codes_in_a_column_that_is_otherwise_blank(tmp_path, heading):
    codes = {250: "0", 500: "1", 750: "-1", 1000: "0"}
    path = table(tmp_path / "a.csv", HEAD + heading, after=lambda row: f",{codes.get(row, '')}")
    assert marks(read_recording(path)) == codes


def test_a_comma_in_a_markers_text_shifts_no_channel(tmp_path):
    def before(row):
        return f"{row / 250}," + '"row 2,3"' * (row == 250)

    assert_whole(recording := read_recording(table(tmp_path / "a.csv", "time,what,Fz,Cz,Pz,Oz", before)))
    assert list(marks(recording)) == [250]


def test_a_label_on_every_row_is_one_marker_for_each_change(tmp_path):
    path = table(tmp_path / "a.csv", f"{HEAD},task", after=lambda row: (",rest", ",left")[row // 500 % 2])
    assert marks(read_recording(path)) == {0: "rest", 500: "left", 1000: "rest"}


def test_a_second_columns_codes_are_not_mixed_with_the_first(tmp_path):
    path = table(
        tmp_path / "a.csv", f"{HEAD},Marker,key", after=lambda r: f",{CODES.get(r, 0)}" + ",1" * (r == 9)
    )
    assert marks(read_recording(path)) == CODES | {9: "key 1"}


@pytest.mark.parametrize(("heading", "markers"), [("Elements", WORDS), ("Marker", CODES)])
def test_a_marker_on_a_line_of_its_own_is_no_sample(tmp_path, heading, markers):
    def after(row):
        return f",\n{1.7e9 + row / 250:.3f},,,,,{markers[row + 1]}" if row + 1 in markers else ","

    recording = read_recording(table(tmp_path / "a.csv", f"{HEAD},{heading}\n1700000000,,,,,on", after=after))
    assert_whole(recording)
    assert (marks(recording), recording.warnings) == (
        markers,
        ("Markers before the first sample were left out: on.",),
    )


@pytest.mark.parametrize(
    ("heading", "cell", "named"),
    [
        ("", lambda row: EEG[row, 5], "without a heading were left out: 6"),
        (",key", lambda row: 0.5 if row % 400 == 9 else "", "nor markers: key"),
        (",sequence", lambda row: int(row % 400 == 9), "because of their names: sequence"),
    ],
)
def test_a_column_that_gives_no_markers_is_named(tmp_path, heading, cell, named):
    recording = read_recording(table(tmp_path / "a.csv", HEAD + heading, after=lambda row: f",{cell(row)}"))
    assert_whole(recording)
    assert (recording.events, named in recording.warnings[0]) == ((), True)


def test_a_headsets_slower_readings_are_no_markers_and_are_named_by_their_family(tmp_path):
    head = f"{HEAD},MarkerValueInt,EQ.OVERALL,MC.Action,FE.Blink,FE.Wink,FE.Smile,FE.Frown"
    path = table(
        tmp_path / "a.csv", head, after=lambda r: f",{CODES.get(r, '')}" + (",75" if r % 64 == 1 else ",") * 6
    )
    assert marks(recording := read_recording(path)) == CODES
    assert recording.warnings[0].endswith("nor markers: EQ.OVERALL, MC.Action, FE.*.")


def test_pulses_in_a_column_that_openbci_calls_something_else_are_named(tmp_path):
    lines = openbci_text(4).replace("0.04", "0").split("\n")
    lines[100] = lines[100].replace(", 0, 0.42", ", 5, 0.42")
    (path := tmp_path / "a.txt").write_text("\n".join(lines))
    assert read_recording(path).warnings == ("These columns may hold markers, but were left out: 10.",)


@pytest.mark.parametrize(
    ("head", "index", "gap"),
    [
        (f",{HEAD}", "{}", ","),
        (f"Unnamed: 0,{HEAD}", "{}", ","),
        ('"","timestamps","Fz","Cz","Pz","Oz"', '"{}"', ","),
        (HEAD, '"{}"', ","),
        ('"timestamps" "Fz" "Cz" "Pz" "Oz"', '"{}"', " "),
    ],
)
def test_an_index_from_pandas_or_r_shifts_no_channel(tmp_path, head, index, gap):
    path = table(tmp_path / "a.csv", head, lambda row: f"{index.format(row + 1)}{gap}{row / 250}", gap=gap)
    assert_whole(recording := read_recording(path))
    assert (recording.events, recording.warnings) == ((), ())


def test_a_clock_in_whole_milliseconds_is_no_index(tmp_path):
    path = table(
        tmp_path / "a.csv", "time_ms,Fz,Cz,Pz,Oz", lambda r: str(4 * r), lambda r: f",{CODES.get(r, 0)}"
    )
    assert_whole(recording := read_recording(path))
    assert marks(recording) == CODES


@pytest.mark.parametrize("rows", [200, 600])
@pytest.mark.parametrize(
    ("heading", "indexes"), [("{}", 0), ("{}.0", 1), ("{}", 2), ("V{}", 1), ("", 1), ("", 0)]
)
def test_brainflows_rows_keep_their_channels_behind_an_index(tmp_path, heading, indexes, rows):
    values, count = np.zeros((rows, 24)), np.arange(rows)
    values[:, 0], values[:, 1:9], values[:, 22] = count % 256, EEG[:rows, :8], 1.7e9 + count / 250
    values[100, 23] = 7
    head = "," * indexes + ",".join(map(heading.format, range(24))) if heading else ""
    columns = np.column_stack([*[count] * indexes, values])
    np.savetxt(path := tmp_path / "a.csv", columns, "%.4f", ",", header=head, comments="")
    recording = read_recording(path)
    np.testing.assert_allclose(recording.samples[:, :8], EEG[:rows, :8], atol=1e-3)
    assert (marks(recording), recording.warnings) == ({100: "7"}, ())


@pytest.mark.parametrize("board", ["CYTON", "UNICORN", "PIEEG", "BRAINBIT"])
@pytest.mark.parametrize("repeats_headings", [False, True])
def test_brainflows_chunks_joined_by_pandas_keep_their_channels(tmp_path, board, repeats_headings):
    described = BoardShim.get_board_descr(BoardIds[f"{board}_BOARD"].value)
    eeg, count = described["eeg_channels"], np.arange(600)
    values = np.zeros((600, described["num_rows"]))
    values[:, eeg] = EEG[:600, : len(eeg)]
    values[:, described["package_num_channel"]] = count % 256
    values[:, described["timestamp_channel"]] = 1.7e9 + count // 10 / 25
    values[400, described["marker_channel"]] = 7
    head = "".join(f",{column}" for column in range(values.shape[1]))
    with (path := tmp_path / "a.csv").open("w") as file:
        for at, chunk in enumerate(np.split(values, 2)):
            header = head if repeats_headings or not at else ""
            np.savetxt(file, np.column_stack([range(300), chunk]), "%.4f", ",", header=header, comments="")
    recording = read_recording(path)
    np.testing.assert_allclose(recording.samples[:, :-1], values[:, eeg], atol=1e-3)
    assert (recording.rate_hz, marks(recording), recording.warnings) == (250, {400: "7"}, ())


@pytest.mark.parametrize(("gap", "marks_used"), [(",", ",."), (";", ".,"), ("\t", " ,")])
@pytest.mark.parametrize("start_s", [1.7e9, 997])
def test_thousands_may_be_grouped(tmp_path, gap, marks_used, start_s):
    def before(row):
        return f'"{start_s + row / 250:,.3f}"'.translate(str.maketrans(",.", marks_used))

    head = HEAD.replace(",", gap)
    path = table(tmp_path / "a.csv", head, before, lambda row: gap + CODES.get(row, "0"), gap)
    assert_whole(recording := read_recording(path))
    assert (marks(recording), recording.warnings) == (CODES, ())


def test_a_model_keeps_the_headings_by_which_it_knows_its_channels(tmp_path):
    names = ["EEG.Fz", "RAW_Cz", "Pz (uV)", "Oz"]
    path = table(tmp_path / "a.csv", ",".join(["time", *names]))
    recording = read_recording(path, known_names=names)
    np.testing.assert_allclose(recording.samples[:, recording.montage.columns(names)], SIGNAL, atol=1e-3)
    assert (recording.montage.eeg, read_recording(path, known_names=SITES).montage.eeg) == (names, SITES)


@pytest.mark.parametrize("form", ["EEG.{}", "RAW_{}", "eeg-{}", "{} (uV)", "EEG {} [µV]", "ch_{}"])
def test_a_prefix_or_a_unit_is_no_part_of_an_electrodes_name(tmp_path, form):
    path = table(tmp_path / "a.csv")
    head = ",".join(["time", *map(form.format, SITES)])
    path.write_text(path.read_text().replace(HEAD, head), encoding="utf-8")
    assert_whole(read_recording(path))


@pytest.mark.parametrize("head", ["time,Fz (nV),Cz [nV],Pz_nV,Oz nV", f"{HEAD}\ns,nV,nV,nV,nV"])
def test_a_stated_unit_is_applied(tmp_path, head):
    rows = np.column_stack([np.arange(ROWS) / 250, 100 * SIGNAL])
    np.savetxt(path := tmp_path / "a.csv", rows, "%.3f", ",", header=head, comments="")
    np.testing.assert_allclose(read_recording(path).samples, SIGNAL / 10, atol=1e-3)


def moment(row):
    return datetime(2024, 2, 29, 23, 59, 57) + timedelta(seconds=row / 250)


@pytest.mark.parametrize(
    "stamp",
    [
        lambda row: f"{moment(row):%Y-%m-%d %H:%M:%S.%f}",
        lambda row: f"{moment(row):%Y-%m-%dT%H:%M:%S.%f}+01:00",
        lambda row: f"{moment(row) + timedelta(hours=1):%m/%d/%Y %I:%M:%S.%f %p}",
        lambda row: f"{moment(row // 12 * 12 + row % 12 / 10):%H:%M:%S.%f}"[:-3],
        lambda row: f"{moment(row):%d.%m.%Y %H:%M:%S}",
        lambda row: str(1_700_000_000 + (row + 60) // 250),
        lambda row: str(1_700_000_000_000 + 4 * row),
        lambda row: str(1_700_000_000_000_000 + 500_000 * (row // 125)),
    ],
)
def test_a_clock_may_be_a_date_and_come_in_bursts(tmp_path, stamp):
    assert_whole(recording := read_recording(table(tmp_path / "a.csv", before=stamp)))
    assert recording.warnings == ()


@pytest.mark.parametrize(("more", "info"), [(0, True), (3, True), (3, False)])
def test_enobio_with_or_without_its_accelerometer_and_its_info(tmp_path, more, info):
    names = [*SITES, "P3", "P4", "O1", "O2"]
    if info:
        listed = "".join(f"\tChannel {number}: {name}\n" for number, name in enumerate(names, 1))
        (tmp_path / "a.info").write_text(f"Number of EEG channels: 8\nEEG units: nV\nEEG montage:\n{listed}")
    columns = [100 * EEG[:ROWS, : 8 + more], trigger_line([3])[:ROWS], 1.7e12 + 2 * np.arange(ROWS)]
    np.savetxt(path := tmp_path / "a.easy", np.column_stack(columns), "%d", "\t")
    recording = read_recording(path)
    np.testing.assert_allclose(recording.samples[:, :8], EEG[:ROWS, :8] / 10, atol=2e-3)
    assert (recording.rate_hz, marks(recording), len(recording.warnings)) == (500, {250: "3"}, int(not info))
    assert recording.montage.eeg == (names if info else [f"EEG{number}" for number in range(1, 9)])


def beside(path, head, time):
    path.write_text("\n".join([head, *(f"{time(row)},{name}" for row, name in WORDS.items())]))


@pytest.mark.parametrize(
    ("name", "head", "time"),
    [
        ("a_Marker.csv", "TimeStamp,Code", lambda row: 1.7e9 + row / 250),
        ("session markers.txt", "time,what", lambda row: 1.7e12 + 4 * row),
        ("a_psychopy.csv", "timestamp,trigger", lambda row: 1.7e9 + row / 250),
        ("a_intervalMarker.csv", "latency,type", lambda row: row / 250),
        ("a-annotations.csv", "onset,description", lambda row: row / 250),
    ],
)
def test_markers_are_taken_from_a_file_beside_the_recording(tmp_path, name, head, time):
    beside(tmp_path / name, head, time)
    recording = read_recording(table(tmp_path / "a_ExG.csv"))
    assert (marks(recording), "not used" in " ".join(recording.warnings)) == (WORDS, False)


def test_markers_beside_keep_their_samples_past_midnight_and_among_bursts(tmp_path):
    beside(tmp_path / "a_events.csv", "time,event", moment)
    path = table(tmp_path / "a.csv", before=lambda row: str(moment(row // 10 * 10 + 9)))
    assert marks(read_recording(path)) == WORDS


@pytest.mark.parametrize(
    ("name", "head", "time"),
    [
        ("a_Marker.csv", "TimeStamp,Code", lambda row: 5e8 + row),
        ("a_markers.csv", "latency,type", lambda row: row),
        ("markers.csv", "onset,trial_type", lambda row: row / 250),
        ("a_triggers.txt", "", lambda row: row / 250),
        ("a.evt", "", str),
        ("a.txt", "", str),
        ("a-eve.fif", "", str),
        ("a_labels.mat", "", str),
    ],
)
def test_a_file_beside_it_that_does_not_surely_fit_is_named(tmp_path, name, head, time):
    beside(tmp_path / name, head, time)
    recording = read_recording(table(tmp_path / "a.csv"))
    assert (recording.events, f"not used: {name}." in recording.warnings[0]) == ((), True)


def test_a_file_beside_neither_doubles_markers_nor_goes_to_another_recording(tmp_path):
    beside(tmp_path / "run1_markers.csv", "onset,type", lambda row: row / 250)
    marked = read_recording(edf_file(tmp_path / "run1.edf", further={"Trigger": trigger_line([5])}))
    assert (marks(marked), "run1_markers.csv" in marked.warnings[0]) == ({250: "5"}, True)
    other = read_recording(edf_file(tmp_path / "run2.edf"))
    assert (other.events, other.warnings) == ((), ())


@pytest.mark.parametrize("stamp", [lambda row: str(163_500 + row / 250), lambda row: str(moment(row))])
def test_a_clock_that_comes_again_takes_no_markers_of_another_name(tmp_path, stamp):
    beside(tmp_path / "bert_Marker.csv", "TimeStamp,Code", stamp)
    recording = read_recording(path := table(tmp_path / "anna_ExG.csv", before=stamp))
    assert (recording.events, "not used: bert_Marker.csv" in recording.warnings[0]) == ((), True)
    (tmp_path / "bert_Marker.csv").rename(tmp_path / "markers.csv")
    recording = read_recording(path)
    assert (marks(recording), "those of markers.csv" in recording.warnings[0]) == (WORDS, True)


def test_stamps_in_whole_seconds_place_no_markers_from_beside(tmp_path):
    beside(tmp_path / "a_markers.csv", "timestamp,code", lambda row: 1.7e9 + row / 250)
    recording = read_recording(table(tmp_path / "a.csv", before=lambda row: str(1.7e9 + row // 250)))
    assert (recording.events, "not used: a_markers.csv" in recording.warnings[0]) == ((), True)


def test_emotivs_interval_markers_are_found_by_their_stamps_beside_its_json(tmp_path):
    (tmp_path / "a.json").write_text("{}")
    beside(
        tmp_path / "a_intervalMarker.csv", "latency,timestamp,type", lambda r: f"{r / 250},{1.7e9 + r / 250}"
    )
    assert marks(read_recording(table(tmp_path / "a.md.pm.bp.csv"))) == WORDS


def speller(tmp_path, cue, answers, lines=12):
    """One trial of OpenViBE's speller, in which H is the target: the second row and the second column."""
    codes = [(1.0, code) for code in cue] + [(2.0, 32773)]
    for line in range(lines):
        together = [33025 + line, 32779, *([33285 if line in (1, 7) else 33286] if answers else [])]
        codes += [(3 + line / 5, code) for code in together]
    stamps_s, values = np.array(codes).T
    eeg = xdf_stream(1, "EEG", SIGNAL, np.arange(ROWS) / 250, 250, SITES)
    (path := tmp_path / "a.xdf").write_bytes(
        xdf_file(eeg, xdf_stream(2, "Markers", values[:, None], stamps_s))
    )
    return read_recording(path)


@pytest.mark.parametrize(("cue", "answers"), [((), True), ((33026, 33032), False), ((33026, 33032), True)])
def test_openvibes_speller_gives_symbols_and_targets(tmp_path, cue, answers):
    flashes = speller(tmp_path, cue, answers).flashes
    assert [(each.trial, each.symbols) for each in flashes if each.trial_type == "target"] == [
        (1, tuple("GHIJKL")),
        (1, tuple("BHNTZ6")),
    ]
    assert [each.trial_type for each in flashes].count("nontarget") == 10


def test_openvibes_speller_guesses_neither_a_target_nor_another_matrix(tmp_path):
    assert speller(tmp_path, (), False).flashes[0] == Event(
        pytest.approx(3), 0, "stimulus", 1, tuple("ABCDEF")
    )
    larger = speller(tmp_path, (), True, lines=14)
    assert (larger.matrix, larger.flashes, marker_counts(larger.events)["33285"]) == (None, [], 2)


def test_a_matlab_file_is_refused_by_its_own_name_with_advice(tmp_path):
    savemat(tmp_path / "S1.mat", {"y": SIGNAL, "fs": 250})
    with pytest.raises(InputError, match=r"^S1\.mat is a MATLAB file.* Export the recording as EDF"):
        read_recording(tmp_path / "S1.mat")


def test_a_readers_own_failure_is_told_in_plain_words_and_logged_without_its_data(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "read_sample_table", lambda path, known_names: {}[path.stem])
    handler = log._LogFile(tmp_path, "test")
    monkeypatch.setattr(logging.getLogger("bciw"), "handlers", [handler])
    with pytest.raises(InputError, match=r"^Maria\.csv is damaged, [^']* export it [^']*$"):
        read_recording(table(tmp_path / "Maria.csv"))
    handler.close()
    logged = (tmp_path / "logs/test.log").read_text(encoding="utf-8")
    assert ("KeyError" in logged, "in _read_samples" in logged, "Maria" in logged) == (True, True, False)
