"""A grid of options: where each stands, and its words and picture. Help has one place on every board."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QBuffer, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QImage, QImageReader, QPainter, QPen

from devices.board_files.media import icon_font
from paradigms.interfaces import Grid
from paradigms.symbols import DELETE, HELP, is_command, label_of, word_in
from screens.painters.button_colours import edge_colour, ground_colour
from screens.painters.lettering import CENTRED, CHOSEN, Stage, fitting_pixels, part, write_fitted
from workstation.engine.presenter import Scene

_WORD_WIDTH = 2.1
_FRAME, HELP_FRAME = QColor("#3a3a3a"), QColor("#ff8a65")
_PICTURE_SHARE = 0.5
# A coloured frame is this much wider than a plain one, and still under half as wide as a cue.
_EDGE_WIDTH = 1.7
_OPENS = "\u00a0›"
# In heights of Help's box. Larger words would only break into lines.
_LARGEST_WORDS = 1.2


@dataclass(frozen=True)
class Cell:
    """One option in its place."""

    symbol: str
    area: QRectF
    label: str
    picture: str | bytes
    most_pixels: float
    """Of its font, so that the cells of a board look alike."""
    tile: bool
    """It is a button with a frame, and no key of a keyboard."""
    most_icon_pixels: float = math.inf


def cells_of(
    stage: Stage, grid: Grid, labels: Mapping[str, str], scene: Scene, moving: bool = False
) -> list[Cell]:
    """Returns the grid's cells with their places and font sizes.

    Where cells are `moving`, Help moves with them.
    """
    apart = not moving and any(HELP in row for row in grid)
    rows = [[None if apart and symbol == HELP else symbol for symbol in row] for row in grid]
    rows = [row for row in rows if any(row)] if apart else rows
    first = [symbol for symbol in rows[0][1:] if symbol and not word_in(symbol)] if rows else []
    tiles = moving or len(rows) < 2 or any(len(symbol) > 2 for symbol in first) or len(rows[0]) <= 3
    placed = list(_places(stage, rows, tiles, HELP in labels and not moving)) if rows else []
    pictures = scene.page.pictures
    size = scene.style.look.size
    named = [
        (symbol, area, label_of(symbol, labels) + (_OPENS if symbol in scene.page.openers else ""))
        for symbol, area in placed
    ]
    fits = sorted(
        fitting_pixels(label, _words_area(area, symbol in pictures, tiles))
        for symbol, area, label in named
        if len(label) > 1
    )
    cells = []
    for symbol, area, label in named:
        # Most words get one size, and only the longest a smaller one.
        words = min(fits[len(fits) // 4], 0.42 * area.height()) if tiles and fits else 0.46 * area.height()
        words = min(words, _LARGEST_WORDS * stage.help.height())
        most = words if len(label) > 1 else 0.66 * min(area.height(), area.width()) * (0.8 if tiles else 1)
        most = min(size * most, stage.most_pixels)
        cells.append(Cell(symbol, area, label, pictures.get(symbol, ""), most, tiles, stage.most_pixels))
    if apart or (not moving and HELP in scene.options):
        label = label_of(HELP, labels)
        cells.append(
            Cell(HELP, stage.help, label, "", min(0.6 * stage.help.height(), stage.most_pixels), True)
        )
    return cells


def _places(
    stage: QRectF, rows: list[list[str | None]], tiles: bool, suggests: bool
) -> Iterator[tuple[str, QRectF]]:
    height = stage.height() / len(rows)
    # A column of words keeps one width, so that no letter ever moves.
    wide = [
        suggests and not tiles and all(s is None or word_in(s) for s in column)
        for column in zip(*rows, strict=True)
    ]
    shares = [_WORD_WIDTH if each else 1.0 for each in wide]
    unit = stage.width() / sum(shares) if tiles else min(stage.width() / sum(shares), 2.2 * height)
    start = stage.center().x() - unit * sum(shares) / 2
    gap = 0.04 * height if tiles else 0.02 * height
    for down, row in enumerate(rows):
        keys = [symbol for symbol, is_wide in zip(row, wide, strict=True) if symbol and not is_wide]
        # Commands share the room that Help and the blanks have left.
        spread = not tiles and any(map(is_command, keys)) and all(is_command(s) or s == DELETE for s in keys)
        left = start
        for symbol, is_wide, share in zip(row, wide, shares, strict=True):
            if spread and not is_wide:
                share = wide.count(False) / len(keys) if symbol else 0.0
            if symbol:
                area = QRectF(left, stage.top() + down * height, unit * share, height)
                yield symbol, area.adjusted(gap, gap, -gap, -gap)
            left += unit * share


def paint_ground(painter: QPainter, cell: Cell, scene: Scene, ink: QColor) -> None:
    """Fills a button with its colour as far as that ink allows, which is not at all among flashes."""
    ground = ground_colour(scene.page.colours.get(cell.symbol, ""), ink, painter.opacity())
    if ground and not scene.page.night:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ground)
        painter.drawRoundedRect(cell.area, cell.area.height() / 12, cell.area.height() / 12)
        painter.setBrush(Qt.BrushStyle.NoBrush)


def paint_cell(
    painter: QPainter,
    cell: Cell,
    scene: Scene,
    ink: QColor,
    family: str = "",
    frame: QColor | None = None,
    unlit_ink: QColor | None = None,
) -> None:
    """Paints a cell. A photo goes by `unlit_ink`, since it would light far more in a flash than words do."""
    area = cell.area
    if not frame and scene.chosen and cell.symbol == scene.page.chosen:
        frame = CHOSEN
    if frame or cell.tile:
        line = frame_width(painter, area, bold=bool(frame) or cell.symbol == HELP)
        usual = HELP_FRAME if cell.symbol == HELP and not scene.page.sleep else _FRAME
        night = scene.page.night
        edge = edge_colour(scene.page.colours.get(cell.symbol, ""), _FRAME if night else None)
        if edge and not (frame or night):
            line *= _EDGE_WIDTH
        painter.setPen(QPen(frame or edge or usual, line))
        painter.drawRoundedRect(area, area.height() / 12, area.height() / 12)
    if isinstance(cell.picture, str) and cell.picture.startswith("icon:"):
        _paint_icon(painter, cell, cell.picture.removeprefix("icon:"), ink)
    elif cell.picture:
        paint_image(painter, _picture_area(area), cell.picture, (unlit_ink or ink).valueF())
    # A symbol font would make commands and words unreadable.
    family = "" if is_command(cell.symbol) or word_in(cell.symbol) else family
    words = _words_area(area, bool(cell.picture), cell.tile) if cell.symbol != HELP else area
    write_fitted(painter, words, cell.label, ink, family, most_pixels=cell.most_pixels)


def frame_width(painter: QPainter, area: QRectF, bold: bool = True) -> float:
    return max(1.0, min(area.height(), 0.12 * painter.window().height()) / (16 if bold else 60))


def paint_image(painter: QPainter, area: QRectF, picture: str | bytes, opacity: float = 1.0) -> bool:
    """Paints a picture on white, since most symbols are drawn in black.

    It returns False if the file cannot be read.
    """
    side = round(0.9 * min(area.width(), area.height()))
    if (image := _image(picture, side)).isNull():
        return False
    place = QRectF(image.rect())
    place.moveCenter(area.center())
    before = painter.opacity()
    painter.setOpacity(before * opacity)
    painter.drawImage(place, image)
    painter.setOpacity(before)
    return True


def _picture_area(area: QRectF) -> QRectF:
    return (
        part(area, 0.03, 0.12, 0.2, 0.76) if _is_wide(area) else part(area, 0, 0.05, 1, _PICTURE_SHARE - 0.05)
    )


def _is_wide(area: QRectF) -> bool:
    """Tells whether a cell is so wide that its picture stands beside the words, which get two lines."""
    return area.width() > 2.2 * area.height()


def _words_area(area: QRectF, with_picture: bool, tile: bool) -> QRectF:
    if with_picture and _is_wide(area):
        return part(area, 0.24, 0.03, 0.76, 0.94)
    if with_picture:
        return part(area, 0.01, _PICTURE_SHARE, 0.98, 0.97 - _PICTURE_SHARE)
    return part(area, 0.03, 0.06, 0.94, 0.88) if tile else area


def _paint_icon(painter: QPainter, cell: Cell, name: str, ink: QColor) -> None:
    area = _picture_area(cell.area)
    font = QFont(icon_family())
    font.setPixelSize(max(1, round(min(area.height(), area.width(), cell.most_icon_pixels))))
    painter.setFont(font)
    painter.setPen(ink)
    painter.drawText(area, CENTRED | Qt.TextFlag.TextDontClip, icon_font()[1].get(name, ""))


@cache
def icon_family() -> str:
    return QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(icon_font()[0])))[0]


@lru_cache(maxsize=128)
def _image(picture: str | bytes, side: int) -> QImage:
    """Reads a file by its path, or from its content."""
    if isinstance(picture, str):
        reader = QImageReader(picture)
    else:
        content = QBuffer()
        content.setData(picture)
        reader = QImageReader(content)
    reader.setScaledSize(reader.size().scaled(QSize(side, side), Qt.AspectRatioMode.KeepAspectRatio))
    if (own := reader.read()).isNull():
        return own
    image = QImage(own.size(), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.drawImage(0, 0, own)
    return image
