"""A screening's plots: one chart of all that it tried, and curves with scalp maps beside them."""

from itertools import cycle

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from models.translation import _
from screens.plots.axes import legend_above, name_axes, plot
from screens.plots.topography import ScalpMaps
from screens.widgets import ACCENT, INK, QUIET, card, column, label, row, shortened
from workstation.protocols.registry import find_paradigm
from workstation.records.screening import Picture, Screening
from workstation.screening.blocks import block_of
from workstation.screening.findings import OUTCOME_TITLES, finding_of
from workstation.screening.recommendation import rate_text, recommend

_PENS = (
    (ACCENT, Qt.PenStyle.SolidLine),
    (QUIET, Qt.PenStyle.DashLine),
    ("#b2182b", Qt.PenStyle.DotLine),
    ("#2166ac", Qt.PenStyle.DashDotLine),
    ("#9a6b00", Qt.PenStyle.DashDotDotLine),
)
_WEAK, _AID = "#b07d00", "#2166ac"


class PicturePlot(QWidget):
    """Draws a screening block's stored `Picture`."""

    def __init__(self, stacked: bool = False) -> None:
        super().__init__()
        self._curves = plot(_("Curves"), "")
        self._maps = ScalpMaps()
        legend_above(self._curves)
        self._title, self._maps_title = label(role="heading"), label(role="heading")
        self._scalp = card(self._maps_title, (self._maps, 1))
        self.setLayout(
            (column if stacked else row)((card(self._title, (self._curves, 1)), 1), (self._scalp, 1))
        )

    def draw(self, picture: Picture) -> None:
        self._title.setText(str(picture.title))
        self._curves.clear()
        name_axes(self._curves, _(picture.across), _(picture.up))
        for curve, (colour, dashes) in zip(picture.curves, cycle(_PENS)):
            pen = pg.mkPen(colour, width=2, style=dashes)
            self._curves.plot(curve.across, curve.up, pen=pen, name=_(curve.name), antialias=True)
        self._scalp.setVisible(bool(picture.maps))
        self._maps_title.setText(str(picture.maps_title))
        maps = [(_(name), np.array(values)) for name, values in picture.maps.items()]
        self._maps.draw(np.array(picture.positions).reshape(-1, 2), maps, picture.limit)


class ScreeningChart(QWidget):
    """A chart in which a bar is a forecast's range, and its dot the likeliest rate.

    Where there is none, a word says why.
    """

    def __init__(self) -> None:
        super().__init__()
        self._plot = plot(_("All that was tried"), _("Forecast characters a minute, with their likely range"))
        self._plot.invertY()
        self.setLayout(column((self._plot, 1)))

    def draw(self, screening: Screening) -> None:
        widget = self._plot
        candidates = recommend(screening).candidates
        widget.clear()
        shown = {each.block.kind: each for each in candidates}
        tried = {
            b.kind: finding_of(b, screening) for b in screening.blocks if b.run_ids and block_of(b.kind).tests
        }
        kinds = list(dict.fromkeys([*shown, *tried]))
        aid = screening.aid_per_minute
        most = max([1.0, aid or 0.0, *(each.rate.high for each in candidates)])
        for line, kind in enumerate(kinds):
            if found := shown.get(kind):
                rate = found.rate
                colour = _WEAK if found.weak else ACCENT
                widget.plot([rate.low, rate.high], [line, line], pen=pg.mkPen(colour, width=6))
                widget.plot([rate.likely], [line], symbolSize=14, symbolBrush=colour, symbolPen="w")
                words = rate_text(rate) + (f", {OUTCOME_TITLES['weak']}" if found.weak else "")
                self._write(words, INK, rate.high + 0.015 * most, line)
            else:
                self._write(tried[kind].title, QUIET, 0.01 * most, line)
        if aid is not None:
            widget.addItem(pg.InfiniteLine(aid, pen=pg.mkPen(_AID, width=2, style=Qt.PenStyle.DashLine)))
            self._write(_("Present aid: {aid}").format(aid=shortened(screening.aid, 30)), _AID, aid, -0.8)
        widget.getAxis("left").setTicks(
            [[(line, find_paradigm(kind).label) for line, kind in enumerate(kinds)]]
        )
        widget.setRange(xRange=(0, 1.35 * most), yRange=(-1.2, len(kinds) - 0.4), padding=0)

    def _write(self, text: str, colour: str, across: float, line: float) -> None:
        self._plot.addItem(item := pg.TextItem(text, colour, anchor=(0, 0.5), fill="w"))
        item.setZValue(1)
        item.setPos(across, line)
