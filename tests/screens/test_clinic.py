import csv
import shutil
import warnings
from dataclasses import replace
from datetime import date

import mne_bids
import numpy as np
import pytest
from pypdf import PdfReader

from devices.recordings.reading import read_recording
from tests.screens.clinician import Clinician
from workstation.offline import demo
from workstation.store.computer.amplifier_setup import AmplifierSetup
from workstation.store.store import Store

NAME = "=1+1 <b>B</b>"


@pytest.fixture(scope="module")
def clinic(tmp_path_factory):
    with (
        pytest.MonkeyPatch.context() as patch,
        Store(folder := tmp_path_factory.mktemp("demo") / "data") as store,
    ):
        # The demo's declining patient, and the first days of its steady one.
        steady, declining = demo._STORIES[:2]
        patch.setattr(
            demo,
            "_STORIES",
            (replace(steady, days_ago=(1, 0)), replace(declining, name=NAME, days_ago=range(8, -1, -1))),
        )
        demo.build_demo(store, lambda share: None)
    return folder


@pytest.fixture
def user(qtbot, clinic, tmp_path):
    with Store(shutil.copytree(clinic, tmp_path / "data")) as store:
        yield (clinician := Clinician(qtbot, store))
        clinician.window.close()


def cells(table):
    return [
        [table.item(line, place).text() for place in range(table.columnCount())]
        for line in range(table.rowCount())
    ]


def export(user, what, path, with_words=False):
    user.click("Export")
    user.choose("What", what)
    if with_words:
        user.click("Include the patient's messages, drafts, mail and free-use runs")
    if "computer" in what:
        for name in ("Passphrase", "Type it again"):
            user.field(name).setText("ten letters or more")
    user.click("Choose where to save")
    user.pick([path])
    user.wait_for_idle()
    assert user.bedside.problem == ""
    return path


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


@pytest.mark.long
def test_from_the_flag_to_a_replay_a_roll_back_every_export_and_deletion(user, tmp_path):
    user.click("Clinic")
    (name, _, flags, *_), (_, _, none, *_) = cells(user.field("Patients"))
    assert (name, none) == (f"{NAME} (simulated)", "")
    assert "Accuracy has fallen" in flags
    assert "electrodes have worsened" in flags
    user.field("Search").setText("<b>")
    assert len(cells(user.field("Patients"))) == 1
    user.field("Patients").selectRow(0)
    user.click("Show progress")
    user.see("known trials were right")
    assert user.window.height() == 720
    patient, said = user.bedside.chart.patient, user.bedside.chart.messages[0].text

    user.open_tab("Sessions")
    user.field("Sessions").selectRow(user.field("Sessions").rowCount() - 2)
    user.field("Runs").selectRow(1)
    user.click("Replay this run")
    user.field("Position").setValue(10**7)
    assert ("•" in user.says(), "Speak" in user.says()) == (True, False)
    user.click("Show the patient's own words")
    user.see("Speak")
    user.click("Close")
    user.open_tab("Models")
    user.field("Models").selectRow(user.field("Models").rowCount() - 1)
    user.click("Put this model in use")
    assert user.store.model_in_use(patient.id).version == 1

    plain, full = (text_of(export(user, "PDF", tmp_path / f"{words}.pdf", words)) for words in (False, True))
    assert (NAME in plain, "Accuracy has fallen" in plain, said in plain, said in full) == (
        True,
        True,
        False,
        True,
    )
    with export(user, "CSV", tmp_path / "figures.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert (len(rows), rows[0]["patient"], rows[0]["accuracy"], "messages" in rows[0]) == (
        10,
        f"'{NAME}",
        "",
        False,
    )
    assert float(rows[1]["strength_erp"]) > 1 > float(rows[-1]["strength_erp"])

    root = export(user, "BIDS", tmp_path / "bids")
    paths = mne_bids.find_matching_paths(root, extensions=".vhdr")
    assert {path.task for path in paths} == {"matrixCalibration", "matrixCopy"}
    with warnings.catch_warnings(action="ignore"):
        raw = mne_bids.read_raw_bids(paths[0], verbose="error")
    first = read_recording(user.store.recording_path(user.bedside.chart.runs[0]))
    np.testing.assert_allclose(1e6 * raw.get_data().T, first.samples, atol=1e-3)
    assert (len(raw.annotations), raw.info["meas_date"]) == (len(first.events), None)
    assert read_recording(paths[0].fpath).simulated
    everything = b"".join(
        file.read_bytes() for file in root.rglob("*") if file.is_file() and file.suffix != ".eeg"
    )
    assert not any(secret.encode() in everything for secret in (NAME, patient.id, f"{date.today():%Y-%m-}"))

    archive = export(user, "another computer", tmp_path / "patient.bciw")
    user.open_tab("The record")
    user.click("Delete the patient", "Delete for good")
    user.see("nothing was deleted")
    user.field("Type the name to confirm").setText(NAME)
    user.click("Delete for good")
    user.see("The patient has been deleted")
    assert len(user.store.patients()) == 1
    left = b"".join(file.read_bytes() for file in user.store.folder.rglob("*") if file.is_file())
    assert not any(secret.encode() in left for secret in (NAME, patient.id))
    user.click("Add from a file")
    user.pick([archive])
    user.field("Passphrase").setText("not the passphrase")
    user.click("Open")
    user.see("that is not it")
    user.field("Passphrase").setText("ten letters or more")
    user.click("Open")
    user.see("was deleted here")
    user.click("Bring this patient back", "Add to this computer")
    user.see("New patients: 1. New sessions: 10.")
    user.click("Audit trail")
    assert "a patient was deleted" in [line[2] for line in cells(user.field("Audit trail"))]


@pytest.mark.long
def test_the_timing_page_finds_a_known_delay_and_stores_it(user):
    user.click("Try the simulated patient", "Amplifier", "Timing")
    for what, output in (("screen", None), ("sound", "")):
        user.choose("Measure", what)
        user.click("Measure")
        user.see("from 30 of 30 stimuli")
        user.click("Save")
        timing = AmplifierSetup.load(user.store.folder).timing(user.bedside.engine.choice, output)
        assert timing.delay_s == pytest.approx(0.03, abs=0.0025)
        assert timing.jitter_s == pytest.approx(0.002, abs=0.001)
        user.click("Timing")
    user.click("Cancel", "Calibration", "Practise")
    user.wait_for_idle()
    user.click("Feedback")
    user.field("Text to copy").setText("A")
    user.click("Start copy spelling")
    user.wait_for_idle()
    practice, copy = user.bedside.chart.runs[-2:]
    # The model learnt from uncorrected onsets.
    assert (practice.delay_s, copy.delay_s) == (pytest.approx(0.03, abs=0.0025), None)
