"""A small movement's live signal with its threshold."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from models.arrays import Floats
from models.translation import _
from screens.plots.axes import legend_above, plot
from screens.widgets import ACCENT, INK, QUIET, column, label
from workstation.records.traces import LevelTrace, MovementTrace

_BURST = "#b2182b"
# In thresholds: the height of a channel's row, and the least and the most height of a model's plot.
_ROW, _LOWEST_TOP, _HIGHEST_TOP = 2.2, 3.0, 8.0


class LiveMovement(QWidget):
    """Draws the model's level with each detected movement, or a row of shifts and bursts for each channel."""

    def __init__(self) -> None:
        super().__init__()
        self._sentence = label(role="quiet")
        self._sentence.setMinimumHeight(36)
        self._rows = plot(_("The movement in each channel"), _("Time (s)"))
        self._level = plot(_("The movement's level"), _("Time (s)"), _("Times the threshold"))
        dashed = pg.mkPen(QUIET, style=Qt.PenStyle.DashLine)
        for widget in (self._rows, self._level):
            legend_above(widget)
        self._shifts = self._rows.plot(pen=pg.mkPen(ACCENT), connect="finite", name=_("Shift"))
        self._bursts = self._rows.plot(pen=pg.mkPen(_BURST), connect="finite", name=_("Burst"))
        self._clear = self._rows.plot(pen=dashed, connect="pairs", name=_("Stands out"))
        self._curve = self._level.plot(pen=pg.mkPen(ACCENT, width=2))
        self._threshold = self._level.plot(pen=dashed, name=_("Threshold"))
        self._detected = self._level.plot(
            pen=None, symbol="t", symbolSize=12, symbolPen=None, symbolBrush=INK, name=_("Detected")
        )
        self._channels: tuple[str, ...] = ()
        self._level.hide()
        self.setLayout(column((self._rows, 1), (self._level, 1), self._sentence, gap=4))

    def draw(self, traces: MovementTrace, by_model: bool) -> None:
        """Draws the movement's level if `by_model` is set and there is a model, or else the channels."""
        level = traces.level if by_model else None
        self._rows.setVisible(level is None)
        self._level.setVisible(level is not None)
        self._sentence.setText(level.sentence if level else traces.sentence)
        if level:
            self._draw_level(level, traces.span_s)
        else:
            self._draw_rows(traces)

    def _draw_level(self, level: LevelTrace, span_s: float) -> None:
        top = float(np.clip(np.ceil(1.2 * level.levels.max(initial=0.0)), _LOWEST_TOP, _HIGHEST_TOP))
        self._level.setRange(xRange=(-span_s, 0), yRange=(0, top), padding=0)
        self._curve.setData(level.times_s, np.minimum(level.levels, 0.9 * top))
        self._threshold.setData([-span_s, 0], [1, 1])
        self._detected.setData(list(level.detected_s), [0.95 * top] * len(level.detected_s))

    def _draw_rows(self, traces: MovementTrace) -> None:
        count = len(traces.channels)
        floors = _ROW * np.arange(count)[::-1]
        if self._channels != traces.channels:
            self._channels = traces.channels
            self._rows.getAxis("left").setTicks([list(zip(floors + 0.5, traces.channels, strict=True))])
            self._rows.setRange(xRange=(-traces.span_s, 0), yRange=(-0.1, _ROW * count), padding=0)
            self._clear.setData(np.tile([-traces.span_s, 0], count), np.repeat(floors + 1, 2))
        times_s = np.tile(np.append(traces.times_s, 0.0), count)
        for curve, levels in ((self._shifts, traces.shifts), (self._bursts, traces.bursts)):
            curve.setData(times_s, _stacked(levels, floors))


def _stacked(levels: Floats, floors: Floats) -> Floats:
    """Returns all rows as one curve, with a gap after each."""
    heights = np.minimum(levels, 0.95 * _ROW) + floors
    return np.vstack([heights, np.full(len(floors), np.nan)]).T.ravel()
