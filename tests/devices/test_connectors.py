"""Each maker's connector gives the right channels, microvolts and impedances, live and from XDF."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest
from mne.channels import make_standard_montage

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.catalogue import open_amplifier
from devices.connectors import CHANNEL_KEYS, StreamHeader, stream_channels
from devices.recordings.reading import read_recording
from devices.recordings.writer import write_recording
from tests.connector_outlets import channels, connectors, numbered, sending
from tests.listening import Listener
from workstation.offline.recordings import read_for_patient
from workstation.records.settings import Settings

MIDLINE = ["Fz", "Cz", "Pz"]
UNICORN = ["Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"]
DSI = "P3 C3 F3 Fz F4 C4 P4 Cz A1 Fp1 Fp2 T3 T5 O1 O2 F7 F8 A2 T6 T4"
# The EEG channels, and a part of each warning on connecting.
EXPECTED = {
    "g.USBamp": ([*MIDLINE, "Oz"], ["before the stream began"]),
    "g.Nautilus": (MIDLINE, []),
    "Unicorn": (UNICORN, ["assumed: Fz, C3, Cz, C4, Pz, PO7, Oz, PO8."]),
    "Unicorn, split": (UNICORN, ["assumed"]),
    "Unicorn, gyroscope": (numbered("EEG", 3), ["'GYR', not EEG", "no names"]),
    "BrainAmp": (MIDLINE, []),
    "BrainAmp, raw": (MIDLINE, []),
    "actiCHamp": (MIDLINE, []),
    "LiveAmp": (MIDLINE, []),
    "BioSemi 32": (
        make_standard_montage("biosemi32").ch_names,
        ["32-channel BioSemi cap was assumed", "EX1, EX2"],
    ),
    "BioSemi 64": (
        make_standard_montage("biosemi64").ch_names,
        ["64-channel BioSemi cap was assumed", "EX1, EX2"],
    ),
    "BioSemi 128": (numbered("EEG", 128), ["EX1, EX2", "no names"]),
    "DSI-24": (DSI.split(), ["CM, X3, X2, X1."]),
    "eego": (numbered("Ch", 8, first=0), ["no names", "multiplied by 1e+06"]),
    "OpenBCI GUI": (numbered("EEG", 8), ["no names"]),
    "muse-lsl": (["TP9", "AF7", "AF8", "TP10"], []),
    "EmotivPRO": (["AF3", "T7", "Pz", "T8", "AF4"], []),
}
KOHM = {"g.USBamp": {"Fz": 4.7, "Cz": 51.0, "Pz": None, "Oz": None}}
OWN_CAP = ("P3", "P4", "Cz", "EOG left", *[""] * 13)


def hear(connector, channel_map=(), known_names=()):
    choice = AmplifierChoice("lsl", connector.identity, channel_map=channel_map, known_names=known_names)
    with sending(connector), closing(open_amplifier(choice, 0.0)) as amplifier:
        samples = Listener(amplifier).take(60).samples
        return SimpleNamespace(info=amplifier.info, samples=samples, kohm=amplifier.impedances_kohm())


@pytest.fixture(scope="module")
def heard():
    with ThreadPoolExecutor(len(EXPECTED) + 1) as pool:
        mapped = pool.submit(hear, connectors()["Unicorn"], OWN_CAP)
        every = connectors()
        return dict(zip(every, pool.map(hear, every.values()), strict=True)) | {"mapped": mapped.result()}


def saved(folder, name, seconds=2):
    (path := folder / "run.xdf").write_bytes(connectors()[name].xdf(seconds))
    return path


def assert_microvolts(name, montage, samples):
    columns = montage.columns(montage.eeg)
    # Half a step of the BrainAmp's whole numbers.
    np.testing.assert_allclose(
        samples[:60, columns], connectors()[name].microvolts(1)[:60, columns], atol=0.051
    )


def test_every_connector_is_heard_as_its_maker_means_it(heard):
    assert connectors().keys() == EXPECTED.keys()
    for name, (eeg, warnings) in EXPECTED.items():
        info = heard[name].info
        assert info.montage.eeg == eeg, name
        assert len(info.warnings) == len(warnings), (name, info.warnings)
        assert all(part in text for part, text in zip(warnings, info.warnings, strict=True)), info.warnings
        assert heard[name].kohm == pytest.approx(KOHM.get(name, {})), name
        assert_microvolts(name, info.montage, heard[name].samples)
    assert heard["LiveAmp"].info.montage.near_eyes == ["VEOG"]
    assert heard["BrainAmp, raw"].samples[999, 3] == 7
    # A stored channel map wins, and then nothing is assumed.
    assert heard["mapped"].info.montage.eeg == ["P3", "P4", "Cz"]
    assert heard["mapped"].info.warnings == ()


@pytest.mark.parametrize("name", [name for name in EXPECTED if "gyroscope" not in name])
def test_a_file_of_the_stream_reads_the_same_and_so_does_our_copy(tmp_path, name):
    recording, (eeg, warnings) = read_recording(saved(tmp_path, name)), EXPECTED[name]
    write_recording(recording, tmp_path / "copy.vhdr")
    for each in (recording, read_recording(tmp_path / "copy.vhdr")):
        assert each.montage.eeg == eeg
        assert each.impedances_kohm == pytest.approx(KOHM.get(name, {}))
        assert_microvolts(name, each.montage, each.samples)
    assert ("assumed" in " ".join(recording.warnings)) == ("assumed" in " ".join(warnings))


def test_a_patients_map_for_files_wins_over_an_assumed_cap(tmp_path):
    recording = read_for_patient(saved(tmp_path, "Unicorn"), Settings(file_channels=OWN_CAP))
    assert recording.montage.eeg == ["P3", "P4", "Cz"]
    assert recording.warnings == ()


def test_a_trigger_line_that_rests_at_minus_one_gives_only_its_codes(tmp_path):
    events = read_recording(saved(tmp_path, "LiveAmp")).events
    assert [(event.onset_s, event.trial_type) for event in events] == [(0.4, "7"), (1.2, "7")]


def described(listed, name="Amplifier"):
    return stream_channels(StreamHeader(name, "", "", [dict.fromkeys(CHANNEL_KEYS, "") | c for c in listed]))


@pytest.mark.parametrize("labels", ["Fz C3 C4 A1", "F3 F4 C3 C4"])
def test_electrodes_that_were_named_in_the_connector_keep_their_names(labels):
    found = described(channels(labels), "BioSemi")
    assert (found.montage.eeg, found.assumption) == (labels.split(), "")


@pytest.mark.parametrize(
    ("factor", "expected"),
    [("0,5", 500), ("1e-3", 1), ("0", 1000), ("nan", 1000), ("inf", 1000), ("?", 1000)],
)
def test_a_scaling_factor_multiplies_the_unit_unless_it_is_no_number(factor, expected):
    assert described(channels("Cz", unit="mV", scaling_factor=factor)).microvolts_per_unit == (expected,)


@pytest.mark.parametrize(
    ("known", "first"), [((), "Fp1"), (("Fp1", "C3", "A1", "EX1"), "Fp1"), (("A1", "A7"), "A1")]
)
def test_no_cap_is_assumed_that_would_rename_a_channel_of_a_model(known, first):
    listed = [dict.fromkeys(CHANNEL_KEYS, "") | each for each in channels([*numbered("A", 32), "EX1"])]
    found = stream_channels(StreamHeader("BioSemi", "", "", listed), known)
    assert (found.montage.names[0], bool(found.assumption)) == (first, first == "Fp1")


def test_a_live_channel_that_a_model_reads_is_no_spare_input():
    info = hear(connectors()["DSI-24"], known_names=("Cz", "X2")).info
    assert set(info.montage.eeg) == {*DSI.split(), "X2"}
    assert "CM, X3, X1." in info.warnings[0]


@pytest.mark.parametrize(("name", "needed"), [("DSI-24", ("Cz", "X2")), ("Unicorn", ("EEG1", "EEG8"))])
def test_a_file_gives_a_model_the_channels_that_it_was_trained_on(tmp_path, name, needed):
    path, model = saved(tmp_path, name), SimpleNamespace(channels=needed)
    assert set(needed) <= set(read_for_patient(path, Settings(), model=model).montage.eeg)
    assert not set(needed) <= set(read_for_patient(path, Settings()).montage.eeg)


def test_a_biosemis_inputs_are_known_in_small_letters_too():
    assert described(channels(numbered("a", 32)), "biosemi").montage.eeg[:2] == ["Fp1", "AF3"]


def test_a_unit_that_is_no_voltage_tells_a_line_from_eeg_only_beside_voltages():
    assert described(channels("1 2") + channels("3", unit="code")).montage.eeg == ["1", "2"]
    assert described(channels("1 2", unit="counts")).montage.eeg == ["1", "2"]
    assert described(channels("Fz") + channels("Cz", unit="µVolt")).montage.eeg == ["Fz", "Cz"]


def test_an_unknown_makers_impedances_are_kilohms():
    assert described(channels("Cz", impedance="4,7")).impedances_kohm == (4.7,)


def test_the_type_eeg_outranks_an_unknown_name_only_beside_other_types():
    for more, spare in (([], ["Mine"]), (channels("Light", "AUX"), [])):
        found = described(channels("Fz Cz Pz Mine") + more)
        assert found.montage.spare_inputs(found.vouched) == spare
