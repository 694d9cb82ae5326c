"""BrainVision, GDF, FIF and EEGLAB, read through MNE."""

import math
import os
import re
import shutil
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import mne
import numpy as np

from devices.channels import Declared, Montage, canonical_name
from devices.limits import require_signal
from devices.recordings.events import GAP, Event, standard_type
from devices.recordings.events_table import table_beside
from devices.recordings.headers import check_brainvision, check_gdf
from devices.recordings.long_samples import LongSamples, pieces_of
from devices.recordings.openvibe import with_known_meaning
from devices.recordings.recording import SIMULATED_MARK, Recording
from devices.recordings.writer import is_ours
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

# MNE's remarks on metadata that plays no part here.
_IRRELEVANT = (
    "filter",
    "highpass",
    "lowpass",
    "coordinate",
    "misc",
    "DataPoints",
    "naming conventions",
    "head radius",
    "value encountered",
    "overflow encountered",
    "zero encountered",
)
_KINDS: dict[str, Declared | None] = {"eeg": None, "eog": "eog", "emg": "emg"}
# Annotations that say that the samples on either side do not belong together. Files also open with them.
_SEAMS = ("New Segment", "boundary", "BAD boundary", "EDGE boundary")
_STREAMED_FROM_VALUES = 2**23
_COMPANIONS = (
    ("data_fname", "DataFile", (".eeg", ".dat")),
    ("marker_fname", "MarkerFile", (".vmrk", ".amrk")),
)
_GDF_TRIAL = "768"
_GDF_CUES = {"769": "left", "770": "right", "771": "feet", "783": "cue"}


def read_brainvision(path: Path, streamed: bool = False) -> Recording:
    check_brainvision(path)
    # Files that were renamed together still name each other by their old names.
    overrides = dict[str, str | bool]()
    text = path.read_text(encoding="utf-8", errors="replace")
    for key, field, suffixes in _COMPANIONS:
        if (named := re.search(rf"(?im)^{field}=(.+?)\s*$", text)) and not os.path.lexists(
            path.parent / named[1]
        ):
            given = Path(named[1]).suffix or suffixes[0]
            own = (path.with_suffix(suffix) for suffix in (given, given.lower(), *suffixes))
            found = list(filter(Path.is_file, own))
            overrides |= {key: found[0].name} if found else {}
    remark = _("The header names files that are not there, so those of its own name were read.")
    remarks = [remark] if overrides else []
    if streamed and is_ours(path) and table_beside(path).exists():
        # The table replaces these markers, and MNE would take a kilobyte for each.
        overrides["marker_fname"] = False
    recording = read_with_mne(
        path,
        lambda: mne.io.read_raw_brainvision(path, eog=(), overrides=overrides),
        (),
        streamed,
    )
    return replace(recording, warnings=(*recording.warnings, *remarks))


def read_fif(path: Path) -> Recording:
    def load() -> Any:
        raw = mne.io.read_raw_fif(path, allow_maxshield="yes")
        meg = [raw.ch_names[column] for column in mne.pick_types(raw.info, meg=True, exclude=())]
        return raw.drop_channels(meg) if len(meg) < len(raw.ch_names) else raw

    return read_with_mne(path, load)


def load_eeglab(path: Path) -> Recording:
    def load() -> Any:
        try:
            return mne.io.read_raw_eeglab(path)
        except (FileNotFoundError, MemoryError):
            raise
        except Exception as error:  # Any MATLAB file gets here, and MNE fails on whatever it misses first.
            if isinstance(error, TypeError) and "trials" in str(error):
                raise InputError(
                    _("{file} is cut into epochs; import the continuous recording.").format(file=path.name)
                ) from error
            raise InputError(
                _(
                    "{file} is a MATLAB file, but no readable EEGLAB data set, so its channels, rate and "
                    "markers are unknown. Export the recording as EDF or BrainVision, or save it from EEGLAB."
                ).format(file=path.name)
            ) from error

    return read_with_mne(path, load)


def read_gdf(path: Path) -> Recording:
    if check_gdf(path):
        # MNE needs an event table, so a copy gets an empty one.
        with TemporaryDirectory() as folder:
            with shutil.copyfile(path, copy := Path(folder, path.name)).open("ab") as file:
                file.write(b"\1" + bytes(7))
            return replace(read_gdf(copy), path=path)
    recording = read_with_mne(path, lambda: mne.io.read_raw_gdf(path))
    trials = [event for event in recording.events if event.trial_type == _GDF_TRIAL]

    def as_task(event: Event) -> Event:
        """Extends a cue, which is shown briefly, to the end of its trial, when its task ends."""
        ends_s = [
            t.onset_s + t.duration_s for t in trials if t.onset_s <= event.onset_s < t.onset_s + t.duration_s
        ]
        duration_s = ends_s[-1] - event.onset_s if ends_s else 0.0
        return replace(
            event, trial_type=_GDF_CUES[event.trial_type], duration_s=duration_s, marker=event.trial_type
        )

    events = (as_task(e) if e.trial_type in _GDF_CUES else with_known_meaning(e) for e in recording.events)
    return replace(recording, events=tuple(events))


