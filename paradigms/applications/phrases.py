"""The patient's boards: phrases, and boards behind boards."""

from pydantic import ValidationError

from models.boards import Boards, Button, ButtonBoard, shipped_boards
from models.translation import lazy
from paradigms.applications.application import ApplicationSpec, MenuApplication, PatientContext
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.layout import arrange
from paradigms.look import Look
from paradigms.symbols import BACK, HELP, MENU, MORE, RETRACT, symbols_for

# Boards may open each other in a circle.
_DEEPEST = 20
# So that a phrase has room.
_MOST_COLUMNS = 4
_LARGE_CELLS = 6
_PAIN = "pain"


class PhraseBoard(MenuApplication):
    """Speaks with one selection, or builds a sentence on the way from board to board."""

    def __init__(self, context: PatientContext) -> None:
        self._context = context
        self._boards = _with_room(_boards_at_start(context), context)
        self.go_to([])

    def offer(self) -> Offer:
        ways = [*([MORE] if self.pages > 1 else []), BACK if self._path else RETRACT, MENU, HELP]
        options = [*self._buttons, *ways]
        return Offer(
            dict.fromkeys(options, 1.0),
            arrange(options, _MOST_COLUMNS)
            if len(options) > _MOST_COLUMNS**2 and not self._context.by_ear
            else None,
            labels={symbol: button.label for symbol, button in self._buttons.items()},
            harmless=self._shown.openers | {MORE, BACK},
        )

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        if symbol in (MORE, BACK):
            self.go_to(*((self._path, self._page + 1) if symbol == MORE else (self._path[:-1],)))
            return None
        button = self._buttons[symbol]
        if button.opens:
            self.go_to([*self._path, button][-_DEEPEST:] if button.opens != self._boards.boards[0].id else [])
            return None
        if button.control:
            return Utterance("switching", button.control)
        said = " ".join(filter(None, [self._so_far, button.speech]))
        # To where Mistake is.
        self.go_to([])
        return Utterance("phrase", said)

    def leave(self) -> None:
        self.go_to([])

    def set_aside(self) -> None:
        """Does nothing, so that half a report of pain is kept."""

    @property
    def page(self) -> Page:
        return self._shown

    @property
    def _so_far(self) -> str:
        return " ".join(button.speech for button in self._path if button.speech)

    @property
    def symbols(self) -> list[str]:
        """The symbols of the buttons on this page, in their order."""
        return list(self._buttons)

    def go_to(self, path: list[Button], page: int = 0) -> None:
        """Shows a page of the board that these buttons lead to."""
        context = self._context
        board = self._boards.board(path[-1].opens) if path else self._boards.boards[0]
        usable = [each for each in board.buttons if not each.control or each.control in context.controls]
        self.pages = max(1, -(-len(usable) // context.page_size))
        self._path, self._page = path, page % self.pages
        named = list(zip(symbols_for(each.label for each in usable), usable, strict=True))
        self._buttons = dict(named[self._page * context.page_size :][: context.page_size])
        pictures = {
            symbol: str(context.folder / each.picture) if each.picture else f"icon:{each.icon}"
            for symbol, each in self._buttons.items()
            if each.picture or each.icon
        }
        count = f"({self._page + 1}/{self.pages})" if self.pages > 1 and not context.by_ear else ""
        prompt = " ".join(filter(None, [self._so_far, board.name, count]))
        openers = frozenset(symbol for symbol, each in self._buttons.items() if each.opens)
        colours = {symbol: each.colour for symbol, each in self._buttons.items() if each.colour}
        self._shown = Page(
            phase=Phase.CHOOSING, prompt=prompt, pictures=pictures, colours=colours, openers=openers
        )


class _GrowingPhraseBoard(PhraseBoard):
    """A phrase board that also offers the phrases that the patient keeps during the run."""

    _kept = 0

    def offer(self) -> Offer:
        if self._kept != len(self._context.memory.kept_phrases):
            self._kept = len(self._context.memory.kept_phrases)
            self._boards = _with_room(own_boards(self._context), self._context)
            self.go_to(self._path, self._page)
        return super().offer()


def page_size_for(look: Look) -> int:
    """Returns how many of a board's buttons the patient is shown at once."""
    return _LARGE_CELLS if look.two_steps else PatientContext.page_size


def _boards_at_start(context: PatientContext) -> Boards:
    return context.boards or shipped_boards(
        context.words.language, context.words.prompts["phrases"], context.phrases
    )


def own_boards(context: PatientContext) -> Boards:
    """Returns the patient's boards, with the phrases that they have kept in this run."""
    boards = _boards_at_start(context)
    for phrase in context.memory.kept_phrases:
        boards = boards.with_phrase(phrase, context.words.prompts["my_phrases"])
    return boards


def pain_boards(context: PatientContext) -> Boards:
    """Returns the boards with the one for pain first: the patient's own if they have it, or else ours."""
    own = context.boards.boards if context.boards else ()
    if not any(board.id == _PAIN and board.buttons for board in own):
        own = shipped_boards(context.words.language, "", ()).boards
    return Boards(boards=tuple(sorted(own, key=lambda board: board.id != _PAIN)))


def _with_room(boards: Boards, context: PatientContext) -> Boards:
    """Adds a board for the controls that nobody has put on one."""
    placed = {button.control for button in boards.buttons()}
    loose = tuple(
        Button(label=name, control=name, icon="power") for name in context.controls if name not in placed
    )
    if not loose:
        return boards
    room = ButtonBoard(id="room", name=context.words.prompts["room"], buttons=loose)
    try:
        return boards.with_boards(Boards(boards=(room,)), room.name, "lightbulb")
    except ValidationError:
        # The first board is full.
        return boards


PHRASE_BOARD = ApplicationSpec(lazy("Phrase board"), _GrowingPhraseBoard)
