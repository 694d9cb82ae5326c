"""What release d3fd482 added to the store, and the extensions that its manual showed, work today."""

import io
import re
import shutil
import subprocess
import sys
import tarfile
from importlib import import_module

import numpy as np
import pytest
import soundfile
from PySide6.QtGui import QImage

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.catalogue import open_amplifier
from models.erp.catalogue import DecoderSpec
from paradigms.applications.registry import application_name_of
from tests.paradigm_checks import check_view, first_trial
from tests.release.conftest import ROOT
from tests.release.test_stored_data import files_in, tables_in
from tests.test_extending import REGISTRIES
from workstation.cli.main import main
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.store.archives.backups import backup_plan, save_weekly_file
from workstation.store.computer.remote_alarm import remote_alarm
from workstation.store.neural_files import neural_path
from workstation.store.patient_files.connections import connections
from workstation.store.patient_files.own_boards import boards_of, book_of, recordings_of
from workstation.store.patient_files.own_writing import imported_writing
from workstation.store.patient_files.personal import patient_predictor
from workstation.store.store import Store, own_store
from workstation.store.upkeep.erasure import trace_of
from workstation.store.upkeep.integrity import items_of


@pytest.fixture(scope="module", params=["d3fd482"])
def commit(request):
    return request.param


@pytest.fixture
def store(release, notes, tmp_path):
    with own_store(shutil.copytree(release.folder / "store", tmp_path / "data")) as copy:
        yield copy
    shutil.rmtree(tmp_path / "data")


def restore(release, path, folder):
    passphrase = ["--passphrase-file", str(release.folder / "passphrase.txt")]
    assert main(["restore", str(path), "--data-dir", str(folder), *passphrase]) == 0


def test_a_patients_own_files_are_sound_and_read_as_they_did(store, notes):
    patient = store.patient(notes["switch_user"])
    settings = store.settings(patient.id)
    own = [item for item in items_of(store.folder, store.database.conn) if item.kind == "file"]
    assert (len(own), all(item.is_sound() for item in own)) == (15, True)
    water, suction = boards_of(store, patient, settings).buttons()
    assert (water.label, suction.label) == ("Water", "Suction")
    assert QImage(str(store.patient_folder(patient.id) / water.picture)).width() == 8
    assert soundfile.info(recordings_of(store, patient, settings)["Water"]).frames == 4800
    assert book_of(store, patient.id, settings)[settings.bookmark :].startswith("It was a bright day.")
    assert imported_writing(store, patient.id) == "Give my love to Zebedee."
    assert (patient_predictor(store, patient) is not None, store.repairs) == (True, [])
    assert neural_path(store, settings.neural_file).read_bytes() == b"GGUF"


def test_the_switch_and_what_it_said_are_kept(store, notes):
    patient_id = notes["switch_user"]
    switch = store.settings(patient_id).switch
    assert (switch.key, switch.hold_s, store.prescription(patient_id).paradigm) == ("Space", 0.05, "switch")
    (run,) = store.runs(patient_id)
    assert {each.by_switch for each in store.selections(run.id) if each.symbol} == {True}
    assert (bool(run.version), [message.text for message in store.messages(patient_id)]) == (True, ["Water"])


def test_contacts_and_the_other_room_are_kept(store, notes):
    own = connections(store, notes["switch_user"])
    assert (own.contacts[0].url, own.controls[0].target) == ("jsons://127.0.0.1:9/ben", "light.bed")
    room = remote_alarm(store.folder)
    assert (room.place, room.urls, room.broker.password) == ("Bed 3", ("jsons://127.0.0.1:9",), "secret")


def test_the_encrypted_backup_restores_with_its_passphrase(release, notes, tmp_path):
    (backup,) = (release.folder / "automatic").iterdir()
    assert main(["restore", str(backup), "--data-dir", str(tmp_path)]) == 2
    restore(release, backup, tmp_path)
    then, now = tables_in(release.folder / "store"), tables_in(tmp_path)
    for table in ("patients", "runs", "selections", "models", "messages", "edits"):
        assert len(now[table]) == len(then[table]), table
    assert now["deleted_patients"] == [{"id": trace_of(notes["deleted"])}]
    assert files_in(tmp_path).items() <= files_in(release.folder / "store").items()


