"""Draws a scan."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from paradigms.interfaces import Stimulus
from paradigms.switch.beats import Decoy
from paradigms.switch.scanning import ScanBoard
from paradigms.switch.sweep import LEAVE
from paradigms.symbols import HELP, label_of
from paradigms.wording import wording
from screens.painters.cells import Cell, cells_of, frame_width, paint_cell, paint_ground
from screens.painters.lettering import BLACK, MARK, Beliefs, Stage, part, resting_ink, text_ink, write_fitted
from workstation.engine.presenter import Scene


def paint_scan(
    painter: QPainter, area: Stage, board: ScanBoard, scene: Scene, lit: Stimulus | None, beliefs: Beliefs
) -> list[Cell]:
    place = board.place
    on = place.on if place.stepped and not board.confirming else lit.symbols if lit else beliefs or ()
    if board.confirming:
        _paint_confirming(
            painter, area, board, scene, board.confirming in on, bool(lit and isinstance(lit.look, Decoy))
        )
        return []
    cells = cells_of(area, board.grid, board.labels, scene)
    # The scene follows a step a moment later, and what is on must never be dim.
    within = place.within if set(on) <= {*place.within, LEAVE} else ()
    for cell in cells:
        if cell.symbol == HELP:
            _paint_button(painter, cell, scene, HELP in on)
            continue
        passed_over = cell.symbol not in within or (cell.symbol in place.unlikely and cell.symbol not in on)
        ink = resting_ink(scene) if within and passed_over else text_ink(scene)
        paint_ground(painter, cell, scene, ink)
        paint_cell(painter, cell, scene, ink, frame=MARK if cell.symbol in on else None)
    if members := [cell.area for cell in cells if cell.symbol in within]:
        box = _way_out(area, members)
        label = wording(scene.language).labels[LEAVE]
        _paint_button(painter, Cell(LEAVE, box, label, "", 0.5 * box.height(), True), scene, LEAVE in on)
    return cells


def _paint_button(painter: QPainter, cell: Cell, scene: Scene, on: bool) -> None:
    """Fills it while it is on, since it has a frame all the time."""
    painter.setBrush(MARK if on else BLACK)
    paint_cell(painter, cell, scene, BLACK if on else text_ink(scene), frame=MARK if on else None)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _way_out(area: Stage, members: list[QRectF]) -> QRectF:
    """Returns a box after the last member of a row or column. Without room there, it is below or above."""
    last = members[-1]
    box = QRectF(0, 0, area.help.width(), min(last.height(), 1.3 * area.help.height()))
    box.moveCenter(last.center())
    box.moveLeft(last.right() + 0.1 * box.height())
    if box.right() > area.right():
        box.moveRight(min(last.right(), area.right()))
        box.moveTop(last.bottom() + 0.05 * box.height())
    if box.bottom() > area.bottom():
        box.moveBottom(last.top() - 0.05 * box.height())
    return box


def _paint_confirming(
    painter: QPainter, area: Stage, board: ScanBoard, scene: Scene, cued: bool, decoy: bool
) -> None:
    """Draws the picked option alone. A cue adds a frame and a word, and so does a decoy, in dashes."""
    place = part(area, 0.2, 0.12, 0.6, 0.5)
    pixels = min(0.3 * place.height(), area.most_pixels)
    label = label_of(board.confirming, board.labels)
    picture = scene.page.pictures.get(board.confirming, "")
    cell = Cell(board.confirming, place, label, picture, pixels, True, area.most_pixels)
    paint_cell(painter, cell, scene, text_ink(scene), frame=MARK if cued else None)
    if decoy:
        # Dashes cover two thirds of the line, so it is that much wider to be as bright.
        line = 1.5 * frame_width(painter, place)
        painter.setPen(QPen(MARK, line, Qt.PenStyle.DashLine, Qt.PenCapStyle.FlatCap))
        painter.drawRoundedRect(place, place.height() / 12, place.height() / 12)
    if cued or decoy:
        word = wording(scene.language).prompts["decoy" if decoy else "press_now"]
        write_fitted(painter, part(area, 0.2, 0.68, 0.6, 0.22), word, MARK, most_pixels=pixels)
