"""The operator's view of the patient's display."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from models.translation import _
from screens.display.painting import paint_scene
from workstation.engine.presenter import Scene


class Mirror(QWidget):
    """A copy of the patient's display that never flashes. It shows how likely each cell is instead."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("The patient's display"))
        self.setMinimumSize(360, 220)
        self._shown: tuple[Scene, dict[str, float]] = (Scene(), {})

    def show_scene(self, scene: Scene, beliefs: dict[str, float]) -> None:
        if self._shown != (scene, beliefs):
            self._shown = (scene, beliefs)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_scene(painter, QRectF(self.rect()), self._shown[0], beliefs=self._shown[1])
