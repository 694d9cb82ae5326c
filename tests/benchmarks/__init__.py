"""Measurements, run as `python -m tests.benchmarks.NAME`. Most need the recordings in ../shared."""

import sys

from rich.console import Console
from rich.table import Table

from tests.material import SHARED


def require_shared():
    if not (SHARED / "eeg").is_dir():
        sys.exit("This benchmark needs the real recordings in ../shared.")


def print_table(title, header, rows):
    table = Table(*header, title=title, title_justify="left", box=None)
    for row in rows:
        table.add_row(*map(str, row))
    Console(width=150).print(table, "")
