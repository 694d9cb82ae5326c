"""Files that claim too much, and files that are cut or garbled."""

import struct
import tracemalloc

import edfio
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from devices import limits
from devices.channel_map import read_channel_map
from devices.lists import read_list
from devices.recordings.events_table import read_events
from devices.recordings.markers import decode_marker
from devices.recordings.reading import read_recording
from devices.recordings.writer import write_recording
from models.errors import InputError
from tests.format_files import NOISE, bci2000_file, openbci_text, xdf_file, xdf_stream
from workstation.store.patient_files.personal import read_layout

STAMPS_S = [n / 100 for n in range(60)]
EDF = edfio.Edf([edfio.EdfSignal(NOISE[:200, 0], 100, label="Cz", physical_dimension="uV")]).to_bytes()


def gdf(signals, records):
    fixed = b"GDF 2.10".ljust(236, b"\0") + struct.pack("<qIIHH", records, 1, 1, signals, 0)
    return fixed + (bytes(216) + struct.pack("<II", 100, 3)).ljust(256, b"\0") + bytes(200)


def refused_lightly(action, cause):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            action()
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


CLAIMS = {
    "a.edf": (EDF[:252] + b"9999" + EDF[256:], "9,999 channels"),
    "b.edf": (EDF[:472] + b"99999999" + EDF[480:], "more samples than the file holds"),
    "c.edf": (EDF[:244] + b"0.000001" + EDF[252:], "rate of 1e.08 Hz"),
    "a.gdf": (gdf(65_535, 1), "65,535 channels"),
    "b.gdf": (gdf(1, 10**12), "more samples than the file holds"),
    "a.vhdr": (b"[Common Infos]\nNumberOfChannels=2000000000\n", "2,000,000,000 channels"),
    "a.dat": (bci2000_file(channels=10**9), "1,000,000,000 channels"),
    "b.dat": (bci2000_file(rate="1e999"), "rate of inf Hz"),
    "a.txt": (openbci_text(4, NOISE[:9]).replace("= 8", "= 8000000000").encode(), "8,000,000,000 channels"),
    "b.txt": (openbci_text(4, NOISE[:9]).replace("= 8", "= 800").encode(), "a number for each channel"),
    "a.xdf": (xdf_file(xdf_stream(1, "EEG", NOISE[:60], STAMPS_S, 100, claimed=2**32 - 1)), "no EEG"),
    "b.xdf": (xdf_file(xdf_stream(1, "Markers", ["a"], [0.0], claimed=2**32 - 1)), "no EEG"),
    "c.xdf": (xdf_file(xdf_stream(1, "EEG", NOISE[:60], STAMPS_S, 10**9)), "rate of 1e.09 Hz"),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_a_header_that_claims_too_much_is_refused_without_the_memory(tmp_path, name):
    (tmp_path / name).write_bytes(CLAIMS[name][0])
    refused_lightly(lambda: read_recording(tmp_path / name), f"{name}.*{CLAIMS[name][1]}")


def test_files_past_the_limits_are_refused_unread(tmp_path, calibration, monkeypatch):
    monkeypatch.setattr(limits, "MOST_VALUES", calibration.samples.size - 1)
    write_recording(calibration, tmp_path / "a.vhdr")
    refused_lightly(lambda: read_recording(tmp_path / "a.vhdr"), r"a.vhdr claims .* samples")
    for name, size, read in (
        ("a.edf", limits.LARGEST_RECORDING_BYTES, read_recording),
        ("a.tsv", limits.LARGEST_TEXT_BYTES, read_events),
        ("a.csv", limits.LARGEST_LIST_BYTES, read_layout),
    ):
        with (path := tmp_path / name).open("wb") as file:
            file.truncate(size + 1)
        refused_lightly(lambda read=read, path=path: read(path), f"{name} is larger than the limit")
        path.unlink()


def test_a_layout_past_the_limit_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("\n".join(f"a{n},b{n}" for n in range(17)))
    refused_lightly(lambda: read_layout(tmp_path / "a.csv"), "a.csv.*at most 16 rows")


PARSERS = {
    "a.dat": (bci2000_file(), read_recording),
    "a.txt": (openbci_text(5, NOISE[:12]).encode(), read_recording),
    "a.xdf": (
        xdf_file(
            xdf_stream(1, "EEG", NOISE[:60, :2], STAMPS_S, 100, ["Cz", "Pz"]),
            xdf_stream(2, "Markers", ["target", "b"], [0.1, 0.2]),
        ),
        read_recording,
    ),
    "a.edf": (EDF, read_recording),
    "events.tsv": (b"onset\tduration\ttrial_type\ttrial\tsymbols\n1.5\t0.1\ttarget\t1\tA B\n", read_events),
    "map.csv": (b"input,electrode\n1,Cz\n2,Pz\n", lambda path: read_channel_map(path, 2)),
    "bare-map.csv": (b"1;Cz\n2;Pz\n", lambda path: read_channel_map(path, 2)),
    "layout.csv": (b'Title\nA,B,C\nD,",",F\n', read_layout),
    "list.txt": (b'Phrases\n"Yes, please"\nNo\n', read_list),
}
PIECES = st.sampled_from(
    [b"", b"-1", b"0", b"9" * 12, b"1e999", b"nan", b"\xff" * 8, b'"', b"\n", b",", b"\t"]
)
EDITS = st.lists(
    st.tuples(st.integers(0, 2000), st.integers(0, 8), PIECES | st.binary(max_size=8)), max_size=3
)


@pytest.mark.parametrize("name", PARSERS)
def test_cut_and_garbled_files_are_read_or_refused_by_name(tmp_path, name):
    (path := tmp_path / name).write_bytes(sound := PARSERS[name][0])
    assert PARSERS[name][1](path)

    @settings(max_examples=60)
    @given(EDITS, st.none() | st.integers(0, len(sound)))
    def check(edits, cut):
        content = bytearray(sound)
        for place, length, piece in edits:
            content[place % len(sound) : place % len(sound) + length] = piece
        path.write_bytes(content[:cut])
        refusal = name
        try:
            PARSERS[name][1](path)
        except InputError as error:
            refusal = str(error)
        assert name in refusal
        assert "\n" not in refusal

    check()


@given(st.text() | st.text(max_size=9).map('{{"trial_type": "target", "duration": {}}}'.format))
def test_any_marker_text_is_a_stimulus_or_nothing(text):
    event = decode_marker(text, 1.0)
    assert event is None or (event.onset_s == 1 and event.duration_s >= 0)
