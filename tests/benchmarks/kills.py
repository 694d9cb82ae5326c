"""Kills the whole program at random moments while the simulated patient writes, and looks at what is left."""

import os
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import mne
import numpy as np

from tests.benchmarks import print_table
from workstation.offline.simulated_session import SimulatedSession
from workstation.safety.watch_files import store_alarm, store_watch
from workstation.store.store import Store, own_store
from workstation.store.upkeep.recovery import recover

KILLS = 100
# It reports each selection only once the engine has told the window of it.
VICTIM = """
import sys
from itertools import cycle
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from paradigms.wording import wording
from screens.clinician_window import ClinicianWindow
from workstation.store.store import own_store
from workstation.records.run_plan import Intent
from pathlib import Path

application, sentences = QApplication([]), cycle(wording("en").care)
with own_store(Path(sys.argv[1])) as store:
    window = ClinicianWindow(store)
    bedside = window.bedside
    bedside.choose(store.patients()[0])
    bedside.observe(speed=50.0)

    def follow(news):
        if bedside.engine.amplifier and not bedside.runs.running:
            bedside.runs.start("free", intent=Intent("speak", next(sentences)))
            print("run", bedside.engine.runs[0].plan.run_id, flush=True)
        elif type(news).__name__ == "RunView":
            print("at", news.seconds, news.last.trial if news.last else 0, flush=True)
        elif type(news).__name__ == "Said":
            bedside.stop()

    bedside.listeners.append(follow)
    application.exec()
"""


def kill_once(folder, after_s):
    """Returns, by run, the seconds and the trial that had been reported last."""
    environment = os.environ | {
        "QT_QPA_PLATFORM": "offscreen",
        "ALSA_CONFIG_PATH": str(Path(__file__).parents[1] / "no_loudspeaker.conf"),
    }
    command = [sys.executable, "-c", VICTIM, folder]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=environment, start_new_session=True
    ) as victim:
        # Most kills count from the first run's start; the rest strike while the program is still opening.
        first = victim.stdout.readline() if after_s > 0 else ""
        time.sleep(abs(after_s))
        os.killpg(victim.pid, signal.SIGKILL)
        # Or the guardian would ring on.
        store_watch(Path(folder), None)
        store_alarm(Path(folder), None)
        lines = [line.split() for line in [first, *victim.stdout] if line.endswith("\n")]
    reported = {}
    for kind, *values in lines:
        if kind == "run":
            run_id = values[0]
        else:
            reported[run_id] = float(values[0]), int(values[1])
    return reported


def main():
    random, counts, checked = np.random.default_rng(0), Counter(), set()
    with TemporaryDirectory() as name:
        with Store(folder := Path(name)) as store:
            session = SimulatedSession(store, "typical", 0)
            session.calibrate()
        for _ in range(KILLS):
            reported = kill_once(folder, random.uniform(-0.5, 4.0))
            with own_store(folder) as store:
                counts["Runs cut off"] += len(recover(store))
                counts["Unsound databases"] += store.database.execute(
                    "PRAGMA integrity_check"
                ).fetchone() != ("ok",)
                seconds = {}
                for header in set(store.patient_folder(session.patient.id).glob("*.vhdr")) - checked:
                    checked.add(header)
                    try:
                        seconds[header.stem] = mne.io.read_raw_brainvision(
                            header, preload=True, verbose="error"
                        ).duration
                    except Exception:
                        counts["Recordings that MNE cannot read"] += 1
                for run_id, (at_s, trial) in reported.items():
                    counts["Selections reported"] += trial
                    counts["Selections lost"] += len(
                        set(range(1, trial + 1)) - {each.trial for each in store.selections(run_id)}
                    )
                    counts["Runs that lost over a second of EEG"] += (
                        seconds.get(f"run-{run_id}", 0.0) < at_s - 1
                    )
    counts["Recordings that MNE cannot read"] += 0
    print_table(
        f"{KILLS} kills, simulated patient",
        ["What", "Count"],
        [("Recordings", len(checked)), *counts.items()],
    )


if __name__ == "__main__":
    main()
