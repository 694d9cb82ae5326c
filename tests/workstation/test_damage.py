import errno
import os
import re
import shutil
import sqlite3
from contextlib import closing, suppress
from types import SimpleNamespace

import numpy as np
import pytest

from models.errors import InputError
from tests.clinic_stores import call_for_help, give_boards, quiet, talker
from tests.sound_server import wait_for
from workstation.cli.main import main
from workstation.offline.simulated_session import SimulatedSession
from workstation.sessions.upkeep import Upkeep, lost_files
from workstation.store.archives.backups import backup_plan, save_backup_plan
from workstation.store.archives.packing import pack
from workstation.store.archives.unpacking import unpack
from workstation.store.backlog import Backlog
from workstation.store.computer.amplifier_setup import AmplifierSetup
from workstation.store.computer.preferences import prefer, preferences
from workstation.store.daily_place import daily_patient
from workstation.store.database import disk
from workstation.store.database.damage import keep_safety_copy
from workstation.store.patient_files import personal
from workstation.store.patient_files.own_boards import keep_book
from workstation.store.patient_files.personal import import_ngrams
from workstation.store.pin import require_pin, set_pin
from workstation.store.store import Store, existing_store, own_store
from workstation.store.upkeep.integrity import OWN_FILE, items_of
from workstation.store.upkeep.recovery import recover
from workstation.store.upkeep.spare_model import mend_model_in_use
from workstation.system import doctor


def damage(path, how, random):
    content = path.read_bytes()
    at = int(random.uniform(0, 0.9) * len(content))
    if how == "removed":
        path.unlink()
    elif how == "zeroed":
        at -= at % 4096
        path.write_bytes(content[:at] + bytes(len(content[at : at + 4096])) + content[at + 4096 :])
    else:
        path.write_bytes(content[: at * (how == "cut")])


@pytest.mark.parametrize("how", ["removed", "emptied", "cut", "zeroed"])
def test_whichever_file_is_damaged_the_right_patient_talks_and_the_backup_restores(in_use, tmp_path, how):
    names = sorted(path.relative_to(in_use) for path in in_use.rglob("*") if path.is_file())
    assert {".sqlite", ".npz", ".json", ".eeg", ".vhdr", ".vmrk", ".tsv"} <= {name.suffix for name in names}
    for seed, name in enumerate(names):
        folder = shutil.copytree(in_use, tmp_path / "damaged")
        damage(folder / name, how, np.random.default_rng(seed))
        with own_store(folder) as store:
            recover(store)
            patient, _prescription = daily_patient(store)
            assert patient == talker(store), name
            mend_model_in_use(store, patient.id, "matrix")
            assert store.load_model(store.model_in_use(patient.id)).description.result.verdict == "control"
            assert [message.text for message in store.messages(patient.id)] == ["Secret"]
            said = pack(store, tmp_path / "all.bciw", None, True, quiet)
            items = list(items_of(folder, store.database.conn))
            sound = {item.id for item in items if item.is_sound()}
            assert all(item.paths[0].name in said for item in items if item.id not in sound), name
        with Store(tmp_path / "restored") as restored:
            unpack(restored, tmp_path / "all.bciw", quiet)
            items = items_of(restored.folder, restored.database.conn)
            assert {item.id for item in items if item.is_sound()} == sound, name
        for each in (folder, restored.folder):
            shutil.rmtree(each)


def test_whichever_page_of_the_database_is_zeroed_it_is_rebuilt_and_the_damaged_one_kept(in_use, tmp_path):
    content = (in_use / "workstation.sqlite").read_bytes()
    rebuilt = 0
    for at in range(0, len(content), 4096):
        folder = shutil.copytree(in_use, tmp_path / str(at), ignore=shutil.ignore_patterns("*.eeg"))
        (folder / "workstation.sqlite").write_bytes(content[:at] + bytes(4096) + content[at + 4096 :])
        with own_store(folder) as store:
            assert (len(store.patients()), len(store.runs(talker(store).id))) == (2, 2)
            assert bool(store.repairs) == any(folder.glob("damaged/*.sqlite"))
            rebuilt += bool(store.repairs)
    assert rebuilt > len(content) / 4096 / 2


