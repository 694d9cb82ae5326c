"""A small movement's strength over the months."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from models.translation import _
from screens.plots.axes import DAY_S, legend_above, plot
from screens.widgets import ACCENT, INK, QUIET, column
from workstation.progress.movement import MovementStrength
from workstation.records.rows import now

_LOW = "#b2182b"


class StrengthPlot(QWidget):
    """A mark for each measurement, with lines for the strength at the start and for what counts as low."""

    def __init__(self) -> None:
        super().__init__()
        self._plot = plot(_("Strength of the movement"), "", "µV", dated=True)
        legend_above(self._plot)
        self.setLayout(column((self._plot, 1)))

    def draw(self, strength: MovementStrength) -> None:
        widget, followed = self._plot, strength.followed
        widget.clear()
        if not followed:
            return
        for name, calibrations, symbol, size, colour in (
            (_("Checks"), False, "o", 6, ACCENT),
            (_("Calibrations"), True, "d", 12, INK),
        ):
            if marked := [each for each in followed if each.is_calibration == calibrations]:
                widget.plot(
                    [each.time.timestamp() for each in marked],
                    [each.microvolts for each in marked],
                    name=name,
                    pen=None,
                    symbol=symbol,
                    symbolSize=size,
                    symbolPen=None,
                    symbolBrush=colour,
                )
        span_s = (followed[0].time.timestamp() - DAY_S, max(followed[-1].time, now()).timestamp() + DAY_S)
        if course := strength.course:
            for name, height, colour, dashes in (
                (_("At first"), course.start, QUIET, Qt.PenStyle.DotLine),
                (_("Low"), course.low, _LOW, Qt.PenStyle.DashLine),
            ):
                widget.plot(span_s, [height, height], name=name, pen=pg.mkPen(colour, width=2, style=dashes))
        widget.setRange(xRange=span_s, yRange=(0, 1.1 * max(each.microvolts for each in followed)), padding=0)
