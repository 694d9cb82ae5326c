"""Draws the keys of a paradigm by ear, and the Morse speller's feedback screen. Nothing here flashes."""

from collections.abc import Mapping

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from paradigms.auditory_erp.listening import KeysBoard
from paradigms.auditory_erp.morse import MorseBoard
from paradigms.auditory_erp.morse_code import DASH, DOT, GAP
from paradigms.interfaces import Group, Stimulus
from paradigms.keypad import key_labels
from paradigms.symbols import label_of
from paradigms.wording import wording
from screens.painters.lettering import MARK, QUIET, RESTING, TEXT, listed, part, shade, text_ink, write_fitted
from workstation.engine.presenter import Scene

_MOST_LISTED = 40
_WIDEST_KEY = 0.36


def _cell(
    painter: QPainter, cell: QRectF, group: Group, scene: Scene, beliefs: Mapping[str, float] | None
) -> QColor:
    """Returns the colour in which a caption can be read on it."""
    cued = scene.page.cue in group
    if (belief := sum((beliefs or {}).get(option, 0.0) for option in group)) > 0.04:
        shade(painter, cell, belief)
    line = max(1.0, painter.window().height() / 768)
    painter.setPen(QPen(MARK, 3 * line) if cued else QPen(RESTING, line))
    painter.drawRoundedRect(cell, 8, 8)
    return TEXT if belief > 0.3 else QUIET


def _names(group: Group, labels: Mapping[str, str]) -> str:
    return listed([label_of(option, labels) for option in group[:_MOST_LISTED]])


def paint_keys(
    painter: QPainter,
    area: QRectF,
    board: KeysBoard,
    scene: Scene,
    lit: Stimulus | None,
    beliefs: Mapping[str, float] | None,
) -> None:
    words = wording(scene.language)
    across = max(map(len, board.rows))
    labels = {**key_labels(words), **words.labels, **board.labels}
    width = min(1 / across, _WIDEST_KEY)
    for down, row in enumerate(board.rows):
        for place, (caption, group) in enumerate(row):
            left = 0.5 + (place - len(row) / 2) * width
            cell = part(area, left, down / len(board.rows), width, 1 / len(board.rows)).adjusted(3, 3, -3, -3)
            quiet = _cell(painter, cell, group, scene, beliefs)
            meaning = _names(group, labels) if len(group) < 3 else "…"
            if meaning.casefold() in ("", caption.casefold()):
                write_fitted(
                    painter, part(cell, 0, 0.25, 1, 0.5), caption, text_ink(scene) if group else QUIET
                )
            elif cell.width() > 4 * cell.height():
                write_fitted(
                    painter, part(cell, 0, 0, 0.15, 1), caption, quiet, most_pixels=0.4 * cell.height()
                )
                write_fitted(painter, part(cell, 0.15, 0.1, 0.85, 0.8), meaning, text_ink(scene))
            else:
                write_fitted(painter, part(cell, 0, 0.03, 1, 0.32), caption, quiet)
                write_fitted(
                    painter,
                    part(cell, 0, 0.35, 1, 0.6),
                    meaning,
                    text_ink(scene),
                    most_pixels=0.3 * cell.height(),
                )


def paint_morse(
    painter: QPainter,
    area: QRectF,
    board: MorseBoard,
    scene: Scene,
    lit: Stimulus | None,
    beliefs: Mapping[str, float] | None,
) -> None:
    """Paints the code so far, and what is still possible after each sign.

    In a copy task the right one is framed.
    """
    words = wording(scene.language)
    write_fitted(
        painter, part(area, 0, 0, 1, 0.2), " ".join(board.code).replace(".", "●").replace("-", "▬"), MARK
    )
    titles = [f"{mark} {words.labels[name]}" for mark, name in zip("●▬◇", (DOT, DASH, GAP), strict=True)]
    streams = [words.prompts[name] for name in ("high_stream", "low_stream", "no_stream")]
    for place, (title, stream, group) in enumerate(zip(titles, streams, board.groups, strict=True)):
        cell = part(area, place / 3, 0.22, 1 / 3, 0.78).adjusted(4, 2, -4, -2)
        quiet = _cell(painter, cell, group, scene, beliefs)
        write_fitted(painter, part(cell, 0, 0.02, 1, 0.16), title, TEXT)
        write_fitted(painter, part(cell, 0, 0.18, 1, 0.12), stream, quiet)
        options = tuple(option for option in group if option not in (DOT, DASH, GAP))
        write_fitted(
            painter,
            part(cell, 0.03, 0.32, 0.94, 0.66),
            _names(options, {**words.labels, **board.labels}),
            text_ink(scene),
            most_pixels=0.14 * cell.height(),
        )
