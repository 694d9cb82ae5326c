"""Plots in the workstation's look."""

import math
from collections.abc import Mapping
from datetime import datetime, timedelta

import pyqtgraph as pg
from PySide6.QtCore import QDateTime, QLocale, Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from models.translation import Text, _, decimal
from screens.widgets import INK, QUIET

DAY_S = 86_400
_LEGEND_HEIGHT = 22


class _Days(pg.DateAxisItem):  # type: ignore[misc]
    """A few whole dates. pyqtgraph's own ticks may be bare numbers, with no month anywhere."""

    def tickValues(self, first_s: float, last_s: float, size: float) -> list[tuple[float, list[float]]]:
        day = datetime.fromtimestamp(max(0.0, first_s)).replace(hour=12, minute=0, second=0, microsecond=0)
        step = max(1, math.ceil((last_s - first_s) / DAY_S / max(2, size // 80)))
        noons_s = [(day + timedelta(days)).timestamp() for days in range((step + 1) // 2, 20 * step, step)]
        return [(step * DAY_S, [noon_s for noon_s in noons_s if noon_s <= last_s])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        pattern = "MMM yyyy" if spacing > 45 * DAY_S else _("d MMM")
        return [QLocale().toString(QDateTime.fromSecsSinceEpoch(round(value)), pattern) for value in values]


class _Numbers(pg.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [text.replace(".", decimal(0.5)[1]) for text in super().tickStrings(values, scale, spacing)]


def plot(name: str, across: str, up: str = "", dated: bool = False) -> pg.PlotWidget:
    axes = {"bottom": _Days() if dated else _Numbers("bottom"), "left": _Numbers("left")}
    widget = pg.PlotWidget(background="white", enableMenu=False, axisItems=axes)
    widget.setAccessibleName(name)
    widget.setMouseEnabled(False, False)
    widget.hideButtons()
    widget.setMinimumSize(160, 90)
    for side in ("bottom", "left"):
        axis = widget.getAxis(side)
        axis.setPen("#b9c4cb")
        axis.setTextPen(QUIET)
        axis.enableAutoSIPrefix(False)
    name_axes(widget, across, up)
    return widget


def name_axes(widget: pg.PlotWidget, across: str, up: str) -> None:
    for side, title in (("bottom", across), ("left", up)):
        if title:
            widget.getAxis(side).setLabel(title)


def legend(widget: pg.PlotWidget, corner: tuple[int, int]) -> None:
    widget.addLegend(offset=corner, labelTextColor=INK, verSpacing=-6, brush=pg.mkBrush(255, 255, 255, 200))


def legend_above(widget: pg.PlotWidget) -> None:
    """Puts the legend in a row of its own above the plot, for curves that may run anywhere."""
    item = widget.plotItem
    item.legend = pg.LegendItem(labelTextColor=INK, colCount=4)
    item.legend.layout.setContentsMargins(0, 0, 0, 0)
    # The row of the title, which no plot here has.
    item.layout.removeItem(item.titleLabel)
    item.layout.addItem(item.legend, 0, 1, Qt.AlignmentFlag.AlignRight)
    item.layout.setRowFixedHeight(0, _LEGEND_HEIGHT)


def two_by_two(parent: QWidget, *cards: QWidget) -> None:
    grid = QGridLayout(parent)
    grid.setContentsMargins(0, 0, 0, 0)
    for place, widget in enumerate(cards):
        grid.addWidget(widget, *divmod(place, 2))
    for line in (0, 1):
        grid.setRowStretch(line, 1)
        grid.setColumnStretch(line, 1)


def accuracy_bars(widget: pg.PlotWidget, accuracies: Mapping[Text, float]) -> None:
    """Draws two-class accuracies as bars, with the chance level."""
    widget.clear()
    percents = [100 * share for share in accuracies.values()]
    widget.addItem(
        pg.BarGraphItem(x=list(range(len(percents))), height=percents, width=0.6, brush="#8cc7c0", pen=None)
    )
    widget.addItem(
        pg.InfiniteLine(
            50, 0, pg.mkPen(QUIET), label=_("chance"), labelOpts={"position": 0.95, "color": QUIET}
        )
    )
    for place, percent in enumerate(percents):
        widget.addItem(text := pg.TextItem(f"{percent:.0f}", INK, anchor=(0.5, 0)))
        text.setPos(place, percent)
    widget.getAxis("bottom").setTicks([list(enumerate(map(str, accuracies)))])
    widget.setRange(xRange=(-0.5, len(percents) - 0.1), yRange=(0, 100))
