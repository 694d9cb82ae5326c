"""Opens a recording of any format that we read."""

import errno
import glob
import logging
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from devices.channels import Kind
from devices.limits import LARGEST_RECORDING_BYTES, require_size
from devices.recordings import mne_formats
from devices.recordings.bci2000 import read_bci2000
from devices.recordings.bids import table_for, with_channels_table
from devices.recordings.edf import read_edf
from devices.recordings.eeglab import read_eeglab
from devices.recordings.events import GAP, without_running_numbers
from devices.recordings.events_table import read_events
from devices.recordings.formats import format_of
from devices.recordings.long_samples import blanked, some_of
from devices.recordings.marker_files import with_markers_beside
from devices.recordings.markers import parse_meanings, with_meanings
from devices.recordings.openbci import read_openbci
from devices.recordings.openvibe import with_speller_flashes
from devices.recordings.recording import Recording
from devices.recordings.roles import by_content, with_roles, without_unknown
from devices.recordings.sample_tables import read_sample_table
from devices.recordings.triggers import with_trigger_events
from devices.recordings.writer import is_ours
from devices.recordings.xdf import read_xdf
from devices.units import unit_correction
from models.errors import InputError
from models.translation import _

# By the format's usual suffix. `suffixes.py` lists these again, for a window that has not loaded the readers.
_STREAMED: dict[str, Callable[..., Recording]] = {
    ".vhdr": mne_formats.read_brainvision,
    ".ahdr": mne_formats.read_brainvision,
    ".edf": read_edf,
    ".bdf": partial(read_edf, kind="BDF"),
}
READERS: dict[str, Callable[[Path], Recording]] = _STREAMED | {
    ".gdf": mne_formats.read_gdf,
    ".fif": mne_formats.read_fif,
    ".set": read_eeglab,
    ".xdf": read_xdf,
    ".dat": read_bci2000,
    ".txt": read_openbci,
    ".csv": read_sample_table,
    ".easy": read_sample_table,
}
# MNE reads these under no other suffix.
_BY_SUFFIX = (".vhdr", ".ahdr", ".edf", ".bdf", ".gdf", ".fif", ".set")
# Files that belong to a header beside them.
_HEADERS = dict.fromkeys((".eeg", ".vmrk", ".amrk", ".dat"), (".vhdr", ".ahdr")) | {".fdt": (".set",)}
# Events further apart than this were probably given in samples or milliseconds.
_SPARSEST_S = 15.0

_log = logging.getLogger("bciw.recordings")
# Without a handler, tracebacks would go to standard error.
_log.addHandler(logging.NullHandler())


def read_recording(
    path: Path,
    meanings: str = "",
    streamed: bool = False,
    roles: Mapping[str, Kind] | None = None,
    known_names: Collection[str] = (),
) -> Recording:
    """Reads a file and its events. `meanings` maps its own markers to types, as in `T1=left,T2=right`.

    With `streamed`, the samples of a long file may be `LongSamples`.
    `roles` overrules what channels are taken for.
    `known_names` are the channels of a model that is to read it. None is renamed, or taken for a spare input.
    """
    classes = parse_meanings(meanings)
    recording = read_samples(path, streamed, roles, known_names)
    with _in_plain_words(path):
        if table := table_for(recording.path, "events"):
            recording = _with_events_table(recording, table, classes)
        else:
            recording = with_trigger_events(recording)
            if not is_ours(recording.path):
                recording = with_speller_flashes(with_markers_beside(recording))
    return replace(recording, events=with_meanings(recording.events, classes))


def read_samples(
    path: Path,
    streamed: bool = False,
    roles: Mapping[str, Kind] | None = None,
    known_names: Collection[str] = (),
) -> Recording:
    """Reads a file's channels in microvolts, without the events table beside it."""
    with _in_plain_words(path):
        return _read_samples(path, streamed, roles or {}, known_names)


@contextmanager
def _in_plain_words(path: Path) -> Iterator[None]:
    """Turns whatever a reader or a library raises into a refusal that names the file and says what to do."""
    try:
        yield
    except InputError:
        raise
    except MemoryError as error:
        raise InputError(
            _("{file} does not fit into this computer's memory.").format(file=path.name)
        ) from error
    except Exception as error:
        # A damaged header makes a library seek to impossible places, which the system calls invalid.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise InputError(
                _("{file} cannot be read: {strerror}.").format(file=path.name, strerror=error.strerror)
            ) from error
        _log.error("A recording could not be read", exc_info=error)
        raise InputError(
            _(
                "{file} is damaged, or laid out in a way that this program does not know. Copy it again "
                "with the files that belong to it, or export it from its own program as EDF or BrainVision."
            ).format(file=path.name)
        ) from error


