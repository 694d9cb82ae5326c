"""Daily use's way back to Rest after a fault, with nobody there to press anything."""

import math
import time

from workstation.records.prescription import Prescription
from workstation.records.rows import Patient
from workstation.safety.watch_files import stored_watch
from workstation.sessions.bedside import Bedside
from workstation.store import daily_place
from workstation.store.store import Store

_RETRY_S = 5.0


def daily_patient(store: Store) -> tuple[Patient, Prescription] | None:
    """Returns the patient whose watch is still on, or else the one who has this computer's daily place."""
    if (watched := stored_watch(store.folder)) and watched.paradigm:
        patient = next((each for each in store.patients() if each.id == watched.patient_id), None)
        prescription = store.prescription(patient.id) if patient else None
        return (patient, prescription) if patient and prescription else None
    return daily_place.daily_patient(store)


class Recovery:
    """Rings until the patient can call again, and says when to try the amplifier once more."""

    def __init__(self, bedside: Bedside) -> None:
        self._bedside = bedside
        self.under_way = False
        """The program has found its own way since a fault. It ends when a person presses something."""
        self._retry_s = math.inf

    def begin(self) -> None:
        self._bedside.alarm.ring_until_proof()
        self.under_way = True
        self._retry_s = 0.0

    def end(self) -> None:
        self.under_way = False

    def note_try(self) -> None:
        self._retry_s = math.inf

    def note_refusal(self) -> None:
        self._retry_s = time.monotonic() + _RETRY_S

    @property
    def try_is_due(self) -> bool:
        return self.under_way and time.monotonic() >= self._retry_s

    def end_hung_engine(self) -> None:
        """Ends an engine that hangs while the alarm rings. It is then replaced as one that has died."""
        if self._bedside.alarm.unanswered and self._bedside.engine.silent:
            self._bedside.engine.stop()
