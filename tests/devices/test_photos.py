import io
import json
import struct
import zlib
from contextlib import closing

import numpy as np
import pytest
import tifffile
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageCms

from devices.board_files.media import picture_file, picture_from
from devices.board_files.photos import photo_megapixels, small_photo
from devices.board_files.pictures import Failure, PictureReader
from devices.board_files.work_limit import WorkLimit
from models.errors import InputError

RAMP = np.tile(np.linspace(0, 1, 64), (32, 1))
RED, BLUE = (200, 30, 30), (30, 30, 200)


def saved(picture, kind, **options):
    picture.save(content := io.BytesIO(), kind, **options)
    return content.getvalue()


def tiff(values, **options):
    tifffile.imwrite(content := io.BytesIO(), values, **options)
    return content.getvalue()


def marked():
    """Blue, with a red quarter at the top left."""
    picture = Image.new("RGB", (128, 64), BLUE)
    picture.paste(RED, (0, 0, 64, 32))
    return picture


def pixels(content):
    return np.asarray(small_photo(content, 400), int)


def png_that_claims(width, height):
    content = saved(Image.new("L", (1, 1)), "PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


@pytest.mark.parametrize("name", ["IMG_0412.HEIC", "wedding-scan.png"])
def test_the_samples_are_gradients_of_middle_grey(shared, name):
    grey = np.asarray(
        Image.open(io.BytesIO(picture_file(shared / "formats" / "home" / name)[1])).convert("L")
    )
    assert grey.mean() == pytest.approx(128, abs=2)
    assert grey.std() > 10


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        *((kind, {}) for kind in ("JPEG", "PNG", "WEBP", "TIFF", "AVIF", "HEIF")),
        ("JPEG", {"progressive": True}),
        ("TIFF", {"compression": "tiff_lzw"}),
        ("HEIF", {"tile_size": 64}),
        ("MPO", {"save_all": True, "append_images": [Image.new("RGB", (128, 64))]}),
    ],
)
def test_every_kind_of_photo_is_turned_upright_once(kind, options):
    (notes := Image.Exif()).update({0x0112: 6})
    found = pixels(saved(marked(), kind, exif=notes.tobytes(), **options))
    assert found.shape == (128, 64, 4)
    assert found[[32, 32, 96], [48, 16, 48], :3] == pytest.approx(np.array([RED, BLUE, BLUE]), abs=12)


@pytest.mark.parametrize(
    ("orientation", "red_quarter"),
    [(1, (0, 0)), (2, (0, 1)), (3, (1, 1)), (4, (1, 0)), (5, (0, 0)), (7, (1, 1)), (8, (1, 0)), (0, (0, 0))],
)
def test_every_orientation_is_followed(orientation, red_quarter):
    (notes := Image.Exif()).update({0x0112: orientation})
    found = pixels(saved(marked(), "PNG", exif=notes))
    assert tuple(found[-red_quarter[0], -red_quarter[1], :3]) == RED
    assert len(found) == (128 if orientation > 4 else 64)


def test_a_photo_with_damaged_notes_is_kept():
    assert pixels(saved(marked(), "WEBP", exif=b"Exif\0\0damaged")).shape == (64, 128, 4)


def test_a_phones_photo_loses_its_place_whatever_it_is_called(tmp_path):
    notes = Image.Exif()
    notes.get_ifd(0x8825).update({0x12: "At home"})
    content = saved(
        marked(), "HEIF", exif=notes.tobytes(), xmp=b"<place>At home</place>", icc_profile=b"At home"
    )
    assert content.count(b"At home") == 3
    (path := tmp_path / "photo.svg").write_bytes(content)
    kept = Image.open(io.BytesIO(picture_file(path)[1]))
    kept.load()
    assert (kept.size, kept.info) == ((128, 64), {})


SIXTEEN = (RAMP * 65535).astype(np.uint16)
DEEP = {
    "16-bit PNG": saved(Image.fromarray(SIXTEEN), "PNG"),
    "16-bit": tiff(SIXTEEN),
    "big-endian": tiff(SIXTEEN, byteorder=">"),
    "white is zero": tiff(65535 - SIXTEEN, photometric="miniswhite"),
    "12 bits in 16": tiff(SIXTEEN >> 4),
    "signed": tiff((SIXTEEN.astype(int) - 2**15).astype(np.int16)),
    "32-bit": tiff((RAMP * (2**32 - 1)).astype(np.uint32)),
    "float": tiff(RAMP.astype(np.float32)),
    "float to 255": tiff(255 * RAMP.astype(np.float32)),
    "double": tiff(RAMP),
    "16-bit colour": tiff(np.dstack([SIXTEEN] * 3), photometric="rgb"),
    "16-bit with alpha": tiff(
        np.dstack([SIXTEEN, SIXTEEN | 65535]), photometric="minisblack", extrasamples=["unassalpha"]
    ),
    "float colour": tiff(np.dstack([RAMP] * 3).astype(np.float32), photometric="rgb", compression="zlib"),
    "planes of halves": tiff(np.stack([RAMP] * 3).astype(np.float16), photometric="rgb", planarconfig=2),
}


