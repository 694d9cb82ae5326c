import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from devices.board_files import attachments, pictures, work_limit
from devices.board_files.data_uris import data_of, data_uri
from devices.board_files.members import Members
from devices.board_files.reading import read_boards
from devices.board_files.recordings import recording_of
from devices.board_files.writing import write_boards
from models.boards import Boards, Button, ButtonBoard
from models.errors import InputError
from tests.devices.test_drawings import SLOW, left_image, svg
from tests.devices.test_photos import png_that_claims, saved
from workstation.cli.main import main

SOUND = recording_of(np.sin(np.arange(800)), 8000, "")[1]


def square(red):
    return saved(Image.new("RGB", (4, 4), (red, 0, 0)), "PNG")


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member if isinstance(member, bytes) else json.dumps(member))
    return content.getvalue()


def obz(folder, members):
    (path := folder / "b.obz").write_bytes(zipped(members))
    return read_boards(path)


def set_of(contents, kind="image"):
    """Returns a set with one button for each picture or sound."""
    files = {f"{kind}s/{number}": content for number, content in enumerate(contents)}
    buttons = [{"label": "A", f"{kind}_id": name} for name in files]
    sheets = {
        f"{start}.obf": {"buttons": buttons[start : start + 200]} for start in range(0, len(files), 200)
    }
    return {"manifest.json": {"paths": {f"{kind}s": {name: name for name in files}}}, **sheets, **files}


def reds(found):
    kept = [
        button.picture and Image.open(io.BytesIO(found.media[button.picture]))
        for button in found.boards.buttons()
    ]
    return [picture and picture.getpixel((0, 0))[0] for picture in kept]


