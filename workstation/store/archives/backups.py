"""The automatic backup and the weekly file. Their key is in a file that no archive takes."""

import hashlib
import platform
import threading
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from devices.whole_files import put_in_place, read_either, write_twice
from models.errors import InputError
from models.translation import _
from workstation.records.dates import local_date
from workstation.records.rows import new_id, now
from workstation.records.values import Progress
from workstation.store.archives.archive_file import Key
from workstation.store.archives.import_plan import ARCHIVE_SUFFIX
from workstation.store.archives.packing import Contents, pack, write_archive
from workstation.store.database.opening import BACKUP_PLAN
from workstation.store.store import Store

_EVERY, _OVERDUE = timedelta(hours=20), timedelta(days=3)
_PREFIX, _STAMP = "automatic-", "%Y%m%d-%H%M%S"
_DAILY, _MONTHLY = 5, 3
# Saving the set-up starts one too, perhaps while the day's is under way.
_ONE_AT_A_TIME = threading.Lock()


class BackupPlan(BaseModel):
    """The plan for automatic backups. By default, nothing is saved by itself."""

    model_config = ConfigDict(frozen=True, ser_json_bytes="base64", val_json_bytes="base64")

    folder: str = ""
    key: Key | None = Field(None, repr=False)
    weekly: Literal["", "figures", "messages", "everything"] = ""
    """What the file holds that a caregiver can save."""
    last: datetime | None = None
    problem: str = ""
    """Of the last try, or what it had to leave out."""
    series: str = ""
    """Random, so that a new store in the place of a lost one does not clear that one's backups away."""


def backup_plan(folder: Path) -> BackupPlan:
    try:
        return read_either(folder / BACKUP_PLAN, BackupPlan.model_validate_json)
    except FileNotFoundError:
        return BackupPlan()
    except (OSError, ValidationError):
        return BackupPlan(problem=_("Its set-up cannot be read. Set it up again."))


def save_backup_plan(folder: Path, /, **changes: object) -> None:
    plan = backup_plan(folder)
    if not (plan.series or plan.last):
        changes |= {"series": new_id()}
    write_twice(folder / BACKUP_PLAN, plan.model_copy(update=changes).model_dump_json(indent=1).encode())


def backup_warning(folder: Path) -> str:
    plan = backup_plan(folder)
    # A clock that has jumped either way is a reason for a new one.
    if plan.folder and plan.last and abs(now() - plan.last) > _OVERDUE:
        late = _("The automatic backup is overdue: the last is of {day}.").format(
            day=local_date(plan.last.astimezone())
        )
        return f"{late} {plan.problem}".strip()
    if plan.problem:
        return _("The automatic backup needs attention. {problem}").format(problem=plan.problem)
    if plan.folder and not plan.last:
        return _("The automatic backup is set up, but none has been saved yet.")
    return ""


def backup_is_due(folder: Path) -> bool:
    plan = backup_plan(folder)
    return bool(plan.folder) and (plan.last is None or abs(now() - plan.last) > _EVERY)


def back_up(store: Store, progress: Progress) -> str:
    """Backs up everything but the EEG of free use. Old backups go only once the new one has been verified."""
    with _ONE_AT_A_TIME:
        plan = backup_plan(store.folder)
        started = now()
        folder = Path(plan.folder)
        prefix = f"{_PREFIX}{_mark(store, plan)}-"
        path = folder / f"{prefix}{started:{_STAMP}}{ARCHIVE_SUFFIX}"
        try:
            # Never made here: a disk that is not plugged in must not become a folder on this one.
            if not folder.is_dir():
                raise InputError(_("{folder} is not there. Is its disk plugged in?").format(folder=folder))
            for killed in folder.glob(f"{prefix}*{ARCHIVE_SUFFIX}.new"):
                killed.unlink()
            packed = write_archive(store, path, None, Contents(free_eeg=False), progress, plan.key)
        except (InputError, OSError) as error:
            with suppress(OSError):
                save_backup_plan(store.folder, problem=str(error))
            raise
        save_backup_plan(store.folder, last=started, problem=packed.flaws)
        _rotate(put_in_place(path, path.with_stem(f"{path.stem}-partial")) if packed.flaws else path, prefix)
    return packed.said


def save_weekly_file(store: Store, path: Path, patient_id: str, progress: Progress) -> str:
    plan = backup_plan(store.folder)
    contents = Contents(plan.weekly in ("messages", "everything"), plan.weekly == "everything", only_new=True)
    return pack(store, path, patient_id, contents, progress, plan.key)


def _mark(store: Store, plan: BackupPlan) -> str:
    """Returns the mark in the names of this store's backups.

    Two computers may share a folder, and neither must clear away the other's backups.
    """
    return hashlib.sha256(f"{platform.node()} {store.folder}{plan.series}".encode()).hexdigest()[:6]


def _rotate(newest: Path, prefix: str) -> None:
    """Keeps the latest few, the first of each of the latest months, and the last that lacked nothing."""
    ours = sorted(newest.parent.glob(f"{prefix}*{ARCHIVE_SUFFIX}"))
    # What a wrong clock dated ahead counts as the oldest.
    ours.sort(key=lambda path: path.name <= newest.name)
    complete = [path for path in ours if "-partial" not in path.name]
    kept = {newest, *ours[-_DAILY:], *complete[-1:]}
    # Those that lie ahead keep their own months, since it may be today's clock that is wrong.
    for ahead in (False, True):
        monthly = {
            path.name.removeprefix(prefix)[:6]: path
            for path in reversed(complete)
            if (path.name > newest.name) == ahead
        }
        kept.update(list(monthly.values())[:_MONTHLY])
    for path in set(ours) - kept:
        path.unlink()
