"""Installs, uses, upgrades and removes a built installer under Wine, in a network of its own with no way out.

It needs micromamba, and Debian's wine, wine64, binutils-mingw-w64-x86-64, iproute2, xvfb and xauth.
"""

import argparse
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from build import RECIPE, ROOT, SITE, fetch_for_windows

from workstation import __version__

# The western code page has the umlaut, and lacks the first letter.
_USER = "Şahin Müller"
_IN_USE = 3
_TOO_OLD = 5
_FOLDER = 6
_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\bci-workstation"
_PATIENCE_S = 900
_BINUTILS = "x86_64-w64-mingw32-"
_TURNED_OFF = "mscoree,mshtml,winedbg.exe,winemenubuilder.exe,wbemprox"
_COLOUR_PROFILES = [
    "OpenColorProfileW",
    "WcsCreateIccProfile",
    "GetColorProfileFromHandle",
    "CloseColorProfile",
]
_TICKING = """
from workstation.store.database.opening import data_folder
from workstation.system.shortcut import start_at_login, starts_at_login
for wanted in (False, True, True):
    print(starts_at_login(data_folder(None)))
    start_at_login(data_folder(None), wanted)
"""
_failures: list[str] = []


class Computer:
    """A Wine prefix whose user has a space and letters beyond ASCII in their name."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.drive = scratch / "prefix" / "drive_c"
        self.user = self.drive / "users" / _USER
        self.installed = self.user / "AppData" / "Local" / "Programs" / "BCI Workstation"
        self.program = self.installed / "bciw-program"
        self.data = self.user / "AppData" / "Local" / "bci-workstation"
        self.startup = self.user / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/StartUp"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        self.environment = inherited | {
            "HOME": str(scratch),
            "USER": _USER,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(scratch / "prefix"),
            "WINEDEBUG": "-all",
            # No Mono, Gecko, debugger or Linux menu entries. Wine's own ucrtbase lacks what numpy needs,
            # and its WMI crashes Python's `platform`, which can do without.
            "WINEDLLOVERRIDES": f"{_TURNED_OFF}=d;ucrtbase,mscms=n,b",
            "LSLAPICFG": f"Z:{ROOT / 'resources' / 'lsl_this_machine.cfg'}",
            # What another Python might have left, and ours must ignore.
            "PYTHONHOME": "C:\\nowhere",
            "PYTHONPATH": "C:\\nowhere",
        }

    def start(self, *command: object) -> "subprocess.Popen[bytes]":
        nowhere = subprocess.DEVNULL
        return subprocess.Popen(
            [*map(str, command)], env=self.environment, stdin=nowhere, stdout=nowhere, stderr=nowhere
        )

    def run(self, *command: object) -> int:
        return self.start(*command).wait(_PATIENCE_S)

    def restart(self) -> None:
        """Ends the processes of this prefix, and no others, and starts Wine again."""
        for option in ("-k", "-w", "-p"):
            self.run("wineserver", option)
        # Wine's services would hold a command's output open if they started with it.
        self.run("wine", "winecfg", "-v", "win10")

    def output(self, *command: object) -> str:
        done = subprocess.run(
            ["wine", *map(str, command)],
            env=self.environment,
            input=b"",
            # Under Wine, Python needs pipes for all three streams.
            capture_output=True,
            timeout=_PATIENCE_S,
        )
        if done.returncode:
            print(done.stderr.decode(errors="replace"), file=sys.stderr)
        return done.stdout.decode(errors="replace").strip()

    def windows_path(self, path: Path) -> str:
        return "C:\\" + "\\".join(path.relative_to(self.drive).parts)

    def python(self, script: str) -> str:
        return self.output(self.program / "python.exe", "-c", script)

    def bciw(self, *arguments: str) -> str:
        return self.output("cmd", "/c", "call", self.windows_path(self.installed / "bciw.cmd"), *arguments)

    def uninstall(self) -> int:
        """Runs a copy, as the uninstaller itself does, but so that its exit status can be had."""
        shutil.copy(self.installed / "uninstall.exe", self.drive / "uninstall.exe")
        # NSIS wants the folder without quotes, and Wine would add them to an argument with a space.
        folder = f"_?={self.windows_path(self.installed)}".split(" ")
        return self.run("wine", self.drive / "uninstall.exe", "/S", *folder)

    def refusal(self) -> str:
        return "".join(path.read_text("utf-16") for path in self.drive.rglob("bci-workstation-setup.txt"))

    def shortcuts(self) -> list[Path]:
        # Wine's desktop may be a link, which a search does not follow.
        desktop, menu = self.user / "Desktop", self.user / "AppData" / "Roaming"
        return [*desktop.glob("BCI Workstation*.lnk"), *menu.rglob("BCI Workstation*.lnk")]

    def windows(self) -> list[int]:
        """Returns the ids of the processes that show daily use from an installed copy."""
        return [
            process.pid
            for process in psutil.process_iter(["cmdline"])
            if "--daily" in (words := process.info["cmdline"] or ()) and words[0].endswith("pythonw.exe")
        ]

    def is_registered(self) -> bool:
        return self.run("wine", "reg", "query", _KEY) == 0

    def list_as_version(self, version: str) -> None:
        self.run("wine", "reg", "add", _KEY, "/v", "DisplayVersion", "/d", version, "/f")

    def mend_wine(self) -> None:
        """Stands in for three libraries of Windows 10 that Wine 8 lacks, wholly or in part."""
        system, icu = self.drive / "windows" / "system32", self.scratch / "icu" / "Library" / "bin"
        for library in [*icu.glob("icuuc?*.dll"), *icu.glob("icudt?*.dll")]:
            shutil.copy(library, system)
        (real,) = icu.glob("icuuc?*.dll")
        listing = subprocess.check_output([f"{_BINUTILS}objdump", "-p", real], text=True)
        converters = re.findall(r"(?i)\] ((ucnv_\w+)_\d+)$", listing, re.MULTILINE)
        forwarders = {
            "icuuc": [f"{plain} = {real.stem}.{numbered}" for numbered, plain in converters],
            "bcryptprimitives": ["ProcessPrng = advapi32.SystemFunction036"],
            # Qt then finds no colour profile for the screen.
            "mscms": [f"{name} = fail" for name in _COLOUR_PROFILES],
        }
        code = self.scratch / "fail.o"
        returns_null = b".globl fail\nfail: xor %eax, %eax\nret\n"
        subprocess.run([f"{_BINUTILS}as", "-o", code], input=returns_null, check=True)
        for name, exports in forwarders.items():
            definition = self.scratch / f"{name}.def"
            definition.write_text("\n".join([f"LIBRARY {name}.dll", "EXPORTS", *exports, ""]))
            link = [f"{_BINUTILS}ld", "--shared", "-e", "0", "-o", system / f"{name}.dll", code, definition]
            subprocess.run(link, check=True)


def expect(what: str, holds: object, seen: object = "") -> None:
    """Reports one finding. The trial goes on after a failure, since it is slow to repeat."""
    if not holds:
        _failures.append(what)
    print(f"ok: {what}" if holds else f"FAILED: {what}. {seen}", flush=True)


def contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def expect_refusal(
    computer: Computer, what: str, attempt: Callable[[], int], status: int, reason: str
) -> None:
    def files() -> set[Path]:
        return {path for path in computer.installed.rglob("*") if "__pycache__" not in path.parts}

    before = files()
    seen = attempt(), computer.refusal(), files() ^ before
    expect(f"It refuses {what}, and says why", seen[0] == status and reason in seen[1] and not seen[2], seen)


def refuse_a_strangers_folder(computer: Computer, installer: Path) -> None:
    for name in ("licences.txt", "bciw-old/notes.txt"):
        (path := computer.drive / "Tools" / name).parent.mkdir(exist_ok=True)
        path.write_text("Somebody else's.")
    before = contents(computer.drive / "Tools")
    attempt = partial(computer.run, "wine", installer, "/S", r"/D=C:\Tools")
    expect_refusal(computer, "a folder with other files", attempt, _FOLDER, "did not install")
    expect("That folder is as it was", contents(computer.drive / "Tools") == before)


def install(computer: Computer, installer: Path) -> None:
    status = computer.run("wine", installer, "/S")
    if status or not computer.program.is_dir():
        sys.exit(f"FAILED: It did not install, with status {status}. {computer.refusal()}")
    expect("It adds four shortcuts", len(computer.shortcuts()) == 4, computer.shortcuts())
    expect("It is among the installed programs", computer.is_registered())
    listed = (computer.installed / "licences.txt").read_text("utf-8")
    expect(
        "It lists the licences",
        all(name in listed for name in ("\npiper-tts ", "\nav ", "FFmpeg", "libheif")),
    )


def use(computer: Computer) -> None:
    answer = computer.bciw("simulate", "--profile=typical", "--paradigm=matrix", "--text=HELLO", "--json")
    expect("The simulated patient writes through bciw", '"typed": "HELLO"' in answer, answer)
    checks = json.loads(computer.bciw("doctor", "--json"))["checks"]
    failed = [check for check in checks if not check["ok"] and check["name"] != "sound"]
    expect("The doctor finds nothing, the loudspeaker aside", not failed, failed)
    lines = computer.output(computer.program / "python.exe", f"Z:{RECIPE / 'native_libraries.py'}")
    expect("No native library crashes", lines.endswith("all_were_tried: ok"), lines)
    for name, _, outcome in (line.partition(": ") for line in lines.splitlines()[:-1]):
        expect(name.replace("_", " "), outcome == "ok", outcome)


def use_the_window(computer: Computer) -> None:
    report = computer.scratch / "window.json"
    computer.run("wine", computer.program / "pythonw.exe", f"Z:{RECIPE / 'in_the_window.py'}", f"Z:{report}")
    expect("The window's run ends well", report.exists(), f"See {computer.data / 'logs'}")
    if not report.exists():
        return
    seen = json.loads(report.read_bytes())
    expect(f"Without a console, the simulated patient says {seen['said']!r} in the window", seen["said"])
    expect("Qt used its Windows platform", seen["platform"] == "windows", seen)
    expect(
        "Only the bundled packages are in reach", all("bciw-program" in each for each in seen["path"]), seen
    )
    logs = {path.stem for path in (computer.data / "logs").glob("*.log")}
    expect(
        f"The child processes ran: {', '.join(sorted(logs))}", {"engine", "guardian", "siren"} <= logs, logs
    )


def refuse_what_would_harm(computer: Computer, installer: Path) -> None:
    again = partial(computer.run, "wine", installer, "/S")
    expect_refusal(computer, "a second folder", partial(again, r"/D=C:\Second"), _FOLDER, "is installed in")
    computer.list_as_version("10.0.0")
    expect_refusal(computer, "to replace a newer version", again, _TOO_OLD, "Version 10.0.0 is installed")
    computer.list_as_version(__version__)
    (ward := computer.program / "ward").mkdir()
    (ward / "workstation.sqlite").touch()
    for name, attempt in (("an upgrade", again), ("a removal", computer.uninstall)):
        expect_refusal(computer, f"{name} that would delete data", attempt, _FOLDER, r"\ward holds patients'")
    shutil.rmtree(ward, ignore_errors=True)


def refuse_newer_data(computer: Computer, installer: Path) -> None:
    def change(statement: str) -> None:
        with closing(sqlite3.connect(computer.data / "workstation.sqlite")) as database, database:
            database.execute(statement)

    change(
        "INSERT INTO _sqlite_migrations (migration_set, name) "
        "SELECT migration_set, 'later' FROM _sqlite_migrations LIMIT 1"
    )
    attempt = partial(computer.run, "wine", installer, "/S")
    expect_refusal(computer, "a newer version's data", attempt, _TOO_OLD, "cannot open it")
    change("DELETE FROM _sqlite_migrations WHERE name = 'later'")


def upgrade(computer: Computer, installer: Path) -> None:
    """Upgrades what passes for an earlier version, with that version's batch files."""
    computer.list_as_version("0.2.0")
    folder = computer.windows_path(computer.data)
    command = f'"C:\\clone\\pythonw.exe" "-m" "screens" "--daily" "--data-dir" "{folder}"'
    batches = [place / "BCI Workstation daily.cmd" for place in (computer.startup, computer.user / "Desktop")]
    for batch in batches:
        batch.write_text(f'@chcp 65001 >nul\r\n@start "" {command}\r\n', "utf-8")
    (stale := computer.program / SITE / "workstation" / "stale.py").touch()
    data = contents(computer.data)
    expect("It upgrades", computer.run("wine", installer, "/S") == 0, computer.refusal())
    left = sorted(path.name for path in computer.installed.iterdir() if path.is_dir())
    expect("Nothing of the old version stays", not stale.exists() and left == ["bciw-program"], left)
    expect("The upgrade leaves the data as it was", data and contents(computer.data) == data)
    replaced = all(batch.with_suffix(".lnk").exists() and not batch.exists() for batch in batches)
    expect("Links have taken the place of the batch files", replaced)
    ticks = computer.python(_TICKING).split()
    expect("Start at log-in is on, and can be turned off and on", ticks == ["True", "False", "True"], ticks)


