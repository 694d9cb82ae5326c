"""Reads the table of events beside a recording."""

import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from devices.recordings.events import COLUMNS, ERP_TYPES, GAP, KNOWN_TYPES, TRIAL_TYPES, Event, standard_type
from devices.recordings.markers import with_meanings
from devices.tables import NoHeaderError, Row, read_table, stream_table
from models.translation import _, lazy

NAMING = (
    "trial_type",
    "value",
    "event_type",
    "event_value",
    "condition",
    "event",
    "stim_type",
    "stimulus",
    "marker",
    "trigger",
    "code",
    "type",
    "label",
    "stim_file",
)
_NOT_NAMING = ("onset", "duration", "sample", "response_time", "hed", "")
_UNSPACED = re.compile(r"[^\s,;|]([,;|][^\s,;|])+")
_LETTER = re.compile("[a-zA-Z]")
_NOT_WHOLE = lazy("trial must be a whole number, not '{text}'")


def table_beside(recording: Path) -> Path:
    """Returns the events table's path, whether or not it exists."""
    stems = dict.fromkeys((recording.stem.removesuffix("_eeg"), recording.stem))
    paths = [recording.with_name(f"{stem}_events.tsv") for stem in stems]
    return next((path for path in paths if path.exists()), paths[0])


def read_events(path: Path, meanings: Mapping[str, str] | None = None) -> tuple[list[Event], list[str]]:
    """Reads an events table, and returns its events and any warnings.

    A day of flashes has half a million rows, so only their events are kept. Types that have no meaning, not
    even among the `meanings`, get a warning.
    """
    rows, warnings = _rows(path)
    events = list[Event]()
    codes = list[str]()
    seen = set[Event | tuple[Event, str]]()
    trial_of = _Trials()
    timeless = 0
    unspaced = list[Row]()
    for row in rows:
        if row.text("onset").lower() == "n/a":
            timeless += 1
            continue
        code = sys.intern(_code(row.text("value"))) if row.has("value") else ""
        if (event := event_in(row, trial_of(row))).trial_type in ERP_TYPES:
            # Two codes may be sent for one flash, such as its row and whether it is a target.
            vague = event.trial_type == "stimulus" and not event.symbols
            if (what := (event, code) if code and vague else event) in seen:
                raise row.error(_("this stimulus is listed twice, which would count its evidence twice"))
            seen.add(what)
        if len(unspaced) == len(events) and _UNSPACED.fullmatch(row.text("symbols")):
            unspaced.append(row)
        events.append(event)
        codes.append(code)
    if events and len(unspaced) == len(events):
        raise unspaced[0].error(_("symbols must be separated by spaces"))
    if timeless:
        warnings.append(
            _("{count} rows of {file} have no onset, and were left out.").format(
                count=timeless, file=path.name
            )
        )
    _mark_with_codes(events, codes)
    meant = with_meanings(events, meanings) if meanings else events
    if unknown := [event.trial_type for event in meant if event.trial_type not in (*KNOWN_TYPES, GAP)]:
        names = ", ".join(map(repr, sorted(set(unknown))[:5]))
        warnings.append(
            _("{count} rows of {file} have a trial_type of no known meaning: {names}.").format(
                count=len(unknown), file=path.name, names=names
            )
        )
    return events, warnings


def _mark_with_codes(events: list[Event], codes: list[str]) -> None:
    """Gives events their codes: as the marker where codes tell more than types, or else as an alias.

    A clinician then gives meanings to the codes.
    """
    pairs = {(event.trial_type, code) for event, code in zip(events, codes, strict=True) if code}
    counts = Counter(kind for kind, _each in pairs)
    coarse = {kind for kind, count in counts.items() if count > 1 and kind not in TRIAL_TYPES} | {"stimulus"}
    for place, (event, code) in enumerate(zip(events, codes, strict=True)):
        if code and event.trial_type in coarse:
            events[place] = replace(event, marker=code)
        elif code and event.trial_type not in (code, *KNOWN_TYPES, GAP):
            events[place] = replace(event, alias=code)


class _Trials:
    """Finds each row's trial. Either all have numbers, or all have names, which are numbered as they come."""

    def __init__(self) -> None:
        self._first: Row | None = None
        self._numbers: dict[str, int] = {}

    def __call__(self, row: Row) -> int | None:
        if not row.has("trial"):
            return None
        if (text := row.text("trial")) not in self._numbers:
            self._first = self._first or row
            if not _LETTER.search(self._first.text("trial")):
                self._numbers[text] = _trial_number(row)
            elif _LETTER.search(text):
                self._numbers[text] = len(self._numbers)
            else:
                raise self._first.error(_NOT_WHOLE.format(text=self._first.text("trial")))
        return self._numbers[text]


def _trial_number(row: Row) -> int:
    if not (number := row.number("trial")).is_integer():
        raise row.error(_NOT_WHOLE.format(text=row.text("trial")))
    return int(number)


def _rows(path: Path) -> tuple[Iterator[Row], list[str]]:
    """Returns the table's rows and any warnings.

    BIDS asks for no `trial_type`, so other columns may name the events.
    """
    for name in NAMING:
        with suppress(NoHeaderError):
            named, warnings = stream_table(path, ("onset", name))
            return (_reaching(name, row) for row in named), warnings
    with suppress(NoHeaderError):
        rows, warnings = read_table(path, ("onset", "duration"))
        columns = dict.fromkeys(column for row in rows for column in row.cells if column not in _NOT_NAMING)
        if not columns:
            return iter(rows), warnings
        if own := next((column for column in columns if column not in COLUMNS), None):
            remark = _("{file} has no trial_type, so its events are named by the column {column}.")
            named = (replace(row, cells=row.cells | {"trial_type": row.text(own)}) for row in rows)
            return named, [*warnings, remark.format(file=path.name, column=own)]
    return stream_table(path, ("onset", "trial_type"))


def _reaching(column: str, row: Row) -> Row:
    if column not in row.cells:
        raise row.error(_("the row ends before its trial_type"))
    return row


def _code(text: str) -> str:
    """Strips a code's zero decimals. A table with an `n/a` among its codes often has 12.0 for 12."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


@lru_cache(256)
def _trial_type(name: str) -> str:
    return standard_type(_code(name))


@lru_cache(1024)
def _symbols(text: str) -> tuple[str, ...]:
    return () if text == "n/a" else tuple(map(sys.intern, unicodedata.normalize("NFC", text).split()))


def event_in(row: Row, trial: int | None) -> Event:
    """Returns the event that a row of the table describes."""
    name = row.text("trial_type")
    if _trial_type(name) == "stimulus" or not row.has("trial_type"):
        names = [row.text(column) for column in NAMING if row.has(column)] or [name or "n/a"]
        # `target` says more than a code does, or than `stimulus`, whichever column it is in. The `left`
        # of a response is no cue, though.
        name = next((each for each in names if _trial_type(each) in ("target", "nontarget")), names[0])
    return Event(
        row.number("onset"),
        row.number("duration") if row.has("duration") else 0.0,
        _trial_type(name),
        trial,
        _symbols(row.text("symbols")),
        row.number("late_ms") / 1000 if row.has("late_ms") else None,
        sound=sys.intern(row.text("sound")) if row.has("sound") else "",
    )