def _read_samples(
    path: Path, streamed: bool, roles: Mapping[str, Kind], known_names: Collection[str]
) -> Recording:
    if not path.is_file():
        raise InputError(
            _("{path} is a folder, not a recording.").format(path=path)
            if path.is_dir()
            else _("{path} does not exist.").format(path=path)
        )
    headers = (path.with_suffix(suffix) for suffix in _HEADERS.get(path.suffix.lower(), ()))
    path = next(filter(Path.is_file, headers), path)
    recording = _read(path, format_of(path), streamed, known_names)
    if not len(recording.samples):
        raise InputError(_("{file} holds no samples.").format(file=path.name))
    recording, vouched = with_channels_table(recording)
    recording = by_content(recording)
    # In our own files, every role has been decided.
    if not is_ours(path):
        recording = without_unknown(recording, [*vouched, *known_names])
    recording = with_roles(recording, roles)
    recording = replace(recording, montage=recording.montage.with_stand_ins())
    if not recording.montage.eeg:
        raise InputError(_("{file} holds no EEG channels.").format(file=path.name))
    return _in_microvolts(recording)


def _read(path: Path, suffix: str, streamed: bool, known_names: Collection[str]) -> Recording:
    if suffix not in READERS:
        raise InputError(
            _("{file} is not a recording that can be read; use {readers}.").format(
                file=path.name, readers=", ".join(READERS)
            )
        )
    misnamed = suffix in _BY_SUFFIX and (path.suffix if "hdr" in suffix else path.suffix.lower()) != suffix
    if streamed and suffix in _STREAMED and not misnamed:
        return _STREAMED[suffix](path, True)
    require_size(path.name, path.stat().st_size, LARGEST_RECORDING_BYTES)
    if suffix == ".xdf":
        return read_xdf(path, known_names)
    if suffix == ".csv":
        return read_sample_table(path, known_names)
    if not misnamed:
        return READERS[suffix](path)
    # Notepad makes `a.vhdr.txt` of a header that it saves.
    stem = path.stem.removesuffix(suffix)
    with TemporaryDirectory() as folder:
        for own in path.parent.glob(f"{glob.escape(stem)}.*"):
            if own.suffix.lower() in _HEADERS and own != path:
                shutil.copyfile(own, Path(folder, own.stem + own.suffix.lower()))
        copy = shutil.copyfile(path, Path(folder, stem + suffix))
        try:
            return replace(READERS[suffix](copy), path=path)
        except InputError as error:
            raise InputError(str(error).replace(copy.name, path.name)) from error


def _in_microvolts(recording: Recording) -> Recording:
    montage = recording.montage
    factor, warnings = unit_correction(
        some_of(recording.samples), recording.rate_hz, montage.columns(montage.eeg)
    )
    if factor == 1:
        return recording
    factors = np.array(montage.scales(factor), np.float32)
    with np.errstate(over="ignore"):
        return replace(
            recording, samples=recording.samples * factors, warnings=(*recording.warnings, *warnings)
        )


def _with_events_table(recording: Recording, table: Path, meanings: Mapping[str, str]) -> Recording:
    events, warnings = read_events(table, meanings)
    outside = sum(not 0 <= event.onset_s < recording.seconds for event in events)
    intervals_s = np.diff(np.unique([event.onset_s for event in events]))
    if events and (
        outside == len(events) or (2 * outside > len(events) and np.median(intervals_s) > _SPARSEST_S)
    ):
        raise InputError(
            _(
                "{file} puts {outside} of its {count} onsets outside the recording's {seconds:.0f} s; "
                "onsets must be in seconds from the first sample."
            ).format(file=table.name, outside=outside, count=len(events), seconds=recording.seconds)
        )
    if outside:
        warnings.append(
            _("{outside} events in {file} lie outside the recording, which may be cut short.").format(
                outside=outside, file=table.name
            )
        )
    if len(recording.events) > len(events) and not is_ours(recording.path):
        warnings.append(
            _("The {count} rows of {file} replace the recording's own {own} markers.").format(
                count=len(events), file=table.name, own=len(recording.events)
            )
        )
    if not is_ours(recording.path):
        events = without_running_numbers(events)
    gaps = [
        (recording.sample_at(event.onset_s), recording.sample_at(event.onset_s + event.duration_s))
        for event in events
        if event.trial_type == GAP
    ]
    return replace(
        recording,
        samples=blanked(recording.samples, gaps),
        events=tuple(event for event in events if event.trial_type != GAP),
        warnings=(*recording.warnings, *warnings),
    )
