"""Reads a few trials from one of our own recordings, which may be a whole day long."""

import csv
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from devices.recordings.events import COLUMNS, ERP_TYPES, Event
from devices.recordings.events_table import event_in, table_beside
from devices.recordings.reading import read_samples
from devices.recordings.recording import Recording
from devices.tables import Row
from models.errors import InputError
from models.translation import _

# Room for the filters to settle, and for the longest epoch on either side of a stimulus.
_BEFORE_S, _AFTER_S = 5.0, 2.0


def read_trials(path: Path, trials: Collection[int]) -> list[Recording]:
    """Returns a short recording for each of those ERP trials. No other EEG or event is held in memory."""
    whole = read_samples(path, streamed=True)
    excerpts = []
    for events in _stimuli_of(table_beside(path), trials).values():
        start = max(0, whole.sample_at(events[0].onset_s - _BEFORE_S))
        samples = whole.samples[start : whole.sample_at(events[-1].onset_s + _AFTER_S)].copy()
        shifted = tuple(replace(event, onset_s=event.onset_s - start / whole.rate_hz) for event in events)
        if len(samples):
            excerpts.append(replace(whole, samples=samples, events=shifted))
    return excerpts


def _stimuli_of(table: Path, trials: Collection[int]) -> dict[int, list[Event]]:
    """Parses only the rows of those trials, since a day has half a million others."""
    wanted = {str(trial): trial for trial in trials}
    column = COLUMNS.index("trial")
    found = defaultdict(list)
    with table.open(encoding="utf-8", errors="replace", newline="") as file:
        rows = csv.reader(file, delimiter="\t")
        try:
            for cells in rows:
                if len(cells) == len(COLUMNS) and (trial := wanted.get(cells[column])) is not None:
                    row = Row(table, rows.line_num, dict(zip(COLUMNS, map(str.strip, cells), strict=True)))
                    if (event := event_in(row, trial)).trial_type in ERP_TYPES:
                        found[trial].append(event)
        except csv.Error as error:
            raise InputError(
                _("{file} cannot be read: {strerror}.").format(file=table.name, strerror=error)
            ) from error
    return found
