"""Reads what each sender has newly written in saved mail: .eml and .mbox files, and mail saved as text."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from email.errors import MessageError
from email.header import decode_header, make_header
from email.parser import BytesHeaderParser
from functools import cache
from itertools import pairwise

from devices.mail.headers import values_of
from devices.mail.plain_text import HISTORY, lowered, newly_written, whole_body_of
from devices.prose import tidied
from devices.writing.passages import UNKNOWN_SENDER, Passage, unwrapped
from models.language.folders import program_wording

_LONGEST_HEAD_BYTES = 100_000
_LONGEST_HEADER = 300
_MBOX_LINE = re.compile(rb"^From \S[^\n]{0,200}\n(?=[!-9;-~]{1,80}:)", re.MULTILINE)
_RAW_HEADER = re.compile(rb"[!-9;-~]{1,80}:")
_ONLY_IN_RAW_MAIL = re.compile(rb"^(?:mime-version|message-id|received|content-type):", re.MULTILINE | re.I)
_FIELD = re.compile(r"\*?([^\W\d][\w() -]{0,24}?) ?:\*?(?!//)(.*)")
_ADDRESS = re.compile(r"[^\s<>\[\]():;,\"']+@[^\s<>\[\]():;,\"']+")
# Gmail prints the sender and the date on one line, and the recipient on the next.
_GMAIL_SENDER = re.compile(r"([^<>:]{0,80}<[^<>]+@[^<>]+>) .*\d[:.]\d\d.{0,25}(?<!:)")
_REPLY_MARKS = re.compile(r"^(?:\w{2,5} ?: ?)+")
_OUTLOOK_RULE = re.compile(r"_{20,}")
# As in [Quoted text hidden] and [image: logo].
_IN_SQUARE_BRACKETS = re.compile(r"\[[^\[\]]*\]")
_DATE_AND_TIME = re.compile(r"(?=.*\d:\d\d).*(?:\d[./-]\d{1,2}[./-]\d\d|\b(?:19|20)\d\d\b)")
_MOST_TITLE_LINES = 3
_MOST_HEADER_LINES = 40


@dataclass
class _Mail:
    """One block of header lines in a text, with the lines below it."""

    sender: str = ""
    subject: str = ""
    is_printed: bool = False
    """Its headers are laid out as Outlook and Gmail lay out those of the saved mail itself."""
    lines: list[str] = field(default_factory=list)


def is_raw_mail(start: bytes) -> bool:
    """Returns whether a file begins as an .eml or an .mbox file does."""
    head = re.split(rb"\r?\n\r?\n", start, maxsplit=1)[0]
    return bool(_MBOX_LINE.match(start) or (_RAW_HEADER.match(head) and _ONLY_IN_RAW_MAIL.search(head)))


def raw_mails(content: bytes, code_page: str) -> Iterator[Passage]:
    """Yields the mail of an .eml file, or each of an .mbox file."""
    starts = [found.end() for found in _MBOX_LINE.finditer(content)] if _MBOX_LINE.match(content) else [0]
    for start, next_start in pairwise([*starts, None]):
        raw = content[start : content.rfind(b"From ", start, next_start) if next_start else None]
        head = BytesHeaderParser().parsebytes(raw[:_LONGEST_HEAD_BYTES])
        sender = " ".join(values_of(head, "from"))[:_LONGEST_HEADER]
        with suppress(MessageError, ValueError, LookupError):
            sender = str(make_header(decode_header(sender)))
        # An .mbox file escapes a line that begins with "From".
        body = whole_body_of(raw.replace(b"\n>From ", b"\nFrom ") if start else raw, code_page)
        above_quoted_headers = _split(body.text.split("\n"))[0].lines
        yield _passage(_Mail(sender or UNKNOWN_SENDER, lines=above_quoted_headers), wrapped=True)


def mails_in_lines(lines: list[str], wrapped: bool) -> list[Passage]:
    """Returns the mails in a text without those that they quote. Text without headers is one passage."""
    first, *others = _split(lines)
    if others and _is_title(first.lines, others[0]):
        first, *others = others
    saved = [first]
    for previous, mail in pairwise([first, *others]):
        if not _is_quoted(mail, previous, saved[-1]):
            saved.append(mail)
    return [_passage(mail, wrapped) for mail in saved]


def _is_title(lines: list[str], following: _Mail) -> bool:
    """Returns whether the lines above the first headers are a page's title, and not an answer."""
    filled = [line for line in lines if line]
    # Outlook prints the owner's name and a rule above a mail.
    if not filled or (len(filled) <= 2 and filled[0] == _name_and_address(following.sender)[0]):
        return True
    if (
        HISTORY.fullmatch(lowered(filled[-1]))
        or _OUTLOOK_RULE.fullmatch(filled[-1])
        or not following.is_printed
    ):
        return False
    is_short = len(filled) <= _MOST_TITLE_LINES and not any(line.endswith((".", "!", "?")) for line in filled)
    return is_short or "@" in " ".join(filled[:2])


