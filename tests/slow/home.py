"""The whole program in processes of its own, on a real X server, with a patient at Rest."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

from tests.cut_off import rings
from tests.processes import role_of
from tests.sound_server import wait_for
from workstation.safety.watch import Watched
from workstation.safety.watch_files import store_watch
from workstation.sessions.recovery import daily_patient
from workstation.store.store import Store

LIMIT_S = 8.0


@contextmanager
def server(*command):
    """Yields its process, and the first line that it prints."""
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.send_signal(signal.SIGCONT)
            process.terminate()


class Program:
    def __init__(self, folder, desk, ear, x_server, display):
        self.x_server, self.display = x_server, display
        self._folder, self._desk, self._ear = folder, desk, ear
        self._started = []

    def start(self):
        own = {"BCIW_TEST_DESK": str(self._desk), "BCIW_TEST_LIMIT_S": str(LIMIT_S)}
        self._started.append(
            subprocess.Popen(
                [sys.executable, "-m", "tests.slow.daily_program", self._folder],
                cwd=Path(__file__).parents[2],
                env=os.environ | own | {"DISPLAY": self.display, "QT_QPA_PLATFORM": "xcb"},
                start_new_session=True,
                # Under nohup it would inherit a deafness to SIGHUP.
                preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
            )
        )

    def processes(self):
        """All that have come from this one start, whoever their parent is by now."""
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                if process.environ().get("BCIW_TEST_DESK") == str(self._desk):
                    found.append(process)
        return found

    def find(self, role):
        for process in self.processes():
            with suppress(psutil.Error):
                if role_of(process) == role:
                    return process
        return None

    def kill_all(self):
        while everything := self.processes():
            for end in (psutil.Process.suspend, psutil.Process.kill):
                for process in everything:
                    with suppress(psutil.Error):
                        end(process)
        for process in self._started:
            process.wait()

    def do(self, what):
        if what == "call":
            (self._desk / "calls").touch()
        (self._desk / "order").write_text(what)
        (self._desk / "order").replace(self._desk / f"do-{time.monotonic_ns()}")

    def seen(self):
        with suppress(FileNotFoundError):
            return json.loads((self._desk / "seen").read_text())
        return {"pid": None, "time": 0, "text": "", "can_call": False, "rings": False}

    def see(self, text, patience_s=60):
        wait_for(lambda: text in self.seen()["text"], patience_s)

    def settles(self, after=None):
        """Waits until a window, other than the one with the id `after`, is quiet and the patient can call."""

        def is_quiet():
            seen = self.seen()
            return seen["pid"] != after and seen["can_call"] and not (seen["rings"] or rings(self._ear))

        wait_for(is_quiet, 150)


@contextmanager
def home(folder, scratch, ear):
    """It starts as after a power cut, which is the quickest way to a patient at Rest."""
    with Store(folder) as store:
        patient, prescription = daily_patient(store)
    store_watch(folder, Watched(patient.id, prescription.paradigm))
    (desk := scratch / "desk").mkdir()
    screen = ("-nolisten", "tcp", "-screen", "0", "1280x760x24")
    with server("Xvfb", "-displayfd", "1", *screen) as (x_server, number):
        program = Program(folder, desk, ear, x_server, f":{number}")
        try:
            program.start()
            program.settles()
            yield program
        finally:
            program.kill_all()
