"""The data folder's neural models and voices. All patients share them, and no archive holds them."""

import hashlib
import json
import shutil
from pathlib import Path

from devices.downloads import Download
from devices.whole_files import put_in_place, sync, write_whole
from models.errors import InputError
from models.translation import _
from workstation.store.database.disk import LOW_BYTES, free_bytes
from workstation.store.store import Store


def neural_path(store: Store, name: str) -> Path:
    return store.folder / "language-models" / name


def keep_neural_file(store: Store, path: Path, suffix: str = ".gguf") -> str:
    """Returns the copy's name."""
    kept = neural_path(store, f"{_digest(path)}{suffix}")
    # Importing it again is the only way to mend a damaged copy.
    if not _is_whole(kept):
        if free_bytes(store.folder) < LOW_BYTES + path.stat().st_size:
            raise InputError(_("The disk has too little room for a copy of {file}.").format(file=path.name))
        kept.parent.mkdir(exist_ok=True)
        draft = kept.with_suffix(".new")
        try:
            with path.open("rb") as original, draft.open("wb") as copy:
                shutil.copyfileobj(original, copy)
                sync(copy)
            put_in_place(draft, kept)
        finally:
            draft.unlink(missing_ok=True)
    return kept.name


def keep_download(store: Store, download: Download, path: Path) -> Path:
    """Keeps a copy of the file that a download became, and notes it for the next patient who wants it."""
    name = keep_neural_file(store, path, path.suffix)
    write_whole(_note(store, download), name.encode())
    return neural_path(store, name)


def noted_download(store: Store, download: Download) -> Path | None:
    """Returns the file that this download became earlier, unless that is gone. It does not read the file."""
    try:
        kept = neural_path(store, _note(store, download).read_text(encoding="ascii"))
        return kept if kept.is_file() else None
    except (OSError, ValueError):
        return None


def kept_download(store: Store, download: Download) -> Path | None:
    """Returns the same, unless it is damaged."""
    kept = noted_download(store, download)
    try:
        return kept if kept and _is_whole(kept) else None
    except OSError:
        return None


def voice_description(voice: Path) -> Path:
    """Returns the file that Piper wants beside a voice."""
    return voice.with_name(f"{voice.name}.json")


def voice_language(store: Store, name: str) -> str:
    """Returns the language that a Piper voice speaks, such as `en-us`, or nothing if that cannot be read."""
    try:
        description = json.loads(voice_description(neural_path(store, name)).read_bytes())
        return str(description["espeak"]["voice"])
    except (OSError, ValueError, LookupError, TypeError):
        return ""


def _note(store: Store, download: Download) -> Path:
    return neural_path(store, f"{download.name}-{download.revision[:12]}.txt")


def _is_whole(kept: Path) -> bool:
    return kept.is_file() and _digest(kept) == kept.stem


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:12]
