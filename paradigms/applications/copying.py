"""Copy spelling and free spelling on a grid of symbols."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from models.errors import InputError
from paradigms.matrix.layout import symbols_in
from paradigms.seam import Choice, Grid, Offer, Page
from paradigms.symbols import DELETE, NOTHING, SPACE, text_of


def symbols_to_spell(text: str, grid: Grid) -> list[str]:
    """The cells that write `text`, longest first, in whichever letter case the grid has."""
    cells = sorted((symbol for symbol in symbols_in(grid) if symbol != DELETE), key=len, reverse=True)
    rest = SPACE.join(unicodedata.normalize("NFC", text).split())
    if "İ" in cells:
        rest = rest.replace("i", "İ")
    spelt = []
    while rest:
        fitting = [cell for cell in cells if rest.startswith(cell)] or [
            cell for cell in cells if rest[: len(cell)].upper() == cell.upper()
        ]
        if not fitting:
            raise InputError(f"The matrix has no cell for '{text_of(rest[0])}'.")
        spelt.append(fitting[0])
        rest = rest[len(fitting[0]) :]
    if not spelt:
        raise InputError("There is no text to spell.")
    return spelt


def calibration_symbols(grid: Grid, count: int, random: np.random.Generator) -> list[str]:
    """Cues from all over the grid, so that a decoder cannot learn one place of gaze."""
    pool = [symbol for symbol in symbols_in(grid) if symbol not in (SPACE, DELETE)] or symbols_in(grid)
    return [pool[index] for index in np.resize(random.permutation(len(pool)), count)]


def _offer(grid: Grid) -> Offer:
    return Offer(dict.fromkeys(symbols_in(grid), 1.0), grid)


class CopyTask:
    """Asks for each symbol once. Errors stay uncorrected, so that accuracy can be counted."""

    def __init__(self, grid: Grid, cues: Sequence[str], feedback: bool) -> None:
        self._grid, self._cues, self._feedback = grid, cues, feedback
        self._answers: list[str] = []

    def offer(self) -> Offer | None:
        return _offer(self._grid) if len(self._answers) < len(self._cues) else None

    def accept(self, choice: Choice) -> None:
        self._answers.append(choice.symbol or NOTHING)

    @property
    def page(self) -> Page:
        done = len(self._answers)
        text = text_of("".join(self._answers)) if self._feedback else ""
        return Page(text, text_of("".join(self._cues)), self._cues[done] if done < len(self._cues) else None)

    @property
    def progress(self) -> float:
        return len(self._answers) / len(self._cues)


class Speller:
    """Free writing. Delete takes back a whole selection."""

    progress = None

    def __init__(self, grid: Grid, written: Sequence[str] = ()) -> None:
        self._grid = grid
        self.written: list[str] = []
        for symbol in written:
            self._write(symbol)

    def offer(self) -> Offer:
        return _offer(self._grid)

    def accept(self, choice: Choice) -> None:
        if choice.symbol:
            self._write(choice.symbol)

    @property
    def page(self) -> Page:
        return Page(text_of("".join(self.written)))

    def _write(self, symbol: str) -> None:
        self.written = self.written[:-1] if symbol == DELETE else [*self.written, symbol]
