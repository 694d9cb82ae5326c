"""The slips of a real person, laid over the faultless typist."""

from dataclasses import replace

import numpy as np

from paradigms.interfaces import Board, Page
from paradigms.keypad import Keypad
from paradigms.layout import neighbours_in
from paradigms.symbols import word_in
from workstation.engine.presenter import Scene
from workstation.records.run_plan import Intent
from workstation.simulation.typist import Typist

# In real trials 1 to 3 letters in 100 go wrong at any certainty, and most of those lie beside the right one.
TRIALS_PER_SLIP = 50
_TO_A_NEIGHBOUR = 0.75
# An assumption, as we have no recording of anyone who writes with suggestions.
OVERLOOKED = 0.15
# So few cells stand too far apart for one's flash to be seen along with another.
_LARGE_CELLS = 9


class Slips:
    """Decides, trial by trial, whether a person overlooks the suggestions or attends a wrong cell.

    Each stretch of `TRIALS_PER_SLIP` trials holds one slip, so that a short forecast gets its fair share.
    """

    def __init__(self, seed: int) -> None:
        self._seed = seed
        self._trials = 0
        self._slip_at = 0
        self._places = np.random.default_rng([seed, 0])
        self._phrases = 0
        self.begin_phrase()

    def begin_phrase(self) -> None:
        """Draws afresh, so that two spellers under comparison meet the same lapses in the same phrase."""
        self._phrases += 1
        self._lapses, self._cells = np.random.default_rng([self._seed, self._phrases]).spawn(2)

    def meant(self, typist: Typist, intent: Intent, scene: Scene) -> str | None:
        """Returns the option that the person goes for, among those that they have noticed."""
        page, options = scene.page, scene.options
        if self._lapses.random() < OVERLOOKED:
            page, options = _without_suggestions(page, options)
        return typist.option_for(intent, page, options)

    def attended(self, meant: str | None, scene: Scene) -> str | None:
        """Returns the option that the person attends in this trial. Call it once for each trial."""
        place = self._trials % TRIALS_PER_SLIP
        self._trials = self._trials + 1
        if place == 0:
            self._slip_at = int(self._places.integers(TRIALS_PER_SLIP))
        others = [option for option in scene.options if option != meant]
        if place != self._slip_at or meant is None or not others:
            return meant
        beside = sorted(neighbours_in(scene.grid).get(meant, ()))
        cells = beside if beside and self._cells.random() < _TO_A_NEIGHBOUR else others
        return cells[self._cells.integers(len(cells))]


def flashing_beside(option: str | None, board: Board | None) -> frozenset[str]:
    """Returns the cells whose flashes are seen along with that option's."""
    grid = board.flashing_grid if board else ()
    if option is None or sum(map(len, grid)) <= _LARGE_CELLS:
        return frozenset()
    return frozenset(neighbours_in(grid).get(option, ()))


def _without_suggestions(page: Page, options: tuple[str, ...]) -> tuple[Page, tuple[str, ...]]:
    # On nine keys only the hints can be missed. The list of words is the one way to write any.
    if isinstance(page.picture, Keypad):
        return replace(page, picture=replace(page.picture, hints=())), options
    return page, tuple(option for option in options if not word_in(option))
