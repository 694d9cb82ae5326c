"""Finds the files beside a recording that may hold its markers, and uses them or names them in a warning."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from devices.limits import LARGEST_LIST_BYTES
from devices.recordings.events import Event
from devices.recordings.events_table import NAMING, event_in, table_beside
from devices.recordings.number_rows import CLOCK, time_of_day_s
from devices.recordings.recording import Recording
from devices.recordings.stamped import HALF_A_DAY_S, UNIX_TIMES_S, Clock, ticks_per_s
from devices.recordings.suffixes import SUFFIXES
from devices.tables import NoHeaderError, Row, read_table
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_MARKER_WORD = re.compile(
    r"(?:interval)?markers?|events?|triggers?|stim(?:uli|ulus|ulations?|s)?|annot(?:ations?)?|labels?"
    r"|(?<![a-z])(?:[av]?mrk|evt|eve|ev2|trg|trigs?|logs?)(?![a-z])"
)
_MARKER_HEADING = re.compile(rb"(?i)marker|event|trig|stim|onset|code|label")
_VAGUE_WORDS = ("eeg", "exg", "raw", "data", "signal", "recording")
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_OTHER_SUFFIXES = (".json", ".xml", ".xlsx", ".xls", ".mat", ".npy", ".fif")
_TIMES = ("onset", "latency", "timestamp", "timestamps", "time_stamp", "lsl_timestamp", "time", "time_(s)")
_MOST_FILES = 8


def with_markers_beside(recording: Recording) -> Recording:
    """Gives a recording without markers those of the one file that fits.

    A warning names any other such file.
    """
    files = _marker_files(recording)
    fitting = {}
    if not recording.events:
        for path in files[:_MOST_FILES]:
            with suppress(InputError):
                tries = (_markers_in(path, recording, *timed) for timed in _timed_rows(path))
                if found := next(filter(None, tries), None):
                    fitting[path] = found
    warnings = list(recording.warnings)
    if len(fitting) == 1:
        ((path, (events, remarks)),) = fitting.items()
        recording = replace(recording, events=tuple(events))
        warnings += remarks
        files.remove(path)
    if files:
        warnings.append(
            _(
                "These files beside it may hold markers, but were not used: {names}. To use one, save it as "
                "{table} with the columns onset (in seconds) and trial_type."
            ).format(
                names=", ".join(path.name for path in files[:_MOST_FILES]),
                table=table_beside(recording.path).name,
            )
        )
    return replace(recording, warnings=tuple(warnings))


def _marker_files(recording: Recording) -> list[Path]:
    """Returns the files that seem to hold markers and belong to no other recording, the likeliest first."""
    own = recording.path
    own_words = _words(recording.path)
    try:
        paths = [path for path in own.parent.iterdir() if not path.name.startswith(".")]
    except OSError:
        return []
    named = {path for path in paths if _is_named_for_markers(path)}
    recordings = [path for path in paths if path not in named and path.suffix.lower() in SUFFIXES]
    of_others = set(map(_words, recordings)) - {own_words, ()}
    files = []
    for path in paths:
        words = _words(path)
        if path in named:
            related = words == own_words[: len(words)] or not recording.events
            may_hold = related and words not in of_others
        else:
            may_hold = own_words == words[: len(own_words)] and _is_a_small_table(path, own)
        # A BrainVision header has read its own marker file.
        is_read = path.suffix.lower() in (".vmrk", ".amrk") and "hdr" in own.name.lower()
        if may_hold and not is_read and path not in (own, recording.marker_file) and path.is_file():
            files.append(path)
    return sorted(files, key=lambda path: (_words(path) != own_words, path.name))


def _words(path: Path) -> tuple[str, ...]:
    """Returns the parts of a file's name that tell one recording from another."""
    words = re.findall(r"[^\W_]+", _MARKER_WORD.sub(" ", path.stem.lower()))
    return tuple(word for word in words if word not in _VAGUE_WORDS)


