"""Draws the Thought Translation Device: two goals and a ball."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from paradigms.symbols import label_of
from paradigms.two_way.paradigm import TwoWayBoard
from screens.display.lettering import MARK, RESTING, TEXT, listed, part, write_fitted
from workstation.engine.presenter import Scene

# The ball waits above the middle, so that the feedback begins with a visible jump.
_WAITING_LEVEL = -0.45


def paint_goals(painter: QPainter, area: QRectF, board: TwoWayBoard, scene: Scene) -> None:
    in_trial = scene.preparing or scene.active or board.level is not None
    for place, name in enumerate(board.classes):
        goal, wanted = part(area, 0.1, 0.78 * place, 0.8, 0.22), in_trial and scene.page.cue == name
        painter.setPen(QPen(MARK if wanted else RESTING, 4 if wanted else 1))
        painter.setBrush(QColor("#3d3112") if wanted else Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(goal, 8, 8)
        labels = [label_of(option, board.labels) for option in board.sides[place]] if board.sides else []
        write_fitted(painter, goal.adjusted(6, 2, -6, -2), listed(labels), TEXT if place else RESTING)
    if not in_trial and scene.page.text.endswith("✓"):
        write_fitted(painter, part(area, 0.3, 0.25, 0.4, 0.5), "☺", MARK)
        return
    level = _WAITING_LEVEL if board.level is None else board.level
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(MARK if scene.active or board.level is not None else RESTING)
    painter.drawEllipse(
        area.center() + QPointF(0, 0.28 * level * area.height()), 0.04 * area.height(), 0.04 * area.height()
    )
    painter.setBrush(Qt.BrushStyle.NoBrush)
