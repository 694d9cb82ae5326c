import os
import plistlib
from pathlib import Path

import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from models.errors import InputError
from tests.clinic_stores import quiet
from workstation.offline.demo import build_demo
from workstation.records.prescription import Prescription
from workstation.records.rows import Patient, simulated_patient
from workstation.sessions.prescribing import end_daily_use, prescribe
from workstation.store.archives.packing import pack
from workstation.store.archives.unpacking import unpack
from workstation.store.daily_place import PlaceTakenError, daily_patient, take_place
from workstation.store.store import Store
from workstation.store.upkeep.erasure import delete_patient
from workstation.system.shortcut import create_shortcut, daily_command, start_at_login, starts_at_login

SWITCH = Prescription(amplifier=AmplifierChoice("switch", ""), amplifier_name="", cap=(), paradigm="switch")


def add(store, patient):
    """The patient has a set-up, as after a file was taken in, and nobody has given them the place."""
    store.add_patient(patient)
    store.save_settings(patient.id, store.settings(patient.id).within("switch", key="Space"))
    store.save_prescription(patient.id, SWITCH)
    return patient


def real(name):
    return Patient(name=name, consent="patient", photosensitive="no")


@pytest.mark.parametrize("given", [True, False])
@pytest.mark.parametrize("other", [simulated_patient("typical"), real("Ben")], ids=["simulated", "real"])
def test_a_set_up_takes_nobodys_place_without_a_question_that_names_both(store, other, given):
    ada = add(store, real("Ada"))
    if given:
        take_place(store, ada)
    store.add_patient(other)
    store.save_settings(other.id, store.settings(ada.id))
    prescribe(store, other, SWITCH)
    assert (daily_patient(store)[0], store.prescription(other.id)) == (ada, SWITCH)
    for replacing in ("", other.id):
        with pytest.raises(PlaceTakenError) as question:
            take_place(store, other, replacing)
        assert "Ada" in str(question.value)
        assert other.name in str(question.value)
    take_place(store, other, ada.id)
    assert daily_patient(store)[0] == other


@pytest.mark.parametrize("whole", [True, False], ids=["backup", "patient"])
def test_a_file_that_is_taken_in_leaves_the_place_alone(store, tmp_path, whole):
    ada = add(store, real("Ada"))
    with Store(tmp_path / "other") as other:
        take_place(other, ben := add(other, real("Ben")))
        pack(other, tmp_path / "ben.bciw", None if whole else ben.id, True, quiet)
    unpack(store, tmp_path / "ben.bciw", quiet)
    assert (daily_patient(store)[0], len(store.patients())) == (ada, 2)


@pytest.mark.parametrize("leave", [end_daily_use, lambda store, patient: delete_patient(store, patient.id)])
def test_nobody_moves_up_when_a_patient_leaves(store, leave):
    ada = add(store, real("Ada"))
    add(store, simulated_patient("typical"))
    leave(store, ada)
    assert daily_patient(store) is None


def test_the_demo_keeps_out_of_a_real_folder(store):
    ada = add(store, real("Ada"))
    with pytest.raises(InputError, match="folder of its own"):
        build_demo(store, quiet)
    assert (daily_patient(store)[0], store.patients()) == (ada, [ada])


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    for name in ("XDG_CONFIG_HOME", "APPDATA"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path


def files_in(home):
    return [path for path in home.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("platform", "place"),
    [
        ("linux", ".config/autostart"),
        ("darwin", "Library/LaunchAgents"),
    ],
)
def test_the_log_in_entry_comes_and_goes_where_each_system_looks(home, platform, place):
    folder = Path("ward 3")
    assert not starts_at_login(folder, platform)
    start_at_login(folder, True, platform)
    (entry,) = files_in(home)
    assert entry.parent == home / place
    assert all(part.encode() in entry.read_bytes() for part in ("--daily", "ward 3"))
    assert (starts_at_login(folder, platform), starts_at_login(Path("another"), platform)) == (True, False)
    start_at_login(folder, False, platform)
    assert (starts_at_login(folder, platform), files_in(home)) == (False, [])


def test_the_launch_agent_runs_daily_use_and_lets_the_guardian_outlive_it(home):
    start_at_login(home, True, "darwin")
    agent = plistlib.loads(files_in(home)[0].read_bytes())
    assert agent["ProgramArguments"] == daily_command(home)
    assert (agent["RunAtLoad"], agent["AbandonProcessGroup"]) == (True, True)


@pytest.mark.parametrize(
    ("line", "starts"),
    [("Hidden=true", False), ("X-GNOME-Autostart-enabled=false", False), ("Hidden=false", True)],
)
def test_an_entry_that_the_desktop_has_switched_off_counts_as_off(home, line, starts):
    start_at_login(home, True, "linux")
    with files_in(home)[0].open("a", encoding="utf-8") as entry:
        entry.write(line + os.linesep)
    assert starts_at_login(home, "linux") == starts


@pytest.mark.parametrize("platform", ["linux", "darwin"])
def test_a_shortcut_never_takes_the_place_of_one_for_another_data_folder(tmp_path, platform):
    real = create_shortcut(tmp_path / "real", tmp_path, platform).read_bytes()
    with pytest.raises(InputError, match="opens another data folder"):
        create_shortcut(tmp_path / "demo", tmp_path, platform)
    assert create_shortcut(tmp_path / "real", tmp_path, platform).read_bytes() == real
