"""bciw import"""

from collections.abc import Sequence
from pathlib import Path

from devices.recordings.markers import parse_meanings, revised_meanings
from models.errors import InputError
from workstation.cli.output import print_json, print_table, progress
from workstation.offline.recordings import import_recordings
from workstation.records.rows import Patient, RunRecord
from workstation.store.store import Store, own_store


def import_files(
    paths: Sequence[Path], patient_name: str, classes: str, data_dir: Path | None, as_json: bool
) -> None:
    """Imports files into a patient's record.

    A refused file does not keep the others out, but it does end the command as bad input.
    """
    meanings = parse_meanings(classes)
    imported: list[RunRecord] = []
    warnings, refusals = [], []
    with own_store(data_dir) as store:
        patient = _patient(store, patient_name)
        if meanings:
            settings = store.settings(patient.id)
            revised = revised_meanings(settings.marker_meanings, meanings)
            store.save_settings(patient.id, settings.changed(marker_meanings=revised))
        session = store.add_session(patient)
        for path in paths:
            progress(f"Importing {path.name}…")
            remark = import_recordings(store, session.id, [path])
            runs = [run for run in store.runs(patient.id) if run.session_id == session.id]
            if len(runs) == len(imported):
                refusals.append(remark)
                continue
            imported.append(runs[-1])
            warnings += [remark] if remark else []
    if imported and as_json:
        files = [
            {"file": run.source, "run": run.id, "seconds": run.seconds, "stimuli": run.stimuli}
            for run in imported
        ]
        print_json({"patient": patient.id, "imported": files, "refused": refusals, "warnings": warnings})
    elif imported:
        rows = [(run.source, f"{run.seconds:.1f} s, {run.stimuli} stimuli") for run in imported]
        print_table([*rows, *(("Warning", warning) for warning in warnings)])
    if refusals:
        raise InputError("\n".join(refusals))


def _patient(store: Store, name: str) -> Patient:
    found = [p for p in store.patients() if name == p.id or name.casefold() == p.name.casefold()]
    if not found:
        raise InputError(f"{store.folder} has no patient named '{name}'; add them in the window first.")
    if len(found) > 1:
        ids = ", ".join(f"{patient.id} (added {patient.created:%Y-%m-%d})" for patient in found)
        raise InputError(f"{len(found)} patients are named '{name}'; give the id of one: {ids}.")
    return found[0]