def refuse_while_running(computer: Computer, installer: Path) -> None:
    # The window writes this once it is running.
    (reserve := computer.data / "reserve").unlink(missing_ok=True)
    # Wine then opens what is in the Startup folder, as Windows does at a log-in.
    computer.start("wine", "wineboot")
    expect("A log-in opens the program on its data", _appears(reserve))
    windows = computer.windows()
    again = partial(computer.run, "wine", installer, "/S")
    for name, attempt in (
        ("an upgrade", again),
        ("another folder", partial(again, r"/D=C:\Second")),
        ("a removal", computer.uninstall),
    ):
        expect_refusal(computer, f"{name} while it runs", attempt, _IN_USE, "relying on its alarm")
    expect("It still runs", windows and computer.windows() == windows)
    computer.restart()


def _appears(path: Path) -> bool:
    deadline_s = time.monotonic() + _PATIENCE_S / 2
    while not path.exists() and time.monotonic() < deadline_s:
        time.sleep(0.2)
    return path.exists()


def remove(computer: Computer) -> None:
    data = contents(computer.data)
    (own := computer.installed / "notes.txt").touch()
    expect("It is removed", computer.uninstall() == 0, computer.refusal())
    left = list(computer.installed.glob("*"))
    expect("Only a file that it did not install is left", left == [own], left)
    gone = not (computer.shortcuts() or computer.is_registered())
    expect("Its shortcuts, its log-in entry and its registration are gone", gone, computer.shortcuts())
    expect("The removal leaves the data as it was", data and contents(computer.data) == data)


