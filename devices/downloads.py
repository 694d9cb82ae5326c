"""The table of models and voices that can be downloaded, and the fetching of their files."""

import errno
import hashlib
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Literal
from urllib.parse import urlsplit

from pydantic import TypeAdapter

from models.errors import InputError
from models.language.folders import LANGUAGES, language_file, language_table, naming_faults
from models.translation import _

Kind = Literal["neural model", "voice"]

_PIECE_BYTES = 2**18
_PATIENCE_S = 60.0
_LARGEST_SAMPLE_BYTES = 2 * 10**6


@dataclass(frozen=True)
class PinnedFile:
    """One file of a download, with its size in bytes and its checksum."""

    path: str
    size: int
    sha256: str = ""
    md5: str = ""
    """Stands in where the publisher states no SHA-256."""

    @property
    def algorithm(self) -> str:
        return "SHA-256" if self.sha256 else "MD5"

    @property
    def checksum(self) -> str:
        return self.sha256 or self.md5

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name


@dataclass(frozen=True)
class Download:
    """A model or a voice at one revision of a repository on the Hugging Face hub."""

    kind: Kind
    name: str
    languages: tuple[str, ...]
    publisher: str
    licence: str
    repository: str
    revision: str
    files: tuple[PinnedFile, ...]
    sex: Literal["woman", "man"] | None = None
    sample: str = ""
    """The path of the publisher's recording of a voice. It has no checksum, and is only played."""

    @property
    def title(self) -> str:
        if self.sex is None:
            return self.name
        title = _("{name}, a woman's voice") if self.sex == "woman" else _("{name}, a man's voice")
        return title.format(name=self.name)

    @property
    def size(self) -> int:
        return sum(file.size for file in self.files)

    @property
    def host(self) -> str:
        return urlsplit(self.repository).netloc

    def address(self, path: str) -> str:
        return f"{self.repository}/resolve/{self.revision}/{path}"


def all_downloads(languages: Sequence[str] = LANGUAGES) -> list[Download]:
    """Returns what these languages' folders list."""
    found = []
    for language in (each for each in LANGUAGES if each in languages):
        listed = language_table(language, "downloads.toml").get("download", ())
        with naming_faults(language_file(language, "downloads.toml")):
            entries = [entry | {"languages": [language]} for entry in listed]
            found += TypeAdapter(list[Download]).validate_python(entries)
    return found


def downloads_for(kind: Kind, *languages: str) -> list[Download]:
    listed = all_downloads(languages)
    return [each for each in listed if each.kind == kind and set(languages) & set(each.languages)]


def fetch(download: Download, source: Path | None, into: Path, progress: Callable[[float], None]) -> None:
    """Writes the verified files into a folder. They come from the folder `source`, or else from the hub.

    After a failure `into` may hold a part of them, so the caller removes it.
    """
    if source and (missing := [file.name for file in download.files if not (source / file.name).is_file()]):
        raise InputError(_("{folder} lacks {files}.").format(folder=source, files=", ".join(missing)))
    done = 0
    for file in download.files:
        pieces = _from_disk(source / file.name) if source else _from_hub(download, file.path)
        checksum = hashlib.sha256() if file.sha256 else hashlib.md5(usedforsecurity=False)
        size = 0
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
        if checksum.hexdigest() != file.checksum:
            raise InputError(
                _(
                    "{file} has the wrong checksum, so it is damaged or another version. Nothing was "
                    "installed. Download it again."
                ).format(file=file.name)
            )
        done += size


def fetch_sample(download: Download) -> bytes:
    """Returns the publisher's sample of a voice. Whatever lies beyond a sample's size is left unread."""
    content = b""
    with closing(_from_hub(download, download.sample)) as pieces:
        for piece in pieces:
            content += piece
            if len(content) > _LARGEST_SAMPLE_BYTES:
                break
    return content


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


def _from_hub(download: Download, path: str) -> Generator[bytes, None, None]:
    import requests

    try:
        answer = requests.get(download.address(path), stream=True, timeout=_PATIENCE_S)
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
                ).format(host=download.host, file=PurePosixPath(path).name, status=answer.status_code)
            )
        try:
            yield from answer.iter_content(_PIECE_BYTES)
        except requests.RequestException as error:
            raise InputError(
                _("The download broke off, and nothing was installed. Check the connection, and try again.")
            ) from error
