"""Windows' daily shortcuts, and the installer's steps. Its trial under Wine runs them on real links."""

import json
from contextlib import contextmanager
from pathlib import Path

import pytest

from models.errors import InputError
from workstation.store.database.opening import data_folder, open_database
from workstation.system import installation, shortcut, windows_links
from workstation.system.shortcut import (
    create_shortcut,
    daily_command,
    daily_links,
    start_at_login,
    starts_at_login,
)
from workstation.system.windows_links import linked_command, write_link

WARD = Path("Şahin Müller's 50% ward")


class ShellLink:
    """Stands in for the shell's link object, and keeps its fields as JSON."""

    def __init__(self):
        self.fields = {}

    def __getattr__(self, name):
        if name.startswith("Set"):
            return lambda value, *more: self.fields.update({name[3:]: value})
        return lambda **flags: self.fields[name[3:]]

    def Save(self, path, remember):
        Path(path).write_text(json.dumps(self.fields))

    def Load(self, path, mode):
        self.fields = json.loads(Path(path).read_text())


@pytest.fixture(autouse=True)
def windows(tmp_path, monkeypatch):
    @contextmanager
    def shell_link():
        yield [ShellLink()] * 2

    monkeypatch.setattr(windows_links, "_shell_link", shell_link)
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr(shortcut, "user_desktop_path", lambda: tmp_path / "Desktop")
    monkeypatch.setattr(
        "workstation.store.database.opening.user_data_path", lambda *_, **__: tmp_path / "100% #1ü"
    )
    monkeypatch.setattr("sys.executable", str(tmp_path / "bciw program" / "python.exe"))


def earlier_batch_file(link, command):
    quoted = " ".join(f'"{part}"' for part in command).replace("%", "%%")
    link.parent.mkdir(parents=True, exist_ok=True)
    (batch := link.with_suffix(".cmd")).write_bytes(f'@chcp 65001 >nul\r\n@start "" {quoted}\r\n'.encode())
    return batch


def test_the_log_in_entry_is_a_link_in_the_startup_folder_and_opens_no_console(tmp_path):
    assert not starts_at_login(WARD, "win32")
    start_at_login(WARD, True, "win32")
    (entry,) = (tmp_path / "Microsoft/Windows/Start Menu/Programs/Startup").iterdir()
    python, *arguments = linked_command(entry)
    assert (entry.suffix, Path(python).name) == (".lnk", "pythonw.exe")
    assert arguments == ["-P", "-m", "screens", "--daily", "--data-dir", str(WARD)]
    assert (starts_at_login(WARD, "win32"), starts_at_login(Path("another"), "win32")) == (True, False)
    start_at_login(WARD, False, "win32")
    assert not entry.exists()


@pytest.mark.parametrize(("folder", "reliable"), [(Path("50% ward"), True), (WARD, False)])
@pytest.mark.parametrize("wanted", [True, False])
def test_an_earlier_batch_file_counts_only_in_ascii_and_goes_at_the_next_change(folder, reliable, wanted):
    batch = earlier_batch_file(daily_links()[0], daily_command(folder))
    assert starts_at_login(folder, "win32") == reliable
    start_at_login(folder, wanted, "win32")
    assert (starts_at_login(folder, "win32"), batch.exists()) == (wanted, False)


@pytest.mark.parametrize(("make", "suffix"), [(write_link, "lnk"), (earlier_batch_file, "cmd")])
def test_a_link_never_takes_the_place_of_a_shortcut_for_another_data_folder(make, suffix):
    make(link := daily_links()[1], daily_command(WARD))
    with pytest.raises(InputError, match=f"daily.{suffix} opens another data folder"):
        create_shortcut(Path("demo"), platform="win32")
    assert linked_command(link) == daily_command(WARD)
    assert create_shortcut(WARD, platform="win32") == link
    assert list(link.parent.iterdir()) == [link]


def test_a_link_that_garbles_the_path_is_reported_and_the_batch_file_stays(monkeypatch):
    batch = earlier_batch_file(daily_links()[0], daily_command(WARD))
    monkeypatch.setattr(ShellLink, "GetPath", lambda link, flags: "Sahin/pythonw.exe", raising=False)
    with pytest.raises(InputError, match="could not be changed"):
        start_at_login(WARD, True, "win32")
    assert list(batch.parent.iterdir()) == [batch]


def test_installing_renews_the_shortcuts_that_exist_and_adds_none():
    login, desktop = daily_links()
    batch = earlier_batch_file(
        login, ["clone/python.exe", "-m", "screens", "--daily", "--data-dir", str(WARD)]
    )
    assert installation.main(["installed"]) == 0
    assert (starts_at_login(WARD, "win32"), batch.exists(), desktop.exists()) == (True, False, False)


@pytest.mark.parametrize("make", [write_link, earlier_batch_file])
def test_a_removal_deletes_its_own_shortcuts_and_leaves_another_installations(tmp_path, make):
    login, desktop = daily_links()
    make(login, daily_command(WARD))
    make(desktop, another := ["clone/pythonw.exe", *daily_command(WARD)[1:]])
    assert installation.main(["removed", str(tmp_path)]) == 0
    assert (list(login.parent.iterdir()), linked_command(desktop)) == ([], another)


@pytest.mark.parametrize("usual", [True, False])
def test_a_newer_versions_data_is_found_and_left_untouched(tmp_path, usual):
    folder = data_folder(None if usual else tmp_path / WARD)
    if not usual:
        start_at_login(folder, True, "win32")
    assert (installation.main(["check"]), folder.exists()) == (0, False)
    open_database(folder).close()
    assert installation.main(["check"]) == 0
    database = open_database(folder)
    with database.atomic():
        database.execute("UPDATE _sqlite_migrations SET name = 'later' WHERE rowid = 1")
    database.close()
    before = {path: path.stat().st_mtime_ns for path in folder.iterdir()}
    assert installation.main(["check"]) == 5
    assert {path: path.stat().st_mtime_ns for path in folder.iterdir()} == before


def test_a_damaged_database_does_not_stand_in_the_way_of_installing():
    (folder := data_folder(None)).mkdir()
    (folder / "workstation.sqlite").write_text("No database." * 100)
    assert installation.main(["check"]) == 0
