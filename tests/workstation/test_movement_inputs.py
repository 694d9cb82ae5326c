"""Eye and muscle inputs reach a movement's model from files and amplifiers, and never pass for the brain."""

from dataclasses import replace

import mne
import numpy as np
import pytest

from devices.channel_map import checked_map, mapped
from devices.channels import Montage, declared_kind
from devices.recordings.reading import read_recording
from devices.recordings.writer import write_recording
from devices.units import live_scale
from models.errors import InputError
from tests.gestures import made_up
from workstation.calibration.description import shared_channels
from workstation.calibration.movement.leads import movement_channels, movement_leads


@pytest.mark.parametrize("name", ["EMG thumb", "VEOG"])
def test_a_lone_eye_or_muscle_channel_is_read_but_is_not_the_brain(tmp_path, name):
    made = replace(made_up("burst", trials=2), montage=Montage.from_labels([name]))
    write_recording(made, tmp_path / "run.vhdr")
    recording = read_recording(tmp_path / "run.vhdr")
    assert np.allclose(recording.samples, made.samples)
    assert movement_leads([recording], ())[0] == [(name,)]
    with pytest.raises(InputError, match="no EEG channel"):
        shared_channels([recording], ())


def test_a_channel_typed_as_emg_is_named_so_and_is_in_microvolts(tmp_path):
    volts = np.random.default_rng(0).normal(0, 1e-5, (2, 500))
    raw = mne.io.RawArray(volts, mne.create_info(["Cz", "Thumb"], 250, ["eeg", "emg"]), verbose="error")
    raw.save(tmp_path / "run_raw.fif", verbose="error")
    recording = read_recording(tmp_path / "run_raw.fif")
    assert recording.montage == Montage(("Cz", "EMG Thumb"), ("eeg", "other"))
    assert recording.samples.std(axis=0) == pytest.approx([10, 10], rel=0.1)


def test_a_stream_in_volts_has_its_muscle_rescaled_and_its_trigger_left_alone():
    montage = Montage.from_labels(["Cz", "Thumb", "Line"], [*map(declared_kind, ("EEG", "EMG", "stim"))])
    volts = np.random.default_rng(0).normal(0, 1e-5, (500, 3))
    assert live_scale(volts, np.ones(3), 250, montage)[0].tolist() == [1e6, 1e6, 1]


def test_a_channel_map_may_name_one_muscle_alone():
    montage = mapped(Montage.from_labels(["", ""]), checked_map(["-", "EMG thumb"]))
    assert montage.eeg == movement_channels(montage) == ["EMG thumb"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Fp1 Fz Cz T7 Oz HEOG EMG ECG EMG_trigger", "HEOG EMG Fp1 T7"),
        ("Oz Pz Cz C3 C4 Fz", "Fz Cz C3 C4"),
    ],
)
def test_a_movement_is_looked_for_where_it_can_show(names, expected):
    assert set(movement_channels(Montage.from_labels(names.split()))) == set(expected.split())
