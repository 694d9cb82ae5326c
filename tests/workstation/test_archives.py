import hashlib
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from models.errors import InputError
from workstation.cli.main import main
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.rows import Patient
from workstation.store.archives.packing import pack
from workstation.store.archives.unpacking import unpack
from workstation.store.store import Store


def quiet(share):
    pass


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with Store(folder := tmp_path_factory.mktemp("clinic") / "data") as store:
        store.add_patient(Patient(name="Somebody Else"))
        session = SimulatedSession(store, "typical", 0)
        session.calibrate()
        session.speak("secret")
        pack(store, folder.with_name("patient.bciw"), session.patient.id, False, quiet)
    return folder


@pytest.fixture
def clinic(original, tmp_path):
    with Store(shutil.copytree(original, tmp_path / "clinic")) as store:
        yield store


def contents(store):
    tables = (
        "patients",
        "sessions",
        "runs",
        "selections",
        "models",
        "models_in_use",
        "messages",
        "impedances",
    )
    rows = {table: sorted(map(repr, store.database.execute(f"SELECT * FROM {table}"))) for table in tables}
    return rows, {
        str(f.relative_to(store.folder)): f.read_bytes() for f in store.folder.glob("*/**/*") if f.is_file()
    }


def carry(source, target, patient, path, with_words=False):
    pack(source, path, patient.id, with_words, quiet)
    return unpack(target, path, quiet)


@pytest.mark.long
def test_a_patient_goes_back_and_forth_without_duplicates_and_their_words_only_if_asked(
    clinic, store, tmp_path
):
    home, patient, path = store, clinic.patients()[1], tmp_path / "p.bciw"
    assert "New patients: 1. New sessions: 1." in carry(clinic, home, patient, path)
    assert not any(secret in path.read_bytes() for secret in (b"SECRET", b"Secret", b"Somebody"))
    free = home.runs(patient.id)[-1]
    assert (free.characters > 0, home.selections(free.id), home.recording_path(free).exists()) == (
        True,
        [],
        False,
    )
    at_home = SimulatedSession(home, "typical", 1, patient=patient)
    at_home.speak("hello")
    at_home.calibrate()
    home.save_note(at_home.session.id, "At home")
    SimulatedSession(clinic, "typical", 2, patient=patient).calibrate()
    clinic.update_patient(patient.changed(diagnosis="Newer", photosensitive="yes"))
    for source, target in [(home, clinic), (clinic, home)] * 2:
        carry(source, target, patient, path)
    assert "New sessions: 0." in carry(home, clinic, patient, path)
    for each, words in ((clinic, ["Secret"]), (home, ["Hello"])):
        assert [session.note for session in each.sessions(patient.id)] == ["", "At home", ""]
        assert [model.version for model in each.models(patient.id)] == [1, 2, 3]
        assert each.load_model(each.model_in_use(patient.id)).description.result.verdict == "control"
        assert (len(each.runs(patient.id)), each.patient(patient.id).diagnosis) == (5, "Newer")
        assert [message.text for message in each.messages(patient.id)] == words
    assert clinic.model_in_use(patient.id).id == home.model_in_use(patient.id).id
    carry(clinic, home, patient, path, with_words=True)
    assert [message.text for message in home.messages(patient.id)] == ["Secret", "Hello"]
    assert (home.selections(free.id), home.recording_path(free).exists()) == (
        clinic.selections(free.id),
        True,
    )


def test_a_backup_restores_the_whole_store(clinic, tmp_path, capsys):
    backup, new = str(tmp_path / "all.bciw"), tmp_path / "new"
    assert main(["backup", backup, "--data-dir", str(new)]) == 2
    assert main(["backup", backup, "--data-dir", str(clinic.folder)]) == 0
    assert main(["restore", backup, "--data-dir", str(new)]) == 0
    with Store(new) as restored:
        assert contents(restored) == contents(clinic)


