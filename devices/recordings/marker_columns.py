"""Finds the markers in a table's columns that hold no signal, whatever their headings are."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache

from devices.recordings.events import Event
from devices.recordings.markers import marked_event
from devices.recordings.number_rows import Split, is_number, time_of_day_s
from devices.recordings.triggers import named_by_line
from models.arrays import Floats
from models.translation import _

_BLANK = ("", "-", "nan", "na", "n/a", "null", "none")
# A column that changes more often than this holds a measurement.
_FEWEST_ROWS_A_MARKER, _MARKERS_ALWAYS_ALLOWED = 12, 100


class MarkerColumns:
    """Splits each line of a table, and notes every new code or text outside the `signals` and `ignored`.

    The `trigger_lines` are channels whose numbers stay where they are. Only their texts are taken out.
    """

    def __init__(
        self,
        split: Split,
        signals: Collection[int],
        ignored: Collection[int],
        trigger_lines: Collection[int] = (),
    ) -> None:
        self._split = split
        self._signals = signals
        self._unwatched = {*signals, *ignored}
        self._trigger_lines = set(trigger_lines)
        self._width = max(trigger_lines, default=-1) + 1
        self._rows = 0
        self._before: dict[int, str] = {}
        self._filled = Counter[int]()
        self._found = defaultdict[int, list[tuple[int, str]]](list)
        self._zeros = Counter[int]()
        self._first_zeros = defaultdict[int, list[int]](list)
        self._restless: set[int] = set()
        self.too_early: list[str] = []
        """The markers that have lines of their own above the first sample."""

    def __call__(self, line: str) -> list[str]:
        """Returns the line's cells, or none for a line that holds a marker and no sample."""
        cells = self._split(line)
        cells += [""] * (self._width - len(cells))
        has_signal = not self._signals or any(
            cells[column].strip() for column in self._signals if column < len(cells)
        )
        texts = self._take_texts(cells, has_signal)
        is_sample = has_signal or not texts
        if not (is_sample or self._rows):
            self.too_early += texts.values()
            return []
        for column, text in texts.items():
            (self._zeros if text == "0" else self._filled)[column] += is_sample
            if self._before.get(column) != text or not is_sample:
                self._note(column, text)
        if not is_sample:
            return []
        self._before = texts
        self._rows += 1
        return cells

    def _take_texts(self, cells: list[str], has_signal: bool) -> dict[int, str]:
        texts = {}
        for column, cell in enumerate(cells):
            if column in self._unwatched:
                continue
            text = _bare(cell)
            if has_signal and column in self._trigger_lines:
                cells[column] = text if is_number(text) else "0"
                if cells[column] == text != "0":
                    self._filled[column] += 1
                    continue
            if text.lower() not in _BLANK:
                texts[column] = text
        return texts

    def _note(self, column: int, text: str) -> None:
        if text == "0":
            self._first_zeros[column].append(self._rows)
        elif column not in self._restless:
            self._found[column].append((self._rows, text))
            if len(self._found[column]) > _MARKERS_ALWAYS_ALLOWED + self._rows / _FEWEST_ROWS_A_MARKER:
                self._restless.add(column)

    def _markers(self, column: int) -> list[tuple[int, str]]:
        """Returns each marker's row and text. In a mostly blank column, 0 is a code like any other."""
        is_sparse = 2 * (self._zeros[column] + self._filled[column]) < self._rows
        # OpenBCI's program begins its files with a line of zeros.
        zeros = [row for row in self._first_zeros.get(column, []) if row and is_sparse]
        return self._found.get(column, []) + [(row, "0") for row in zeros]

    @property
    def in_use(self) -> list[int]:
        """The columns that hold anything but blanks and zeros."""
        return sorted(self._found)

    @property
    def with_markers(self) -> list[int]:
        """The columns that hold texts or whole numbers, and change now and then."""
        return [
            column
            for column in sorted({*self._found, *self._first_zeros} - self._restless)
            if (found := self._markers(column))
            and (len(found) > 1 or self._filled[column] < self._rows)
            and not any(is_number(text) and "." in text for _row, text in found)
        ]

    def holds_words(self, column: int) -> bool:
        return not all(is_number(text) for _row, text in self._markers(column))

    def events(self, names: Mapping[int, str], times_s: Floats, beside_a_line: bool) -> list[Event]:
        """Returns the markers of the named columns. Beside a trigger line, a code gets its column's name."""
        texts: list[Event] = []
        codes = defaultdict[str, list[Event]](list)
        for column, name in names.items():
            for row, text in self._markers(column):
                event = marked_event(text, float(times_s[min(row, len(times_s) - 1)]))
                is_code = is_number(text) and column not in self._trigger_lines
                (codes[name] if is_code else texts).append(event)
        if beside_a_line:
            coded = [replace(e, trial_type=f"{name} {e.trial_type}") for name in codes for e in codes[name]]
        else:
            coded = named_by_line(codes)
        return list(dict.fromkeys([*texts, *coded]))

    def warnings_of_pulses(self) -> list[str]:
        """Names the inputs that a known format gives no meaning, but which keep coming back to 0."""
        columns = [column for column in self.with_markers if self._filled[column] < self._rows]
        if not columns:
            return []
        listed = ", ".join(str(column + 1) for column in columns)
        return [_("These columns may hold markers, but were left out: {numbers}.").format(numbers=listed)]


def column_name(names: Mapping[int, str], column: int) -> str:
    """Returns a column's heading or its number. It is not translated, since markers may be named by it."""
    return names.get(column) or f"Column {column + 1}"


@lru_cache(1024)
def _bare(cell: str) -> str:
    """Returns a cell without Python's brackets, and `12` for `12.0`. A time of day is no marker."""
    text = cell.strip().strip("[]'")
    if is_number(text):
        return f"{float(text.replace('−', '-')) + 0.0:.10g}"
    if text.lower() == "false":
        return "0"
    return text if time_of_day_s(text) is None else ""
