"""Reads the exports of messengers into messages, each with its sender."""

import html
import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from devices.prose import tidied
from devices.writing.passages import UNKNOWN_SENDER, Passage
from models.errors import InputError
from models.language.folders import program_wording
from models.language.text import any_of
from models.translation import _

# An iPhone puts this invisible mark before all that WhatsApp itself has written, in every language.
_NOTICE_MARK = "\u200e"
# As iPhones, Android phones and older iPhones write them.
_STAMPS = [re.compile(each) for each in (r"\[([^\[\]]{6,45})\]:? ", r"(.{9,45}?) [-–] ", r"(\d.{8,30}?): ")]
_DATE = re.compile(
    r"\d{1,4}[./-] ?\d{1,2}(?:[./-] ?\d{1,4})?|\d{1,2}\.? [^\W\d]{3,4}\b|^[^\W\d]{3} \d{1,2}\b"
)
_TIME = re.compile(r"\d{1,2}(?:[:.]| ?h ?)\d\d")
# Beside its numbers a stamp holds at most such words as "p. m." or "da manhã".
_MOST_WORDS_IN_A_STAMP = 3
_SENDER = re.compile(r"([^:]{1,60}):(?: |$)")
_COPIED_FROM_TELEGRAM = re.compile(r"([^\[\]]{1,60}), \[\d[\d./-]{5,9},? \d{1,2}:\d\d[^\[\]]{0,6}\]:?")
_QUOTATION_MARK = re.compile('["“”„«»]')
# As in <Media omitted> and <This message was edited>, but not <3.
_IN_ANGLE_BRACKETS = re.compile(r"<[^\W\d][^<>]{0,200}>$")
_ATTACHMENT = re.compile(r".{1,200}\.[a-zA-Z][a-zA-Z0-9]{1,4} \([^()]{1,40}\)")
_DOCUMENT_NAME = re.compile(r"\.\w{2,5}(?: •.{0,20})?$|•$")
_LONGEST_NOTICE = 300
_MESSAGES_OF_A_SURE_SENDER = 3
_FEWEST_TRANSCRIPT_LINES = 4
_SPEAKER = re.compile(r"(?:[\[(]?\d[\d:./, -]{3,24}(?:[AP]M)?[\])]? )?([^\W\d][^:,!?]{0,30}): ")
# A message with one of these keys was forwarded, or written by a program.
_NOT_TYPED = ("forwarded_from", "via_bot", "call_duration", "is_unsent")
_TELEGRAM_PART = re.compile(r'<div class="(message [^"<>]{0,60}|from_name|text|forwarded body)"[^<>]{0,100}>')
_TAG = re.compile(r"<[^<>]*>")


def stamped_messages(lines: list[str]) -> list[Passage]:
    """Returns the messages of a WhatsApp export or a chat copied from Telegram, and none for other text.

    A message begins with a date and a time in any locale's order, and may go on for several lines.
    """
    entries: list[tuple[str, list[str]]] = []
    filled = list(filter(str.strip, lines))
    lines_above = 0
    for line in filled:
        plain = tidied(line)
        if (rest := _after_stamp(plain)) is not None:
            entries.append(_sender_and_text(line, rest))
        elif copied := _COPIED_FROM_TELEGRAM.fullmatch(plain):
            entries.append((copied[1], [""]))
        elif entries:
            entries[-1][1].append(line)
        else:
            lines_above += 1
    messages = [Passage(_typed(texts), sender) for sender, texts in entries if sender]
    if max(Counter(each.sender for each in messages).values(), default=0) >= _MESSAGES_OF_A_SURE_SENDER:
        return messages
    # A letter may list a few appointments. A diary has stamps too, but seldom a name and a colon after them.
    is_letter = lines_above > 0 and (len(messages) < 2 or 5 * len(entries) < len(filled))
    is_diary = 4 * len(messages) < len(entries)
    return [] if is_letter or is_diary else messages


def without_stamp(line: str) -> str:
    """Returns a diary's line without the date and time that it may begin with."""
    return _after_stamp(tidied(line)) or line


def _after_stamp(line: str) -> str | None:
    """Returns what follows the date and time at the start of a line, or None if it has none."""
    for pattern in _STAMPS:
        if not (found := pattern.match(line)):
            continue
        stamp = found[1]
        words = [word for word in stamp.split() if any(map(str.isalpha, word))]
        has_both = any(
            _TIME.search(stamp[: date.start()] + stamp[date.end() :]) for date in _DATE.finditer(stamp)
        )
        if has_both and len(words) <= _MOST_WORDS_IN_A_STAMP:
            return line[found.end() :]
    return None


def _sender_and_text(line: str, rest: str) -> tuple[str, list[str]]:
    """Splits the first line of a message. A line of the system's has no sender."""
    named = _SENDER.match(rest)
    # In `Ann changed the subject to "Plan: Sunday"` the colon is inside the quotation.
    if not named or len(_QUOTATION_MARK.findall(named[1])) % 2:
        return "", []
    sender = named[1].removeprefix("~").strip() or UNKNOWN_SENDER
    text = rest[named.end() :]
    # Messages that were copied from another chat and pasted keep their stamps and their own senders.
    if (pasted := _after_stamp(text)) and (author := _SENDER.match(pasted)):
        return author[1], [pasted[author.end() :]]
    mark = line.find(_NOTICE_MARK, max(0, line.find(": ")))
    if mark >= 0 and tidied(line).startswith("["):
        text = tidied(line[:mark]).partition(named[0].rstrip())[2].strip()
        # The system's lines bear the group's name. Those for a picture or a file begin with the mark.
        if not text and not line.lstrip("\ufeff").startswith(_NOTICE_MARK):
            return "", []
        if _DOCUMENT_NAME.search(text) and line.startswith(_NOTICE_MARK):
            text = ""
    return sender, [text]


