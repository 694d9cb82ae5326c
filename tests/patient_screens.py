"""Every screen that a patient sees, and what can be measured on it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.interfaces import Choice
from paradigms.layout import preset_for
from paradigms.wording import wording
from screens.display.painting import paint_scene
from tests.books import STORY
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.runs.sample_scene import sample_scene
from workstation.store.patient_files.personal import standard_predictor

# The paradigm, and the choices that lead there.
SCREENS = {
    "Speller": ("matrix", "H"),
    "Numbers": ("matrix", cell.NUMBERS),
    "Menu": ("matrix", cell.MENU),
    "First board": ("matrix", cell.PHRASES),
    "Yes or no": ("matrix", cell.QUESTIONS),
    "Send": ("matrix", "H", cell.SEND),
    "Reader": ("matrix", cell.READER),
    "Rest": ("matrix", cell.REST),
    "Connect 4": ("matrix", cell.GAME),
    "Letter stream": ("rsvp",),
    "Imagery speller": ("imagery", "H"),
    "Slow potentials' speller": ("scp", "H"),
    "Nine keys": ("pass2d",),
    "Scanning": ("switch", "H"),
}


def screen(name, language="en", lit=False, folder=Path(), own=None, **changes):
    """`name` may also be a paradigm and choices. `own` is for the patient's context."""
    paradigm, *symbols = SCREENS.get(name, name)
    settings, words = (
        Settings(paradigm=paradigm, grid=preset_for(language)).changed(**changes),
        wording(language),
    )
    spec = find_paradigm(paradigm)
    speller = spec.speller(settings, language, standard_predictor(language), spec.word_columns(settings))
    context = PatientContext(speller, words.phrases, words, pause_s=3.5, contacts=["Anna"], book=STORY)
    shell = Shell(replace(context, folder=folder, **own or {}), 3)
    for symbol in symbols:
        shell.offer()
        shell.accept(Choice(symbol, 0.99, 20, evidence=STATEMENT_EVIDENCE))
    scene, stimulus = sample_scene(settings, language, folder, lit, shell)
    return replace(scene, chosen=""), stimulus


class _Measuring(QPainter):
    def drawText(self, area, flags, text):
        if text.strip():
            self.texts.append((text, QRectF(area), QFontMetricsF(self.font()).capHeight()))
        super().drawText(area, flags, text)


def drawn(scene, lit=None, size=(1366, 768)):
    """Each pixel's relative luminance, and every text with its box and the height of its capitals."""
    image = QImage(*size, QImage.Format.Format_RGB32)
    painter = _Measuring(image)
    painter.texts = []
    paint_scene(painter, QRectF(image.rect()), scene, lit)
    painter.end()
    levels = np.arange(256) / 255
    linear = np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4).astype(np.float32)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(size[1], size[0], 4)
    return linear[pixels[..., :3]] @ np.float32([0.0722, 0.7152, 0.2126]), painter.texts


def contrast(luminance, box):
    """WCAG's, of the brightest pixel against the usual one, away from any frame."""
    inner = box.adjusted(0.02 * box.width() + 8, 8, -0.02 * box.width() - 8, -8).toRect()
    inside = luminance[max(0, inner.top()) : inner.bottom(), inner.left() : inner.right()]
    return (inside.max() + 0.05) / (np.median(inside) + 0.05)


def words_on(texts):
    """Without signs, whose strokes are too thin to measure."""
    return [each for each in texts if any(map(str.isalpha, each[0]))]
