"""Picks a button's symbol from a grid of pictures."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QIcon, QKeyEvent, QPainter, QPixmap
from PySide6.QtWidgets import QLineEdit, QListView, QListWidget, QListWidgetItem, QWidget

from devices.board_files.media import icon_font
from models.errors import InputError
from models.translation import _, pgettext
from screens.forms.form import Form
from screens.painters.cells import icon_family
from screens.widgets import INK, column, label, named, set_or_hide
from workstation.sessions.symbol_search import find_symbols

_SIDE = 48
_TILE = QSize(124, 100)
_NAME = Qt.ItemDataRole.UserRole


class SymbolForm(Form):
    """A search field above the symbols that it finds."""

    def __init__(
        self, parent: QWidget, languages: Sequence[str], word: str, take: Callable[[str], object]
    ) -> None:
        """Opens with the symbols for `word`, if that has any on the list. `take` gets the icon's name."""
        super().__init__(parent, _("Choose a symbol"))
        self.resize(820, 580)
        self._languages = languages
        self._take = take
        self._search = named(
            pgettext("a text field", "Search"), QLineEdit(placeholderText=_("Type a word, such as cat"))
        )
        self._search.setClearButtonEnabled(True)
        self._found = named(_("Symbols"), QListWidget())
        self._found.setViewMode(QListView.ViewMode.IconMode)
        self._found.setMovement(QListView.Movement.Static)
        self._found.setResizeMode(QListView.ResizeMode.Adjust)
        self._found.setIconSize(QSize(_SIDE, _SIDE))
        self._found.setWordWrap(True)
        self._found.itemDoubleClicked.connect(self.try_to_save)
        self._nothing = label(role="notice")
        if any(find_symbols(word, languages).values()):
            self._search.setText(word)
            self._search.selectAll()
        self._search.textChanged.connect(self._show)
        self._show()
        self.present(column(self._search, (self._found, 1), self._nothing), self._use, _("Use this symbol"))
        self._search.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down:
            self._found.setFocus()
        else:
            super().keyPressEvent(event)

    def _show(self) -> None:
        self._found.clear()
        for name, caption in find_symbols(self._search.text(), self._languages).items():
            item = QListWidgetItem(QIcon(_picture(name, self.devicePixelRatioF())), caption)
            item.setData(_NAME, name)
            item.setData(Qt.ItemDataRole.AccessibleTextRole, caption or _("Symbol"))
            item.setSizeHint(_TILE)
            self._found.addItem(item)
        self._found.setCurrentRow(0)
        advice = _("No symbol was found. Try a simpler word or an English one, or use a photo.")
        set_or_hide(self._nothing, "" if self._found.count() else advice)

    def _use(self) -> None:
        if not self._found.count():
            raise InputError(_("Choose a symbol first."))
        self._take(self._found.currentItem().data(_NAME))


@lru_cache(maxsize=600)
def _picture(name: str, pixel_ratio: float) -> QPixmap:
    picture = QPixmap(QSize(_SIDE, _SIDE) * pixel_ratio)
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    font = QFont(icon_family())
    font.setPixelSize(_SIDE)
    with QPainter(picture) as painter:
        painter.setFont(font)
        painter.setPen(INK)
        painter.drawText(QRect(0, 0, _SIDE, _SIDE), Qt.AlignmentFlag.AlignCenter, icon_font()[1][name])
    return picture
