"""Draws SVG files with resvg, after rewriting them so that they refer to nothing outside themselves.

Qt's own renderer is not used: it opens the files that a drawing names, and knows only a part of SVG.
"""

import gzip
import io
import json
import re
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

import resvg_py
from fontTools.ttLib import TTFont
from PIL import Image

from devices.board_files.data_uris import data_of, data_uri
from devices.board_files.photos import photo_megapixels, small_photo

_LARGEST_CHARACTERS = 20 * 10**6
_DEEPEST_ELEMENT = 200
_DEEPEST_DRAWING = 3
_EMBEDDED_SIDE = 1600
_GZIP = b"\x1f\x8b"
_UNSEEN = {"script", "foreignObject", "metadata"}
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")
_FONT_FACE = re.compile(r"@font-face\s*\{([^{}]*)\}")
_FONT_FAMILY = re.compile(r"""font-family\s*:\s*["']?([^;"']+)""")
_FONT_DATA = re.compile(r"""url\(\s*["']?(data:[^"')]+)""")
_FALLBACK_FAMILY = "DejaVu Sans"


def is_drawing(content: bytes) -> bool:
    """Returns whether the content is XML or packed, as no picture made of pixels is."""
    start = content[:1000].decode(json.detect_encoding(content), errors="replace")
    return content.startswith(_GZIP) or start.lstrip().startswith("<")


def drawing_megapixels(content: bytes) -> float:
    """Returns how many pixels must be decoded for the photos inside the drawing, from their headers."""
    sizes = []

    def measure(photo: bytes) -> bytes:
        sizes.append(photo_megapixels(photo))
        return b""

    SafeDrawing(content, measure)
    return float(sum(sizes))


def small_drawing(content: bytes, side: int) -> Image.Image:
    """Returns the drawing as pixels, of which its longer side has `side`."""
    drawing = SafeDrawing(content)
    with TemporaryDirectory() as folder:
        fonts = [_fallback_font(), *_embedded_fonts(drawing.text, Path(folder))] if drawing.has_words else []
        png = resvg_py.svg_to_bytes(
            svg_string=drawing.text,
            width=side,
            height=side,
            dpi=96,
            skip_system_fonts=not drawing.has_words,
            font_files=[str(path) for path in fonts],
            font_family=_FALLBACK_FAMILY,
            serif_family=_FALLBACK_FAMILY,
            sans_serif_family=_FALLBACK_FAMILY,
        )
    picture = Image.open(io.BytesIO(png)).convert("RGBA")
    if not picture.getbbox():
        raise ValueError("The drawing shows nothing.")
    return picture


def _embedded_png(photo: bytes) -> bytes:
    png = io.BytesIO()
    small_photo(photo, _EMBEDDED_SIDE).save(png, "PNG", compress_level=1)
    return png.getvalue()


class SafeDrawing:
    """An SVG file as plain text, with its entities expanded and without any link that leaves it.

    resvg follows `href` alone. It reads `url()` only as an id, and ignores `@import`.
    """

    def __init__(
        self, content: bytes, as_png: Callable[[bytes], bytes] = _embedded_png, nesting: int = 1
    ) -> None:
        """Rewrites the drawing into `text`. `as_png` converts each photo inside it."""
        if nesting > _DEEPEST_DRAWING:
            raise ValueError("Drawings lie too deep within each other.")
        self.has_words = False
        self._as_png = as_png
        self._nesting = nesting
        self._written = io.StringIO()
        self._prefix = ""
        self._open: list[str] = []
        """The elements around the parser's place. One that is left out has no name."""
        # Without namespaces, which many files forget to declare. Expat loads no external entity unless it is
        # given a handler for them, and stops when entities multiply the text a hundredfold.
        parser = expat.ParserCreate()
        # Unknown entities, such as HTML's, are then passed over.
        parser.UseForeignDTD(True)
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.Parse(_decoded(content).strip("\0 \t\r\n"), True)
        self.text = self._written.getvalue()

    def _start(self, name: str, given: dict[str, str]) -> None:
        prefix, _colon, tag = name.rpartition(":")
        if len(self._open) >= _DEEPEST_ELEMENT:
            raise ValueError("Elements lie too deep within each other.")
        if not self._open:
            self._prefix = prefix
        elif not self._open[-1] or tag in _UNSEEN or prefix not in ("", "svg", self._prefix):
            self._open.append("")
            return
        attributes = {
            key: value
            for key, value in given.items()
            if key == "xml:space" or (":" not in key and key not in ("xmlns", "href"))
        }
        link = next((value.strip() for key, value in given.items() if key.rpartition(":")[2] == "href"), "")
        if tag in ("image", "feImage") and link.startswith("data:"):
            attributes["href"] = self._embedded(data_of(link))
        # To resvg, an image's "#name" is a file. So is a filter's, unless some element has that id.
        elif tag not in ("image", "feImage") and link.startswith("#"):
            attributes["href"] = link
        if not self._open:
            attributes["xmlns"] = "http://www.w3.org/2000/svg"
        self.has_words |= tag == "text"
        self._open.append(tag)
        self._write(f"<{tag}{''.join(f' {key}={quoteattr(value)}' for key, value in attributes.items())}>")

    def _end(self, _name: str) -> None:
        if tag := self._open.pop():
            self._write(f"</{tag}>")

    def _characters(self, text: str) -> None:
        if self._open[-1]:
            self._write(escape(text))

    def _write(self, text: str) -> None:
        self._written.write(text)
        if self._written.tell() > _LARGEST_CHARACTERS:
            raise MemoryError

    def _embedded(self, content: bytes) -> str:
        if is_drawing(content):
            inner = SafeDrawing(content, self._as_png, self._nesting + 1)
            self.has_words |= inner.has_words
            return data_uri("image/svg+xml", inner.text.encode())
        return data_uri("image/png", self._as_png(content))


def _decoded(content: bytes) -> str:
    if content.startswith(_GZIP):
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(_LARGEST_CHARACTERS + 1)
    if len(content) > _LARGEST_CHARACTERS:
        raise MemoryError
    try:
        # The bytes come first, since a file that was saved again often declares its earlier encoding.
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        declared = _DECLARED_ENCODING.search(content[:200])
        return content.decode(declared[1].decode() if declared else "cp1252", errors="replace")


def _embedded_fonts(text: str, folder: Path) -> list[Path]:
    """Saves the fonts of `@font-face` rules, which resvg takes only as files and by their own names."""
    paths: list[Path] = []
    for rule in _FONT_FACE.findall(text):
        family = _FONT_FAMILY.search(rule)
        data = _FONT_DATA.search(rule)
        if not (family and data):
            continue
        # The words are drawn in another font if this one cannot be read, for whatever reason.
        with suppress(Exception):
            font = TTFont(io.BytesIO(data_of(data[1])))
            font.flavor = None
            font["name"].names = []
            # The family, and the name for PostScript.
            for name_id in (1, 6):
                font["name"].setName(family[1].strip(), name_id, platformID=3, platEncID=1, langID=0x409)
            path = folder / f"{len(paths)}.ttf"
            font.save(path)
            paths.append(path)
    return paths


def _fallback_font() -> Path:
    """Returns a font that Matplotlib carries, since resvg leaves out words whose font the system lacks."""
    package = find_spec("matplotlib")
    return Path(package.origin or "" if package else "").parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"
