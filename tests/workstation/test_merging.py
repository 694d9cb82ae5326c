from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.clinic_stores import call_for_help, give_boards, quiet, talker
from workstation.cli.main import main
from workstation.records.rows import Patient, backdated
from workstation.store.archives.merging import Decisions
from workstation.store.archives.packing import pack
from workstation.store.archives.unpacking import look_into, unpack
from workstation.store.patient_files.own_writing import forget_writing, has_writing, import_writing
from workstation.store.store import Store
from workstation.store.upkeep.erasure import delete_patient

FIELDS = ("diagnosis", "notes", "settings.pause_s", "settings.countdown_s")


def carry(source, target, patient_id, decisions=None):
    pack(source, path := source.folder.with_name("carried.bciw"), patient_id, True, quiet)
    changes = look_into(target, path, quiet)
    return changes, unpack(target, path, quiet, None, decisions and decisions(changes))


def edit(store, patient_id, field, number):
    if field.startswith("settings."):
        changed = store.settings(patient_id).changed(**{field.partition(".")[2]: 1 + number / 100})
        store.save_settings(patient_id, changed)
    else:
        store.update_patient(store.patient(patient_id).changed(**{field: f"text {number}"}))
    return store.fields(patient_id)[field]


STEPS = st.tuples(st.integers(0, 1), st.sampled_from([*FIELDS, "carry", "prefer"]), st.integers(-400, 400))


@settings(max_examples=25)
@given(st.lists(STEPS, min_size=4, max_size=14))
@pytest.mark.long
def test_edits_on_two_computers_with_wrong_clocks_converge_and_none_is_lost_unreported(steps):
    with TemporaryDirectory() as name, Store(Path(name, "a")) as a, Store(Path(name, "b")) as b:
        stores, patient_id = (a, b), a.add_patient(Patient(name="Nobody Real")).id
        carry(a, b, patient_id)
        made, may_go = set(), set()
        for number, (side, what, days) in enumerate([*steps, (0, "carry", 0), (1, "carry", 0)]):
            here, there = stores[side], stores[1 - side]
            with backdated(timedelta(days)):
                if what in FIELDS:
                    # Whoever edits a field sees the value that they replace.
                    may_go.add((what, here.fields(patient_id)[what]))
                    made.add((what, edit(here, patient_id, what, number)))
                    continue
                prefer = (
                    (lambda changes: Decisions([d.key for d in changes.differences]))
                    if what == "prefer"
                    else None
                )
                changes, said = carry(here, there, patient_id, prefer)
            conflicts = [each for each in changes.differences if each.conflict]
            assert said.count("Not kept") == len(conflicts)
            may_go |= {(each.field, each.ours if prefer else each.theirs) for each in conflicts}
        assert a.fields(patient_id) == b.fields(patient_id)
        assert made - may_go <= {(field, a.fields(patient_id)[field]) for field in FIELDS}


def test_a_change_at_home_reverts_nothing_of_the_clinics_and_looking_changes_nothing(ward, store):
    clinic, home, patient = ward, store, talker(ward)
    carry(clinic, home, patient.id)
    clinic.update_patient(patient.changed(diagnosis="ALS"))
    clinic.save_prescription(patient.id, clinic.prescription(patient.id).changed(clinic="Call 123"))
    with backdated(timedelta(-365)):
        edit(home, patient.id, "settings.pause_s", 50)
    pack(home, path := home.folder.with_name("week.bciw"), patient.id, False, quiet)
    before = clinic.fields(patient.id)
    (difference,) = look_into(clinic, path, quiet).differences
    assert (difference.field, difference.conflict) == ("settings.pause_s", False)
    assert clinic.fields(patient.id) == before
    unpack(clinic, path, quiet)
    assert clinic.fields(patient.id) == before | {"settings.pause_s": 1.5}
    edit(clinic, patient.id, "settings.pause_s", 70)
    unpack(clinic, path, quiet)
    assert clinic.settings(patient.id).pause_s == 1.7


def test_a_model_cut_at_home_leaves_the_clinics_alone_and_is_mended_from_it(ward, store):
    patient = talker(ward)
    carry(ward, store, patient.id)
    name = f"model-{ward.model_in_use(patient.id).id}.npz"
    good, cut = (each.patient_folder(patient.id) / name for each in (ward, store))
    whole = good.read_bytes()
    cut.write_bytes(whole[:200])
    carry(store, ward, patient.id)
    carry(ward, store, patient.id)
    assert good.read_bytes() == cut.read_bytes() == whole


def test_a_deleted_patient_comes_back_only_when_asked_for(ward, store):
    patient = talker(ward)
    carry(ward, store, patient.id)
    delete_patient(ward, patient.id)
    assert "was deleted here, and was left out" in carry(store, ward, patient.id)[1]
    assert (len(ward.patients()), list(ward.folder.glob(f"patients/{patient.id}/*"))) == (1, [])
    carry(store, ward, patient.id, lambda changes: Decisions(brought_back=changes.deleted))
    assert len(ward.runs(patient.id)) == 2


