"""Makes a button's picture small and plain, and names it by its content."""

import hashlib
import io
import json
from contextlib import closing
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from devices.board_files.pictures import SIDE, Failure, PictureReader
from devices.board_files.work_limit import WorkLimit
from devices.limits import require_size
from models.errors import InputError
from models.translation import _

PICTURE_SUFFIXES = (
    *(".jpg", ".jpeg", ".jpe", ".jfif", ".mpo", ".heic", ".heif", ".hif", ".avif", ".webp"),
    *(".png", ".gif", ".bmp", ".tif", ".tiff", ".ico", ".svg", ".svgz"),
)
_LARGEST_PICTURE_BYTES = 300 * 10**6

Media = dict[str, bytes]
"""Files' contents, by the names that buttons give."""


def picture_file(path: Path) -> tuple[str, bytes]:
    require_size(path.name, path.stat().st_size, _LARGEST_PICTURE_BYTES)
    return picture_from(path.read_bytes(), path.name)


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
    return f"picture-{hashlib.sha256(png).hexdigest()[:12]}.png", png


@cache
def icon_font() -> tuple[Path, dict[str, str]]:
    """Returns the font of Material Design Icons, and each icon's character by name.

    QtAwesome carries them.
    """
    package = find_spec("qtawesome")
    fonts = Path(package.origin or "" if package else "").with_name("fonts")
    table = json.loads(next(fonts.glob("materialdesignicons6*.json")).read_bytes())
    return next(fonts.glob("materialdesignicons6*.ttf")), {
        name: chr(int(code, 16)) for name, code in table.items()
    }


@lru_cache(maxsize=256)
def icon_as_picture(icon: str) -> bytes:
    """Draws an icon as a PNG file, for other programs that do not know it by its name."""
    path, characters = icon_font()
    picture = Image.new("RGBA", (SIDE // 2,) * 2)
    font = ImageFont.truetype(str(path), SIDE // 2)
    ImageDraw.Draw(picture).text((SIDE // 4,) * 2, characters.get(icon, ""), "black", font, "mm")
    picture.save(content := io.BytesIO(), "PNG")
    return content.getvalue()
