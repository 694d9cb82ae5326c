"""The text of a book, from a text file or an EPUB."""

import posixpath
import re
from collections import Counter
from contextlib import closing, suppress
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from devices.archives import BoundedZip
from devices.prose import code_page_of, decode_prose, read_start, read_whole, tidied
from devices.tables import marked_encoding
from models.errors import InputError
from models.translation import _

BOOK_SUFFIXES = (".epub", ".txt")
_LARGEST_BYTES = 20 * 10**6
_BLOCK_TAGS = "p div br hr li tr dt dd pre h1 h2 h3 h4 h5 h6 blockquote section aside caption figcaption"
_GAPS = dict.fromkeys(_BLOCK_TAGS.split(), "\n") | {"td": " ", "th": " "}
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_RUBY_READINGS = {"rt", "rp", "rtc"}
_UNSEEN = {"title", "script", "style", "svg", *_RUBY_READINGS}
# The numbers of pages, lines and verses and the marks of footnotes would run into the words beside them.
_MARK_ROLE = re.compile(
    r"(?:\b|_)(?:(?:l|ln|line|verse|v|page|pg|p)[-_]?(?:num|number|no|nr)|page[-_]?(?:break|marker)|ln"
    r"|backlink|(?:foot|end|f)?(?:note|n)[-_]?(?:ref|reference|anchor|link|mark|marker|call|back))(?:\b|_|\d)",
    re.IGNORECASE,
)
_MARK_TEXT = re.compile(
    r"[\[({]?(?:(?:[^\W\d]{1,6}\.? ?)?\d{1,5}[a-z]?"
    r"|(?:p\w{0,3}\.? )?[ivxlc]{1,8}|[a-z]|[*†‡§↩↑\ufe0e]{1,3})\.?[\])}]?",
    re.IGNORECASE,
)
_MOST_PARTS_OF_A_MARK = 30
_LONGEST_MARK = 100
# The parser fails on marked sections that it does not know, and drops the text of those that it knows.
_MARKED_SECTION = re.compile(r"<!\[(?:(?:end)?if[^<>]{0,100}>|\w{0,20}\[?)|\]\]>")
# Punycode and IDNA decode too, but are no character sets, and can take very long.
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["'](?i:(?!punycode|idna))([\w-]+)""")
# A line this long was wrapped, and goes on in the next.
_WRAPPED_FROM, _WRAPPED_UP_TO = 50, 100


def read_book(path: Path, language: str = "") -> tuple[str, list[str]]:
    """Returns a paragraph on each line, and warnings. The language tells the code page of an old file."""
    code_page = code_page_of(language)
    if read_start(path, 4) == b"PK\x03\x04":
        with closing(BoundedZip(path, _LARGEST_BYTES)) as archive:
            text, warnings = _epub_text(archive, path.name, code_page)
    else:
        raw, warnings = decode_prose(read_whole(path, _LARGEST_BYTES), path.name, code_page)
        lines = [] if raw.startswith("{\\rtf") else [line.strip() for line in raw.splitlines()]
        text = "".join(
            each + (" " if _WRAPPED_FROM <= len(each) <= _WRAPPED_UP_TO else "\n") for each in lines
        )
    if not (book := "\n".join(filter(None, map(tidied, text.split("\n"))))):
        raise InputError(_("{file} holds no text. Choose a text file or an EPUB.").format(file=path.name))
    return book, warnings


def _epub_text(archive: BoundedZip, name: str, code_page: str) -> tuple[str, list[str]]:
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
    chapters = []
    missing = 0
    damaged = 0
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
        collector = _Collector()
        if not collector.read_all(_decoded(content, code_page)):
            damaged += 1
        chapters.append("".join(collector.parts))
    warnings = []
    if missing:
        warnings.append(_("Parts of the book that are not in the file: {count}.").format(count=missing))
    if damaged:
        warnings.append(_("Parts of the book that are damaged and end early: {count}.").format(count=damaged))
    return "\n".join(chapters), warnings


def _decoded(content: bytes, code_page: str) -> str:
    """Decodes a document of a book.

    Converters write other encodings than the format allows, and declare one that they did not use.
    """
    declared = _DECLARED.match(content)
    for encoding in (marked_encoding(content[:4]), declared[1].decode() if declared else code_page):
        with suppress(UnicodeError, LookupError):
            return content.decode(encoding).lstrip("\ufeff")
    return content.decode(errors="replace")


@dataclass(frozen=True)
class _Element:
    """An element that is open, with the number of parts that were collected before it."""

    tag: str
    start: int
    has_mark_role: bool
    is_link: bool


class _Collector(HTMLParser):
    """Collects a chapter's text. An element is left out only when it closes, so an open one hides nothing."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._open: list[_Element] = []
        self._open_tags: Counter[str] = Counter()
        self._last_superscript = -1

    def read_all(self, chapter: str) -> bool:
        """Returns whether it was read to its end. A comment or a script that never closes prevents that."""
        try:
            self.feed(_MARKED_SECTION.sub("", chapter) + "<br/>")
        except (AssertionError, ValueError):
            return False
        return not self.rawdata

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        roles = " ".join(value or "" for key, value in attrs if key in ("epub:type", "role", "class"))
        is_link = tag == "a" and "#" in (dict(attrs).get("href") or "")
        self._add_gap(tag)
        self._open.append(_Element(tag, len(self.parts), bool(_MARK_ROLE.search(roles)), is_link))
        self._open_tags[tag] += 1
        if tag == "sup":
            self._last_superscript = len(self.parts)

    def handle_endtag(self, tag: str) -> None:
        while self._open_tags[tag]:
            element = self._open.pop()
            self._open_tags[element.tag] -= 1
            # HTML lets a reading end with its ruby.
            is_closed = element.tag == tag or (tag == "ruby" and element.tag in _RUBY_READINGS)
            if is_closed and (element.tag in _UNSEEN or self._is_mark(element)):
                del self.parts[element.start :]
            if element.tag == tag:
                break
        self._add_gap(tag)

    def handle_data(self, data: str) -> None:
        self.parts.append(re.sub(r"\s+", " ", data))

    def _add_gap(self, tag: str) -> None:
        if tag in _GAPS:
            self.parts.append(_GAPS[tag])

    def _is_mark(self, element: _Element) -> bool:
        """Returns whether it holds only a number or a sign, and is named as a mark or links to a note."""
        if not (element.has_mark_role or element.is_link):
            return False
        if len(self.parts) - element.start > _MOST_PARTS_OF_A_MARK:
            return False
        text = "".join(part[:_LONGEST_MARK] for part in self.parts[element.start :]).strip()
        if not _MARK_TEXT.fullmatch(text):
            return False
        if element.has_mark_role:
            # A heading such as "Chapter 2" often has the class "pagebreak".
            return element.tag not in _HEADINGS and not (
                element.tag in _GAPS and re.match(r"[^\W\d]{4}", text)
            )
        # The link in "see page 12" is part of its sentence.
        follows_a_word = element.start > 0 and bool(self.parts[element.start - 1][-1:].strip())
        is_raised = self._open_tags["sup"] > 0 or self._last_superscript >= element.start
        return follows_a_word or is_raised or text.startswith("[")
