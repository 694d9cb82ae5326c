"""Makes a button's recording from a sound: as loud as speech, without silence, and named by its content."""

import hashlib
import io
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from devices.sound.files import Sound, decode_sound, read_sound_file, without_silence
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

LONGEST_RECORDING_S = 60.0
_PEAK = 0.9


@dataclass(frozen=True)
class KeptRecording:
    """A WAV file as it is stored. `warning` says so if a part of the file that it came from is missing."""

    name: str
    content: bytes
    seconds: float
    warning: str


def imported_recording(path: Path) -> KeptRecording:
    return _kept(read_sound_file(path, LONGEST_RECORDING_S), path.name)


def recording_from(content: bytes, name: str) -> tuple[str, bytes]:
    """Returns the name and content of a sound inside a file of boards.

    One that is incomplete is refused, since nobody listens to it before it speaks for the patient.
    """
    kept = _kept(decode_sound(io.BytesIO(content), name, LONGEST_RECORDING_S), name)
    if kept.warning:
        raise InputError(kept.warning)
    return kept.name, kept.content


def recording_of(samples: Floats, rate_hz: float, name: str) -> tuple[str, bytes]:
    """Returns the name and content of what the microphone has heard."""
    # A microphone stops a little late, and a longer file could not be imported again.
    kept = _kept(Sound(samples[: int(LONGEST_RECORDING_S * round(rate_hz))], round(rate_hz)), name)
    return kept.name, kept.content


def _kept(sound: Sound, name: str) -> KeptRecording:
    if not len(sound.samples) or sound.samples.std() < 1e-4:
        raise InputError(sound.warning or _("{file} is silent.").format(file=name))
    samples = without_silence(sound.samples, sound.rate_hz)
    samples = samples * _PEAK / np.abs(samples).max()
    soundfile.write(file := io.BytesIO(), samples, sound.rate_hz, "PCM_16", format="WAV")
    digest = hashlib.sha256(content := file.getvalue()).hexdigest()[:12]
    return KeptRecording(f"recording-{digest}.wav", content, len(samples) / sound.rate_hz, sound.warning)
