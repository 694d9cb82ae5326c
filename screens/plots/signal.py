"""Scrolling traces and the spectrum."""

import html
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg

from models.translation import _
from screens.plots.axes import legend_above, plot
from screens.widgets import ACCENT, INK
from workstation.live.messages.to_window import Spectrum
from workstation.records.traces import Traces


class TracePlot:
    """Plots scrolling EEG, one row for each channel."""

    def __init__(self) -> None:
        self.widget = plot(_("Live traces"), _("Time (s)"))
        # One curve for all channels, one pixel wide: separate or wider curves cannot keep up at 64 channels.
        self._all = pg.PlotCurveItem(pen=pg.mkPen("#566570"), connect="finite")
        self._selected = pg.PlotCurveItem(pen=pg.mkPen(ACCENT), connect="finite")
        self.widget.addItem(self._all)
        self.widget.addItem(self._selected)
        self._layout: tuple[object, ...] = ()

    def draw(
        self, traces: Traces, channels: Sequence[str], selected: str, spacing_uv: float, most: int
    ) -> None:
        """Draws the traces. With `most`, it draws only that many channels, among them the selected one."""
        if traces.microvolts.shape[1] != len(channels) or not len(traces.microvolts):
            return
        microvolts = traces.microvolts
        if most and len(channels) > most:
            first = min(
                (channels.index(selected) if selected in channels else 0) // most * most, len(channels) - most
            )
            channels = channels[first : first + most]
            microvolts = microvolts[:, first : first + most]
        if self._layout != (layout := (tuple(channels), selected, self.widget.height())):
            self._layout = layout
            every = 1 + 13 * len(channels) // max(1, self.widget.height() - 45)
            self.widget.getAxis("left").setTicks(
                [[(-n, name) for n, name in enumerate(channels) if n % every == 0]]
            )
            self.widget.setRange(xRange=(-traces.span_s, 0), yRange=(-len(channels), 1), padding=0)
        times_s = np.arange(1 - len(traces.microvolts), 2) / traces.rate_hz
        heights = np.clip(microvolts.T / spacing_uv, -1.5, 1.5) - np.arange(len(channels))[:, None]
        heights = np.hstack([heights, np.full((len(channels), 1), np.nan)])
        self._all.setData(np.tile(times_s, len(channels)), heights.ravel())
        self._selected.setVisible(selected in channels)
        if selected in channels:
            self._selected.setData(times_s, heights[channels.index(selected)])

    def clear(self) -> None:
        self._all.clear()
        self._selected.clear()


class SpectrumPlot:
    """One channel's spectrum against the median of all."""

    def __init__(self) -> None:
        self.widget = plot(_("Spectrum"), _("Frequency (Hz)"), _("dB re 1 µV²/Hz"))
        self.widget.setYRange(-20, 50, padding=0)
        legend_above(self.widget)
        self._median = self.widget.plot(
            pen=pg.mkPen(INK, style=pg.QtCore.Qt.PenStyle.DotLine), name=_("Median of all")
        )
        self._selected = self.widget.plot(pen=pg.mkPen(ACCENT, width=2), name=" ")

    def draw(self, spectrum: Spectrum | None, channels: Sequence[str], selected: str) -> None:
        if spectrum is None or selected not in channels or spectrum.decibels.shape[1] != len(channels):
            self._median.clear()
            self._selected.clear()
            return
        self._median.setData(spectrum.hertz, np.median(spectrum.decibels, axis=1))
        self._selected.setData(spectrum.hertz, spectrum.decibels[:, channels.index(selected)])
        self.widget.plotItem.legend.getLabel(self._selected).setText(html.escape(selected))