def _typed(lines: list[str]) -> str:
    """Returns what the sender has typed, without the notes on media, deletion and editing."""
    first, *others = (_IN_ANGLE_BRACKETS.sub("", tidied(line)).strip() for line in lines)
    if len(first) <= _LONGEST_NOTICE and _notices().fullmatch(first.replace("İ", "i").lower().rstrip(".")):
        return ""
    # The lines after an attachment are its caption, but for a document they repeat its name.
    if _ATTACHMENT.fullmatch(first):
        return "\n".join(line for line in others if not first.startswith(line))
    marked = [line.lstrip().startswith(_NOTICE_MARK) for line in lines[1:]]
    return "\n".join(
        [first, *(line for line, is_notice in zip(others, marked, strict=True) if not is_notice)]
    )


@cache
def _notices() -> re.Pattern[str]:
    return re.compile(any_of(program_wording("notices")))


def transcript_messages(lines: list[str]) -> list[Passage]:
    """Returns the turns of a conversation whose lines read "Ann: Hello", and none for other text."""
    filled = list(filter(None, map(tidied, lines)))
    named = [_SPEAKER.match(line) for line in filled]
    turns = Counter(found[1] for found in named if found)
    regular = sum(count for count in turns.values() if count > 1)
    if len(filled) < _FEWEST_TRANSCRIPT_LINES or len(turns) < 2 or regular < 0.6 * len(filled):
        return []
    messages: list[Passage] = []
    for line, found in zip(filled, named, strict=True):
        if found:
            messages.append(Passage(_typed([line[found.end() :]]), found[1]))
        elif messages:
            messages.append(Passage(line, messages[-1].sender))
    return messages


def json_messages(text: str, name: str) -> list[Passage]:
    """Returns the messages that Telegram, Messenger, Instagram or Google Chat has exported as JSON."""
    try:
        export = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(_("{file} is damaged.").format(file=name)) from error
    # Telegram's export of a whole account holds a list of chats.
    chats = [export, *_listed(_field(export, "chats"), "list")]
    return [
        passage for chat in chats for each in _listed(chat, "messages") for passage in _json_message(each)
    ]


def _field(value: Any, key: str) -> Any:
    return value.get(key) if isinstance(value, dict) else None


def _listed(value: Any, key: str) -> list[dict[str, Any]]:
    found = _field(value, key)
    return [each for each in found if isinstance(each, dict)] if isinstance(found, list) else []


def _json_message(message: dict[str, Any]) -> Iterator[Passage]:
    if message.get("type") == "service" or any(message.get(key, False) is not False for key in _NOT_TYPED):
        return
    if "sender_name" in message:
        sender = _mended(message["sender_name"])
        text = _mended(message.get("content"))
        # Messenger words reactions and attachments as messages that begin with the sender's first name.
        if text.startswith((f"{sender.partition(' ')[0]} sent ", "You sent ", "Reacted ", "Liked a message")):
            text = ""
    else:
        name = message.get("from") or message.get("senderName") or _field(message.get("creator"), "name")
        sender = name if isinstance(name, str) else ""
        parts = message.get("text")
        text = "".join(map(_telegram_text, parts if isinstance(parts, list) else [parts]))
    yield Passage(text, tidied(sender) or UNKNOWN_SENDER)


def _telegram_text(part: Any) -> str:
    """Returns the text of one formatted stretch, unless it is a quotation, a link or the like."""
    if isinstance(part, dict) and part.get("type") not in (
        "blockquote",
        "link",
        "bot_command",
        "pre",
        "phone",
    ):
        part = part.get("text")
    return part if isinstance(part, str) else ""


def _mended(value: Any) -> str:
    """Decodes a string of Messenger's, which writes each byte of UTF-8 as a character."""
    if not isinstance(value, str):
        return ""
    with suppress(UnicodeError):
        return value.encode("latin-1").decode()
    return value


def telegram_page_messages(text: str) -> list[Passage]:
    """Returns the messages of Telegram's HTML export, and none for any other page."""
    if '<div class="from_name">' not in text:
        return []
    parts = _TELEGRAM_PART.split(text)
    messages = []
    sender = UNKNOWN_SENDER
    forwarded = False
    for kind, following in zip(parts[1::2], parts[2::2], strict=True):
        content = following.partition("</div>")[0].partition("<blockquote")
        own = content[0] + content[2].rpartition("</blockquote>")[2]
        shown = html.unescape(_TAG.sub("", " ".join(own.split()).replace("<br>", "\n")))
        if kind.startswith(("message", "forwarded")):
            forwarded = kind.startswith("forwarded")
        elif forwarded:
            continue
        elif kind == "from_name":
            # Further messages in a row do not repeat the name.
            sender = tidied(shown) or UNKNOWN_SENDER
        else:
            messages.append(Passage(shown, sender))
    return messages
