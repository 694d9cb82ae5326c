"""Which column of a table of samples is which, by its headings or, without any, by its shape."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from devices.channel_roles import is_numbered, names_no_eeg
from devices.channels import Montage, canonical_name, position, site_of
from devices.limits import LARGEST_LIST_BYTES, require_channel_count
from devices.losses import lost_by_counter
from devices.recordings.bcipy import TRIGGERS, read_triggers
from devices.recordings.events import Event
from devices.recordings.number_rows import CLOCK, is_number, time_of_day_s
from devices.recordings.stamped import UNIX_TIMES_S, rate_from, ticks_per_s
from devices.recordings.triggers import names_a_trigger
from devices.tables import read_text
from devices.units import microvolts_per, number_in
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_PREFIX = re.compile(r"^(?:(?:eeg|exg|raw|channel|chan|ch)[ ._:/-]*){1,2}", re.IGNORECASE)
_UNIT = re.compile(r"[ ._(\[]{1,2}([numµμ]?v)[.)\]]?$", re.IGNORECASE)
_COUNTER = re.compile(r"(?:eeg\.)?counter|cnt|sample[ _]?index", re.IGNORECASE)
_INDEX_HEADINGS = ("", "X", "Unnamed: 0", "index")
_UNICORN_HZ = 250.0
_UNICORN_EEG = tuple(f"EEG {number}" for number in range(1, 9))
_UNICORN = (
    *_UNICORN_EEG,
    *(f"{sensor} {axis}" for sensor in ("Accelerometer", "Gyroscope") for axis in "XYZ"),
    *("Battery Level", "Counter", "Validation Indicator"),
)
# What may follow those columns.
_UNICORN_ENDS = ((), ("Trigger",), ("DT", "Trigger"))
_ENOBIO_CHANNELS = (32, 20, 8)
_MOST_STEADY_VALUES = 5


@dataclass
class Layout:
    """The columns of a table of samples, and what else is known before they are read."""

    channels: dict[int, str]
    """By their columns."""
    rate_hz: float | None = None
    clock: int | None = None
    counter: int | None = None
    ticks_per_s: int | None = None
    is_time_of_day: bool = False
    headings: dict[int, str] | None = None
    """None for a table without any, whose maker has fixed where its markers are."""
    heading_line: int = 0
    microvolts_per_unit: dict[int, float] = field(default_factory=dict)
    trigger_lines: set[int] = field(default_factory=set)
    """The channels that may hold texts and blanks among their numbers."""
    no_signals: set[int] = field(default_factory=set)
    """The columns that have a heading, but are no channel."""
    ignored: set[int] = field(default_factory=set)
    """Clocks, an index and the like, in which no markers are looked for."""
    marker_file: Path | None = None
    stimulations: int | None = None
    """Where OpenViBE's three columns begin."""
    simulated: bool = False
    events: list[Event] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def headed_layout(path: Path, heads: list[list[str]], rows: list[list[str]]) -> Layout | None:
    """Returns None if no line above the first `rows` names the columns. A row of units may follow it."""
    headed = [at for at, cells in enumerate(heads) if any(map(CLOCK.fullmatch, cells)) or _is_unicorns(cells)]
    if not headed:
        return None
    line = headed[-1]
    require_channel_count(path.name, sum(map(bool, heads[line])) - 5)
    shift = int(_lacks_an_index_heading(heads[line], rows))
    names = {column: name for column, name in enumerate(heads[line], shift) if name}
    clocks = [column for column, name in names.items() if CLOCK.fullmatch(name)]
    counter = next((column for column, name in names.items() if _COUNTER.fullmatch(name)), None)
    layout = Layout({}, None, next(iter(clocks), None), counter, headings=names, heading_line=line)
    # OpenViBE 1 has the rate in a column of its own, which is empty after the first row.
    layout.ignored = {*clocks, *(column for column, name in names.items() if name.lower() == "sampling rate")}
    if _is_index(_numbers(rows, 0)) and counter != 0 and names.get(0, "") in _INDEX_HEADINGS:
        layout.ignored.add(0)
    stated = {cells[0].lower(): cells[1] for cells in heads[:line] if len(cells) > 1}
    if "daq_type" in stated and re.fullmatch(r"\d+(\.\d+)?", stated.get("sample_rate", "")):
        # BciPy's `timestamp` counts the samples, and its triggers count from the first.
        layout.rate_hz = float(stated["sample_rate"])
        layout.clock = next((at for at in clocks if "lsl" in names[at].lower()), None)
        layout.events, layout.warnings = read_triggers(path)
        layout.marker_file = path.with_name(TRIGGERS)
    elif not clocks:
        layout.rate_hz, layout.warnings = _UNICORN_HZ, [_rate_assumed()] if counter is None else []
    elif openvibe := re.fullmatch(r"(?i)time:\s*(\d+(?:\.\d+)?)\s*hz", names[clocks[0]]):
        layout.rate_hz = float(openvibe[1])
        layout.ignored |= {column for column, name in names.items() if name.lower() == "epoch"}
        layout.stimulations = next((c for c, name in names.items() if name.lower() == "event id"), None)
        if layout.stimulations:
            layout.ignored |= set(range(layout.stimulations, layout.stimulations + 3))
    elif any(time_of_day_s(cell) is not None for cell in _column(rows, clocks[0])):
        layout.is_time_of_day = True
    elif re.search(r"(?i)ms[)\]]?$", names[clocks[0]]):
        layout.ticks_per_s = 1000
    units = dict(enumerate(heads[line + 1], shift)) if line + 1 < len(heads) else {}
    _find_channels(layout, names, units, rows)
    if not layout.channels:
        raise unknown_table(path)
    return layout


