"""The note from the last Finish, and the calls and requests that a caregiver can tick off."""

from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QStyledItemDelegate,
)

from models.translation import _
from screens.caregiver.panels import Panel
from screens.widgets import INK, QUIET, column, label, named
from workstation.sessions.handover import Entry, Handover, read_handover, tick_off, when

_WARNING_INK = "#a3160c"


class _ShowsTick(QStyledItemDelegate):
    def editorEvent(self, *event: object) -> bool:
        """Leaves the tick to the list, in which the whole row is the target."""
        return False


class _TickList(QListWidget):
    """A list whose rows are pressed by a click or by the space bar."""

    def __init__(self) -> None:
        super().__init__()
        self.setItemDelegate(_ShowsTick(self))
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setStyleSheet(
            "QListWidget { font-size: 16px; } QListWidget::indicator { width: 22px; height: 22px; }"
            "QListWidget::item { padding: 7px 0; }"
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentItem():
            self.itemClicked.emit(self.currentItem())
        else:
            super().keyPressEvent(event)


class HandoverPanel(Panel):
    """Shows the handover in a column of 380 px or more. It reads the store only when that has changed."""

    def build(self) -> None:
        self._handover = Handover()
        self._read_at: object = None
        self._note_title = label(_("Note from the last Finish"), "heading")
        self._note = named(_("Note from the last Finish"), QPlainTextEdit(readOnly=True))
        self._note.setStyleSheet("QPlainTextEdit { font-size: 16px; background: #fffbea; }")
        self._note.setTabChangesFocus(True)
        self._title = label(role="heading")
        self._list = named(_("Calls and requests"), _TickList())
        self._list.itemClicked.connect(self._toggle)
        self.setLayout(layout := column(self._note_title, (self._note, 1), self._title, (self._list, 3)))
        layout.setSpacing(6)

    @property
    def is_empty(self) -> bool:
        return self._handover == Handover()

    def refresh(self) -> None:
        store = self.bedside.store
        # At midnight, today becomes yesterday.
        if (state := (store.revision, date.today())) != self._read_at:
            self._read_at = state
            self._handover = read_handover(store, self.session.patient.id)
            self._show_notes()
            self._show_entries()

    def _show_notes(self) -> None:
        text = "\n\n".join(f"{when(note.time)}: {note.text}" for note in self._handover.notes)
        if text != self._note.toPlainText():
            self._note.setPlainText(text)
        self._note_title.setVisible(bool(text))
        self._note.setVisible(bool(text))

    def _show_entries(self) -> None:
        """Reuses the rows, so that the list stays where it was scrolled to."""
        entries = self._handover.entries
        waiting = sum(not entry.done for entry in entries)
        self._title.setText(
            _("Calls and requests: {count} to tick off").format(count=waiting)
            if waiting
            else _("Calls and requests: nothing to tick off")
        )
        while self._list.count() > len(entries):
            self._list.takeItem(self._list.count() - 1)
        while self._list.count() < len(entries):
            self._list.addItem("")
        for place, entry in enumerate(entries):
            _fill(self._list.item(place), entry)

    def _toggle(self, item: QListWidgetItem) -> None:
        entry = self._handover.entries[self._list.row(item)]
        self._attempt(lambda: tick_off(self.bedside.store, entry, not entry.done))
        self.refresh()


def _fill(item: QListWidgetItem, entry: Entry) -> None:
    warning = f"\n▲ {entry.warning}" if entry.warning else ""
    stands_out = bool(warning) and not entry.done
    item.setText(f"{when(entry.time)}   {entry.text}{warning}")
    item.setCheckState(Qt.CheckState.Checked if entry.done else Qt.CheckState.Unchecked)
    item.setForeground(QColor(_WARNING_INK if stands_out else QUIET if entry.done else INK))
    font = item.font()
    font.setBold(stands_out)
    font.setStrikeOut(entry.done)
    item.setFont(font)
