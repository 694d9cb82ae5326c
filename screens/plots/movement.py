"""The pictures of a small movement's calibration."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from models.translation import _
from screens.plots.axes import legend_above, plot
from screens.widgets import ACCENT, INK, card, column, label, row
from workstation.calibration.description import AnyModel
from workstation.progress.movement import movement_facts

_STILL = "#b2182b"


class MovementPlots(QWidget):
    """The movement's facts, every trial's course, and every trial's peak against the threshold."""

    def __init__(self) -> None:
        super().__init__()
        unit = _("Times the threshold")
        self._courses = plot(_("Each trial's course"), _("Time from the cue (s)"), unit)
        self._peaks = plot(_("Each trial's peak"), _("Trial"), unit)
        for widget in (self._courses, self._peaks):
            legend_above(widget)
        self._facts = [(label(role="quiet"), label(role="heading")) for _place in range(5)]
        facts = card(row(*((column(*fact, None, gap=0), 1) for fact in self._facts)))
        plots = row(
            (card(label(_("Each trial's course"), "heading"), (self._courses, 1)), 1),
            (card(label(_("Each trial's peak, held out"), "heading"), (self._peaks, 1)), 1),
        )
        self.setLayout(column(facts, (plots, 1)))

    def draw(self, model: AnyModel) -> None:
        for (title, value), texts in zip(self._facts, movement_facts(model).items(), strict=True):
            title.setText(texts[0])
            value.setText(texts[1])
        figures = model.figures
        numbers = np.arange(1, len(figures.moved) + 1)
        times_s = np.append(figures.times_s, np.nan)
        for widget in (self._courses, self._peaks):
            widget.clear()
        for name, moved, colour, symbol in ((_("Move"), 1, ACCENT, "o"), (_("Keep still"), 0, _STILL, "x")):
            own = figures.moved == moved
            courses = np.pad(figures.levels[own], ((0, 0), (0, 1)), constant_values=np.nan)
            self._courses.plot(
                np.tile(times_s, own.sum()),
                courses.ravel(),
                pen=pg.mkPen(colour),
                connect="finite",
                name=name,
            )
            self._peaks.plot(
                numbers[own],
                figures.peaks[own],
                name=name,
                pen=None,
                symbol=symbol,
                symbolSize=9,
                symbolPen=None,
                symbolBrush=colour,
            )
        for widget, across in ((self._courses, figures.times_s), (self._peaks, numbers)):
            pen = pg.mkPen(INK, width=2, style=Qt.PenStyle.DashLine)
            widget.plot(across[[0, -1]], [1, 1], pen=pen, name=_("Threshold"))
