"""Shows the manual, which is installed with the program."""

import re
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextBlock, QTextCursor, QTextLength
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from models.translation import _
from screens.widgets import button, column, named, row

_PICTURE_WIDTH = 760


def manual_folder() -> Path:
    """Returns the manual's folder. A wheel carries it among its resources; a checkout has it as `docs`."""
    resources = Path(str(files("resources")))
    return resources / "manual" if (resources / "manual").is_dir() else resources.parent / "docs"


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class Manual(QDialog):
    """Stays open beside the window, and never blocks it. It follows no link that leaves the manual."""

    def __init__(self, parent: QWidget, place: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(880, 660)
        self._text = named(_("Manual"), QTextBrowser(openLinks=False, searchPaths=[str(manual_folder())]))
        self._text.document().setDocumentMargin(20)
        self._text.anchorClicked.connect(lambda url: self._follow(url.toString()))
        self._visited: list[str] = []
        contents = button(_("Contents"), lambda: self._follow("README.md"))
        buttons = row(button(_("Back"), self._back), contents, None, button(_("Close"), self.close))
        self.setLayout(layout := column((self._text, 1), buttons))
        layout.setContentsMargins(12, 12, 12, 12)
        self.show()
        self._follow(place)

    def _back(self) -> None:
        if len(self._visited) > 1:
            self._visited.pop()
            self._follow(self._visited.pop())

    def _follow(self, place: str) -> None:
        name, _mark, anchor = place.partition("#")
        name = name or self._visited[-1].partition("#")[0]
        if QUrl(name).scheme() or "/" in name or not (page := manual_folder() / name).is_file():
            return
        self._visited.append(f"{name}#{anchor}")
        self._text.setMarkdown(page.read_text(encoding="utf-8"))
        document = self._text.document()
        top = 0.0
        blocks = [document.findBlockByNumber(number) for number in range(document.blockCount())]
        for block in blocks:
            _give_room(block)
        for block in blocks:
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                top = document.documentLayout().blockBoundingRect(block).top()
        document.documentLayout().documentSize()
        self._text.verticalScrollBar().setValue(round(top))


def _give_room(block: QTextBlock) -> None:
    """Adds margins and scales pictures, since Qt sets headings tight and pictures at full size."""
    cursor = QTextCursor(block)
    look = block.blockFormat()
    if look.headingLevel():
        look.setTopMargin(18)
        look.setBottomMargin(6)
    elif not cursor.currentTable():
        look.setTopMargin(2 if block.textList() else 8)
    cursor.setBlockFormat(look)
    for part in block.textFormats():
        if part.format.isImageFormat() and not (picture := part.format.toImageFormat()).width():
            picture.setWidth(_PICTURE_WIDTH)
            picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
            cursor.setPosition(block.position() + part.start)
            cursor.setPosition(block.position() + part.start + part.length, QTextCursor.MoveMode.KeepAnchor)
            cursor.setCharFormat(picture)
