"""Connect-4 against the computer, with two actions: next column, and drop (Höhne 2015, §5.2.3)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from models.translation import lazy
from paradigms.applications.application import ASIDE, ApplicationSpec, Exit, MenuApplication, PatientContext
from paradigms.interfaces import Choice, Offer, Page, Phase
from paradigms.symbols import DROP, GAME, HELP, MENU, NEXT

COLUMNS, ROWS = 7, 6
PATIENT, COMPUTER = "P", "C"
# Past the last column the cursor visits these, so the two actions reach the rest of the workstation too.
EXITS = (MENU, HELP)


@dataclass(frozen=True)
class Game:
    """A position of Connect 4, with the patient's cursor."""

    columns: tuple[str, ...] = ("",) * COLUMNS
    """Each one's coins, from the bottom up."""
    cursor: int = 0

    @property
    def open_columns(self) -> list[int]:
        return [column for column, coins in enumerate(self.columns) if len(coins) < ROWS]

    @property
    def outcome(self) -> str:
        """The game's outcome: `won`, `lost`, `drawn`, or empty while it goes on."""
        if self.connects(PATIENT) or self.connects(COMPUTER):
            return "won" if self.connects(PATIENT) else "lost"
        return "" if self.open_columns else "drawn"

    def dropped(self, column: int, coin: str) -> "Game":
        columns = (coins + coin if place == column else coins for place, coins in enumerate(self.columns))
        return replace(self, columns=tuple(columns))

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
        """Returns the columns that win, else those that block, else all that are open.

        It looks no further, since the game is there to be won.
        """
        rival = COMPUTER if coin == PATIENT else PATIENT
        winning, blocking = (
            [c for c in self.open_columns if self.dropped(c, who).connects(who)] for who in (coin, rival)
        )
        return winning or blocking or self.open_columns


def play(game: Game, action: str, random: np.random.Generator) -> tuple[Game, str | None]:
    """Returns the game after an action, and any exit that it took.

    Dropping in a finished game starts another.
    """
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


class ConnectFour(MenuApplication):
    """The game as an application."""

    def __init__(self, context: PatientContext) -> None:
        self._words = context.words
        self._random = np.random.default_rng(context.seed)
        self._game = Game()
        self._confirming_call = False

    def offer(self) -> Offer:
        if self._confirming_call:
            return Offer({HELP: 1.0, GAME: 1.0}, irreversible=frozenset({HELP}))
        return Offer({NEXT: 1.0, DROP: 1.0, HELP: ASIDE}, harmless=frozenset({NEXT, DROP}), quick=True)

    def accept(self, symbol: str, choice: Choice) -> Exit | None:
        self._game, way_out = play(self._game, symbol, self._random)
        # One hasty turn makes a move, so a call from here is confirmed first.
        self._confirming_call = way_out == HELP
        return Exit.TO_MENU if way_out == MENU else None

    @property
    def page(self) -> Page:
        prompts = self._words.prompts
        if self._confirming_call:
            return Page(phase=Phase.CONFIRMING_CALL, prompt=prompts["calling"])
        return Page(phase=Phase.CHOOSING, prompt=prompts[self._game.outcome or "game"], picture=self._game)

    def is_idle(self, chose: Sequence[bool], rest_after: int) -> bool:
        if self._confirming_call:
            return super().is_idle(chose, rest_after)
        # One turn makes a move, so sleep shows as many undecided turns, not as a run of them.
        return chose[-10:].count(False) >= 5

    def leave(self) -> None:
        self._confirming_call = False


CONNECT_FOUR = ApplicationSpec(lazy("Connect 4"), ConnectFour, communicates=False, needs_sight=True)
