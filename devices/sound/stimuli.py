"""Makes auditory stimuli: free of clicks, equally loud, and beginning at a known moment."""

from pathlib import Path

import numpy as np

from devices.sound.files import read_sound_file
from devices.sound.speech import synthesize
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

CEILING_RMS, CEILING_PEAK = 0.04, 0.6
"""Of full scale. No stimulus is louder, whatever the volume."""
SYLLABLE_S, VOWEL_AT_S = 0.125, 0.03
_RAMP_S = 0.005
# The strengths of the harmonics: bright, hollow and round.
_TIMBRES = ((1.0, 0.6, 0.45, 0.3, 0.2), (1.0, 0.0, 0.5, 0.0, 0.3), (1.0, 0.15))
_USUAL_WPM, _FASTEST_WPM = 170, 450
_LONGEST_FILE_S = 30.0


def tone(hertz: float, seconds: float, timbre: int | None, rate_hz: float) -> Floats:
    phases = 2 * np.pi * hertz * np.arange(round(seconds * rate_hz)) / rate_hz
    harmonics = (1.0,) if timbre is None else _TIMBRES[timbre]
    return np.asarray(
        np.sum([size * np.sin(order * phases) for order, size in enumerate(harmonics, 1)], axis=0)
    )


def spoken(text: str, voice: str, seconds: float, rate_hz: float) -> Floats:
    """Returns synthesized speech without leading silence, sped up as far as needed to fit into `seconds`."""
    pace = _USUAL_WPM
    while True:
        samples = trimmed(synthesize(text, voice, rate_hz, pace))
        over = len(samples) / (seconds * rate_hz)
        if over <= 1 or pace == _FASTEST_WPM:
            return samples[: round(seconds * rate_hz)]
        pace = min(_FASTEST_WPM, round(1.05 * over * pace))


def trimmed(samples: Floats) -> Floats:
    loud = np.flatnonzero(np.abs(samples) > 0.02 * np.abs(samples).max())
    return samples[loud[0] : loud[-1] + 1] if len(loud) else samples


def aligned(samples: Floats, rate_hz: float) -> Floats:
    """Cuts speech to a syllable's length, so that the vowel (the loud part) starts at a fixed moment."""
    width = round(0.01 * rate_hz)
    power = np.convolve(samples**2, np.ones(width), "same")
    vowel = int(np.argmax(power >= 0.25 * power.max()))
    before = round(VOWEL_AT_S * rate_hz)
    length = round(SYLLABLE_S * rate_hz)
    return np.pad(samples, (before, length))[vowel : vowel + length]


def read_sound(path: Path, rate_hz: float) -> Floats:
    """Reads a sound file of any common kind, as mono at `rate_hz`."""
    from scipy.signal import resample_poly  # a second and 70 MB, which the alarm must not wait for

    sound = read_sound_file(path, _LONGEST_FILE_S)
    if sound.warning:
        raise InputError(sound.warning)
    if len(sound.samples) < 0.01 * sound.rate_hz or sound.samples.std() < 1e-4:
        raise InputError(_("{file} is silent.").format(file=path.name))
    return np.asarray(resample_poly(sound.samples - sound.samples.mean(), round(rate_hz), sound.rate_hz))


def loudness(samples: Floats, rate_hz: float) -> float:
    """Returns the RMS under the A-weighting of IEC 61672, which follows the ear."""
    length = 1 << (len(samples) - 1).bit_length()
    squared = np.fft.rfftfreq(length, 1 / rate_hz) ** 2
    poles = np.array([20.6, 107.7, 737.9, 12194.0])[:, None] ** 2 + squared
    weights = 1.259 * 12194.0**2 * squared**2 / (poles[0] * np.sqrt(poles[1] * poles[2]) * poles[3])
    return float(
        np.sqrt(np.sum(np.fft.irfft(np.fft.rfft(samples, length) * weights, length) ** 2) / len(samples))
    )


def placed(samples: Floats, side: int, volume_db: float, rate_hz: float) -> Floats:
    """Returns a stereo stimulus on the given side, with ramped edges and at the wanted loudness."""
    samples = np.pad(samples, (0, 2))
    edge_s = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1]) / rate_hz
    samples = samples * np.sin(np.pi / 2 * np.minimum(edge_s / _RAMP_S, 1)) ** 2
    gain = min(
        CEILING_RMS / (loudness(samples, rate_hz) + 1e-9), CEILING_PEAK / (np.abs(samples).max() + 1e-9)
    )
    ears = np.array({-1: (1.0, 0.0), 0: (0.5**0.5, 0.5**0.5), 1: (0.0, 1.0)}[side])
    return np.asarray(np.outer(samples * gain * 10 ** (min(volume_db, 0.0) / 20), ears), np.float32)
