"""A model from before a stream's `scaling_factor` was heeded meets a signal of a tenth the size."""

import json

import numpy as np
import pytest

from devices.recordings.reading import read_recording
from tests.clinic_stores import talker
from tests.screens.test_daily import Caregiver
from workstation.calibration.erp.training import calibrate
from workstation.offline.simulated_session import SimulatedSession
from workstation.offline.training import fit_model
from workstation.records.run_plan import RunPlan

ADVICE = "the patient needs a new calibration"


def make_tenfold(store):
    """Makes the patient's calibration ten times as large. Returns its run."""
    run = store.runs(talker(store).id)[0]
    samples = store.recording_path(run).with_suffix(".eeg")
    (10 * np.fromfile(samples, "<f4")).tofile(samples)
    return run


@pytest.fixture
def upgraded(ward):
    """The model in use has learnt from the tenfold signal, and does not say what that looked like."""
    patient, run = talker(ward), make_tenfold(ward)
    model = calibrate([read_recording(ward.recording_path(run))], ward.settings(patient.id))
    ward.use_model(record := ward.add_model(patient, model, "matrix", [run.id], None, None))
    path = ward.patient_folder(patient.id) / f"model-{record.id}.json"
    stored = json.loads(path.read_text())
    del stored["usual_signal"]
    path.write_text(json.dumps(stored))
    return ward


@pytest.mark.long
def test_the_caregiver_is_told_even_if_the_morning_check_is_passed(qtbot, upgraded):
    caregiver = Caregiver(qtbot, upgraded)
    try:
        caregiver.click("Start")
        caregiver.until(lambda: caregiver.window.session.step in ("talking", "failed"))
        caregiver.see(ADVICE)
        caregiver.see("The signal is poor")
        assert "signal is good" not in caregiver.says()
        caregiver.window.session.finish()
    finally:
        caregiver.application.close()


def test_a_new_calibration_is_not_mixed_with_the_tenfold_one(ward):
    patient, old = talker(ward), make_tenfold(ward)
    settings = ward.settings(patient.id).changed(calibration_trials=4)
    session = SimulatedSession(ward, "typical", 1, patient=patient)
    new = session.run(RunPlan("calibration", session.session.id, settings=settings)).record
    model, used = fit_model(ward, patient.id, [old.id, new.id], settings, lambda share: None)
    assert used == [new.id]
    assert "far larger or smaller" in model.description.result.warnings[-1]
