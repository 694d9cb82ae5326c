"""Scalp maps of one value per electrode."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QWidget

from models.arrays import Floats
from models.translation import _
from screens.plots.head import OUTLINE, paint_outline
from screens.widgets import INK, QUIET

DIVERGING = pg.ColorMap([0.0, 0.5, 1.0], ["#2166ac", "#ffffff", "#b2182b"])
_PIXELS = 72


class ScalpMaps(QWidget):
    """A row of interpolated scalp maps on one colour scale."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Scalp maps"))
        self.setMinimumSize(200, 90)
        self._maps: list[tuple[str, QImage]] = []
        self._positions: Floats = np.empty((0, 2))

    def draw(self, positions: Floats, maps: Sequence[tuple[str, Floats]], limit: float) -> None:
        known = np.isfinite(positions).all(axis=1)
        self._positions = positions[known]
        self._maps = [
            (title, _image(self._positions, values[known] / limit)) for title, values in maps if known.any()
        ]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            if not self._maps:
                painter.setPen(QColor(QUIET))
                painter.drawText(
                    self.rect(),
                    Qt.AlignmentFlag.AlignCenter,
                    _("These channels have no known places on the scalp."),
                )
                return
            width = self.width() / len(self._maps)
            unit = min(width, self.height() - 24) / 2.15
            for place, (title, image) in enumerate(self._maps):
                centre = QPointF((place + 0.5) * width, (self.height() - 20) / 2)
                disc = QPainterPath()
                disc.addEllipse(centre, OUTLINE * unit, OUTLINE * unit)
                painter.setClipPath(disc)
                painter.drawImage(disc.boundingRect(), image)
                painter.setClipping(False)
                paint_outline(painter, centre, unit)
                painter.setPen(QColor(INK))
                for x, y in self._positions:
                    painter.drawEllipse(centre + QPointF(x, -y) * unit, 0.6, 0.6)
                painter.drawText(
                    QRectF(place * width, centre.y() + unit + 2, width, 20),
                    Qt.AlignmentFlag.AlignCenter,
                    title,
                )


def _image(positions: Floats, values: Floats) -> QImage:
    """Returns a map of the values weighted by distance, fading to white where no electrode is near."""
    axis = np.linspace(-OUTLINE, OUTLINE, _PIXELS)
    pixels = np.stack(np.meshgrid(axis, -axis), axis=-1)
    distances = np.linalg.norm(pixels[:, :, None] - positions, axis=-1)
    weights = (distances**2 + 0.02) ** -3
    field = weights @ values / weights.sum(axis=-1) * np.exp(-((distances.min(axis=-1) / 0.45) ** 4))
    colours = np.ascontiguousarray(DIVERGING.map((np.clip(field, -1, 1) + 1) / 2, mode="byte"))
    return QImage(colours.data, _PIXELS, _PIXELS, QImage.Format.Format_RGBA8888).copy()
