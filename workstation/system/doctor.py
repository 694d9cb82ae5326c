"""Checks that this computer is ready for use. It opens no window, makes no sound and changes no data."""

import os
import shutil
import sqlite3
import subprocess
import sys
import uuid
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

from sqlite_utils import Database

from devices.amplifiers.lsl_discovery import own_configuration
from models.errors import InputError
from models.language.folders import FOLDER_FAULTS, LANGUAGES, rules_of
from workstation.store.archives.backups import backup_warning
from workstation.store.computer.amplifier_setup import AmplifierSetup
from workstation.store.computer.remote_alarm import REMOTE_ALARM
from workstation.store.database.damage import has_held_patients, whole_json
from workstation.store.database.disk import LOW_BYTES
from workstation.store.database.opening import DATABASE, data_folder
from workstation.store.database.readable import STRUCTURE, damaged_tables
from workstation.store.database.schema import MIGRATIONS, is_from_newer_version
from workstation.store.patient_files.connections import CONNECTIONS
from workstation.store.pin import PIN_FILE
from workstation.store.upkeep.integrity import Item, flaws_in, items_of
from workstation.system.system_libraries import missing_packages, needs_x11

_Outcome: TypeAlias = tuple[str, str]
"""The finding, and its fix if it needs one."""

_PATIENCE_S = 10.0
_RESTORE = "Copy the whole data folder somewhere safe, then restore it from your latest backup."
_MEND = "Run bciw restore with your latest backup: it mends these, and removes nothing."
_SET_UP_AGAIN = {
    REMOTE_ALARM: "Set it up again, under Clinic, Alarm in another room.",
    f"patients/*/{CONNECTIONS}": "Set up this patient's contacts and room controls again.",
    PIN_FILE: "Close the program, delete that file, and set a new PIN.",
}


@dataclass(frozen=True)
class Check:
    """One of the doctor's findings, with its fix if it needs one."""

    name: str
    finding: str
    fix: str

    @property
    def ok(self) -> bool:
        return not self.fix


def examine(data_dir: Path | None) -> list[Check]:
    folder = data_folder(data_dir)
    return [check(name, folder) for name in _CHECKS]


def check(name: str, folder: Path) -> Check:
    run, fix = _CHECKS[name]
    try:
        return Check(name, *run(folder))
    except Exception as error:  # A broken library can raise anything, and the other checks must still run.
        return Check(name, f"The check failed: {' '.join(str(error).split())[:200] or repr(error)}", fix)


def _reinstall(package: str) -> str:
    # The Windows installer leaves pip out.
    if not find_spec("pip"):
        return "Install the workstation again."
    return f"Run: {sys.executable} -m pip install --force-reinstall --no-deps {package}"


def _lsl() -> _Outcome:
    from devices.amplifiers.lsl_library import pylsl

    source = uuid.uuid4().hex
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo("bciw doctor", "Test", 1, 0, "float32", source))
    for found in pylsl.resolve_byprop("source_id", source, timeout=_PATIENCE_S):
        inlet = pylsl.StreamInlet(found, recover=False)
        inlet.open_stream(_PATIENCE_S)
        outlet.push_sample([1.0])
        sample, _ = inlet.pull_sample(_PATIENCE_S)
        inlet.close_stream()
        if sample == [1.0]:
            return f"A test stream was found and read, with the settings in {own_configuration()}.", ""
    return (
        "A test stream on this computer could not be found or read.",
        f"Let Python use ports 16571 to 16604 in the firewall, and check {own_configuration()}.",
    )


def _brainflow() -> _Outcome:
    from devices.brainflow_library import BoardShim

    return f"BrainFlow {BoardShim.get_version()} loads. No board was opened.", ""


def _sound() -> _Outcome:
    try:
        import sounddevice
    except OSError:
        linux = "On Debian or Ubuntu, run: sudo apt-get install libportaudio2"
        return "PortAudio is missing.", linux if sys.platform == "linux" else _reinstall("sounddevice")
    except Exception:  # PortAudio starts on import, and fails if the sound system does.
        return "The sound system does not start.", "Plug in a loudspeaker, and restart the sound system."
    try:
        device = sounddevice.query_devices(kind="output")
        sounddevice.check_output_settings(channels=min(2, device["max_output_channels"]))
    except (sounddevice.PortAudioError, ValueError):
        return (
            "No loudspeaker was found, so speech and the alarm would be silent.",
            "Plug in a loudspeaker or headphones, and choose them as the system's output.",
        )
    return f"Sound would go to {device['name']}. Its volume was not tested.", ""


def _speech() -> _Outcome:
    from devices.sound.speech import synthesize

    voices = [rules_of(language).voice for language in LANGUAGES]
    if mute := [voice for voice in voices if not synthesize("1", voice, 16_000).any()]:
        return f"These voices are silent: {', '.join(mute)}.", _reinstall("espeakng-loader")
    return f"These voices work: {', '.join(voices)}.", ""


def _prediction() -> _Outcome:
    from models.language.built_in import built_in

    if FOLDER_FAULTS:
        return " ".join(FOLDER_FAULTS.values()), "Mend that file. Until then its language is left out."
    sizes = [len(built_in(language).words) for language in LANGUAGES]
    return f"The {len(sizes)} dictionaries load, with {sum(sizes):,} words.", ""


