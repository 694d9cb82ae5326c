"""Pictures and recordings, made small and plain, and named by their content."""

import hashlib
import io
import json
from contextlib import closing
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import soundfile
from PIL import Image, ImageDraw, ImageFont

from devices.board_files.pictures import SIDE, Failure, PictureReader
from devices.board_files.work_limit import WorkLimit
from devices.limits import require_size
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_LARGEST_BYTES = 50 * 10**6
LONGEST_RECORDING_S = 60.0
PICTURE_SUFFIXES = (
    *(".jpg", ".jpeg", ".jpe", ".jfif", ".mpo", ".heic", ".heif", ".hif", ".avif", ".webp"),
    *(".png", ".gif", ".bmp", ".tif", ".tiff", ".ico", ".svg", ".svgz"),
)
_LARGEST_PICTURE_BYTES = 300 * 10**6
_PEAK = 0.9

Media = dict[str, bytes]
"""Files' contents, by the names that buttons give."""


def picture_file(path: Path) -> tuple[str, bytes]:
    require_size(path.name, path.stat().st_size, _LARGEST_PICTURE_BYTES)
    return picture_from(path.read_bytes(), path.name)


def recording_file(path: Path) -> tuple[str, bytes]:
    require_size(path.name, path.stat().st_size, _LARGEST_BYTES)
    return recording_from(path.read_bytes(), path.name)


def picture_from(content: bytes, name: str) -> tuple[str, bytes]:
    """Returns the picture's name and content as it is kept. A photograph loses its place and date."""
    with closing(PictureReader(WorkLimit(name))) as reader:
        png = reader.png(content, reader.megapixels(content))
    if isinstance(png, bytes):
        return named_picture(png)
    if png is Failure.TOO_LARGE:
        raise InputError(
            _("{file} is too large or too intricate a picture. Save a smaller copy as JPEG.").format(
                file=name
            )
        )
    raise InputError(_("{file} cannot be read as a picture. Save it as PNG or JPEG.").format(file=name))


def named_picture(png: bytes) -> tuple[str, bytes]:
    return _named("picture", png, "png")


def recording_from(content: bytes, name: str) -> tuple[str, bytes]:
    try:
        with soundfile.SoundFile(io.BytesIO(content)) as file:
            rate_hz = file.samplerate
            if file.frames > LONGEST_RECORDING_S * rate_hz or not 4000 <= rate_hz <= 384_000:
                raise InputError(
                    _("{file} must last at most {longest_file_s:g} s, at 4 to 384 kHz.").format(
                        file=name, longest_file_s=LONGEST_RECORDING_S
                    )
                )
            channels = np.nan_to_num(file.read(always_2d=True))
    except soundfile.SoundFileError as error:
        raise InputError(
            _("{file} cannot be read as a sound. Save it as a WAV file.").format(file=name)
        ) from error
    # The louder channel, since a sum could cancel.
    return recording_of(
        channels[:, channels.std(axis=0).argmax()] if len(channels) else np.zeros(1), rate_hz, name
    )


def recording_of(samples: Floats, rate_hz: float, name: str) -> tuple[str, bytes]:
    """As loud as speech, and without the silence around it."""
    if not len(samples) or samples.std() < 1e-4:
        raise InputError(_("{file} is silent.").format(file=name))
    size = np.abs(samples)
    loud, margin = np.flatnonzero(size > 0.02 * size.max()), round(0.1 * rate_hz)
    kept = samples[max(0, loud[0] - margin) : loud[-1] + margin] * _PEAK / size.max()
    # A microphone stops a little late, and a longer file could not be imported again.
    kept = kept[: int(LONGEST_RECORDING_S * round(rate_hz))]
    soundfile.write(content := io.BytesIO(), kept, round(rate_hz), "PCM_16", format="WAV")
    return _named("recording", content.getvalue(), "wav")


@cache
def icon_font() -> tuple[Path, dict[str, str]]:
    """Material Design Icons, and each one's character by its name. QtAwesome carries them."""
    package = find_spec("qtawesome")
    fonts = Path(package.origin or "" if package else "").with_name("fonts")
    table = json.loads(next(fonts.glob("materialdesignicons6*.json")).read_bytes())
    return next(fonts.glob("materialdesignicons6*.ttf")), {
        name: chr(int(code, 16)) for name, code in table.items()
    }


@lru_cache(maxsize=256)
def icon_as_picture(icon: str) -> bytes:
    """For other programs, which do not know it by its name."""
    path, characters = icon_font()
    picture, font = Image.new("RGBA", (SIDE // 2,) * 2), ImageFont.truetype(str(path), SIDE // 2)
    ImageDraw.Draw(picture).text((SIDE // 4,) * 2, characters.get(icon, ""), "black", font, "mm")
    picture.save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def _named(kind: str, content: bytes, suffix: str) -> tuple[str, bytes]:
    return f"{kind}-{hashlib.sha256(content).hexdigest()[:12]}.{suffix}", content
