"""Voices other than eSpeak's, from the `voices` extra. Each returns samples and their rate."""

import sys
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import soundfile

from devices.native_paths import plain_path
from models.arrays import Floats
from models.errors import InputError
from models.translation import _


def require_extra() -> None:
    if not (find_spec("piper") and find_spec("pyttsx3")):
        raise InputError(
            _("Other voices need the program's optional extra “voices”, which is not installed.")
        )


def from_file(path: Path) -> tuple[Floats, float]:
    samples, rate_hz = soundfile.read(path, always_2d=True)
    return samples[:, 0], rate_hz


def by_piper(path: Path, text: str) -> tuple[Floats, float]:
    voice = _piper(path)
    return np.concatenate(
        [each.audio_float_array for each in voice.synthesize(text)]
    ), voice.config.sample_rate


def by_system(name: str, text: str) -> tuple[Floats, float]:
    """On Windows these are the SAPI 5 voices, banked ones among them."""
    engine = _system()
    engine.setProperty("voice", _voice_ids()[name])
    with TemporaryDirectory() as folder:
        engine.save_to_file(text, str(path := Path(folder) / "speech.wav"))
        engine.runAndWait()
        return from_file(path)


def system_voices() -> list[str]:
    return sorted(_voice_ids())


def _voice_ids() -> dict[str, str]:
    """Returns the id of each system voice by its name. Of two with one name, the first counts."""
    engine = _system()
    if sys.platform == "win32":
        from comtypes.client import CreateObject

        # pyttsx3 lists no voice at all if one has two languages ("409;9"), or states no age or gender.
        voices = [(each.GetDescription(), each.Id) for each in CreateObject("SAPI.SpVoice").GetVoices()]
    else:
        voices = [(each.name, each.id) for each in engine.getProperty("voices")]
    return dict(reversed(voices))


@lru_cache(maxsize=1)
def _piper(path: Path) -> Any:
    from piper import PiperVoice
    from piper.phonemize_espeak import ESPEAK_DATA_DIR

    return PiperVoice.load(path, espeak_data_dir=plain_path(ESPEAK_DATA_DIR))


@lru_cache(maxsize=1)
def _system() -> Any:
    import pyttsx3

    return pyttsx3.init()
