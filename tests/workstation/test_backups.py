import io
import shutil
import zipfile
from datetime import timedelta

import numpy as np
import pyrage
import pytest
import soundfile

from models.errors import InputError
from tests.clinic_stores import call_for_help, give_boards, quiet, talker
from workstation.cli.main import main
from workstation.offline.simulated_session import SimulatedSession
from workstation.progress.figures_csv import as_text
from workstation.records.rows import backdated, now
from workstation.store.archives import backups, packing
from workstation.store.archives.archive_file import Key, _unlock, key_of
from workstation.store.archives.packing import Contents, pack
from workstation.store.archives.unpacking import look_into, unpack
from workstation.store.patient_files.own_sounds import import_sounds
from workstation.store.store import Store, own_store
from workstation.store.upkeep import growth
from workstation.system.doctor import _store as store_finding


def test_what_a_killed_import_left_is_not_packed(ward, store, tmp_path):
    (ward.patient_folder(talker(ward).id) / f"run-{'0' * 32}.eeg").write_bytes(b"half")
    pack(ward, tmp_path / "all.bciw", None, True, quiet)
    assert "New patients: 2" in unpack(store, tmp_path / "all.bciw", quiet)


def test_a_file_that_would_not_restore_replaces_nothing(ward, tmp_path):
    pack(ward, path := tmp_path / "all.bciw", None, True, quiet)
    good = path.read_bytes()
    with ward.transaction():
        ward.database.execute("UPDATE runs SET kind = 'other'")
    with pytest.raises(InputError, match="Nothing was saved"):
        pack(ward, path, None, True, quiet)
    assert (path.read_bytes(), list(tmp_path.glob("*.new"))) == (good, [])


@pytest.mark.parametrize("ending", [".npz", ".eeg", ".vhdr"])
def test_the_doctor_names_a_damaged_file_and_a_backup_mends_it(ward, tmp_path, ending):
    pack(ward, tmp_path / "all.bciw", None, True, quiet)
    used = ward.model_in_use(talker(ward).id)
    path = next(ward.folder.glob(f"patients/*/*{used.id if ending == '.npz' else used.run_ids[0]}{ending}"))
    whole = path.read_bytes()
    path.write_bytes(whole[:100])
    found, fix = store_finding(ward.folder)
    assert (path.stem in found, "bciw restore" in fix) == (True, True)
    assert "mended from it: 1" in unpack(ward, tmp_path / "all.bciw", quiet)
    assert (path.read_bytes(), store_finding(ward.folder)[1]) == (whole, "")


def test_automatic_backups_rotate_and_an_overdue_one_is_flagged(ward, tmp_path):
    assert not backups.backup_is_due(ward.folder)
    (disk := tmp_path / "disk").mkdir()
    (theirs := disk / "automatic-abcdef-20200101-000000.bciw").write_bytes(b"another computer's")
    backups.save_backup_plan(ward.folder, folder=str(disk))
    for days_ago in (200, 160, 120, 80, 40, 11, 10, 9, 8, 7, 6, 5):
        with backdated(timedelta(days_ago)):
            assert backups.backup_is_due(ward.folder)
            backups.back_up(ward, quiet)
            assert (backups.backup_is_due(ward.folder), backups.backup_warning(ward.folder)) == (False, "")
    assert 1 + 6 <= len(list(disk.iterdir())) <= 1 + 8
    assert theirs.exists()
    disk.rename(tmp_path / "unplugged")
    with pytest.raises(InputError, match="plugged in"):
        backups.back_up(ward, quiet)
    warning = backups.backup_warning(ward.folder)
    assert ("overdue" in warning, "plugged in" in warning, disk.exists()) == (True, True, False)