def test_what_was_written_after_the_safety_copy_is_salvaged(ward_folder):
    with Store(ward_folder) as store:
        store.update_patient(talker(store).changed(notes="Later"))
    with closing(sqlite3.connect(path := ward_folder / "workstation.sqlite")) as database:
        (page,) = database.execute("SELECT rootpage FROM sqlite_master WHERE name = 'audit'").fetchone()
    with path.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(bytes(4096))
    with own_store(ward_folder) as store:
        assert ("has been rebuilt" in store.repairs[0], talker(store).notes) == (True, "Later")


def test_with_no_copy_left_the_way_back_is_named_and_the_good_backup_stays(ward_folder, tmp_path, capsys):
    backup, flags = tmp_path / "all.bciw", ["--data-dir", str(ward_folder)]
    assert main(["backup", str(backup), *flags]) == 0
    good = backup.read_bytes()
    (ward_folder / "workstation.sqlite").write_bytes(b"")
    (ward_folder / "safety-copy.sqlite").unlink()
    assert (main(["backup", str(backup), *flags]), backup.read_bytes()) == (2, good)
    assert "bciw restore FILE" in capsys.readouterr().err
    (cut := tmp_path / "cut.bciw").write_bytes(good[:5000])
    assert (main(["restore", str(cut), *flags]), main(["backup", str(backup), *flags])) == (2, 2)
    assert main(["restore", str(backup), *flags]) == 0
    with existing_store(ward_folder) as store:
        assert len(store.patients()) == 2


def test_a_damaged_model_gives_way_to_its_parent_and_with_none_left_the_way_back_is_named(ward):
    patient = talker(ward)
    first, adapted = (ward.patient_folder(patient.id) / f"model-{m.id}.npz" for m in ward.models(patient.id))
    adapted.write_bytes(b"")
    assert "model 2 are damaged, so model 1 is used" in mend_model_in_use(ward, patient.id, "matrix")
    assert adapted.exists()
    first.write_bytes(b"")
    with pytest.raises(InputError, match="Restore a backup"):
        mend_model_in_use(ward, patient.id, "matrix")


def test_a_model_that_cannot_be_synced_gets_no_row(ward, monkeypatch):
    def fail(handle):
        raise OSError(errno.EIO, "I/O error")

    patient = talker(ward)
    model = ward.load_model(record := ward.model_in_use(patient.id))
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises((OSError, InputError)):
        ward.add_model(patient, model, "matrix", record.run_ids, None, None)
    assert len(ward.models(patient.id)) == 2


def test_without_any_readable_preferences_daily_use_opens_for_nobody(ward):
    for path in ward.folder.glob("preferences.json*"):
        path.write_bytes(path.read_bytes()[:20])
    assert daily_patient(ward) is None


def test_recovery_keeps_eeg_whose_header_is_cut(ward):
    run = ward.runs(talker(ward).id)[0]
    with ward.transaction():
        ward.database.execute("UPDATE runs SET status = 'open' WHERE id = ?", [run.id])
    header = ward.recording_path(run)
    size = header.with_suffix(".eeg").stat().st_size
    header.write_bytes(header.read_bytes()[:50])
    recover(ward)
    assert header.with_suffix(".eeg").stat().st_size == size


def test_a_cold_start_on_a_full_disk_gives_up_the_reserve_first(ward_folder, monkeypatch):
    before = set(ward_folder.iterdir())
    disk.disk_warning(ward_folder)
    (reserve,) = set(ward_folder.iterdir()) - before
    monkeypatch.setattr(disk, "free_bytes", lambda folder: 0)
    with own_store(ward_folder):
        assert not reserve.exists()


