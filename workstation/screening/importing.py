"""Recordings made elsewhere, as a block of a screening."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from devices.recordings.events import Event
from models.errors import InputError
from models.translation import _
from workstation.calibration.families import labels_of
from workstation.offline.recordings import keep_recording, read_for_patient
from workstation.records.values import Progress
from workstation.screening.analysis import analyse
from workstation.screening.blocks import block_of, block_settings
from workstation.store.store import Store


def import_block(
    store: Store, screening_id: str, block_id: str, session_id: str, paths: Sequence[Path], progress: Progress
) -> str:
    """Imports recordings as a block.

    Where the block allows it, files without markers are taken for its tasks, in their order.
    """
    screening = store.screening(screening_id)
    block = screening.block(block_id)
    patient = store.patient(screening.patient_id)
    settings = block_settings(block.kind, store.settings(patient.id), patient)
    recordings = [read_for_patient(path, settings) for path in paths]
    labels = labels_of(block.kind)
    tasks = block_of(block.kind).unmarked_files
    if tasks and not any(e.trial_type in labels for r in recordings for e in r.events):
        if len(recordings) != len(tasks) or recordings[0].resembles(recordings[1]):
            raise InputError(
                _("Rest needs one recording with the eyes open and another with the eyes closed.")
            )
        recordings = [
            replace(recording, events=(Event(0.0, recording.seconds, state),))
            for recording, state in zip(recordings, tasks, strict=True)
        ]
    for recording in recordings:
        run = keep_recording(store, session_id, recording, settings, labels, again=True)
        block = block.changed(run_ids=tuple(dict.fromkeys([*block.run_ids, run.id])))
        store.save_screening(screening.with_block(block))
    analyse(store, screening_id, block_id, progress, last=True)
    return " ".join(f"{r.path.name}: {warning}" for r in recordings for warning in r.warnings)
