"""Trigger lines: channels whose level is a marker."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from devices.channel_roles import names_a_spare_input, names_no_eeg
from devices.recordings.events import Event
from devices.recordings.long_samples import pieces_of, some_of
from devices.recordings.pulses import has_pulses, swing_of
from devices.recordings.recording import Recording
from models.arrays import Floats, Ints
from models.translation import _

_USUAL_NAME = re.compile(r"status|trig|marker|^sti(m|\s*\d|$)", re.IGNORECASE)
_OTHER_NAME = re.compile(r"event|trg|ttl|mkr|digital|^din?\s*\d|^dig\b|^code|^port", re.IGNORECASE)
_SENSOR = re.compile(r"sync|photo|response|button", re.IGNORECASE)
# Emotiv gives each marker a running number and a type beside its value.
_MARKER_VALUE = re.compile(r"marker[ _]?value", re.IGNORECASE)
_ABOUT_A_MARKER = re.compile(r"marker[ _]?(?:index|type)", re.IGNORECASE)
# Neuromag's sums of its single lines.
_SUMS = ("STI101", "STI 014")
# A line that changes more often than this is an analogue input or a counter.
_MOST_PER_S = 50
_SETTLING_S = 0.002


def names_a_trigger(name: str) -> bool:
    return bool(_USUAL_NAME.search(name) or _OTHER_NAME.search(name))


def may_carry_pulses(name: str) -> bool:
    return bool(_SENSOR.search(name)) or names_a_spare_input(name) or not names_no_eeg(name)


def with_trigger_events(recording: Recording) -> Recording:
    """Adds a marker for each step of a trigger line to a level other than 0, named by that level."""
    montage, rate_hz = recording.montage, recording.rate_hz
    others = [montage.names[column] for column in montage.not_signals]
    sums = [name for name in _SUMS if name in montage.names][:1]
    some = some_of(recording.samples) if others else recording.samples
    lines = dict[str, list[Event]]()
    warnings = list[str]()
    unused = []
    for name in sums or others:
        column = montage.names.index(name)
        if sums or names_a_trigger(name) or (may_carry_pulses(name) and is_line(some[:, column], rate_hz)):
            pieces = (piece[:, column] for piece in pieces_of(recording.samples))
            lines[name], notes = line_events(name, pieces, some[:, column], rate_hz)
            warnings += notes
        elif np.mean(some[:, column] == 0) > 0.5 and has_pulses(some[:, column], rate_hz):
            unused.append(name)
    if unused:
        warnings.append(
            _("These channels hold pulses, but give no markers because of their names: {names}.").format(
                names=", ".join(unused)
            )
        )
    if events := named_by_line(lines):
        merged = sorted([*recording.events, *events], key=lambda event: event.onset_s)
        recording = replace(recording, events=tuple(merged))
    return replace(recording, warnings=(*recording.warnings, *warnings))


def is_line(samples: Floats, rate_hz: float) -> bool:
    return has_pulses(samples, rate_hz) or swing_of(samples) is not None


def named_by_line(lines: Mapping[str, list[Event]]) -> list[Event]:
    """Names the markers of the one main line by their levels alone, and all others also by their line.

    A meaning given to the longer name always holds, since another file may have more lines in use.
    """
    used = [name for name, events in lines.items() if events]
    if any(_MARKER_VALUE.match(name) for name in used):
        used = [name for name in used if not _ABOUT_A_MARKER.fullmatch(name)]
    main = [name for name in used if _USUAL_NAME.search(name)] or list(filter(names_a_trigger, used)) or used
    return [
        replace(event, alias=f"{name} {event.trial_type}")
        if [name] == main
        else replace(event, trial_type=f"{name} {event.trial_type}")
        for name in used
        for event in lines[name]
    ]


def line_events(
    name: str, pieces: Iterable[Floats], some: Floats, rate_hz: float
) -> tuple[list[Event], list[str]]:
    """Returns a line's markers and any warnings.

    `some` of its samples show whether it is an analogue input, whose pulses all become 1.
    """
    swing = swing_of(some)
    rows = [np.zeros(0, np.int64)]
    levels = [np.zeros(0)]
    length = 0
    for piece in pieces:
        # A gap keeps the level before it, or its end would look like a new marker.
        known = np.flatnonzero(np.isfinite(piece))
        codes = piece[known].astype(float).round(2)
        codes = ((codes - swing[0]) / swing[1] > 0.5).astype(float) if swing else codes
        # BioSemi: 16 trigger inputs, then the amplifier's state.
        codes = np.mod(codes.round(), 0x10000) if name.lower() == "status" else codes
        changed = np.diff(codes, prepend=np.nan) != 0
        rows.append(length + known[changed])
        levels.append(codes[changed])
        length += len(piece)
        if len(levels[-1]) > 1 + 2 * _MOST_PER_S * max(1.0, len(piece) / rate_hz):
            return [], [
                _("{name} changes too often for a trigger line, so it gives no markers.").format(name=name)
            ]
    steps = np.concatenate(rows)
    codes = _whole(np.concatenate(levels))
    if name.lower() == "status" and len(codes):
        # Inputs 9 to 16 float high when not wired.
        codes = codes - (np.bitwise_and.reduce(codes.astype(np.int64)) & 0xFF00)
    if len(some) and not swing and np.mean(some == -1) > 0.5:
        # Brain Products' LSL connectors send -1 while the line does not change.
        codes = np.where(codes == -1, 0.0, codes)
    changes = np.flatnonzero(np.diff(codes)) + 1
    onsets = _settled(
        steps[changes], np.append(codes[:1], codes[changes]), length, max(1, round(_SETTLING_S * rate_hz))
    )
    return [Event(step / rate_hz, 0.0, f"{code:.10g}") for step, code in onsets], []


def _whole(codes: Floats) -> Floats:
    """Rounds codes that were stored with a gain meant for EEG, where 0 and 1 come back as 0.05 and 1.03."""
    levels = np.unique(codes)
    if (np.abs(levels - levels.round()) < 0.25).all() and len(np.unique(levels.round())) == len(levels):
        return codes.round()
    return np.where(np.abs(codes) < min(0.5, 0.01 * np.abs(levels).max()), 0.0, codes)


def _settled(steps: Ints, codes: Floats, end: int, brief: int) -> list[tuple[int, float]]:
    """Returns the row and level of each marker, without the levels on the way to or from a longer one.

    Those arise because a port's bits can switch a sample apart.
    """
    before, *levels = codes.tolist() or [0.0]
    lengths = np.diff(steps, append=end).tolist()
    found: list[tuple[int, float]] = []
    passing: list[tuple[int, float]] = []
    for step, level, length in zip(steps.tolist(), levels, lengths, strict=True):
        if level and length <= brief:
            passing.append((step, level))
            continue
        # Markers that are all a sample long, as muse-lsl's are, lie between two stretches at rest.
        if level == before:
            found += passing
        elif level:
            found.append((passing[0][0] if passing else step, level))
        passing = []
        before = level
    return found + ([] if before else passing)