def test_an_encrypted_backup_hides_everything_and_is_plain_age_in_a_zip(ward_folder, tmp_path, capsys):
    (secret := tmp_path / "secret.txt").write_text("Grüße aus İzmir\n", encoding="utf-8")
    path, flags = tmp_path / "all.bciw", ["--passphrase-file", str(secret)]
    assert main(["backup", str(path), "--data-dir", str(ward_folder), *flags]) == 0
    assert not any(text in path.read_bytes() for text in (b"Somebody", b"Secret", b"Brain Vision"))
    restore = ["restore", str(path), "--data-dir", str(tmp_path / "new")]
    assert (main(restore), "passphrase" in capsys.readouterr().err) == (2, True)
    assert main([*restore, *flags]) == 0
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as archive:
        key = _unlock(archive.read("key.age"), "Grüße aus İzmir").decode().strip()
        identity = pyrage.x25519.Identity.from_str(key)
        assert b"Somebody Else" in pyrage.decrypt(archive.read("workstation.sqlite.age"), [identity])


def test_the_weekly_file_holds_only_what_is_new_and_messages_without_their_eeg(ward, store, tmp_path):
    patient = talker(ward)
    backups.save_backup_plan(ward.folder, weekly="messages")
    backups.save_weekly_file(ward, first := tmp_path / "1.bciw", patient.id, quiet)
    SimulatedSession(ward, "typical", 1, patient=patient).speak("hello")
    with pytest.raises(InputError, match="there already"):
        backups.save_weekly_file(ward, first, patient.id, quiet)
    backups.save_weekly_file(ward, second := tmp_path / "2.bciw", patient.id, quiet)
    assert second.stat().st_size < first.stat().st_size / 3
    # The order does not matter.
    assert "Damaged or missing" in unpack(store, second, quiet)
    assert "Damaged or missing" not in unpack(store, first, quiet)
    assert [message.text for message in store.messages(patient.id)] == ["Secret", "Hello"]
    assert [store.recording_path(run).exists() for run in store.runs(patient.id)] == [True, False, False]


def test_what_does_not_fit_on_a_stick_waits_for_the_next_file(ward, store, tmp_path, monkeypatch):
    patient = talker(ward)
    sizes = [path.stat().st_size for path in ward.patient_folder(patient.id).iterdir()]
    database = (ward.folder / "safety-copy.sqlite").stat().st_size
    monkeypatch.setattr(packing, "STICK_BYTES", 10**7 + database + sum(sizes) - 1000)
    said = [pack(ward, tmp_path / f"{n}.bciw", patient.id, Contents(only_new=True), quiet) for n in (0, 1)]
    assert ["Save another" in each for each in said] == [True, False]
    for number in (0, 1):
        unpack(store, tmp_path / f"{number}.bciw", quiet)
    assert all(store.recording_path(run).exists() for run in store.runs(patient.id))


def test_the_budget_takes_the_oldest_free_use_and_nothing_that_an_earlier_release_stored(ward):
    patient = talker(ward)
    for seed in (1, 2):
        SimulatedSession(ward, "typical", seed, patient=patient).speak("no")
    _calibration, released, _older, newest = runs = ward.runs(patient.id)
    with ward.transaction():
        ward.database.execute("UPDATE runs SET version = '' WHERE id = ?", [released.id])

    def kept_with(budget_gb):
        ward.save_settings(patient.id, ward.settings(patient.id).changed(eeg_budget_gb=budget_gb))
        growth.keep_within_budget(ward, patient.id)
        return [ward.recording_path(run).exists() for run in runs]

    size = sum(path.stat().st_size for path in ward.folder.glob(f"patients/*/run-{newest.id}*"))
    assert (ward.settings(patient.id).eeg_budget_gb, kept_with(None)) == (20, [True] * 4)
    assert kept_with((size + 1) / growth.GB) == [True, True, False, True]
    assert kept_with(0) == [True, True, False, False]
    assert growth.delete_free_use_eeg(ward, patient.id) > 0
    assert (kept_with(0), len(ward.messages(patient.id))) == ([True, False, False, False], 3)
    assert store_finding(ward.folder)[1] == ""


@pytest.mark.parametrize(
    ("steady", "bounded", "days"),
    [(10, [], 10), (0, [(10, 50)], None), (1, [(10, 50)], 50), (0, [(10, float("inf"))], 10)],
)
def test_the_days_left_allow_for_the_budgets(steady, bounded, days):
    assert growth._days_until(100, steady, bounded) == days