def _is_quoted(mail: _Mail, previous: _Mail, saved: _Mail) -> bool:
    """Returns whether a mail is quoted by the last saved one. In doubt its sender is asked about."""
    above = next((line for line in reversed(previous.lines) if line), "")
    if HISTORY.fullmatch(lowered(above[:_LONGEST_HEADER])):
        return True
    if not saved.sender or (saved.is_printed and not mail.is_printed):
        return True
    if _name_and_address(mail.sender)[0] == _name_and_address(saved.sender)[0]:
        return False
    answered = _REPLY_MARKS.sub("", previous.subject)
    is_answered = answered != previous.subject and answered == _REPLY_MARKS.sub("", mail.subject)
    return is_answered or bool(_OUTLOOK_RULE.fullmatch(above))


def _split(raw_lines: list[str]) -> list[_Mail]:
    """Divides a text at each block of headers. The first part is what stands above them all."""
    lines = list(map(tidied, raw_lines))
    mails = [_Mail()]
    place = 0
    while place < len(lines):
        if block := _headers_at(place, lines, raw_lines):
            mail, place = block
            mails.append(mail)
        else:
            mails[-1].lines.append(lines[place])
            place += 1
    return mails


def _headers_at(start: int, lines: list[str], raw_lines: list[str]) -> tuple[_Mail, int] | None:
    """Returns the mail whose headers begin at that line, and where they end. They must name a sender."""
    values: dict[str, str] = {}
    gmail = _GMAIL_SENDER.fullmatch(lines[start][:_LONGEST_HEADER]) if "@" in lines[start] else None
    if gmail:
        values["sender"] = gmail[1]
    elif not _known_field(lines[start]):
        return None
    key = "sender"
    end = start + len(values)
    for place in range(end, min(len(lines), start + _MOST_HEADER_LINES)):
        line = lines[place]
        if not line:
            continue
        if known := _known_field(line):
            if known[0] in values:
                break
            key = known[0]
            values[key] = known[1]
        elif place > end:
            break
        elif not values[key] or values[key].endswith((",", ";")) or raw_lines[place][0] in " \t":
            # Thunderbird puts a value below its name, and a long one is wrapped.
            values[key] = f"{values[key]} {line}".strip()
        elif not _FIELD.fullmatch(line[:_LONGEST_HEADER]):
            break
        end = place + 1
    if "sender" not in values or len(values) < 2:
        return None
    is_printed = bool(gmail) or ":\t" in raw_lines[start]
    return _Mail(values["sender"] or UNKNOWN_SENDER, values.get("subject", ""), is_printed), end


def _known_field(line: str) -> tuple[str, str] | None:
    """Returns a header line's key and value. The sender and the subject have one key in all languages."""
    found = _FIELD.fullmatch(line[:_LONGEST_HEADER])
    if found and (key := _header_keys().get(lowered(found[1]))):
        return key, found[2].strip()
    return None


@cache
def _header_keys() -> dict[str, str]:
    keys = {name: key for key in ("sender", "subject") for name in program_wording(f"{key}_headers")}
    return keys | {name: name for name in program_wording("other_headers")}


def _name_and_address(sender: str) -> tuple[str, str]:
    """Splits such forms as `"Ann" <ann@home.test>` and `Ann [mailto:ann@home.test]`."""
    sender = tidied(sender[:_LONGEST_HEADER])
    found = _ADDRESS.search(sender)
    if not found:
        return sender.strip("\"' ") or UNKNOWN_SENDER, ""
    name = sender[: found.start()].removesuffix("mailto:").strip("\"'<[( ")
    return name or found[0].lower(), found[0].lower()


def _passage(mail: _Mail, wrapped: bool) -> Passage:
    if not mail.sender:
        lines = newly_written(mail.lines, is_mail=False)
        return Passage(unwrapped(lines) if wrapped else "\n".join(lines))
    lines = _without_attributions(mail.lines)
    name, address = _name_and_address(mail.sender)
    # A signature without "--" begins with the sender's full name.
    if " " in name and name in lines[1:]:
        lines = lines[: lines.index(name, 1)]
    lines = ["" if _IN_SQUARE_BRACKETS.fullmatch(line) else line for line in lines]
    return Passage(unwrapped(lines) if wrapped else "\n".join(lines), name, address)


def _without_attributions(lines: list[str]) -> list[str]:
    """Returns the newly written lines, also where a quotation is introduced in words that are not known.

    This cuts more readily than the reading of the patient's post, in which no sentence may go missing.
    """
    kept = newly_written(lines)
    filled = [place for place, line in enumerate(lines[: len(kept)]) if line]
    for place, following in pairwise(filled):
        line = lines[place][:_LONGEST_HEADER]
        names_a_mail = "@" in line and bool(_DATE_AND_TIME.match(line))
        if lines[following].startswith(">"):
            if names_a_mail or line.endswith(":"):
                kept[place] = ""
        # GroupWise begins this line with ">>>", and marks none of those below it.
        elif names_a_mail and (kept[place] or line.startswith(">>> ")) and kept[following]:
            return kept[:place]
    return kept