@pytest.mark.parametrize(("name", "count"), [("boardsset board.obz", 4), ("core.obf", 3)])
def test_the_samples_keep_their_pictures(shared, capsys, name, count):
    assert main(["inspect", str(shared / "formats" / "home" / name), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer == {"boards": 1, "buttons": count, "pictures": count, "warnings": []}


def test_pictures_and_sounds_are_found_however_a_set_names_them(tmp_path):
    entries = [
        {"id": "1", "path": "/symbols/wrong.png"},
        {"id": 2},
        {"id": 3.0, "path": "Images\\THREE.PNG"},
        {"id": "4", "path": "/custom/four.png"},
        {"id": "5", "path": "../images/five.png"},
        {"id": "6", "url": data_uri("image/png", square(6))},
        {"id": "7", "data": data_uri("image/png", square(7)).partition(",")[2]},
        {"id": "8", "data": "not there", "path": "images/eight.png"},
    ]
    buttons = [{"label": "A", "image_id": number, "sound_id": 1} for number in [*range(1, 10), 1]]
    listed = {"1": "images//symbols/one.png", "2": "images/two.png", "9": "./images/nine.png"}
    members = {
        "Manifest.json": {
            "root": "home",
            "paths": {"boards": {"more": "boards/a.obf", "home": "boards/z.obf"}},
        },
        "boards/a.obf": {"buttons": [{"label": "Back", "load_board": {"path": "Boards\\Z.obf"}}]},
        "boards/z.obf": {
            "buttons": [*buttons, {"label": "On", "load_board": {"id": "more"}}],
            "images": entries,
        },
        "boards/._z.obf": b"\0\5",
        "images//symbols/one.png": square(1),
        "images\\two.png": square(2),
        "images/three.png": square(3),
        "images//custom/four.png": square(4),
        "images/five.png": square(5),
        "images/eight.png": square(8),
        "images/nine.png": square(9),
        "sounds/a.wav": SOUND,
    }
    members["Manifest.json"]["paths"] |= {"images": listed, "sounds": {"1": "sounds/a.wav"}}
    found = obz(tmp_path, {f"Downloads/My set/{name}": member for name, member in members.items()})
    assert (reds(found), found.pictures, found.warnings) == ([*range(1, 10), 1, "", ""], 9, [])
    assert [bool(button.recording) for button in found.boards.buttons()] == [True] * 10 + [False] * 2
    assert [board.buttons[-1].opens for board in found.boards.boards] == ["1", "0"]


@pytest.mark.parametrize(
    ("path", "found"),
    [
        ("Yes.png", "Yes.png"),
        ("yes.png", "yes.png"),
        ("thank%20you.png", "thank  you.png"),
        ("müde.png", "mu\u0308de.png"),
        ("süß.png", "süß.png".encode().decode("cp437")),
        ("no.png", ""),
    ],
)
def test_a_path_finds_its_own_file_before_a_similar_one(path, found):
    names = ["Yes.png", "yes.png", "thank  you.png", "mu\u0308de.png", "süß.png".encode().decode("cp437")]
    assert Members(names).find(path, "boards/a.obf") == found


def test_a_path_never_leads_out_of_the_set(tmp_path):
    (tmp_path / "beside.png").write_bytes(square(1))
    paths = ["beside.png", "../beside.png", str(tmp_path / "beside.png")]
    sheet = {
        "buttons": [{"label": "A", "image_id": path} for path in paths],
        "images": [{"id": path, "path": path, "url": path} for path in paths],
    }
    found = obz(tmp_path, {"a.obf": sheet})
    assert (found.media, found.warnings[0][-2:]) == ({}, "3.")


@pytest.mark.parametrize(
    "uri",
    [
        "data:;base64,+/8=",
        "data:;BASE64,+/\n8",
        "data:;base64,-_8",
        "data:;base64,%2B%2F8%3D",
        "data:,%FB%FF",
    ],
)
def test_data_is_read_in_each_of_its_spellings(uri):
    assert data_of(uri) == b"\xfb\xff"


@pytest.mark.parametrize(
    ("given", "colour"),
    [
        ("rgb(255, 241, 118)", "#fff176"),
        ("RGBA(0,0,255,0.2)", "#ccccff"),
        ("rgba(0, 0, 255, 1)", "#0000ff"),
        ("rgba(0, 0, 0, 0)", ""),
        ("rgb(300, 0.4, 0)", "#ff0000"),
        ("#FA0", "#ffaa00"),
        ("#00000033", "#cccccc"),
        ("pink", "#ffc0cb"),
        ("transparent", ""),
        (None, ""),
    ],
)
def test_a_buttons_colour_is_read(tmp_path, given, colour):
    found = obz(tmp_path, {"a.obf": {"buttons": [{"label": "A", "background_color": given}]}})
    assert next(found.boards.buttons()).colour == colour


def test_colours_and_the_drawings_of_earlier_releases_are_exported(tmp_path):
    button = Button(label="A", colour="#fff176", picture="picture-0123456789ab.svg")
    boards = Boards(boards=[ButtonBoard(id="a", name="", buttons=[button])])
    write_boards(
        tmp_path / "b.obf",
        boards,
        "en",
        lambda _name: b'<svg viewBox="0 0 1 1"><circle r="9" fill="red"/></svg>',
    )
    assert (
        json.loads((tmp_path / "b.obf").read_bytes())["buttons"][0]["background_color"]
        == "rgb(255, 241, 118)"
    )
    found = read_boards(tmp_path / "b.obf")
    assert (next(found.boards.buttons()).colour, reds(found)) == ("#fff176", [255])


@pytest.fixture
def decoded(monkeypatch):
    """The pictures that were sent to be decoded."""
    contents, png = [], pictures.PictureReader.png
    monkeypatch.setattr(
        pictures.PictureReader,
        "png",
        lambda self, content, size: contents.append(content) or png(self, content, size),
    )
    return contents


def jpeg_that_claims(width, height):
    content = saved(Image.new("RGB", (8, 8)), "JPEG")
    place = content.index(b"\xff\xc0") + 5
    return content[:place] + height.to_bytes(2) + width.to_bytes(2) + content[place + 4 :]


def drawing_that_claims(width, height):
    return svg(left_image(data_uri("image/png", png_that_claims(width, height))))


@pytest.mark.parametrize("claims", [png_that_claims, jpeg_that_claims, drawing_that_claims])
def test_a_set_of_huge_pictures_is_refused_before_any_is_decoded(tmp_path, decoded, claims):
    with pytest.raises(InputError, match="too many or too large pictures"):
        obz(tmp_path, set_of([claims(9000, 9000)] * 200))
    assert decoded == []


def test_a_set_of_countless_sounds_is_refused(tmp_path):
    with pytest.raises(InputError, match="too many or too large pictures and sounds"):
        obz(tmp_path, set_of([b"no sound"] * 5100, "sound"))


@pytest.mark.long
def test_a_set_with_four_dozen_photos_of_48_megapixels_is_read(tmp_path):
    found = obz(tmp_path, set_of([saved(Image.new("RGB", (8064, 6048), (90, 0, 0)), "JPEG")] * 48))
    assert (reds(found), found.warnings) == ([pytest.approx(90, abs=2)] * 48, [])


def test_a_picture_on_many_buttons_is_decoded_once_however_its_path_is_spelt(tmp_path, decoded):
    sheet = {
        "buttons": [{"label": "A", "image_id": number} for number in range(200)],
        "images": [{"id": number, "path": "./" * number + "a.png"} for number in range(200)],
    }
    found = obz(tmp_path, {"a.obf": sheet, "b.obf": sheet, "a.png": square(7)})
    assert (reds(found), found.pictures, len(decoded)) == ([7] * 400, 1, 1)


@pytest.mark.long
def test_one_slow_drawing_is_left_off_and_several_refuse_the_set(tmp_path, monkeypatch, decoded):
    monkeypatch.setattr(pictures, "_GRACE_S", 0.2)
    monkeypatch.setattr(work_limit, "_MOST_OVERTIME_S", 0.39)
    found = obz(tmp_path, set_of([SLOW, square(7)]))
    assert (reds(found), found.warnings) == (["", 7], ["Pictures or sounds that cannot be read: 1."])
    with pytest.raises(InputError, match="too many or too large"):
        obz(tmp_path, set_of([SLOW] * 20))
    assert len(decoded) == 2 + 2


def test_pictures_that_are_each_quick_enough_cannot_take_for_ever():
    limit = work_limit.WorkLimit("b.obz")
    for _ in range(890):
        limit.spend(0.2)
    with pytest.raises(InputError, match="too many"):
        limit.spend(3)


def test_sounds_cannot_unpack_without_end(tmp_path, monkeypatch):
    monkeypatch.setattr(attachments, "_LARGEST_RECORDINGS_BYTES", 2.5 * len(SOUND))
    with pytest.raises(InputError, match="larger than the limit"):
        obz(tmp_path, set_of([SOUND] * 3, "sound"))


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"a.obf": b"[" * 100_000}, "holds no board"),
        ({f"{n}.obf": b'{"buttons": [], "x": "%s"}' % (b"," * 10**6) for n in range(4)}, "holds more than"),
        ({f"{n}.obf": b"not read" for n in range(501)}, "over 500 boards"),
    ],
)
def test_boards_that_are_too_deep_or_too_many_are_refused(tmp_path, members, cause):
    with pytest.raises(InputError, match=cause):
        obz(tmp_path, members)


