"""Lines of numbers, one sample a line, as a program wrote them or a spreadsheet saved them again."""

import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeAlias

import numpy as np

from devices.tables import marked_encoding
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

Lines: TypeAlias = Iterator[tuple[int, str]]
Split: TypeAlias = Callable[[str], list[str]]

CLOCK = re.compile(
    r"(?:lsl[ _]?|date[ _]?)?time[ _]?(?:stamps?)?(?:\s*[(\[]m?s[)\]]|_m?s)?|time:\s*[\d.]+\s*hz",
    re.IGNORECASE,
)
"""The heading of a time column."""
_TIME_OF_DAY = re.compile(
    r"(?:[\w ./,-]{1,20}[ T_])?(\d\d?):(\d\d):(\d\d)(?:[.:](\d+))?\s?(?:[ap]m|z|utc|[-+]\d\d:?\d*)?",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[-+−]?(?:\d++\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
# A whole cell like `1,700,000` or `4.212,5`. In one like `4,212`, the mark is taken for a decimal one.
_GROUPED = re.compile(
    r'(?<![^\t;|"])[-−]?\d{1,3}([,. \xa0\u202f])\d{3}(?:(?:\1\d{3})++|(?=(?!\1)[.,]))'
    r'(?:[.,]\d+)?(?![^\t;|"\n])'
)
_LONGEST_LINE = 65_536
# Old versions of OpenBCI's program wrote the computer's decimal comma, and a comma with a space between
# columns.
_DECIMAL_COMMAS = re.compile(r"\d+(,\d+)?, -?\d+,\d+, ")


@contextmanager
def numbered_lines(path: Path) -> Iterator[Lines]:
    with path.open("rb") as file:
        encoding = marked_encoding(file.read(4))
    with path.open(encoding=encoding, errors="replace") as file:
        yield enumerate(iter(partial(file.readline, _LONGEST_LINE), ""), 1)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip()))


def time_of_day_s(cell: str) -> float | None:
    """Returns the seconds since midnight in a cell like `2024-03-01 10:00:00.125`, with or without date."""
    if not (time := _TIME_OF_DAY.fullmatch(cell.strip())):
        return None
    return 3600 * int(time[1]) + 60 * int(time[2]) + float(f"{time[3]}.{time[4] or 0}")


def is_mostly_numbers(line: str) -> bool:
    cells = [cell for cell in splitter(line)(line) if cell.strip() not in ("", "NA")]
    numbers = sum(map(is_number, cells))
    times = sum(time_of_day_s(cell) is not None for cell in cells) if numbers else 0
    return 2 * (numbers + times) > len(cells)


def splitter(line: str) -> Split:
    """Returns a function that splits lines like this one.

    Decimal commas become points, and quotation marks go.
    """
    delimiter = next((d for d in "\t;|" if d in line), ", " if _DECIMAL_COMMAS.match(line) else "")
    if delimiter:
        return lambda text: _as_decimals(text).split(delimiter.replace(",", "."))
    if line.startswith('"') and "," not in line:
        # R's `write.table` separates by spaces, and quotes its headings and its index.
        return lambda text: [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', text)]
    return _split_at_commas


def _as_decimals(text: str) -> str:
    """Removes quotation marks and the marks between thousands, and turns decimal commas into points."""
    ungrouped = _GROUPED.sub(lambda number: number[0].replace(number[1], ""), text)
    return ungrouped.replace('"', "").replace(",", ".")


def _split_at_commas(line: str) -> list[str]:
    """Splits a line at its commas.

    One within quotation marks becomes a point, so that a marker's text shifts no column.
    """
    if '"' in line:
        line = re.sub(r'"([^"]*)"', lambda cell: _as_decimals(cell[1]), line).replace('"', "")
    return line.split(",")


def read_rows(path: Path, lines: Lines, split: Split, columns: Sequence[int]) -> tuple[Floats, list[str]]:
    """Reads the columns in double precision, which a clock needs. A garbled line becomes a row of NaN.

    A line for which `split` gives no cells is no sample.
    """
    values = array("d")
    gap = [np.nan] * len(columns)
    read = bad = first_bad = 0
    for number, line in lines:
        if not line.strip(' \t\n,;|"') or line.startswith(("%", "# ", "```")):
            continue
        if not (cells := split(line.replace("−", "-"))):
            continue
        read += 1
        try:
            # A last line without its end may stop in the middle of a number.
            if not line.endswith("\n") and len(cells) <= max(columns) + 1:
                raise ValueError(line)
            values.extend([float(cells[column]) for column in columns])
        except (ValueError, IndexError):
            values.extend(gap)
            bad = bad + 1
            first_bad = first_bad or number
            if bad > 100 + read // 2:
                break
    if 2 * bad > read:
        raise InputError(
            _("{file}, line {first_bad}: expected a counter and a number for each channel.").format(
                file=path.name, first_bad=first_bad
            )
        )
    if not read:
        raise InputError(_("{file} holds no samples.").format(file=path.name))
    warning = _("{bad} lines are cut or garbled, first line {first_bad}; they became gaps.")
    rows = np.frombuffer(values, np.float64).reshape(-1, len(columns))
    return rows, [warning.format(bad=bad, first_bad=first_bad)] if bad else []


def single(rows: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return rows.astype(np.float32)
