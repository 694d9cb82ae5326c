"""Replays a stored run: its EEG, and what was chosen."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSlider, QWidget

from models.translation import N_, _
from paradigms.symbols import NOTHING
from screens.forms.form import Form
from screens.plots.signal import TracePlot
from screens.widgets import button, column, label, named, row, tick
from workstation.progress.playback import SHOWN_S, Playback
from workstation.progress.summaries import run_title, symbol_title
from workstation.records.dates import local_time
from workstation.records.results import duration
from workstation.records.rows import RunRecord
from workstation.store.store import Store
from workstation.store.upkeep.erasure import PRIVATE_KINDS

_FRAME_MS = 50


class PlaybackForm(Form):
    """Scrolls through a stored run's EEG and selections."""

    def __init__(self, parent: QWidget, store: Store, run: RunRecord) -> None:
        self._playback = playback = Playback(store, run)
        super().__init__(parent, f"{run_title(run)}, {local_time(run.started)}")
        self.resize(1000, 600)
        self._traces = TracePlot()
        self._time = label(role="quiet", wrap=False)
        self._chosen = label(role="answer")
        self._position = named(_("Position"), QSlider(Qt.Orientation.Horizontal))
        self._position.setMaximum(round(1000 * playback.seconds))
        self._position.setPageStep(round(1000 * SHOWN_S))
        self._position.setSingleStep(500)
        self._words = tick(_("Show the patient's own words"))
        self._private = run.kind in PRIVATE_KINDS
        self._words.clicked.connect(
            lambda shown: store.audit(run.patient_id, N_("messages viewed"), run.id) if shown else None
        )
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._step)
        self._play = button(_("Play"), self._toggle)
        for signal in (self._position.valueChanged, self._words.clicked):
            signal.connect(self._draw)
        controls = row(self._play, (self._position, 1), self._time, *([self._words] if self._private else []))
        self.present(column(self._chosen, (self._traces.widget, 1), controls), None)
        self._position.setValue(round(1000 * SHOWN_S))

    def _toggle(self) -> None:
        (self._timer.stop if self._timer.isActive() else self._timer.start)()
        self._play.setText(_("Pause") if self._timer.isActive() else _("Play"))

    def _step(self) -> None:
        self._position.setValue(self._position.value() + _FRAME_MS)
        if self._position.value() == self._position.maximum():
            self._toggle()

    def _draw(self) -> None:
        playback = self._playback
        at_s = self._position.value() / 1000
        self._traces.draw(playback.traces(at_s), playback.channels, "", 100, 0)
        self._time.setText(
            _("{duration} / {length}, 100 µV a row").format(
                duration=duration(at_s), length=duration(playback.seconds)
            )
        )
        shown = self._words.isChecked() or not self._private
        marks = [
            (symbol_title(each.symbol or NOTHING) if shown else "•")
            + ("" if not each.target else " ✓" if each.symbol == each.target else " ✗")
            for each in playback.selections
            if each.seconds <= at_s + 0.001
        ]
        self._chosen.setText("   ".join(marks[-12:]) or _("Nothing has been chosen yet."))
