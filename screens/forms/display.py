"""The look of the patient's display, with a preview."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from devices.board_files.media import picture_file
from models.translation import _
from paradigms.interfaces import Stimulus
from screens.display.painting import paint_scene
from screens.file_dialogs import pick_picture
from screens.forms.form import Form
from screens.widgets import button, captioned, choices, column, label, named, number, row, set_or_hide, tick
from workstation.engine.presenter import Scene
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.runs.sample_scene import sample_scene
from workstation.safety.rules import hazard_sentence
from workstation.sessions.clinician import ClinicianSession
from workstation.store.patient_files.own_boards import keep_files


class Preview(QWidget):
    """A still of the patient's display."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(640, 360)
        self.shown: tuple[Scene, Stimulus | None] = Scene(), None

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_scene(painter, QRectF(self.rect()), *self.shown)


class DisplayForm(Form):
    """Edits the display's look.

    Every change shows at once, and so does what it means for photosensitive epilepsy.
    """

    def __init__(self, parent: QWidget, session: ClinicianSession, save: Callable[..., object]) -> None:
        super().__init__(parent, _("Display"))
        self.setMinimumSize(1120, 640)
        self._session = session
        look = session.chart.settings.look
        self._picture = look.flash_picture
        self._shares = {
            "size": number(_("Size of the letters"), 100 * look.size, (50, 130), "%"),
            "brightness": number(_("Brightness"), 100 * look.brightness, (40, 100), "%"),
            "left": number(_("In use: from the left"), 100 * look.left, (0, 70), "%"),
            "width": number(_("In use: width"), 100 * look.width, (30, 100), "%"),
            "top": number(_("In use: from the top"), 100 * look.top, (0, 70), "%"),
            "height": number(_("In use: height"), 100 * look.height, (30, 100), "%"),
        }
        inks = {"white": _("White"), "yellow": _("Yellow"), "green": _("Green"), "blue": _("Light blue")}
        self._colours = choices(_("Colour"), inks, look.colours)
        steps = {False: _("All at once"), True: _("Fewer and larger, in two steps")}
        self._steps = choices(_("Cells"), steps, look.two_steps)
        self._diagonal = number(_("The screen's diagonal"), look.diagonal_in, (7, 100), _("inches"), 1)
        self._distance = number(_("Distance from the eyes"), look.distance_cm, (25, 400), "cm")
        self._flash = tick(_("Show a flash, as a still"))
        self._within, self._beyond = label(role="notice"), label(role="danger")
        self._preview = named(_("Preview"), Preview())
        for box in (*self._shares.values(), self._diagonal, self._distance):
            box.setSingleStep(5 if box is not self._diagonal else 1)
            box.valueChanged.connect(self._show)
        for choice in (self._colours, self._steps):
            choice.currentIndexChanged.connect(self._show)
        self._flash.toggled.connect(self._show)
        self._no_picture = button(_("No picture"), lambda: self._use(""))
        pick = button(_("Flash a picture"), lambda: pick_picture(self, self._take))
        size, brightness, *used = self._shares.values()
        fields = captioned(
            size, self._colours, brightness, self._steps, *used, self._diagonal, self._distance
        )
        again = label(
            _("After changing the timing or the look, calibrate again: the response changes too."), "quiet"
        )
        left = column(fields, row(pick, self._no_picture), None)
        self._show()
        self.present(
            row(left, column(self._preview, self._flash, self._within, self._beyond, again, None)),
            lambda: save(look=self._entered().look, confirmed=self.confirmation.isChecked()),
        )

    def _entered(self) -> Settings:
        look = {name: round(box.value() / 100, 2) for name, box in self._shares.items()} | {
            "colours": self._colours.currentData(),
            "two_steps": self._steps.currentData(),
            "flash_picture": self._picture,
            "diagonal_in": self._diagonal.value(),
            "distance_cm": self._distance.value(),
        }
        return self._session.chart.settings.changed(look=look)

    def _take(self, path: Path) -> None:
        def take() -> None:
            name, content = picture_file(path)
            keep_files(self._session.store, self._session.chart.patient.id, {name: content})
            self._flash.setChecked(True)
            self._use(name)

        self.attempt(take)

    def _use(self, picture: str) -> None:
        self._picture = picture
        self._show()

    def _show(self) -> None:
        # What was confirmed was another look.
        self.confirmation.setChecked(False)
        self._no_picture.setEnabled(bool(self._picture))
        self.attempt(self._draw)

    def _draw(self) -> None:
        settings = self._entered()
        patient = self._session.chart.patient
        folder = self._session.store.patient_folder(patient.id)
        self._preview.shown = sample_scene(settings, patient.language, folder, self._flash.isChecked())
        self._preview.update()
        hazard = find_paradigm(settings.paradigm).flash_hazard(settings)
        sentence = hazard_sentence(settings)
        beyond = hazard is not None and hazard.beyond
        set_or_hide(self._within, "" if beyond else sentence)
        set_or_hide(self._beyond, f"⚠  {sentence}" if beyond else "")
