"""Reads a text table however a person or a spreadsheet saved it."""

import codecs
import csv
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from models.errors import InputError

_LARGEST_BYTES = 200_000_000
_MISSING = {"", "n/a", "na", "nan", "#n/a", "null"}


@dataclass(frozen=True)
class Row:
    path: Path
    line: int
    cells: dict[str, str]

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def has(self, column: str) -> bool:
        return self.text(column).lower() not in _MISSING

    def number(self, column: str) -> float:
        """A lone comma is a decimal comma."""
        try:
            value = float(self.text(column).replace("−", "-").replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"{column} must be a number such as 1234.5, not '{self.text(column)}'")
        return value

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path.name}, line {self.line}: {cause}.")


def read_text(path: Path) -> tuple[str, list[str]]:
    """The text, and a warning if its encoding had to be guessed."""
    try:
        if path.stat().st_size > _LARGEST_BYTES:
            raise InputError(
                f"{path.name} is larger than {_LARGEST_BYTES // 10**6} MB, too large for a text file."
            )
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from error
    encoding = "utf-8-sig"
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(encoding), []
    except UnicodeDecodeError as error:
        # Some UTF-8 among bytes that are not: neither reading would get all letters right.
        if encoding != "utf-8-sig" or not content.decode("utf-8", errors="ignore").isascii():
            raise InputError(f"{path.name} is not readable text; save it as UTF-8.") from error
    warning = (
        f"{path.name} is not UTF-8 and was read as Windows-1252; save it as UTF-8 if letters look wrong."
    )
    return content.decode("cp1252", errors="replace"), [warning]


def read_table(path: Path, required: Sequence[str]) -> tuple[list[Row], list[str]]:
    """The rows under the first line that names the required columns, and any warnings."""
    text, warnings = read_text(path)
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a"))
    for start, line in enumerate(lines[:50]):
        for delimiter in "\t;,|":
            header = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in _split(line, delimiter)]
            if set(required) <= set(header):
                return _rows(path, lines, start, delimiter, header), warnings
    raise InputError(f"{path.name} has no header line with the columns {' and '.join(required)}.")


def _rows(path: Path, lines: list[str], start: int, delimiter: str, header: list[str]) -> list[Row]:
    if twice := next((name for name in header if name and header.count(name) > 1), None):
        raise InputError(f"{path.name} has two columns named '{twice}'.")
    rows = []
    for number, line in enumerate(lines[start + 1 :], start + 2):
        cells = _split(line, delimiter)
        if not any(cells) or line.startswith("# "):
            continue
        rows.append(Row(path, number, dict(zip(header, cells, strict=False))))
        if any(cells[len(header) :]):
            raise rows[-1].error(f"there are {len(cells)} values for {len(header)} columns")
    return rows


def _split(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True), [])
    except csv.Error:
        # A quotation mark that is a symbol of its own.
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]
