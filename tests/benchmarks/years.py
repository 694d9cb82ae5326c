"""Two years at the bedside, and ten times that: `years [store|files]`.

The store's rows are filler and its EEG is in sparse files, of the size that 16 channels at 250 Hz take.
"""

import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import timedelta
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from devices.channels import Montage
from devices.recordings.writer import RecordingWriter
from devices.synthetic.head import CAP
from tests.benchmarks import print_table
from tests.benchmarks.speed.dashboard import add_day, open_pages
from tests.benchmarks.speed.screen import virtual_screen
from tests.clinic_stores import quiet
from tests.long_files import BCIW, cost_of, costs_in, write_long
from workstation.records.rows import backdated, simulated_patient
from workstation.store.archives.backups import back_up, save_backup_plan, save_weekly_file
from workstation.store.store import Store, own_store
from workstation.store.upkeep.growth import GB, keep_within_budget, space

DAY_S, BYTES_A_SECOND = 8 * 3600, 4 * 16 * 250


def live(store, patient, days_ago, random):
    for day in days_ago:
        with store.transaction(), backdated(timedelta(day)):
            for run, seconds in zip(add_day(store, patient, random), (60, DAY_S), strict=True):
                RecordingWriter(
                    path := store.recording_path(run), 250.0, Montage.from_labels(CAP), True, {}
                ).close()
                path.with_suffix(".eeg").write_bytes(random.bytes(4096))
                os.truncate(path.with_suffix(".eeg"), seconds * BYTES_A_SECOND)
        if day % 100 == 0:
            keep_within_budget(store, patient.id)


def timed(work):
    began_s = time.perf_counter()
    work()
    return f"{time.perf_counter() - began_s:.2f} s"


def store_column(days, folder):
    random, found = np.random.default_rng(0), {}
    with Store(data := folder / "data") as store:
        patient = store.add_patient(simulated_patient("typical"))
        live(store, patient, range(days - 1, 6, -1), random)
        save_backup_plan(data, folder=str(folder), weekly="messages")
        while "Save another" in save_weekly_file(store, folder / "before.bciw", patient.id, quiet):
            (folder / "before.bciw").unlink()
        (folder / "before.bciw").unlink()
        live(store, patient, range(6, -1, -1), random)
        found["Store, within its budget"] = f"{space(store).used / GB:.1f} GB"
        found["Without one"] = f"{days * (DAY_S + 60) * BYTES_A_SECOND / GB:.0f} GB"
        took = timed(lambda: save_weekly_file(store, folder / "week.bciw", patient.id, quiet))
        found["Weekly file"] = f"{(folder / 'week.bciw').stat().st_size / 1e6:.0f} MB, {took}"
        took = timed(lambda: back_up(store, quiet))
    (backup,) = folder.glob("automatic-*")
    found["Automatic backup"] = f"{backup.stat().st_size / GB:.1f} GB, {took}"
    seconds, megabytes = cost_of(BCIW, "restore", backup, "--data-dir", folder / "restored")
    found["Restoring it"] = f"{seconds:.0f} s, {megabytes:.0f} MB of memory"
    opening = own_store(data)
    found["Checking the database at start"] = timed(opening.__enter__)
    opening.__exit__(None, None, None)
    with virtual_screen(), ProcessPoolExecutor(1, get_context("spawn")) as pool:
        found["Progress page"] = f"{pool.submit(open_pages, data).result()[1]:.2f} s"
    return found


def files_column(size, folder):
    write_long(folder, *size)
    return {name: f"{megabytes:.0f} MB, {seconds:.0f} s" for name, (seconds, megabytes) in costs_in(folder)}


def main(part="store"):
    sizes = {"730 days": 730, "7,300 days": 7300}
    if part == "files":
        sizes = {"8 h": (8, 16, 250.0), "8 h, 32 channels, 500 Hz": (8, 32, 500.0), "80 h": (80, 16, 250.0)}
    columns = []
    for size in sizes.values():
        with TemporaryDirectory() as folder:
            columns.append((files_column if part == "files" else store_column)(size, Path(folder)))
            print(columns[-1], flush=True)
    print_table(part, ["", *sizes], [[name, *(column[name] for column in columns)] for name in columns[0]])


if __name__ == "__main__":
    main(*sys.argv[1:])
