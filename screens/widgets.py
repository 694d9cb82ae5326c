"""The few building blocks that every page is made of."""

from collections.abc import Callable, Mapping
from importlib.resources import files
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QKeySequence, QMouseEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from models.translation import Text

INK, QUIET, ACCENT = "#1d2a33", "#566570", "#0b6e69"
BANNER_HEIGHT, NARROW_BANNER_HEIGHT = 64, 164
_SMALLEST_PIXELS = 11

_Widget = TypeVar("_Widget", bound=QWidget)
_Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def apply_style(window: QWidget) -> None:
    """Gives a window the same light look whatever the desktop's theme."""
    # Setting it again would delete the style under the feet of open dialogs.
    if not QApplication.topLevelWidgets()[1:]:
        QApplication.setStyle("Fusion")
    palette = QPalette(QColor("#f5f7f8"), QColor("#f5f7f8"))
    palette.setColor(QPalette.ColorRole.Highlight, QColor("#b5dcd7"))
    palette.setColor(QPalette.ColorRole.HighlightedText, QColor(INK))
    palette.setColor(QPalette.ColorRole.PlaceholderText, QColor("#7b8992"))
    QApplication.setPalette(palette)
    window.setStyleSheet(style_sheet())


def style_sheet() -> str:
    return files("resources").joinpath("style.qss").read_text(encoding="utf-8")


