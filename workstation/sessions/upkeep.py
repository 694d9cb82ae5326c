"""What the store needs now and then: its safety copy, the budgets and the automatic backup."""

import time

from models.translation import _
from workstation.records.values import Progress
from workstation.sessions.background import BackgroundTask, Job
from workstation.store.archives.backups import back_up, backup_is_due, backup_warning
from workstation.store.daily_place import daily_patient
from workstation.store.database.damage import keep_safety_copy
from workstation.store.store import Store
from workstation.store.upkeep.growth import keep_within_budget
from workstation.store.upkeep.integrity import Item, files_in_use, flaws_in

# Not while the morning is getting under way.
_FIRST_S, _EVERY_S = 300.0, 3600.0


def look_after(store: Store, progress: Progress) -> str:
    keep_safety_copy(store.folder)
    for patient in store.patients():
        progress(0.0)
        keep_within_budget(store, patient.id)
    return back_up(store, progress) if backup_is_due(store.folder) else ""


def lost_files(store: Store, progress: Progress) -> str:
    """Returns a warning if one of the daily patient's own files is damaged or missing."""
    if not (found := daily_patient(store)):
        return ""
    patient_id = found[0].id
    own = store.patient_folder(patient_id)
    names = sorted(files_in_use(own, store.settings(patient_id).model_dump_json()))
    items = [Item("file", patient_id, name, (own / name,)) for name in names]
    if flawed := [item for item in items if not item.is_sound()]:
        return f"{flaws_in(flawed)} " + _("Ask the clinic to restore a backup.")
    return ""


class Upkeep:
    """Runs beside whatever else goes on, and never makes the patient wait."""

    def __init__(self, store: Store) -> None:
        self._folder = store.folder
        self._due_s = time.monotonic() + _FIRST_S
        self._job: Job | None = None
        self._search: Job | None = None
        self._search_is_due = daily_patient(store) is not None
        self._lost, self._late = "", backup_warning(self._folder)

    @property
    def warning(self) -> str:
        return f"{self._lost} {self._late}".strip()

    def look_again(self) -> None:
        self._late = backup_warning(self._folder)
        self._search_is_due |= bool(self._lost)

    def soon(self) -> None:
        self._due_s = 0.0

    def poll(self) -> None:
        if self._search and self._search.done:
            self._lost = self._search.outcome
            self._search = None
        elif not self._search and self._search_is_due:
            self._search_is_due = False
            self._search = Job(BackgroundTask(_("Trying"), lost_files), self._folder)
        if self._job and self._job.done:
            self._job = None
            self.look_again()
        elif not self._job and time.monotonic() > self._due_s:
            self._due_s = time.monotonic() + _EVERY_S
            self._job = Job(BackgroundTask(_("Saving"), look_after), self._folder)

    def close(self) -> None:
        for job in filter(None, (self._job, self._search)):
            job.cancel()
            job.wait()
