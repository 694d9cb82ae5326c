"""Text that fits its box, and the display's colours."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from workstation.engine.presenter import Scene

BLACK, RESTING, TEXT = QColor("#000000"), QColor("#767676"), QColor("#f0f0f0")
QUIET, MARK, CHOSEN = QColor("#b4bec8"), QColor("#ffc94d"), QColor("#6fe0b0")
_INKS = {"white": TEXT, "yellow": QColor("#fff04d"), "green": QColor("#99ff99"), "blue": QColor("#b3f0ff")}
_LINE_SHARE = 0.68
CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Stage(QRectF):
    """The area of a board, and the place outside it where Help stands."""

    def __init__(self, area: QRectF, help_box: QRectF, most_pixels: float = math.inf) -> None:
        """Makes a stage with a box for Help. `most_pixels` bounds the font of what may flash."""
        super().__init__(area)
        self.help = help_box
        self.most_pixels = most_pixels


def text_ink(scene: Scene) -> QColor:
    return _INKS[scene.style.look.colours]


def resting_ink(scene: Scene) -> QColor:
    """Returns the colour of a cell's text while other cells flash."""
    return text_ink(scene).darker(round(100 * TEXT.valueF() / RESTING.valueF()))


def write_fitted(
    painter: QPainter,
    area: QRectF,
    text: str,
    colour: QColor,
    family: str = "",
    align: Qt.AlignmentFlag = CENTRED,
    most_pixels: float = 0.0,
) -> None:
    """Wraps, and shrinks until all of it shows."""
    painter.setPen(colour)
    painter.setFont(_font(family, fitting_pixels(text, area, family, most_pixels)))
    painter.drawText(area, align | Qt.TextFlag.TextWordWrap, text)


def write_ending(
    painter: QPainter, area: QRectF, text: str, colour: QColor, align: Qt.AlignmentFlag = LEFT
) -> None:
    """Writes the end of a text on one line. Of a long message, the end is the part that matters."""
    painter.setPen(colour)
    painter.setFont(font := _font("", _LINE_SHARE * area.height()))
    painter.drawText(
        area, align, QFontMetricsF(font).elidedText(text[-300:], Qt.TextElideMode.ElideLeft, area.width())
    )


def fits_one_line(text: str, area: QRectF) -> bool:
    """Tells whether a text fits the area as `write_ending` would write it."""
    return QFontMetricsF(_font("", _LINE_SHARE * area.height())).horizontalAdvance(text) <= area.width()


def shade(painter: QPainter, cell: QRectF, belief: float) -> None:
    painter.fillRect(cell, QColor(43, 179, 163, round(220 * belief**0.5)))


def listed(labels: Sequence[str]) -> str:
    """Joins labels so that lines break between options only, and phrases are set apart."""
    apart = "  |  " if any(" " in label for label in labels) else "   "
    return (
        apart.join(label.replace(" ", "\u00a0") for label in labels) if len(labels) > 1 else "".join(labels)
    )


def _font(family: str, pixels: float) -> QFont:
    font = QFont(family) if family else QFont()
    font.setPixelSize(max(1, round(pixels)))
    return font


def fitting_pixels(text: str, area: QRectF, family: str = "", most_pixels: float = 0.0) -> float:
    most = most_pixels or (0.66 if len(text) == 1 else 0.6) * area.height()
    return _fitting_pixels(family, text, round(area.width()), round(area.height()), round(most))


@lru_cache(maxsize=2048)
def _fitting_pixels(family: str, text: str, width: int, height: int, pixels: float) -> float:
    room = QRectF(0, 0, 0.94 * width, height)
    while pixels > 6:
        needed = QFontMetricsF(_font(family, pixels)).boundingRect(room, Qt.TextFlag.TextWordWrap, text)
        if needed.width() <= room.width() and needed.height() <= height:
            break
        pixels *= 0.94
    return pixels


def part(area: QRectF, left: float, top: float, width: float, height: float) -> QRectF:
    """Returns a part of the area, which is given in shares of its width and height."""
    return QRectF(
        area.left() + left * area.width(),
        area.top() + top * area.height(),
        width * area.width(),
        height * area.height(),
    )


Beliefs = Mapping[str, float] | None
"""None on the patient's own display, which must not show them."""
