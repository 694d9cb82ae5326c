"""The text of a book, from a text file or an EPUB."""

import posixpath
import re
import unicodedata
import zipfile
from contextlib import closing, suppress
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from devices.archives import BoundedZip
from devices.tables import marked_encoding, read_text
from models.errors import InputError
from models.translation import _

BOOK_SUFFIXES = (".epub", ".txt")
_LARGEST_BYTES = 20 * 10**6
_BLOCK_TAGS = "p div br hr li tr dt dd pre h1 h2 h3 h4 h5 h6 blockquote section aside caption figcaption"
_GAPS = dict.fromkeys(_BLOCK_TAGS.split(), "\n") | {"td": " ", "th": " "}
_UNSEEN = {"head", "script", "style", "svg", "rt"}
# The printed edition's page numbers and the marks of footnotes would run into the words beside them.
_MARKS = {"pagebreak", "noteref", "doc-pagebreak", "doc-noteref", "pagenum"}
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")
# A line this long was wrapped, and goes on in the next.
_WRAPPED_FROM, _WRAPPED_UP_TO = 50, 100


def read_book(path: Path) -> tuple[str, list[str]]:
    """A paragraph on each line, and warnings."""
    if zipfile.is_zipfile(path):
        with closing(BoundedZip(path, _LARGEST_BYTES)) as archive:
            text, warnings = _epub_text(archive, path.name)
    else:
        raw, warnings = read_text(path, _LARGEST_BYTES)
        lines = [] if raw.startswith("%PDF") or "\0" in raw else [line.strip() for line in raw.splitlines()]
        text = "".join(
            each + (" " if _WRAPPED_FROM <= len(each) <= _WRAPPED_UP_TO else "\n") for each in lines
        )
    paragraphs = (" ".join(line.split()) for line in text.replace("\xad", "").split("\n"))
    if not (book := unicodedata.normalize("NFC", "\n".join(filter(None, paragraphs)))):
        raise InputError(_("{file} holds no text. Choose a text file or an EPUB.").format(file=path.name))
    return book, warnings


def _epub_text(archive: BoundedZip, name: str) -> tuple[str, list[str]]:
    def parsed(member: str) -> ElementTree.Element:
        try:
            return ElementTree.fromstring(archive.read(member) or b"")
        except (ElementTree.ParseError, LookupError, ValueError) as error:
            raise InputError(
                _("{file} holds no text. Choose a text file or an EPUB.").format(file=name)
            ) from error

    roots = parsed("META-INF/container.xml").findall(".//{*}rootfile")
    package = parsed(root := roots[0].get("full-path", "") if roots else "")
    items = {each.get("id"): each for each in package.findall(".//{*}item")}
    locked = unquote((archive.read("META-INF/encryption.xml") or b"").decode(errors="ignore"))
    chapters, missing = [], 0
    for reference in package.findall(".//{*}itemref"):
        item = items.get(reference.get("idref"))
        if item is None or item.get("media-type", "").startswith("image/"):
            continue
        chapter = posixpath.normpath(posixpath.join(posixpath.dirname(root), unquote(item.get("href", ""))))
        if chapter in locked:
            raise InputError(_("{file} is copy-protected (DRM), and cannot be read here.").format(file=name))
        if (content := archive.read(chapter)) is None:
            missing += 1
            continue
        # One for each, so that a tag that was left open hides no later chapter.
        (collector := _Collector()).feed(_decoded(content) + "<br/>")
        chapters.append("".join(collector.parts))
    warning = _("Parts of the book that are not in the file: {count}.").format(count=missing)
    return "\n".join(chapters), [warning] if missing else []


def _decoded(content: bytes) -> str:
    """Converters write other encodings than the format allows, and declare one that they did not use."""
    declared = _DECLARED.match(content)
    for encoding in (marked_encoding(content[:4]), declared[1].decode() if declared else "cp1252"):
        with suppress(UnicodeError, LookupError):
            return content.decode(encoding).lstrip("\ufeff")
    return content.decode(errors="replace")


class _Collector(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._unseen: list[str] = []
        """The tag that hides what follows, once for each time that it is open."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        roles = " ".join(value or "" for key, value in attrs if key in ("epub:type", "role", "class"))
        hides = tag in _UNSEEN or (tag in ("a", "span") and not _MARKS.isdisjoint(roles.split()))
        if tag in self._unseen or (hides and not self._unseen):
            self._unseen.append(tag)
        self.parts.append(_GAPS.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        if tag in self._unseen:
            self._unseen.pop()
        self.parts.append(_GAPS.get(tag, ""))

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.parts.append(re.sub(r"\s+", " ", data))
