"""Faulty senders in another process. They are all heard at once, which takes a few seconds."""

import json
import shutil
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from configparser import ConfigParser
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.catalogue import open_amplifier
from devices.amplifiers.lsl import companion_of
from devices.amplifiers.lsl_discovery import configuration
from devices.amplifiers.lsl_library import pylsl
from devices.amplifiers.lsl_markers import OWN_MARKERS, MarkerOutlet, lsl_time_of
from devices.amplifiers.lsl_streams import find_streams, identity_of, the_one
from devices.recordings.events import Event
from devices.recordings.markers import decode_marker
from models.errors import InputError
from tests.listening import Listener, until
from tests.lsl_outlets import FIRST, LAST, RATE_HZ, Senders

CLOCKS = ["plain", "unix", "zero", "drift", "bursts", "gap", "back", "ahead", "repeats"]
FAULTS = [*CLOCKS, "volts", "millivolts", "integers", "unnamed", "auxiliary", "nans", "impedance", "cues"]
NOISE = np.random.default_rng(0).normal(0, 20, (FIRST, 3))
# A time namespace gives the sender the clock of a computer that was switched on earlier.
OTHER_CLOCK = ["unshare", "--time", "--monotonic", "1000", "--fork", "--kill-child"]


def choice_of(senders, fault, **more):
    def identity(name, kind):
        return json.dumps([name, kind, name, socket.gethostname()])

    name = f"{senders.prefix} {fault}"
    markers = identity(f"{name} markers", "Markers") if fault in ("unix", "cues") else ""
    return AmplifierChoice("lsl", identity(name, "EEG"), markers, **more)


def hear(senders, fault, rows=400):
    more = {"channel_map": ("pz", "EOG left", "", "")} if fault == "auxiliary" else {}
    with closing(open_amplifier(choice_of(senders, fault, **more), 0.0)) as amplifier:
        listener = Listener(amplifier).take(rows)
        listener.impedances = amplifier.impedances_kohm()
    listener.origin_s = senders.origin_perf_s
    return listener


def errors_s(heard):
    return np.abs(heard.times_s - heard.origin_s - heard.samples[:, 3])[~heard.gap]


@pytest.fixture(scope="module")
def heard():
    senders = Senders()
    with senders.sending(*FAULTS), ThreadPoolExecutor(len(FAULTS) + 1) as pool:
        listed = pool.submit(find_streams)
        listeners = dict(zip(FAULTS, pool.map(lambda fault: hear(senders, fault), FAULTS), strict=True))
    return listeners | {"listed": [s.title for s in listed.result() if senders.prefix in s.title]}


@pytest.mark.parametrize("fault", CLOCKS)
def test_each_sample_gets_its_true_time_whatever_the_stamps_say(heard, fault):
    assert (np.diff(heard[fault].times_s) > 0).all()
    # The faults themselves are 0.2 s and more.
    assert np.median(errors_s(heard[fault])[-100:]) < 0.1


def test_a_foreign_clock_is_reported_and_markers_in_lsl_time_still_fit(heard):
    assert [any("clock" in w for w in heard[f].info.warnings) for f in ("plain", "unix", "zero")] == [0, 1, 1]
    (event,) = heard["unix"].events
    assert event.onset_s == pytest.approx(heard["unix"].times_s[FIRST], abs=0.1)


def test_a_second_computers_clock_is_corrected_and_noted():
    if not shutil.which("unshare") or subprocess.run([*OTHER_CLOCK, "true"], capture_output=True).returncode:
        pytest.skip("needs a time namespace")
    senders = Senders()
    with senders.sending("plain", wrapper=OTHER_CLOCK):
        listener = hear(senders, "plain", rows=60)
    assert listener.info.clock_offset_s == pytest.approx(-1000, abs=0.1)
    assert listener.info.warnings == ()
    assert np.median(errors_s(listener)) < 0.1


@pytest.mark.parametrize("fault", ["gap", "nans", "repeats"])
def test_lost_empty_and_repeated_samples_become_a_gap(heard, fault):
    listener = heard[fault]
    # A repeat is known for one after a few rows.
    assert listener.gap[FIRST + 11 : LAST - 2].all()
    assert not listener.gap[: FIRST - 11].any()
    assert not listener.gap[LAST + 2 :].any()
    assert not any(np.isnan(chunk.samples[-1:]).all() for chunk in listener.chunks if len(chunk.samples))


@pytest.mark.parametrize("fault", ["back", "ahead"])
def test_a_jump_in_the_stamps_is_marked(heard, fault):
    assert heard[fault].gap[FIRST]
    assert not heard[fault].gap[:FIRST].any()


