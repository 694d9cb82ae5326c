"""Connect-4 against the computer, with two actions: next column, and drop (Höhne 2015, §5.2.3)."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from paradigms.symbols import HELP, MENU, NEXT

COLUMNS, ROWS = 7, 6
PATIENT, COMPUTER = "P", "C"
# Past the last column the cursor visits these, so the two actions reach the rest of the workstation too.
EXITS = (MENU, HELP)


@dataclass(frozen=True)
class Game:
    columns: tuple[str, ...] = ("",) * COLUMNS
    """Each one's coins, from the bottom up."""
    cursor: int = 0

    @property
    def open_columns(self) -> list[int]:
        return [column for column, coins in enumerate(self.columns) if len(coins) < ROWS]

    @property
    def outcome(self) -> str:
        """`won`, `lost`, `drawn`, or nothing yet."""
        if self.connects(PATIENT) or self.connects(COMPUTER):
            return "won" if self.connects(PATIENT) else "lost"
        return "" if self.open_columns else "drawn"

    def dropped(self, column: int, coin: str) -> "Game":
        return replace(
            self, columns=tuple(coins + coin * (place == column) for place, coins in enumerate(self.columns))
        )

    def connects(self, coin: str) -> bool:
        own = {
            (column, row)
            for column, coins in enumerate(self.columns)
            for row, there in enumerate(coins)
            if there == coin
        }
        return any(
            all((column + step * across, row + step * up) in own for step in (1, 2, 3))
            for (column, row), (across, up) in product(own, ((1, 0), (0, 1), (1, 1), (1, -1)))
        )

    def sensible_columns(self, coin: str) -> list[int]:
        """Those that win, else those that block, else any. No further: the game is there to be won."""
        rival = COMPUTER if coin == PATIENT else PATIENT
        winning, blocking = (
            [c for c in self.open_columns if self.dropped(c, who).connects(who)] for who in (coin, rival)
        )
        return winning or blocking or self.open_columns


def play(game: Game, action: str, random: np.random.Generator) -> tuple[Game, str | None]:
    """The game after an action, and any exit that it took. Dropping in a finished game starts another."""
    stops = [*([0] if game.outcome else game.open_columns), *range(COLUMNS, COLUMNS + len(EXITS))]
    if action == NEXT:
        return replace(game, cursor=next((stop for stop in stops if stop > game.cursor), stops[0])), None
    if game.cursor >= COLUMNS:
        return replace(game, cursor=stops[0]), EXITS[game.cursor - COLUMNS]
    if game.outcome:
        return Game(), None
    game = game.dropped(game.cursor, PATIENT)
    if not game.outcome:
        game = game.dropped(int(random.choice(game.sensible_columns(COMPUTER))), COMPUTER)
    if game.outcome or game.cursor not in game.open_columns:
        game = replace(game, cursor=0 if game.outcome else game.open_columns[0])
    return game, None
