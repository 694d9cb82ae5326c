import io
import math
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import uniform_filter

from devices.board_files.media import picture_from
from models.boards import Boards, Button, ButtonBoard
from paradigms import symbols as cell
from paradigms.look import STAGE
from paradigms.visual_erp.hazard import GLYPH_SHARE, MOST_AREA
from tests.books import STORY
from tests.patient_screens import SCREENS, contrast, drawn, screen, words_on
from workstation.engine.presenter import Call
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings


@pytest.mark.parametrize("name", SCREENS)
def test_between_trials_every_word_has_7_to_1_and_is_large(qapp, name):
    luminance, texts = drawn(screen(name, "de")[0])
    assert min(contrast(luminance, box) for _, box, _ in words_on(texts)) >= 7
    # 4 mm on a 15.6-inch laptop.
    assert min(height for _, _, height in words_on(texts)) >= 16


@pytest.mark.parametrize("colours", ["white", "yellow", "green", "blue"])
def test_at_the_least_brightness_the_speller_still_has_7_to_1(qapp, colours):
    luminance, texts = drawn(screen("Speller", look={"colours": colours, "brightness": 0.4})[0])
    assert min(contrast(luminance, box) for _, box, _ in words_on(texts)) >= 7
    assert luminance.max() < 0.42


def test_help_has_one_place_and_two_class_options_keep_theirs(qapp):
    names = set(SCREENS) - {"Rest", "Letter stream", "Nine keys"}
    boxes = [[box for text, box, _ in drawn(screen(name)[0])[1] if text == "Help"][-1] for name in names]
    assert all(box == boxes[0] for box in boxes)
    scene = screen("Imagery speller")[0]
    turned = scene.board.__class__(scene.board.classes, scene.board.sides[::-1], scene.board.labels)
    before, after = (drawn(each) for each in (scene, scene.__class__(**vars(scene) | {"board": turned})))
    assert before[1] == after[1]
    assert not np.array_equal(before[0], after[0])


def test_nothing_is_drawn_outside_the_part_that_the_gaze_can_reach(qapp):
    luminance = drawn(*screen("Speller", lit=True, look={"left": 0.5, "width": 0.5, "height": 0.6}))[0]
    assert (luminance[:, :680].max(), luminance[463:].max(), luminance.max() > 0.9) == (0, 0, True)


def flashing(name, **changes):
    scene, lit = screen(name, lit=True, **changes)
    return abs(drawn(scene, lit)[0] - drawn(scene)[0]) >= 0.1, lit


@pytest.mark.parametrize("name", ["Speller", "Menu", "First board", "Rest", "Yes or no"])
def test_glyphs_light_no_more_than_the_hazard_assumes(qapp, name):
    changed, lit = flashing(name)
    cells = sum(map(len, screen(name, lit=True)[0].board.grid))
    assert 0 < changed.mean() <= GLYPH_SHARE * len(lit.symbols) / cells * STAGE[0] * STAGE[1]


def test_a_picture_appears_on_the_cells_that_flash(qapp, tmp_path):
    Image.new("RGB", (300, 300), "white").save(content := io.BytesIO(), "PNG")
    name, kept = picture_from(content.getvalue(), "")
    (tmp_path / name).write_bytes(kept)
    assert (
        flashing("Speller", folder=tmp_path, look={"flash_picture": name})[0].sum()
        > 4 * flashing("Speller")[0].sum()
    )


@pytest.mark.parametrize("name", [name for name, spec in PARADIGMS.items() if spec.flashes])
def test_the_defaults_are_within_wcag_even_with_the_largest_letters(name):
    for settings in (Settings(), Settings().within("look", size=1.3, distance_cm=30)):
        assert not PARADIGMS[name].flash_hazard(settings).beyond


def test_fast_red_backgrounds_are_beyond_it_and_slow_ones_are_not():
    fast = Settings().within("matrix", highlight="background", colours=True, lit_s=0.04, dark_s=0.035)
    hazard = PARADIGMS["matrix"].flash_hazard(fast)
    assert (round(hazard.per_s), hazard.red, hazard.beyond) == (13, True, True)
    assert not PARADIGMS["matrix"].flash_hazard(fast.within("matrix", dark_s=0.3)).beyond


