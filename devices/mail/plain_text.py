"""Turns a mail into the plain text that its sender has newly written. Nothing in it is fetched or run."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from email import message_from_bytes
from email.message import Message
from email.policy import Compat32
from html.parser import HTMLParser
from itertools import groupby, islice, takewhile
from typing import cast

from models.language.folders import program_wording

_LONGEST_TEXT = 10_000
_LARGEST_PART_BYTES = 200_000
_MOST_PARTS = 50
_LONGEST_MARK = 300
_LONGEST_HEADER = 1000
# The parser's time grows with the lines, the parts and their depth.
_MOST_OF = {b"\n": 125_000, b"\r": 125_000, b"\n--": 500, b"multipart/": 12}
_BYTES_OF_A_DENSE_MAIL = 30_000
_MOST_ACCENTS = 4
# A line this long was wrapped, and goes on in the next.
_WRAPPED_FROM, _WRAPPED_UP_TO = 60, 80
_SIGNATURE_FILES = (
    "application/pgp-signature",
    "application/pkcs7-signature",
    "application/x-pkcs7-signature",
)

_BLOCK_TAGS = {"p", "div", "br", "hr", "li", "tr", "pre", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN_TAGS = {"title", "script", "style", "svg", "template"}

_DEVICE = r"(iphone|ipad|android|galaxy|samsung|huawei|smartphone|outlook|yahoo mail|mail for windows)"
# These match a line in lower case.
_WHO_WROTE = re.compile(rf"(?=.*\d)({'|'.join(program_wording('who_wrote'))}):")
_SIGNATURE = re.compile("|".join(program_wording("signatures")).replace("DEVICE", _DEVICE))
HISTORY = re.compile("|".join(program_wording("history")))
"""The line above a mail that is quoted or passed on whole."""
_HISTORY_FIELD = re.compile(rf"\*?({'|'.join(program_wording('history_fields'))}) ?:")
_TIME_OR_ADDRESS = re.compile(r"\d:\d\d|@")
_RULE = re.compile(r"[-_=*]{4,}")


@dataclass(frozen=True)
class Body:
    """What a mail says."""

    text: str
    """A paragraph on each line."""
    attached: bool = False
    """Something came with it that is not text, such as a picture."""
    shortened: bool = False


class _ShortHeaders(Compat32):
    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        name, value = super().header_source_parse(sourcelines)
        return name, value[:_LONGEST_HEADER]


def body_of(raw: bytes) -> Body:
    """Reads a whole mail. The work is bounded whatever it holds, since the engine shares the interpreter."""
    whole = whole_body_of(raw)
    lines = whole.text.split("\n")
    # A mail that only passes another on would be left empty.
    text = _paragraphs(newly_written(lines)) or _paragraphs([] if whole.attached else lines)
    return Body(text[:_LONGEST_TEXT], whole.attached, whole.shortened or len(text) > _LONGEST_TEXT)


def whole_body_of(raw: bytes, code_page: str = "cp1252") -> Body:
    """Returns a mail's lines with all that it quotes. The code page is for parts that declare none."""
    lower_case = raw.lower()
    shortened = any(lower_case.count(mark) > most for mark, most in _MOST_OF.items())
    mail = message_from_bytes(raw[:_BYTES_OF_A_DENSE_MAIL] if shortened else raw, policy=_ShortHeaders())
    texts = []
    attached = False
    room = _LARGEST_PART_BYTES
    for part in islice(_parts(mail), _MOST_PARTS):
        kind = part.get_content_type()
        # A multipart whose boundary is missing has only text.
        is_text = kind in ("text/plain", "text/html") or kind.startswith("multipart/")
        if not is_text or part.get_content_disposition() == "attachment":
            attached = attached or kind not in _SIGNATURE_FILES
            continue
        content = cast(bytes, part.get_payload(decode=True) or b"")
        # A cut in the middle of a character would make the whole look like another charset.
        kept = content[:room].rstrip(bytes(range(128, 256))) if len(content) > room else content
        text = _decoded(kept, part.get_content_charset(), code_page)
        shortened = shortened or len(content) > room
        room = max(0, room - len(content))
        texts.append(text_of_html(text) if kind == "text/html" else text)
    lines = [" ".join(line.split()) for line in printable("\n\n".join(texts)).split("\n")]
    return Body("\n".join(lines), attached, shortened)


def printable(text: str) -> str:
    """Drops control characters, which could steer the speech synthesizer or turn the writing round."""
    lines = text.replace("\t", " ").replace("\ufffc", "").splitlines()
    kept = ("".join(c for c in line if unicodedata.category(c) not in ("Cc", "Cf", "Cs")) for line in lines)
    # Normalizing a long run of accents would hold every thread up for seconds.
    runs = groupby("\n".join(kept), lambda c: unicodedata.category(c).startswith("M"))
    few = ("".join(islice(run, _MOST_ACCENTS) if accents else run) for accents, run in runs)
    return unicodedata.normalize("NFC", "".join(few))


