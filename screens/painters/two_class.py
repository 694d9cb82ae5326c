"""Draws a two-class turn: imagery's cue and bar, or the ball and goals of slow potentials."""

import math
from functools import lru_cache
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen

from paradigms.interfaces import Stimulus
from paradigms.layout import arrange
from paradigms.symbols import HELP, label_of
from paradigms.two_class.paradigm import TwoClassBoard
from paradigms.wording import wording
from screens.painters.cells import Cell, cells_of, paint_cell
from screens.painters.lettering import (
    MARK,
    QUIET,
    RESTING,
    Beliefs,
    Stage,
    fitting_pixels,
    part,
    text_ink,
    write_fitted,
)
from workstation.engine.presenter import Scene

_DIRECTIONS = {"left": 180, "right": 0, "feet": 270}
_BAR = QColor("#2bb3a3")
# Blue and amber stay apart in colour blindness.
_GROUNDS, _EDGES = (QColor("#0e3560"), QColor("#4a3000")), (QColor("#6fb1ff"), MARK)


def _paint_imagery(painter: QPainter, area: QRectF, board: TwoClassBoard, scene: Scene, active: bool) -> None:
    """Paints the cue and the bar.

    The cue is small and central, since an arrow to one side would pull the eyes.
    """
    labels = wording(scene.language).labels
    cue = scene.page.cue
    # A bar in the pause is that of the last trial, and must not give the next cue away.
    in_task = active or (board.level is not None and not scene.waiting)
    if in_task and cue in board.classes:
        _paint_cue(painter, area, cue or "", {name: label_of(name, labels) for name in board.classes})
    else:
        write_fitted(painter, part(area, 0.4, 0.3, 0.2, 0.14), "+", MARK if in_task else RESTING)
    if len(board.classes) == 2 and (board.level is not None or scene.page.text):
        _paint_bar(painter, part(area, 0.36, 0.58, 0.28, 0.06), board)
    if board.level is not None:
        for place, name in enumerate(board.classes[:2]):
            write_fitted(painter, part(area, 0.66 * place, 0.55, 0.34, 0.12), label_of(name, labels), QUIET)


def _paint_cue(painter: QPainter, area: QRectF, task: str, words: dict[str, str]) -> None:
    """Draws a word and a sign: a triangle toward the limb, or a disc for relaxing.

    The sign makes up for a shorter word, since a brighter cue would lower alpha and could pass for a task.
    """
    line, place = part(area, 0.36, 0.44, 0.28, 0.1), part(area, 0.3, 0.3, 0.4, 0.14)
    pixels = min(fitting_pixels(word, line) for word in words.values())
    write_fitted(painter, line, words[task], MARK, most_pixels=pixels)
    inks = {name: _ink_of(word, QFont(painter.font())) for name, word in words.items()}
    ink = (0.42 * place.height()) ** 2 + max(inks.values()) - inks[task]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(MARK)
    if task in _DIRECTIONS:
        reach = math.sqrt(4 * ink / (3 * math.sqrt(3)))
        corners = [QLineF.fromPolar(reach, _DIRECTIONS[task] + turn).p2() for turn in (0, 120, 240)]
        painter.drawPolygon([place.center() + corner for corner in corners])
    else:
        radius = math.sqrt(ink / math.pi)
        painter.drawEllipse(place.center(), radius, radius)
    painter.setBrush(Qt.BrushStyle.NoBrush)


@lru_cache(maxsize=64)
def _ink_of(word: str, font: QFont) -> float:
    """Returns the area of the letters' outlines, in square pixels. Holes run the other way, and subtract."""
    path = QPainterPath()
    path.addText(0, 0, font, word)
    edges = [edge for outline in path.toSubpathPolygons() for edge in pairwise(outline.toList())]
    return abs(sum(start.x() * end.y() - end.x() * start.y() for start, end in edges)) / 2


def _paint_options(painter: QPainter, area: Stage, board: TwoClassBoard, scene: Scene) -> list[Cell]:
    """Draws each option in its place. Its ground and a bar show its side, so its colour is only an edge."""
    grid = scene.grid or arrange([option for option in scene.options if option != HELP])
    cells = cells_of(area, grid, board.labels, scene)
    for cell in cells:
        side = next(
            (place for place, options in enumerate(board.sides or ()) if cell.symbol in options), None
        )
        if side is not None:
            _paint_side(painter, cell.area, side, board.goals)
        paint_cell(painter, cell, scene, RESTING if side is None else text_ink(scene))
    return cells


