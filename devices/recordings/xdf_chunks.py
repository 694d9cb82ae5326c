"""Cuts an XDF file down to its intact chunks. pyxdf would allocate whatever a damaged one claims."""

import io
import re
from pathlib import Path
from typing import BinaryIO

from devices.limits import require_channel_count
from models.errors import InputError
from models.translation import _

_MAGIC = b"XDF:"
_STREAM_HEADER, _SAMPLES, _CLOCK_OFFSET = 2, 3, 4
_VALUE_BYTES = {b"int16": 2, b"int32": 4, b"int64": 8, b"float32": 4, b"double64": 8, b"string": 2}


def sound_part(path: Path) -> tuple[BinaryIO, list[str]]:
    """Returns the file's content up to the first damaged chunk, and a warning if there is one."""
    size = path.stat().st_size
    sound = io.BytesIO()
    sample_bytes: dict[bytes, int] = {}
    warnings = []
    with path.open("rb") as file:
        if file.read(4) != _MAGIC:
            raise InputError(
                _("{file} is not a readable XDF file: it does not start as one.").format(file=path.name)
            )
        sound.write(_MAGIC)
        while (start := file.tell()) < size:
            length = _count(file)
            chunk = file.read(length) if 2 <= length <= size - file.tell() else b""
            if not chunk or not _is_sound(path, chunk, sample_bytes):
                warnings.append(
                    _(
                        "The file is cut or damaged after byte {start:,} of {size:,}; the rest is left out."
                    ).format(start=start, size=size)
                )
                break
            # pyxdf makes room for one sample of any claimed width, even where a chunk holds none.
            if int.from_bytes(chunk[:2], "little") == _SAMPLES and not _count(io.BytesIO(chunk[6:15])):
                continue
            sound.write(b"\x08" + length.to_bytes(8, "little") + chunk)
    sound.seek(0)
    return sound, warnings


def _count(file: BinaryIO) -> int:
    """Reads an XDF variable-length integer, which is preceded by its width. An invalid one gives -1."""
    width = file.read(1)
    return int.from_bytes(file.read(width[0]), "little") if width in (b"\x01", b"\x04", b"\x08") else -1


def _is_sound(path: Path, chunk: bytes, sample_bytes: dict[bytes, int]) -> bool:
    tag = int.from_bytes(chunk[:2], "little")
    stream = chunk[2:6]
    if tag == _STREAM_HEADER:
        channels = re.findall(rb"<channel_count>\s*(\d{1,30})\s*<", chunk)
        kinds = re.findall(rb"<channel_format>\s*(\w+)\s*<", chunk)
        if not channels or not kinds:
            return False
        # Cameras and the like send streams that are far wider than EEG.
        if re.search(rb"(?i)<type>\s*e[ex]g\s*<", chunk):
            require_channel_count(path.name, int(channels[0]))
        sample_bytes[stream] = 1 + int(channels[0]) * _VALUE_BYTES.get(kinds[0], 1)
    elif tag == _SAMPLES:
        samples = _count(io.BytesIO(chunk[6:15]))
        return stream in sample_bytes and 0 <= samples * sample_bytes[stream] <= len(chunk)
    elif tag == _CLOCK_OFFSET:
        return stream in sample_bytes and len(chunk) == 22
    return True