def _find_channels(
    layout: Layout, headings: dict[int, str], units: dict[int, str], rows: list[list[str]]
) -> None:
    """Takes the columns for channels that are filled with numbers, and not computed from an electrode."""
    names = {column: _channel_name(text) for column, text in headings.items() if column not in layout.ignored}
    electrodes = {name for name in names.values() if site_of(name) == name}
    for column, name in names.items():
        cells = _column(rows, column)
        numbers = sum(map(is_number, cells))
        if names_a_trigger(name):
            layout.trigger_lines.add(column)
        elif _is_computed(name, electrodes):
            layout.ignored.add(column)
            layout.no_signals.add(column)
        elif numbers <= (0 if position(name) else len(rows) / 2):
            layout.no_signals.add(column)
        elif len(set(cells)) <= _MOST_STEADY_VALUES and not (position(name) or is_numbered(name)):
            layout.trigger_lines.add(column)
        if column not in layout.no_signals:
            layout.channels[column] = name
            unit = stated[1] if (stated := _UNIT.search(headings[column])) else units.get(column, "")
            if column not in layout.trigger_lines:
                layout.microvolts_per_unit[column] = microvolts_per(unit.strip("()[]")) or 1.0


def _channel_name(heading: str) -> str:
    """Returns `AF3` for `EEG.AF3`, `RAW_AF3` and `AF3 (uV)`. A heading that names no electrode stays."""
    bare = canonical_name(_PREFIX.sub("", _UNIT.sub("", heading)))
    return bare if bare and site_of(bare) == bare else heading


def _is_computed(name: str, electrodes: set[str]) -> bool:
    """Tells a band power such as `Alpha_TP9` by the electrode that also has a column of its own."""
    if position(name) or names_no_eeg(name) or not electrodes & set(re.split(r"[ ._-]", name)):
        return False
    return bool(Montage.from_labels([name]).eeg)


def _column(rows: list[list[str]], column: int) -> list[str]:
    return [row[column] for row in rows if column < len(row)]


def _numbers(rows: list[list[str]], column: int) -> Floats:
    numbers = np.array([time_of_day_s(cell) or number_in(cell) for cell in _column(rows, column)], float)
    return np.asarray(numbers[np.abs(numbers) < 1e30])


def _is_index(values: Floats) -> bool:
    return len(values) > 2 and bool(np.all(values == values.round()) and np.all(values[1:] > values[:-1]))


