"""Draws a scene. The patient's display, the operator's mirror and the preview share this."""

from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from models.language.text import shortened
from paradigms.interfaces import Page, Phase, Stimulus
from paradigms.look import STAGE
from paradigms.symbols import label_of
from paradigms.visual_erp.hazard import largest_glyph
from paradigms.wording import wording
from screens.painters.button_colours import GAMMA
from screens.painters.cells import Cell
from screens.painters.lettering import (
    BLACK,
    CHOSEN,
    LEFT,
    MARK,
    QUIET,
    RIGHT,
    Beliefs,
    Stage,
    fits_one_line,
    part,
    text_ink,
    write_ending,
    write_fitted,
)
from screens.paradigm_views import PICTURE_PAINTERS, painter_of
from workstation.engine.presenter import Pause, Scene

_LEFT = (1 - STAGE[0]) / 2
_HEADER, _FOOTER, _HELP_WIDTH = 0.175, 0.1, 0.19
# What three lines of the header hold, in letters that can still be read.
_LONGEST_DRAFT = 200
_LONGEST_AFTER_CARET = 60
# The share of their luminance that words keep at night, where they are no stimulus.
_ASLEEP_WORDS, _STIRRING_WORDS = 0.04, 0.3
_EMBER = QColor("#ff9a5c")


def paint_scene(
    painter: QPainter,
    area: QRectF,
    scene: Scene,
    lit: Stimulus | None = None,
    beliefs: Beliefs = None,
    simulated: bool = False,
) -> list[Cell]:
    """Draws the scene, and returns the cells of its grid if it has one."""
    look = scene.style.look
    largest_pixels = largest_glyph(look) * area.height()
    painter.fillRect(area, BLACK)
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    # The operator's mirror stays large and, by day, bright.
    luminance = look.brightness if beliefs is None else 1.0
    sleep = scene.page.sleep
    _dim(painter, luminance * _share_for_words(scene))
    if beliefs is None:
        area = part(area, look.left, look.top, look.width, look.height)
    header = part(area, _LEFT, 0.005, STAGE[0], _HEADER - 0.01)
    footer = part(area, _LEFT, 0.985 - _FOOTER, STAGE[0], _FOOTER)
    stage = part(area, _LEFT, _HEADER + 0.005, *STAGE)
    if scene.dark or (sleep and scene.board and not scene.board.holds_stimuli):
        _paint_dark(painter, stage, footer, scene, simulated)
        painter.setOpacity(1.0)
        return []
    if sleep and scene.clock:
        write_fitted(painter, part(header, 0.85, 0, 0.15, 0.44), scene.clock, _EMBER, align=RIGHT)
        header = part(header, 0, 0, 0.84, 1)
    _paint_footer(painter, part(footer, 0, 0, 0.98 - _HELP_WIDTH, 1), scene, simulated)
    if paint_picture := PICTURE_PAINTERS.get(type(scene.page.picture)):
        picture, stage = part(stage, 0, 0, 1, 0.55), part(stage, 0, 0.57, 1, 0.43)
        # A picture's painter finds the patient's colour in the pen.
        painter.setPen(text_ink(scene))
        paint_picture(
            painter,
            picture if scene.page.prompt else picture.united(header),
            scene.page.picture,
            scene.language,
        )
    if scene.page.prompt or not paint_picture:
        _paint_header(painter, header, scene)
    cells = None
    if scene.board and (paint_board := painter_of(scene.board)):
        _dim(painter, luminance * (sleep.luminance if sleep else 1.0))
        help_box = part(footer, 1 - _HELP_WIDTH, 0, _HELP_WIDTH, 1)
        cells = paint_board(painter, Stage(stage, help_box, largest_pixels), scene.board, scene, lit, beliefs)
    painter.setOpacity(1.0)
    return cells or []


def _dim(painter: QPainter, luminance: float) -> None:
    painter.setOpacity(luminance ** (1 / GAMMA))


def _share_for_words(scene: Scene) -> float:
    """Returns how bright all but the board is. At night that is more while there is something to read."""
    if (sleep := scene.page.sleep) is None:
        return 1.0
    stirs = sleep.stirring or scene.call or scene.paused or scene.page.phase is not Phase.RESTING
    return _STIRRING_WORDS if stirs else _ASLEEP_WORDS


