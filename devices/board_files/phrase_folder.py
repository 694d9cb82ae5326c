"""Reads a folder of banked phrases, in which each file is named by the words that it says."""

import os
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote

from devices.board_files.recordings import KeptRecording, imported_recording
from devices.sound.files import SOUND_SUFFIXES
from models.errors import InputError
from models.language.folders import resource_lines
from models.translation import _

_MOST_FILES = 3000
_LARGEST_KEPT_BYTES = 500 * 10**6
_OF_THE_SYSTEM = {"__macosx", "thumbs.db", "desktop.ini", "$recycle.bin", "system volume information"}
# "007 Yes", "7. Yes" and "7 - Yes" are numbered. "10 minutes" is not, unless its neighbours are.
_SURELY_NUMBERED = re.compile(r"0\d+[.)]?[\s-]+|\(?\d+(?:[.)](?=\D)|\s-\s)\s*")
_NUMBERED = re.compile(r"\d+[\s-]+(?=\S)")
_MARK_OF_A_COPY = re.compile(r"\s*\(\d+\)$|\s+-\s+(?:copy|kopie|kopya)(?:\s\(\d+\))?$", re.IGNORECASE)
# Google Drive and some recorders write an underscore for an apostrophe, as in "Don_t".
_LOST_APOSTROPHE = re.compile(r"(?<=[^\W\d_])_(?=(?:[tsmd]|re|ve|ll)(?![^\W_]))")
_SERIAL = re.compile(r"\d{4}\D?\d|[0-9a-f]{8}[ -][0-9a-f]{4}", re.IGNORECASE)


@dataclass(frozen=True)
class PhraseFile:
    """A file of the folder, with its recording or the reason why it has none."""

    path: Path
    """From the folder."""
    words: str = ""
    """Empty if the name is no phrase."""
    recording: KeptRecording | None = None
    refusal: str = ""

    @property
    def warning(self) -> str:
        return self.recording.warning if self.recording else ""


def read_phrase_folder(folder: Path, progress: Callable[[float], object]) -> list[PhraseFile]:
    """Tries every file in the folder and below it, whatever its suffix, in the order of their names."""
    paths, found = _listed(folder, progress)
    words = [each for _parent, beside in groupby(paths, lambda p: p.parent) for each in words_of([*beside])]
    kept_bytes = 0
    for done, (path, said) in enumerate(zip(paths, words, strict=True)):
        progress(done / len(paths))
        try:
            recording = imported_recording(path)
        except InputError as error:
            found.append(PhraseFile(path.relative_to(folder), refusal=str(error)))
            continue
        found.append(PhraseFile(path.relative_to(folder), said, recording))
        kept_bytes += len(recording.content)
        if kept_bytes > _LARGEST_KEPT_BYTES:
            raise _too_much(folder)
    if not found:
        raise InputError(_("{folder} holds no files.").format(folder=folder.name))
    return found


def words_of(paths: Sequence[Path]) -> list[str]:
    """Returns what each file of one folder says by its name, or nothing if a recorder made the name up."""
    names = [_spaced(_stem(path)) for path in paths]
    # "1 Yes" and "2 No" are a numbered list, but "5 minutes" and "10 minutes" are not.
    rests = {_NUMBERED.sub("", name, 1) for name in names if _NUMBERED.match(name)}
    all_numbered = len(rests) > max(1, len(names) / 2)
    return [_phrase(name, all_numbered) for name in names]


def board_name(folder: Path) -> str:
    """Returns a folder's name as a title."""
    name = _spaced(folder.name)
    number = _SURELY_NUMBERED.match(name)
    return name[number.end() if number else 0 :]


def _phrase(name: str, all_numbered: bool) -> str:
    number = _SURELY_NUMBERED.match(name) or (_NUMBERED.match(name) if all_numbered else None)
    words = _MARK_OF_A_COPY.sub("", name[number.end() if number else 0 :]).strip(" -")
    if " " not in words:
        words = words.replace("-", " ")
    if _SERIAL.search(words) or set(re.findall(r"[^\W\d]+", words.casefold())) <= _recorder_words():
        return ""
    return words


def _stem(path: Path) -> str:
    """Returns the name without its suffixes, of which a converted file has two. "Dr. Lee" has none."""
    while path.suffix.lower() in SOUND_SUFFIXES:
        path = path.with_suffix("")
    return path.name


def _spaced(name: str) -> str:
    # A Mac writes a letter and its accent apart, and a name from an old zip file may hold stray bytes.
    name = unicodedata.normalize("NFC", unquote(name.encode(errors="replace").decode()))
    return " ".join(_LOST_APOSTROPHE.sub("'", name).replace("_", " ").split())


@cache
def _recorder_words() -> set[str]:
    return set(" ".join(resource_lines("recorder_words.txt")).split())


def _listed(folder: Path, progress: Callable[[float], object]) -> tuple[list[Path], list[PhraseFile]]:
    """Returns the files, and a refusal for each folder that cannot be opened."""
    paths = list[Path]()
    closed = list[PhraseFile]()

    def refuse(error: OSError) -> None:
        path = Path(error.filename)
        reason = _("{file} cannot be read: {strerror}.").format(file=path.name, strerror=error.strerror)
        closed.append(PhraseFile(path.relative_to(folder), refusal=reason))

    for parent, folders, names in os.walk(folder, onerror=refuse):
        progress(0.0)
        folders[:] = sorted(filter(_is_the_users, folders), key=_by_number)
        files = [Path(parent, name) for name in sorted(filter(_is_the_users, names), key=_by_number)]
        paths += filter(Path.is_file, files)
        if len(paths) > _MOST_FILES:
            raise _too_much(folder)
    return paths, closed


def _is_the_users(name: str) -> bool:
    # iCloud leaves a hidden stub for a file that it has not fetched, and that phrase would be missed.
    return name.endswith(".icloud") or not (name.startswith(".") or name.casefold() in _OF_THE_SYSTEM)


def _by_number(name: str) -> tuple[str, str]:
    """Sorts 2 before 10, and a file before its copies."""
    return re.sub(r"\d+", lambda number: number[0].zfill(20), Path(name).stem.casefold()), name


def _too_much(folder: Path) -> InputError:
    return InputError(
        _("{folder} holds over {files} files or {size} MB of sound. Import its folders one by one.").format(
            folder=folder.name, files=_MOST_FILES, size=_LARGEST_KEPT_BYTES // 10**6
        )
    )
