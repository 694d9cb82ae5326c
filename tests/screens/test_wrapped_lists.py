"""A line that only just fits keeps its last word."""

import numpy as np
import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QListWidget

from screens.widgets import style_sheet
from tests.screens.test_layout import spouse  # noqa: F401

LINE = "18:44   Called for help, answered at 18:44"


@pytest.mark.parametrize("name", ["History", "Calls and requests"])
def test_at_no_width_is_the_end_of_a_row_cut_off(spouse, name):  # noqa: F811
    spouse.talk()
    found = [each for each in spouse.window.findChildren(QListWidget) if each.accessibleName() == name]

    def ink(width, row_size):
        listing = QListWidget(wordWrap=True)
        listing.setProperty("role", found[-1].property("role"))
        listing.setStyleSheet(style_sheet() + found[-1].styleSheet())
        listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        listing.setFixedSize(width, 100)
        listing.addItem(LINE)
        listing.item(0).setSizeHint(row_size)
        picture = listing.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
        return np.count_nonzero(np.frombuffer(picture.constBits(), np.uint8) < 128)

    for width in range(260, 460, 4):
        assert ink(width, QSize()) == ink(width, QSize(width // 2, 80)), width
