"""Compares what a sound file's headers state with what it holds. FFmpeg passes over a mismatch in silence."""

import io
import re
from typing import IO, Literal

# Recorders that cannot go back to fill in a length write one near 2 or 4 GB.
_PLACEHOLDER_FROM = 10**9
# No phrase of a minute is this large, in any format that carries an ID3 tag.
_LARGEST_TAGGED_BYTES = 2 * 10**8
_MOST_CHUNKS = 100
_LARGEST_OGG_PAGE_BYTES = 65_307
_MATROSKA = bytes.fromhex("1a45dfa3")
_MATROSKA_SEGMENT = re.compile(rb"\x18\x53\x80\x67\x01(.{7})", re.DOTALL)
_ASF_FILE_PROPERTIES = bytes.fromhex("a1dcab8c47a9cf118ee400c00c205365")
# Of Layer III, by the index in a frame's header.
_MPEG1_KBPS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
_MPEG2_KBPS = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_MPEG1_HZ = (44_100, 48_000, 32_000)


def without_id3(file: IO[bytes]) -> IO[bytes]:
    """Returns what follows a leading ID3 tag. FFmpeg takes whatever follows a large cover picture for MP3."""
    tag = _read(file, 0, 10)
    if tag[:3] != b"ID3":
        return file
    length = sum((byte & 0x7F) << 7 * place for place, byte in enumerate(reversed(tag[6:])))
    return io.BytesIO(_read(file, 10 + length, min(_size(file), _LARGEST_TAGGED_BYTES)))


def wav_length(file: IO[bytes]) -> Literal["understated", "overstated", "usable"]:
    """Judges the length that a WAV file states for its samples. Any other file's is usable.

    A recorder that was switched off leaves too small a length. Too large a one means that the end is lost.
    """
    size = _size(file)
    start = _read(file, 0, 12)
    if (start[:4], start[8:]) != (b"RIFF", b"WAVE"):
        return "usable"
    end = 12
    for _chunk in range(_MOST_CHUNKS):
        header = _read(file, end, 8)
        length = _number(header[4:])
        end += 8 + length
        if header[:4] == b"data":
            break
        end += length % 2
    else:
        return "usable"
    if end > size:
        is_whole = length >= _PLACEHOLDER_FROM or _number(start[4:8]) + 8 == size
        # Some programs count the header's 44 bytes among the samples.
        return "usable" if is_whole or end - size <= 44 else "overstated"
    after = _read(file, end, 9).removeprefix(b"\0" * (length % 2))
    is_chunk = re.match(rb"[\w ]{4}", after) and end + _number(after[4:8]) <= size
    return "usable" if size - end < 8 or is_chunk or is_tag(after) else "understated"


def states_duration(container: str, file: IO[bytes]) -> bool:
    """Returns whether FFmpeg's duration is the file's own, and no guess from the bit rate."""
    if container != "mp3":
        return container.split(",")[0] in ("mov", "flac", "aiff", "caf")
    counted = re.search(rb"(?:Xing|Info)\0\0\0[\1\3\5\7\t\13\r\17]|VBRI", _read(file, 0, 64))
    return counted is not None


def ends_early(file: IO[bytes]) -> bool:
    """Returns whether a file is shorter than its own structure says, for formats that state no duration."""
    size = _size(file)
    start = _read(file, 0, 4096)
    if start[:4] == b"OggS":
        # The mark for the end of a stream is no guide, since messengers leave it out.
        tail = _read(file, max(0, size - _LARGEST_OGG_PAGE_BYTES), _LARGEST_OGG_PAGE_BYTES)
        page = tail[tail.rfind(b"OggS\0") :]
        segments = _number(page[26:27])
        return len(page) < 27 + segments + sum(page[27 : 27 + segments])
    if start[8:12] == b"AVI ":
        return size < _number(start[4:8]) < _PLACEHOLDER_FROM
    if start[:4] == _MATROSKA and (segment := _MATROSKA_SEGMENT.search(start)):
        return size < segment.end() + int.from_bytes(segment[1]) < _PLACEHOLDER_FROM
    if (place := start.find(_ASF_FILE_PROPERTIES)) > 0:
        return size < _number(start[place + 40 : place + 48])
    return False


def mp3_frame_is_partial(frame: bytes) -> bool:
    """Returns whether a frame is shorter than its bit rate demands."""
    if len(frame) < 4:
        return frame[:1] == b"\xff"
    version, rate = frame[1] >> 3 & 3, frame[2] >> 2 & 3
    if frame[0] != 0xFF or frame[1] & 0xE6 != 0xE2 or version == 1 or rate == 3:
        return False
    kbps = (_MPEG1_KBPS if version == 3 else _MPEG2_KBPS)[frame[2] >> 4]
    # MPEG-2 halves both the samples of a frame and their rate. MPEG-2.5 halves the rate again.
    return len(frame) < (288_000 if version == 0 else 144_000) * kbps // _MPEG1_HZ[rate]


def is_tag(content: bytes) -> bool:
    """Returns whether these bytes begin a title or a cover picture, which some programs append to a sound."""
    return content.startswith((b"ID3", b"TAG", b"APETAGEX", b"LYRICS"))


def _read(file: IO[bytes], place: int, count: int) -> bytes:
    file.seek(place)
    return file.read(count)


def _size(file: IO[bytes]) -> int:
    return file.seek(0, io.SEEK_END)


def _number(little_endian: bytes) -> int:
    return int.from_bytes(little_endian, "little")
