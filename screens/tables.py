"""Tables to read."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from models.translation import Text
from screens.widgets import named

_MEASURED_ROWS = 60


class _Roomy(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        """Adds the padding. A style sheet's would be left out of the wrapping, and cut the last line off."""
        return super().sizeHint(option, index) + QSize(14, 12)


class _Table(QTableWidget):
    """Measures only the rows in sight, so that years of sessions open as fast as a week's."""

    def __init__(self, columns: int) -> None:
        super().__init__(0, columns)
        self.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)
        # The columns take their widths one by one, so the rows wait for the last.
        self._settled = QTimer(self, singleShot=True, interval=0)
        self._settled.timeout.connect(self.fit_rows)
        self.horizontalHeader().sectionResized.connect(lambda: self._settled.start())
        self.verticalScrollBar().valueChanged.connect(self.fit_rows)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._settled.start()

    def fit_rows(self) -> None:
        first = self.verticalScrollBar().value()
        for line in range(max(0, first - 1), min(self.rowCount(), first + _MEASURED_ROWS)):
            self.resizeRowToContents(line)


def table(name: str, columns: Sequence[Text], stretched: Collection[int]) -> QTableWidget:
    """Returns a table to read, not to edit."""
    widget = named(name, _Table(len(columns)))
    widget.setShowGrid(False)
    widget.setItemDelegate(_Roomy(widget))
    widget.setTextElideMode(Qt.TextElideMode.ElideNone)
    widget.setTabKeyNavigation(False)
    widget.setHorizontalHeaderLabels([str(title) for title in columns])
    widget.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    widget.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
    widget.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
    widget.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    widget.horizontalHeader().setHighlightSections(False)
    widget.verticalHeader().hide()
    for place in range(len(columns)):
        mode = (
            QHeaderView.ResizeMode.Stretch if place in stretched else QHeaderView.ResizeMode.ResizeToContents
        )
        widget.horizontalHeader().setSectionResizeMode(place, mode)
    return widget


def fill_table(widget: QTableWidget, rows: Sequence[Sequence[Text]]) -> None:
    widget.setRowCount(0)
    widget.setRowCount(len(rows))
    # The columns would be measured again for every cell.
    with QSignalBlocker(widget.model()):
        for line, cells in enumerate(rows):
            for place, cell in enumerate(cells):
                widget.setItem(line, place, QTableWidgetItem(str(cell)))
    refresh_table(widget)


def refresh_table(widget: QTableWidget) -> None:
    """Shows and measures cells that were changed while the model's signals were blocked."""
    model = widget.model()
    model.dataChanged.emit(model.index(0, 0), model.index(widget.rowCount() - 1, widget.columnCount() - 1))
    if isinstance(widget, _Table):
        widget.fit_rows()
