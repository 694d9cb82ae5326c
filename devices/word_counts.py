"""Words or n-grams with their counts, in whatever columns a corpus tool or a spreadsheet gave it."""

import re
from collections import Counter
from itertools import pairwise
from pathlib import Path

from devices.limits import LARGEST_TEXT_BYTES
from devices.tables import DELIMITERS, read_lines, split_cells, with_whole_cells
from models.errors import InputError
from models.language.text import MARKS
from models.translation import _

_NUMBER = re.compile(r"\d[\d.,' \u00a0\u202f]*(?:[eE][-+]?\d+)?%?")
_GROUPED = re.compile(r"\d{1,3}(?:[.,' \u00a0\u202f]\d{3})*(?:[.,]0{1,2})?|\d+(?:[.,]0{1,2})?")
_COUNT = re.compile(r"count|fre[qk]|occurr|anzahl|häufig|s[ıi]kl[ıi]k|say[ıi]|zipf|^n$", re.IGNORECASE)
_DERIVED = re.compile(r"ran[kg]|[ck]um", re.IGNORECASE)
_WORD = re.compile(
    r"^(?:words?|lemmas?|w|tokens?|wort|wörter|kelime|sözcük|terms?|phrases?|"
    r"(?:n-?|uni|bi|tri)grams?)[ _]?\d?$",
    re.IGNORECASE,
)
_RANK = re.compile(r"^(?:rank|rang|s[ıi]ra|no|nr|id|index|pos|position|platz|#)\.?$", re.IGNORECASE)
_ENDS_IN_A_WORD = re.compile(r'[^\W\d][^\s,;"]*$')
_SET_APART = re.compile(rf"(?:(?<=[^\W\d])|(?<=[{MARKS}]))(?:\s*[:=]\s*(\d+)|\s+\((\d+)\))\s*$")
_TOTAL = re.compile(r"(?:grand )?total|sum|summe|gesamt|toplam", re.IGNORECASE)
_TITLE_LINES, _SAMPLE = 5, 2000


def read_word_counts(path: Path) -> tuple[str, list[str]]:
    """Returns the file as lines of words and a whole count, and any warnings.

    An ARPA file comes back as it is.
    """
    lines, warnings = read_lines(path, LARGEST_TEXT_BYTES)
    if any(line.strip() == "\\data\\" for line in lines[:200]):
        return "\n".join(lines), warnings
    numbered = {
        # As in `water: 30` and `water (30)`.
        number: _SET_APART.sub(r" \1\2", line)
        for number, line in enumerate(with_whole_cells(lines), 1)
        if line.strip(' \t,;|"') and not re.match(r'# |#(?!N/A|[A-Z/0]+[!?])\w|"?sep=.|```', line)
    }
    rows = _cells(numbered)
    first = next((n for n, cells in rows.items() if any(map(_NUMBER.fullmatch, cells))), None)
    above = [cells for number, cells in rows.items() if first and number < first]
    if first is None or len(above) > _TITLE_LINES:
        raise _unexpected(path, next(iter(numbered), 1), numbered)
    rows = {number: cells for number, cells in rows.items() if number >= first}
    heads = above[-1] if above and len(above[-1]) > 1 else []
    # A first word whose count is spoilt looks like a row of headings too.
    headed = any(_COUNT.search(head) or _WORD.search(head) for head in heads)
    if strays := [cells[0] for cells in above[: len(above) - headed]]:
        warnings.append(
            _("Line {number} of {file} was taken for a title: {cells}").format(
                number=min(numbered), file=path.name, cells=strays[0]
            )
        )
    counted, worded, ranks = _columns(path, heads, list(rows.values()))
    entries = []
    for number, cells in rows.items():
        if not (len(cells) > max(counted, -counted - 1) and _NUMBER.fullmatch(cells[counted])):
            raise _unexpected(path, number, numbered)
        words = (
            cells[worded] if isinstance(worded, slice) else [cells[at] for at in worded if at < len(cells)]
        )
        entries.append((" ".join(" ".join(words).split()), cells[counted]))
    try:
        texts = [count for _words, count in entries]
        if -len(heads) <= counted < len(heads) and "zipf" in heads[counted].lower():
            # The Zipf scale is the logarithm of a count per billion.
            texts = [f"{10 ** float(text.replace(',', '.')):.0f}" for text in texts]
        counts = _whole(texts, ranks)
    except (ValueError, OverflowError, ZeroDivisionError) as error:
        raise InputError(
            _("The counts in {file} are not all written in one way.").format(file=path.name)
        ) from error
    pairs = list(zip((words for words, _text in entries), counts, strict=True))
    if _TOTAL.fullmatch(pairs[-1][0]) and len(pairs) > 2 and 2 * counts[-1] == sum(counts):
        pairs.pop()
    return "".join(f"{words} {count}\n" for words, count in pairs if _ENDS_IN_A_WORD.search(words)), warnings


def _cells(lines: dict[int, str]) -> dict[int, list[str]]:
    some = list(lines.values())[:_SAMPLE]
    delimiter = next(
        (d for d in DELIMITERS if sum(len(split_cells(line, d)) > 1 for line in some) > 0.6 * len(some)), ""
    )
    rows = {
        n: split_cells(line, delimiter) if delimiter else line.replace('"', " ").split()
        for n, line in lines.items()
    }
    # A spreadsheet pads its rows, or has put each whole line into one cell.
    used = (
        sorted({place for cells in rows.values() for place, cell in enumerate(cells) if cell})
        if delimiter
        else []
    )
    if len(used) == 1:
        return {number: " ".join(cells).split() for number, cells in rows.items()}
    for cells in rows.values() if used else ():
        cells[:] = [cells[place] for place in used if place < len(cells)]
        while cells and not cells[-1]:
            cells.pop()
    return rows


