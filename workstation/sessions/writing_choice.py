"""Lets a relative say which sender is the patient and see what would be learnt. It stores nothing."""

from collections.abc import Collection, Sequence
from pathlib import Path

from models.errors import InputError
from models.translation import _, ngettext
from workstation.records.rows import Patient
from workstation.records.values import Progress
from workstation.sessions.background import BackgroundTask, Job
from workstation.store.patient_files.own_writing import Lesson, Writing, read_writing
from workstation.store.store import Store

_MOST_SHOWN = 3000


class WritingChoice:
    """Reads the files in a thread, since a mailbox takes long, and then follows the choice of senders."""

    def __init__(self, store: Store, patient: Patient, paths: Sequence[Path]) -> None:
        self.paths = paths
        self.authors: list[str] = []
        self._patient = patient
        self._writing = Writing([], {}, [])
        self._lesson = Lesson({}, [])
        self._sentences: list[str] = []
        self._job = Job(BackgroundTask(_("Reading the texts"), self._read), store.folder)

    def _read(self, store: Store, progress: Progress) -> str:
        self._writing = read_writing(self.paths, self._patient.language, progress)
        return ""

    @property
    def is_read(self) -> bool:
        return self._job.done

    def cancel(self) -> None:
        self._job.cancel()

    @property
    def senders(self) -> dict[str, int]:
        """Each sender with the number of their sentences. Those who sent only pictures are left out."""
        return {name: count for name, count in self._writing.senders.items() if count}

    @property
    def likely_authors(self) -> list[str]:
        """The senders who bear the patient's name. Even a sole sender may be somebody who wrote to them."""
        return [name for name in self.senders if name.casefold() == self._patient.name.casefold()]

    def choose(self, authors: Collection[str]) -> None:
        """Takes these senders for the patient. Raises the refusal if the files could not be read."""
        self.authors = list(authors)
        self._lesson = Lesson({}, [])
        self._sentences = []
        if self._job.failed:
            raise InputError(self._job.outcome)
        self._lesson = self._writing.lesson(authors)
        self._sentences = self._lesson.sentences

    def require_sentences(self) -> None:
        """Refuses to go on while there is nothing to learn, and says why."""
        self.choose(self.authors)
        if not self._sentences:
            raise InputError(self.summary)

    @property
    def summary(self) -> str:
        if not self.is_read:
            return _("Reading the texts")
        if count := len(self._sentences):
            return ngettext(
                "The speller will learn from this sentence.",
                "The speller will learn from these {count} sentences.",
                count,
            ).format(count=count)
        if self.senders and not self.authors:
            return _("Tick the patient's name to see what will be learnt.")
        return _("There is nothing to learn from.")

    @property
    def shown(self) -> list[str]:
        return self._sentences[:_MOST_SHOWN]

    @property
    def remarks(self) -> list[str]:
        remarks = list(self._lesson.warnings)
        if len(self._sentences) > _MOST_SHOWN:
            remarks.append(_("Only the first {count} are shown.").format(count=_MOST_SHOWN))
        return remarks