def read_with_mne(
    path: Path,
    load: Callable[[], Any],
    labels: Sequence[str] = (),
    streamed: bool = False,
    plain: Sequence[bool] = (),
) -> Recording:
    with warnings.catch_warnings(record=True) as caught, mne.use_log_level("warning"):
        warnings.simplefilter("always")
        try:
            raw = load()
            if not raw.ch_names:
                raise InputError(_("{file} holds no EEG channels.").format(file=path.name))
            require_signal(
                path.name, len(raw.ch_names), raw.info["sfreq"], 0 if streamed else int(raw.n_times)
            )
            declared = [_KINDS.get(kind, "other") for kind in raw.get_channel_types()]
            as_it_is = np.array([kind == "other" for kind in declared])
            as_it_is |= plain if len(plain) == len(declared) else False
            samples = _samples(raw, np.where(as_it_is, 1.0, 1e6), path.name, streamed)
        except FileNotFoundError as error:
            missing = Path(error.filename).name if error.filename else _("a file")
            raise InputError(
                _("{file} needs {missing} beside it, which is missing.").format(
                    file=path.name, missing=missing
                )
            ) from error
    remarks = dict.fromkeys(
        " ".join(str(w.message).split()) for w in caught if issubclass(w.category, RuntimeWarning)
    )
    with path.open("rb") as file:
        simulated = SIMULATED_MARK.encode() in file.read(100_000)
    return Recording(
        path,
        # Headers give the interval, which for most rates is a rounded number.
        round(float(raw.info["sfreq"]), 6),
        Montage.from_labels(labels if len(labels) == len(declared) else raw.ch_names, declared),
        samples,
        tuple(
            Event(onset_s, seconds, standard_type(_marker_name(description)))
            for onset_s, seconds, description in _notes(raw)
            if not description.startswith(("New Segment", GAP))
        ),
        {
            canonical_name(name): _kohm(entry)
            for name, entry in (getattr(raw, "impedances", None) or {}).items()
        },
        tuple(remark for remark in remarks if not any(word in remark for word in _IRRELEVANT)),
        simulated,
    )


def _samples(raw: Any, microvolts: Floats, name: str, streamed: bool) -> Floats:
    gaps = _gaps(raw)

    def read(start: int, stop: int) -> Floats:
        try:
            with np.errstate(over="ignore", invalid="ignore"):
                piece = (raw.get_data(start=start, stop=stop, verbose="error").T * microvolts).astype(
                    np.float32
                )
        except MemoryError:
            raise
        except Exception as error:  # A long file is read after it was opened, and MNE fails in every way.
            raise InputError(_("{file} is damaged.").format(file=name)) from error
        for first, last in gaps:
            piece[max(0, first - start) : max(0, last - start)] = np.nan
        return np.asarray(piece)

    long = cast(Floats, LongSamples(read, int(raw.n_times), len(microvolts)))
    if streamed and raw.n_times * len(microvolts) > _STREAMED_FROM_VALUES:
        return long
    samples = np.empty(long.shape, np.float32)
    done = 0
    # In pieces, because MNE works in double precision.
    for piece in pieces_of(long):
        samples[done : (done := done + len(piece))] = piece
    return samples


def _gaps(raw: Any) -> list[tuple[int, int]]:
    found = []
    rate_hz = raw.info["sfreq"]
    for onset_s, seconds, description in _notes(raw):
        row = max(0, round(onset_s * rate_hz))
        if description == GAP:
            found.append((row, row + round(seconds * rate_hz)))
        elif row > rate_hz and description.startswith(_SEAMS):
            found.append((row, row + 1))
    return found


def _notes(raw: Any) -> Iterator[tuple[float, float, str]]:
    notes = raw.annotations
    return zip(
        (notes.onset - raw.first_time).tolist(),
        notes.duration.tolist(),
        notes.description.tolist(),
        strict=True,
    )


def _marker_name(description: str) -> str:
    return str(description).removeprefix("Stimulus/")


def _kohm(entry: dict[str, Any]) -> float | None:
    value = float(entry["imp"]) / (1000 if entry["imp_unit"].lower() == "ohm" else 1)
    return value if math.isfinite(value) else None