def _columns(path: Path, heads: list[str], all_rows: list[list[str]]) -> tuple[int, slice | list[int], bool]:
    """Returns the counts' column, the words' columns, and whether the counts are only ranks.

    N-grams differ in length, so numbers after the words are counted from the end.
    """
    rows = all_rows[:_SAMPLE]
    named = [place for place, head in enumerate(heads) if _COUNT.search(head) and not _DERIVED.search(head)]
    # Beside a count, `n` is the n-gram's length.
    named.sort(key=lambda place: heads[place].lower() == "n")
    words = [place for place, head in enumerate(heads) if _WORD.search(head)]
    fits = all(len(cells) <= len(heads) for cells in rows)
    if named and words and fits:
        return named[0], words, False
    lead, trail = Counter((_numbers_at(cells), _numbers_at(cells[::-1])) for cells in rows).most_common(1)[0][
        0
    ]
    places = [*range(lead), *range(-trail, 0)]
    ranks = [
        at
        for at in places
        if _is_rank(rows, at, heads[at] if fits and -len(heads) <= at < len(heads) else "")
    ]
    counts = [at for at in places if at not in ranks]
    if len(counts) > 1 and named and fits:
        counts = [named[0]]
    if len(counts) == 2 and not ranks:
        counts = _against_ranks(all_rows, counts)
    several_texts = fits and not words and len(heads) - lead - trail > 1
    if len(counts or ranks) != 1 or several_texts:
        raise InputError(
            _(
                "It is not clear which column of {file} holds the counts. Head the columns Word and Count."
            ).format(file=path.name)
        )
    trail += not heads and _is_tag(rows, lead, trail)
    return (counts or ranks)[0], words if words and fits else slice(lead, -trail or None), not counts


def _against_ranks(rows: list[list[str]], places: list[int]) -> list[int]:
    """Picks the counts from two columns if the other holds their ranks, and otherwise returns both.

    The ranks may be in any order, and have ties or gaps.
    """
    pairs = sorted(
        (int(cells[places[0]]), -int(cells[places[1]]))
        for cells in rows
        if len(cells) > 2 and all(cells[place].isdecimal() for place in places)
    )
    if len(pairs) < max(2, 0.9 * len(rows)) or any(
        later[1] < earlier[1] for earlier, later in pairwise(pairs)
    ):
        return places
    columns = [first for first, _second in pairs], [-second for _first, second in pairs]
    larger = int(max(columns[1]) > max(columns[0]))
    # A running total rises as ranks do.
    return [places[1 - larger if max(columns[larger]) == sum(columns[1 - larger]) else larger]]


def _is_tag(rows: list[list[str]], lead: int, trail: int) -> bool:
    """Tells whether the last column of text is a part of speech, and not an n-gram's last word."""
    texts = [cells[lead : len(cells) - trail] for cells in rows]
    if any(len(each) < 2 for each in texts):
        return False
    tags = {each[-1] for each in texts}
    in_capitals = all(tag == tag.upper() for tag in tags) and any(each[0].islower() for each in texts)
    return in_capitals or 20 * len(tags) < len({each[0] for each in texts})


def _numbers_at(cells: list[str]) -> int:
    return next((place for place, cell in enumerate(cells) if not _NUMBER.fullmatch(cell)), 0)


def _is_rank(rows: list[list[str]], place: int, head: str) -> bool:
    texts = [cells[place].rstrip(".") for cells in rows if -len(cells) <= place < len(cells)]
    if head or not all(map(str.isdecimal, texts)):
        return bool(_RANK.match(head) or re.search("(?i)rank", head))
    steps = [int(later) - int(earlier) for earlier, later in pairwise(texts)]
    return len(steps) > 1 and steps.count(1) > 0.6 * len(steps) and sum(steps) < 2 * len(steps)


def _whole(texts: list[str], ranks: bool) -> list[int]:
    """Shares and counts per million are scaled up, and ranks become counts by Zipf's law."""
    texts = [text.rstrip(".") for text in texts]
    if all(map(_GROUPED.fullmatch, texts)) and not any(re.match(r"0[.,]\d{3}", text) for text in texts):
        values = [int(re.sub(r"[.,]0{1,2}$|\D", "", text)) for text in texts]
        return [10**9 // (value + (0 in values[:1])) for value in values] if ranks else values
    # Where some have both marks, as in 56,271.87, the first only groups the thousands.
    if both := next(filter(None, (re.match(r"\d+([.,])\d{3}(?!\1)[.,]", text) for text in texts)), None):
        texts = [text.replace(both[1], "") for text in texts]
    shares = [float(text.rstrip("%").replace(",", ".")) for text in texts]
    if all(share.is_integer() for share in shares):
        return list(map(int, shares))
    least = min(share for share in shares if share > 0)
    return [round(100 * share / least) for share in shares]


def _unexpected(path: Path, number: int, lines: dict[int, str]) -> InputError:
    if not lines:
        return InputError(_("{name} holds no words.").format(name=path.name))
    return InputError(
        _("{name}, line {number}: expected {expected}, not '{line}'.").format(
            name=path.name,
            number=number,
            expected=_("words followed by a whole count"),
            line=lines[number][:40],
        )
    )
