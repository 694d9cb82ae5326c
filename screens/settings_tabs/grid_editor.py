"""Edits the matrix: its size, and the text of each cell."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from models.translation import _
from paradigms.interfaces import Grid
from paradigms.layout import MOST_LINES, presets
from paradigms.symbols import DELETE, SPACE, label_of
from screens.file_dialogs import load_button
from screens.widgets import choices, column, label, named, number, row


class GridEditor(QWidget):
    """Edits the speller's matrix."""

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        current = next((name for name, preset in presets().items() if preset == grid), "")
        self._preset = choices(
            _("Preset"), {"": _("Own matrix")} | {name: _(name) for name in presets()}, current
        )
        self._rows = number(_("Rows"), len(grid), (1, MOST_LINES), _("rows"))
        self._columns = number(_("Columns"), len(grid[0]), (1, MOST_LINES), _("columns"))
        self._table = named(_("Cells"), QTableWidget(MOST_LINES, MOST_LINES))
        self._table.setTabKeyNavigation(False)
        for header in (self._table.horizontalHeader(), self._table.verticalHeader()):
            header.setMinimumSectionSize(16)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.hide()
        hint = label(
            _(
                "Type any text into a cell, or leave it blank. {space} writes a space and {delete} deletes."
            ).format(space=SPACE, delete=DELETE),
            "quiet",
        )
        remark = label(role="problem")
        load = load_button(self, _("Load a layout"), self._load_file, remark)
        sizes = row((self._preset, 1), self._rows, self._columns)
        self.setLayout(column(sizes, (self._table, 1), row((hint, 1), load), remark))
        self._load(grid)
        self._preset.currentIndexChanged.connect(self._load_preset)
        self._table.itemChanged.connect(lambda: self._preset.setCurrentIndex(0))
        for key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            QShortcut(QKeySequence(key), self._table, self._blank, context=Qt.ShortcutContext.WidgetShortcut)
        for size in (self._rows, self._columns):
            size.valueChanged.connect(self._resize)

    def cells(self) -> list[list[str]]:
        # Leaving the table commits a cell that is still being typed.
        self._preset.setFocus()
        items = [
            [self._table.item(down, across) for across in range(round(self._columns.value()))]
            for down in range(round(self._rows.value()))
        ]
        return [[item.text() if item else "" for item in line] for line in items]

    def _blank(self) -> None:
        for item in self._table.selectedItems():
            item.setText("")

    def _load_preset(self) -> None:
        if name := self._preset.currentData():
            self._table.blockSignals(True)
            self._load(presets()[name])
            self._table.blockSignals(False)

    def _load_file(self, path: Path) -> list[str]:
        # The patient display imports this module too, and needs no store.
        from workstation.store.patient_files.personal import read_layout

        grid, warnings = read_layout(path)
        self._load(grid)
        return warnings

    def _load(self, grid: Grid) -> None:
        for down in range(MOST_LINES):
            for across in range(MOST_LINES):
                symbol = grid[down][across] if down < len(grid) and across < len(grid[0]) else None
                item = QTableWidgetItem(label_of(symbol or ""))
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self._table.setItem(down, across, item)
        self._rows.setValue(len(grid))
        self._columns.setValue(len(grid[0]))
        self._resize()

    def _resize(self) -> None:
        # Hidden, not removed, so that growing the matrix again brings the cells back.
        for line in range(MOST_LINES):
            self._table.setRowHidden(line, line >= self._rows.value())
            self._table.setColumnHidden(line, line >= self._columns.value())