def _hardly_falls(values: Floats) -> bool:
    return len(values) > 2 and bool(np.mean(values[1:] < values[:-1]) < 0.1)


def _lacks_an_index_heading(headings: list[str], rows: list[list[str]]) -> bool:
    """Tells whether the rows begin with an index that the headings leave no room for.

    R can write one, and all headings then stand too far left. A marker column without a heading makes the
    rows as wide, but leaves the clock under its own.
    """
    if len(rows[0]) <= len(headings) or not headings[0] or not _is_index(_numbers(rows, 0)):
        return False
    counting = [at for at, name in enumerate(headings) if CLOCK.fullmatch(name) or _COUNTER.fullmatch(name)]
    if not counting:
        return True
    beside = _numbers(rows, counting[0] + 1)
    return _hardly_falls(beside) and bool(beside[-1] > beside[0])


def _is_unicorns(headings: list[str]) -> bool:
    """Tells whether these are a Unicorn's headings, even if its electrodes were given names."""
    names = {heading.upper() for heading in headings}
    return any(
        names >= own for own in ({"EEG 1", "EEG 8"}, {"COUNTER", "VALIDATION INDICATOR"}, {"CNT", "VALID"})
    )


def _rate_assumed() -> str:
    return _("The file states no rate; it was taken for a Unicorn's, at 250 Hz.")


def bare_layout(path: Path, rows: Floats, headings: list[str]) -> Layout:
    """Tells a table of unnamed columns by its shape, after any index that pandas or R has put first."""
    rows = rows[(np.abs(rows) < 1e30).all(axis=1)]
    if len(rows) < 2:
        raise unknown_table(path)
    shift = 0
    if len(headings) == rows.shape[1]:
        shift = next((at for at, heading in enumerate(headings) if heading not in _INDEX_HEADINGS), 0)
    while _begins_with_an_index(rows[:, shift:]):
        shift += 1
    layout = _makers_layout(path, rows[:, shift:])
    channels = {column + shift: name for column, name in layout.channels.items()}
    clock, counter = (None if at is None else at + shift for at in (layout.clock, layout.counter))
    return replace(
        layout,
        channels=channels,
        clock=clock,
        counter=counter,
        microvolts_per_unit={column + shift: size for column, size in layout.microvolts_per_unit.items()},
        ignored={*range(shift), *(column for column in (clock, counter) if column is not None)},
    )


def _begins_with_an_index(rows: Floats) -> bool:
    """Tells whether the first column is an index.

    BrainFlow's own first column counts packets, and is an index only if another such column follows.
    """
    if rows.shape[1] < 2 or not _is_index(rows[:, 0]):
        return False
    second = rows[:, 1]
    return not _unix_clocks(rows) or bool(np.all(second == second.round()) and _hardly_falls(second))


def _unix_clocks(rows: Floats) -> list[int]:
    return np.flatnonzero(((rows > UNIX_TIMES_S[0]) & (rows < UNIX_TIMES_S[1])).all(axis=0)).tolist()


def _makers_layout(path: Path, rows: Floats) -> Layout:
    """Recognizes a table without headings.

    Unicorn Recorder can leave its header out. BrainFlow and Neuroelectrics write none.
    """
    width = rows.shape[1]
    if ticks_per_s(rows[:, -1]) == 1000 and (
        path.suffix.lower() == ".easy" or path.with_suffix(".info").is_file()
    ):
        return _enobio_layout(path, width)
    if clocks := _unix_clocks(rows):
        return _brainflow_layout(path, rows, clocks)
    if 0 <= (more := width - len(_UNICORN)) < len(_UNICORN_ENDS) and lost_by_counter(rows[:, 15]) is not None:
        return Layout(dict(enumerate(_UNICORN + _UNICORN_ENDS[more])), _UNICORN_HZ, counter=15)
    # Eight bare columns could be anything, but for the name that the program gives its files.
    if width in (8, 9) and "unicorn" in path.name.lower():
        names = (*_UNICORN_EEG, "Trigger")[:width]
        return Layout(dict(enumerate(names)), _UNICORN_HZ, warnings=[_rate_assumed()])
    raise unknown_table(path)


