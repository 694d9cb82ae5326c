"""A matrix from a table file."""

from pathlib import Path

from devices.lists import read_cells
from models.errors import InputError
from paradigms.matrix.layout import make_grid
from paradigms.seam import Grid

_SPREADSHEET_ERRORS = ("#NAME?", "#VALUE!", "#REF!", "#DIV/0!", "#N/A", "#NUM!", "#ERROR!")


def read_layout(path: Path) -> tuple[Grid, list[str]]:
    cells, warnings = read_cells(path)
    if broken := [cell for row in cells for cell in row if cell in _SPREADSHEET_ERRORS]:
        raise InputError(f"{path.name} holds {broken[0]}, where a spreadsheet took a cell for a formula.")
    try:
        return make_grid(cells), warnings
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
