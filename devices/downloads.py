"""The table of models that can be downloaded, and the fetching of their files from the hub or a folder."""

import errno
import hashlib
import tomllib
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from importlib.resources import files
from pathlib import Path, PurePosixPath
from typing import Literal
from urllib.parse import urlsplit

from pydantic import TypeAdapter

from models.errors import InputError
from models.translation import _

Kind = Literal["neural model"]

_PIECE_BYTES = 2**18
_PATIENCE_S = 60.0


@dataclass(frozen=True)
class PinnedFile:
    """One file of a download, with its size in bytes and its checksum."""

    path: str
    size: int
    sha256: str

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name


@dataclass(frozen=True)
class Download:
    """A model at one revision of a repository on the Hugging Face hub."""

    kind: Kind
    name: str
    languages: tuple[str, ...]
    publisher: str
    licence: str
    repository: str
    revision: str
    files: tuple[PinnedFile, ...]

    @property
    def size(self) -> int:
        return sum(file.size for file in self.files)

    @property
    def host(self) -> str:
        return urlsplit(self.repository).netloc

    def address(self, file: PinnedFile) -> str:
        return f"{self.repository}/resolve/{self.revision}/{file.path}"


def all_downloads() -> list[Download]:
    table = tomllib.loads(files("resources").joinpath("downloads.toml").read_text(encoding="utf-8"))
    return TypeAdapter(list[Download]).validate_python(table["download"])


def downloads_for(kind: Kind, language: str) -> list[Download]:
    return [each for each in all_downloads() if each.kind == kind and language in each.languages]


def fetch(download: Download, source: Path | None, into: Path, progress: Callable[[float], None]) -> None:
    """Writes the verified files into a folder. They come from the folder `source`, or else from the hub.

    After a failure `into` may hold a part of them, so the caller removes it.
    """
    if source and (missing := [file.name for file in download.files if not (source / file.name).is_file()]):
        raise InputError(_("{folder} lacks {files}.").format(folder=source, files=", ".join(missing)))
    done = 0
    for file in download.files:
        pieces = _from_disk(source / file.name) if source else _from_hub(download, file)
        checksum, size = hashlib.sha256(), 0
        try:
            with closing(pieces), (into / file.name).open("wb") as copy:
                for piece in pieces:
                    checksum.update(piece)
                    size += len(piece)
                    if size > file.size:
                        break
                    copy.write(piece)
                    progress((done + size) / download.size)
        except OSError as error:
            raise writing_failure(download, error) from error
        if checksum.hexdigest() != file.sha256:
            raise InputError(
                _(
                    "{file} has the wrong checksum, so it is damaged or another version. Nothing was "
                    "installed. Download it again."
                ).format(file=file.name)
            )
        done += size


def writing_failure(download: Download, error: OSError) -> InputError:
    """Returns the refusal that explains why a download's files could not be written."""
    sentence = (
        _("The disk is full, so {name} was not installed. Free some space, and try again.")
        if error.errno == errno.ENOSPC
        else _("{name} could not be saved on this computer ({cause}). Nothing was installed.")
    )
    return InputError(sentence.format(name=download.name, cause=error.strerror or error))


def _from_disk(path: Path) -> Generator[bytes, None, None]:
    try:
        with path.open("rb") as file:
            yield from iter(partial(file.read, _PIECE_BYTES), b"")
    except OSError as error:
        raise InputError(
            _("{file} could not be read. Is its disk plugged in?").format(file=path.name)
        ) from error


def _from_hub(download: Download, file: PinnedFile) -> Generator[bytes, None, None]:
    import requests

    try:
        answer = requests.get(download.address(file), stream=True, timeout=_PATIENCE_S)
    except requests.RequestException as error:
        raise InputError(
            _(
                "{host} cannot be reached. Check the internet connection, or bring the files in a folder."
            ).format(host=download.host)
        ) from error
    with answer:
        if answer.status_code != 200:
            raise InputError(
                _(
                    "{host} did not hand out {file} (status {status}). Try again later, or bring the "
                    "files in a folder."
                ).format(host=download.host, file=file.name, status=answer.status_code)
            )
        try:
            yield from answer.iter_content(_PIECE_BYTES)
        except requests.RequestException as error:
            raise InputError(
                _("The download broke off, and nothing was installed. Check the connection, and try again.")
            ) from error
