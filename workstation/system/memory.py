"""Gives back memory that the window's process needed only for training."""

import ctypes
import gc
import sys

from models.language.built_in import built_in
from models.language.predictor import shared_parts


def release_dictionaries() -> None:
    """Frees the dictionaries that a forecast has loaded here. The patient writes with the engine's own."""
    if not shared_parts.cache_info().currsize:
        return
    shared_parts.cache_clear()
    built_in.cache_clear()
    gc.collect()
    # glibc keeps what was freed unless it is told otherwise.
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
