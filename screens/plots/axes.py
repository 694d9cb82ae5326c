"""Plots in the workstation's look."""

import pyqtgraph as pg

from screens.widgets import INK, QUIET


def plot(name: str, across: str, up: str = "") -> pg.PlotWidget:
    widget = pg.PlotWidget(background="white", enableMenu=False)
    widget.setAccessibleName(name)
    widget.setMouseEnabled(False, False)
    widget.hideButtons()
    widget.setMinimumSize(160, 90)
    for side, title in (("bottom", across), ("left", up)):
        axis = widget.getAxis(side)
        axis.setPen("#b9c4cb")
        axis.setTextPen(QUIET)
        axis.enableAutoSIPrefix(False)
        if title:
            axis.setLabel(title)
    return widget


def legend(widget: pg.PlotWidget, corner: tuple[int, int]) -> None:
    widget.addLegend(offset=corner, labelTextColor=INK, verSpacing=-6, brush=pg.mkBrush(255, 255, 255, 200))
