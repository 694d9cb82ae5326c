"""Tells from its content what kind of writing a file holds, and reads it into passages."""

import codecs
import re
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from devices.archives import BoundedZip
from devices.limits import LARGEST_TEXT_BYTES
from devices.mail.plain_text import text_of_html
from devices.prose import code_page_of, decode_prose, read_start, read_whole
from devices.writing.chats import (
    json_messages,
    stamped_messages,
    telegram_page_messages,
    transcript_messages,
    without_stamp,
)
from devices.writing.documents import document_text, rtf_text
from devices.writing.passages import UNKNOWN_SENDER, Passage
from devices.writing.saved_mail import is_raw_mail, mails_in_lines, raw_mails
from devices.writing.turns import looks_like_a_chat, timed_turns
from models.errors import InputError
from models.translation import _

WRITING_SUFFIXES = (".txt", ".md", ".docx", ".odt", ".rtf", ".eml", ".mbox", ".zip", ".json", ".html", ".htm")
_LARGEST_BYTES = 20 * 10**6
_MOST_LINES = 500_000
_START_BYTES = 20_000
# The other files in an export are what people have sent each other.
_CHAT_MEMBER = re.compile(r"(?i)(?:.*/)?(?:[^/]*\.txt|(?:result|messages?[_\d]*)\.(?:json|html))")
_PAGE = re.compile(r"(?i)<(?:!doctype html|html|head|body|meta|div|p)\b")


def read_passages(path: Path, language: str) -> tuple[Iterator[Passage], list[str]]:
    """Returns the passages of a file, and warnings. A mailbox is read as its passages are taken."""
    code_page = code_page_of(language)
    start = read_start(path, _START_BYTES).removeprefix(codecs.BOM_UTF8)
    if is_raw_mail(start):
        return raw_mails(read_whole(path, LARGEST_TEXT_BYTES).removeprefix(codecs.BOM_UTF8), code_page), []
    if start.startswith(b"PK\x03\x04"):
        with closing(BoundedZip(path, _LARGEST_BYTES)) as archive:
            passages, warnings = _in_zip(archive, path.name, code_page)
    else:
        passages, warnings = _in_text(read_whole(path, _LARGEST_BYTES), path.name, code_page)
    # Text without a sender is learnt without a question, so a doubtful one gets a sender to be asked about.
    if any(not each.sender and looks_like_a_chat(each.text) for each in passages):
        passages = [each if each.sender else Passage(each.text, UNKNOWN_SENDER) for each in passages]
        doubt = _(
            "{file} looks like a chat, but its senders cannot be told apart, so all of it is listed under "
            "“?”. Learn from it only if the patient wrote it all."
        )
        warnings.append(doubt.format(file=path.name))
    return iter(passages), warnings


def _in_zip(archive: BoundedZip, name: str, code_page: str) -> tuple[list[Passage], list[str]]:
    if (text := document_text(archive, name)) is not None:
        return _in_lines(text, name, wrapped=False), []
    members = sorted(filter(_CHAT_MEMBER.fullmatch, archive.names))
    if not members:
        raise _unknown_kind(name)
    passages: list[Passage] = []
    warnings: list[str] = []
    for member in members:
        if content := archive.read(member):
            found, remarks = _in_text(content, f"{name} ({member})", code_page)
            passages += found
            warnings += remarks
    # Beside a chat, a text without a sender is an attachment that anyone may have written.
    return [each for each in passages if each.sender] or passages, warnings


def _in_text(content: bytes, name: str, code_page: str) -> tuple[list[Passage], list[str]]:
    if content.lstrip().startswith(b"{\\rtf"):
        source = content.decode(code_page, errors="replace")
        return _in_lines(rtf_text(source, name, code_page), name, wrapped=False), []
    text, warnings = decode_prose(content, name, code_page)
    if content and not text:
        raise _unknown_kind(name)
    text = text.lstrip()
    if re.match(r'\{\s*"|\[\s*[{"]', text):
        if not (messages := json_messages(text, name)):
            raise _unknown_kind(name)
        return messages, warnings
    if text.startswith("<") and _PAGE.search(text[:1000]):
        return telegram_page_messages(text) or _in_lines(text_of_html(text), name, wrapped=False), warnings
    # Markup and tables of unknown programs would be learnt with their field names and all their senders.
    if text.startswith("<?xml") or name.lower().endswith((".csv", ".tsv", ".json", ".xml")):
        raise _unknown_kind(name)
    return _in_lines(text, name, wrapped=True), warnings


def _in_lines(text: str, name: str, wrapped: bool) -> list[Passage]:
    lines = text.splitlines()
    if len(lines) > _MOST_LINES:
        raise InputError(_("{file} has more than {count:,} lines.").format(file=name, count=_MOST_LINES))
    if messages := stamped_messages(lines):
        return messages
    mails = mails_in_lines(list(map(without_stamp, lines)), wrapped)
    # Header lines look like the turns of a conversation.
    if any(each.sender for each in mails):
        return mails
    return timed_turns(lines) or transcript_messages(lines) or mails


def _unknown_kind(name: str) -> InputError:
    refusal = _("{file} is no text, chat or mail that can be read here; save it as plain text or .docx.")
    return InputError(refusal.format(file=name))
