"""BrainVision, EDF and GDF, read through MNE."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import mne
import numpy as np

from devices.channels import Kind, Montage, canonical_name
from devices.recordings.events import Event, standard_type
from devices.recordings.recording import SIMULATED_MARK, Recording
from models.errors import InputError

# MNE's remarks on metadata that plays no part here.
_IRRELEVANT = ("filter", "highpass", "lowpass", "coordinate", "misc", "DataPoints")
_GDF_TRIAL = "768"
_GDF_CUES = {"769": "left", "770": "right", "771": "feet", "783": "cue"}


def read_brainvision(path: Path) -> Recording:
    return _read(path, "BrainVision", lambda: mne.io.read_raw_brainvision(path, eog=(), preload=True))


def read_edf(path: Path) -> Recording:
    def load() -> Any:
        try:
            return mne.io.read_raw_edf(path, preload=True)
        except Exception as error:
            if not isinstance(error.__cause__, UnicodeDecodeError):
                raise
        warnings.warn("The annotations are not UTF-8 and were read as Latin-1.", RuntimeWarning, stacklevel=1)
        return mne.io.read_raw_edf(path, preload=True, encoding="latin1")

    return _read(path, "EDF", load)


def read_gdf(path: Path) -> Recording:
    recording = _read(path, "GDF", lambda: mne.io.read_raw_gdf(path, preload=True))
    trials = [event for event in recording.events if event.trial_type == _GDF_TRIAL]

    def as_task(event: Event) -> Event:
        """A cue is shown briefly, but its task lasts until the trial ends."""
        ends_s = [
            t.onset_s + t.duration_s for t in trials if t.onset_s <= event.onset_s < t.onset_s + t.duration_s
        ]
        duration_s = ends_s[-1] - event.onset_s if ends_s else 0.0
        return replace(
            event, trial_type=_GDF_CUES[event.trial_type], duration_s=duration_s, marker=event.trial_type
        )

    return replace(
        recording, events=tuple(as_task(e) if e.trial_type in _GDF_CUES else e for e in recording.events)
    )


def _read(path: Path, format_name: str, load: Callable[[], Any]) -> Recording:
    with warnings.catch_warnings(record=True) as caught, mne.use_log_level("warning"):
        warnings.simplefilter("always")
        try:
            raw = load()
        except FileNotFoundError as error:
            missing = Path(error.filename).name if error.filename else "a file"
            raise InputError(f"{path.name} needs {missing} beside it, which is missing.") from error
        except Exception as error:  # MNE reports damaged files with errors of every kind.
            cause = " ".join(str(error).split()).rstrip(".")[:200] or "its header is damaged"
            raise InputError(f"{path.name} is not a readable {format_name} file: {cause}.") from error
    if not raw.ch_names:
        raise InputError(f"{path.name} holds no EEG channels.")
    remarks = [" ".join(str(w.message).split()) for w in caught if issubclass(w.category, RuntimeWarning)]
    declared: list[Kind | None] = [None if kind == "eeg" else "other" for kind in raw.get_channel_types()]
    microvolts = np.where([kind is None for kind in declared], 1e6, 1.0)
    with np.errstate(over="ignore", invalid="ignore"):
        samples = (raw.get_data().T * microvolts).astype(np.float32)
    with path.open("rb") as file:
        simulated = SIMULATED_MARK.encode() in file.read(100_000)
    return Recording(
        path,
        # Headers give the interval, which for most rates is a rounded number.
        round(float(raw.info["sfreq"]), 6),
        Montage.from_labels(raw.ch_names, declared),
        samples,
        tuple(
            Event(
                float(note["onset"]),
                float(note["duration"]),
                standard_type(_marker_name(note["description"])),
            )
            for note in raw.annotations
            if not note["description"].startswith(("New Segment", "BAD_ACQ_SKIP"))
        ),
        {
            canonical_name(name): _kohm(entry)
            for name, entry in (getattr(raw, "impedances", None) or {}).items()
        },
        tuple(remark for remark in remarks if not any(word in remark for word in _IRRELEVANT)),
        simulated,
    )


def _marker_name(description: str) -> str:
    return str(description).removeprefix("Stimulus/")


def _kohm(entry: dict[str, Any]) -> float | None:
    value = float(entry["imp"]) / (1000 if entry["imp_unit"].lower() == "ohm" else 1)
    return value if math.isfinite(value) else None
