"""EDF and BDF. MNE reads the samples, but would join a paused file and resample one of mixed rates."""

import re
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, cast

import mne
import numpy as np
from scipy.signal import resample_poly

from devices.channel_roles import is_numbered
from devices.channels import Kind, Montage, position
from devices.limits import require_signal
from devices.recordings.events import Event, standard_type
from devices.recordings.headers import EdfHeader, check_edf, damaged
from devices.recordings.long_samples import LongSamples
from devices.recordings.mne_formats import read_with_mne
from devices.recordings.recording import Recording, with_channels
from devices.recordings.triggers import is_line, line_events, may_carry_pulses, named_by_line, names_a_trigger
from models.arrays import Floats
from models.translation import _

_PAUSE_S, _LONGEST_GAP_S = 0.01, 600.0
_NOTE = re.compile(rb"([+-][\d.]+)(?:\x15([\d.]+))?\x14([^\0]*)\0")


@dataclass
class _OtherRates:
    """The signals that are taken apart from the EEG, because of their rate."""

    lines: dict[str, list[Event]] = field(default_factory=dict)
    slowed: dict[str, Floats] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_edf(path: Path, streamed: bool = False, kind: str = "EDF") -> Recording:
    header = check_edf(path, sample_bytes=2 if kind == "EDF" else 3)
    load = partial(_load, mne.io.read_raw_edf if kind == "EDF" else mne.io.read_raw_bdf, path)
    labels = [label for label in header.labels if label not in header.notes]
    counts = [count for label, count in zip(header.labels, header.counts, strict=True) if label in labels]
    signals = list(zip(labels, counts, Montage.from_labels(labels).kinds, strict=True))
    usual = Counter(count for label, count, role in signals if role == "eeg" and position(label))
    usual = usual or Counter(count for _label, count, role in signals if role == "eeg")
    main = max(usual, key=lambda count: (usual[count], count), default=0)
    units = dict(zip(header.labels, header.units, strict=True))
    # MNE takes a number without a unit for volts, which would make 1000000 of a trigger's 1.
    in_volts = {label for label, unit in units.items() if unit.upper().endswith("V")}
    other = _other_rates(signals, main, in_volts, partial(_alone, load)) if main else _OtherRates()
    apart = [*other.lines, *other.slowed, *other.left_out]
    kept = [label for label in labels if label not in apart]
    plain = [label not in in_volts and (bool(in_volts) or names_a_trigger(label)) for label in kept]
    # MNE leaves the lines that it knows unscaled, but also cuts a 0.99 down to 0.
    unscaled = kind == "BDF" or any(
        label.lower() in ("status", "trigger") and units[label] in ("V", "mV") for label in kept
    )
    load_kept = partial(load, exclude=apart, stim_channel="auto" if unscaled else None)
    recording = with_channels(read_with_mne(path, load_kept, kept, streamed, plain), other.slowed)
    on_lines = named_by_line(other.lines)
    timed = tuple(sorted([*recording.events, *on_lines], key=lambda event: event.onset_s))
    whole = replace(recording, events=timed, warnings=(*recording.warnings, *other.warnings))
    return _with_pauses(whole, header, main, on_lines) if header.may_pause and main else whole


def _other_rates(
    signals: list[tuple[str, int, Kind]],
    main: int,
    in_volts: set[str],
    alone: Callable[[str], tuple[Floats, float]],
) -> _OtherRates:
    """Resamples, reads as markers or leaves out each signal that has another rate than the EEG.

    MNE brings slower signals up to the rate, which blurs pulses. A faster one would raise it for all.
    """
    other = _OtherRates()
    # Where no name is known, none stands out as a spare input's.
    named = any(position(label) or is_numbered(label) for label, _count, _role in signals)
    for label, count, role in signals:
        electrode = role == "eog" or (role == "eeg" and position(label) is not None)
        if count == main or (count < main and (electrode or (role == "eeg" and not named))):
            continue
        if not count or not (electrode or names_a_trigger(label) or may_carry_pulses(label)):
            other.left_out.append(label)
            continue
        values, rate_hz = alone(label)
        values = values * (1e6 if label in in_volts or (electrode and not in_volts) else 1)
        if electrode:
            other.slowed[label] = resample_poly(values, main, count, padtype="edge").astype(np.float32)
        elif names_a_trigger(label) or is_line(values, rate_hz):
            other.lines[label], notes = line_events(label, [values], values, rate_hz)
            other.warnings += notes
        elif count > main or role == "other":
            other.left_out.append(label)
    if other.left_out:
        other.warnings.append(
            _("Left out, having another rate than the EEG: {names}.").format(names=", ".join(other.left_out))
        )
    return other


