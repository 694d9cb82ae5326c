"""Copy spelling, where the right answer is known."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from models.errors import InputError
from models.translation import _
from paradigms.interfaces import Choice, Grid, Offer, Page
from paradigms.keypad import CONTROL, KEYPAD, keys_of
from paradigms.layout import symbols_in
from paradigms.symbols import DELETE, NOTHING, SPACE, text_of


def symbols_to_spell(text: str, grid: Grid) -> list[str]:
    """Returns the cells that write `text`, longest first, in whichever letter case the grid has."""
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
            raise InputError(_("The matrix has no cell for '{text_of}'.").format(text_of=text_of(rest[0])))
        spelt.append(fitting[0])
        rest = rest[len(fitting[0]) :]
    if not spelt:
        raise InputError(_("There is no text to spell."))
    return spelt


class CopyTask:
    """Asks for each symbol once. Errors stay uncorrected, so that accuracy can be counted."""

    def __init__(
        self, grid: Grid, cues: Sequence[str], feedback: bool, among: Sequence[Sequence[str]] = ()
    ) -> None:
        """Sets the cues up.

        `among` narrows each trial to a few options, for paradigms that show them one by one.
        """
        self._grid = grid
        self._cues = cues
        self._feedback = feedback
        self._among = among
        self._answers: list[str] = []

    def offer(self) -> Offer | None:
        if (done := len(self._answers)) == len(self._cues):
            return None
        if self._among:
            return Offer(dict.fromkeys(self._among[done], 1.0), harmless=frozenset(self._among[done]))
        return Offer(
            dict.fromkeys(symbols_in(self._grid), 1.0),
            self._grid,
            harmless=frozenset(symbols_in(self._grid)),
            passive=SPACE if SPACE in symbols_in(self._grid) else None,
        )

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


class KeyCopyTask(CopyTask):
    """A copy task for nine keys: each letter asks for its key, and a space for the one that ends a word."""

    def __init__(self, letters: Sequence[str]) -> None:
        if strange := [letter for letter in letters if letter != SPACE and len(keys_of(letter)) != 1]:
            raise InputError(_("The nine keys have no '{text_of}'.").format(text_of=text_of(strange[0])))
        super().__init__(KEYPAD, [keys_of(letter) or CONTROL for letter in letters], True)
        self._letters = letters

    @property
    def page(self) -> Page:
        written = (
            letter if answer == cue else answer
            for letter, cue, answer in zip(self._letters, self._cues, self._answers, strict=False)
        )
        cue = super().page.cue
        letter = "".join(self._letters[len(self._answers) :][:1])
        name = f"{letter}, {cue}" if letter != SPACE else ""
        return Page(
            text_of("".join(written)), text_of("".join(self._letters)), cue, cue_name=name if cue else ""
        )


class RandomCues(CopyTask):
    """A copy task that asks for each of `cues` once before any comes again."""

    def __init__(self, grid: Grid, cues: Sequence[str], trials: int, random: np.random.Generator) -> None:
        order = np.concatenate([random.permutation(len(cues)) for _unused in range(1 + trials // len(cues))])
        super().__init__(grid, [cues[index] for index in order[:trials]], False)

    @property
    def page(self) -> Page:
        return Page(cue=super().page.cue)


def calibration_task(grid: Grid, trials: int, few: int | None, random: np.random.Generator) -> CopyTask:
    """Returns a task with cues from all over the grid, so that a decoder cannot learn one place of gaze."""
    # A full stop is too small to watch.
    pool = [symbol for symbol in symbols_in(grid) if symbol not in (SPACE, DELETE, *".,:;'-")]
    pool = pool or symbols_in(grid)
    cues = [pool[index] for index in np.resize(random.permutation(len(pool)), trials)]
    among = []
    for cue in cues if few else ():
        others = [symbol for symbol in symbols_in(grid) if symbol != cue]
        among.append(sorted([cue, *(others[index] for index in random.permutation(len(others)))][:few]))
    return CopyTask(grid, cues, False, among)
