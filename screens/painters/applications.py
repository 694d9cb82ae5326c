"""Draws what applications show beside the board: Connect 4, and a page of a book."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from paradigms.applications.connect_four import COLUMNS, EXITS, PATIENT, ROWS, Game
from paradigms.applications.reader import Passage
from paradigms.wording import wording
from screens.painters.lettering import MARK, QUIET, RESTING, RIGHT, part, write_fitted

_TOP_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop
# In columns.
_EXIT_WIDTH = 4


def paint_game(painter: QPainter, area: QRectF, game: Game, language: str) -> None:
    columns = COLUMNS + _EXIT_WIDTH * len(EXITS)
    size = min(area.width() / columns, area.height() / (ROWS + 1))
    left = area.center().x() - size * columns / 2
    painter.save()
    for column, coins in enumerate(game.columns):
        for row in range(ROWS):
            centre = QPointF(left + (column + 0.5) * size, area.top() + (ROWS - row + 0.5) * size)
            # Filled against hollow, so that the players differ by more than colour.
            mine = row < len(coins) and coins[row] == PATIENT
            painter.setPen(
                QPen(RESTING, max(1.0, size / 25))
                if row >= len(coins)
                else QPen(MARK if mine else QColor("#6fb1ff"), size / 8)
            )
            painter.setBrush(MARK if mine else Qt.BrushStyle.NoBrush)
            painter.drawEllipse(centre, 0.36 * size, 0.36 * size)
    painter.restore()
    for place, way_out in enumerate(EXITS):
        box = QRectF(
            left + (COLUMNS + _EXIT_WIDTH * place) * size, area.top() + size, _EXIT_WIDTH * size, 1.5 * size
        )
        write_fitted(painter, box, wording(language).labels[way_out], QUIET)
    beyond = game.cursor - COLUMNS
    across = game.cursor if beyond < 0 else COLUMNS + _EXIT_WIDTH * (beyond + 0.5) - 0.5
    write_fitted(painter, QRectF(left + across * size, area.top(), size, size), "▼", MARK)


def paint_passage(painter: QPainter, area: QRectF, passage: Passage, language: str) -> None:
    text = part(area, 0, 0, 1, 0.9)
    ink = painter.pen().color()
    pixels = max(area.height() / 10, area.width() / 28)
    write_fitted(painter, text, passage.text, ink, align=_TOP_LEFT, most_pixels=pixels)
    write_fitted(
        painter, part(area, 0.7, 0.9, 0.3, 0.1), f"{passage.number} / {passage.pages}", QUIET, align=RIGHT
    )
