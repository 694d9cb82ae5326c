"""The head seen from above, nose up."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

# Electrode positions have radius 1 at the level of nasion and inion; the forehead row lies at 0.8.
OUTLINE = 0.95


def paint_outline(painter: QPainter, centre: QPointF, unit: float) -> None:
    radius = OUTLINE * unit
    painter.setPen(QPen(QColor("#93a0a8"), 1.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawEllipse(centre, radius, radius)
    painter.drawPolyline(
        [centre + QPointF(x, y) * radius for x, y in ((-0.1, -0.995), (0, -1.11), (0.1, -0.995))]
    )
    for side in (-1, 1):
        ear = QRectF(0, 0, 0.14 * radius, 0.36 * radius)
        ear.moveCenter(centre + QPointF(0.985 * side * radius, 0))
        painter.drawArc(ear, -90 * side * 16, 180 * 16)
