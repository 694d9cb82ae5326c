import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from screens import clinician_window
from screens.application import Application
from screens.caregiver.window import CaregiverWindow
from tests.clinic_stores import quiet, talker
from tests.screens.clinician import Clinician
from tests.screens.test_daily import Caregiver
from workstation.store.archives.archive_file import new_key
from workstation.store.archives.backups import backup_plan, save_backup_plan, save_weekly_file
from workstation.store.archives.packing import pack
from workstation.store.archives.unpacking import unpack
from workstation.store.pin import set_pin


@pytest.fixture
def user(qtbot, ward):
    yield (clinician := Clinician(qtbot, ward))
    clinician.window.close()


def test_a_clinician_sets_up_backups_and_a_budget(user, tmp_path):
    user.click("Clinic")
    user.see("No automatic backup is set up")
    user.click("Storage")
    user.see("The store takes")
    user.field("Folder").setText(str(user.store.folder))
    user.click("Encrypt with a passphrase", "Save")
    user.see("would be lost with it")
    user.field("Folder").setText(str(tmp_path))
    user.open_tab("EEG of free use")
    user.choose("Patient", "simulated")
    user.choose("Keep", "None")
    user.field("Keep").activated.emit(2)
    user.see("Saving deletes for good")
    user.choose("Keep", "Within a budget")
    user.field("Keep").activated.emit(0)
    user.field("Budget").setValue(5)
    assert "Saving deletes" not in user.says()
    user.click("Save")
    user.see("Saved as automatic-")
    assert len(list(tmp_path.glob("automatic-*.bciw"))) == 1
    assert (backup_plan(user.store.folder).key, user.store.settings(talker(user.store).id).eeg_budget_gb) == (
        None,
        5,
    )


def test_a_conflict_is_shown_first_and_decided_by_the_clinician(user, store, tmp_path):
    patient, path = talker(user.store), tmp_path / "p.bciw"
    pack(user.store, path, patient.id, False, quiet)
    unpack(store, path, quiet)
    store.update_patient(patient.changed(notes="From <b>home"))
    user.store.update_patient(patient.changed(notes="From the clinic"))
    pack(store, path, patient.id, False, quiet)
    user.click("Clinic", "Add from a file")
    user.pick([path])
    user.see("In the file: “From <b>home”")
    assert talker(user.store).notes == "From the clinic"
    user.click("Take the file's", "Add to this computer")
    user.see("Not kept: “From the clinic”")
    assert talker(user.store).notes == "From <b>home"


def test_enter_opens_an_encrypted_file_and_a_lost_weekly_file_is_named_first(user, store, tmp_path):
    patient = talker(user.store)
    save_backup_plan(user.store.folder, weekly="figures", key=new_key("correct horse"))
    for week in (1, 2):
        save_weekly_file(user.store, path := tmp_path / f"{week}.bciw", patient.id, quiet)
    clinic = Clinician(user.qtbot, store)
    clinic.click("Clinic", "Add from a file")
    clinic.pick([path])
    clinic.field("Passphrase").setText("correct horse")
    user.qtbot.keyClick(clinic.field("Passphrase"), Qt.Key.Key_Return)
    clinic.see("earlier weekly file and are not here: 2.")
    assert ("not been read" in clinic.says(), store.patients()) == (False, [])
    clinic.window.close()


def test_a_caregiver_saves_the_weekly_file_without_the_pin(qtbot, ward, store, tmp_path):
    set_pin(ward, "135790")
    save_backup_plan(ward.folder, weekly="figures")
    caregiver = Caregiver(qtbot, ward)
    caregiver.click("Save the weekly file")
    caregiver.pick([path := tmp_path / "week.bciw"])
    caregiver.see("Saved as week.bciw")
    caregiver.window.close()
    unpack(store, path, quiet)
    assert (len(store.patients()), store.messages(talker(ward).id)) == (1, [])


def test_a_window_that_is_left_alone_locks(qtbot, ward, monkeypatch):
    application = Application(ward, 0)
    application.start(daily=False)
    set_pin(ward, "135790")
    monkeypatch.setattr(clinician_window, "LOCK_AFTER_S", 0)
    qtbot.waitUntil(lambda: isinstance(application.window, CaregiverWindow), timeout=60_000)
    assert not application.window.findChildren(QDialog)
    application.window.close()
