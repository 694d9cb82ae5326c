"""Converts samples to microvolts, also when their stated unit is wrong, and impedances to kΩ."""

import math

import numpy as np

from devices.channels import Montage
from models.arrays import Floats
from models.translation import _

_MICROVOLTS_PER = {
    "v": 1e6, "volt": 1e6, "volts": 1e6,
    "mv": 1e3, "millivolt": 1e3, "millivolts": 1e3,
    "uv": 1.0, "µv": 1.0, "μv": 1.0, "muv": 1.0, "microvolt": 1.0, "microvolts": 1.0,
    "nv": 1e-3, "nanovolt": 1e-3, "nanovolts": 1e-3,
}  # fmt: skip
# By the unit's first letter. LSL's convention, and so the default, is kΩ.
_KOHM_PER = {"o": 1e-3, "ω": 1e-3, "m": 1e3}
_USUAL_UV = 10.0
_PLAUSIBLE_UV = (0.05, 3000.0)


def microvolts_per(unit: str) -> float | None:
    return _MICROVOLTS_PER.get(unit.strip().lower())


def number_in(text: str) -> float | None:
    """Reads a number that a program may have written with its country's decimal comma."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def kohm_in(value: str | float, unit: str = "") -> float | None:
    """Converts an impedance to kΩ. Returns None for what is no reading, such as -1 or NaN."""
    number = number_in(value) if isinstance(value, str) else float(value)
    if number is None or not 0 <= number < math.inf:
        return None
    return number * _KOHM_PER.get(unit.lower()[:1], 1.0)


def unit_correction(samples: Floats, rate_hz: float, eeg: list[int]) -> tuple[float, list[str]]:
    """Returns a power of 1000 that makes impossible amplitudes those of EEG, and a warning about it."""
    # The change over 50 ms ignores offsets and drift, and spans whole cycles of 60 Hz hum.
    coarse = samples[:: max(1, round(0.05 * rate_hz)), eeg].astype(float)
    changes = np.abs(np.diff(np.where(np.isfinite(coarse), coarse, np.nan), axis=0))
    changes = changes[changes > 0]
    # A cap that came off can swing by volts for most of a recording. Its calmest tenth still tells the unit.
    if len(changes) >= 100 and np.median(changes) > _PLAUSIBLE_UV[1]:
        calmest = min(np.array_split(changes, 10), key=lambda part: float(np.median(part)))
        if _PLAUSIBLE_UV[0] <= np.median(calmest) and np.percentile(calmest, 80) <= _PLAUSIBLE_UV[1]:
            changes = calmest
    if len(changes) < 8 or _PLAUSIBLE_UV[0] <= (size := float(np.median(changes))) <= _PLAUSIBLE_UV[1]:
        return 1.0, []
    factor = 1000.0 ** round(np.log10(_USUAL_UV / size) / 3)
    if factor == 1:
        return 1.0, []
    return factor, [
        _(
            "Amplitudes of about {size:.2g} µV cannot be EEG, so the stated unit was taken to be "
            "wrong and the samples were multiplied by {factor:g}."
        ).format(size=size, factor=factor)
    ]


def live_scale(samples: Floats, stated: Floats, rate_hz: float, montage: Montage) -> tuple[Floats, list[str]]:
    """Returns each channel's microvolts per unit, from a stream's first moment and its stated units."""
    eeg = montage.columns(montage.eeg)
    with np.errstate(over="ignore", invalid="ignore"):
        factor, warnings = unit_correction(samples * stated, rate_hz, eeg)
    # An amplifier that is starting up, or a cap that is not on yet, really is that large.
    if factor < 1 and factor * stated[eeg].max() < 0.5:
        return stated, [
            _("The signal is far too large for EEG. If it stays so, check the unit in the stream's program.")
        ]
    return stated * np.array(montage.scales(factor)), warnings
