"""Text to samples with eSpeak NG. The library keeps global state, so use it from one thread."""

import ctypes
import os
from functools import cache
from pathlib import Path

import espeakng_loader
import numpy as np

from devices.native_paths import plain_path
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_SYNCHRONOUS, _DO_NOT_EXIT, _BY_CHARACTER, _UTF8, _RATE = 2, 0x8000, 1, 1, 1
_Receiver = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.c_void_p)


def synthesize(text: str, voice: str, rate_hz: float, words_per_minute: int = 150) -> Floats:
    """Returns speech as mono samples between -1 and 1."""
    library, own_rate_hz = _library()
    pieces = [np.zeros(1)]

    def receive(samples: "ctypes._Pointer[ctypes.c_short]", count: int, events: int) -> int:
        if samples and count > 0:
            pieces.append(np.ctypeslib.as_array(samples, (count,)) / 32768)
        return 0

    library.espeak_SetSynthCallback(receiver := _Receiver(receive))
    if library.espeak_SetVoiceByName(voice.encode()):
        raise InputError(_("There is no voice named '{voice}'.").format(voice=voice))
    library.espeak_SetParameter(_RATE, words_per_minute, 0)
    content = text.encode()
    library.espeak_Synth(content, ctypes.c_size_t(len(content) + 1), 0, _BY_CHARACTER, 0, _UTF8, None, None)
    del receiver
    speech = np.concatenate(pieces)
    return np.asarray(
        np.interp(np.arange(0, len(speech), own_rate_hz / rate_hz), np.arange(len(speech)), speech)
    )


@cache
def _library() -> tuple[ctypes.CDLL, int]:
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    rate_hz = library.espeak_Initialize(
        _SYNCHRONOUS, 0, os.fsencode(plain_path(Path(espeakng_loader.get_data_path()))), _DO_NOT_EXIT
    )
    if rate_hz <= 0:
        raise InputError(_("The speech synthesizer could not start. Reinstall the package espeakng-loader."))
    return library, rate_hz