def _enobio_layout(path: Path, width: int) -> Layout:
    """Returns Enobio's layout: the EEG in nanovolts, any accelerometer, the markers and the time.

    An `.info` file names the electrodes.
    """
    info = path.with_suffix(".info")
    text = read_text(info, LARGEST_LIST_BYTES)[0] if info.is_file() else ""
    named = re.findall(r"(?im)^[ \t]*channel (\d{1,4}):[ \t]*(\S*)", text)
    names = {int(number) - 1: name for number, name in named}
    if stated := re.search(r"(?i)number of eeg channels: *(\d{1,9})", text):
        count = int(stated[1])
    else:
        count = len(names) or next((each for each in _ENOBIO_CHANNELS if 2 <= width - each <= 6), 0)
    if not 0 < count <= width - 2:
        raise InputError(
            _("{file} does not say how many of its {count} columns are EEG.").format(
                file=path.name, count=width
            )
        )
    unit = re.search(r"(?i)eeg units: *(\S+)", text)
    layout = Layout({column: names.get(column, "") for column in range(count)}, clock=width - 1)
    layout.microvolts_per_unit = dict.fromkeys(
        layout.channels, microvolts_per(unit[1] if unit else "") or 1e-3
    )
    layout.channels[width - 2] = "Marker"
    if not names:
        layout.warnings.append(
            _("The electrodes are only numbered, since no {file} beside it names them.").format(
                file=info.name
            )
        )
    return layout


def _brainflow_layout(path: Path, rows: Floats, clocks: list[int]) -> Layout:
    width = rows.shape[1]
    timed = [board for board in _brainflow_boards() if board["timestamp_channel"] in clocks]
    # Before version 4, there was no column of markers at the end.
    boards = [board for board in timed if board["num_rows"] == width] or [
        board for board in timed if board["num_rows"] - 1 == board["marker_channel"] == width
    ]
    if not boards:
        raise unknown_table(path)
    stamps_s = rows[:, boards[0]["timestamp_channel"]]
    steps_s = np.diff(stamps_s)
    if (span_s := float(steps_s[np.abs(steps_s) < 1].sum())) <= 0:
        raise unknown_table(path)
    true_hz = rate_from(stamps_s) or len(steps_s) / span_s
    moving = np.mean(np.diff(rows, axis=0) != 0, axis=0) > 0.5

    def misfit(board: dict[str, Any]) -> tuple[float, int]:
        """Returns how badly a board fits, first by its rate and then by its EEG columns.

        Boards of one width and rate differ in how many of the columns are EEG.
        """
        eeg = moving[board["eeg_channels"]]
        return abs(float(np.log(board["sampling_rate"] / true_hz))), int(np.sum(~eeg) - np.sum(eeg))

    board = min(boards, key=misfit)
    # Boards of one shape differ in their electrodes, so the channels are only numbered.
    channels = dict.fromkeys(board["eeg_channels"], "")
    if board["marker_channel"] < width:
        channels[board["marker_channel"]] = "Marker"
    rate_hz = float(board["sampling_rate"]) if abs(board["sampling_rate"] / true_hz - 1) < 0.2 else None
    return Layout(
        channels,
        rate_hz,
        board["timestamp_channel"],
        board.get("package_num_channel"),
        simulated=board["name"] == "Synthetic",
    )


def _brainflow_boards() -> list[dict[str, Any]]:
    from devices.brainflow_library import BoardIds, BoardShim  # slow to load

    boards = [BoardShim.get_board_descr(each.value) for each in BoardIds if each >= BoardIds.SYNTHETIC_BOARD]
    return [board for board in boards if "eeg_channels" in board]


def unknown_table(path: Path) -> InputError:
    return InputError(
        _(
            "{file} is not a recording that can be read. A table needs a heading for each channel "
            "and a time column, unless it is from OpenBCI, BrainFlow, Enobio or Unicorn Recorder."
        ).format(file=path.name)
    )
