"""One bit of the database file is flipped, after rows have been written that the safety copy lacks."""

import re
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from models.errors import InputError
from tests.clinic_stores import talker
from workstation.cli.main import main
from workstation.progress.history import history_of
from workstation.records.rows import Message, SelectionRecord, new_id
from workstation.store.daily_place import daily_patient
from workstation.store.database.damage import database_is_sound, keep_safety_copy
from workstation.store.database.readable import tables
from workstation.store.store import Store, own_store
from workstation.system import doctor

DATABASE, COPY = "workstation.sqlite", "safety-copy.sqlite"


@pytest.fixture(scope="module")
def later(in_use, tmp_path_factory):
    """The store after one more session, which the safety copy and the backup lack."""
    folder = shutil.copytree(in_use, tmp_path_factory.mktemp("later") / "data")
    assert main(["backup", str(folder.with_name("all.bciw")), "--data-dir", str(folder)]) == 0
    with Store(folder) as store:
        patient = talker(store)
        store.update_patient(patient.changed(notes="Later note", photosensitive="yes"))
        store.save_draft(patient.id, ["UNSPOKEN"])
        session = store.add_session(patient)
        store.add_impedances(session, "Later cap", {"Cz": 3.0})
        settings = store.settings(patient.id).changed(names=["Latername"]).model_dump_json()
        run = store.runs(patient.id)[-1].changed(id=new_id(), session_id=session.id, settings=settings)
        store.add_run(run)
        choice = {"symbol": "A", "target": None, "confidence": 0.99, "stimuli": 40, "reason": ""}
        for trial in range(3):
            store.add_selection(SelectionRecord(run_id=run.id, trial=trial, seconds=10.5 * trial, **choice))
            said = {"kind": "message", "text": f"Later words {trial}", "question": ""}
            store.add_message(Message(patient_id=patient.id, run_id=run.id, simulated=True, **said))
    return folder


@pytest.fixture
def folder(later, tmp_path):
    return shutil.copytree(later, tmp_path / "data")


def flip(path, at, bit):
    content = bytearray(path.read_bytes())
    content[at] ^= 1 << bit
    path.write_bytes(content)


def flip_in(path, text, bit, offset=0):
    """Flips a bit wherever the text is, so also in the row that counts if there are stale copies of it."""
    places = [found.start() for found in re.finditer(re.escape(text.encode()), path.read_bytes())]
    assert places, text
    for at in places:
        flip(path, at + offset, bit)


def rows_in(folder):
    with closing(sqlite3.connect(folder / DATABASE)) as database:
        return {table: database.execute(f"SELECT * FROM {table}").fetchall() for table in tables()}


def read_everything(store):
    store.audit_trail(1000)
    for patient in store.patients():
        for read in (store.settings, store.prescription, store.draft, store.fields, store.screenings):
            read(patient.id)
        store.messages(patient.id)
        history_of(store, patient.id)
        assert all(model.result.sentence for model in store.models(patient.id))
        for run in store.runs(patient.id):
            store.selections(run.id)
            store.impedances(run.session_id)


def outcome_of_flip(later, folder, at, bit):
    """Opens the store with that bit flipped. Returns whether it was mended, and how many rows differ."""
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(later, folder, ignore=shutil.ignore_patterns("run-*", "model-*"))
    flip(folder / DATABASE, at, bit)
    with own_store(folder) as store:
        read_everything(store)
        assert daily_patient(store)[0].simulated, (at, bit)
        store.audit(None, "written")
        store.database.execute("DELETE FROM audit WHERE action = 'written'")
        mended = bool(store.repairs)
    assert mended == any(folder.glob("damaged/*.sqlite")), (at, bit)
    assert database_is_sound(folder / COPY), (at, bit)
    now = rows_in(folder)
    return mended, sum(len(set(rows) - set(now[table])) for table, rows in rows_in(later).items())