def _alone(load: Callable[..., Any], label: str) -> tuple[Floats, float]:
    """Returns one signal, and its own rate."""
    with warnings.catch_warnings(action="ignore"), mne.use_log_level("error"):
        raw = load(include=[label], stim_channel=None)
        return raw.get_data()[0], float(raw.info["sfreq"])


def _load(read_raw: Callable[..., Any], path: Path, **options: object) -> Any:
    try:
        return read_raw(path, **options)
    except Exception as error:
        if not isinstance(error.__cause__, UnicodeDecodeError):
            raise
    warnings.warn(_("The annotations are not UTF-8 and were read as Latin-1."), RuntimeWarning, stacklevel=1)
    return read_raw(path, encoding="latin1", **options)


def _with_pauses(
    recording: Recording, header: EdfHeader, per_record: int, on_lines: list[Event]
) -> Recording:
    """Returns the recording with a gap for each pause. `on_lines` are timed as if there had been none."""
    clocks_s, notes = _clocks_and_notes(recording.path, header)
    rate_hz, joined = recording.rate_hz, recording.samples
    pauses_s = np.diff(clocks_s) - per_record / rate_hz
    if (pauses_s < -_PAUSE_S).any():
        raise damaged(recording.path)
    if not (paused := pauses_s > _PAUSE_S).any():
        return recording
    firsts = np.append(0, np.flatnonzero(paused) + 1)
    sources = np.append(firsts * per_record, len(joined))
    gaps = np.round(np.minimum(pauses_s[paused], _LONGEST_GAP_S) * rate_hz).astype(int)
    starts = sources[:-1] + np.append(0, np.cumsum(gaps))

    def read(start: int, stop: int) -> Floats:
        piece = np.full((stop - start, joined.shape[1]), np.nan, np.float32)
        for at, source, length in zip(
            starts.tolist(), sources.tolist(), np.diff(sources).tolist(), strict=False
        ):
            if (first := max(start, at)) < (last := min(stop, at + length)):
                piece[first - start : last - start] = joined[source + first - at : source + last - at]
        return piece

    def placed(event: Event, beginnings_s: Floats) -> Event:
        part = max(0, int(np.searchsorted(beginnings_s, event.onset_s, "right")) - 1)
        onset_s = starts[part] / rate_hz + event.onset_s - beginnings_s[part]
        return replace(event, onset_s=float(min([onset_s, *((starts[part + 1 :][:1] - 1) / rate_hz)])))

    rows = len(joined) + int(gaps.sum())
    streamed = isinstance(cast(object, joined), LongSamples)
    require_signal(recording.path.name, joined.shape[1], rate_hz, 0 if streamed else rows)
    events = [placed(note, clocks_s[firsts]) for note in notes]
    events += [placed(event, sources[:-1] / rate_hz) for event in on_lines]
    remark = _("Pauses in the recording: {count}, of {seconds:g} s in all. Each became a gap.")
    return replace(
        recording,
        samples=cast(Floats, LongSamples(read, rows, joined.shape[1])) if streamed else read(0, rows),
        events=tuple(sorted(events, key=lambda event: event.onset_s)),
        warnings=(
            *(each for each in recording.warnings if "data range" not in each),
            remark.format(count=len(gaps), seconds=round(float(pauses_s[paused].sum()), 3)),
        ),
    )


def _clocks_and_notes(path: Path, header: EdfHeader) -> tuple[Floats, list[Event]]:
    """Returns when each record began, which its first note says, and the annotations as events."""
    clocks_s, notes = [], []
    try:
        for block in header.note_blocks(path):
            clocks_s.append(float(block.split(b"\x14")[0]))
            notes += [
                Event(float(onset), float(seconds or 0), standard_type(_decoded(text)))
                for onset, seconds, texts in _NOTE.findall(block)
                for text in filter(None, texts.split(b"\x14"))
            ]
    except ValueError as error:
        raise damaged(path) from error
    if not np.isfinite(clocks_s).all():
        raise damaged(path)
    return np.array(clocks_s), notes


def _decoded(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("latin-1")
