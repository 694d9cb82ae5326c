"""Draws the matrix and the letter stream."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from paradigms.interfaces import Phase, Stimulus
from paradigms.symbols import HELP, label_of, word_in
from paradigms.visual_erp.flashing import WHITE, Flash
from paradigms.visual_erp.matrix import MatrixBoard
from paradigms.visual_erp.rsvp import RsvpBoard
from screens.painters.cells import HELP_FRAME, Cell, cells_of, paint_cell, paint_ground, paint_image
from screens.painters.lettering import (
    BLACK,
    MARK,
    RESTING,
    TEXT,
    Beliefs,
    Stage,
    listed,
    part,
    resting_ink,
    shade,
    text_ink,
    write_fitted,
)
from workstation.engine.presenter import Scene

_LISTED = 6
# A longer prompt could not be read in the middle, and stands at the top anyway.
_LONGEST_PROMPT = 60
# The first two stay apart with any kind of colour blindness.
_FRAMES = ("#56b4e9", "#f0e442", "#009e73", "#ffffff", "#d65fd0", "#3d5afe", "#a0e060", "#9a9a9a")


def _colour(lit: Stimulus, scene: Scene) -> QColor:
    own = lit.look.colour if isinstance(lit.look, Flash) else WHITE
    return text_ink(scene) if own == WHITE and scene.style.look.colours != "white" else QColor(own)


def _frame(symbol: str, board: MatrixBoard, dark: bool) -> QColor | None:
    if symbol not in board.framed:
        return None
    if symbol not in board.coloured:
        return MARK.darker(300) if dark else MARK
    return HELP_FRAME if symbol == HELP else QColor(_FRAMES[board.coloured.index(symbol) % len(_FRAMES)])


def paint_matrix(
    painter: QPainter, area: Stage, board: MatrixBoard, scene: Scene, lit: Stimulus | None, beliefs: Beliefs
) -> list[Cell]:
    picture = scene.style.look.flash_picture
    # The operator's mirror is for reading, as is the pause between trials.
    reading = beliefs is not None or scene.waiting or board.reading or bool(scene.paused)
    reading = reading and not scene.page.sleep
    cells = cells_of(area, board.grid, board.labels, scene, bool(board.framed))
    for cell in cells:
        symbol = cell.symbol
        cued = scene.waiting and cell.symbol == scene.page.cue
        ink = text_ink(scene) if reading else resting_ink(scene)
        if board.framed:
            ink = text_ink(scene) if reading and symbol in board.framed else resting_ink(scene)
        paint_ground(painter, cell, scene, ink)
        if beliefs and (belief := beliefs.get(symbol, 0.0)) > 0.04:
            shade(painter, cell.area, belief)
        flashes = lit is not None and symbol in lit.symbols
        unlit = ink
        if lit and flashes and board.highlight == "background":
            painter.fillRect(cell.area, _colour(lit, scene))
            ink = BLACK
        elif lit and flashes:
            ink = _colour(lit, scene)
        frame = MARK if cued else _frame(symbol, board, scene.page.sleep is not None)
        paint_cell(painter, cell, scene, MARK if cued else ink, board.font, frame, unlit)
        if flashes and picture:
            paint_image(painter, cell.area, str(scene.style.folder / picture))
    return cells


def paint_rsvp(
    painter: QPainter, area: Stage, board: RsvpBoard, scene: Scene, lit: Stimulus | None, beliefs: Beliefs
) -> None:
    """Paints the stream.

    Everything happens in the middle, also the text and the words on offer between trials.
    """
    # Beneath a book or a game the area is low, and the options must keep the size that was calibrated.
    low = scene.page.picture is not None
    middle = QRectF(0, 0, 0.6 * area.width(), (0.93 if low else 0.4) * area.height())
    middle.moveCenter(area.center())
    if lit:
        write_fitted(
            painter,
            middle,
            label_of(lit.symbols[0], board.labels),
            _colour(lit, scene),
            board.font,
            most_pixels=min(0.5 * scene.style.look.size * middle.height(), area.most_pixels),
        )
    elif scene.waiting and scene.page.cue:
        write_fitted(painter, middle, label_of(scene.page.cue), MARK, board.font)
    elif scene.waiting:
        _paint_offer(painter, area, board, scene)
    else:
        write_fitted(painter, middle, "+", RESTING, most_pixels=0.45 * area.help.height())
    for place, symbol in enumerate(sorted(beliefs or (), key=lambda s: -(beliefs or {})[s])[:_LISTED]):
        cell = part(area, place / _LISTED, 0.85, 1 / _LISTED, 0.14).adjusted(0, 0, -4, 0)
        shade(painter, cell, (beliefs or {})[symbol])
        write_fitted(painter, cell, label_of(symbol, board.labels), TEXT)


def _paint_offer(painter: QPainter, area: Stage, board: RsvpBoard, scene: Scene) -> None:
    """Lists all that is on offer but the keyboard, since nobody can wait for an unknown option."""
    page = scene.page
    ink = text_ink(scene)
    keyboard = page.phase in (Phase.WRITING, Phase.TASK) and len(board.options) > _LISTED
    offered = [symbol for symbol in board.options if word_in(symbol) or not keyboard]
    if page.picture is not None:
        room = QRectF(area)
    elif len(offered) > _LISTED:
        room = part(area, 0.05, 0.05, 0.9, 0.8)
    else:
        room = part(area, 0.2, 0.4, 0.6, 0.3)
        if len(page.prompt) <= _LONGEST_PROMPT:
            write_fitted(painter, part(area, 0.2, 0.15, 0.6, 0.14), page.prompt or page.shown[-20:], ink)
    names = listed([label_of(symbol, board.labels) for symbol in offered])
    write_fitted(painter, room, names, ink, most_pixels=0.69 * area.help.height())
