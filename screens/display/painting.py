"""Draws a scene. The patient's display and the operator's mirror of it share this."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from paradigms.matrix.paradigm import Flash, MatrixBoard
from paradigms.seam import Stimulus
from paradigms.symbols import label_of
from workstation.engine.presenter import Scene

_BLACK = QColor("#000000")
_RESTING = QColor("#5a5a5a")
_TEXT = QColor("#e8e8e8")
_GOAL = QColor("#8c96a0")
_MARK = QColor("#ffc94d")
_BELIEF = QColor("#2bb3a3")
_CENTRED = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def paint_scene(
    painter: QPainter,
    area: QRectF,
    scene: Scene,
    lit: Stimulus | None = None,
    beliefs: Mapping[str, float] | None = None,
    simulated: bool = False,
) -> None:
    painter.fillRect(area, _BLACK)
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    line, margin = 0.075 * area.height(), 0.025 * area.height()
    inner = area.adjusted(2 * margin, margin, -2 * margin, -margin)
    first = QRectF(inner.left(), inner.top(), inner.width(), line)
    second = first.translated(0, line)
    page = scene.page
    _write(painter, first, page.goal, _GOAL, _LEFT, 0.68)
    _write(painter, second, page.text + ("" if page.goal or not scene.board else "‸"), _TEXT, _LEFT, 0.68)
    if page.cue:
        corner = second.adjusted(0.7 * second.width(), 0, 0, 0)
        painter.fillRect(corner, _BLACK)
        _write(painter, corner, f"Attend to  {label_of(page.cue)}", _MARK, _RIGHT, 0.55)
    footer = QRectF(inner.left(), inner.bottom() - 0.8 * line, inner.width(), 0.8 * line)
    _write(painter, footer, scene.notice, _MARK, _CENTRED, 0.8)
    if simulated:
        _write(painter, footer, "SIMULATED", _GOAL, _RIGHT, 0.45)
    if scene.board:
        _BOARDS[type(scene.board)](
            painter, inner.adjusted(0, 2.2 * line, 0, -0.9 * line), scene, lit, beliefs
        )


def _paint_matrix(
    painter: QPainter, area: QRectF, scene: Scene, lit: Stimulus | None, beliefs: Mapping[str, float] | None
) -> None:
    board = scene.board
    if not isinstance(board, MatrixBoard) or not board.grid:
        return
    height = area.height() / len(board.grid)
    longest = max(len(symbol or "") for row in board.grid for symbol in row)
    width = min(area.width() / len(board.grid[0]), height * max(1.7, 0.5 * longest))
    left = area.center().x() - width * len(board.grid[0]) / 2
    colour = QColor(lit.look.colour) if lit and isinstance(lit.look, Flash) else _TEXT
    for row, symbols in enumerate(board.grid):
        for column, symbol in enumerate(symbols):
            if not symbol:
                continue
            cell = QRectF(left + column * width, area.top() + row * height, width, height).adjusted(
                2, 2, -2, -2
            )
            # The operator's mirror is for reading, so its letters are brighter.
            ink = _RESTING if beliefs is None else _GOAL
            if beliefs and (belief := beliefs.get(symbol, 0.0)) > 0.02:
                painter.fillRect(
                    cell, QColor(_BELIEF.red(), _BELIEF.green(), _BELIEF.blue(), round(220 * belief**0.5))
                )
                ink = _TEXT
            if lit and symbol in lit.symbols:
                if board.highlight == "background":
                    painter.fillRect(cell, colour)
                else:
                    ink = colour
            if symbol == scene.marked:
                ink = _MARK
                painter.setPen(QPen(_MARK, max(2.0, height / 25)))
                painter.drawRoundedRect(cell, height / 8, height / 8)
            label = label_of(symbol)
            painter.setPen(ink)
            painter.setFont(_fitting_font(board.font, label, round(cell.width()), round(cell.height())))
            painter.drawText(cell, _CENTRED, label)


_BOARDS: dict[type, Callable[[QPainter, QRectF, Scene, Stimulus | None, Any], None]] = {
    MatrixBoard: _paint_matrix
}


def _font(family: str, pixels: float) -> QFont:
    font = QFont(family) if family else QFont()
    font.setPixelSize(max(1, round(pixels)))
    return font


@lru_cache(maxsize=1024)
def _fitting_font(family: str, text: str, width: int, height: int) -> QFont:
    pixels = 0.68 * height
    needed = QFontMetricsF(_font(family, pixels)).horizontalAdvance(text)
    return _font(family, pixels * min(1.0, 0.85 * width / max(needed, 1.0)))


def _write(
    painter: QPainter, area: QRectF, text: str, colour: QColor, align: Qt.AlignmentFlag, size: float
) -> None:
    painter.setPen(colour)
    painter.setFont(font := _font("", size * area.height()))
    # The end of a long message is the part that matters.
    painter.drawText(
        area, align, QFontMetricsF(font).elidedText(text[-300:], Qt.TextElideMode.ElideLeft, area.width())
    )