def places_in_values(later):
    """Returns the places in the file that belong to a stored text."""
    content = (later / DATABASE).read_bytes()
    texts = {value for rows in rows_in(later).values() for row in rows for value in row}
    places = set()
    for text in texts:
        if isinstance(text, str) and len(text) > 6:
            for found in re.finditer(re.escape(text.encode()), content):
                places.update(range(*found.span()))
    schema = {found.start() // 4096 for found in re.finditer(b"CREATE ", content)}
    return sorted(place for place in places if place // 4096 not in schema)


def test_a_flip_in_a_value_never_stops_daily_use_or_costs_another_row(later, tmp_path):
    random = np.random.default_rng(0)
    outcomes = {
        at: outcome_of_flip(later, tmp_path / "data", at, random.integers(8))
        for at in random.choice(places_in_values(later), 50, replace=False)
    }
    assert {at: changed for at, (_mended, changed) in outcomes.items() if changed > 1} == {}
    assert sum(mended for mended, _changed in outcomes.values()) > len(outcomes) / 2


def test_a_flip_anywhere_in_the_file_never_stops_daily_use(later, tmp_path):
    random = np.random.default_rng(1)
    used = np.flatnonzero(np.frombuffer((later / DATABASE).read_bytes(), np.uint8))
    places = [*random.choice(used, 30, replace=False), 0, 16, 18, 19, 31, 47, 59, 100]
    outcomes = [outcome_of_flip(later, tmp_path / "data", at, random.integers(8)) for at in places]
    assert sum(mended for mended, _changed in outcomes) > len(outcomes) / 2


@pytest.mark.parametrize(
    ("text", "offset", "bit"),
    [
        ('"countdown_s"', 3, 0),
        ('"paradigm":"matrix","fallback"', 13, 1),
        ('"kind":"simulated"', 9, 1),
        ('"verdict":"control"', 12, 0),
        ('"tenths"', 2, 0),
        ("Somebody Else", 2, 7),
        ("Secret", 1, 7),
        ("yesnot recorded", 1, 0),
        ("matrixSimulated", 1, 1),
        ("birth_date TEXT", 2, 0),
        ("CREATE TABLE messages", 2, 0),
    ],
)
def test_what_the_copy_holds_or_a_short_list_gives_away_is_mended_exactly(later, folder, text, offset, bit):
    flip(folder / DATABASE, (folder / DATABASE).read_bytes().index(text.encode()) + offset, bit)
    copy = (folder / COPY).read_bytes()
    keep_safety_copy(folder)
    assert (folder / COPY).read_bytes() == copy
    assert "damaged" in doctor.check("store", folder).finding
    with own_store(folder) as store:
        assert "has been rebuilt" in store.repairs[0]
    assert rows_in(folder) == rows_in(later)


def test_a_new_runs_id_is_put_right_by_the_rows_that_refer_to_it(later, folder):
    run_id, patient_id, *_rest = rows_in(later)["runs"][-1]
    flip_in(folder / DATABASE, run_id + patient_id + rows_in(later)["sessions"][-1][0], 0, offset=5)
    with own_store(folder) as store:
        assert store.repairs
    assert rows_in(folder) == rows_in(later)


def test_a_new_row_with_one_garbled_value_stays_with_all_that_refers_to_it(folder):
    flip_in(folder / DATABASE, '["Latername"]', 0)
    flip_in(folder / DATABASE, "Later words 1", 7)
    with own_store(folder) as store:
        said = [message.text for message in store.messages(talker(store).id)]
    assert said == ["Secret", "Later words 0", "\ufffdater words 1", "Later words 2"]


@pytest.mark.parametrize("copy", ["sound", "lost", "garbled alike"])
def test_restore_mends_a_patients_settings_and_keeps_the_later_rows(later, folder, copy):
    flags = ["--data-dir", str(folder)]
    with closing(sqlite3.connect(folder / DATABASE)) as database, database:
        database.execute("UPDATE patients SET settings = replace(settings, 'countdown_s', 'coultdown_s')")
    if copy != "sound":
        (folder / COPY).unlink()
        if copy == "garbled alike":
            shutil.copyfile(folder / DATABASE, folder / COPY)
        with pytest.raises(InputError, match="bciw restore FILE"), own_store(folder):
            pass
    assert main(["restore", str(later.with_name("all.bciw")), *flags]) == 0
    now = rows_in(folder)
    assert {table: set(rows) - set(now[table]) for table, rows in rows_in(later).items()} == {
        table: set() for table in tables()
    }
    assert database_is_sound(folder / COPY)


def test_an_old_message_that_is_garbled_in_the_copy_too_does_not_close_the_store(folder):
    for name in (DATABASE, COPY):
        flip_in(folder / name, "Secret", 7)
    with own_store(folder) as store:
        assert "rebuilt from what could still be read" in store.repairs[0]
        assert store.messages(talker(store).id)[0].text == "\ufffdecret"


def test_a_garbled_name_of_a_migration_does_not_pass_for_a_newer_version(later, folder):
    flip(folder / DATABASE, (folder / DATABASE).read_bytes().index(b"003_daily_use") + 5, 1)
    with own_store(folder) as store:
        assert store.repairs
    assert rows_in(folder) == rows_in(later)
