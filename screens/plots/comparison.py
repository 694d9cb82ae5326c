"""The picture of a search among paces or kinds of flash."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from models.translation import _
from paradigms.visual_erp.settings import Variant
from screens.plots.axes import plot
from screens.widgets import ACCENT, card, label, row
from workstation.protocols.flash_search import name_of
from workstation.records.results import RatedVariant


class ComparisonPlot(QWidget):
    """Shows each variant's rate as a dot, on a line that gives its uncertainty."""

    def __init__(self) -> None:
        super().__init__()
        self._rates = plot(_("Comparison"), _("Simulated bits a minute"))
        self._rates.invertY()
        legend = _(
            "Each dot is simulated from the held-out scores, and its line is the 95 % interval. The best of "
            "several owes something to luck, so none of them is a forecast."
        )
        self.setLayout(
            row(
                card(
                    label(_("Which flashes are fastest"), "heading"), (self._rates, 1), label(legend, "quiet")
                )
            )
        )
        self.setContentsMargins(0, 0, 0, 0)

    def draw(self, compared: tuple[RatedVariant, ...], present: Variant) -> None:
        rates, lows, highs = np.array([(each.bits_per_minute, each.low, each.high) for each in compared]).T
        places = np.arange(len(compared))
        variants = [each.variant for each in compared]
        self._rates.plot(rates, places, pen=None, symbolBrush=ACCENT, symbolSize=12, clear=True)
        pen = pg.mkPen(ACCENT, width=2)
        self._rates.addItem(
            pg.ErrorBarItem(x=rates, y=places, left=rates - lows, right=highs - rates, pen=pen)
        )
        names = [name_of(variant, variants) for variant in variants]
        if present in variants:
            place = variants.index(present)
            names[place] = _("{name} (now)").format(name=names[place])
        axis = self._rates.getAxis("left")
        axis.setTicks([list(enumerate(names))])
        axis.setWidth(20 + max(map(self.fontMetrics().horizontalAdvance, names)))
        self._rates.setRange(xRange=(0, max(1.0, *highs)), yRange=(-0.5, len(compared) - 0.5))
