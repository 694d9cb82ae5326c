"""What real recordings have in them besides EEG, from the file to the calibration and the signal check."""

from dataclasses import replace

import numpy as np
import pytest

from devices.amplifiers.replay import ReplayAmplifier
from devices.channels import Montage
from devices.recordings.reading import read_recording
from devices.recordings.writer import write_recording
from workstation.calibration.erp.training import calibrate
from workstation.live.monitoring.monitor import Monitor
from workstation.records.settings import ImpedanceLimits, Settings


def transient(samples):
    return samples + 25_000 * np.exp(-np.arange(len(samples)) / 150)[:, None]


def flat_tail(samples):
    return np.vstack([samples, np.tile(samples[-1], (60_000, 1))])


def wild_tail(samples):
    return np.vstack([samples, np.random.default_rng(0).normal(0, 3e6, (60_000, samples.shape[1]))])


def offsets_and_zeros(samples):
    shifted = samples + np.linspace(-60_000, 60_000, samples.shape[1])
    shifted[:20] = shifted[-200:] = 0
    return shifted


def grades(recording):
    """Of the seconds 6 to 10."""
    monitor = Monitor(ReplayAmplifier(recording).info)
    monitor.push(recording.samples[:2500])
    monitor.look_again(False)
    return [contact.grade for contact in monitor.contacts({}, ImpedanceLimits())]


@pytest.mark.parametrize("spoil", [transient, flat_tail, wild_tail, offsets_and_zeros])
def test_it_spoils_neither_units_nor_calibration_nor_signal_check(calibration, model, tmp_path, spoil):
    spelt = Montage(("FZ", "EEG Cz-Ref", "P3..", *calibration.montage.names[3:]), calibration.montage.kinds)
    write_recording(
        replace(calibration, montage=spelt, samples=spoil(calibration.samples)), tmp_path / "a.vhdr"
    )
    recording = read_recording(tmp_path / "a.vhdr")
    assert (recording.montage, recording.warnings) == (calibration.montage, ())
    assert grades(recording) == grades(calibration)
    result = calibrate([recording], Settings()).description.result
    assert (result.verdict, result.auc) == ("control", pytest.approx(model.description.result.auc, abs=0.02))