@pytest.mark.parametrize(
    ("fault", "warning"), [("plain", None), ("millivolts", None), ("volts", "unit"), ("integers", "whole")]
)
def test_samples_arrive_as_microvolts(heard, fault, warning):
    np.testing.assert_allclose(
        heard[fault].samples[:FIRST, :3], NOISE, atol=0.5 if fault == "integers" else 1e-3
    )
    assert [warning in text for text in heard[fault].info.warnings] == ([True] if warning else [])


def test_names_are_spelt_one_way_and_a_map_names_the_rest(heard):
    assert heard["plain"].info.montage.eeg == ["Fz", "FC5", "Cz"]
    assert heard["unnamed"].info.montage.eeg == ["EEG1", "EEG2", "EEG3"]
    assert "channel map" in heard["unnamed"].info.warnings[0]
    montage = heard["auxiliary"].info.montage
    assert (montage.names[:2], montage.kinds) == (("Pz", "EOG left"), ("eeg", "eog", "other", "other"))


def test_an_impedance_stream_gives_known_resistors_to_its_own_amplifier_alone(heard):
    assert heard["impedance"].impedances == pytest.approx({"Fz": 4.7, "FC5": None, "Cz": 51.0})
    assert heard["plain"].impedances == {}
    assert not [title for title in heard["listed"] if " Z " in title]


def test_the_eeg_goes_on_when_the_stimulus_program_ends(heard):
    assert len(heard["cues"].events) == 1
    assert not heard["cues"].gap.any()


def test_a_sender_that_dies_yields_nothing_until_it_is_back():
    senders = Senders()
    with senders.sending("restarts"):
        amplifier = open_amplifier(choice_of(senders, "restarts"), 0.0)
    with closing(amplifier):
        listener = Listener(amplifier)
        until(lambda: "being reconnected" in amplifier.trouble)
        before = listener.read()
        assert before > 0 == listener.read()
        with senders.sending("restarts"):
            listener.take(1).take(20)
            assert amplifier.trouble == ""
    assert listener.gap[before : before + RATE_HZ].all()
    assert not listener.gap[-1]


def stream(name, host, kind="EEG"):
    values = {"name": name, "type": kind, "source_id": "", "hostname": host}
    values |= {"nominal_srate": 100, "channel_count": 2, "channel_format": pylsl.cf_float32}
    return SimpleNamespace(**{key: lambda value=value: value for key, value in values.items()})


def test_the_next_rooms_streams_are_never_taken(heard):
    ours, theirs = stream("amp", "bed-1"), stream("amp", "bed-2")
    assert the_one([theirs, ours], identity_of(ours)) is ours
    with pytest.raises(InputError, match="not found"):
        the_one([theirs], identity_of(ours))
    assert companion_of(ours, [ours, stream("amp", "bed-2", "Impedance")]) is None
    assert companion_of(ours, [ours, stream("amp2", "bed-1"), stream("amp2 Z", "bed-1", "Impedance")]) is None
    assert companion_of(ours, [ours, only := stream("Z", "bed-1", "Impedance")]) is only
    assert all(f" on {socket.gethostname()}" in title for title in heard["listed"])
    assert heard["listed"]


def test_only_the_switch_widens_discovery_and_a_file_of_ones_own_wins(monkeypatch, tmp_path):
    def scope(local_network):
        (parser := ConfigParser()).read(configuration(local_network))
        return parser["multicast"]["ResolveScope"]

    # No library is loaded here, and nothing is searched for.
    monkeypatch.delenv("LSLAPICFG")
    assert (scope(False), scope(True)) == ("machine", "link")
    (tmp_path / "own.cfg").write_text("[multicast]\nResolveScope = machine\n")
    monkeypatch.setenv("LSLAPICFG", str(tmp_path / "own.cfg"))
    assert configuration(True) == tmp_path / "own.cfg"


def test_our_markers_reach_a_recorder_with_their_time():
    assert not AmplifierChoice("lsl", "").sends_markers
    event, time_s = Event(0.0, 0.1, "target", 3, ("A", "Ş")), lsl_time_of(100.0)
    with closing(MarkerOutlet()) as outlet:
        (found, *_) = pylsl.resolve_byprop("name", OWN_MARKERS, timeout=30)
        (inlet := pylsl.StreamInlet(found, recover=False)).open_stream(30)
        outlet.send(event, time_s)
        (text,), stamp_s = inlet.pull_sample(30)
        inlet.close_stream()
    assert (decode_marker(text, 0.0), stamp_s) == (event, time_s)
