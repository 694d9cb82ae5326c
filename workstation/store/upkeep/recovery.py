"""Puts in order what a crash has left. Call it only while no other program uses the store."""

import os
import sqlite3
from contextlib import suppress
from pathlib import Path

from devices.recordings.events import DISCARDED, FILLER, is_target
from devices.recordings.events_table import table_beside
from workstation.records.rows import RunRecord
from workstation.store.store import Store
from workstation.store.upkeep.integrity import recording_shape


def recover(store: Store) -> list[RunRecord]:
    """Returns the runs that were cut off. On a full disk they stay open, for a later start to put right."""
    recovered = []
    for run in store.open_runs():
        with suppress(OSError, sqlite3.OperationalError):
            mended = run.changed(status="interrupted", **mend_recording(store.recording_path(run)))
            store.update_run(mended)
            recovered.append(mended)
    return recovered


def mend_recording(header: Path) -> dict[str, float]:
    """Cuts off a half-written sample or line, and returns what the files hold."""
    samples = header.with_suffix(".eeg")
    markers = header.with_suffix(".vmrk")
    table = table_beside(header)
    shape = recording_shape(header)
    size = samples.stat().st_size if samples.exists() else 0
    if size and not shape:
        # The EEG may be whole, and a backup may have its header.
        return {}
    if not (shape and (rows := size // (4 * shape[0]))):
        # Without one whole sample there is nothing to keep, and no program would open it.
        for path in (header, samples, markers, table, header.with_name(f"{header.name}.new")):
            path.unlink(missing_ok=True)
        return {"targets": 0}
    os.truncate(samples, 4 * shape[0] * rows)
    for path in filter(Path.exists, (markers, table)):
        os.truncate(path, path.read_bytes().rfind(b"\n") + 1)
    lines = table.read_text(encoding="utf-8", errors="replace").splitlines()[1:] if table.exists() else []
    types = [
        cells[2]
        for line in lines
        if len(cells := line.split("\t")) > 2 and cells[2] not in (FILLER, DISCARDED)
    ]
    return {
        "seconds": rows * shape[1],
        "stimuli": len(types),
        "targets": sum(map(is_target, types)),
    }
