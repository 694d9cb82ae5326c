"""A patient's stored recordings: adding files to them, and training on them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from devices.recordings.reading import read_recording
from devices.recordings.writer import write_recording
from models.errors import InputError
from workstation.calibration.epochs import require_labels
from workstation.calibration.training import calibrate
from workstation.rules import require_may_store
from workstation.store.records import ModelRecord, RunRecord
from workstation.store.store import Store


def import_recordings(
    store: Store,
    session_id: str,
    paths: Sequence[Path],
    progress: Callable[[float], None] = lambda share: None,
) -> str:
    """Copies labelled recordings into the patient's folder. Returns any refusals and warnings."""
    remarks: list[str] = []
    for done, path in enumerate(paths):
        progress(done / len(paths))
        try:
            remarks += [f"{path.name}: {warning}" for warning in _import(store, session_id, path)]
        except InputError as error:
            remarks.append(str(error))
    return " ".join(remarks)


def _import(store: Store, session_id: str, path: Path) -> tuple[str, ...]:
    session = store.session(session_id)
    patient, recording = store.patient(session.patient_id), read_recording(path)
    require_may_store(patient, recording.simulated, path.name)
    require_labels(recording)
    fingerprint = recording.fingerprint()
    if twin := next((run for run in store.runs(patient.id) if run.fingerprint == fingerprint), None):
        raise InputError(f"{path.name} has already been imported, as {twin.source}.")
    settings = store.settings(patient.id)
    run = RunRecord(
        patient_id=patient.id,
        session_id=session.id,
        kind="import",
        paradigm=settings.paradigm,
        source=path.name,
        simulated=patient.simulated,
        status="finished",
        settings=settings.model_dump_json(),
        fingerprint=fingerprint,
        seconds=recording.seconds,
        stimuli=len(recording.stimuli),
        targets=sum(event.trial_type == "target" for event in recording.stimuli),
    )
    write_recording(recording, store.recording_path(run))
    store.add_run(run)
    return recording.warnings


def train_model(
    store: Store,
    patient_id: str,
    run_ids: Sequence[str],
    progress: Callable[[float], None] = lambda share: None,
) -> ModelRecord:
    """Adds a model version. It goes into use, unless it lacks the control that the present one has."""
    settings = store.settings(patient_id)
    runs = [run for run in store.runs(patient_id) if run.id in run_ids]
    recordings = []
    for run in runs:
        progress(0.0)
        # Messages should name a run as the clinician knows it, not by its file.
        name = (
            run.source
            if run.kind == "import"
            else f"The {run.kind} run of {run.started.astimezone():%Y-%m-%d %H.%M}"
        )
        recordings.append(replace(read_recording(store.recording_path(run)), path=Path(name)))
    model = calibrate(recordings, settings, progress)
    current = store.model_in_use(patient_id)
    record = store.add_model(store.patient(patient_id), model, settings.paradigm, [run.id for run in runs])
    if current is None or current.result.verdict != "control" or record.result.verdict == "control":
        store.use_model(record)
    return record
