"""Causal filters that keep their state, so the output does not depend on how samples arrive."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from models.arrays import Floats
from models.errors import InputError
from models.translation import _

# No brain, eye or muscle moves this far within one sample; amplifier start-up and cable faults do.
_JUMP_UV = 5000.0
_PIECE = 4096
_NOTCH_HZ = 2.0
_INTEGRATOR = np.array([[1.0, 0.0, 0.0, 1.0, -1.0, 0.0]])


class BandPass:
    """Butterworth high-pass and low-pass for samples shaped (samples, channels), in microvolts.

    It filters the differences between samples and sums them again. An electrode offset therefore causes no
    start-up transient, and a jump can be dropped instead of ringing for seconds. A missing value (NaN) counts
    as no change; a row that is missing whole stays missing in the output.
    """

    def __init__(
        self,
        rate_hz: float,
        channels: int,
        band_hz: tuple[float, float],
        orders: tuple[int, int],
        notches_hz: Sequence[float] = (),
    ) -> None:
        if rate_hz <= 2 * band_hz[1]:
            raise InputError(
                _(
                    "A sample rate of {rate_hz:g} Hz is too low for a band that reaches {band_hz:g} Hz."
                ).format(rate_hz=rate_hz, band_hz=band_hz[1])
            )
        self._sections = np.vstack(
            [
                signal.butter(orders[0], band_hz[0], "highpass", fs=rate_hz, output="sos"),
                signal.butter(orders[1], band_hz[1], "lowpass", fs=rate_hz, output="sos"),
                *(
                    signal.butter(2, (hz - _NOTCH_HZ, hz + _NOTCH_HZ), "bandstop", fs=rate_hz, output="sos")
                    for hz in notches_hz
                    if hz + _NOTCH_HZ < rate_hz / 2
                ),
                _INTEGRATOR,
            ]
        )
        self._state = np.zeros((len(self._sections), 2, channels))
        self._last: Floats = np.full((1, channels), np.nan)

    def __call__(self, samples: Floats) -> Floats:
        filtered = np.empty(samples.shape)
        # In pieces, to keep the working copies of a long recording small.
        for start in range(0, len(samples), _PIECE):
            filtered[start : start + _PIECE] = self._piece(samples[start : start + _PIECE])
        return filtered

    def _piece(self, samples: Floats) -> Floats:
        samples = np.where(np.isfinite(samples), samples, np.nan).astype(float)
        steps = np.diff(samples, axis=0, prepend=self._last)
        self._last = samples[-1:]
        steps[~(np.abs(steps) < _JUMP_UV)] = 0.0
        filtered: Floats
        filtered, self._state = signal.sosfilt(self._sections, steps, axis=0, zi=self._state)
        filtered[np.isnan(samples).all(axis=1)] = np.nan
        return filtered
