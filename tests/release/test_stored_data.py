"""What users stored with a release opens, whole, in today's code."""

import re
import shlex
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP
from workstation.cli.main import main
from workstation.offline.recordings import stored_recording
from workstation.offline.simulated_session import SimulatedSession
from workstation.progress.history import history_of
from workstation.screening.findings import finding_of
from workstation.screening.recommendation import recommend
from workstation.store.computer.amplifier_setup import AmplifierSetup
from workstation.store.computer.preferences import preferences
from workstation.store.daily_place import daily_patient
from workstation.store.pin import require_pin
from workstation.store.store import Store, own_store

PARADIGMS = {
    "7933010": (
        *("matrix", "checkerboard", "rsvp", "pass2d", "charstreamer"),
        *("morse", "yesno", "oddball", "imagery", "scp"),
    ),
    "d3fd482": ("matrix", "pass2d", "imagery", "scp"),
}
# These say what one computer has done, or hold passwords, and so enter no archive.
LOCAL_TABLES = ("handed_over",)
LOCAL_FILES = ("connections.json", "*.removed")


def tables_in(folder):
    with closing(sqlite3.connect(folder / "workstation.sqlite")) as database:
        database.row_factory = sqlite3.Row
        names = [row["name"] for row in database.execute("SELECT name FROM sqlite_master WHERE type='table'")]
        return {
            name: [dict(row) for row in database.execute(f"SELECT * FROM {name}")]
            for name in names
            if not name.startswith("_")
        }


def files_in(folder, without=()):
    return {
        path.relative_to(folder): path.read_bytes()
        for path in (folder / "patients").rglob("*")
        if path.is_file() and not any(map(path.match, without))
    }


@pytest.fixture(scope="module", params=["store", "backup"])
def source(request):
    return request.param


@pytest.fixture(scope="module")
def opened(source, release, notes, tmp_path_factory):
    folder = tmp_path_factory.mktemp(source) / "data"
    if source == "store":
        shutil.copytree(release.folder / "store", folder)
    else:
        assert main(["restore", str(release.folder / "backup.bciw"), "--data-dir", str(folder)]) == 0
    with own_store(folder) as store:
        assert store.repairs == []
    return folder


@pytest.fixture
def store(opened, tmp_path):
    with Store(shutil.copytree(opened, tmp_path / "data")) as copy:
        yield copy
    shutil.rmtree(tmp_path / "data")


def test_every_row_and_file_is_kept(release, source, opened):
    now = tables_in(opened)
    for table, rows in tables_in(release.folder / "store").items():
        if source == "backup" and table in LOCAL_TABLES:
            continue
        assert rows, f"the release left {table} empty, so nothing is checked"
        kept = [{column: row[column] for column in rows[0]} for row in now[table]]
        # A backup is noted in the audit trail after it has been made.
        lost = [row for row in rows if row not in kept and row.get("action") != "backup saved"]
        assert lost == [], table
    assert files_in(opened) == files_in(release.folder / "store", LOCAL_FILES if source == "backup" else ())


def test_every_record_model_and_recording_loads(commit, store, notes):
    assert tuple(notes["patients"]) == PARADIGMS[commit]
    shown = {key: texts for each in notes["patients"].values() for key, texts in each["models"].items()}
    for patient in store.patients():
        assert history_of(store, patient.id).sessions
        for model in store.models(patient.id):
            assert store.load_model(model).description.result == model.result
            result = model.result
            assert [result.sentence, result.method, list(result.warnings)] == shown.pop(model.id)
        for run in store.runs(patient.id):
            # A switch has no EEG.
            if run.paradigm != "switch":
                assert stored_recording(store, run).seconds == pytest.approx(run.seconds)
    assert shown == {}


def test_the_screening_reads_as_it_did(store, notes):
    then, screening = notes["screening"], store.screening(notes["screening"]["id"])
    # The advice is put into words when it is shown, and this paradigm now has one name everywhere.
    assert recommend(screening).sentence == then["advice"].replace("Nine tones", "Nine-tone speller")
    assert [finding_of(block, screening).sentence for block in screening.blocks] == then["findings"]
    assert [str(block.reason) for block in screening.blocks] == then["reasons"]
    assert [str(block.looks[-1].picture.title) for block in screening.blocks] == then["pictures"]


def test_the_daily_set_up_and_the_computers_settings_are_kept(store, notes):
    patient, prescription = daily_patient(store)
    assert patient.id == notes["patients"]["matrix"]["id"]
    assert (prescription.paradigm, prescription.cap, prescription.clinic) == ("matrix", CAP, "Ward 3")
    assert [message.text.upper() for message in store.messages(patient.id)] == ["I AM COLD"]
    assert store.draft(patient.id)[-1].strip() == "MY"
    setup, amplifier = AmplifierSetup.load(store.folder), AmplifierChoice("simulated", "typical")
    assert (setup.completed(amplifier).channel_map, setup.timing(amplifier, None).delay_s) == (CAP, 0.02)
    assert preferences(store.folder).language == "de"
    require_pin(store, "2468", time.time())


def test_each_old_model_writes(store, notes):
    for paradigm, then in notes["patients"].items():
        if paradigm != "oddball":
            patient = store.patient(then["id"])
            store.save_draft(patient.id, [])
            session = SimulatedSession(store, patient.profile, notes["seed"], patient=patient)
            record = session.write("GO").record
            assert record.text.strip() == "GO", paradigm
            assert record.model_id in then["models"], paradigm


def test_one_patients_file_is_taken_in(release, notes, tmp_path):
    assert main(["restore", str(release.folder / "patient.bciw"), "--data-dir", str(tmp_path)]) == 0
    patient_id = notes["patients"]["matrix"]["id"]
    then = {
        path: data for path, data in files_in(release.folder / "store").items() if patient_id in path.parts
    }
    assert files_in(tmp_path) == then
    with Store(tmp_path) as store:
        assert [message.text.upper() for message in store.messages(patient_id)] == ["I AM COLD"]


def test_an_old_desktop_shortcut_opens_daily_use(release, notes, tmp_path):
    (shortcut,) = (release.folder / "desktop").iterdir()
    command = shlex.split(re.search("^Exec=(.*)$", shortcut.read_text(encoding="utf-8"), re.MULTILINE)[1])
    assert [word for word in command[1:-2] if word != "-P"] == ["-m", "screens", "--daily"]
    data = shutil.copytree(release.folder / "store", command[-1])
    # The window writes this once it is running.
    (running := Path(data) / "reserve").unlink(missing_ok=True)
    with subprocess.Popen(command, cwd=tmp_path) as window:
        while window.poll() is None and not running.exists():
            time.sleep(0.1)
        window.terminate()
    assert (window.returncode, running.exists()) == (0, True)
