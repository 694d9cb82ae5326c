"""The installer's recipe, as far as it can be checked without building it, and Linux's menu entry."""

import configparser
import re
import runpy
import shlex
import subprocess
import sys
from importlib.metadata import PathDistribution
from pathlib import Path
from types import SimpleNamespace

import pytest

from models.language.built_in import _word_list
from models.language.folders import LANGUAGES, rules_of
from screens.main import main
from workstation.system import doctor

ROOT = Path(__file__).parents[1]
RECIPE = ROOT / ".ci" / "installer"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="The menu entry is Linux's.")


@pytest.fixture(scope="module")
def build():
    return SimpleNamespace(**runpy.run_path(str(RECIPE / "build.py")))


def package(folder, name, version, *fields):
    (info := folder / f"{name}-{version}.dist-info").mkdir()
    (info / "METADATA").write_text("\n".join([f"Name: {name}", f"Version: {version}", *fields, ""]))
    return PathDistribution(info)


def test_every_part_of_qt_that_the_screens_import_is_kept(build):
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "screens").rglob("*.py"))
    modules = set(re.findall(r"PySide6(?:\.| import )Qt(\w+)", source))
    assert "Widgets" in modules
    needed = [name for module in modules for name in (f"Qt{module}.pyd", f"Qt6{module}.dll")]
    assert [name for name in needed if not build.is_kept(f"{build.SITE}/PySide6/{name}")] == []


def test_every_languages_data_is_kept(build):
    needed = [f"pocketsphinx/{rules_of('en').trigram['pocketsphinx']}"]
    for language in LANGUAGES:
        needed += [
            f"wordfreq/data/{_word_list(language).name}",
            f"espeakng_loader/espeak-ng-data/{rules_of(language).voice}_dict",
        ]
    needed += [f"PySide6/translations/qtbase_{language}.qm" for language in ("en", "de", "tr")]
    assert [path for path in needed if not build.is_kept(f"{build.SITE}/{path}")] == []


def test_the_stubs_from_which_mne_loads_its_modules_are_kept(build):
    assert build.is_kept(f"{build.SITE}/mne/io/__init__.pyi")


def test_pruning_goes_by_the_last_match_and_leaves_no_empty_folder(build, tmp_path):
    kept = ["PySide6/Qt6Core.dll", "brainflow/lib/BoardController.dll"]
    for name in [
        *kept,
        "PySide6/Qt6QmlCore.dll",
        "PySide6/qml/a/b.qml",
        "brainflow/lib/BoardController32.dll",
    ]:
        (path := tmp_path / build.SITE / name).parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    build.prune(tmp_path)
    site = tmp_path / build.SITE
    left = {path.relative_to(site).as_posix() for path in site.rglob("*")}
    assert left == {*kept, "PySide6", "brainflow", "brainflow/lib"}


def test_a_version_that_is_not_pinned_is_found(build, tmp_path):
    pinned = re.search(r"pydantic_core==(.*)", build.CONSTRAINTS.read_text(encoding="utf-8"))[1]
    found = [("Pydantic-Core", pinned), ("numpy", "1.0"), ("stranger", "2"), ("bci-workstation", "9")]
    assert build.unpinned(package(tmp_path, *each) for each in found) == ["numpy==1.0", "stranger==2"]


def test_the_list_of_licences_reads_each_way_of_naming_one(build, tmp_path):
    classifier = "Classifier: License :: OSI Approved :: BSD License"
    packages = [
        package(tmp_path, "a", "1", "License-Expression: GPL-3.0-or-later", classifier),
        package(tmp_path, "b", "2", "License: Copyright\n        and a long text", classifier),
        package(tmp_path, "c", "3", "License: MIT"),
        package(tmp_path, "d", "4"),
    ]
    assert build.licence_list([("python", "3.13", "Python-2.0")], packages).splitlines()[-5:] == [
        "a 1: GPL-3.0-or-later",
        "b 2: BSD License",
        "c 3: MIT",
        "d 4: it names none",
        "python 3.13: Python-2.0",
    ]


def test_the_installer_deletes_whole_folders_only_if_they_are_its_own():
    script = (RECIPE / "setup.nsi").read_text(encoding="utf-8")
    assert set(re.findall(r"(?i)RMDir /r (.*)", script)) == {'"${NEW}"', '"${OLD}"'}


def test_an_installation_that_fails_half_way_leaves_its_folder_and_then_deletes_it():
    script = (RECIPE / "setup.nsi").read_text(encoding="utf-8")
    assert "Function .onInstFailed\n  !insertmacro TakeBack\n" in script
    steps = re.search(r"(?s)!macro TakeBack\n(.*?)!macroend", script)[1].split()
    assert steps[:5] == ["SetOutPath", '"$TEMP"', "RMDir", "/r", '"${NEW}"']


@on_linux
def test_the_menu_entry_starts_the_program(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "Jürgen Öz"))
    assert main(["--add-to-menu"]) == 0
    entries = configparser.ConfigParser(interpolation=None)
    entries.read(tmp_path / "Jürgen Öz" / "applications" / "bci-workstation.desktop", encoding="utf-8")
    entry = entries["Desktop Entry"]
    assert Path(entry["Icon"]).is_file()
    said = subprocess.check_output([*shlex.split(entry["Exec"]), "--version"], cwd=tmp_path, text=True)
    assert said.startswith(entry["Name"])


@on_linux
def test_a_menu_entry_that_cannot_be_made_is_explained(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with pytest.raises(SystemExit):
        main(["--add-to-menu", "--data-dir", str(tmp_path)])
    assert "takes no other option" in capsys.readouterr().err
    (tmp_path / "applications").touch()
    assert main(["--add-to-menu"]) == 2
    assert "could not be written" in capsys.readouterr().err


def test_the_doctor_does_not_advise_pip_where_there_is_none(monkeypatch):
    monkeypatch.setitem(sys.modules, "pip", None)
    assert doctor._reinstall("pylsl") == "Install the workstation again."