@pytest.mark.parametrize(
    ("note", "written"),
    [("a;=3+3", "a;'=3+3"), ("a\n@b", "a\n'@b"), ('a;"=1', "a;'\"=1"), ("=1", "'=1"), ("a; b-c", "a; b-c")],
)
def test_a_note_stays_text_wherever_a_spreadsheet_splits_it(note, written):
    assert as_text(note) == written


def calibration_files(store):
    return store.recording_path(store.runs(talker(store).id)[0])


def test_a_backup_that_lacks_something_keeps_the_earlier_one(ward, tmp_path):
    pack(ward, path := tmp_path / "all.bciw", None, True, quiet)
    good = path.read_bytes()
    calibration_files(ward).with_suffix(".eeg").write_bytes(b"cut")
    assert "The earlier file is kept" in pack(ward, path, None, True, quiet)
    assert [each.read_bytes() for each in tmp_path.glob("all-until-*")] == [good]


@pytest.mark.parametrize(
    ("ending", "spoil"),
    [
        ("_events.tsv", lambda whole: whole[:4096]),
        ("_events.tsv", lambda whole: whole[:4096] + bytes(len(whole))),
        (".eeg", lambda whole: bytes(len(whole))),
    ],
)
def test_a_recording_with_lost_content_is_named_and_replaces_no_good_one(
    ward, store, tmp_path, ending, spoil
):
    pack(ward, path := tmp_path / "a.bciw", None, True, quiet)
    unpack(store, path, quiet)
    good, bad = (
        calibration_files(each).with_name(calibration_files(each).stem + ending) for each in (ward, store)
    )
    bad.write_bytes(spoil(whole := good.read_bytes()))
    assert "Damaged or missing: 1" in pack(store, tmp_path / "b.bciw", None, True, quiet)
    unpack(ward, tmp_path / "b.bciw", quiet)
    unpack(store, path, quiet)
    assert good.read_bytes() == bad.read_bytes() == whole


def test_a_lost_marker_file_does_not_keep_the_eeg_out_of_a_backup(ward, store, tmp_path):
    calibration_files(ward).with_suffix(".vmrk").unlink()
    pack(ward, tmp_path / "a.bciw", None, True, quiet)
    assert "Damaged" not in unpack(store, tmp_path / "a.bciw", quiet)


def test_backups_that_a_wrong_clock_dated_ahead_push_out_no_later_ones(ward, tmp_path):
    backups.save_backup_plan(ward.folder, folder=str(tmp_path))
    for days_ago in (*range(-360, -366, -1), *range(6, 0, -1)):
        with backdated(timedelta(days_ago)):
            backups.back_up(ward, quiet)
    assert sum(each.name[17:25] < f"{now():%Y%m%d}" for each in tmp_path.glob("automatic-*")) >= 5


def test_a_clock_that_has_fallen_back_costs_no_monthly_backup(ward, tmp_path):
    backups.save_backup_plan(ward.folder, folder=str(tmp_path))
    for days_ago in (400, *range(305, 299, -1), 9000):
        with backdated(timedelta(days_ago)):
            backups.back_up(ward, quiet)
    assert list(tmp_path.glob(f"automatic-*-{now() - timedelta(400):%Y%m%d}-*"))


def test_a_new_store_in_the_place_of_a_lost_one_clears_none_of_its_backups_away(ward_folder, tmp_path):
    def back_up_on(days):
        with Store(ward_folder) as store:
            backups.save_backup_plan(ward_folder, folder=str(tmp_path))
            for days_ago in days:
                with backdated(timedelta(days_ago)):
                    backups.back_up(store, quiet)
        return set(tmp_path.glob("automatic-*"))

    before = back_up_on([9, 8])
    shutil.rmtree(ward_folder)
    assert before < back_up_on(range(7, 0, -1))


