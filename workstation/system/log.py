"""A rotating log for each process, in the data folder. It never holds a name or a patient's words.

Log only fixed text, types and numbers. An exception goes through `log_fault`, which leaves its data out.
"""

import faulthandler
import logging
import os
import sys
import threading
import traceback
from contextlib import suppress
from io import TextIOWrapper
from logging.handlers import RotatingFileHandler
from pathlib import Path

from devices.whole_files import make_private_folder
from workstation import __version__
from workstation.system.tracebacks import describe_exception, without_folders

LOGS = "logs"
_LARGEST_BYTES = 500_000
_OLDER_FILES = 2

log = logging.getLogger("bciw")
log.setLevel(logging.INFO)
# Other libraries' records may hold anything, so theirs and ours stay apart.
log.propagate = False
log.addHandler(logging.NullHandler())

_data_folder: Path | None = None
_new_fault = False


class _Formatter(logging.Formatter):
    """Leaves the data out of an exception that the lower layers have logged, which lack `log_fault`."""

    def format(self, record: logging.LogRecord) -> str:
        if record.exc_info and (error := record.exc_info[1]):
            record.exc_text = describe_exception(error)
        return super().format(record)


class _LogFile(RotatingFileHandler):
    def __init__(self, folder: Path, process: str) -> None:
        super().__init__(
            folder / LOGS / f"{process}.log", "a", _LARGEST_BYTES, _OLDER_FILES, "utf-8", delay=True
        )
        self.setFormatter(_Formatter(f"%(asctime)s {__version__} [%(process)d] %(levelname)s %(message)s"))
        self._folder = folder

    def _open(self) -> TextIOWrapper:
        make_private_folder(self._folder)
        (self._folder / LOGS).mkdir(mode=0o700, exist_ok=True)
        return super()._open()

    def handleError(self, record: logging.LogRecord) -> None:
        """Does nothing: a full disk must not stop the patient, and the window already reports it."""


def start_log(folder: Path, process: str, only_faults: bool = False) -> None:
    """Starts this process's log.

    Call it once, first thing in a process. With `only_faults`, nothing is written unless one occurs.
    """
    global _data_folder
    _data_folder = folder
    log.addHandler(_LogFile(folder, process))
    sys.excepthook = lambda kind, error, frames: log_fault("Unhandled exception", error)
    threading.excepthook = lambda details: log_fault("Unhandled exception in a thread", details.exc_value)
    sys.unraisablehook = lambda details: log.warning(
        "Ignored exception\n%s", describe_exception(details.exc_value or Exception())
    )
    if only_faults:
        log.setLevel(logging.ERROR)
        faulthandler.enable()
        return
    log.info("Started")
    with suppress(OSError):
        _catch_hard_crashes(folder / LOGS / f"{process}.crash")


def log_folder() -> Path | None:
    """Returns the data folder that this process logs into, for the processes that it starts."""
    return _data_folder


def log_fault(what: str, error: BaseException | None = None) -> None:
    """Logs what should never happen. The window then offers a support file."""
    global _new_fault
    _new_fault = True
    log.error("%s\n%s", what, describe_exception(error) if error else "")
    if error and sys.stderr:
        traceback.print_exception(error)


def take_new_fault() -> bool:
    """Returns whether there has been a fault since this was last asked."""
    global _new_fault
    new = _new_fault
    _new_fault = False
    return new


def _catch_hard_crashes(path: Path) -> None:
    """Logs the last hard crash, and prepares for the next.

    A segmentation fault leaves no time for logging, so faulthandler gets a file that is already open.
    """
    if path.exists() and (last := path.read_text(encoding="utf-8", errors="replace")):
        log_fault(f"The last start ended in a crash\n{without_folders(last)}")
    faulthandler.enable(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600))
