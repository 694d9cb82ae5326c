from PySide6.QtWidgets import QWidget

from screens.widgets import Scrolling, column


def test_bars_show_while_they_are_needed_and_not_for_one_frame_longer(qtbot):
    page, inner = QWidget(), QWidget()
    inner.setMinimumSize(400, 400)
    page.setLayout(column(inner))
    qtbot.addWidget(area := Scrolling(page))
    bars = area.verticalScrollBar(), area.horizontalScrollBar()
    area.resize(600, 600)
    area.show()
    area.resize(300, 300)
    qtbot.waitUntil(lambda: all(bar.isVisible() for bar in bars))
    area.resize(600, 600)
    assert [bar.isVisible() for bar in bars] == [False, False]