@pytest.mark.parametrize("language", ["", "en", "de", "tr"])
def test_no_language_of_the_windows_costs_the_daily_patient(ward, language):
    prefer(ward.folder, language=language)
    assert (preferences(ward.folder).language, daily_patient(ward)[0]) == (language, talker(ward))


def test_zeros_at_the_end_of_a_long_value_count_as_damage(ward_folder):
    with own_store(ward_folder) as store:
        names = (*(f"Name{number}" for number in range(900)), "Lastname")
        store.save_settings(talker(store).id, store.settings(talker(store).id).changed(names=names))
    content = (path := ward_folder / "workstation.sqlite").read_bytes()
    at = content.index(b"Lastname") // 4096 * 4096
    path.write_bytes(content[:at] + bytes(4096) + content[at + 4096 :])
    assert "damaged" in doctor.check("store", ward_folder).finding
    with own_store(ward_folder) as store:
        assert store.settings(talker(store).id).names == names


def test_a_lost_log_takes_nothing_that_the_safety_copy_had(ward, tmp_path):
    call = call_for_help(ward, talker(ward))
    keep_safety_copy(ward.folder)
    folder = shutil.copytree(ward.folder, tmp_path / "cut", ignore=shutil.ignore_patterns("*-wal", "*-shm"))
    with own_store(folder) as store:
        assert store.first_open_call() == call


def test_with_no_safety_copy_a_restore_keeps_what_can_be_read_of_later_days(ward_folder, tmp_path):
    backup, flags = str(tmp_path / "all.bciw"), ["--data-dir", str(ward_folder)]
    assert main(["backup", backup, *flags]) == 0
    with Store(ward_folder) as store:
        call = call_for_help(store, talker(store))
        (page,) = store.database.execute("SELECT rootpage FROM sqlite_master WHERE name = 'audit'").fetchone()
    with (ward_folder / "workstation.sqlite").open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(bytes(4096))
    (ward_folder / "safety-copy.sqlite").unlink()
    assert main(["restore", backup, *flags]) == 0
    with Store(ward_folder) as store:
        assert call in store.messages(talker(store).id)


def test_a_database_that_breaks_during_a_run_does_not_end_it(ward):
    def write():
        with closing(sqlite3.connect(next(ward.folder.glob("patients/*/*.eeg")))) as no_database:
            no_database.execute("SELECT * FROM sqlite_master")

    (backlog := Backlog(ward)).write(write)
    assert backlog.problem == "file is not a database"


@pytest.mark.parametrize("how", ["removed", "emptied", "cut", "zeroed"])
def test_the_computers_settings_outlast_one_damage_after_another(ward_folder, tmp_path, how):
    save_backup_plan(ward_folder, folder=str(tmp_path))
    AmplifierSetup(sends_markers=True).save(ward_folder)
    for end in (".json", ".json.twin", ".json"):
        for name in ("preferences", "amplifiers", "backups"):
            damage(ward_folder / f"{name}{end}", how, np.random.default_rng(0))
        with own_store(ward_folder) as store:
            assert len(store.repairs) == (3 if end == ".json" else 0)
            assert daily_patient(store)[0] == talker(store)
            assert backup_plan(ward_folder).folder == str(tmp_path)
            assert AmplifierSetup.load(ward_folder).sends_markers
    assert any(ward_folder.glob("damaged/*-backups.json")) == (how != "removed")


def test_deleting_the_amplifiers_file_is_the_way_out_that_it_is_said_to_be(ward_folder):
    for name in ("amplifiers.json", "amplifiers.json.twin"):
        (ward_folder / name).write_text("{")
    with pytest.raises(InputError, match="delete it"):
        AmplifierSetup.load(ward_folder)
    (ward_folder / "amplifiers.json").unlink()
    assert AmplifierSetup.load(ward_folder) == AmplifierSetup()


