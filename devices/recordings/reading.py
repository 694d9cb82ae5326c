"""Opens a recording of any format that we read."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from devices.recordings.bci2000 import read_bci2000
from devices.recordings.events import parse_meanings, read_events, renamed, table_beside
from devices.recordings.mne_formats import read_brainvision, read_edf, read_gdf
from devices.recordings.recording import Recording
from devices.units import unit_correction
from models.errors import InputError

READERS: dict[str, Callable[[Path], Recording]] = {
    ".vhdr": read_brainvision,
    ".edf": read_edf,
    ".gdf": read_gdf,
    ".dat": read_bci2000,
}
# Events further apart than this were probably given in samples or milliseconds.
_SPARSEST_S = 15.0
_TRIGGER_LEVELS = 20


def read_recording(path: Path, meanings: str = "") -> Recording:
    """`meanings` says what the file's own markers stand for, as in `T1=left,T2=right`."""
    classes = parse_meanings(meanings)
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
    recording = _with_events_table(_in_microvolts(_without_triggers(recording)))
    return replace(recording, events=renamed(recording.events, classes))


def _without_triggers(recording: Recording) -> Recording:
    """A trigger line under an innocent name would hand a decoder the answers."""
    montage, some = recording.montage, recording.samples[:: 1 + len(recording.samples) // 20_000]
    levels = {name: len(np.unique(some[:, montage.names.index(name)])) for name in montage.eeg}
    triggers = [
        name for name, count in levels.items() if 1 < count <= min(_TRIGGER_LEVELS, max(levels.values()) / 10)
    ]
    if not triggers:
        return recording
    kinds = tuple(
        "other" if name in triggers else kind for name, kind in zip(montage.names, montage.kinds, strict=True)
    )
    warning = f"Not taken for EEG, having only a few levels like a trigger line: {', '.join(triggers)}."
    return replace(recording, montage=replace(montage, kinds=kinds), warnings=(*recording.warnings, warning))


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
    intervals_s = np.diff(np.unique([event.onset_s for event in events]))
    if events and (
        outside == len(events) or (2 * outside > len(events) and np.median(intervals_s) > _SPARSEST_S)
    ):
        raise InputError(
            f"{table.name} puts {outside} of its {len(events)} onsets outside the recording's "
            f"{recording.seconds:.0f} s; onsets must be in seconds from the first sample."
        )
    if outside:
        warnings.append(
            f"{outside} events in {table.name} lie outside the recording, which may be cut short."
        )
    return replace(recording, events=tuple(events), warnings=(*recording.warnings, *warnings))