WORDS = st.sampled_from(
    ["", "a.obf", "/A.OBF", "..", "a.wav", "1", "data:", "data:;base64,é", "\ud800", "#12"]
)
NAMES = "root paths boards sounds id path data url label sound_id load_board background_color license"
KEYS = st.sampled_from(NAMES.split())
VALUES = st.recursive(
    st.none() | st.integers() | st.floats() | WORDS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS | WORDS, inner, max_size=3),
    max_leaves=6,
)
OBJECTS = st.dictionaries(KEYS, VALUES, max_size=4)


@settings(max_examples=60)
@given(OBJECTS, st.lists(OBJECTS, max_size=2), st.lists(OBJECTS, max_size=2))
def test_whatever_a_set_holds_it_is_read_or_refused(tmp_path_factory, manifest, buttons, sounds):
    sheet = {
        "buttons": [{"label": "A", "sound_id": 1} | each for each in buttons],
        "sounds": [{"id": 1} | each for each in sounds],
    }
    try:
        found = obz(
            tmp_path_factory.mktemp("set"), {"manifest.json": manifest, "a.obf": sheet, "a.wav": SOUND}
        )
    except InputError as error:
        assert "b.obz" in str(error)  # noqa: PT017
    else:
        assert found.buttons == len(buttons)
        assert Boards.model_validate_json(found.boards.model_dump_json()) == found.boards


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_damaged_set_is_read_or_refused(tmp_path_factory, changes):
    content = bytearray(zipped({"manifest.json": {"root": "a.obf"}, "a.obf": {"buttons": [{"label": "A"}]}}))
    for place, value in changes:
        content[place % len(content)] = value
    (path := tmp_path_factory.getbasetemp() / "damaged.obz").write_bytes(content)
    try:
        assert read_boards(path).buttons == 1
    except InputError as error:
        assert "damaged.obz" in str(error)  # noqa: PT017


def test_a_white_symbol_on_a_clear_ground_does_not_vanish_on_the_displays_white(tmp_path):
    symbols = []
    for ink in ("white", "blue"):
        symbol = Image.new("RGBA", (4, 4))
        symbol.paste(ink, (0, 0, 2, 2))
        symbols.append(saved(symbol, "PNG"))
    white, blue = (Image.open(io.BytesIO(each)) for each in obz(tmp_path, set_of(symbols)).media.values())
    assert (white.getpixel((0, 0)), white.getpixel((3, 3))) == ((255, 255, 255, 255), (0, 0, 0, 255))
    assert blue.getpixel((3, 3))[3] == 0