@pytest.mark.parametrize("name", ["remote-alarm.json", "pin.json", "patients/{}/connections.json"])
def test_the_doctor_names_a_damaged_file_that_no_restore_mends(ward, name):
    (path := ward.folder / name.format(talker(ward).id)).write_text("{")
    assert path.name in doctor.check("store", ward.folder).finding


def test_the_bedside_is_told_of_a_lost_recording_of_the_voice_until_it_is_restored(ward, tmp_path):
    _photo, voice = give_boards(ward, talker(ward), "Water", "Suction")
    pack(ward, tmp_path / "all.bciw", None, True, quiet)
    voice.unlink()
    with closing(Upkeep(ward)) as upkeep:
        wait_for(lambda: upkeep.poll() or voice.name in upkeep.warning)
        unpack(ward, tmp_path / "all.bciw", quiet)
        upkeep.look_again()
        wait_for(lambda: upkeep.poll() or not upkeep.warning)


def test_the_pin_opens_although_nothing_can_be_written(ward):
    set_pin(ward, "2468")
    ward.database.execute("PRAGMA query_only = ON")
    require_pin(ward, "2468", 0.0)
    with pytest.raises(InputError, match="not the PIN"):
        require_pin(ward, "1111", 0.0)


def test_a_day_on_a_full_disk_ends_by_holding_room_for_the_next_start(ward_folder, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=10**6))
    with own_store(ward_folder):
        assert not (ward_folder / "reserve").exists()
    assert (ward_folder / "reserve").stat().st_size == 10**6


def test_a_rebuild_for_which_there_is_no_room_says_so_and_changes_nothing(ward_folder, monkeypatch):
    def fail(source, target):
        raise OSError(errno.ENOSPC, "No space left on device")

    (ward_folder / "workstation.sqlite").write_bytes(b"damaged")
    before = set(ward_folder.iterdir())
    monkeypatch.setattr(shutil, "copyfile", fail)
    with pytest.raises(InputError, match="cannot be rebuilt from its copy: No space"), own_store(ward_folder):
        pass
    assert set(ward_folder.iterdir()) == before


def test_falling_back_is_not_refused_because_the_engine_writes_at_that_moment(ward):
    patient = talker(ward)

    def write_beside(statement):
        with suppress(sqlite3.OperationalError), engine:
            engine.execute("UPDATE sessions SET note = note || '.'")

    (ward.patient_folder(patient.id) / f"model-{ward.model_in_use(patient.id).id}.npz").write_bytes(b"")
    with closing(sqlite3.connect(ward.folder / "workstation.sqlite", timeout=0)) as engine:
        ward.database.conn.set_trace_callback(write_beside)
        assert "model 1 is used" in mend_model_in_use(ward, patient.id, "matrix")
    assert ward.sessions(patient.id)[0].note


@pytest.mark.parametrize("how", ["removed", "emptied", "cut", "zeroed"])
def test_whichever_of_their_own_files_is_damaged_the_patient_can_write_and_it_is_named(ward, tmp_path, how):
    patient = talker(ward)
    give_boards(ward, patient, "Water", "Suction")
    (tmp_path / "counts.txt").write_text("water 50\nsuction 20\nplease 9\nwindow 4\n")
    import_ngrams(ward, patient, tmp_path / "counts.txt")
    book = keep_book(ward, patient.id, "It was a bright day. " * 20)
    ward.save_settings(patient.id, ward.settings(patient.id).changed(book_file=book))
    own = sorted(
        path for path in ward.patient_folder(patient.id).iterdir() if re.fullmatch(OWN_FILE, path.name)
    )
    assert len(own) == 5
    for seed, path in enumerate(own):
        whole = path.read_bytes()
        damage(path, how, np.random.default_rng(seed))
        personal._own_ngrams.cache_clear()
        ward.save_draft(patient.id, [])
        assert SimulatedSession(ward, "typical", 1, patient=patient).write("W").record.text == "W", path.name
        assert path.name in lost_files(ward, quiet)
        path.write_bytes(whole)
