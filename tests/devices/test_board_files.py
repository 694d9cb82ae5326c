import base64
import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from devices.board_files.media import icon_font, picture_from
from devices.board_files.reading import read_boards
from devices.board_files.recordings import recording_from, recording_of
from devices.board_files.writing import write_boards
from models.boards import Boards, Button, ButtonBoard, shipped_boards
from models.errors import InputError
from models.language.folders import LANGUAGES
from paradigms.wording import wording
from workstation.cli.main import main


def photo(size=(900, 600), **options):
    Image.new("RGB", size, "red").save(content := io.BytesIO(), "JPEG", **options)
    return content.getvalue()


def obf(folder, *buttons, **more):
    (path := folder / "b.obf").write_text(json.dumps({"id": 1, "buttons": list(buttons)} | more))
    return read_boards(path)


@pytest.mark.parametrize("language", LANGUAGES)
def test_our_boards_have_pictures_and_survive_export_and_import(tmp_path, language):
    boards = shipped_boards(language, "First", wording(language).phrases)
    assert all(button.icon in icon_font()[1] for button in boards.buttons())
    write_boards(tmp_path / "b.obz", boards, language, None)
    found = read_boards(tmp_path / "b.obz")
    assert (found.boards, found.warnings) == (boards, [])


@pytest.mark.parametrize("name", ["b.obz", "b.obf"])
def test_photos_recordings_and_credits_survive_too(tmp_path, name):
    media = dict([picture_from(photo(), ""), recording_of(np.sin(np.arange(8000)), 16_000, "")])
    picture, recording = media
    button = Button(
        label="Ayşe <b>", says="Grüß dich", picture=picture, recording=recording, licence={"type": "CC0"}
    )
    boards = Boards(boards=[ButtonBoard(id="a", name="Größe", buttons=[button, Button(label="=1+1")])])
    write_boards(tmp_path / name, boards, "de", media.get)
    found = read_boards(tmp_path / name)
    first = found.boards.boards[0].buttons[0]
    assert first.model_copy(update={"recording": recording}) == button
    assert (found.media[picture], len(found.media[first.recording])) == (
        media[picture],
        len(media[recording]),
    )


@pytest.mark.parametrize(
    ("name", "boards", "buttons"),
    [("simple.obf", 1, 2), ("inline_images.obf", 1, 2), ("links.obz", 3, 6), ("lots_of_stuff.obz", 5, 18)],
)
def test_inspect_counts_the_samples_as_they_are(shared, capsys, name, boards, buttons):
    assert main(["inspect", str(shared / "formats" / "boards" / name), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["boards"], answer["buttons"], list(answer)) == (
        boards,
        buttons,
        ["boards", "buttons", "pictures", "warnings"],
    )


def test_the_samples_pictures_sounds_and_links_are_taken(shared):
    found = read_boards(shared / "formats" / "boards" / "lots_of_stuff.obz")
    assert {name[-3:] for name in found.media} == {"png", "wav"}
    assert any(button.opens for button in found.boards.buttons())
    assert any("are not fetched" in warning for warning in found.warnings)


def test_an_imported_board_can_neither_work_the_room_nor_reach_out(tmp_path):
    reaching = base64.b64encode(b'<svg><image href="/etc/passwd"/></svg>').decode()
    images = [
        {"id": 1, "url": "http://127.0.0.1:9/a.png"},
        {"id": "2", "data": f"data:image/svg+xml;base64,{reaching}"},
    ]
    found = obf(
        tmp_path,
        {"id": 1, "label": "Thanks", "ext_bciw_control": "Light"},
        {"id": 2, "label": "Away", "load_board": {"url": "http://127.0.0.1:9/b"}},
        {"id": 3, "label": "One", "image_id": "1"},
        {"id": 4, "label": "Two", "image_id": 2},
        images=images,
        grid={"order": [[4, None], ["3"]]},
    )
    assert found.boards.boards[0].buttons == (Button(label="Two"), Button(label="One"))
    assert (found.buttons, len(found.warnings), found.media) == (4, 4, {})


def test_a_folder_with_a_picture_alone_takes_the_name_of_its_board(tmp_path):
    found = obf(tmp_path, {"id": 1, "label": "", "load_board": {"id": 1}}, name="Food")
    assert found.boards.boards[0].buttons == (Button(label="Food", opens="1"),)


def test_the_longest_recording_can_be_imported_again():
    content = recording_of(np.sin(np.arange(61 * 8000)), 8000, "")[1]
    assert len(recording_from(content, "")[1]) == len(content)


def test_a_photo_is_made_small_turned_upright_and_loses_its_notes():
    (notes := Image.Exif()).update({0x0112: 6, 0x010E: "At home"})
    content = picture_from(photo(exif=notes), "")[1]
    assert (Image.open(io.BytesIO(content)).size, b"At home" in content) == ((267, 400), False)


def test_a_file_that_unpacks_too_far_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "b.obz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.obf", b" " * 201 * 10**6)
    with pytest.raises(InputError, match="larger than the limit"):
        read_boards(tmp_path / "b.obz")


KEYS = "id label name vocalization load_board path action image_id sound_id data order grid license images"
VALUES = st.recursive(
    st.none() | st.integers() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS.split()), inner, max_size=4)
    ),
    max_leaves=12,
)


@given(st.lists(VALUES, max_size=3), st.dictionaries(st.sampled_from(KEYS.split()), VALUES, max_size=3))
def test_whatever_a_board_holds_it_is_counted(tmp_path_factory, buttons, more):
    assert obf(tmp_path_factory.mktemp("board"), *buttons, **more).buttons == len(buttons)
