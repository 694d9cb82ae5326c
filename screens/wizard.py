"""What pages and dialogs may ask of the clinician's window."""

from collections.abc import Callable
from enum import StrEnum
from typing import Protocol

from workstation.records.rows import Patient
from workstation.sessions.clinician import ClinicianSession


class Step(StrEnum):
    """A page of the clinician's window."""

    PATIENT = "Patient"
    AMPLIFIER = "Amplifier"
    ELECTRODES = "Electrodes"
    SCREENING = "Screening"
    CALIBRATION = "Calibration"
    RESULT = "Result"
    FEEDBACK = "Feedback"
    COMMUNICATE = "Communicate"
    SUMMARY = "Summary"
    CLINIC = "Clinic"
    PROGRESS = "Progress"
    PRESCRIPTION = "Prescription"


class Wizard(Protocol):
    """The clinician's window, as its pages and dialogs see it."""

    session: ClinicianSession

    def go(self, step: Step) -> None: ...

    def switch(self, daily: bool) -> None:
        """Closes this window, and opens the caregiver's or a fresh one for the clinician."""

    def save_support_file(self) -> None: ...

    def advance(self) -> None: ...

    def go_on(self) -> None:
        """Goes to the step at which this patient left off."""

    def leave_patient(self, then: Callable[[], object], chosen: Patient | None = None) -> None:
        """Asks first during a conversation or an unanswered alarm, unless `chosen` is that patient."""

    def attempt(self, action: Callable[[], object] | None) -> None: ...
