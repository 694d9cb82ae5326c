"""A patient's boards, pictures, recordings and book. Each file is named by its content, and never changes."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from pydantic import ValidationError

from devices.whole_files import write_whole
from models.boards import Boards, shipped_boards
from paradigms.wording import wording
from workstation.records.rows import Patient
from workstation.records.settings import Settings
from workstation.store.store import Store


def boards_of(store: Store, patient: Patient, settings: Settings) -> Boards:
    """Returns the patient's boards. Until someone edits them, or if their file is lost, those are our own."""
    if settings.boards_file and (
        own := _read_boards(store.patient_folder(patient.id) / settings.boards_file)
    ):
        return own
    words = wording(patient.language)
    return shipped_boards(patient.language, words.prompts["phrases"], settings.phrases or words.phrases)


def boards_are_lost(store: Store, patient: Patient, settings: Settings) -> bool:
    path = store.patient_folder(patient.id) / settings.boards_file
    return bool(settings.boards_file) and not (_is_as_named(path) and _read_boards(path))


def _read_boards(path: Path) -> Boards | None:
    with suppress(OSError, ValidationError):
        return Boards.model_validate_json(path.read_bytes())
    return None


def _is_as_named(path: Path) -> bool:
    with suppress(OSError):
        return hashlib.sha256(path.read_bytes()).hexdigest()[:12] in path.name
    return False


def keep_files(store: Store, patient_id: str, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        write_whole(store.patient_folder(patient_id) / name, content)


def keep_boards(store: Store, patient_id: str, boards: Boards, media: Mapping[str, bytes]) -> str:
    """Returns the name for the settings. `media` are the pictures and recordings that are new."""
    used = {name for button in boards.buttons() for name in (button.picture, button.recording)}
    keep_files(store, patient_id, {name: media[name] for name in used & media.keys()})
    return _keep(store, patient_id, "boards", "json", boards.model_dump_json(exclude_defaults=True).encode())


def keep_phrase(store: Store, patient_id: str, phrase: str) -> None:
    """Adds a phrase to the boards as they are stored now, since someone may have edited them meanwhile.

    Boards that cannot be read, or have no room left, stay as they are.
    """
    patient = store.patient(patient_id)
    settings = store.settings(patient_id)
    boards = boards_of(store, patient, settings)
    if boards_are_lost(store, patient, settings) or boards.says(phrase):
        return
    with suppress(ValidationError):
        boards = boards.with_phrase(phrase, wording(patient.language).prompts["my_phrases"])
        store.save_wishes(patient_id, {"boards_file": keep_boards(store, patient_id, boards, {})})


def keep_book(store: Store, patient_id: str, text: str) -> str:
    return _keep(store, patient_id, "book", "txt", text.encode())


def book_of(store: Store, patient_id: str, settings: Settings) -> str:
    path = store.patient_folder(patient_id) / settings.book_file
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""


def recordings_of(store: Store, patient: Patient, settings: Settings) -> dict[str, Path]:
    """Returns the recordings by what each says.

    The first counts, since imported boards and their sounds are added at the end.
    """
    folder = store.patient_folder(patient.id)
    return {
        b.speech: folder / b.recording
        for b in reversed(list(boards_of(store, patient, settings).buttons()))
        if b.recording and b.speech
    }


def _keep(store: Store, patient_id: str, kind: str, suffix: str, content: bytes) -> str:
    name = f"{kind}-{hashlib.sha256(content).hexdigest()[:12]}.{suffix}"
    keep_files(store, patient_id, {name: content})
    return name
