"""Decodes running text, such as a letter or a book, whose old code page follows from its language."""

import codecs
import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from pathlib import Path

from devices.limits import require_size
from devices.tables import marked_encoding
from models.errors import InputError
from models.language.folders import LANGUAGES, rules_of
from models.language.text import MARKS
from models.translation import _

WESTERN_CODE_PAGE = "cp1252"
# No script stacks so many, and normalizing a long run takes minutes.
_HEAPED_MARKS = re.compile(f"([{MARKS}]{{8}})[{MARKS}]+")
# A terminal's colour codes, and characters that only steer the layout.
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]{0,20}m|"
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u061c\u200e\u200f\u202a-\u202e\u2060-\u2069\ud800-\udfff\ufeff\ufffc]"
)


@cache
def code_page_of(language: str) -> str:
    """Returns the code page in which Windows saved a language, given as a code such as pl or zh-TW."""
    parts = language.lower().replace("_", "-").split("-")
    if parts[0] in LANGUAGES:
        return rules_of(parts[0]).code_page
    table = tomllib.loads(files("resources").joinpath("code_pages.toml").read_text(encoding="utf-8"))
    by_language = {each: code_page for code_page, languages in table.items() for each in languages}
    return by_language.get("-".join(parts[:2])) or by_language.get(parts[0], WESTERN_CODE_PAGE)


def read_start(path: Path, size_bytes: int) -> bytes:
    """Returns up to that many bytes from the start of a file."""
    try:
        with path.open("rb") as file:
            return file.read(min(size_bytes, path.stat().st_size))
    except OSError as error:
        raise InputError(
            _("{file} cannot be read: {strerror}.").format(file=path.name, strerror=error.strerror)
        ) from error


def read_whole(path: Path, largest_bytes: int) -> bytes:
    """Returns a file's content, and refuses a file that is larger than the limit."""
    content = read_start(path, largest_bytes + 1)
    require_size(path.name, len(content), largest_bytes)
    return content


def decode_prose(content: bytes, name: str, code_page: str) -> tuple[str, list[str]]:
    """Returns the text, or nothing for a file that is not text, and a warning if the code page was needed."""
    warnings = []
    encoding = marked_encoding(content[:4])
    if encoding != "utf-8-sig":
        text = content.decode(encoding, errors="replace")
    else:
        # Line by line, since people paste old and new letters into one file.
        lines = []
        guessed = False
        for line in content.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True):
            try:
                lines.append(line.decode())
            except UnicodeDecodeError:
                lines.append(line.decode(code_page, errors="replace"))
                guessed = True
        text = "".join(lines)
        if guessed:
            warning = _(
                "{file} is not UTF-8 and was read as {encoding}; save it as UTF-8 if letters look wrong."
            )
            warnings.append(warning.format(file=name, encoding=code_page.replace("cp", "Windows-")))
    text = text.rstrip("\x1a\0")
    # Even compressed data has four zeros in a thousand bytes. Fewer are slips of an editor.
    if text.count("\0") > max(1, len(text) // 1000) or text.startswith("%PDF"):
        return "", []
    return text, warnings


def tidied(line: str) -> str:
    """Returns a line with single spaces and composed accents, and without invisible characters."""
    visible = _INVISIBLE.sub("", " ".join(line.replace("\u200b", "").split()))
    return unicodedata.normalize("NFC", _HEAPED_MARKS.sub(r"\1", " ".join(visible.split())))
