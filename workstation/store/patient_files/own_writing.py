"""What a patient has written elsewhere, for the speller to learn from."""

import hashlib
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from devices.limits import require_size
from devices.prose import tidied
from devices.whole_files import write_whole
from devices.writing.reading import read_passages
from models.errors import InputError
from models.language.text import sentences
from models.language.withheld import withheld_in
from models.translation import N_, _, ngettext
from workstation.records.rows import Patient
from workstation.records.values import Progress
from workstation.store.store import Store

PREFIX = "writing-"
# An empty file stays in its place, so that the next archive does not bring it back.
_REMOVED = ".removed"
# The speller reads it all at every start.
_LARGEST_BYTES = 5 * 2**20
_MOST_SENDERS_NAMED = 12


@dataclass(frozen=True, slots=True)
class Sentence:
    """One sentence of a file, with who wrote it. A letter or a diary names no sender."""

    text: str
    path: Path
    sender: str
    address: str
    withheld: bool
    """It holds a withheld word. Letters quote other people, so that is not known to be the patient's own."""


@dataclass(frozen=True)
class Lesson:
    """What the speller would learn from the patient's share of some files."""

    by_file: dict[Path, list[str]]
    """With all repetitions, since what was said often is suggested first."""
    warnings: list[str]

    @property
    def sentences(self) -> list[str]:
        """Each different sentence once, in the order of the files."""
        return list(dict.fromkeys(text for texts in self.by_file.values() for text in texts))


@dataclass(frozen=True)
class Writing:
    """The sentences of everyone who writes in some files."""

    sentences: list[Sentence]
    senders: dict[str, int]
    """How many different sentences each has written, the most first."""
    warnings: list[str]

    def lesson(self, authors: Collection[str] | None = None) -> Lesson:
        """Returns what these senders wrote, and all that has no sender.

        An author is a name or a mail address. Without authors, files with several senders are refused.
        """
        wanted = self._wanted(authors)
        by_file: dict[Path, list[str]] = {}
        withheld = set()
        for each in self.sentences:
            if each.sender and each.sender.casefold() not in wanted and each.address not in wanted:
                continue
            if each.withheld:
                withheld.add(each.text)
            else:
                by_file.setdefault(each.path, []).append(each.text)
        for path, texts in by_file.items():
            require_size(path.name, len("\n".join(texts).encode()), _LARGEST_BYTES)
        warnings = list(self.warnings)
        if withheld:
            left_out = _("Sentences left out for words that are never offered unasked: {count}.")
            warnings.insert(0, left_out.format(count=len(withheld)))
        return Lesson(by_file, warnings)

    def _wanted(self, authors: Collection[str] | None) -> set[str]:
        """Returns the authors in lower case, and refuses a choice that is open or names a stranger."""
        names = {name.casefold() for name in self.senders}
        listed = ", ".join(list(self.senders)[:_MOST_SENDERS_NAMED])
        if len(names) > _MOST_SENDERS_NAMED:
            listed += ", …"
        files = ", ".join(dict.fromkeys(each.path.name for each in self.sentences if each.sender))
        if authors is None:
            if len(names) > 1:
                raise InputError(
                    _(
                        "Several people write in {file}; say with --author which is the patient: {senders}."
                    ).format(file=files, senders=listed)
                )
            return names
        known = names | {each.address for each in self.sentences if each.address}
        for author in authors:
            if names and tidied(author).casefold() not in known:
                raise InputError(
                    _("Nobody called '{author}' writes in {file}; its senders are {senders}.").format(
                        author=author, file=files, senders=listed
                    )
                )
        return {tidied(author).casefold() for author in authors} - {""}


def read_writing(paths: Sequence[Path], language: str, progress: Progress = lambda share: None) -> Writing:
    """Reads all the files and stores nothing. One that holds no words is refused."""
    found: list[Sentence] = []
    senders: dict[str, set[str]] = {}
    warnings: list[str] = []
    holds_withheld = cache(lambda text: _holds_withheld(text, language.partition("-")[0]))
    for place, path in enumerate(paths):
        passages, remarks = read_passages(path, language)
        warnings += remarks
        before = len(found)
        for passage in passages:
            progress(place / len(paths))
            texts = passage.sentences()
            found += [
                Sentence(text, path, passage.sender, passage.address, holds_withheld(text)) for text in texts
            ]
            if passage.sender:
                senders.setdefault(passage.sender, set()).update(texts)
        if len(found) == before:
            raise InputError(_("{name} holds no words.").format(name=path.name))
    counts = Counter({sender: len(texts) for sender, texts in senders.items()})
    return Writing(found, dict(counts.most_common()), warnings)


def _files(store: Store, patient_id: str) -> list[Path]:
    return sorted(store.patient_folder(patient_id).glob(f"{PREFIX}*.txt"))


def has_writing(store: Store, patient_id: str) -> bool:
    return bool(_files(store, patient_id))


def imported_writing(store: Store, patient_id: str) -> str:
    return "\n".join(path.read_text(encoding="utf-8", errors="ignore") for path in _files(store, patient_id))


def import_writing(
    store: Store, patient: Patient, paths: Sequence[Path], authors: Collection[str] | None = None
) -> str:
    """Keeps the authors' sentences from all the files, or from none, and says so.

    A file that comes again counts once.
    """
    lesson = read_writing(paths, patient.language).lesson(authors)
    for text in map("\n".join, lesson.by_file.values()):
        name = f"{PREFIX}{hashlib.sha256(text.encode()).hexdigest()[:12]}.txt"
        write_whole(kept_as := store.patient_folder(patient.id) / name, text.encode())
        kept_as.with_suffix(_REMOVED).unlink(missing_ok=True)
    store.audit(patient.id, N_("own writing imported"))
    count = len(lesson.sentences)
    learnt = ngettext(
        "The speller has learnt from {count} sentence.",
        "The speller has learnt from {count} sentences.",
        count,
    )
    return " ".join([learnt.format(count=count), *lesson.warnings])


def forget_writing(store: Store, patient_id: str) -> None:
    for path in _files(store, patient_id):
        path.with_suffix(_REMOVED).touch(mode=0o600)
        path.unlink()
    store.audit(patient_id, N_("own writing removed"))


def was_removed(path: Path) -> bool:
    return path.with_suffix(_REMOVED).exists()


def _holds_withheld(sentence: str, language: str) -> bool:
    withheld = withheld_in(language)
    return any(
        withheld.holds(words[max(0, end - 4) : end], words[end])
        for words in sentences(sentence, language)
        for end in range(1, len(words))
    )