def test_the_weekly_files_are_taken_in_and_todays_goes_on_from_them(release, store, notes, tmp_path):
    patient_id = notes["patients"]["matrix"]["id"]
    assert backup_plan(store.folder).weekly == "everything"
    save_weekly_file(store, tmp_path / "week-3.bciw", patient_id, lambda share: None)
    restore(release, tmp_path / "week-3.bciw", clinic := tmp_path / "clinic")
    assert tables_in(clinic)["runs"] == []
    for week in (2, 1):
        restore(release, release.folder / f"week-{week}.bciw", clinic)
    with Store(clinic) as taken_in:
        assert taken_in.runs(patient_id) == store.runs(patient_id)
        assert taken_in.messages(patient_id) == store.messages(patient_id)
    assert files_in(clinic) == {
        p: data for p, data in files_in(store.folder).items() if patient_id in p.parts
    }


@pytest.fixture(scope="module")
def example_lines(commit, tmp_path_factory):
    """The manual's lines that register the release's examples, which are imported as `released.examples`."""
    folder = tmp_path_factory.mktemp("examples")
    archive = ["git", "archive", commit, "tests/examples", "docs/extending.md"]
    content = subprocess.run(archive, cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(content)) as files:
        files.extractall(folder, filter="data")
    (folder / "tests").rename(folder / "released")
    names = {"DecoderSpec": DecoderSpec}
    manual = (
        (folder / "docs" / "extending.md").read_text("utf-8").replace("tests.examples", "released.examples")
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        for path in (folder / "released" / "examples").glob("*.py"):
            names |= vars(import_module(f"released.examples.{path.stem}"))
        lines = re.findall(r"\| `(\w+)` \| `(\".*,)` \|", manual)
        assert len(lines) == 8
        yield [(registry, *eval(f"{{{line}}}", names).popitem()) for registry, line in lines]
    for name in [name for name in sys.modules if name.partition(".")[0] == "released"]:
        del sys.modules[name]


@pytest.fixture
def examples(example_lines, monkeypatch):
    for registry, key, value in example_lines:
        monkeypatch.setitem(REGISTRIES[registry], key, value)


@pytest.mark.parametrize("paradigm", ["diagonals", "sixtones", "beta"])
def test_an_example_paradigm_is_drawn_and_presents_its_stimuli(qtbot, examples, tmp_path, paradigm):
    assert first_trial(REGISTRIES["PARADIGMS"][paradigm], Settings(paradigm=paradigm))[1]
    check_view(qtbot, paradigm)
    with Store(tmp_path) as store:
        session = SimulatedSession(store, "typical", 0, paradigm=paradigm)
        stored = session.start(RunPlan("calibration", session.session.id))
        session.go_on(lambda: stored.run.seconds > 30)
        assert session.finish(stored).record.stimuli > 0


def test_the_example_application_is_offered_and_speaks(examples, store, notes):
    patient = store.patient(notes["patients"]["matrix"]["id"])
    session = SimulatedSession(store, patient.profile, notes["seed"], patient=patient)
    stored = session.start(RunPlan("free", session.session.id))
    session.participant.want(Intent("phrase", "4", application_name_of("pain")))
    session.go_on(lambda: len(store.messages(patient.id)) > 1 or stored.run.seconds > 300)
    session.finish(stored)
    assert [message.text for message in store.messages(patient.id)] == ["I am cold", "Pain: 4"]


def test_the_example_decoder_learns(examples):
    targets = np.arange(240) % 6 == 0
    epochs = np.random.default_rng(0).standard_normal((240, 8, 20)) + targets[:, None, None] * np.hanning(20)
    classifier = REGISTRIES["DECODERS"]["riemann"].new_classifier().fit(epochs[:180], targets[:180])
    assert classifier.score(epochs[180:], targets[180:]) > 0.9


def test_the_example_amplifier_opens_and_sends(examples):
    assert open_amplifier(AmplifierChoice("sine", "10"), 0.0).read(2.0).samples.shape == (500, 2)
