"""The tables of muse-lsl, Unicorn Recorder, BrainFlow, OpenViBE, BciPy, Enobio and their like."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice, pairwise
from pathlib import Path

import numpy as np

from devices.channels import Montage, canonical_name
from devices.limits import require_signal
from devices.losses import filled, loss_warnings
from devices.recordings.marker_columns import MarkerColumns, column_name
from devices.recordings.number_rows import (
    CLOCK,
    Lines,
    Split,
    is_mostly_numbers,
    is_number,
    numbered_lines,
    read_rows,
    single,
    splitter,
    time_of_day_s,
)
from devices.recordings.openvibe import stimulation
from devices.recordings.recording import Recording
from devices.recordings.stamped import (
    HALF_A_DAY_S,
    Clock,
    lost_in_table,
    rate_from,
    require_few_losses,
    ticks_per_s,
    whole_stamps,
)
from devices.recordings.table_layouts import Layout, bare_layout, headed_layout, unknown_table
from devices.recordings.triggers import may_carry_pulses, names_a_trigger
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_MOST_HEADER_LINES, _FIRST_LOOK = 50, 2000


def read_sample_table(path: Path, known_names: Collection[str] = ()) -> Recording:
    """Reads the file. A heading like `EEG.AF3` is not shortened if it is one of the `known_names`."""
    with numbered_lines(path) as lines:
        layout, split, body = _layout_and_body(path, lines)
        for column, heading in (layout.headings or {}).items():
            if column in layout.channels and canonical_name(heading) in known_names:
                layout.channels[column] = heading
        require_signal(path.name, len(layout.channels), layout.rate_hz or 1.0)
        signals = layout.channels.keys() - layout.trigger_lines
        times = [min(layout.channels) if at is None else at for at in (layout.clock, layout.counter)]
        # These programs end their files properly, so a last line without its end was saved by hand.
        ended = ((number, line.rstrip("\n") + "\n") for number, line in body)
        noted = _noting_stimulations(ended, split, layout) if layout.stimulations else ended
        if layout.is_time_of_day:
            split = partial(_with_seconds, split, times[0])
        markers = MarkerColumns(split, signals, layout.ignored, layout.trigger_lines)
        rows, warnings = read_rows(path, noted, markers, [*times, *layout.channels])
    stamps_s = _stamps_s(layout, rows[:, 0])
    rate_hz = layout.rate_hz or _rate_of(path, stamps_s)
    lost, off_rate = lost_in_table(
        len(rows), stamps_s, None if layout.counter is None else rows[:, 1], rate_hz
    )
    montage = Montage.from_labels(list(layout.channels.values()))
    require_few_losses(path.name, len(montage.names), rate_hz, lost)
    with np.errstate(over="ignore"):
        rows[:, 2:] *= [layout.microvolts_per_unit.get(column, 1.0) for column in layout.channels]
    samples, places = filled(single(rows[:, 2:]), lost, rate_hz, montage.not_signals)
    times_s = places / rate_hz
    clock = None if stamps_s is None else Clock(stamps_s, times_s, rate_hz, layout.is_time_of_day)
    events = layout.events
    if events and clock:
        moments_s = np.array([e.onset_s for e in events]) + (0 if layout.stimulations else clock.stamps_s[0])
        onsets_s = clock.onsets_s(moments_s).tolist()
        events = [replace(e, onset_s=onset_s) for e, onset_s in zip(events, onsets_s, strict=True)]
    if outside := sum(not 0 <= event.onset_s <= len(samples) / rate_hz for event in events):
        warnings.append(
            _("{outside} events in {file} lie outside the recording, which may be cut short.").format(
                outside=outside, file=(layout.marker_file or path).name
            )
        )
    used = _marker_columns(layout, markers)
    events += markers.events(used, times_s, _has_a_line_in_use(layout, rows))
    warnings += [*layout.warnings, *_left_out(layout, markers, used), *loss_warnings(lost), *off_rate]
    return Recording(
        path,
        rate_hz,
        montage,
        samples,
        tuple(sorted(events, key=lambda event: event.onset_s)),
        warnings=tuple(warnings),
        simulated=layout.simulated,
        clock=clock,
        marker_file=layout.marker_file,
    )


def _layout_and_body(path: Path, lines: Lines) -> tuple[Layout, Split, Lines]:
    """Tells from the header and the first samples what each column holds, and returns the lines to read."""
    above, first = _header(path, lines)
    split = splitter(first[1])
    start = [first, *islice(lines, _FIRST_LOOK)]
    heads, rows = (_cells(part, split) for part in (above, start[:100]))
    if not (layout := headed_layout(path, heads, rows)):
        width = len(split(first[1].rstrip(" \t\n,;")))
        values = read_rows(path, iter(start), split, range(width))[0]
        layout = bare_layout(path, values, heads[-1] if heads else [])
        return layout, split, _without_repeats(above[-1:], chain(start, lines))
    # A marker's own line, or a sample's with much text, may already stand below the headings.
    early = [
        line
        for line, cells in list(zip(above, heads, strict=True))[layout.heading_line + 1 :]
        if any(is_number(cell) or time_of_day_s(cell) is not None for cell in cells)
    ]
    return layout, split, _without_repeats([above[layout.heading_line]], chain(early, start, lines))


def _without_repeats(header: list[tuple[int, str]], lines: Lines) -> Lines:
    """Skips the headings that a program writes again whenever it appends to its file."""
    repeats = {line for _number, line in header}
    return (each for each in lines if each[1] not in repeats)


def _cells(lines: Iterable[tuple[int, str]], split: Split) -> list[list[str]]:
    return [[cell.strip() for cell in split(line)] for _number, line in lines]


def _header(path: Path, lines: Lines) -> tuple[list[tuple[int, str]], tuple[int, str]]:
    """Returns the lines above the samples, and the first sample's line."""
    above: list[tuple[int, str]] = []
    for number, line in islice(lines, _MOST_HEADER_LINES):
        if is_mostly_numbers(line) and not CLOCK.match(line.lstrip('" ,;\t')) and not _numbers_columns(line):
            return above, (number, line)
        if line.strip(' \t\n,;"'):
            above.append((number, line))
    raise unknown_table(path)


