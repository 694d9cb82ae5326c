import json
import os
import shutil
import signal
import sqlite3
import time
from collections import namedtuple
from contextlib import closing, contextmanager

import mne
import pytest
from sqlite_utils import Database

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.lsl_library import pylsl
from devices.recordings.reading import read_recording
from tests.processes import children_of, wait_for
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.sessions.clinician import ClinicianSession
from workstation.store.computer.preferences import preferences
from workstation.store.database import disk
from workstation.store.database.schema import MIGRATIONS
from workstation.store.store import Store
from workstation.store.upkeep.erasure import delete_patient

resource = pytest.importorskip("resource")
DISPLAY = "screens.display.process:serve"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with Store(folder := tmp_path_factory.mktemp("calibrated") / "data") as store:
        SimulatedSession(store, "typical", 0).calibrate()
    return folder


@pytest.fixture
def store(original, tmp_path):
    with Store(shutil.copytree(original, tmp_path / "data")) as opened:
        yield opened


@pytest.fixture
def bedside(store):
    store.save_draft(store.patients()[0].id, ["HELLO "])
    bedside = ClinicianSession(store, DISPLAY, seed=0)
    bedside.choose(store.patients()[0])
    bedside.change_settings(countdown_s=0, pause_s=1)
    wait_for(bedside, lambda: bedside.engine.amplifier)
    yield bedside
    bedside.close()


def flashing_again(bedside):
    before = bedside.engine.view.stimuli if bedside.engine.view else 0
    wait_for(
        bedside,
        lambda: (
            bedside.engine.view and not bedside.engine.view.fault and bedside.engine.view.stimuli > before + 2
        ),
    )


def test_a_dead_display_and_a_sleeping_computer_pause_the_run_which_goes_on_with_its_text(bedside):
    bedside.observe(speed=1.0)
    bedside.runs.start("free")
    flashing_again(bedside)
    engine = bedside.engine.warm_up().process.pid
    os.kill(children_of(engine)[-1], signal.SIGKILL)
    wait_for(bedside, lambda: bedside.engine.view.fault == "The patient display is not showing.")
    flashing_again(bedside)
    os.kill(engine, signal.SIGSTOP)
    time.sleep(3.2)
    os.kill(engine, signal.SIGCONT)
    wait_for(bedside, lambda: bedside.engine.view.scene.paused == "slept")
    assert bedside.engine.view.fault == "The computer was asleep."
    flashing_again(bedside)
    assert (bedside.runs.running, bedside.chart.message, bedside.problem) == ("free", "Hello ", "")


def test_after_a_kill_the_next_start_mends_the_run_and_offers_to_go_on(bedside, store):
    bedside.runs.start("free", intent=Intent("write", "hello my dear old friend from long ago"))
    wait_for(bedside, lambda: len(bedside.chart.message) > 8)
    os.kill(bedside.engine.warm_up().process.pid, signal.SIGKILL)
    bedside.engine.warm_up().process.join()
    (run,) = store.open_runs()
    header = store.recording_path(run)
    # As a power cut might leave them.
    for path, torn in (
        (header.with_suffix(".eeg"), b"\0" * 7),
        (header.with_name(f"{header.stem}_events.tsv"), b"99.1\t0."),
    ):
        with path.open("ab") as file:
            file.write(torn)
    after = ClinicianSession(store, DISPLAY)
    try:
        mended = store.runs(run.patient_id)[-1]
        assert (mended.status, mended.seconds >= run.seconds) == ("interrupted", True)
        assert mne.io.read_raw_brainvision(header, verbose="error").duration == pytest.approx(mended.seconds)
        assert len(read_recording(header).flashes) == mended.stimuli
        assert after.resume() == "free"
        assert after.chart.message.startswith(bedside.chart.message[:8])
        wait_for(after, lambda: after.engine.amplifier)
    finally:
        after.close()
    assert preferences(store.folder).unfinished is None


