"""Everything that a screening tried, in one chart."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from models.translation import _
from screens.plots.axes import plot
from screens.widgets import ACCENT, INK, QUIET, column, shortened
from workstation.protocols.registry import find_paradigm
from workstation.records.screening import Screening
from workstation.screening.blocks import block_of
from workstation.screening.findings import OUTCOME_TITLES, finding_of
from workstation.screening.recommendation import rate_text, recommend

_WEAK, _AID = "#b07d00", "#2166ac"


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
        widget, candidates = self._plot, recommend(screening).candidates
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
                rate, colour = found.rate, _WEAK if found.weak else ACCENT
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
