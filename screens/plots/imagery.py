"""The four pictures of an imagery calibration."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtWidgets import QComboBox, QWidget

from models.translation import Text, _, lazy
from screens.plots.axes import accuracy_bars, legend_above, plot, two_by_two
from screens.plots.topography import DIVERGING, ScalpMaps
from screens.widgets import ACCENT, QUIET, card, fill, label, named, row
from workstation.calibration.description import AnyModel
from workstation.calibration.figures import ImageryFigures
from workstation.progress.summaries import operator_labels
from workstation.records.results import IMAGERY_TITLES

_CHANGE_DB = 6.0
_FEATURES: dict[str, Text] = IMAGERY_TITLES | {"eye shift": lazy("Eyes alone")}


class ImageryPlots(QWidget):
    """Plots spectra, ERD over time, accuracy by feature and CSP patterns."""

    def __init__(self) -> None:
        super().__init__()
        self._figures: ImageryFigures | None = None
        self._classes: list[str] = []
        self._channel = named(_("Channel"), QComboBox())
        self._channel.currentIndexChanged.connect(self._draw_channel)
        self._spectra = plot(_("Spectra"), _("Frequency (Hz)"), _("dB re 1 µV²/Hz"))
        legend_above(self._spectra)
        self._changes = [plot(_("Change of power"), _("Time from the cue (s)"), "Hz") for _unused in range(2)]
        self._images = [pg.ImageItem(axisOrder="row-major", colorMap=DIVERGING) for _unused in self._changes]
        for widget, image in zip(self._changes, self._images, strict=True):
            widget.addItem(image)
        self._change_title = label(role="heading")
        self._accuracy = plot(_("Accuracy by feature"), "", _("% right"))
        self._maps = ScalpMaps()
        two_by_two(
            self,
            card(
                row((label(_("The rhythm during each task"), "heading"), 1), self._channel),
                (self._spectra, 1),
            ),
            card(self._change_title, (row(*self._changes), 1)),
            card(label(_("Trials right, by kind of signal"), "heading"), (self._accuracy, 1)),
            card(label(_("Where on the head the tasks differ (red +, blue −)"), "heading"), (self._maps, 1)),
        )

    def draw(self, model: AnyModel) -> None:
        about = model.description
        self._figures = figures = model.figures
        self._classes = [operator_labels()[name] for name in about.classes]
        self._change_title.setText(
            _("{classes}: blue is {change_db:g} dB less, red more").format(
                classes=" | ".join(self._classes), change_db=_CHANGE_DB
            )
        )
        fill(self._channel, dict(enumerate(about.channels)), int(np.abs(figures.band_r2).argmax()))
        self._draw_channel()
        accuracies = about.result.accuracies
        accuracy_bars(
            self._accuracy,
            {title: accuracies[name] for name, title in _FEATURES.items() if name in accuracies},
        )
        # The floor keeps mere noise pale.
        limit = max(0.25, float(np.abs([figures.band_r2, figures.slow_r2]).max()))
        patterns = [
            (_("CSP {number}").format(number=number), limit * pattern)
            for number, pattern in enumerate(figures.csp_patterns, 1)
        ]
        self._maps.draw(
            figures.positions,
            [*patterns, (_("ERD r²"), figures.band_r2), (_("LRP r²"), figures.slow_r2)],
            limit,
        )

    def _draw_channel(self) -> None:
        if not (figures := self._figures):
            return
        index = self._channel.currentIndex()
        pens = (pg.mkPen(ACCENT, width=2), pg.mkPen(QUIET, width=2, style=Qt.PenStyle.DashLine))
        self._spectra.clear()
        self._spectra.setYRange(
            figures.spectra_db[:, index].min() - 1, figures.spectra_db[:, index].max() + 2
        )
        for place, (name, pen) in enumerate(zip(self._classes, pens, strict=True)):
            self._spectra.plot(
                figures.hertz, figures.spectra_db[place, index], pen=pen, name=name, antialias=True
            )
            self._images[place].setImage(figures.change_db[place, index], levels=(-_CHANGE_DB, _CHANGE_DB))
            self._images[place].setRect(
                QRectF(
                    figures.times_s[0],
                    figures.hertz[0] - 1,
                    float(np.ptp(figures.times_s)),
                    float(np.ptp(figures.hertz)) + 2,
                )
            )
            self._changes[place].autoRange(padding=0)
