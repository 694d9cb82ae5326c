"""Whatever stands in a recording's fields, our parsers give a result or a refusal of their own, cheaply."""

import re
import struct
import time
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from devices.recordings.reading import read_recording
from models.errors import InputError
from tests.format_files import NOISE, bci2000_file, openbci_text, xdf_chunk, xdf_file, xdf_stream

ROWS = range(40)
EXAMPLES = 25


def lines(head, line):
    return "\n".join([*head, *(line(n, *NOISE[n, :2]) for n in ROWS), ""]).encode()


TABLE = lines(["time,Cz,Pz"], lambda n, a, b: f"{900 + n / 100},{a},{b}")
# The first file of each is the one that is opened.
FOLDERS = {
    "table": {"a.csv": lines([",time,Cz (uV),Pz,key"], lambda n, a, b: f"{n},{n / 100},{a},{b},{n // 30}")},
    "dates": {"a.csv": lines(["Time,Cz,Pz,Note"], lambda n, a, b: f"2024-03-01 10:00:00.{n:02},{a},{b},")},
    "openvibe": {
        "a.csv": lines(
            ["Time:100Hz,Epoch,Cz,Pz,Event Id,Event Date,Event Duration"],
            lambda n, a, b: f"{n / 100},0,{a},{b},{33025 + n % 12}:32779,{n / 10}:{n / 10},0:0",
        )
    },
    "unicorn": {"a.csv": lines([], lambda n, a, b: f"{a},{b}," * 7 + f"90,{n},1")},
    "brainflow": {"a.csv": lines([], lambda n, a, b: f"{n}," + f"{a},{b}," * 10 + f"0,{1.7e9 + n / 250},0")},
    "enobio": {
        "a.easy": lines([], lambda n, a, b: f"{a * 1000:.0f}\t{b * 1000:.0f}\t0\t{17 * 10**11 + 2 * n}"),
        "a.info": b"Number of EEG channels: 2\nEEG units: nV\n\tChannel 1: Cz\n\tChannel 2: Pz\n",
    },
    "bcipy": {
        "a.csv": b"daq_type,LSL\nsample_rate,100\n" + TABLE.replace(b"time", b"lsl_timestamp"),
        "triggers.txt": b"starting_offset offset -1\nA target 1.1\nB nontarget 1.2\n",
    },
    "markers beside": {"a.csv": TABLE, "a_Marker.csv": b"TimeStamp,Code,duration\n900.1,sw_1,0\n900.2,2,0\n"},
    "bids": {
        "a.csv": TABLE,
        "a_events.tsv": b"onset\tduration\ttrial_type\n0.1\t0.1\ttarget\n0.2\t0.1\tBAD_ACQ_SKIP\n",
        "a_channels.tsv": b"name\ttype\tstatus\nCz\tEEG\tgood\nPz\tEOG\tbad\n",
    },
    "openbci": {"a.txt": openbci_text(5, NOISE[:40, :2]).encode()},
    "bci2000": {"a.dat": bci2000_file()},
}
ABSURD = ["", "0", "-1", "1", "0.00001", "99999", "9" * 10, "9" * 40, "1e38", "1e308", "-1e308", "inf", "nan"]
VALUES = st.sampled_from([*ABSURD, "\n", ",", '"', "time", "25:61:61"]) | st.text(max_size=4)
# Most edits fall into the header, and some fill a field on every line.
EDITS = st.lists(st.tuples(st.integers(0, 60), VALUES, st.booleans()), min_size=1, max_size=3)
FIELD = re.compile(rb"[\w.-]+")


def edited(content, edits):
    for place, value, on_every_line in edits:
        parts = content.split(b"\n") if on_every_line else [content]
        for at, part in enumerate(parts):
            if (fields := list(FIELD.finditer(part))) and (at > 2 or not on_every_line):
                start, stop = fields[place % len(fields)].span()
                parts[at] = part[:start] + value.encode() + part[stop:]
        content = b"\n".join(parts)
    return content


def assert_read_or_refused(path):
    """The refusal must be a parser's own, not the one for all that nobody has foreseen."""
    started_s = time.process_time()
    try:
        recording = read_recording(path)
    except InputError as error:
        if re.search("does not know|memory", str(error)):
            raise
    else:
        assert 0 < recording.samples.size < 10**7
        assert np.isfinite([event.onset_s for event in recording.events]).all()
    assert time.process_time() - started_s < 5


@pytest.mark.parametrize("kind", FOLDERS)
def test_any_values_in_a_recording_and_the_files_beside_it(tmp_path, kind):
    files = FOLDERS[kind]
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    path = tmp_path / next(iter(files))
    assert read_recording(path).montage.eeg

    @settings(max_examples=EXAMPLES)
    @given(st.sampled_from(list(files)), EDITS)
    def check(chosen, edits):
        for name, content in files.items():
            (tmp_path / name).write_bytes(edited(content, edits) if name == chosen else content)
        assert_read_or_refused(path)

    check()


def test_any_rate_and_any_stamps_in_an_xdf(tmp_path):
    @settings(max_examples=EXAMPLES)
    @given(st.sampled_from(["100", *ABSURD]), st.sampled_from(ABSURD), st.floats(), st.floats(), st.floats())
    def check(rate, marker_rate, step_s, jump_s, marker_s):
        stamps_s = [n * step_s if n % 2 else n / 100 + (n > 20) * jump_s for n in ROWS]
        eeg = xdf_stream(1, "EEG", NOISE[:40], stamps_s, rate)
        markers = xdf_stream(2, "Markers", ["target"], [marker_s], marker_rate)
        (path := tmp_path / "a.xdf").write_bytes(xdf_file(eeg, markers))
        assert_read_or_refused(path)

    check()


def empty_stream(channels):
    header = (
        f"<info><name>a</name><type>Video</type><nominal_srate>1</nominal_srate><channel_count>{channels}"
        "</channel_count><channel_format>float32</channel_format></info>"
    )
    return xdf_chunk(2, struct.pack("<I", 2) + header.encode()) + xdf_chunk(3, struct.pack("<IBB", 2, 1, 0))


SPARSE = {
    "a.csv": lines(["Time:99999Hz,Epoch,Cz,Pz"], lambda n, a, b: f"{20 * n},0,{a},{b}"),
    "a.xdf": xdf_file(xdf_stream(1, "EEG", NOISE[:40], 20.0 * np.arange(40), 99_999)),
    "b.xdf": xdf_file(empty_stream(3 * 10**7)),
    "b.csv": TABLE.replace(b"time,Cz,Pz", b"time" + b",Cz" * 20_000),
    "c.csv": (b"9" * 60_000 + b"x,1,2\n") * 9,
}


@pytest.mark.parametrize("name", SPARSE)
def test_a_small_file_cannot_ask_for_much_memory_or_time(tmp_path, name):
    (path := tmp_path / name).write_bytes(SPARSE[name])
    started_s = time.process_time()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=name):
            read_recording(path)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
    assert time.process_time() - started_s < 5
