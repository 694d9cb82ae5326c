"""Judges an electrode's contact from its signal: flat, clipped, mains hum, noise or drift."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

from models.arrays import Floats
from models.signal.filters import BandPass

Fault: TypeAlias = Literal["flat", "clipped", "hum", "noise", "drift"]

_FLAT_UV = 0.1
_CLIPPED_SHARE = 0.2
# Each pair is (worth improving, unusable).
_HUM_UV = (25.0, 100.0)
_NOISE_UV = (50.0, 150.0)
_DRIFT_UV_PER_S = (150.0, 1000.0)


@dataclass(frozen=True)
class SignalQuality:
    """One channel's worst fault, if any, and whether it makes the channel unusable."""

    fault: Fault | None
    severe: bool


def eeg_band(rate_hz: float, channels: int) -> BandPass:
    """Returns a filter for the 1 to 40 Hz band, in which traces are drawn and amplitudes are quoted."""
    return BandPass(rate_hz, channels, (min(1.0, 0.1 * rate_hz), min(40.0, 0.45 * rate_hz)), (4, 4))


def rms_per_second(filtered: Floats, rate_hz: float) -> Floats:
    """Returns RMS amplitudes shaped (seconds, channels). Less than a second counts as one window."""
    width = max(1, min(round(rate_hz), len(filtered)))
    windows = filtered[: len(filtered) // width * width].reshape(-1, width, filtered.shape[1])
    return np.asarray(np.sqrt(np.mean(windows**2, axis=1)))


def spectrum(raw: Floats, rate_hz: float, band_hz: tuple[float, float]) -> tuple[Floats, Floats]:
    """Returns the frequencies in a band, and their power density in µV²/Hz shaped (frequencies, channels).

    It equals `scipy.signal.welch` with the median, which skips blinks. That is too slow for the engine's
    loop, since it takes a median at every frequency.
    """
    width = min(len(raw), round(rate_hz))
    channels = np.nan_to_num(raw).T.astype(float, order="C")
    segments = sliding_window_view(channels, width, axis=1)[:, :: width - width // 2]
    taper = signal.windows.hann(width, sym=False)
    hertz = np.asarray(np.fft.rfftfreq(width, 1 / rate_hz), float)
    bins = np.flatnonzero((hertz >= band_hz[0]) & (hertz <= band_hz[1]))
    waves = np.fft.rfft((segments - segments.mean(axis=2, keepdims=True)) * taper)[..., bins]
    # All but 0 Hz and the Nyquist frequency also stand for their negative twins.
    power = np.abs(waves) ** 2 * np.where((bins > 0) & (2 * bins < width), 2, 1)
    # The median of a few exponentially distributed powers lies this far below their mean.
    evens = np.arange(2, power.shape[1], 2)
    bias = 1 + np.sum(1 / (evens + 1) - 1 / evens)
    return hertz[bins], np.median(power, axis=1).T / (bias * rate_hz * np.sum(taper**2))


def judge_signal(raw: Floats, filtered: Floats, rate_hz: float) -> list[SignalQuality]:
    """Judges each channel, from a few seconds of samples before and after `eeg_band`."""
    raw = np.nan_to_num(raw)
    rms = np.median(rms_per_second(np.nan_to_num(filtered), rate_hz), axis=0)
    hertz, density = spectrum(raw, rate_hz, (48, 62))
    hum = np.sqrt(np.maximum(*(density[np.abs(hertz - mains) <= 2].sum(axis=0) for mains in (50, 60))))
    at_rail = np.mean((raw == raw.max(axis=0)) | (raw == raw.min(axis=0)), axis=0)
    half = len(raw) // 2
    drift = np.abs(np.median(raw[half:], axis=0) - np.median(raw[:half], axis=0)) * rate_hz / half
    still = np.mean(np.diff(raw, axis=0) == 0, axis=0) > 0.9
    return [
        _judge(still[c] or rms[c] < _FLAT_UV, at_rail[c], hum[c], rms[c], drift[c])
        for c in range(raw.shape[1])
    ]


def _judge(flat: bool, at_rail: float, hum: float, rms: float, drift: float) -> SignalQuality:
    if flat:
        return SignalQuality("flat", True)
    measures: list[tuple[Fault, float, tuple[float, float]]] = [
        ("hum", hum, _HUM_UV),
        ("clipped", at_rail, (_CLIPPED_SHARE, _CLIPPED_SHARE)),
        ("noise", rms, _NOISE_UV),
        ("drift", drift, _DRIFT_UV_PER_S),
    ]
    for severe in (True, False):
        for fault, value, (poor, unusable) in measures:
            if value > (unusable if severe else poor):
                return SignalQuality(fault, severe)
    return SignalQuality(None, False)


def lacks_slow_waves(microvolts: Floats, rate_hz: float) -> bool:
    """Detects a high-pass filter. EEG power grows toward low frequencies, unless one is at work."""
    width = round(16 * rate_hz)
    if len(microvolts) < 3 * width:
        return False
    hertz, power = signal.welch(np.nan_to_num(microvolts), rate_hz, nperseg=width, average="median")
    return bool(power[(hertz > 0.1) & (hertz < 0.2)].mean() < 0.7 * power[(hertz >= 1) & (hertz <= 2)].mean())