def _numbers_columns(line: str) -> bool:
    """Tells whether a line counts 0, 1, 2 and on, as pandas heads the columns that have no names."""
    numbers = [float(cell.replace("−", "-")) for cell in splitter(line)(line) if is_number(cell)]
    return len(numbers) > 3 and numbers[0] in (0, 1) and all(b == a + 1 for a, b in pairwise(numbers))


def _with_seconds(split: Split, clock: int, line: str) -> list[str]:
    cells = split(line)
    if clock < len(cells):
        cells[clock] = str(time_of_day_s(cells[clock]))
    return cells


def _stamps_s(layout: Layout, ticks: Floats) -> Floats | None:
    if layout.clock is None:
        return None
    if layout.is_time_of_day:
        # Half a day also suits a clock with AM and PM. The date itself could be day first or month first.
        known = np.isfinite(ticks)
        ticks[known] = np.unwrap(ticks[known], period=HALF_A_DAY_S)
    return whole_stamps(ticks / (layout.ticks_per_s or ticks_per_s(ticks)))


def _marker_columns(layout: Layout, markers: MarkerColumns) -> dict[int, str]:
    """Returns the columns that give markers. Numbers under a heading like `Battery` give none."""
    if layout.headings is None:
        return {}
    names = {column: column_name(layout.headings, column) for column in markers.with_markers}
    return {
        column: name
        for column, name in names.items()
        if names_a_trigger(name) or may_carry_pulses(name) or markers.holds_words(column)
    }


def _has_a_line_in_use(layout: Layout, rows: Floats) -> bool:
    return any(
        column in layout.trigger_lines
        and (names_a_trigger(name) or may_carry_pulses(name))
        and len(np.unique(values[np.isfinite(values)])) > 1
        for (column, name), values in zip(layout.channels.items(), rows[:, 2:].T, strict=True)
    )


def _left_out(layout: Layout, markers: MarkerColumns, used: Collection[int]) -> list[str]:
    """Returns the warnings that name what became neither a channel nor markers."""
    if layout.headings is None:
        return markers.warnings_of_pulses()
    warnings = []
    unused = sorted({*layout.no_signals, *markers.in_use} - {*used})
    if headed := [layout.headings[column] for column in unused if column in layout.headings]:
        warnings.append(
            _("These columns give neither a channel nor markers: {names}.").format(names=_listed(headed))
        )
    if bare := [str(column + 1) for column in unused if column not in layout.headings]:
        warnings.append(
            _(
                "Columns without a heading were left out: {numbers}. Check that each heading stands above "
                "its own column."
            ).format(numbers=", ".join(bare[:20]))
        )
    if markers.too_early:
        warnings.append(
            _("Markers before the first sample were left out: {names}.").format(
                names=", ".join(name[:80] for name in markers.too_early[:8])
            )
        )
    return warnings


def _listed(headings: list[str]) -> str:
    """Lists headings, with `POW.*` for four or more that begin alike."""
    families = defaultdict[str, list[str]](list)
    for heading in headings:
        families[re.sub(r"(?<=[._]).+", "*", heading)].append(heading)
    return ", ".join(start if len(names) > 3 else ", ".join(names) for start, names in families.items())


def _noting_stimulations(lines: Lines, split: Split, layout: Layout) -> Iterator[tuple[int, str]]:
    """Yields the lines, and adds their stimulations to the layout.

    Several at one sample are joined by colons.
    """
    for number, line in lines:
        cells = split(line)[layout.stimulations :][:3]
        if cells and cells[0].strip() not in ("", "NA"):
            try:
                parts = [[float(part) for part in cell.split(":")] for cell in cells]
                layout.events += [stimulation(*each) for each in zip(*parts, strict=True)]
            except (ValueError, TypeError, OverflowError):
                layout.warnings.append(_("The marker in line {number} cannot be read.").format(number=number))
        yield number, line


def _rate_of(path: Path, stamps_s: Floats | None) -> float:
    if stamps_s is None:
        raise unknown_table(path)
    if not (rate_hz := rate_from(stamps_s)):
        raise InputError(
            _(
                "The time column of {file} gives no rate that EEG has. It must hold seconds or times of day, "
                "with at least 50 rows a second."
            ).format(file=path.name)
        )
    return rate_hz