def _is_named_for_markers(path: Path) -> bool:
    is_data = path.suffix.lower() in (*_TEXT_SUFFIXES, *_OTHER_SUFFIXES)
    return bool(_MARKER_WORD.search((path.stem if is_data else path.suffix).lower()))


def _is_a_small_table(path: Path, recording: Path) -> bool:
    """Tells whether a far smaller text has the recording's very name, or a heading for markers."""
    with suppress(OSError):
        if path.suffix.lower() in _TEXT_SUFFIXES and 0 < path.stat().st_size < recording.stat().st_size / 10:
            with path.open("rb") as file:
                heading = file.readline(1000).replace(b"\0", b"")
            return path.stem == recording.stem or bool(_MARKER_HEADING.search(heading))
    return False


def _markers_in(
    path: Path, recording: Recording, rows: list[Row], time: str, warnings: list[str]
) -> tuple[list[Event], list[str]] | None:
    """Returns the file's markers and any warnings, or None unless most of them fall into the recording."""
    clock = recording.clock if CLOCK.fullmatch(time) or time == "time_(s)" else None
    if not rows or (clock and clock.is_coarse):
        return None
    onsets_s = _onsets_s(rows, time, clock)
    inside = (onsets_s >= 0) & (onsets_s < recording.seconds)
    if inside.mean() <= 0.5 or not _may_belong(path, recording, clock):
        return None
    if outside := int(np.sum(~inside)):
        warnings.append(
            _("{outside} events in {file} lie outside the recording, which may be cut short.").format(
                outside=outside, file=path.name
            )
        )
    if clock is None:
        warnings.append(
            _("The markers are those of {file}, taken to be in seconds from the first sample.").format(
                file=path.name
            )
        )
    elif _words(path) != _words(recording.path):
        warnings.append(_("The markers are those of {file}, whose times fit.").format(file=path.name))
    events = (_event(rows[place], time, float(onsets_s[place])) for place in np.flatnonzero(inside))
    return sorted(dict.fromkeys(events), key=lambda event: event.onset_s), warnings


def _may_belong(path: Path, recording: Recording, clock: Clock | None) -> bool:
    """Tells whether the names are alike enough, given how well the clock tells recordings apart."""
    words, own_words = _words(path), _words(recording.path)
    if clock is None or clock.stamps_s[0] <= recording.seconds:
        return words == own_words
    # A time of day, or the time since a device was switched on, comes again in another session.
    is_dated = bool(clock.stamps_s[0] > UNIX_TIMES_S[0])
    return is_dated or all(word == own for word, own in zip(words, own_words, strict=False))


def _timed_rows(path: Path) -> Iterator[tuple[list[Row], str, list[str]]]:
    """Yields a table's rows, the heading of their times and any warnings, for each column of times."""
    for time in _TIMES if path.suffix.lower() in _TEXT_SUFFIXES else ():
        with suppress(NoHeaderError):
            rows, warnings = read_table(path, (time,), None, LARGEST_LIST_BYTES)
            yield rows, time, warnings


def _onsets_s(rows: list[Row], time: str, clock: Clock | None) -> Floats:
    of_day_s = [time_of_day_s(row.text(time).replace(",", ".")) for row in rows]
    if clock and clock.is_time_of_day and None not in of_day_s:
        start_s = clock.stamps_s[0]
        return clock.onsets_s(start_s + (np.array(of_day_s, float) - start_s) % HALF_A_DAY_S)
    moments = np.array([row.number(time) for row in rows])
    return clock.onsets_s(moments / ticks_per_s(moments)) if clock else moments


def _event(row: Row, time: str, onset_s: float) -> Event:
    cells = row.cells | {"onset": repr(onset_s)}
    if not cells.keys() & set(NAMING):
        others = [name for name in row.cells if name and name not in (time, "duration", "sample")]
        cells["trial_type"] = row.text(others[0]) if others else "1"
    return event_in(replace(row, cells=cells), None)
