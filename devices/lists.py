"""Phrase lists, word lists and matrix layouts, typed by hand or saved from a spreadsheet."""

import re
from pathlib import Path

from devices.limits import LARGEST_LIST_BYTES, MOST_LIST_ENTRIES
from devices.tables import DELIMITERS, read_lines, split_cells, with_whole_cells
from models.errors import InputError
from models.translation import _

_HEADINGS = re.compile(
    r"(?:(?:phrase|sentence|word|name|question|label|electrode)s?|satz|sätze|wort|wörter|phrasen|namen"
    r"|cümle(?:ler)?|kelime(?:ler)?):?",
    re.IGNORECASE,
)
# On a line of their own, these could be entries.
_COLUMN_HEADINGS = re.compile(r"text|token|lemma|term|message|item|frage|soru|metin|isim", re.IGNORECASE)
_BULLET = re.compile(r"(?:[-*•–]|(\d+)[.)]?) (?=\S)")
_TITLE_LINES, _FEWEST_RANKS = 5, 3
# A first row that holds one longer text, and nothing else, is a title.
_LONGEST_LONE_CELL = 3


def read_list(path: Path) -> tuple[dict[int, str], list[str]]:
    """Returns each entry by its line number, and any warnings. A heading such as `Phrases` ends the title."""
    lines, warnings = _filled_lines(path)
    heading, delimiter, column = _heading(lines)
    if title := next((line for n, line in lines.items() if n < heading and line.strip(" \t,;")), None):
        warnings.append(
            _("What stands above line {heading} of {file} was taken for a title: {title}").format(
                heading=heading, file=path.name, title=title
            )
        )
    if not delimiter:
        _require_one_column(path, {number: line for number, line in lines.items() if number > heading})
    entries = {}
    for number, line in lines.items():
        if number > heading:
            text = (
                "".join(split_cells(line, delimiter)[column:][:1])
                if delimiter
                else _lone_cell(path, number, line)
            )
            if entry := " ".join(text.split()):
                entries[number] = entry
    if not entries:
        raise InputError(_("{file} holds no entries.").format(file=path.name))
    return entries if delimiter else _without_bullets(entries), warnings


def _without_bullets(entries: dict[int, str]) -> dict[int, str]:
    """Strips the bullets if every line has one, or its own number in turn.

    A rank may bring a count at the line's end, which goes too.
    """
    bullets = [found for found in map(_BULLET.match, entries.values()) if found]
    numbers = [int(bullet[1]) for bullet in bullets if bullet[1]]
    if len(bullets) < max(2, len(entries)) or numbers not in ([], list(range(1, len(entries) + 1))):
        return entries
    texts = [bullet.string[bullet.end() :] for bullet in bullets]
    # `1 pillow` and `2 pillows` are phrases.
    plain = bool(numbers) and bullets[0][0] == "1 "
    if plain and len(texts) < _FEWEST_RANKS:
        return entries
    if plain and all(re.search(r"\D \d+$", text) for text in texts):
        texts = [text.rpartition(" ")[0] for text in texts]
    return dict(zip(entries, texts, strict=True))


def _require_one_column(path: Path, lines: dict[int, str]) -> None:
    """Refuses a list that has several columns.

    A spreadsheet puts no space after its delimiter, as a person does after a comma.
    """
    for delimiter in ";,|" if len(lines) > 2 else "":
        between = re.compile(rf'[^\s"{delimiter}][{delimiter}][^\s{delimiter}]')
        if all(between.search(re.sub(r'"[^"]*"', "x", line)) for line in lines.values()):
            raise _several_columns(path, next(iter(lines)))


def _several_columns(path: Path, number: int) -> InputError:
    return InputError(
        _("{file}, line {number}: a list has one entry a line, not several columns.").format(
            file=path.name, number=number
        )
    )


def _heading(lines: dict[int, str]) -> tuple[int, str, int]:
    """Returns the heading's line or 0, and the delimiter and the entries' column if there are others."""
    for number, line in list(lines.items())[:_TITLE_LINES]:
        for delimiter in DELIMITERS:
            cells = split_cells(line, delimiter)
            for column, cell in enumerate(cells):
                alone = sum(map(bool, cells)) == 1
                if not _HEADINGS.fullmatch(cell) and (alone or not _COLUMN_HEADINGS.fullmatch(cell)):
                    continue
                if alone:
                    return number, "", 0
                # `Name, please` could be a phrase, unless the lines below have its columns too.
                below = [text for n, text in lines.items() if n > number]
                if 2 * sum(len(split_cells(text, delimiter)) > 1 for text in below) > len(below):
                    return number, delimiter, column
    texts = list(lines.values())
    if (found := _beside_numbers(texts))[0]:
        return 0, *found
    # Headings of any name, above columns of numbers.
    if (found := _beside_numbers(texts[1:]))[0] and sum(map(bool, split_cells(texts[0], found[0]))) > 1:
        return next(iter(lines)), *found
    return 0, "", 0


