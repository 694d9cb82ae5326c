"""Checks a header against its file's size and our limits before MNE, which trusts headers, reads it."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from devices.limits import LARGEST_TEXT_BYTES, require_channel_count, require_size
from models.errors import InputError
from models.translation import _

_BLOCK = 256
# In EDF, BDF and GDF alike, this many bytes for each signal precede the samples per record.
_BEFORE_COUNTS = 216
_GDF_BYTES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 8, 8: 8, 16: 4, 17: 8}


@dataclass(frozen=True)
class EdfHeader:
    """The labels as written, since MNE would number duplicates, and each one's samples in a record."""

    labels: list[str]
    counts: list[int]
    sample_bytes: int
    records: int
    may_pause: bool
    units: list[str]
    notes = ("EDF Annotations", "BDF Annotations")

    def note_blocks(self, path: Path) -> Iterator[bytes]:
        """Yields each record's annotations."""
        bounds = [self.sample_bytes * sum(self.counts[:place]) for place in range(len(self.counts) + 1)]
        places = [place for place, label in enumerate(self.labels) if label in self.notes]
        with path.open("rb") as file:
            file.seek(_BLOCK * (len(self.labels) + 1))
            for _record in range(self.records):
                content = file.read(bounds[-1])
                yield b"\0".join(content[bounds[place] : bounds[place + 1]] for place in places)


def check_brainvision(path: Path) -> None:
    require_size(path.name, path.stat().st_size, LARGEST_TEXT_BYTES)
    for count in re.findall(rb"(?im)^\s*NumberOfChannels\s*[=:]\s*\+?(\d{1,30})", path.read_bytes()):
        require_channel_count(path.name, int(count))


def check_edf(path: Path, sample_bytes: int) -> EdfHeader:
    with path.open("rb") as file:
        fixed = file.read(_BLOCK)
        try:
            signals = int(fixed[252:256].strip(b"\0"))
            require_channel_count(path.name, signals)
            fields = file.read(_BLOCK * max(0, signals))
            counts = [
                int(fields[_BEFORE_COUNTS * signals + 8 * n :][:8].strip(b"\0")) for n in range(signals)
            ]
            if min(counts) < 0 or not sum(counts):
                raise ValueError(counts)
        except InputError:
            raise
        except ValueError as error:
            raise damaged(path) from error
        labels = [fields[16 * n : 16 * n + 16].decode("latin-1").strip(" \0") for n in range(signals)]
        start, record_bytes = _BLOCK * (signals + 1), sample_bytes * sum(counts)
        if (records := (path.stat().st_size - start) // record_bytes) < 1:
            raise _cut_short(path)
    units = [fields[96 * signals + 8 * n :][:8].decode("latin-1").strip(" \0") for n in range(signals)]
    may_pause = fixed[195:197] == b"+D" and any(label in EdfHeader.notes for label in labels)
    return EdfHeader(labels, counts, sample_bytes, records, may_pause, units)


def check_gdf(path: Path) -> bool:
    """Returns whether the file ends with its samples, where an event table should follow."""
    with path.open("rb") as file:
        fixed = file.read(_BLOCK)
        if len(fixed) < _BLOCK or not fixed.startswith(b"GDF"):
            raise damaged(path)
        (records,) = struct.unpack_from("<q", fixed, 236)
        (signals,) = struct.unpack_from("<I" if fixed[4:5] in b"01" else "<H", fixed, 252)
        require_channel_count(path.name, signals)
        if len(fields := file.read(_BLOCK * signals)) < _BLOCK * signals:
            raise _cut_short(path)
    counts = struct.unpack_from(f"<{signals}I", fields, _BEFORE_COUNTS * signals)
    # No sample takes less than a byte.
    if max(1, records) * sum(counts) > path.stat().st_size:
        raise _cut_short(path)
    types = struct.unpack_from(f"<{signals}I", fields, (_BEFORE_COUNTS + 4) * signals)
    record_bytes = sum(count * _GDF_BYTES.get(kind, 0) for count, kind in zip(counts, types, strict=True))
    return bool(path.stat().st_size == _BLOCK * (signals + 1) + records * record_bytes)


def damaged(path: Path) -> InputError:
    return InputError(
        _("{file} is not a readable recording: its header is damaged or cut short.").format(file=path.name)
    )


def _cut_short(path: Path) -> InputError:
    return InputError(
        _("{file} is cut short: its header claims more samples than the file holds.").format(file=path.name)
    )
