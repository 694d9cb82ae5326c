"""The patient's display inside the editor, where buttons are chosen and moved."""

from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QPointF, QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QDragEnterEvent,
    QDragMoveEvent,
    QDropEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from models.boards import Button
from models.translation import _
from paradigms.symbols import BACK, MORE
from screens.display.painting import paint_scene
from screens.painters.cells import Cell
from screens.painters.lettering import BLACK, QUIET, TEXT, write_fitted
from workstation.runs.board_preview import BoardPage

_SHAPE = QSizeF(16, 9)
_SELECTED = QColor("#8fc7ff")
_TURN_AFTER_MS = 700
# Narrower than any button, so that the place under a dragged one shows.
_CARRIED_WIDTH = 120
_KEY = Qt.Key


class BoardView(QWidget):
    """Draws a page with the display's own painter. It changes nothing, and signals what the user asks for."""

    chosen = Signal(int)
    """A button's place on its board, as in all of these."""
    entered = Signal(int)
    moved = Signal(int, int)
    removed = Signal()
    turned = Signal(int)
    """By so many pages."""
    went_back = Signal()
    file_dropped = Signal(int, Path)
    """The place is -1 beside the buttons."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Buttons"))
        self.setMinimumSize(480, 270)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(True)
        self.setMouseTracking(True)
        self.cells: list[Cell] = []
        """Their areas count from the corner of `screen_area`."""
        self._page: BoardPage | None = None
        self._buttons: tuple[Button, ...] = ()
        self._place = -1
        self._picture = QPixmap()
        self._held = -1
        """The place of the button on which the mouse was pressed."""
        self._pressed_at = self._pointer = QPointF()
        self._carried: QPixmap | None = None
        self._target: Cell | None = None
        self._turning = QTimer(self, singleShot=True, interval=_TURN_AFTER_MS)
        self._turning.timeout.connect(lambda: self.turned.emit(1))

    def show_page(self, page: BoardPage, buttons: tuple[Button, ...], place: int) -> None:
        """Shows a page of the board with these buttons, of which the one at `place` is selected."""
        self._page = page
        self._buttons = buttons
        self._place = place
        self._target = None
        self.setAccessibleDescription(buttons[place].label if place >= 0 else "")
        self._draw()

    @property
    def screen_area(self) -> QRectF:
        size = _SHAPE.scaled(QSizeF(self.size()), Qt.AspectRatioMode.KeepAspectRatio).toSize()
        spare = self.size() - size
        return QRectF(spare.width() // 2, spare.height() // 2, size.width(), size.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._draw()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.screen_area.topLeft())
            outline = QPainterPath()
            outline.addRoundedRect(QRectF(QPointF(), self.screen_area.size()), 8, 8)
            painter.setClipPath(outline)
            painter.drawPixmap(0, 0, self._picture)
            for cell in self.cells:
                self._paint_marks(painter, cell)
            if self._carried:
                middle = QRectF(QPointF(), self._carried.deviceIndependentSize()).center()
                painter.setOpacity(0.85)
                painter.drawPixmap(self._pointer - middle, self._carried)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or not (cell := self._cell_at(event.position())):
            return
        self._held = self._place_of(cell)
        self._pressed_at = event.position()
        if self._held >= 0:
            self.chosen.emit(self._held)
        elif cell.symbol == MORE:
            self.turned.emit(1)
        elif cell.symbol == BACK:
            self.went_back.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._place_of(self._cell_at(event.position())) == self._place >= 0:
            self.entered.emit(self._place)
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        cell = self._cell_at(event.position())
        far = (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        if self._held >= 0 and far and not self._carried:
            self._carried = self._picture_of(self._held)
        if self._carried:
            self._pointer = event.position() - self.screen_area.topLeft()
            self._aim_at(cell)
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif self._place_of(cell) >= 0:
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        else:
            self.unsetCursor()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, carried = self._held, self._carried
        self._let_go()
        if carried and (to := self._destination(self._cell_at(event.position()))) >= 0:
            self.moved.emit(held, to)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        columns = sum(cell.area.top() == self.cells[0].area.top() for cell in self.cells)
        steps = {_KEY.Key_Left: -1, _KEY.Key_Right: 1, _KEY.Key_Up: -columns, _KEY.Key_Down: columns}
        key = _KEY(event.key())
        if self._carried:
            self._let_go()
        elif key in steps and self._buttons:
            to = min(max(0, self._place + steps[key]), len(self._buttons) - 1)
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier and self._place >= 0:
                self.moved.emit(self._place, to)
            else:
                self.chosen.emit(to)
        elif key in (_KEY.Key_PageUp, _KEY.Key_PageDown):
            self.turned.emit(1 if key == _KEY.Key_PageDown else -1)
        elif key in (_KEY.Key_Return, _KEY.Key_Enter):
            self.entered.emit(self._place)
        elif key == _KEY.Key_Delete:
            self.removed.emit()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _one_file(event.mimeData()):
            _accept_copy(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        cell = self._cell_at(event.position())
        self._aim_at(cell if self._place_of(cell) >= 0 else None)
        _accept_copy(event)

    def dragLeaveEvent(self, event: QEvent) -> None:
        self._aim_at(None)

    def dropEvent(self, event: QDropEvent) -> None:
        self._aim_at(None)
        if path := _one_file(event.mimeData()):
            _accept_copy(event)
            # The label that is typed next must not go to the file manager.
            self.activateWindow()
            self.file_dropped.emit(self._place_of(self._cell_at(event.position())), path)

    def _draw(self) -> None:
        if not self._page:
            return
        size = self.screen_area.size()
        self._picture = QPixmap((size * self.devicePixelRatioF()).toSize())
        self._picture.setDevicePixelRatio(self.devicePixelRatioF())
        with QPainter(self._picture) as painter:
            self.cells = paint_scene(painter, QRectF(QPointF(), size), self._page.scene)
        self.update()

    def _paint_marks(self, painter: QPainter, cell: Cell) -> None:
        """Draws the editor's own marks: the selection, where a drop would go, and a recording's note."""
        area = cell.area
        place = self._place_of(cell)
        if place >= 0 and self._buttons[place].recording:
            write_fitted(
                painter, QRectF(area.right() - 20, area.top() + 2, 18, 20), "♪", QUIET, most_pixels=15
            )
        if self._carried and place == self._held:
            painter.fillRect(area.adjusted(-2, -2, 2, 2), BLACK)
        if cell is self._target:
            painter.setPen(QPen(TEXT, 3, Qt.PenStyle.DashLine))
        elif place == self._place >= 0 and not self._carried:
            painter.setPen(QPen(_SELECTED, 4 if self.hasFocus() else 3))
        else:
            return
        painter.drawRoundedRect(area.adjusted(-2, -2, 2, 2), 7, 7)

    def _cell_at(self, position: QPointF) -> Cell | None:
        point = position - self.screen_area.topLeft()
        # A drop into the gap between two buttons is meant for one of them.
        return next((cell for cell in self.cells if cell.area.adjusted(-4, -4, 4, 4).contains(point)), None)

    def _place_of(self, cell: Cell | None) -> int:
        return self._page.places.get(cell.symbol, -1) if cell and self._page else -1

    def _destination(self, cell: Cell | None) -> int:
        """Returns the place that a button gets if it is dropped there, or -1."""
        if cell and self._page and cell.symbol == MORE:
            return self._page.place_behind_more
        return self._place_of(cell)

    def _picture_of(self, place: int) -> QPixmap | None:
        ratio = self._picture.devicePixelRatio()
        for cell in self.cells:
            if self._place_of(cell) == place:
                area = cell.area.adjusted(-2, -2, 2, 2)
                whole = self._picture.copy(QRectF(area.topLeft() * ratio, area.size() * ratio).toRect())
                return whole.scaledToWidth(
                    round(_CARRIED_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
                )
        return None

    def _aim_at(self, cell: Cell | None) -> None:
        """Marks where a drop would go. A button that is held over More turns the page."""
        if not (cell and cell.symbol == MORE):
            self._turning.stop()
        elif cell is not self._target:
            self._turning.start()
        self._target = cell if self._destination(cell) >= 0 else None
        self.update()

    def _let_go(self) -> None:
        self._held = -1
        self._carried = None
        self._aim_at(None)
        self.unsetCursor()


def _one_file(dragged: QMimeData) -> Path | None:
    """Returns the file that is dragged. A picture from a browser is an address, and is never fetched."""
    urls = dragged.urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None


def _accept_copy(event: QDropEvent) -> None:
    # After a move, a file manager would delete the family's photo.
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()
