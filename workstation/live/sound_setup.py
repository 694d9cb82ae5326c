"""What the sound's process must know for one patient."""

from workstation.live.messages import UseSound
from workstation.protocols.table import BY_EAR
from workstation.settings import Settings
from workstation.store.records import Patient
from workstation.store.store import Store


def sound_for(store: Store, patient: Patient, settings: Settings, presents: bool) -> UseSound:
    keys = BY_EAR[settings.paradigm].sounds(settings, patient.language) if presents else ()
    own = settings.hearing.own_sounds
    folder = store.patient_folder(patient.id) / own if own else None
    return UseSound(
        settings.sound, patient.language, settings.voice, folder, tuple(keys), settings.paradigm in BY_EAR
    )
