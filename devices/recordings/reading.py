"""Opens a recording of any format that we read."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from devices.recordings.bci2000 import read_bci2000
from devices.recordings.events import read_events, table_beside
from devices.recordings.mne_formats import read_brainvision, read_edf
from devices.recordings.recording import Recording
from devices.units import unit_correction
from models.errors import InputError

READERS: dict[str, Callable[[Path], Recording]] = {
    ".vhdr": read_brainvision,
    ".edf": read_edf,
    ".dat": read_bci2000,
}


def read_recording(path: Path) -> Recording:
    if not path.is_file():
        raise InputError(
            f"{path} is a folder, not a recording." if path.is_dir() else f"{path} does not exist."
        )
    if path.suffix.lower() in (".eeg", ".vmrk", ".dat") and path.with_suffix(".vhdr").is_file():
        path = path.with_suffix(".vhdr")
    if (reader := READERS.get(path.suffix.lower())) is None:
        raise InputError(f"{path.name} is not a recording that can be read; use {', '.join(READERS)}.")
    try:
        recording = reader(path)
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from error
    if not recording.montage.eeg:
        raise InputError(f"{path.name} holds no EEG channels.")
    if not len(recording.samples):
        raise InputError(f"{path.name} holds no samples.")
    return _with_events_table(_in_microvolts(recording))


def _in_microvolts(recording: Recording) -> Recording:
    montage = recording.montage
    factor, warnings = unit_correction(recording.samples[:, montage.columns(montage.eeg)], recording.rate_hz)
    if factor == 1:
        return recording
    factors = np.where(np.array(montage.kinds) == "other", 1, factor).astype(np.float32)
    with np.errstate(over="ignore"):
        return replace(
            recording, samples=recording.samples * factors, warnings=(*recording.warnings, *warnings)
        )


def _with_events_table(recording: Recording) -> Recording:
    if not (table := table_beside(recording.path)).exists():
        return recording
    events, warnings = read_events(table)
    outside = sum(not 0 <= event.onset_s < recording.seconds for event in events)
    if 2 * outside > len(events):
        raise InputError(
            f"{table.name} puts {outside} of its {len(events)} onsets outside the recording's "
            f"{recording.seconds:.0f} s; onsets must be in seconds from the first sample."
        )
    if outside:
        warnings.append(f"{outside} events in {table.name} lie outside the recording.")
    return replace(recording, events=tuple(events), warnings=(*recording.warnings, *warnings))