def _parts(part: Message) -> Iterator[Message]:
    """Yields the parts that hold content. Of alternatives it takes the plain one, unless that is empty."""
    if part.get_content_maintype() != "multipart" or not part.is_multipart():
        yield part
        return
    children = cast(list[Message], part.get_payload())
    if part.get_content_subtype() != "alternative":
        for child in children:
            yield from _parts(child)
        return
    plain = [each for each in children if each.get_content_type() == "text/plain"]
    written = [each for each in plain if cast(bytes, each.get_payload(decode=True)).strip()]
    richest = [each for child in children[-1:] for each in _parts(child)]
    # A picture in the text is only in the richest form.
    yield from (
        [written[0], *(p for p in richest if p.get_content_maintype() != "text")] if written else richest
    )


def _decoded(content: bytes, charset: str | None, code_page: str) -> str:
    # These two decode too, but are no character sets, and can take very long.
    declared = charset if charset and not re.search("punycode|idna", charset) else "utf-8"
    for encoding in ("cp1252" if declared == "iso-8859-1" else declared, "utf-8"):
        with suppress(ValueError, LookupError):
            return content.decode(encoding)
    return content.decode(code_page, errors="replace")


def text_of_html(html: str) -> str:
    """Returns the visible text of a page, with ">" before what it quotes."""
    collector = _Collector()
    # The parser gives up on some broken declarations and references. What came before them is kept.
    with suppress(AssertionError, ValueError):
        collector.feed(f"{html}<br>")
    return "".join(collector.parts)


class _Collector(HTMLParser):
    """Collects the visible text, and marks what is quoted as a plain mail would."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._unseen = ""
        self._quotes = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN_TAGS and not self._unseen:
            self._unseen = tag
        if tag == "blockquote":
            self._quotes += 1
        self._separate(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        if tag == "blockquote":
            self._quotes = max(0, self._quotes - 1)
        self._separate(tag)

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.parts.append(re.sub(r"\s+", " ", data))

    def _separate(self, tag: str) -> None:
        if tag in _BLOCK_TAGS:
            self.parts.append("\n\n> " if self._quotes else "\n\n")
        elif tag in ("td", "th"):
            self.parts.append(" ")


def newly_written(lines: list[str], is_mail: bool = True) -> list[str]:
    """Drops quoted lines, and all from a signature or an unquoted history on. Answers between quotes stay.

    Other text may be a diary or many mails in a row. There a signature ends at the next empty line, and
    "On 3 May he wrote:" begins a history only with a time or an address.
    """
    filled = [place for place, line in enumerate(lines) if line]
    marks = [lowered(lines[place][:_LONGEST_MARK]) for place in filled] + ["", ""]
    kept = list(lines)
    for index, place in enumerate(filled):
        line, following = marks[index : index + 2]
        span = _attribution_lines(line, following)
        if _begins_history(line, following):
            return kept[:place]
        if _SIGNATURE.fullmatch(line):
            if is_mail:
                return kept[:place]
            for each in takewhile(kept.__getitem__, range(place, len(kept))):
                kept[each] = ""
        if span and not marks[index + span].startswith(">"):
            if is_mail or _TIME_OR_ADDRESS.search(" ".join(marks[index : index + span])):
                return kept[:place]
            continue
        if span or line.startswith(">") or _RULE.fullmatch(line):
            for each in filled[index : index + (span or 1)]:
                kept[each] = ""
    return kept


def lowered(line: str) -> str:
    """Returns the line in lower case, in which İ stays one letter."""
    return line.replace("İ", "i").lower()


def _begins_history(line: str, following: str) -> bool:
    return bool(HISTORY.fullmatch(line) or (_HISTORY_FIELD.match(line) and _HISTORY_FIELD.match(following)))


def _attribution_lines(line: str, following: str) -> int:
    """Returns how many lines "On …, someone wrote:" takes from here on. It may have been wrapped."""
    if line.endswith(":") and _WHO_WROTE.fullmatch(line):
        return 1
    whole = f"{line} {following}"
    wrapped = following.endswith(":") and _TIME_OR_ADDRESS.search(whole)
    return 2 if wrapped and not _WHO_WROTE.fullmatch(following) and _WHO_WROTE.fullmatch(whole) else 0


def _paragraphs(lines: list[str]) -> str:
    text = "".join(line + (" " if _WRAPPED_FROM <= len(line) <= _WRAPPED_UP_TO else "\n") for line in lines)
    return "\n".join(filter(None, (line.strip() for line in text.split("\n"))))
