"""A channel map says which electrode is on each input of an amplifier. An empty name is an unused input."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from devices.channels import Montage, canonical_name
from devices.limits import LARGEST_LIST_BYTES
from devices.lists import read_cells
from devices.tables import NoHeaderError, Row, read_table
from models.errors import InputError
from models.translation import _

_COLUMNS = dict.fromkeys(("channel", "ch", "number", "no", "nr", "#", "index", "pin"), "input")
_COLUMNS |= dict.fromkeys(("name", "label", "site", "channel_name"), "electrode")
_UNUSED = ("", "-", "n/a", "none", "unused", "off")
_LONGEST_NAME = 32


def checked_map(names: Sequence[str]) -> tuple[str, ...]:
    """Validates a channel map, and returns its names in the standard spelling."""
    names = tuple("" if name.strip().lower() in _UNUSED else canonical_name(name) for name in names)
    for name, count in Counter(name.lower() for name in names if name).items():
        if count > 1:
            raise InputError(
                _("The electrode '{canonical_name}' is on {count} inputs; give each its own name.").format(
                    canonical_name=canonical_name(name), count=count
                )
            )
        if len(name) > _LONGEST_NAME or not name.isprintable():
            raise InputError(
                _(
                    "An electrode's name has up to {longest_name} printable characters, unlike {name!r}."
                ).format(longest_name=_LONGEST_NAME, name=name[:40])
            )
    if not Montage.from_labels([name for name in names if name]).with_stand_ins().eeg:
        raise InputError(_("At least one input needs an EEG electrode, or one named EOG or EMG."))
    return names


def mapped(own: Montage, names: Sequence[str]) -> Montage:
    """Applys a channel map. Its names decide what each input measures, whatever the amplifier declares."""
    labels = [name or f"Aux{number}" for number, name in enumerate(names, 1)]
    for place, (name, kind) in enumerate(zip(own.names, own.kinds, strict=True)):
        # A trigger or a counter keeps its name, which may be needed to find it.
        if not names[place] and kind == "other" and name not in names:
            labels[place] = name
    return Montage.from_labels(labels, [None if name else "other" for name in names]).with_stand_ins()


def read_channel_map(path: Path, inputs: int) -> tuple[tuple[str, ...], list[str]]:
    """Reads a table of inputs and electrodes, or a list of electrodes in the inputs' order."""
    try:
        rows, warnings = read_table(path, ("electrode",), _COLUMNS, LARGEST_LIST_BYTES)
    except NoHeaderError:
        rows, warnings = _without_header(path)
    if any("input" in row.cells for row in rows):
        names = _by_number(rows, inputs)
    elif len(names := [row.text("electrode") for row in rows]) != inputs:
        raise InputError(
            _("{file} lists {count} electrodes, but the amplifier has {inputs} inputs.").format(
                file=path.name, count=len(names), inputs=inputs
            )
        )
    try:
        return checked_map(names), warnings
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def _without_header(path: Path) -> tuple[list[Row], list[str]]:
    cells, warnings = read_cells(path)
    if len(cells[0]) == 2 and all(number.isdecimal() for number, _unused in cells):
        entries = [{"input": number, "electrode": name} for number, name in cells]
    elif len(cells) == 1 or len(cells[0]) == 1:
        entries = [{"electrode": name} for line in cells for name in line]
    else:
        raise InputError(
            _("{file} has no header line with the columns input and electrode.").format(file=path.name)
        )
    return [Row(path, line, entry) for line, entry in enumerate(entries, 1)], warnings


def _by_number(rows: Sequence[Row], inputs: int) -> list[str]:
    names: dict[int, str] = {}
    for row in rows:
        prefixed = re.fullmatch(r"(?i)(?:ch|channel|eeg|exg)\s*(\d{1,9})", row.text("input"))
        given = float(prefixed[1]) if prefixed else row.number("input")
        if (number := int(given)) != given or not 1 <= number <= inputs:
            raise row.error(
                _("the amplifier's inputs count from 1 to {inputs}, so there is no '{text}'").format(
                    inputs=inputs, text=row.text("input")
                )
            )
        if number in names:
            raise row.error(_("input {number} is listed twice").format(number=number))
        if "electrode" not in row.cells:
            raise row.error(_("the row ends before its electrode"))
        names[number] = row.text("electrode")
    return [names.get(number, "") for number in range(1, inputs + 1)]