def test_no_edit_elsewhere_undoes_a_withdrawn_consent(ward, store):
    patient = talker(ward)
    carry(ward, store, patient.id)
    ward.update_patient(patient.changed(consent="withdrawn"))
    store.update_patient(patient.changed(photosensitive="yes"))
    carry(store, ward, patient.id)
    assert (talker(ward).consent, talker(ward).photosensitive) == ("withdrawn", "yes")


def test_lifting_a_protection_on_one_computer_alone_is_reported_on_both(ward, store):
    patient = talker(ward)
    ward.update_patient(patient.changed(photosensitive="yes"))
    carry(ward, store, patient.id)
    ward.update_patient(patient.changed(photosensitive="no"))
    for source, target in ((ward, store), (store, ward)):
        assert "change it on both computers" in carry(source, target, patient.id)[1]
        assert talker(target).photosensitive == "yes"


def test_boards_edited_on_both_computers_are_told_apart_by_their_buttons(ward, store):
    patient = talker(ward)
    carry(ward, store, patient.id)
    give_boards(ward, patient, "Suction", "Water")
    photo, voice = give_boards(store, patient, "Grandson", "Water")
    said = carry(store, ward, patient.id, lambda changes: Decisions([d.key for d in changes.differences]))[1]
    assert "Kept: boards with “Grandson”. Not kept: boards with “Suction”." in said
    assert all((ward.patient_folder(patient.id) / each.name).exists() for each in (photo, voice))


def test_writing_that_was_removed_comes_back_only_by_importing_it_again(ward, store, tmp_path):
    patient = talker(ward)
    (letter := tmp_path / "letter.txt").write_text("Feed the geckos.")
    import_writing(ward, patient, [letter])
    carry(ward, store, patient.id)
    forget_writing(ward, patient.id)
    assert "writing that was removed here" in carry(store, ward, patient.id)[1]
    assert (has_writing(store, patient.id), has_writing(ward, patient.id)) == (True, False)
    import_writing(ward, patient, [letter])
    next(ward.folder.glob("patients/*/writing-*.txt")).unlink()
    carry(store, ward, patient.id)
    assert has_writing(ward, patient.id)


@pytest.mark.parametrize("days_behind", [-365, 365])
def test_an_open_call_belongs_to_the_computer_where_it_was_made_whatever_the_clocks(ward, store, days_behind):
    clinic, home, patient = ward, store, talker(ward)
    with backdated(timedelta(days_behind)):
        carry(clinic, home, patient.id)
    call = call_for_help(home, patient)
    assert home.first_open_call() == call
    with backdated(timedelta(days_behind)):
        carry(home, clinic, patient.id)
    assert clinic.first_open_call() is None
    # Another patient's alarm, or a test.
    clinic.acknowledge_calls()
    assert [each.acknowledged for each in clinic.messages(patient.id) if each.id == call.id] == [None]


def test_a_deletion_is_not_held_up_by_a_damaged_copy_from_before_an_update(ward):
    patient = talker(ward)
    (folder := ward.folder / "before-update").mkdir()
    (folder / "004.sqlite").write_bytes(bytes(100) + patient.name.encode())
    delete_patient(ward, patient.id)
    assert (len(ward.patients()), list(folder.iterdir())) == (1, [])


def test_the_command_says_what_it_changes(ward_folder, store, tmp_path, capsys):
    with Store(ward_folder) as clinic:
        carry(clinic, store, (patient := talker(clinic)).id)
    store.update_patient(patient.changed(diagnosis="ALS"))
    pack(store, tmp_path / "p.bciw", patient.id, False, quiet)
    assert main(["restore", str(tmp_path / "p.bciw"), "--data-dir", str(ward_folder)]) == 0
    assert "Diagnosis changes from – to “ALS”" in capsys.readouterr().out


def test_a_conflict_that_the_command_has_printed_can_still_be_decided(ward_folder, store, tmp_path, capsys):
    with Store(ward_folder) as clinic:
        carry(clinic, store, (patient := talker(clinic)).id)
        clinic.update_patient(patient.changed(notes="Clinic"))
    store.update_patient(patient.changed(notes="Home"))
    pack(store, tmp_path / "p.bciw", patient.id, False, quiet)
    for flags, kept in (([], "Clinic"), (["--prefer-file"], "Home")):
        assert main(["restore", str(tmp_path / "p.bciw"), "--data-dir", str(ward_folder), *flags]) == 0
        assert f"Kept: “{kept}”" in capsys.readouterr().out
        with Store(ward_folder) as clinic:
            assert talker(clinic).notes == kept
