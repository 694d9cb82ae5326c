"""A patient's recordings as BIDS, with no name, date, note or source."""

import csv
import json
import re
import secrets
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import mne
import mne_bids
import numpy as np
from scipy import signal

from devices.recordings.events import COLUMNS, GAP, Event
from devices.recordings.events_table import table_beside
from devices.recordings.long_samples import LongSamples, pieces_of, some_of
from devices.recordings.reading import read_recording
from devices.recordings.recording import Recording
from devices.recordings.writer import write_recording
from models.arrays import Floats
from models.errors import InputError
from models.translation import N_, _
from workstation.records.settings import Settings
from workstation.records.values import Progress
from workstation.store.store import Store

_TYPES = {"eeg": "eeg", "eog": "eog", "other": "misc"}
_ABOUT_COLUMNS = {
    "trial_type": (
        "target, nontarget or stimulus; the cued task; filler if not scored; discarded marks a broken trial; "
        "BAD_ACQ_SKIP marks lost samples"
    ),
    "trial": "The number of the selection",
    "symbols": "What the stimulus stands for, separated by spaces",
    "late_ms": "How long after its planned time it was presented",
    "sound": "Which sound it was",
}


def write_bids(store: Store, patient_id: str, root: Path, with_free_use: bool, progress: Progress) -> str:
    if root.exists() and (not root.is_dir() or any(root.iterdir())):
        raise InputError(_("{name} is not empty. Choose a new folder.").format(name=root.name))
    patient = store.patient(patient_id)
    if patient.consent == "withdrawn":
        raise InputError(_("Consent has been withdrawn, so no recordings are exported."))
    runs = [
        run
        for run in store.runs(patient_id)
        if run.kind != "replay"
        and (with_free_use or run.kind != "free")
        and store.recording_path(run).exists()
    ]
    if not runs:
        raise InputError(_("There are no recordings to export."))
    sessions = list(dict.fromkeys(run.session_id for run in runs))
    subject = secrets.token_hex(4)
    numbers: Counter[tuple[str, str]] = Counter()
    root.mkdir(exist_ok=True)
    # Moved into place only when it is whole.
    with (
        TemporaryDirectory(dir=root) as scratch,
        mne.use_log_level("error"),
        warnings.catch_warnings(action="ignore"),
    ):
        for done, run in enumerate(runs):
            progress(done / len(runs))
            task = f"{run.paradigm}{run.kind.capitalize()}"
            numbers[run.session_id, task] += 1
            place = mne_bids.BIDSPath(
                subject,
                f"{sessions.index(run.session_id) + 1:03}",
                task,
                run=numbers[run.session_id, task],
                datatype="eeg",
                root=scratch,
            )
            left_out = Settings.model_validate_json(run.settings).left_out
            _write_run(read_recording(store.recording_path(run), streamed=True), place, left_out)
        name = "Simulated EEG from BCI Workstation" if patient.simulated else "EEG from BCI Workstation"
        mne_bids.make_dataset_description(path=scratch, name=name, authors=["n/a"], overwrite=True)
        for part in list(Path(scratch).iterdir()):
            part.rename(root / part.name)
    store.audit(
        patient_id,
        N_("BIDS exported with free use") if with_free_use else N_("BIDS exported"),
        f"sub-{subject}",
    )
    return _("Recordings saved in {name}: {count}, as sub-{subject}.").format(
        name=root.name, count=len(runs), subject=subject
    )


def _write_run(recording: Recording, place: Any, left_out: Sequence[str]) -> None:
    montage = recording.montage
    info = mne.create_info(list(montage.names), recording.rate_hz, [_TYPES[kind] for kind in montage.kinds])
    info["bads"] = [name for name in montage.names if name in left_out]
    info["line_freq"] = _mains_hz(recording)
    # MNE-BIDS would hold all of the EEG in memory. So it describes one sample, and we write the rest.
    raw = mne.io.RawArray(np.zeros((len(montage.names), 1)), info)
    header = Path(mne_bids.write_raw_bids(raw, place, format="BrainVision", allow_preload=True).fpath)
    for suffix in (".vhdr", ".eeg", ".vmrk"):
        header.with_suffix(suffix).unlink()
    # Few programs cope with NaN. A gap holds zeros, and an event says that it is one.
    filled = LongSamples(
        lambda start, stop: np.nan_to_num(recording.samples[start:stop]), *recording.samples.shape
    )
    write_recording(replace(recording, samples=cast(Floats, filled), events=(), impedances_kohm={}), header)
    table_beside(header).unlink()
    sidecar = json.loads(header.with_suffix(".json").read_text(encoding="utf-8-sig"))
    sidecar["RecordingDuration"] = recording.seconds - 1 / recording.rate_hz
    # MNE-BIDS takes the file format for the maker. A run's reference is whatever the amplifier was wired to.
    sidecar |= {"Manufacturer": "n/a", "EEGReference": _reference(montage.eeg), "EEGPlacementScheme": "n/a"}
    header.with_suffix(".json").write_text(json.dumps(sidecar, indent=4), encoding="utf-8")
    if events := sorted([*recording.events, *_gaps(recording)], key=lambda event: event.onset_s):
        with table_beside(header).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter="\t", lineterminator="\n").writerows(
                chain([COLUMNS], (e.cells() for e in events))
            )
        about = {column: {"Description": text} for column, text in _ABOUT_COLUMNS.items()}
        table_beside(header).with_suffix(".json").write_text(json.dumps(about, indent=1), encoding="utf-8")


def _gaps(recording: Recording) -> list[Event]:
    edges = []
    done = 0
    inside = False
    for piece in pieces_of(recording.samples):
        missing = np.asarray(np.isnan(piece).all(axis=1))
        edges += (done + np.flatnonzero(np.diff(missing, prepend=inside))).tolist()
        done = done + len(piece)
        inside = bool(missing[-1])
    rows = zip(edges[::2], [*edges[1::2], done], strict=False)
    return [Event(first / recording.rate_hz, (last - first) / recording.rate_hz, GAP) for first, last in rows]


def _mains_hz(recording: Recording) -> int | None:
    """Returns the mains frequency, or None unless its hum stands out."""
    montage = recording.montage
    second = round(recording.rate_hz)
    eeg = np.nan_to_num(some_of(recording.samples)[: 60 * second, montage.columns(montage.eeg)])
    if second < 125 or len(eeg) < 2 * second:
        return None
    hertz, density = signal.welch(eeg.astype(float), recording.rate_hz, nperseg=second, axis=0)
    at_50, between, at_60 = (np.median(density[np.argmin(np.abs(hertz - near))]) for near in (50, 55, 60))
    return None if max(at_50, at_60) <= 3 * between else 50 if at_50 > at_60 else 60


def _reference(names: Sequence[str]) -> str:
    """Returns the reference, if every channel's name gives the same one, as `EEG Fp1-CPz` does."""
    given = {found[1] if (found := re.search(r"\w-([A-Za-z]\w*)$", name)) else "n/a" for name in names}
    return given.pop() if len(given) == 1 else "n/a"