def label(text: Text = "", role: str = "", wrap: bool = True) -> QLabel:
    """Returns a label of plain text, so that a name or a message is never taken for markup."""
    widget = QLabel(str(text), textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def named(name: Text, widget: _Widget) -> _Widget:
    """Gives the widget the name that a screen reader speaks."""
    widget.setAccessibleName(str(name))
    return widget


def set_or_hide(widget: QLabel, text: Text) -> None:
    widget.setText(str(text))
    widget.setVisible(bool(text))


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def shortened(text: str, longest: int) -> str:
    """Cuts a text in the middle, since a name's end tells two people apart, and says who is simulated."""
    return (
        text
        if len(text) <= longest
        else f"{text[: longest // 2].rstrip()}…{text[1 - longest // 2 :].lstrip()}"
    )


class _OnceButton(QPushButton):
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Ignores a double click, since by the second click the button stands for the next page's action."""


def with_key(widget: QPushButton, key: str) -> QPushButton:
    widget.setShortcut(key)
    widget.setToolTip(widget.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
    return widget


def button(text: Text, action: Callable[[], object], role: str = "", once: bool = False) -> QPushButton:
    """Returns a button.

    With `once` it ignores the second half of a double click, as a page's main button does.
    """
    widget = (_OnceButton if once or role in ("main", "start") else QPushButton)(str(text))
    widget.setProperty("role", role)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


def tick(text: Text) -> QCheckBox:
    return QCheckBox(str(text))


def choices(name: Text, titles: Mapping[Any, Text], current: object = None) -> QComboBox:
    widget = named(name, QComboBox())
    fill(widget, titles, current)
    return widget


def fill(widget: QComboBox, titles: Mapping[Any, Text], current: object = None) -> None:
    """Fills a combo box without sending a signal. Its `currentData` is then the chosen title's key."""
    widget.blockSignals(True)
    widget.clear()
    for key, title in titles.items():
        widget.addItem(str(title), key)
    widget.setCurrentIndex(list(titles).index(current) if current in titles else 0)
    widget.blockSignals(False)


def number(
    name: Text, value: float, span: tuple[float, float], unit: str = "", decimals: int = 0
) -> QDoubleSpinBox:
    widget = named(name, QDoubleSpinBox(decimals=decimals, suffix=f" {unit}" if unit else ""))
    widget.setKeyboardTracking(False)
    widget.setRange(*span)
    widget.setValue(value)
    return widget


def row(*items: _Item, gap: int = 12) -> QBoxLayout:
    """Lays the items out in a row. None is a stretch, and a pair is an item with its share of the room."""
    return _lay_out(QHBoxLayout(), items, gap)


def column(*items: _Item, gap: int = 12) -> QBoxLayout:
    return _lay_out(QVBoxLayout(), items, gap)


def card(*items: _Item) -> QFrame:
    frame = QFrame()
    frame.setProperty("role", "card")
    frame.setLayout(layout := column(*items))
    layout.setContentsMargins(14, 12, 14, 12)
    layout.setSpacing(8)
    return frame


def padded(content: QLayout, margin: int = 12) -> QWidget:
    widget = QWidget()
    content.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(content)
    return widget


class Tabs(QTabWidget):
    """A tab widget that does not stretch its window."""

    def hasHeightForWidth(self) -> bool:
        """Returns False.

        With wrapped text inside, Qt would make the window as tall as every plot would like to be.
        """
        return False

    def add(self, page: QWidget, title: Text) -> None:
        self.addTab(page, str(title))


class Scrolling(QScrollArea):
    """Gives its content all of its room. What does not fit scrolls, and never stretches the window."""

    def __init__(self, content: QWidget, has_plots: bool = False) -> None:
        """Wraps the content.

        Qt cannot tell the least height of a plot beside wrapped text, so with `has_plots` the wrapping is
        ignored.
        """
        super().__init__()
        self.content = content
        self._has_plots = has_plots
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setWidget(content)
        content.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)

    @property
    def scrolls(self) -> bool:
        return bool(self.verticalScrollBar().maximum() or self.horizontalScrollBar().maximum())

    def viewportEvent(self, event: QEvent) -> bool:
        # Qt's own resizing would scroll until each plot is as tall as it would like to be.
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            room = self.maximumViewportSize()
            if too_tall := self._least(room.width()).height() > room.height():
                room.setWidth(room.width() - self.verticalScrollBar().sizeHint().width())
            if too_wide := self._least(room.width()).width() > room.width():
                room.setHeight(room.height() - self.horizontalScrollBar().sizeHint().height())
            self.content.resize(room.expandedTo(self._least(room.width())))
            # Qt would take a needless bar away only after it has drawn the page once.
            policy = Qt.ScrollBarPolicy
            self.setVerticalScrollBarPolicy(
                policy.ScrollBarAsNeeded if too_tall else policy.ScrollBarAlwaysOff
            )
            self.setHorizontalScrollBarPolicy(
                policy.ScrollBarAsNeeded if too_wide else policy.ScrollBarAlwaysOff
            )
        return super().viewportEvent(event)

    def _least(self, width: int) -> QSize:
        least = self.content.minimumSizeHint()
        layout = self.content.layout()
        if layout and layout.hasHeightForWidth() and not self._has_plots:
            least.setHeight(layout.totalMinimumHeightForWidth(max(width, least.width())))
        return least


class FittedLabel(QLabel):
    """Plain text in the largest letters, up to `most_pixels`, at which all of it fits the room it gets."""

    def __init__(self, most_pixels: int, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", role)
        self._most_pixels = most_pixels

    def sizeHint(self) -> QSize:
        return QSize(0, 0)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def hasHeightForWidth(self) -> bool:
        return False

    def setText(self, text: str) -> None:
        if text != self.text():
            super().setText(text)
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def fits(self, pixels: int) -> bool:
        font = self.font()
        room = self.contentsRect()
        font.setPixelSize(pixels)
        needed = QFontMetrics(font).boundingRect(room, Qt.TextFlag.TextWordWrap, self.text())
        return needed.width() <= room.width() and needed.height() <= room.height()

    def _fit(self) -> None:
        self.ensurePolished()
        sizes = range(self._most_pixels, _SMALLEST_PIXELS, -1)
        style = f"font-size: {next(filter(self.fits, sizes), _SMALLEST_PIXELS)}px"
        if style != self.styleSheet():
            self.setStyleSheet(style)


class Banner(QFrame):
    """A coloured bar with a text and its buttons. Its height does not depend on what it says."""

    def __init__(self, role: str) -> None:
        super().__init__()
        self.setProperty("role", role)
        self._text = FittedLabel(24, "heading") if role == "alarm" else FittedLabel(17)
        self._controls = row(None, gap=6)
        self._layout = row((self._text, 1), self._controls, gap=8)
        self.setLayout(self._layout)
        self.hide()

    @property
    def text(self) -> str:
        return self._text.text()

    def say(self, text: str) -> None:
        self._text.setText(text.strip())

    def add_hint(self, text: Text) -> None:
        self._controls.addWidget(label(text, wrap=False))

    def add_button(self, title: Text, action: Callable[[], object]) -> QPushButton:
        # By the second half of a double click, the next banner may stand here.
        widget = button(title, action, once=True)
        # A space that was meant for a text field must not answer an alarm.
        widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._controls.addWidget(widget)
        return widget

    def set_narrow(self, narrow: bool) -> None:
        ways = QBoxLayout.Direction
        self._layout.setDirection(ways.TopToBottom if narrow else ways.LeftToRight)
        self._layout.setContentsMargins(*((7, 4, 7, 7) if narrow else (16, 1, 14, 1)))
        self.setFixedHeight(NARROW_BANNER_HEIGHT if narrow else BANNER_HEIGHT)


def _lay_out(layout: QBoxLayout, items: tuple[_Item, ...], gap: int) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(gap)
    for item in items:
        part, share = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, share)
        else:
            layout.addWidget(part, share)
    return layout


def fields(widgets: Mapping[Any, QWidget]) -> QFormLayout:
    layout = QFormLayout()
    layout.setSpacing(10)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for title, widget in widgets.items():
        widget.setAccessibleName(widget.accessibleName() or str(title))
        layout.addRow(label(title, wrap=False), widget)
    return layout


def captioned(*widgets: QWidget) -> QFormLayout:
    """Lays out fields with their accessible names as captions."""
    return fields({widget.accessibleName(): widget for widget in widgets})
