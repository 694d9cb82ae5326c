"""The background tasks that a window can ask for. Their libraries are slow to load, so the job's thread does
that.
"""

from collections.abc import Sequence
from pathlib import Path

from devices.downloads import Download
from models.translation import _
from workstation.records.rows import Patient, RunRecord
from workstation.records.values import Progress
from workstation.sessions.background import BackgroundTask
from workstation.store.archives.archive_file import Key, new_key
from workstation.store.archives.backups import save_weekly_file
from workstation.store.archives.merging import Decisions
from workstation.store.archives.packing import Contents, pack
from workstation.store.archives.unpacking import unpack
from workstation.store.patient_files.own_writing import import_writing
from workstation.store.patient_files.personal import import_ngrams
from workstation.store.store import Store


def importing(session_id: str, paths: Sequence[Path]) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.offline.recordings import import_recordings

        return import_recordings(store, session_id, paths, progress)

    return BackgroundTask(_("Importing"), work, outcome_is_trouble=True)


def reading_ngrams(patient: Patient, path: Path) -> BackgroundTask:
    return BackgroundTask(
        _("Reading the n-grams"), lambda store, progress: import_ngrams(store, patient, path)
    )


def trying_neural_model(patient: Patient, path: Path) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.live.neural.trial import import_neural_model

        return import_neural_model(store, patient, path, progress)

    return BackgroundTask(_("Trying the neural model"), work, installs=True)


def getting_neural_model(patient: Patient, download: Download, source: Path | None) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.live.neural.trial import download_neural_model

        return download_neural_model(store, patient, download, source, progress)

    return BackgroundTask(_("Getting the neural model"), work, installs=True)


def getting_voice(download: Download, source: Path | None) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.live.sound.voice_trial import download_voice

        return download_voice(store, download, source, progress)

    return BackgroundTask(_("Getting the voice"), work, installs=True)


def reading_writing(patient: Patient, paths: Sequence[Path], authors: Sequence[str]) -> BackgroundTask:
    return BackgroundTask(
        _("Reading the texts"), lambda store, progress: import_writing(store, patient, paths, authors)
    )


def reading_sounds(patient_id: str, paths: Sequence[Path]) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.store.patient_files.own_sounds import import_sounds

        return import_sounds(store, patient_id, paths)

    return BackgroundTask(_("Reading the sounds"), work)


def training(patient_id: str, run_ids: Sequence[str]) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.offline.training import train_model

        train_model(store, patient_id, run_ids, progress)
        return ""

    return BackgroundTask(_("Training"), work, ends_in_a_result=True)


def looking_ahead(patient_id: str, run_id: str) -> BackgroundTask:
    """Returns a task whose outcome is empty unless the run has already recorded enough."""

    def work(store: Store, progress: Progress) -> str:
        from workstation.offline.training import is_clear_already

        return "clear" if is_clear_already(store, patient_id, run_id, progress) else ""

    return BackgroundTask(_("Training"), work)


def pooling(run: RunRecord) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.offline.training import train_on_all

        return train_on_all(store, run, progress)

    return BackgroundTask(_("Training"), work)


def adapting(run: RunRecord, as_reference: bool) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.offline.daily_learning import adapt_model
        from workstation.offline.training import take_as_reference

        return (take_as_reference if as_reference else adapt_model)(store, run, progress)

    return BackgroundTask(_("Adapting"), work)


def analysing(screening_id: str, block_id: str) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.screening.analysis import analyse

        return analyse(store, screening_id, block_id, progress)

    return BackgroundTask(_("Analysing"), work)


def importing_block(
    screening_id: str, block_id: str, session_id: str, paths: Sequence[Path]
) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.screening.importing import import_block

        return import_block(store, screening_id, block_id, session_id, paths, progress)

    return BackgroundTask(_("Importing"), work, outcome_is_trouble=True)


def packing(path: Path, patient_id: str | None, contents: Contents, passphrase: str) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        return pack(store, path, patient_id, contents, progress, new_key(passphrase) if passphrase else None)

    return BackgroundTask(_("Saving"), work)


def saving_the_week(path: Path, patient_id: str) -> BackgroundTask:
    return BackgroundTask(
        _("Saving"), lambda store, progress: save_weekly_file(store, path, patient_id, progress)
    )


def unpacking(path: Path, key: Key | None, decisions: Decisions) -> BackgroundTask:
    return BackgroundTask(
        _("Reading the file"), lambda store, progress: unpack(store, path, progress, key, decisions)
    )


def exporting_bids(patient_id: str, root: Path, with_free_use: bool) -> BackgroundTask:
    def work(store: Store, progress: Progress) -> str:
        from workstation.progress.bids import write_bids

        return write_bids(store, patient_id, root, with_free_use, progress)

    return BackgroundTask(_("Exporting"), work)
