"""The three pictures of a slow-potential calibration."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from models.translation import _
from screens.plots.axes import accuracy_bars, legend_above, plot
from screens.widgets import ACCENT, INK, QUIET, card, column, label, row
from workstation.calibration.description import AnyModel
from workstation.records.results import SCP_TITLES


class ScpPlots(QWidget):
    """Plots mean curves, response rates by threshold, and the six methods' accuracies."""

    def __init__(self) -> None:
        super().__init__()
        self._curves = plot(_("Mean curves"), _("Time from the low tone (s)"), "µV")
        self._rates = plot(_("Correct response rate"), _("Threshold (µV)"), _("% right"))
        self._methods = plot(_("Methods"), "", _("% right"))
        legend_above(self._curves)
        legend_above(self._rates)
        upper = row(
            card(label(_("Mean curve of each task"), "heading"), (self._curves, 1)),
            card(label(_("Correct responses by threshold, mixed filter"), "heading"), (self._rates, 1)),
        )
        self.setLayout(
            column(
                (upper, 3),
                (card(label(_("Trials right, by method"), "heading"), (self._methods, 1)), 2),
            )
        )

    def draw(self, model: AnyModel) -> None:
        figures = model.figures
        pens = {
            _("Negativity (reject)"): pg.mkPen(QUIET, width=2, style=Qt.PenStyle.DashLine),
            _("Positivity (select)"): pg.mkPen(ACCENT, width=2),
            _("Total"): pg.mkPen(INK, width=3, style=Qt.PenStyle.DotLine),
        }
        for widget, across, lines in (
            (self._curves, figures.times_s, figures.curves_uv),
            (self._rates, figures.thresholds_uv, 100 * figures.response_rates),
        ):
            widget.clear()
            for (name, pen), line in zip(pens.items(), lines, strict=False):
                widget.plot(across, line, pen=pen, name=name, antialias=True)
        accuracies = model.description.result.accuracies
        accuracy_bars(self._methods, {title: accuracies[name] for name, title in SCP_TITLES.items()})