@contextmanager
def nothing_can_be_written():
    """Real errors from the system, as on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_the_patient_talks_on_while_nothing_can_be_written_and_all_is_saved_afterwards(store):
    session = SimulatedSession(store, "typical", 1, patient=store.patients()[0])
    stored = session.start(RunPlan("free", session.session.id))
    session.participant.want(Intent("speak", "I am cold"))
    session.go_on(lambda: stored.run.selections)
    with nothing_can_be_written():
        session.go_on(lambda: session.participant.satisfied)
        problem = stored.saving_problem
    assert "The patient can go on talking" in problem
    assert store.messages(session.patient.id) == []
    stored.look_after_disk()
    assert "EEG is no longer saved" in stored.saving_problem
    session.finish(stored)
    assert [message.text for message in store.messages(session.patient.id)] == ["I am cold"]
    assert len(store.selections(stored.record.id)) == len(stored.run.selections)
    assert read_recording(store.recording_path(stored.record)).seconds > 5


def test_a_filling_disk_warns_early_and_stops_recording_but_not_talking(store, monkeypatch):
    def with_free(count):
        monkeypatch.setattr(shutil, "disk_usage", lambda folder: namedtuple("Usage", "free")(count))
        return disk.disk_warning(store.folder), (store.folder / "reserve").exists()

    assert with_free(10**10) == ("", True)
    assert with_free(5 * 10**8) == ("The disk is nearly full: 500 MB are left. Free some space soon.", True)
    assert not with_free(0)[1]
    session = SimulatedSession(store, "typical", 1, patient=store.patients()[0])
    with pytest.raises(OSError, match="disk is full"):
        session.calibrate()
    assert not store.recording_path(session.speak("no").record).exists()
    assert store.messages(session.patient.id)[0].text == "No"


def test_a_recording_whose_file_is_gone_is_noticed(store):
    session = SimulatedSession(store, "typical", 1, patient=store.patients()[0])
    stored = session.start(RunPlan("calibration", session.session.id))
    store.recording_path(stored.record).with_suffix(".eeg").unlink()
    session.go_on(lambda: stored.pointless)
    assert "EEG is no longer saved" in session.finish(stored).saving_problem


def test_an_older_store_is_backed_up_and_then_migrated_whole(store, tmp_path):
    patient = store.patients()[0]
    copied = SimulatedSession(store, "typical", 1, patient=patient)
    record = copied.run(RunPlan("copy", copied.session.id, "AB")).record
    (old := tmp_path / "old").mkdir()
    shutil.copytree(store.folder / "patients", old / "patients")
    with closing(Database(old / "workstation.sqlite")) as database:
        MIGRATIONS.apply(database, stop_before="002_screenings")
        for table in (table for table in database.tables if not table.name.startswith("_")):
            table.insert_all(
                store.database.table(table.name).rows_where(select=", ".join(table.columns_dict))
            )
        before = list(database.conn.iterdump())
    with Store(old) as migrated:
        with closing(sqlite3.connect(backup := old / "before-update" / "002_screenings.sqlite")) as copy:
            assert list(copy.iterdump()) == before
        assert migrated.runs(patient.id)[-1] == record.changed(strengths="{}", version="")
        assert migrated.sessions(patient.id)[-1].kohm == pytest.approx(store.sessions(patient.id)[-1].kohm)
        assert (
            SimulatedSession(migrated, "typical", 2, patient=patient).write("hi").record.text.strip() == "HI"
        )
        delete_patient(migrated, patient.id)
    assert patient.name.encode() not in backup.read_bytes()


def test_our_markers_reach_a_labs_recorder_only_when_switched_on(store):
    bedside, patient = ClinicianSession(store, DISPLAY, seed=0), store.patients()[0]
    bedside.choose(patient)
    bedside.change_settings(countdown_s=0, pause_s=1)
    try:
        for sends in (False, True):
            bedside.engine.connect(AmplifierChoice("brainflow", "SYNTHETIC_BOARD", sends_markers=sends))
            wait_for(bedside, lambda: bedside.engine.amplifier)
            found = pylsl.resolve_byprop("name", "BCI Workstation markers", timeout=20 if sends else 0.5)
            assert len(found) == sends
        (inlet := pylsl.StreamInlet(found[0])).open_stream(20)
        bedside.runs.start("practice")
        wait_for(bedside, lambda: bedside.engine.view and bedside.engine.view.stimuli > 3)
        markers = [inlet.pull_sample(20) for _ in range(3)]
        inlet.close_stream()
        bedside.stop()
        wait_for(bedside, lambda: not bedside.busy)
    finally:
        bedside.close()
    events = read_recording(store.recording_path(bedside.chart.runs[-1])).flashes[:3]
    assert [json.loads(sample[0])["symbols"] for sample, _ in markers] == [
        " ".join(event.symbols) for event in events
    ]
    assert markers[2][1] - markers[0][1] == pytest.approx(events[2].onset_s - events[0].onset_s, abs=0.02)