@pytest.mark.parametrize("kind", DEEP)
def test_deep_scans_keep_their_greys(kind):
    found = pixels(DEEP[kind])
    assert found[..., :3] == pytest.approx(np.dstack([255 * RAMP] * 3), abs=1.5)
    assert found[..., 3].min() == 255


def test_a_dark_scan_stays_dark_and_one_highlight_does_not_darken_the_rest():
    assert pixels(tiff(SIXTEEN // 4))[..., 0].max() == 64
    values = RAMP.astype(np.float32)
    values[0, :2] = (40, np.nan)
    assert pixels(tiff(values))[1:, :, 0].mean() == pytest.approx(128, abs=1)


@pytest.mark.parametrize(
    ("mode", "kind"), [("CMYK", "JPEG"), ("CMYK", "TIFF"), ("LAB", "TIFF"), ("P", "BMP")]
)
def test_other_colour_models_keep_their_colours(mode, kind):
    picture = marked().quantize(2) if mode == "P" else marked().convert(mode)
    assert pixels(saved(picture, kind))[8, 8] == pytest.approx([*RED, 255], abs=4)


@pytest.mark.parametrize("kind", ["PNG", "GIF"])
def test_a_palettes_transparent_colour_stays_transparent(kind):
    picture = marked().quantize(2)
    found = pixels(saved(picture, kind, transparency=picture.getpixel((127, 63))))
    assert (tuple(found[0, 0]), found[-1, -1, 3]) == ((*RED, 255), 0)


def test_a_colour_profile_is_applied_and_a_damaged_one_passed_over():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"----").replace(b"bXYZ", b"rXYZ").replace(b"----", b"bXYZ")
    picture = Image.new("RGBA", (8, 8), (*RED, 100))
    assert pixels(saved(picture, "PNG", icc_profile=swapped))[0, 0] == pytest.approx([*BLUE, 100], abs=2)
    assert tuple(pixels(saved(picture, "PNG", icc_profile=b"damaged"))[0, 0]) == (*RED, 100)


@pytest.mark.long
def test_a_photo_of_200_megapixels_is_read():
    content = saved(Image.new("L", (16320, 12240), 90), "JPEG")
    kept = Image.open(io.BytesIO(picture_from(content, "")[1]))
    assert (kept.size, kept.getpixel((9, 9))) == ((400, 300), (90, 90, 90, 255))


def test_a_picture_larger_than_any_phones_is_refused_by_its_header():
    assert photo_megapixels(png_that_claims(16384, 12288)) == pytest.approx(201.3, abs=0.1)
    with pytest.raises(InputError, match=r"map\.png is too large"):
        picture_from(png_that_claims(16000, 16000), "map.png")


def test_what_is_no_picture_is_refused_by_its_name():
    with pytest.raises(InputError, match=r"a\.jpg cannot be read as a picture"):
        picture_from(json.dumps({"no": "picture"}).encode(), "a.jpg")


SEEDS = [
    *(saved(marked(), kind) for kind in ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "ICO", "AVIF", "HEIF")),
    DEEP["float colour"],
    b'<!DOCTYPE svg [<!ENTITY c "red">]><svg viewBox="0 0 9 9"><circle id="a" r="4" fill="&c;"/>'
    b'<use href="#a" x="5"/></svg>',
]


def test_any_damaged_picture_is_read_or_refused():
    outcomes = set()

    @settings(max_examples=120)
    @given(
        st.sampled_from(SEEDS),
        st.lists(st.tuples(st.integers(0, 400), st.integers(0, 255)), max_size=3),
        st.none() | st.integers(0, 600),
    )
    def check(seed, changes, end):
        content = bytearray(seed)
        for place, value in changes:
            content[place % len(content)] = value
        content = bytes(content[:end])
        answer = reader.png(content, 0.0)
        if not isinstance(answer, Failure):
            assert max(Image.open(io.BytesIO(answer), formats=["PNG"]).size) <= 400
        outcomes.add(type(answer))

    with closing(PictureReader(WorkLimit(""))) as reader:
        check()
    assert outcomes == {bytes, Failure}