def test_what_a_killed_backup_left_goes_with_the_next(ward_folder, tmp_path):
    backups.save_backup_plan(ward_folder, folder=str(tmp_path))
    with own_store(ward_folder) as store, backdated(timedelta(1)):
        backups.back_up(store, quiet)
    (saved,) = tmp_path.glob("automatic-*")
    draft = saved.rename(f"{saved}.new")
    (scratch := ward_folder / "staging-killed").mkdir()
    with own_store(ward_folder) as store:
        backups.back_up(store, quiet)
    assert (draft.exists(), scratch.exists()) == (False, False)


def test_a_backup_that_has_never_come_about_is_flagged(ward, tmp_path):
    backups.save_backup_plan(ward.folder, folder=str(tmp_path))
    assert "none has been saved yet" in backups.backup_warning(ward.folder)


@pytest.mark.parametrize(("name", "cause"), [("gone/a.bciw", "No such file"), ("ward", "is a folder")])
def test_a_place_that_cannot_take_a_backup_is_named(ward_folder, tmp_path, capsys, name, cause):
    assert main(["backup", str(tmp_path / name), "--data-dir", str(ward_folder)]) == 2
    said = capsys.readouterr().err
    assert (f"{tmp_path / name} " in said, cause in said, "Errno" in said) == (True, True, False)


def test_a_lost_weekly_file_is_missed_until_its_runs_have_come(ward, store, tmp_path):
    patient = talker(ward)
    backups.save_backup_plan(ward.folder, weekly="messages")
    for week in (1, 2, 3):
        if week == 2:
            give_boards(ward, patient, "Grandson", "Water")
        SimulatedSession(ward, "typical", week, patient=patient).speak("no")
        backups.save_weekly_file(ward, tmp_path / f"{week}.bciw", patient.id, quiet)
    assert "earlier weekly" not in unpack(store, tmp_path / "1.bciw", quiet)
    changes = look_into(store, tmp_path / "3.bciw", quiet)
    assert (changes.missing_runs, changes.differences[0].buttons[1]) == (1, ["Grandson", "Water"])
    assert "earlier weekly file and are not here: 1." in unpack(store, tmp_path / "3.bciw", quiet)
    pack(ward, tmp_path / "whole.bciw", patient.id, True, quiet)
    unpack(store, tmp_path / "whole.bciw", quiet)
    assert "earlier weekly" not in unpack(store, tmp_path / "3.bciw", quiet)


def test_a_call_that_is_answered_after_one_weekly_file_is_answered_in_the_next(ward, store, tmp_path):
    patient = talker(ward)
    backups.save_backup_plan(ward.folder, weekly="messages")
    call_for_help(ward, patient)
    for week in (1, 2):
        backups.save_weekly_file(ward, tmp_path / f"{week}.bciw", patient.id, quiet)
        unpack(store, tmp_path / f"{week}.bciw", quiet)
        ward.acknowledge_calls()
    assert store.messages(patient.id) == ward.messages(patient.id)


def test_an_export_of_what_is_new_replaces_no_earlier_one(ward, tmp_path):
    pack(ward, path := tmp_path / "a.bciw", talker(ward).id, Contents(only_new=True), quiet)
    with pytest.raises(InputError, match="there already"):
        pack(ward, path, talker(ward).id, Contents(only_new=True), quiet)


@pytest.mark.parametrize("lost", ["picture-*", "recording-*", "sounds-*/own-3.wav"])
def test_a_lost_photo_recording_or_sound_is_named_and_comes_back_from_the_earlier_backup(
    ward, tmp_path, lost
):
    patient = talker(ward)
    give_boards(ward, patient, "Water", "Suction")
    for key in range(9):
        soundfile.write(tmp_path / f"{key}.wav", np.sin(np.arange(2000) * (key + 1) / 10) / 2, 16_000)
    import_sounds(ward, patient.id, list(tmp_path.glob("*.wav")))
    pack(ward, tmp_path / "all.bciw", None, True, quiet)
    (path := next(ward.patient_folder(patient.id).glob(lost))).unlink()
    assert path.name in store_finding(ward.folder)[0]
    assert path.name in pack(ward, tmp_path / "all.bciw", None, True, quiet)
    assert "mended from it: 1" in unpack(ward, next(tmp_path.glob("all-until-*")), quiet)
    assert store_finding(ward.folder)[1] == ""


