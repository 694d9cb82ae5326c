"""Brings a download's files into the data folder for as long as it takes to install them."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from devices.downloads import Download, fetch, writing_failure
from models.errors import InputError
from models.translation import _
from workstation.records.values import Progress
from workstation.store.database.disk import LOW_BYTES, free_bytes
from workstation.store.neural_files import neural_path
from workstation.store.store import Store
from workstation.system.side_work import run_in_a_process

# The files themselves, and what is made of them and kept.
_ROOM_FACTOR = 2.2


@contextmanager
def fetched(store: Store, download: Download, source: Path | None, progress: Progress) -> Iterator[Path]:
    """Yields a folder with the verified files, from the folder `source` or else from the hub.

    It is removed afterwards, whatever happens.
    """
    folder = neural_path(store, "incoming")
    # A power cut may have left one.
    shutil.rmtree(folder, ignore_errors=True)
    if (lacking := LOW_BYTES + _ROOM_FACTOR * download.size - free_bytes(store.folder)) > 0:
        raise InputError(
            _("The disk has too little room for {name}. Free {size} MB, and try again.").format(
                name=download.name, size=int(lacking // 10**6) + 1
            )
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # A thread that waits for a silent server could not be cancelled.
        run_in_a_process(
            "download",
            partial(fetch, download, source, folder),
            progress,
            _("The download broke off, and nothing was installed. Check the connection, and try again."),
        )
        yield folder
    except OSError as error:
        raise writing_failure(download, error) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)
