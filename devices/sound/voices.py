"""The voices that can speak a patient's messages. Each returns samples and their rate."""

import locale
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import soundfile

from devices.native_paths import plain_path
from devices.sound.speech import synthesize
from models.arrays import Floats

_ESPEAK_RATE_HZ = 22_050
# FFmpeg's atempo may swallow up to one of its windows at the end.
_TAIL_S = 0.1


@dataclass(frozen=True)
class SystemVoice:
    """One of the operating system's voices."""

    id: str
    languages: frozenset[str]
    """Codes without a region. It is empty if the voice states none that can be understood."""

    def may_speak(self, languages: Iterable[str]) -> bool:
        return not self.languages or not self.languages.isdisjoint(languages)


def language_code(name: str) -> str:
    """Returns the language in a name such as `en_GB`, `pt-br` or `fr+f3`, or nothing if it names none."""
    code = re.split(r"[-_+]", name.lower())[0]
    return code if re.fullmatch("[a-z]{2,3}", code) else ""


def reshaped(samples: Floats, rate_hz: float, speed: float, pitch_semitones: int) -> tuple[Floats, float]:
    """Changes the speed and the pitch of any speech, each without the other.

    Playing it at another rate gives the pitch, and FFmpeg's atempo makes up the speed.
    """
    import av

    higher = 2 ** (pitch_semitones / 12)
    padded = np.pad(samples, (0, round(_TAIL_S * rate_hz))).astype(np.float32)
    frame = av.AudioFrame.from_ndarray(padded[None], format="flt", layout="mono")
    frame.sample_rate = round(rate_hz)
    graph = av.filter.Graph()
    graph.link_nodes(
        graph.add_abuffer(sample_rate=frame.sample_rate, format="flt", layout="mono"),
        graph.add("atempo", f"{speed / higher:.4f}"),
        graph.add("abuffersink"),
    ).configure()
    graph.push(frame)
    graph.push(None)
    pieces = []
    with suppress(av.EOFError):
        while True:
            pieces.append(graph.pull().to_ndarray()[0])
    return np.concatenate(pieces), rate_hz * higher


def from_file(path: Path) -> tuple[Floats, float]:
    samples, rate_hz = soundfile.read(path, always_2d=True)
    return samples[:, 0], rate_hz


def by_espeak(name: str, text: str) -> tuple[Floats, float]:
    return synthesize(text, name, _ESPEAK_RATE_HZ), _ESPEAK_RATE_HZ


def by_piper(path: Path, text: str) -> tuple[Floats, float]:
    voice = _piper(path)
    return np.concatenate(
        [each.audio_float_array for each in voice.synthesize(text)]
    ), voice.config.sample_rate


def by_system(name: str, text: str) -> tuple[Floats, float]:
    """Synthesizes text with a system voice.

    On Windows these are the SAPI 5 voices, banked ones among them.
    """
    engine = _system()
    engine.setProperty("voice", system_voices()[name].id)
    with TemporaryDirectory() as folder:
        engine.save_to_file(text, str(path := Path(folder) / "speech.wav"))
        engine.runAndWait()
        return from_file(path)


def system_voices() -> dict[str, SystemVoice]:
    """Returns the system's voices by name. Of two with one name, the first counts."""
    engine = _system()
    if sys.platform == "win32":
        from comtypes.client import CreateObject

        # pyttsx3 lists no voice at all if one has two languages ("409;9"), or states no age or gender.
        tokens = CreateObject("SAPI.SpVoice").GetVoices()
        stated = [(each.GetDescription(), each.Id, _sapi_languages(each)) for each in tokens]
    else:
        stated = [(each.name, each.id, each.languages or ()) for each in engine.getProperty("voices")]
    voices: dict[str, SystemVoice] = {}
    for name, voice_id, languages in stated:
        codes = frozenset(language_code(str(each)) for each in languages) - {""}
        # macOS has a string class of its own, which must not travel to the window.
        voices.setdefault(str(name), SystemVoice(str(voice_id), codes))
    return voices


def _sapi_languages(token: Any) -> list[str]:
    """Returns the locales that a SAPI voice states. A banked one may state none, or nonsense."""
    try:
        numbers = [int(each, 16) for each in token.GetAttribute("Language").split(";")]
    except Exception:  # COM has an error class of its own, on Windows alone
        return []
    return [locale.windows_locale.get(each, "") for each in numbers]


@lru_cache(maxsize=1)
def _piper(path: Path) -> Any:
    from piper import PiperVoice
    from piper.phonemize_espeak import ESPEAK_DATA_DIR

    return PiperVoice.load(path, espeak_data_dir=plain_path(ESPEAK_DATA_DIR))


@lru_cache(maxsize=1)
def _system() -> Any:
    import pyttsx3

    return pyttsx3.init()
