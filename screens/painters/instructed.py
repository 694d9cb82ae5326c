"""Draws a screening's instructions, and the patch for a photodiode."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from devices.recordings.events import EYE_STATES
from paradigms.instructed import InstructionBoard
from paradigms.interfaces import Stimulus
from paradigms.latency import PatchBoard
from paradigms.wording import wording
from screens.painters.lettering import MARK, RESTING, TEXT, Beliefs, part, write_fitted
from workstation.engine.presenter import Scene

_GAZE_POINTS = {"lookleft": (-1, 0), "lookright": (1, 0), "lookup": (0, -1), "lookdown": (0, 1)}


def paint_instruction(
    painter: QPainter,
    area: QRectF,
    board: InstructionBoard,
    scene: Scene,
    lit: Stimulus | None,
    beliefs: Beliefs,
) -> None:
    """Draws the cross to look at, and the cue while it is to be followed."""
    lasting = board.instruction if board.instruction in EYE_STATES else ""
    cue = (scene.page.cue or "") if scene.active else lasting
    across, down = _GAZE_POINTS.get(cue, (0, 0))
    write_fitted(painter, part(area, 0.45 + 0.45 * across, 0.43 + 0.43 * down, 0.1, 0.14), "+", MARK)
    if cue:
        write_fitted(painter, part(area, 0.25, 0.6, 0.5, 0.14), wording(scene.language).labels[cue], TEXT)


def paint_patch(
    painter: QPainter, area: QRectF, board: PatchBoard, scene: Scene, lit: Stimulus | None, beliefs: Beliefs
) -> None:
    """Paints the patch in the middle, where the letters are, since a monitor draws from top to bottom."""
    patch = part(area, 0.42, 0.35, 0.16, 0.3)
    painter.setPen(QPen(RESTING, 1))
    painter.drawRect(patch.adjusted(-8, -8, 8, 8))
    if lit:
        painter.fillRect(patch, Qt.GlobalColor.white)