def _paint_side(painter: QPainter, area: QRectF, side: int, upright: bool) -> None:
    thick = 0.1 * min(area.height(), area.width(), 0.12 * painter.window().height())
    across, down = (1.0, thick / area.height()) if upright else (thick / area.width(), 1.0)
    painter.fillRect(area, _GROUNDS[side])
    painter.fillRect(part(area, side * (1 - across), side * (1 - down), across, down), _EDGES[side])


def _paint_steering(
    painter: QPainter, area: QRectF, board: TwoClassBoard, scene: Scene, active: bool
) -> None:
    """Paints each side's task beneath the options, and the bar between them."""
    for side, name in enumerate(board.classes[:2]):
        _paint_side(painter, box := part(area, 0.72 * side, 0, 0.28, 1), side, False)
        write_fitted(painter, box, label_of(name, wording(scene.language).labels), text_ink(scene))
    _paint_bar(painter, track := part(area, 0.32, 0.15, 0.36, 0.7), board)
    write_fitted(painter, track, "+", MARK if active else RESTING, most_pixels=0.8 * track.height())


def _paint_bar(painter: QPainter, track: QRectF, board: TwoClassBoard) -> None:
    painter.fillRect(track, QColor("#1c1c1c"))
    half = track.width() / 2
    middle = track.center().x()
    painter.fillRect(
        QRectF(middle, track.top(), half * (board.level or 0), track.height()).normalized(), _BAR
    )
    painter.setPen(QPen(QUIET, 2))
    for mark in {-board.threshold, board.threshold}:
        painter.drawLine(
            QPointF(middle + half * mark, track.top()), QPointF(middle + half * mark, track.bottom())
        )


# The ball waits above the middle, so that the feedback begins with a visible jump.
_WAITING_LEVEL = -0.45


def _paint_goals(painter: QPainter, area: QRectF, board: TwoClassBoard, scene: Scene) -> None:
    in_trial = scene.preparing or scene.active or board.level is not None
    for place, name in enumerate(board.classes):
        goal = part(area, 0.1, 0.78 * place, 0.8, 0.22)
        wanted = in_trial and scene.page.cue == name
        if board.sides:
            _paint_side(painter, goal, place, True)
        painter.setPen(QPen(MARK if wanted else RESTING, 4 if wanted else 1))
        painter.setBrush(QColor("#3d3112") if wanted else Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(goal, 8, 8)
    if not in_trial and scene.page.last_right:
        write_fitted(painter, part(area, 0.3, 0.25, 0.4, 0.5), "☺", MARK)
        return
    level = _WAITING_LEVEL if board.level is None else board.level
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(MARK if scene.active or board.level is not None else RESTING)
    painter.drawEllipse(
        area.center() + QPointF(0, 0.28 * level * area.height()), 0.04 * area.height(), 0.04 * area.height()
    )
    painter.setBrush(Qt.BrushStyle.NoBrush)


def paint_turn(
    painter: QPainter,
    area: Stage,
    board: TwoClassBoard,
    scene: Scene,
    lit: Stimulus | None,
    beliefs: Beliefs,
) -> list[Cell]:
    # On the patient's display the cue must appear with the frame that was stamped.
    active = lit is not None if beliefs is None else scene.active
    if not (board.sides and scene.options):
        if board.goals:
            _paint_goals(painter, area, board, scene)
        else:
            _paint_imagery(painter, area, board, scene, active)
        return []
    if board.goals:
        cells = _paint_options(painter, Stage(part(area, 0, 0, 0.87, 1), area.help), board, scene)
        _paint_goals(painter, part(area, 0.88, 0, 0.12, 1), board, scene)
    else:
        # The bar keeps its height beneath a book or a game.
        bar = min(0.25, 0.9 * area.help.height() / area.height())
        cells = _paint_options(painter, Stage(part(area, 0, 0, 1, 0.98 - bar), area.help), board, scene)
        _paint_steering(painter, part(area, 0, 1 - bar, 1, bar), board, scene, active)
    return cells
