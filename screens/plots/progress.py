"""A patient's progress over time: their sessions on one time line, and a small movement's strength."""

import html
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from models.translation import _, decimal
from screens.plots.axes import DAY_S, legend_above, name_axes, plot
from screens.widgets import ACCENT, INK, QUIET, card, column, label
from workstation.progress.history import History, SessionFigures, features
from workstation.progress.movement import MovementStrength
from workstation.records.rows import now

_LOW = "#b2182b"
_COLOURS = (ACCENT, "#b2182b", "#2166ac", "#9a6b00", INK)
_SYMBOLS, _SHAPES = "otsd+", "●▼■◆+"
_BAND, _FAINT = "#cfe8e5", "#b9c4cb"
_MOST_MARKS, _MOST_LINES = 120, 30

Value: TypeAlias = Callable[[SessionFigures], float | None]


class StrengthPlot(QWidget):
    """A mark for each measurement, with lines for the strength at the start and for what counts as low."""

    def __init__(self) -> None:
        super().__init__()
        self._plot = plot(_("Strength of the movement"), "", "µV", dated=True)
        legend_above(self._plot)
        self.setLayout(column((self._plot, 1)))

    def draw(self, strength: MovementStrength) -> None:
        widget = self._plot
        followed = strength.followed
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


class ProgressPlots(QWidget):
    """Plots accuracy, speed, bit rate, signal strength, use and impedances by day."""

    session_clicked = Signal(str)

    def __init__(self, across: int = 2) -> None:
        super().__init__()
        self._sessions: Sequence[SessionFigures] = ()
        titles = {
            _("Accuracy, with its 95 % interval"): _("% right"),
            _("Characters written"): _("per minute"),
            _("Information rate in tests"): _("bits/min"),
            _("Strength of the signal"): "d′",
            _("Use a day"): _("hours"),
            _("Electrodes"): _("mean kΩ"),
        }
        self._plots = [plot(title, "", unit, dated=True) for title, unit in titles.items()]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        self._keys = {widget: QLabel(textFormat=Qt.TextFormat.RichText) for widget in self._plots}
        """Each plot's legend stands above it, where it covers nothing."""
        for place, (title, widget) in enumerate(zip(titles, self._plots, strict=True)):
            widget.getAxis("left").setWidth(48)
            widget.setMinimumHeight(60)
            widget.scene().sigMouseClicked.connect(partial(self._clicked, widget))
            self._keys[widget].setProperty("role", "quiet")
            self._keys[widget].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            heading = column(label(title, "heading", wrap=False), self._keys[widget])
            heading.setSpacing(0)
            grid.addWidget(card(heading, (widget, 1)), *divmod(place, across))
            grid.setRowStretch(place // across, 1)
            grid.setColumnStretch(place % across, 1)

    def draw(self, history: History) -> None:
        self._sessions = history.sessions
        accuracy, speed, bits, strength, use, electrodes = self._plots
        times_s = [each.session.started.timestamp() for each in history.sessions] or [now().timestamp()]
        for widget in self._plots:
            widget.clear()
            self._keys[widget].setText("&#8203;")
            widget.setXRange(times_s[0] - DAY_S, max(times_s[-1], now().timestamp()) + DAY_S, padding=0)
        self._draw_band(accuracy)
        self._lines(
            accuracy,
            {_("Correct"): lambda s: _percent(s.accuracy), _("Chance"): lambda s: _percent(s.chance)},
            100,
        )
        self._lines(
            speed,
            {
                _("EEG"): lambda s: s.characters_per_minute,
                _("Switch"): lambda s: s.switch_characters_per_minute,
                _("Movement"): lambda s: s.movement_characters_per_minute,
            },
        )
        self._lines(
            bits,
            {
                _("From accuracy"): lambda s: s.wolpaw_per_minute,
                _("From errors"): lambda s: s.nykopp_per_minute,
            },
        )
        self._lines(strength, {title: partial(_strength, name) for name, title in features().items()})
        self._lines(electrodes, {"": lambda s: s.session.kohm})
        hours: defaultdict[float, float] = defaultdict(float)
        for each in history.sessions:
            hours[
                each.session.started.astimezone()
                .replace(hour=12, minute=0, second=0, microsecond=0)
                .timestamp()
            ] += each.hours
        in_minutes = max(hours.values(), default=0.0) < 1.5
        heights = [each * (60 if in_minutes else 1) for each in hours.values()]
        use.addItem(pg.BarGraphItem(x=list(hours), height=heights, width=0.8 * DAY_S, brush=ACCENT, pen=None))
        use.setYRange(0, 1.15 * max([1.0, *heights]))
        name_axes(use, "", _("minutes") if in_minutes else _("hours"))
        # As lines, since a mark at some height would pass for a value.
        chosen = [each.time.timestamp() for each in history.milestones if each.kind == "model"]
        if 0 < len(chosen) <= _MOST_LINES:
            pen = pg.mkPen(_FAINT, style=Qt.PenStyle.DashLine)
            accuracy.plot(np.repeat(chosen, 2), [0, 100] * len(chosen), pen=pen, connect="pairs").setZValue(
                -1
            )
            self._name(accuracy, "┆", QUIET, _("New model"))
        accuracy.setYRange(0, 100, padding=0.06)
        accuracy.getAxis("left").setTicks([[(percent, str(percent)) for percent in (0, 50, 100)]])

    def _name(self, widget: pg.PlotWidget, mark: str, colour: str, name: str) -> None:
        entry = f'<span style="color: {colour}">{mark}</span>&nbsp;{html.escape(name)} &nbsp;'
        self._keys[widget].setText(self._keys[widget].text() + entry)

    def _draw_band(self, widget: pg.PlotWidget) -> None:
        known = [
            (each.session.started.timestamp(), *each.interval) for each in self._sessions if each.interval
        ]
        if 0 < len(known) <= _MOST_MARKS:
            times_s, low, high = np.array(known).T
            # A band needs two sessions to have any width.
            widget.addItem(
                pg.ErrorBarItem(x=times_s, y=100 * low, top=100 * (high - low), pen=pg.mkPen(_BAND, width=4))
            )
            widget.addItem(
                pg.FillBetweenItem(
                    pg.PlotCurveItem(times_s, 100 * low), pg.PlotCurveItem(times_s, 100 * high), _BAND
                )
            )

    def _lines(self, widget: pg.PlotWidget, values: Mapping[str, Value], top: float = 1.0) -> None:
        bottom = 0.0
        for place, (name, value) in enumerate(values.items()):
            points = [
                (each.session.started.timestamp(), y)
                for each in self._sessions
                if (y := value(each)) is not None
            ]
            if points:
                times_s, heights = zip(*points, strict=True)
                style = place % len(_COLOURS)
                colour = _COLOURS[style]
                bottom = min(bottom, *heights)
                top = max(top, *heights)
                marks = {"symbol": _SYMBOLS[style], "symbolSize": 6, "symbolPen": None, "symbolBrush": colour}
                # Over years the marks would run together, and take long to draw.
                few = len(points) <= _MOST_MARKS
                widget.plot(times_s, heights, pen=pg.mkPen(colour), antialias=few, **(marks if few else {}))
                if name:
                    self._name(widget, _SHAPES[style], colour, name)
        ticks = widget.getAxis("left").tickValues(bottom, top, 100)[0][1]
        widget.getAxis("left").setTicks([[(tick, decimal(tick)) for tick in ticks]])
        widget.setYRange(bottom, top, padding=0.08)

    def _clicked(self, widget: pg.PlotWidget, event: Any) -> None:
        at_s = widget.plotItem.vb.mapSceneToView(event.scenePos()).x()
        if self._sessions:
            nearest = min(self._sessions, key=lambda each: abs(each.session.started.timestamp() - at_s))
            self.session_clicked.emit(nearest.session.id)


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def _strength(name: str, figures: SessionFigures) -> float | None:
    return figures.strengths.get(name)
