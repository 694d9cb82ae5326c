"""Which files belong to a store's records, and which of them are whole."""

import hashlib
import json
import re
import sqlite3
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from models.boards import PICTURE_FILE, RECORDING_FILE
from models.translation import _

OWN_FILE = (
    r"(?:ngrams|writing|book)-[0-9a-f]{12}\.txt|sounds-[0-9a-f]{12}/own-[1-9]\.wav"
    rf"|boards-[0-9a-f]{{12}}\.json|{PICTURE_FILE}|{RECORDING_FILE}"
)
"""In a patient's folder, beside recordings and models."""
RECORDING_ENDS = (".vhdr", ".eeg", ".vmrk", "_events.tsv")
MODEL_ENDS = (".json", ".npz")
_SHAPE = re.compile(r"NumberOfChannels=(\d+)\r?\nSamplingInterval=(\S+)")
# A power cut can take the last moments, which the record may have counted.
_LOST_AT_THE_END_S, _EVENTS_KEPT = 5.0, 0.95
_NAMED = 3
_BLOCK_BYTES = 4096
_LOST_BLOCK = bytes(_BLOCK_BYTES)


@dataclass(frozen=True)
class Item:
    """A recording, a model or a patient's own file: the files that are of use only together."""

    kind: Literal["recording", "model", "file"]
    patient_id: str
    id: str
    paths: tuple[Path, ...]
    private: bool = False
    """It reveals the patient's words."""
    needed: bool = True
    """If not, it may be absent: free use's EEG is deleted in time, and stays out of most archives."""
    seconds: float = 0.0
    events: int = 0

    @property
    def present(self) -> bool:
        return any(path.exists() for path in self.paths)

    @property
    def size(self) -> int:
        return sum(path.stat().st_size for path in self.paths if path.exists())

    def is_sound(self) -> bool:
        try:
            if self.kind == "recording":
                return _recording_is_sound(self.paths, self.seconds, self.events)
            return model_is_sound(self.paths[0]) if self.kind == "model" else own_file_is_sound(self.paths[0])
        except OSError:
            return False


def items_of(folder: Path, database: sqlite3.Connection) -> Iterator[Item]:
    """Yields the files that the records name. What a killed import has left behind belongs to none."""
    home = folder / "patients"
    for patient_id, run_id, kind, status, targets, seconds, stimuli in database.execute(
        "SELECT patient_id, id, kind, status, targets, seconds, stimuli FROM runs ORDER BY started"
    ).fetchall():
        paths = tuple(home / patient_id / f"run-{run_id}{end}" for end in RECORDING_ENDS)
        private = kind in ("free", "replay")
        expected_s = 0.0 if status == "open" else seconds
        yield Item(
            "recording",
            patient_id,
            run_id,
            paths,
            private,
            targets > 0 and not private,
            expected_s * (targets > 0),
            stimuli * (targets > 0 and status != "open" and not private),
        )
    for patient_id, model_id in database.execute("SELECT patient_id, id FROM models").fetchall():
        yield Item(
            "model",
            patient_id,
            model_id,
            tuple(home / patient_id / f"model-{model_id}{end}" for end in MODEL_ENDS),
        )
    for patient_id, settings in database.execute("SELECT id, settings FROM patients").fetchall():
        own = home / patient_id
        there = (
            path.relative_to(own).as_posix()
            for path in own.rglob("*")
            if path.name[:4] not in ("run-", "mode")
        )
        names = {name for name in there if re.fullmatch(OWN_FILE, name)} | files_in_use(own, settings)
        for name in sorted(names):
            yield Item("file", patient_id, name, (own / name,), name.startswith("writing-"))


def files_in_use(own: Path, settings: str) -> set[str]:
    """Returns the names of the files that a patient's settings lead to, whether those are there or not."""
    values = json.loads(settings)
    names = [values.get(key) or "" for key in ("ngram_file", "book_file", "boards_file")]
    if sounds := values.get("hearing", {}).get("own_sounds"):
        names += [f"{sounds}/own-{key}.wav" for key in range(1, 10)]
    if (boards := values.get("boards_file")) and (own / boards).is_file():
        text = (own / boards).read_text(encoding="utf-8", errors="replace")
        names += re.findall(r'"(?:picture|recording)":"([^"]*)"', text)
    return {name for name in names if re.fullmatch(OWN_FILE, name)}


def flaws_in(items: list[Item]) -> str:
    """Returns a sentence that names the first few flawed items."""
    kinds = {
        "recording": _("the recording {name}"),
        "model": _("the model {name}"),
        "file": _("the file {name}"),
    }
    named = [kinds[item.kind].format(name=item.paths[0].name) for item in items[:_NAMED]]
    return _("Damaged or missing: {count}, such as {names}.").format(count=len(items), names=", ".join(named))


def model_is_sound(description: Path) -> bool:
    """Tells whether a model's files are whole, by their checksums, without loading slow libraries."""
    try:
        with zipfile.ZipFile(description.with_suffix(".npz")) as arrays:
            return "result" in json.loads(description.read_bytes()) and arrays.testzip() is None
    except (OSError, ValueError, TypeError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False


def own_file_is_sound(path: Path) -> bool:
    """Tells whether a patient's own file is whole.

    Its name holds its checksum, except for the nine sounds.
    """
    content = path.read_bytes()
    if path.name.startswith("own-"):
        return content[:4] == b"RIFF" and int.from_bytes(content[4:8], "little") == len(content) - 8
    return hashlib.sha256(content).hexdigest()[:12] in path.name


def recording_shape(header: Path) -> tuple[int, float] | None:
    """Returns the channel count and the sample period, if the header is whole and names its own files."""
    text = header.read_text(encoding="utf-8", errors="replace") if header.is_file() else ""
    named = re.findall(r"(?im)^\s*(?:Data|Marker)File\s*[=:]\s*(.*?)\s*$", text)
    shape = _SHAPE.search(text)
    if (
        not shape
        or named != [f"{header.stem}.eeg", f"{header.stem}.vmrk"]
        or "\0" in text
        or "[Comment]" not in text
    ):
        return None
    return int(shape[1]), float(shape[2]) / 1e6


def _recording_is_sound(paths: tuple[Path, ...], seconds: float, events: int) -> bool:
    header, samples, markers, table = paths
    if not (shape := recording_shape(header)) or not markers_are_sound(markers):
        return False
    listed = table.read_bytes()
    if not listed.startswith(b"onset") or b"\0" in listed or listed.count(b"\n") < _EVENTS_KEPT * events:
        return False
    size = samples.stat().st_size
    with samples.open("rb") as file:
        # A disk that has lost a file's content gives zeros.
        held = any(
            file.seek(place) >= 0 and any(file.read(_BLOCK_BYTES)) for place in range(0, size, 1 + size // 8)
        )
    rows = size // (4 * shape[0])
    return held and rows > 0 and rows * shape[1] >= seconds - _LOST_AT_THE_END_S


def bytes_held(path: Path) -> int:
    """Returns a file's size, without the blocks of zeros that a disk gives for what it has lost."""
    with path.open("rb") as file:
        blocks = iter(partial(file.read, _BLOCK_BYTES), b"")
        return sum(len(block) for block in blocks if block != _LOST_BLOCK)


def markers_are_sound(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(12) == b"Brain Vision"
