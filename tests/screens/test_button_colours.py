from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from models.boards import Boards, Button, ButtonBoard
from paradigms import symbols as cell
from screens.display.painting import paint_scene
from tests.patient_screens import contrast, drawn, screen, words_on

COLOURS = ["#ff0000", "#400000", "#ffff00", "#00ff00", "#0000ff", "#bbdefb", "#ff00ff", "#ffcc80"]


def board(paradigm="matrix", colours=COLOURS, **changes):
    buttons = [Button(label=f"Word {place}", colour=colour) for place, colour in enumerate(colours)]
    own = {"boards": Boards(boards=[ButtonBoard(id="a", name="", buttons=buttons)])}
    return screen((paradigm, cell.PHRASES), own=own, **changes)


def plain(scene):
    return replace(scene, page=replace(scene.page, colours={}))


def grounds(scene):
    """The colour just inside the first edge of each button, beside any side's bar."""
    image = QImage(1366, 768, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        cells = paint_scene(painter, QRectF(image.rect()), scene)
    return [image.pixelColor(round(each.area.center().x()), round(each.area.top() + 14)) for each in cells]


@pytest.mark.parametrize("paradigm", ["matrix", "switch"])
def test_a_button_keeps_its_hue_and_none_is_a_saturated_red(qapp, paradigm):
    found = grounds(board(paradigm)[0])[: len(COLOURS)]
    assert [each.hsvHue() for each in found] == pytest.approx([0, 0, 60, 120, 240, 207, 300, 36], abs=3)
    for each in found:
        red, green, blue = ((np.array(each.getRgbF()[:3]) + 0.055) / 1.055) ** 2.4
        assert red / (red + green + blue) < 0.8


@pytest.mark.parametrize(
    ("ink", "brightness"), [("white", 1.0), ("green", 0.7), ("blue", 0.4), ("yellow", 0.4)]
)
def test_words_on_any_colour_keep_7_to_1(qapp, ink, brightness):
    scene = board(look={"colours": ink, "brightness": brightness})[0]
    luminance, texts = drawn(scene)
    assert min(contrast(luminance, box) for _, box, _ in words_on(texts)) >= 7
    assert all(each.value() > 0 for each in grounds(scene)[: len(COLOURS)])


@pytest.mark.parametrize("highlight", ["glyph", "background"])
def test_among_flashes_a_colour_is_only_an_edge_and_the_flash_is_the_same(qapp, highlight):
    scene, lit = board(lit=True, matrix={"highlight": highlight})
    (unlit, texts), plain_unlit = drawn(scene), drawn(plain(scene))[0]
    assert min(contrast(unlit, box) for _, box, _ in words_on(texts)) >= 4.5
    edges = unlit != plain_unlit
    assert 0 < edges.mean() < 0.03
    flash, plain_flash = drawn(scene, lit)[0] - unlit, drawn(plain(scene), lit)[0] - plain_unlit
    assert np.array_equal(flash[~edges], plain_flash[~edges])
    assert 0.9 * (plain_flash > 0.1).sum() < (flash > 0.1).sum() <= (plain_flash > 0.1).sum()


def test_the_night_is_no_brighter_for_colours(qapp):
    scene = board()[0]
    night = replace(scene, page=replace(scene.page, night=True))
    assert (drawn(night)[0] - drawn(plain(night))[0]).max() < 0.005


def test_a_side_is_still_told_by_its_ground(qapp):
    scene = board("imagery")[0]
    assert grounds(scene) == grounds(plain(scene))


def test_white_and_grey_buttons_look_plain(qapp):
    scene = board(colours=["#ffffff", "#808080", "#000000"])[0]
    assert np.array_equal(drawn(scene)[0], drawn(plain(scene))[0])
