"""Decodes photos, scans and other pictures made of pixels, whatever their files are called."""

import io
from contextlib import suppress

import numpy as np
import pillow_heif
import tifffile
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageCms, TiffImagePlugin, UnidentifiedImageError

# The largest that a phone takes are 16,384 by 12,288.
_MOST_PIXELS = 210 * 10**6
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "ICO", "AVIF", "HEIF")
# A JPEG is decoded at a fraction of its size.
_JPEG_SHARE = 0.25
_NEARLY_WHITE = 225
_WHITE_LEVELS = (2**8 - 1, 2**12 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1)
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}

pillow_heif.register_heif_opener(depth_images=False, aux_images=False)
Image.MAX_IMAGE_PIXELS = _MOST_PIXELS


def photo_megapixels(content: bytes) -> float:
    """Returns how many pixels must be decoded, from the header alone."""
    photo = _opened(content)
    if isinstance(photo, tifffile.TiffPage):
        return photo.size / 1e6
    share = _JPEG_SHARE if photo.format in ("JPEG", "MPO") else 1.0
    return share * photo.width * photo.height / 1e6


def small_photo(content: bytes, side: int) -> Image.Image:
    """Returns the picture upright, in sRGB with transparency, and at most `side` pixels wide and high."""
    photo = _opened(content)
    if isinstance(photo, tifffile.TiffPage):
        profile = photo.iccprofile
        orientation = photo.tags.valueof("Orientation")
        picture = _from_tiff_page(photo, side)
    else:
        photo.draft(None, (2 * side, 2 * side))
        photo.load()
        profile = photo.info.get("icc_profile")
        orientation = _orientation(photo)
        picture = _with_eight_bits(photo, side)
    picture.thumbnail((side, side))
    picture = _in_srgb(picture, profile)
    return picture.transpose(_UPRIGHT[orientation]) if orientation in _UPRIGHT else picture


def visible_on_white(picture: Image.Image) -> Image.Image:
    """Puts a white symbol with a clear ground on black, since the display shows every picture on white."""
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    if np.asarray(on_white).min() < _NEARLY_WHITE:
        return picture
    return Image.alpha_composite(Image.new("RGBA", picture.size, "black"), picture)


def _opened(content: bytes) -> Image.Image | tifffile.TiffPage:
    """Reads the header, and raises a `MemoryError` if it announces too many pixels."""
    photo: Image.Image | tifffile.TiffPage
    try:
        photo = Image.open(io.BytesIO(content), formats=_FORMATS)
        pixels = photo.width * photo.height
    except Image.DecompressionBombError:
        raise MemoryError from None
    except UnidentifiedImageError:
        # Pillow has no mode for some TIFFs, such as those with colours in floating point.
        photo = tifffile.TiffFile(io.BytesIO(content)).pages.first
        pixels = photo.size
    if pixels > _MOST_PIXELS:
        raise MemoryError
    return photo


def _orientation(photo: Image.Image) -> int | None:
    # Damaged notes are no reason to refuse the picture.
    with suppress(SyntaxError, ValueError, TypeError, OSError):
        return int(photo.getexif().get(ExifTags.Base.Orientation, 1))
    return None


def _with_eight_bits(photo: Image.Image, side: int) -> Image.Image:
    """Returns the picture in a mode that can be scaled smoothly. Pillow would clip deeper greys to white."""
    if not photo.mode.startswith(("I", "F")):
        if photo.has_transparency_data:
            return _in_mode(photo, "LA" if photo.mode in ("1", "L", "LA") else "RGBA")
        return photo if photo.mode in ("L", "CMYK") else _in_mode(photo, "L" if photo.mode == "1" else "RGB")
    values = _thinned(np.asarray(photo), side)
    tags = photo.tag_v2 if isinstance(photo, TiffImagePlugin.TiffImageFile) else {}
    if photo.mode == "I" and tags.get(TiffImagePlugin.SAMPLEFORMAT, (1,))[0] == 1:
        values = values.astype(np.uint32)
    levels = _levels(values)
    white_is_zero = tags.get(TiffImagePlugin.PHOTOMETRIC_INTERPRETATION) == 0
    picture = Image.fromarray(255 - levels if white_is_zero else levels)
    if "transparency" in photo.info:
        picture.putalpha(Image.fromarray(values != photo.info["transparency"]))
    return picture


def _in_mode(photo: Image.Image, mode: str) -> Image.Image:
    # Converting would copy it, and it may fill much of the memory.
    return photo if photo.mode == mode else photo.convert(mode)


def _from_tiff_page(page: tifffile.TiffPage, side: int) -> Image.Image:
    if page.photometric not in (tifffile.PHOTOMETRIC.MINISBLACK, tifffile.PHOTOMETRIC.RGB):
        raise ValueError("The TIFF is neither grey nor RGB.")
    values = page.asarray()
    if page.axes.startswith("S"):
        values = np.moveaxis(values, 0, -1)
    return Image.fromarray(_levels(_thinned(values, side)))


def _thinned(values: NDArray[np.generic], side: int) -> NDArray[np.generic]:
    step = max(1, max(values.shape[:2]) // (4 * side))
    return values[::step, ::step]


def _levels(values: NDArray[np.generic]) -> NDArray[np.uint8]:
    """Scales samples to 0 to 255. Files do not say what white is: it is the first usual level that fits."""
    numbers = np.nan_to_num(values.astype(np.float64), posinf=0, neginf=0)
    if values.dtype.kind == "i" and numbers.min() < 0:
        numbers += 2**15 if numbers.min() >= -(2**15) else 2**31
    highest = numbers.max()
    # In floating point white is 1, and highlights may lie above it.
    if values.dtype.kind == "f" and np.percentile(numbers, 90) <= 2:
        white = 1.0
    else:
        white = next((level for level in _WHITE_LEVELS if highest <= level), highest)
    return np.asarray(np.clip(numbers / white * 255, 0, 255).round(), np.uint8)


def _in_srgb(picture: Image.Image, profile: bytes | None) -> Image.Image:
    plain = picture.convert("RGBA")
    if not profile:
        return plain
    # A profile that is damaged, or made for another mode, is passed over.
    with suppress(ImageCms.PyCMSError):
        colours = picture.convert(picture.mode.removesuffix("A"))
        srgb = ImageCms.createProfile("sRGB")
        if corrected := ImageCms.profileToProfile(colours, io.BytesIO(profile), srgb, outputMode="RGB"):
            corrected.putalpha(plain.getchannel("A"))
            return corrected
    return plain
