"""Reads a text table however a person or a spreadsheet saved it."""

import codecs
import csv
import math
import re
import unicodedata
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from devices.limits import LARGEST_TEXT_BYTES, require_size
from models.errors import InputError
from models.translation import _

TABLE_SUFFIXES = (".txt", ".csv", ".tsv")
DELIMITERS = "\t;,|"
_GROUPED = re.compile(r"-?\d{1,3}([ ,.'])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_DECIMAL, _DOUBTFUL = re.compile(r"-?\d+([.,])\d+"), re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
# A quotation mark that stands alone, or before a space, is a symbol and opens nothing.
_OPEN = re.compile(r'^(?:[^"]|"[^"]*")*?(?:^|(?<=[\t;,|]))"(?![\s;,|"])(?:[^"]|"")+$')
_CLOSING = re.compile(r'(?:[^"]|"")*"(?:[\t;,|]|\s*$)')
_MOST_CELL_LINES = 20
_MISSING = {"", "n/a", "na", "nan", "#n/a", "null"}


class NoHeaderError(InputError):
    """A table has no header line with the required columns."""

    pass


@dataclass(frozen=True)
class Row:
    """One row of a table, with its file and line for error messages."""

    path: Path
    line: int
    cells: dict[str, str]

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def has(self, column: str) -> bool:
        return self.text(column).lower() not in _MISSING

    def number(self, column: str) -> float:
        """Parses a cell. A lone comma is a decimal comma. Thousands may be grouped before a decimal mark."""
        text = unicodedata.normalize("NFKC", self.text(column)).replace("−", "-")
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(
                _("{column} must be a number such as 1234.5, not '{text}'").format(
                    column=column, text=self.text(column)
                )
            )
        return value

    def error(self, cause: str) -> InputError:
        return InputError(
            _("{file}, line {line}: {cause}.").format(file=self.path.name, line=self.line, cause=cause)
        )


def marked_encoding(start: bytes) -> str:
    """Returns the encoding that a file's first four bytes indicate, or else UTF-8."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in start[:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"


def read_text(path: Path, largest_bytes: int = LARGEST_TEXT_BYTES) -> tuple[str, list[str]]:
    """Returns the text, and a warning if its encoding had to be guessed."""
    try:
        require_size(path.name, path.stat().st_size, largest_bytes)
        content = path.read_bytes()
    except OSError as error:
        raise InputError(
            _("{file} cannot be read: {strerror}.").format(file=path.name, strerror=error.strerror)
        ) from error
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")):
        raise InputError(
            _("{file} is a workbook or a document, not text; save it as CSV or plain text.").format(
                file=path.name
            )
        )
    encoding = marked_encoding(content[:4])
    try:
        return content.decode(encoding), []
    except UnicodeDecodeError as error:
        # Some UTF-8 among bytes that are not: neither reading would get all letters right.
        if encoding != "utf-8-sig" or not content.decode("utf-8", errors="ignore").isascii():
            raise InputError(
                _("{file} is not readable text; save it as UTF-8.").format(file=path.name)
            ) from error
    warning = _(
        "{file} is not UTF-8 and was read as Windows-1252; save it as UTF-8 if letters look wrong."
    ).format(file=path.name)
    return content.decode("cp1252", errors="replace"), [warning]


def read_lines(path: Path, largest_bytes: int) -> tuple[list[str], list[str]]:
    """Returns the lines and any warnings.

    Accents are composed, and the marks that copying and joining files leave are removed.
    """
    text, warnings = read_text(path, largest_bytes)
    text = unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", text.rstrip("\x1a\0")))
    if "\0" in text:
        raise InputError(_("{file} is not readable text; save it as UTF-8.").format(file=path.name))
    return re.split(r"\r\n|\r|\n", text), warnings


def with_whole_cells(lines: list[str]) -> list[str]:
    """Joins the lines of a quoted cell that has line breaks in it. Blank ones keep the numbering."""
    lines = list(lines)
    for start, line in enumerate(lines):
        for stop in (
            range(start + 1, min(len(lines), start + _MOST_CELL_LINES))
            if '"' in line and _OPEN.search(line)
            else ()
        ):
            if '"' not in lines[stop]:
                continue
            if not _CLOSING.match(lines[stop]):
                break
            joined = " ".join(lines[start : stop + 1])
            lines[start : stop + 1] = [joined, *[""] * (stop - start)]
            if not _OPEN.search(joined):
                break
    return lines


def read_table(
    path: Path,
    required: Sequence[str],
    synonyms: Mapping[str, str] | None = None,
    largest_bytes: int = LARGEST_TEXT_BYTES,
) -> tuple[list[Row], list[str]]:
    """Returns the rows under the first line that names the required columns, and any warnings."""
    rows, warnings = stream_table(path, required, synonyms, largest_bytes)
    return list(rows), warnings


def stream_table(
    path: Path,
    required: Sequence[str],
    synonyms: Mapping[str, str] | None = None,
    largest_bytes: int = LARGEST_TEXT_BYTES,
) -> tuple[Iterator[Row], list[str]]:
    """Does what `read_table` does, for a table of millions of rows.

    Read it to its end, where it may yet be refused.
    """
    lines, warnings = read_lines(path, largest_bytes)
    lines = with_whole_cells(lines)
    for start, line in enumerate(lines[:50]):
        for delimiter in DELIMITERS:
            header = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in split_cells(line, delimiter)]
            header = [(synonyms or {}).get(name, name) for name in header]
            if set(required) <= set(header):
                return _rows(path, deque(lines[start + 1 :]), start + 2, delimiter, header), warnings
    raise NoHeaderError(
        _("{file} has no header line with the columns {required}.").format(
            file=path.name, required=" and ".join(required)
        )
    )


def _rows(path: Path, lines: deque[str], first: int, delimiter: str, header: list[str]) -> Iterator[Row]:
    if twice := next((name for name in header if name and header.count(name) > 1), None):
        raise InputError(_("{file} has two columns named '{twice}'.").format(file=path.name, twice=twice))
    marks = _DecimalMarks()
    for number in range(first, first + len(lines)):
        cells = split_cells(line := lines.popleft(), delimiter)
        if not any(cells) or line.startswith("# "):
            continue
        row = Row(path, number, dict(zip(header, cells, strict=False)))
        if any(cells[len(header) :]):
            raise row.error(
                _("there are {count} values for {count2} columns").format(
                    count=len(cells), count2=len(header)
                )
            )
        marks.note(row)
        yield row
    marks.require_one()


class _DecimalMarks:
    """Refuses ambiguous numbers: among 1.5 and 2.25, the value 1,203 may be 1.203 or 1203."""

    def __init__(self) -> None:
        self._marks: defaultdict[str, set[str]] = defaultdict(set)
        self._doubtful: dict[str, Row] = {}

    def note(self, row: Row) -> None:
        for column, text in row.cells.items():
            if column and (number := _DECIMAL.fullmatch(text)):
                self._marks[column].add(number[1])
                if _DOUBTFUL.fullmatch(text):
                    self._doubtful.setdefault(column, row)

    def require_one(self) -> None:
        for column, row in self._doubtful.items():
            if len(self._marks[column]) > 1:
                raise row.error(
                    _("'{text}' is ambiguous, because {column} has both points and commas").format(
                        text=row.text(column), column=column
                    )
                )


def split_cells(line: str, delimiter: str) -> list[str]:
    line = line.rstrip(" ")
    try:
        cells = next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True), [])
    except csv.Error:
        # A quotation mark that is a symbol of its own.
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]