def test_a_zeroed_block_amid_the_eeg_is_mended_and_replaces_no_whole_copy(ward, store, tmp_path):
    pack(ward, tmp_path / "a.bciw", None, True, quiet)
    unpack(store, tmp_path / "a.bciw", quiet)
    good, bad = (calibration_files(each).with_suffix(".eeg") for each in (ward, store))
    whole = good.read_bytes()
    bad.write_bytes(whole[:8192] + bytes(4096) + whole[12288:])
    pack(store, tmp_path / "b.bciw", None, True, quiet)
    unpack(ward, tmp_path / "b.bciw", quiet)
    unpack(store, tmp_path / "a.bciw", quiet)
    assert good.read_bytes() == bad.read_bytes() == whole


def test_mending_a_header_keeps_the_eeg_that_was_recorded_after_the_backup(ward, tmp_path):
    header = ward.recording_path(ward.runs(talker(ward).id)[-1])
    samples, whole = header.with_suffix(".eeg"), header.with_suffix(".eeg").read_bytes()
    pack(ward, tmp_path / "a.bciw", None, True, quiet)
    samples.write_bytes(whole * 2)
    header.write_bytes(b"")
    unpack(ward, tmp_path / "a.bciw", quiet)
    assert (samples.read_bytes() == whole * 2, store_finding(ward.folder)[1]) == (True, "")


def test_the_budget_takes_what_a_wrong_clock_dated_ahead_before_the_newest(ward):
    patient = talker(ward)
    with ward.transaction():
        ahead = (now() + timedelta(365)).isoformat()
        ward.database.execute("UPDATE runs SET started = ? WHERE kind = 'free'", [ahead])
    newest = SimulatedSession(ward, "typical", 1, patient=patient).speak("no").record
    size = sum(path.stat().st_size for path in ward.folder.glob(f"patients/*/run-{newest.id}*"))
    ward.save_settings(patient.id, ward.settings(patient.id).changed(eeg_budget_gb=(size + 1) / growth.GB))
    growth.keep_within_budget(ward, patient.id)
    assert [ward.recording_path(run).exists() for run in ward.runs(patient.id)] == [True, True, False]


def test_the_days_left_are_right_from_the_first_day(ward, monkeypatch):
    patient = talker(ward)
    ward.save_settings(patient.id, ward.settings(patient.id).changed(eeg_budget_gb=None))
    today = sum(path.stat().st_size for path in ward.folder.glob("patients/*/run-*"))
    monkeypatch.setattr(growth, "free_bytes", lambda folder: growth.NO_EEG_BYTES + 30 * today)
    assert growth.space(ward).days_left == pytest.approx(30)


def test_a_damaged_key_is_refused_in_a_sentence(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "a.bciw", "w") as archive:
        archive.writestr("key.age", b"the key")
    path.write_bytes(path.read_bytes().replace(b"the key", bytes(7)))
    with pytest.raises(InputError, match="damaged"):
        key_of(path, "any passphrase")


def test_an_encrypted_archive_is_refused_in_a_sentence_wherever_it_is_damaged(ward, store, tmp_path):
    key = Key(str(pyrage.x25519.Identity.generate()), b"under a passphrase")
    pack(ward, path := tmp_path / "a.bciw", None, True, quiet, key)
    whole = path.read_bytes()
    for at in np.linspace(1000, len(whole) - 100, 12, dtype=int):
        path.write_bytes(whole[:at] + bytes(64) + whole[at + 64 :])
        with pytest.raises(InputError, match="was refused, and nothing was changed"):
            unpack(store, path, quiet, key)
    assert store.patients() == []


def test_stopping_an_encrypted_backup_is_not_taken_for_damage(ward, tmp_path):
    class StoppedError(Exception):
        pass

    def stop(share):
        if share > 0.7:
            raise StoppedError

    with pytest.raises(StoppedError):
        pack(ward, tmp_path / "a.bciw", None, True, stop, Key(str(pyrage.x25519.Identity.generate()), b""))
    assert list(tmp_path.glob("a.*")) == []
