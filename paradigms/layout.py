"""Which symbol stands in which cell."""

import json
import math
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE, LANGUAGES, language_file, naming_faults, rules_of
from models.translation import _
from paradigms.interfaces import Grid
from paradigms.symbols import DELETE, HELP, SPACE, is_reserved, label_of, symbol_for, text_of, word_in

MOST_LINES = 16
_LONGEST_CELL = 40
_KEYBOARD_ROWS = 5
_LAST_KEYS = (".", "?", SPACE, DELETE)
_SPARE_KEYS = (",", "!", "'", "-")


def make_grid(cells: Sequence[Sequence[str | None]]) -> Grid:
    """Makes a grid from cells as they were typed, and checks it. An empty cell stays blank."""
    grid = tuple(
        tuple(
            symbol_for(unicodedata.normalize("NFC", cell)) if cell and cell.strip() else None for cell in row
        )
        for row in cells
    )
    if len({len(row) for row in grid}) > 1:
        raise InputError(_("All rows of the matrix need the same number of cells."))
    if len(symbols := symbols_in(grid)) < 2:
        raise InputError(_("The matrix needs at least two cells with something in them."))
    if max(len(grid), len(grid[0])) > MOST_LINES:
        raise InputError(
            _("The matrix can have at most {most_lines} rows and {most_lines} columns.").format(
                most_lines=MOST_LINES
            )
        )
    for symbol, count in Counter(symbols).items():
        if count > 1:
            raise InputError(
                _("'{label_of}' stands in {count} cells, which could not be told apart.").format(
                    label_of=label_of(symbol), count=count
                )
            )
        if is_reserved(symbol):
            raise InputError(
                _("'{symbol}' cannot be used: such brackets mark the workstation's own cells.").format(
                    symbol=symbol
                )
            )
        if len(symbol) > _LONGEST_CELL:
            raise InputError(
                _("'{text_of}…' is longer than the {longest_cell} characters of a cell.").format(
                    text_of=text_of(symbol)[:15], longest_cell=_LONGEST_CELL
                )
            )
    return grid


def neighbours_along(lines: Iterable[Sequence[str | None]]) -> dict[str, set[str]]:
    """Returns, for each option, those that stand next to it in any of these rows or columns."""
    neighbours: dict[str, set[str]] = {}
    for line in lines:
        for first, second in pairwise(line):
            if first and second:
                neighbours.setdefault(first, set()).add(second)
                neighbours.setdefault(second, set()).add(first)
    return neighbours


@lru_cache(maxsize=1)
def neighbours_in(grid: Grid | None) -> dict[str, set[str]]:
    """Returns the cells above, below and on either side of each cell. All callers share the result."""
    return neighbours_along([*grid, *zip(*grid, strict=True)]) if grid else {}


def symbols_in(grid: Grid) -> list[str]:
    return [cell for row in grid for cell in row if cell]


def arrange(symbols: Sequence[str], most_columns: int = MOST_LINES) -> Grid:
    """Returns a near-square grid, for options that come without one."""
    width = min(most_columns, math.ceil(math.sqrt(len(symbols))))
    padded = [*symbols, *[None] * (-len(symbols) % width)]
    return tuple(tuple(padded[start : start + width]) for start in range(0, len(padded), width))


@cache
def presets() -> dict[str, Grid]:
    """Returns the keyboards to choose from, by name: each language's own, and then those for any language."""
    named = {}
    for language in LANGUAGES:
        rules = rules_of(language)
        # A mistake in one language's keyboard is told to whoever chooses that language.
        with suppress(InputError):
            named[rules.name] = preset_for(language)
            named |= {name: _grid_of(rows) for name, rows in rules.other_keyboards.items()}
    general = json.loads(files("resources").joinpath("layouts.json").read_bytes())
    return named | {name: _grid_of(rows) for name, rows in general.items()}


@cache
def preset_for(language: str) -> Grid:
    """Returns a language's keyboard. Unless its folder has one, the alphabet and signs fill five rows."""
    rules = rules_of(language if language in LANGUAGES else DEFAULT_LANGUAGE)
    needed = len(rules.alphabet) + len(_LAST_KEYS)
    width = math.ceil(needed / _KEYBOARD_ROWS)
    keys = [*rules.alphabet, *_SPARE_KEYS[: width * _KEYBOARD_ROWS - needed], *_LAST_KEYS]
    with naming_faults(language_file(language, "language.toml")):
        if rules.keyboard:
            return _grid_of(rules.keyboard)
        return make_grid([keys[start : start + width] for start in range(0, len(keys), width)])


def _grid_of(rows: Sequence[str]) -> Grid:
    return make_grid([row.split("|") for row in rows])


def groups_of(symbols: Sequence[str], grid: Grid | None) -> list[tuple[str, ...]]:
    """Returns the groups of a choice in two steps: each column of suggestions, then each row.

    Help stands alone, at the end.
    """
    grid = grid or arrange([symbol for symbol in symbols if symbol != HELP])
    words = [tuple(s for s in column if s and word_in(s)) for column in zip(*grid, strict=True)]
    rows = [tuple(s for s in row if s and s != HELP and not word_in(s)) for row in grid]
    return [group for group in [*words, *rows, (HELP,) if HELP in symbols else ()] if group]
