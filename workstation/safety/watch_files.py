"""The watch and its unanswered alarm on the disk, where they outlast every process and a power cut.

Each is an empty file that says all in its name, so it fits on a full disk and has no content to be damaged.
No error here is raised: a bad disk must not keep an alarm from ringing, or from being answered.
"""

import json
import os
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal, TypeAlias, cast, get_args

from devices.whole_files import sync_folder
from workstation.safety.watch import Cause, Ringing, Watched, more_urgent

_WATCH = "watch-is-on"
_ALARM = "alarm-is-open"
_PULSE = "guardian-pulse"
# As version 0.2.0 left an unanswered alarm.
_OLD_ALARM = "open-alarm.json"

Flag: TypeAlias = Literal["night", "switch"]
_FLAGS: dict[Flag, str] = {"night": "night-is-on", "switch": "switch-was-pressed"}


def stored_watch(folder: Path) -> Watched | None:
    """Returns the watch that nobody has finished, without the name, which the database alone holds."""
    return next((Watched(*_values(path)) for path in _files(folder, _WATCH)), None)


def store_watch(folder: Path, watched: Watched | None) -> None:
    _keep_only(folder, _WATCH, f"{watched.patient_id}.{watched.paradigm or '-'}" if watched else "")


def stored_alarm(folder: Path) -> Ringing | None:
    """Returns the alarm that nobody has answered, without the name."""
    found = None
    with suppress(OSError, ValueError, LookupError, TypeError):
        old = json.loads((folder / _OLD_ALARM).read_bytes())
        found = Ringing(_cause(old["cause"]), datetime.fromisoformat(old["time"]), old["patient_id"])
    for path in _files(folder, _ALARM):
        patient_id, cause = _values(path)
        began = datetime.fromtimestamp((_changed_ns(path) or 0) / 1e9, UTC)
        found = more_urgent(found, Ringing(_cause(cause), began, patient_id))
    return found


def store_alarm(folder: Path, ringing: Ringing | None) -> None:
    _keep_only(folder, _ALARM, f"{ringing.patient_id}.{ringing.cause}" if ringing else "")
    with suppress(OSError):
        (folder / _OLD_ALARM).unlink(missing_ok=True)


def stored_flag(folder: Path, flag: Flag, patient_id: str) -> bool:
    """Says whether it was night in this patient's watch, or whether their switch had been pressed."""
    return any(_values(path)[0] == patient_id for path in _files(folder, _FLAGS[flag]))


def store_flag(folder: Path, flag: Flag, patient_id: str) -> None:
    """Sets it for that patient, or clears it if there is none."""
    _keep_only(folder, _FLAGS[flag], patient_id)


def is_at_stake(folder: Path) -> bool:
    """Says whether a watch is on or an alarm is unanswered."""
    return bool(stored_watch(folder) or stored_alarm(folder))


def leave_pulse(folder: Path) -> int | None:
    """Shows other processes that a guardian is at work, and returns what they will read."""
    with suppress(OSError):
        (folder / _PULSE).touch(mode=0o600)
    return last_pulse(folder)


def last_pulse(folder: Path) -> int | None:
    """Returns when a guardian last showed that it works, in nanoseconds of the wall clock."""
    return _changed_ns(folder / _PULSE)


def _cause(stored: str) -> Cause:
    return cast(Cause, stored if stored in get_args(Cause) else "cut_off")


def _files(folder: Path, kind: str) -> list[Path]:
    try:
        return sorted(folder.glob(f"{kind}.*"))
    except OSError:
        return []


def _values(path: Path) -> tuple[str, str]:
    patient_id, _dot, value = path.name.partition(".")[2].partition(".")
    return patient_id, value.strip("-")


def _keep_only(folder: Path, kind: str, values: str) -> None:
    """Makes the new file before it removes the old, so that a crash in between leaves one."""
    wanted = folder / f"{kind}.{values}"
    with suppress(OSError):
        if values:
            os.close(os.open(wanted, os.O_CREAT | os.O_WRONLY, 0o600))
        for other in set(_files(folder, kind)) - {wanted}:
            other.unlink()
        sync_folder(folder)


def _changed_ns(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None