def rewritten(original, path, change):
    """With checksums that fit, as someone who knows the format would make it."""
    with zipfile.ZipFile(original.with_name("patient.bciw")) as archive:
        files = {name: archive.read(name) for name in archive.namelist() if name != "manifest.json"}
    manifest = {"format": "bci-workstation", "version": 1}
    if isinstance(change, str):
        (database := path.with_suffix(".sqlite")).write_bytes(files["workstation.sqlite"])
        with closing(sqlite3.connect(database)) as connection:
            connection.executescript(change)
        files["workstation.sqlite"] = database.read_bytes()
    else:
        change(files, manifest)
    manifest["sha256"] = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (files | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return path


def named(files, ending):
    return next(name for name in files if name.endswith(ending))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda files, _: files.update({"../outside.txt": b"x"}), "no place in a store"),
        (lambda files, _: files.update({"patients/../../outside.txt": b"x"}), "no place in a store"),
        (
            lambda files, _: files.update({f"patients/{'0' * 32}/ngrams-{'0' * 12}.txt": b"x"}),
            "none of its records",
        ),
        (
            lambda files, _: files.update({named(files, ".vhdr"): b"DataFile=../../x\n"}),
            "points to another file",
        ),
        (lambda files, _: files.update({"workstation.sqlite": b"text" * 999}), "damaged"),
        (lambda _, manifest: manifest.update(version=2), "newer BCI Workstation"),
        (lambda _, manifest: manifest.update(format="other"), "not from BCI Workstation"),
        ("UPDATE patients SET id = '../..'", "damaged"),
        ("UPDATE runs SET kind = 'other'", "damaged"),
        ("UPDATE patients SET settings = json_set(settings, '$.ngram_file', '../x')", "outside the store"),
        (
            "INSERT INTO _sqlite_migrations (migration_set, name, applied_at) VALUES ('workstation', "
            "'999', '')",
            "newer",
        ),
    ],
)
def test_a_foreign_or_doctored_archive_is_refused_whole(original, store, tmp_path, change, cause):
    path, before = rewritten(original, tmp_path / "p.bciw", change), contents(store)
    around = set(tmp_path.rglob("*"))
    with pytest.raises(InputError, match=f"p.bciw was refused.*{cause}"):
        unpack(store, path, quiet)
    assert (contents(store), set(tmp_path.rglob("*"))) == (before, around)


def test_an_archive_that_lacks_a_model_gives_the_rest_and_names_it(original, store, tmp_path):
    path = rewritten(original, tmp_path / "p.bciw", lambda files, _: files.pop(named(files, ".npz")))
    assert "Damaged or missing: 1, such as the model" in unpack(store, path, quiet)
    assert len(store.runs(store.patients()[0].id)) == 2


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.floats(0, 0.98), st.booleans())
def test_a_cut_or_garbled_archive_is_refused_whole(original, store, tmp_path, where, cut):
    content = original.with_name("patient.bciw").read_bytes()
    at = int(where * len(content))
    (path := tmp_path / "p.bciw").write_bytes(
        content[:at] + (b"" if cut else b"garbled" * 60 + content[at + 420 :])
    )
    with pytest.raises(InputError, match="nothing was changed"):
        unpack(store, path, quiet)
    assert (store.patients(), list(store.folder.glob("*/*"))) == ([], [])


def test_an_archive_that_claims_too_much_is_refused_before_it_is_read(original, store, monkeypatch):
    monkeypatch.setattr("workstation.store.archives.import_plan.LARGEST_ARCHIVE_BYTES", 10**6)
    with pytest.raises(InputError, match="larger than the limit"):
        unpack(store, original.with_name("patient.bciw"), pytest.fail)


def test_a_merge_undoes_neither_a_cleared_text_nor_a_clinicians_choice_and_mends_a_damaged_model(
    clinic, store, tmp_path
):
    home, patient, path = store, clinic.patients()[1], tmp_path / "p.bciw"
    clinic.save_draft(patient.id, ["CLEARED LATER"])
    carry(clinic, home, patient, path, with_words=True)
    home.save_draft(patient.id, ["CLEARED LATER", ""])
    clinic.use_model(first := clinic.model_in_use(patient.id))
    adapted = home.add_model(patient, home.load_model(first), "matrix", first.run_ids, None, first.id)
    home.use_model(adapted, automatic=True)
    (home.patient_folder(patient.id) / f"model-{first.id}.npz").write_bytes(b"damaged")
    carry(clinic, home, patient, path, with_words=True)
    assert (home.draft(patient.id)[-1], home.model_in_use(patient.id)) == ("", first)
    assert home.load_model(first).description.result == first.result
