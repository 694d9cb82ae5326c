"""The four pictures of an ERP calibration."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtWidgets import QComboBox, QWidget

from models.translation import _, decimal
from screens.plots.axes import legend, legend_above, plot, two_by_two
from screens.plots.topography import DIVERGING, ScalpMaps
from screens.widgets import ACCENT, INK, QUIET, card, fill, label, named, row, set_or_hide
from workstation.calibration.description import AnyModel
from workstation.calibration.figures import ErpFigures

_MAP_INTERVALS_S = ((0.15, 0.25), (0.25, 0.35), (0.35, 0.45), (0.45, 0.6))
_MOST_NAMES = 8


class ErpPlots(QWidget):
    """Responses, signed r², scalp maps and accuracy by rounds."""

    def __init__(self) -> None:
        super().__init__()
        self._figures: ErpFigures | None = None
        self._channel = named(_("Channel"), QComboBox())
        self._channel.currentIndexChanged.connect(self._draw_responses)
        self._responses = plot(_("Responses"), _("Time after the stimulus (ms)"), "µV")
        legend_above(self._responses)
        self._r2 = plot(_("Signed r² by channel and time"), _("Time after the stimulus (ms)"))
        self._image = pg.ImageItem(axisOrder="row-major")
        self._r2.addItem(self._image)
        self._r2.invertY()
        self._bar = pg.ColorBarItem(colorMap=DIVERGING, interactive=False, width=10, colorMapMenu=False)
        self._bar.setImageItem(self._image, insert_in=self._r2.plotItem)
        self._bar.axis.setTextPen(QUIET)
        self._maps = ScalpMaps()
        self._accuracy, self._rate = (
            plot(_("Accuracy"), _("Rounds"), _("% right")),
            plot(_("Bit rate"), _("Rounds"), _("bits a minute")),
        )
        legend(self._accuracy, (-2, -2))
        self._believe = label(role="quiet")
        heading = label(_("More rounds: surer, but slower"), "heading")
        self._spelling = card(heading, (row(self._accuracy, self._rate), 1), self._believe)
        cards = [
            card(
                row((label(_("Response to a stimulus"), "heading"), 1), self._channel), (self._responses, 1)
            ),
            card(
                label(_("When the attended stimulus differs (red higher, blue lower)"), "heading"),
                (self._r2, 1),
            ),
            self._spelling,
            card(label(_("Where on the head, in the same colours"), "heading"), (self._maps, 1)),
        ]
        two_by_two(self, *cards)

    def draw(self, model: AnyModel) -> None:
        figures = model.figures
        channels = model.description.channels
        self._figures = figures
        r2 = figures.signed_r2
        fill(self._channel, dict(enumerate(channels)), int(np.abs(r2).max(axis=1).argmax()))
        self._draw_responses()
        # The floor keeps mere noise pale instead of stretching it over the whole scale.
        limit = max(0.03, float(np.abs(r2).max()))
        self._image.setImage(r2)
        bin_ms = 1000 * float(figures.times_s[1] - figures.times_s[0])
        first_ms = 1000 * figures.times_s[0] - bin_ms / 2
        self._image.setRect(QRectF(first_ms, -0.5, bin_ms * len(figures.times_s), len(channels)))
        self._bar.setLevels((-limit, limit))
        self._bar.axis.setTicks(
            [[(value, decimal(value, ".2f")) for value in (-0.9 * limit, 0, 0.9 * limit)]]
        )
        every = -(-len(channels) // _MOST_NAMES)
        self._r2.getAxis("left").setTicks([list(enumerate(channels))[every // 2 :: every]])
        self._r2.autoRange(padding=0)
        maps = [
            (
                f"{1000 * start:.0f}–{1000 * stop:.0f} ms",
                r2[:, (figures.times_s >= start) & (figures.times_s < stop)].mean(axis=1),
            )
            for start, stop in _MAP_INTERVALS_S
        ]
        self._maps.draw(figures.positions, maps, limit)
        set_or_hide(self._believe, _which_to_believe(figures))
        rounds = np.arange(1, len(figures.estimated_accuracy) + 1)
        line = {"pen": pg.mkPen(ACCENT, width=2), "antialias": True}
        self._accuracy.plot(rounds, 100 * figures.estimated_accuracy, name=_("Estimated"), clear=True, **line)
        if len(seen := figures.observed_accuracy):
            self._accuracy.plot(
                rounds[: len(seen)],
                100 * seen,
                pen=None,
                symbolSize=5,
                symbolPen=None,
                symbolBrush=INK,
                name=_("Real trials"),
            )
        self._accuracy.setYRange(0, 100)
        self._accuracy.plotItem.legend.setOffset((-2, -2 if figures.estimated_accuracy[-1] > 0.5 else 1))
        self._rate.plot(rounds, figures.bits_per_minute, clear=True, **line)
        self._rate.setYRange(0, max(5.0, float(figures.bits_per_minute.max())))

    def _draw_responses(self) -> None:
        if figures := self._figures:
            index = self._channel.currentIndex()
            times_ms = 1000 * figures.times_s
            other = pg.mkPen(QUIET, width=2, style=Qt.PenStyle.DashLine)
            self._responses.plot(
                times_ms,
                figures.target_uv[index],
                pen=pg.mkPen(ACCENT, width=2),
                name=_("Target"),
                clear=True,
                antialias=True,
            )
            self._responses.plot(
                times_ms, figures.nontarget_uv[index], pen=other, name=_("Non-target"), antialias=True
            )


class ResponsePlots(ErpPlots):
    """The same without accuracy and bit rate, for a paradigm that only measures."""

    def __init__(self) -> None:
        super().__init__()
        self._spelling.hide()


def _which_to_believe(figures: ErpFigures) -> str:
    if not (rounds := min(len(figures.observed_accuracy), len(figures.estimated_accuracy))):
        return _("The line is an estimate. Confirm it by copy spelling.")
    seen = figures.observed_accuracy[rounds - 1]
    estimated = figures.estimated_accuracy[rounds - 1]
    if seen >= estimated - 0.05:
        return ""
    return _(
        "Believe the dots ({seen:.0%}): they are real trials. The line ({estimated:.0%}) assumes "
        "steady attention."
    ).format(seen=seen, estimated=estimated)