def _paint_dark(painter: QPainter, stage: QRectF, footer: QRectF, scene: Scene, simulated: bool) -> None:
    """Draws a night without stimuli: the clock, one faint line, and what has come of a call."""
    if scene.clock:
        write_fitted(painter, part(stage, 0.3, 0.25, 0.4, 0.3), scene.clock, _EMBER)
    write_fitted(painter, part(stage, 0.05, 0.7, 0.9, 0.12), scene.page.prompt, _EMBER)
    _paint_footer(painter, footer, replace(scene, board=None, notice="", chosen=""), simulated)


def _paint_header(painter: QPainter, area: QRectF, scene: Scene) -> None:
    """Paints the text above the board. What was last said stays up, above what comes next."""
    page = scene.page
    ink = text_ink(scene)
    first, second = part(area, 0, 0, 1, 0.44), part(area, 0, 0.44, 1, 0.56)
    said = f"“{shortened(page.last_words, _LONGEST_DRAFT)}”" if page.last_words and not page.sleep else ""
    if alone := _fills_header(page, said, first, second):
        colour = QUIET if alone == said else ink
        write_fitted(painter, area, alone, colour, align=LEFT, most_pixels=0.62 * second.height())
        return
    if page.goal:
        write_ending(painter, first, page.goal, QUIET)
    elif page.question or (page.phase is not Phase.ASKED and said != page.prompt):
        write_fitted(painter, first, page.question or said, ink if page.question else QUIET, align=LEFT)
    if page.prompt:
        write_fitted(painter, second, page.prompt, ink, align=LEFT)
        return
    # A movement is cued in the centre alone, and not before its time.
    if page.cue and page.goal:
        cue = f"{wording(scene.language).prompts['cue']}  {page.cue_name or label_of(page.cue)}"
        write_fitted(painter, part(second, 0.6, 0, 0.4, 1), cue, MARK, align=RIGHT)
        second = part(second, 0, 0, 0.6, 1)
    text = page.shown + page.pending if page.phase is Phase.TASK else _with_caret(page)
    write_ending(painter, second, text, ink)


def _with_caret(page: Page) -> str:
    return f"{page.shown}{page.pending}‸{shortened(page.after, _LONGEST_AFTER_CARET)}"


def _fills_header(page: Page, said: str, first: QRectF, second: QRectF) -> str:
    """Returns the text that needs both lines to be read, if there is one."""
    if page.prompt:
        return "" if fits_one_line(page.prompt, first) else page.prompt
    if page.goal or page.question or page.phase is Phase.TASK:
        return ""
    if not (page.shown or page.pending or page.after):
        return "" if fits_one_line(said, first) else said
    if fits_one_line(draft := _with_caret(page), second):
        return ""
    return draft if len(draft) <= _LONGEST_DRAFT else f"…{draft[-_LONGEST_DRAFT:]}"


def _paint_footer(painter: QPainter, area: QRectF, scene: Scene, simulated: bool) -> None:
    page = scene.page
    prompts = wording(scene.language).prompts
    # How to confirm is never hidden by older news.
    guide = prompts.get(scene.board.prompt, "") if scene.board else ""
    latest = guide if guide == scene.notice else ""
    told = [page.news, latest] if page.news else [latest or page.remark or scene.notice]
    # In a call from Rest the header says it already.
    if guide == page.prompt:
        told = [line for line in told if line != guide]
    # Being told how to call would read as if the call had not got through.
    if scene.call and scene.board and scene.board.prompt == "follow_help":
        told = [page.news]
    news = [prompts[scene.call] if scene.call else "", *([prompts[scene.paused]] if scene.paused else told)]
    if scene.paused is Pause.BY_HAND and scene.switch and scene.switch.works and not scene.call:
        news.append(prompts["move_to_call" if scene.switch.by_movement else "press_to_call"])
    if simulated:
        write_fitted(painter, part(area, 0, 0.25, 0.14, 0.5), "SIMULATED", QUIET, align=LEFT)
        area = part(area, 0.15, 0, 0.85, 1)
    if text := "  ·  ".join(dict.fromkeys(filter(None, news))):
        write_fitted(painter, area, text, MARK, most_pixels=0.5 * area.height())
    elif scene.chosen:
        write_fitted(painter, area, f"✔  {scene.chosen}", CHOSEN)
