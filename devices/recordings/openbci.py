"""The OpenBCI GUI's text files: comments, from version 5 the column names, then one sample a line."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from devices.channels import Montage
from devices.limits import require_signal
from devices.losses import filled, loss_warnings
from devices.recordings.marker_columns import MarkerColumns
from devices.recordings.number_rows import is_number, numbered_lines, read_rows, single, splitter
from devices.recordings.recording import Recording
from devices.recordings.stamped import Clock, lost_in_table, require_few_losses, whole_stamps
from models.errors import InputError
from models.translation import _

_MOST_HEADER_LINES = 100
_BOARD_CHANNELS = (16, 8, 4)
_READS_ITS_PINS = str(0xC1)


def read_openbci(path: Path) -> Recording:
    with numbered_lines(path) as lines:
        header, first = _header(path, lines)
        split = splitter(first[1])
        names = [name.strip(' "\n').lower() for name in split(header[-1])]
        rate_hz = _rate(path, header)
        channels = _channels(path, header, names, split(first[1]))
        require_signal(path.name, channels, rate_hz)
        markers = [column for column, name in enumerate(names) if name.startswith("marker")][:1]
        pins = _pins(names, split(first[1]))
        clock, per_s = _clock(split(first[1]), channels)
        columns = [clock, *range(channels + 1), *markers, *pins]
        # Version 4 writes markers in the accelerometer's place, and a sensor may be on an analogue input.
        unread = MarkerColumns(split, (), columns)
        rows, warnings = read_rows(path, chain([first], lines), unread, columns)
    montage = Montage.from_labels([""] * channels + ["Marker"] * len(markers) + list(pins.values()))
    stamps_s = whole_stamps(rows[:, 0] / per_s) if clock else None
    lost, remarks = lost_in_table(len(rows), stamps_s, rows[:, 1], rate_hz)
    require_few_losses(path.name, len(montage.names), rate_hz, lost)
    samples, places = filled(single(rows[:, 2:]), lost, rate_hz, montage.not_signals)
    # The GUI's own test signal.
    simulated = any(re.match(r"%\s*board.*synthetic", line, re.IGNORECASE) for line in header)
    warnings += [*loss_warnings(lost), *remarks, *unread.warnings_of_pulses()]
    timed = None if stamps_s is None else Clock(stamps_s, places / rate_hz, rate_hz)
    return Recording(path, rate_hz, montage, samples, (), {}, tuple(warnings), simulated, clock=timed)


def _pins(names: list[str], cells: list[str]) -> dict[int, str]:
    """Returns a Cyton's digital inputs by column.

    Unless its packets say otherwise, those columns hold its accelerometer.
    """
    pins = {
        column: f"Digital {pin[1].upper()}"
        for column, name in enumerate(names[: len(cells)])
        if (pin := re.fullmatch(r"digital channel \d+ \((\w+)\)", name))
    }
    last_byte = cells[min(pins) - 1].strip() if pins else ""
    return pins if last_byte.partition(".")[0] == _READS_ITS_PINS else {}


def _clock(cells: list[str], channels: int) -> tuple[int, int]:
    """Returns the column of the Unix time, or 0, and its units in a second. Version 4 wrote milliseconds."""
    for column, cell in enumerate(cells):
        for per_s in (1, 1000):
            if column > channels and is_number(cell) and 1e9 < float(cell.replace("−", "-")) / per_s < 1e10:
                return column, per_s
    return 0, 1


def _header(path: Path, lines: Iterator[tuple[int, str]]) -> tuple[list[str], tuple[int, str]]:
    """Returns the lines above the samples, and the first sample's line."""
    header = []
    first = None
    for number, line in lines:
        if line.lstrip(' "\t')[:1].isdigit() or number > _MOST_HEADER_LINES:
            first = number, line
            break
        if line.strip():
            header.append(line.strip(' "'))
    if first is None:
        raise InputError(_("{file} holds no samples.").format(file=path.name))
    return header, first


def _rate(path: Path, header: list[str]) -> float:
    if not (stated := re.search(r"sample rate\s*=\s*(\d+(?:[.,]\d+)?)", "".join(header), re.IGNORECASE)):
        raise InputError(_("{file} lacks the header line that gives its sample rate.").format(file=path.name))
    return float(stated[1].replace(",", "."))


def _channels(path: Path, header: list[str], names: list[str], cells: list[str]) -> int:
    if stated := re.search(r"number of channels\s*=\s*(\d{1,30})", "".join(header), re.IGNORECASE):
        return int(stated[1])
    if named := sum(name.startswith(("exg channel", "eeg channel")) for name in names):
        return named
    # The oldest files: a counter, the channels, three for the accelerometer and up to two for the time.
    for channels in _BOARD_CHANNELS:
        if len(cells) - channels in (4, 5, 6):
            return channels
    raise InputError(
        _("{file} does not say how many of its {count} columns are EEG.").format(
            file=path.name, count=len(cells)
        )
    )
