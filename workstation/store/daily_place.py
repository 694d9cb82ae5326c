"""Who this computer's daily patient is. Nobody loses that place unless a person has agreed to it."""

from models.errors import InputError
from models.translation import N_, _
from workstation.records.prescription import Prescription
from workstation.records.rows import Patient
from workstation.store.computer.preferences import NOBODY, prefer, preferences
from workstation.store.store import Store


class PlaceTakenError(InputError):
    """Another patient has the place. The message is the question to ask, and names both."""

    def __init__(self, holder: Patient, patient: Patient) -> None:
        super().__init__(
            _(
                "Daily use on this computer opens for {holder}. Should it open for {patient} instead? "
                "Then {holder} can no longer talk or call for help here."
            ).format(holder=_described(holder), patient=_described(patient))
        )
        self.holder = holder


def daily_patient(store: Store) -> tuple[Patient, Prescription] | None:
    """Returns the patient who was given the place, or else the only one who has a set-up."""
    found = {p.id: (p, own) for p in store.patients() if (own := store.prescription(p.id))}
    if chosen := preferences(store.folder).daily_patient:
        return found.get(chosen)
    return found.popitem()[1] if len(found) == 1 else None


def take_place(store: Store, patient: Patient, replacing: str = "") -> None:
    """Makes the patient the daily one.

    If another has the place it raises `PlaceTakenError`, unless `replacing` is that patient's id.
    """
    if (found := daily_patient(store)) and found[0].id not in (patient.id, replacing):
        raise PlaceTakenError(found[0], patient)
    prefer(store.folder, daily_patient=patient.id)
    if replacing:
        store.audit(replacing, N_("daily use given to another patient"))


def hold_place(store: Store) -> None:
    """Writes down who has the place. Call it before set-ups come or go, since their number can decide."""
    if not preferences(store.folder).daily_patient:
        if found := daily_patient(store):
            prefer(store.folder, daily_patient=found[0].id)
        elif any(store.prescription(patient.id) for patient in store.patients()):
            prefer(store.folder, daily_patient=NOBODY)


def _described(patient: Patient) -> str:
    return (
        _("the simulated patient “{name}”").format(name=patient.name) if patient.simulated else patient.name
    )