def _beside_numbers(lines: list[str]) -> tuple[str, int]:
    """Returns the delimiter and the column of the entries, where all other columns are ranks or counts."""
    for delimiter in DELIMITERS if len(lines) > 1 else "":
        rows = [split_cells(line, delimiter) for line in lines]
        worded = {place for cells in rows for place, cell in enumerate(cells) if cell.strip("0123456789., ")}
        if len(worded) == 1 and all(sum(map(bool, cells)) > 1 for cells in rows):
            return delimiter, worded.pop()
    return "", 0


def _lone_cell(path: Path, number: int, line: str) -> str:
    # A spreadsheet pads rows with its delimiter, and quotes a cell that holds one.
    line = re.sub(r"^[\s,;]+|(?<![\s,;])[\s,;]+$", "", line)
    if "\t" in line:
        raise _several_columns(path, number)
    if line.startswith('"') and line.count('"') == 1:
        raise InputError(
            _("{file}, line {number}: a quotation mark is not closed; keep each entry on one line.").format(
                file=path.name, number=number
            )
        )
    return line[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")*"', line) else line


def read_cells(path: Path) -> tuple[list[list[str]], list[str]]:
    """Returns the rows of a table that has no header, all of one length, and any warnings."""
    lines, warnings = _filled_lines(path)
    # The delimiter is on nearly every line. A comma or a semicolon that is a cell is on one.
    shares = {d: sum(len(split_cells(line, d)) > 1 for line in lines.values()) for d in DELIMITERS}
    most = max(shares.values())
    likely = [d for d, share in shares.items() if share == most and 2 * share >= len(lines) > 0]
    if len(likely) > 1 and "\t" not in likely:
        raise InputError(
            _("{file} could be split at '{likely}' or at '{other}'; save it with tabs.").format(
                file=path.name, likely=likely[0], other=likely[1]
            )
        )
    spaced = all(len(line.split()) > 1 for line in lines.values())
    rows = {
        n: split_cells(line, likely[0]) if likely else line.split() if spaced else split_cells(line, "\t")
        for n, line in lines.items()
    }
    rows = {number: cells for number, cells in rows.items() if any(cells)}
    for number, cells in list(rows.items())[:-1]:
        if any(cells[1:]) or len(cells[0]) <= _LONGEST_LONE_CELL or not likely:
            break
        warnings.append(
            _("Line {number} of {file} was taken for a title: {cells}").format(
                number=number, file=path.name, cells=cells[0]
            )
        )
        del rows[number]
    if not rows:
        raise InputError(_("{file} holds no cells.").format(file=path.name))
    first = min(rows)
    width = len(rows[min(rows)])
    for number, cells in rows.items():
        if len(cells) != width:
            raise InputError(
                _("{file}, line {number}: {count} cells, where line {first} has {width}.").format(
                    file=path.name, number=number, count=len(cells), first=first, width=width
                )
            )
    used = [column for column in range(width) if any(cells[column] for cells in rows.values())]
    return [cells[used[0] : used[-1] + 1] for cells in rows.values()], warnings


def _filled_lines(path: Path) -> tuple[dict[int, str], list[str]]:
    lines, warnings = read_lines(path, LARGEST_LIST_BYTES)
    filled = {
        number: line
        for number, line in enumerate(with_whole_cells(lines), 1)
        if line.strip() and not re.match(r'# \w\w|"?sep=.|```', line)
    }
    if len(filled) > MOST_LIST_ENTRIES:
        raise InputError(
            _("{file} has more than the limit of {most_list_entries:,} lines.").format(
                file=path.name, most_list_entries=MOST_LIST_ENTRIES
            )
        )
    for number, line in filled.items():
        if re.search(r"[\x01-\x08\x0e-\x1f\x7f]", line):
            raise InputError(
                _("{file}, line {number}: there is a control character; type the line again.").format(
                    file=path.name, number=number
                )
            )
    return filled, warnings
