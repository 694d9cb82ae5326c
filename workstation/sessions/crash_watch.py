"""Recovery after a crash, and the warning of a full disk."""

import time
from contextlib import suppress

from devices.amplifiers.amplifier import AmplifierChoice
from workstation.records.rows import Patient, RunKind
from workstation.store.computer.preferences import Unfinished, prefer, preferences
from workstation.store.database.disk import disk_warning
from workstation.store.store import Store
from workstation.store.upkeep.recovery import recover

_DISK_CHECK_S = 5.0


class CrashWatch:
    """Notes which run is under way so that it can be resumed after a crash, and watches the disk."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._noted: Unfinished | None = None
        self._next_disk_s = 0.0
        self.disk_warning = ""
        recover(store)
        left = preferences(store.folder).unfinished
        self.unfinished = (
            left if left and any(each.id == left.patient_id for each in store.patients()) else None
        )
        """What was going on when the program last ended without being closed."""

    def follow(
        self, patient: Patient | None, amplifier: AmplifierChoice | None, running: RunKind | None
    ) -> None:
        if time.monotonic() > self._next_disk_s:
            self._next_disk_s = time.monotonic() + _DISK_CHECK_S
            self.disk_warning = disk_warning(self._store.folder)
            self._store.database.return_to_disk()
        going = None
        if patient and amplifier and running and running != "replay":
            going = Unfinished(patient_id=patient.id, amplifier=amplifier, kind=running)
        if going != self._noted:
            self._note(going)

    def engine_died(self) -> None:
        self.unfinished = self._noted or self.unfinished
        recover(self._store)

    def close(self) -> None:
        self._note(None)

    def _note(self, going: Unfinished | None) -> None:
        self._noted = going
        with suppress(OSError):
            prefer(self._store.folder, unfinished=going)