@pytest.mark.parametrize("name", ["Send", "Yes or no", "First board", "Letter stream"])
def test_close_up_neither_large_words_nor_photos_light_a_quarter_of_any_10_degrees(qapp, tmp_path, name):
    Image.new("RGB", (300, 300), "white").save(tmp_path / (photo := f"picture-{'0' * 12}.png"))
    buttons = [Button(label=label, picture=photo) for label in ("Mum", "Emma")]
    own = {"boards": Boards(boards=[ButtonBoard(id="a", name="", buttons=buttons)])}
    scene, lit = screen(name, lit=True, folder=tmp_path, own=own, look={"size": 1.3, "distance_cm": 25})
    # A screen of 24 inches is 29.9 cm high.
    field, unlit = round(2 * math.tan(math.radians(5)) * 25 / 29.9 * 768), drawn(scene)[0]
    for option in {"W", "Mum", "Anna", cell.NO} & set(scene.options):
        changed = abs(drawn(scene, replace(lit, symbols=(option,)))[0] - unlit) >= 0.1
        assert 0.02 < uniform_filter(changed.astype(float), field, mode="constant").max() < MOST_AREA


def heights(scene, lit=None):
    return {text.replace("\u00a0", " "): height for text, _, height in words_on(drawn(scene, lit)[1])}


def test_a_long_message_can_be_read_while_it_is_written_and_after_it_is_spoken(qapp):
    scene, text = screen("Speller")[0], STORY[:190]
    written = replace(scene.page, spelt=text)
    spoken = replace(scene.page, text="", spelt="", last_words=text)
    assert heights(replace(scene, page=written))[f"{text}‸"] >= 22
    assert heights(replace(scene, page=spoken))[f"“{text}”"] >= 22
    assert "“Danke”" in heights(screen(("matrix", cell.PHRASES, "Danke", cell.REST), "de")[0])


def test_news_of_a_message_does_not_hide_how_to_call(qapp):
    scene = screen("Rest", lit=True)[0]
    scene = replace(scene, page=replace(scene.page, news="Sent to Anna"))
    assert "Sent to Anna  ·  To call, follow Help as it moves" in heights(scene)


@pytest.mark.parametrize("paradigm", ["rsvp", "imagery", "scp", "pass2d"])
@pytest.mark.parametrize(
    ("application_name", "option"),
    [(cell.MENU, "Phrases"), (cell.PHRASES, "I am thirsty"), (cell.READER, "Next page")],
)
def test_every_paradigm_shows_what_is_on_offer_in_large_letters(qapp, paradigm, application_name, option):
    shown = heights(screen((paradigm, application_name))[0])
    assert any(option in text for text in shown)
    assert min(shown.values()) >= 16


def test_the_reader_has_the_patients_colour_and_the_stream_its_usual_size(qapp):
    white, yellow = (
        drawn(screen("Reader", look={"colours": each})[0])[0][:300] for each in ("white", "yellow")
    )
    assert yellow.max() < white.max()
    usual, below = (
        screen(("rsvp", application_name), lit=True) for application_name in (cell.MENU, cell.READER)
    )
    usual, below = (
        heights(scene, replace(lit, symbols=(cell.HELP,)))["Help"] for scene, lit in (usual, below)
    )
    assert below == pytest.approx(usual, abs=1)


@pytest.mark.parametrize("paradigm", ["matrix", "checkerboard"])
def test_with_larger_cells_a_page_of_six_buttons_takes_one_step(qapp, paradigm):
    scene = screen((paradigm, cell.PHRASES), own={"page_size": 6}, look={"two_steps": True})[0]
    assert scene.board.grid[0] == ("I_am_in_pain", "I_need_suction", "Change_my_position")
    assert scene.board.grid[2:] == ((cell.MORE, cell.RETRACT, cell.MENU), (None, None, cell.HELP))


def texts_on(scene):
    return [text for text, _, _ in drawn(scene)[1]]


def test_the_last_words_stay_up_after_a_call_and_nothing_then_says_how_to_call(qapp):
    scene = screen(("matrix", cell.PHRASES, "I_am_cold", cell.HELP, cell.REST))[0]
    texts = texts_on(replace(scene, notice="To call, follow Help as it moves", call=Call.OPEN))
    assert {"“I am cold”", "Help has been called"} <= set(texts)


def test_a_button_that_opens_a_board_is_told_from_one_that_speaks(qapp):
    assert {"Pain\u00a0›", "I am in pain"} <= set(texts_on(screen("First board")[0]))
