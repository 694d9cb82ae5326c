"""A patient's sound set-up, and what the operator must know of it."""

from models.translation import _, lazy
from workstation.live.messages.display_and_sound import SoundState, UseSound
from workstation.live.messages.to_engine import VoiceChoice
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import Patient
from workstation.records.settings import Settings
from workstation.store.neural_files import neural_path
from workstation.store.patient_files.own_boards import recordings_of
from workstation.store.store import Store


def sound_for(store: Store, patient: Patient, settings: Settings, presents: bool) -> UseSound:
    spec = find_paradigm(settings.paradigm)
    keys = spec.sounds(settings, patient.language) if presents else ()
    own = settings.hearing.own_sounds
    folder = store.patient_folder(patient.id) / own if own else None
    return UseSound(
        settings.sound, patient.language, settings.voice, folder, tuple(keys), spec.goes_by_ear(settings)
    )


def voice_for(store: Store, patient: Patient, settings: Settings) -> VoiceChoice:
    piper = neural_path(store, settings.piper_file) if settings.piper_file else None
    recordings = recordings_of(store, patient, settings)
    speech = settings.speech
    return VoiceChoice(recordings, piper, settings.system_voice, speech.speed, speech.pitch_semitones)


ONE_OUTPUT = lazy(
    "Stimuli and alarm share one output. If that is the headphones, the room will not hear a call for help."
)
BLUETOOTH = lazy(
    "The patient's sound goes through Bluetooth. Its delay varies, which spoils the brain's responses. Use "
    "headphones with a cable."
)


def sound_warnings(sound: SoundState, worn: bool) -> list[str]:
    """Returns what the operator must know of the sound. `worn` says that a person has headphones on."""
    shared = str(ONE_OUTPUT) if worn and sound.one_output else ""
    silent = sound.problem and _("{problem} Messages and the alarm are only shown.").format(
        problem=sound.problem
    )
    delayed = str(BLUETOOTH) if worn and sound.bluetooth else ""
    return list(filter(None, [silent or shared, sound.remark, delayed]))
