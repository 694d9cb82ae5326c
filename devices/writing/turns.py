"""Finds the turns of a conversation in text that was copied or exported from any messenger.

No layout is taken on trust. One counts only if the names that it gives recur and answer each other.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from devices.prose import tidied
from devices.writing.passages import UNKNOWN_SENDER, Passage

_CLOCK = r"(?<![\d:])\d{1,2}:\d\d(?::\d\d)?(?:\s?[AaPp]\.?\s?[Mm]\b\.?)?"
_TIME = re.compile(_CLOCK)
_STAMP = rf"[^\t<>\[\]()]{{0,20}}?{_CLOCK}"
# The name, the time and the message share a line, as LINE, KakaoTalk, IRC and Pidgin write them.
_ONE_LINE_LAYOUTS = [
    re.compile(each)
    for each in (
        rf"{_STAMP}\t(?P<name>[^\t]{{1,60}})\t",
        rf"\[(?P<name>[^\[\]]{{1,60}})\] \[{_STAMP}\] ",
        rf"\[?{_STAMP}\]? <(?P<name>[^<>]{{1,60}})> ",
        rf"(?P<name>[^\[(]{{1,60}}) [\[(]{_STAMP}[\])]:? (?=\S)",
    )
]
_BETWEEN_FIELDS = re.compile(rf"{_CLOCK}|[\[\](),|·•—–:]| - ")
_DATE = re.compile(r"\d[./-]\d{1,2}[./-]\d\d|\b\d\d?\b.{0,15}\b(?:19|20)\d\d\b")
_LONGEST_HEADING = 80
_LONGEST_NAME = 40
_FEWEST_TURNS = 4
_RECURRING_SHARE = 0.7
_MOST_LINES_PER_TURN = 8
_MOST_LINES_PER_SIGN = 5

_Starts = dict[int, tuple[str, str]]
"""For each line that begins a turn, by its place: the sender, and the part of the message on that line."""


def timed_turns(lines: Sequence[str]) -> list[Passage]:
    """Returns the messages of a chat that has a name and a time with each, and none for other text."""
    filled = [line.strip() for line in lines if any(map(str.isalnum, line))]
    for starts, skipped in _layouts(filled):
        names = [name for name, _text in starts.values()]
        if _MOST_LINES_PER_TURN * len(names) >= len(filled) and _is_conversation(names):
            return list(_messages(filled, starts, skipped))
    return []


def looks_like_a_chat(text: str) -> bool:
    """Returns whether many of a text's lines bear a time, or begin with names that take turns."""
    filled = [line for line in map(str.strip, text.split("\n")) if line]
    fewest = max(_FEWEST_TURNS, len(filled) / _MOST_LINES_PER_SIGN)
    if sum(bool(_TIME.search(line[:_LONGEST_HEADING])) for line in filled) >= fewest:
        return True
    openings = [_BETWEEN_FIELDS.split(line[:_LONGEST_HEADING].lstrip("[("))[0].strip() for line in filled]
    counts = Counter(each for each in openings if each.istitle() and each[-1].isalpha())
    names = [each for each in openings if counts[each] > 1]
    return len(names) >= max(fewest, len(filled) / 3) and _is_conversation(names)


def _layouts(lines: list[str]) -> Iterator[tuple[_Starts, set[int]]]:
    """Yields each way to read the lines as turns, with the lines that then hold only a time."""
    timed = [place for place, line in enumerate(lines) if _TIME.search(line[:_LONGEST_HEADING])]
    # Each of them ends a turn, or a sender who is not understood would prolong the last one.
    for layout in _ONE_LINE_LAYOUTS:
        yield {place: _sender_and_text(layout, lines[place]) for place in timed}, set()
    headings = [place for place in timed if len(lines[place]) <= _LONGEST_HEADING]
    for step in (1, -1):
        beside = [place + step for place in headings if 0 <= place + step < len(lines)]
        yield {place: (_name(lines[place]), "") for place in beside}, set(headings)
    yield {place: (_name_in_heading(lines[place]), "") for place in headings}, set()


def _sender_and_text(layout: re.Pattern[str], line: str) -> tuple[str, str]:
    found = layout.match(line)
    return (tidied(found["name"]), line[found.end() :]) if found else (UNKNOWN_SENDER, line)


def _name(text: str) -> str:
    is_name = len(text) <= _LONGEST_NAME and not text.endswith(("!", "?")) and not _TIME.search(text)
    return tidied(text).rstrip(":") if is_name else UNKNOWN_SENDER


def _name_in_heading(line: str) -> str:
    """Returns the name in such lines as `Ann — Today at 9:00` and `[3/1/23 9:00 PM] Ann`."""
    fields = [each for each in map(tidied, _BETWEEN_FIELDS.split(line)) if each]
    names = (each for each in fields if each[0] == "+" or not re.search(r"(?<!\w)\d", each))
    return _name(next(names, UNKNOWN_SENDER))


def _is_conversation(names: Sequence[str]) -> bool:
    """Returns whether most names recur, and one comes back straight after another, as weekdays do not."""
    counts = Counter(name for name in names if name != UNKNOWN_SENDER)
    recurring = [name for name in names if counts[name] > 1]
    if len(recurring) < max(_FEWEST_TURNS, _RECURRING_SHARE * len(names)):
        return False
    speakers = [name for name, _turns in groupby(recurring)]
    return any(first == third for first, third in zip(speakers, speakers[2:], strict=False))


def _messages(lines: list[str], starts: _Starts, skipped: set[int]) -> Iterator[Passage]:
    sender = ""
    for place, line in enumerate(lines):
        if place in starts:
            sender, text = starts[place]
            yield Passage(text, sender)
        # A short line with a date stands between two days.
        elif sender and place not in skipped and not (len(line) <= _LONGEST_HEADING and _DATE.search(line)):
            yield Passage(line, sender)