def try_out(installer: Path, scratch: Path) -> None:
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    computer = Computer(scratch)
    (scratch / "prefix").mkdir()
    try:
        computer.restart()
        computer.mend_wine()
        refuse_a_strangers_folder(computer, installer)
        install(computer, installer)
        use(computer)
        use_the_window(computer)
        # Nobody has finished the watch, so the guardian rings on.
        computer.restart()
        refuse_what_would_harm(computer, installer)
        refuse_newer_data(computer, installer)
        upgrade(computer, installer)
        refuse_while_running(computer, installer)
        remove(computer)
    finally:
        computer.run("wineserver", "-k")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("installer", type=Path)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="work in this new folder, and keep it")
    parser.add_argument("--cut-off", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if not options.installer.is_file():
        parser.error(f"{options.installer} is not a file.")
    if options.cut_off:
        try_out(options.installer.resolve(), options.keep)
        return 1 if _failures else 0
    with TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        scratch = (options.keep or Path(temporary)).resolve()
        scratch.mkdir(exist_ok=not options.keep)
        fetch_for_windows(scratch / "icu", "icu")
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1366x768x24"]
        itself = [sys.executable, __file__, options.installer, "--keep", scratch, "--cut-off"]
        return subprocess.call(["unshare", "--map-root-user", "--net", *screen, *itself])


if __name__ == "__main__":
    sys.exit(main())