def _display() -> _Outcome:
    if missing := missing_packages(needs_x11()):
        return (
            "System libraries for the window are missing.",
            f"On Debian or Ubuntu, run: sudo apt-get install {' '.join(missing)}",
        )
    if sys.platform == "linux" and needs_x11() and not os.environ.get("DISPLAY"):
        return "There is no screen: DISPLAY is not set.", "Start the workstation from the computer's desktop."
    # In a process of its own, because Qt aborts one in which it cannot start.
    script = "from PySide6 import QtGui; app = QtGui.QGuiApplication([]); "
    script += "print(len(app.screens()), len(QtGui.QFontDatabase.families()))"
    probe = subprocess.run(
        [sys.executable, "-c", script],
        capture_output=True,
        text=True,
        errors="replace",
        timeout=60,
        check=False,
    )
    if probe.returncode:
        cause = " ".join(probe.stderr.split())[-300:]
        return (
            f"Qt does not start: {cause}",
            "Start from the desktop with QT_QPA_PLATFORM unset, or reinstall PySide6-Essentials.",
        )
    screens, fonts = map(int, probe.stdout.split()[-2:])
    if not fonts:
        return "No font is installed.", "On Debian or Ubuntu, run: sudo apt-get install fonts-dejavu-core"
    return f"Qt starts. Screens found: {screens}.", ""


def _disk(folder: Path) -> _Outcome:
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        return (
            f"{nearest} is not a folder that you can write to.",
            "Change its permissions, or choose another data folder with --data-dir.",
        )
    if (free := shutil.disk_usage(nearest).free) < LOW_BYTES:
        return f"Only {free // 10**6} MB are free for {folder}.", "Free at least 1 GB on that disk."
    return f"{free / 10**9:.1f} GB are free for {folder}.", ""


def _store(folder: Path) -> _Outcome:
    if not ((path := folder / DATABASE).is_file() and path.stat().st_size):
        if has_held_patients(folder):
            return f"{path} is empty or missing.", _RESTORE
        return f"There is no store in {folder} yet; the first start makes one.", ""
    # Even a read-only connection creates the log's files, unless it is told that nobody writes.
    mode = "mode=ro" if path.with_name(f"{DATABASE}-wal").exists() else "immutable=1"
    with closing(sqlite3.connect(":memory:")) as copy:
        with closing(sqlite3.connect(f"{path.as_uri()}?{mode}", uri=True, timeout=_PATIENCE_S)) as stored:
            stored.backup(copy)
        if damaged := damaged_tables(copy):
            where = "its structure" if STRUCTURE in damaged else ", ".join(sorted(damaged))
            return f"{path} is damaged, in {where}.", _RESTORE
        database = Database(copy, execute_plugins=False)
        if is_from_newer_version(database):
            return f"{folder} was written by a newer BCI Workstation.", "Update this one."
        older = " It is from an older version; the next start brings it up to date." * bool(
            MIGRATIONS.pending(database)
        )
        items = [item for item in items_of(folder, copy) if item.needed or item.present]
        paradigms = dict(copy.execute("SELECT id, paradigm FROM models"))
    if flawed := [item for item in items if not (item.is_sound() and _opens(item, paradigms))]:
        return flaws_in(flawed), _MEND
    for pattern, fix in _SET_UP_AGAIN.items():
        if unreadable := [path for path in folder.glob(pattern) if not whole_json(path)]:
            return f"{unreadable[0]} is damaged.", fix
    if late := backup_warning(folder):
        return late, "Check the backups' folder, under Clinic, Storage."
    try:
        AmplifierSetup.load(folder)
    except InputError as error:
        return str(error), "Delete that file, then set the channel maps again on the Amplifier page."
    recordings, models = (sum(item.kind == kind for item in items) for kind in ("recording", "model"))
    return (
        f"The database in {folder} is sound.{older} "
        f"Recordings: {recordings}, and models: {models}. All open.",
        "",
    )


def _opens(item: Item, paradigms: dict[str, str]) -> bool:
    from devices.recordings.reading import read_recording
    from workstation.calibration.families import family_of

    try:
        if item.kind == "model":
            family_of(paradigms[item.id]).load(item.paths[0].with_suffix(""))
        elif item.kind == "recording":
            read_recording(item.paths[0], streamed=True)
    except InputError:
        return False
    return True


# Each check, and the fix for when it cannot even run.
_CHECKS: dict[str, tuple[Callable[[Path], _Outcome], str]] = {
    "lsl": (lambda folder: _lsl(), _reinstall("pylsl")),
    "brainflow": (lambda folder: _brainflow(), _reinstall("brainflow")),
    "sound": (lambda folder: _sound(), _reinstall("sounddevice")),
    "speech": (lambda folder: _speech(), _reinstall("espeakng-loader")),
    "prediction": (lambda folder: _prediction(), "Install the workstation again."),
    "display": (lambda folder: _display(), _reinstall("PySide6-Essentials")),
    "disk": (_disk, "Choose another data folder with --data-dir."),
    "store": (_store, _RESTORE),
}
