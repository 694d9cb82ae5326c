"""Copies recordings into a patient's record, and reads them back."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from devices.channel_map import mapped
from devices.recordings.reading import read_recording
from devices.recordings.recording import Recording
from devices.recordings.writer import write_recording
from devices.whole_files import put_in_place
from models.errors import InputError
from models.translation import _
from workstation.calibration.families import family_of
from workstation.progress.summaries import kind_title
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, RunRecord
from workstation.records.settings import Settings
from workstation.safety.rules import require_may_store
from workstation.store.archives.import_plan import staging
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
    settings = store.settings(store.session(session_id).patient_id)
    recording = read_for_patient(path, settings, streamed=True)
    keep_recording(store, session_id, recording, settings, family_of(settings.paradigm).labels)
    return recording.warnings


def keep_recording(
    store: Store,
    session_id: str,
    recording: Recording,
    settings: Settings,
    labels: Sequence[str],
    again: bool = False,
) -> RunRecord:
    """Copies a recording into the patient's record.

    With `again`, one that is already there is returned instead of refused.
    """
    session = store.session(session_id)
    path = recording.path
    patient = store.patient(session.patient_id)
    require_may_store(patient, recording.simulated, path.name)
    if not any(event.trial_type in labels for event in recording.events):
        wanted = (" " + _("or") + " ").join(labels)
        raise InputError(
            _(
                "{file} has no events labelled {wanted}; {listed_events}. Choose the fitting "
                "paradigm, or say what they mean under Settings, General."
            ).format(file=path.name, wanted=wanted, listed_events=recording.listed_events())
        )
    spec = find_paradigm(settings.paradigm)
    if spec.misfit(settings, {event.sound for event in recording.flashes} - {""}):
        raise InputError(
            _("{file} was not recorded with the stimuli of the {title}, so it says nothing of it.").format(
                file=path.name, title=spec.title
            )
        )
    fingerprint = recording.fingerprint()
    for twin in store.runs(patient.id):
        if (twin.fingerprint, twin.paradigm) == (fingerprint, settings.paradigm) and _labels(
            stored_recording(store, twin, streamed=True)
        ) == _labels(recording):
            if again:
                return twin
            raise InputError(
                _("{file} has already been imported, as {source}.").format(file=path.name, source=twin.source)
            )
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
        targets=sum(
            event.trial_type in labels and event.trial_type != "nontarget" for event in recording.events
        ),
    )
    header = store.recording_path(run)
    # What a killed import leaves there is cleared at the next start.
    with staging(store.folder) as scratch:
        write_recording(recording, scratch / header.name)
        for file in list(scratch.iterdir()):
            put_in_place(file, header.with_name(file.name))
    store.add_run(run)
    return run


def _labels(recording: Recording) -> list[str]:
    """Returns what tells one import of a file from another.

    With other meanings or other channel names, the same file may be imported again.
    """
    return [*recording.montage.eeg, *(event.trial_type for event in recording.events)]


def stored_recording(store: Store, run: RunRecord, streamed: bool = False) -> Recording:
    """Reads a run's recording, and names it as the clinician knows the run."""
    name = (
        run.source
        if run.kind == "import"
        else _("{kind} of {started}").format(
            kind=kind_title(run.kind, run.paradigm).replace("/", " "),
            started=f"{run.started.astimezone():%Y-%m-%d %H.%M}",
        )
    )
    return replace(read_recording(store.recording_path(run), streamed=streamed), path=Path(name))


def read_for_patient(
    path: Path, settings: Settings, streamed: bool = False, model: ModelRecord | None = None
) -> Recording:
    """Reads a file with the clinician's meanings and channel names, or as that model knows its channels."""
    known_names = model.channels if model else ()
    recording = read_recording(path, settings.marker_meanings, streamed, settings.file_roles, known_names)
    names = settings.file_channels
    if not recording.lacks_names or len(names) != len(recording.montage.names):
        return recording
    warnings = tuple(text for text in recording.warnings if text != recording.assumption)
    return replace(recording, montage=mapped(recording.montage, names), warnings=warnings, assumption="")
