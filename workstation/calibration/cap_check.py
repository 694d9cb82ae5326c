"""Judges a cap's unit and channel order from a volunteer's rest, blinks and closed eyes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy import ndimage, signal

from devices.channels import Montage, position, site_of
from devices.recordings.events import Event
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.errors import InputError
from models.signal.quality import eeg_band, rms_per_second
from models.translation import _, lazy
from workstation.calibration.resting import BACK_OF_HEAD, alpha_power, alpha_rise, rest_spectra
from workstation.records.first_contact import Finding, Outcome

# Each pair is the lowest and the highest RMS from 1 to 40 Hz.
_USUAL_UV = (2.0, 50.0)
_POSSIBLE_UV = (0.5, 150.0)
_FEWEST_S = 16.0
# From the back of the head at -1 to the nose at 1.
_FOREHEAD = 0.55
_FAR_FROM_EYES = 0.25
_FRONT_HALF = -0.05
_BLINK_HZ, _BASELINE_S = 8.0, 1.5
_BLINK_UV = 40.0
_BLINK_SDS = 5.0
_FEWEST_BLINKS = 5
# Shares of the largest channel's blink.
_STRONG, _WEAK = 0.7, 0.5
_ALPHA_LEAD = 2.0
_SETTLING_S = 2.0

TOO_LITTLE = lazy("Too little signal arrived. Check the amplifier, and repeat the step.")
_NO_BLINKS = lazy("No clear blinks were found. Check the forehead's electrodes, and blink firmly.")


def judge_unit(microvolts: Floats, rate_hz: float) -> Finding:
    """Says whether the median channel at rest has the size of EEG."""
    if (known := _known(microvolts, rate_hz)) is None:
        return Finding(Outcome.UNCLEAR, str(TOO_LITTLE))
    size_uv = float(np.median(rms_per_second(eeg_band(rate_hz, known.shape[1])(known), rate_hz)))
    if _USUAL_UV[0] <= size_uv <= _USUAL_UV[1]:
        return Finding(Outcome.PASSED, _("{size:.3g} µV is a usual size for EEG.").format(size=size_uv))
    return Finding(
        Outcome.UNCLEAR if _POSSIBLE_UV[0] <= size_uv <= _POSSIBLE_UV[1] else Outcome.MEND,
        _(
            "{size:.3g} µV is unusual for EEG. Check the reference and the ground, then the unit and the "
            "gain in the amplifier's program."
        ).format(size=size_uv),
    )


def lacks_for_blinks(channels: Sequence[str]) -> str:
    """Says why blinks cannot tell this cap's order, or nothing."""
    forward = _forward(channels)
    if (forward > _FOREHEAD).any() and (forward < _FAR_FROM_EYES).any():
        return ""
    return _("The channel map needs an electrode on the forehead, and one far from it.")


def lacks_for_alpha(channels: Sequence[str]) -> str:
    """Says why closed eyes cannot tell this cap's order, or nothing."""
    forward = _forward(channels)
    if (forward < BACK_OF_HEAD).any() and (forward > _FRONT_HALF).any():
        return ""
    return _("The channel map needs an electrode at the back of the head, and one in the front half.")


def judge_blinks(microvolts: Floats, rate_hz: float, channels: Sequence[str]) -> Finding:
    """Finds the blinks without the channels' names, and then asks whether they lie on the forehead."""
    if lack := lacks_for_blinks(channels):
        return Finding(Outcome.NOT_CHECKED, lack)
    if (known := _known(microvolts, rate_hz)) is None:
        return Finding(Outcome.UNCLEAR, str(TOO_LITTLE))
    if (blink_uv := _usual_blink(known, rate_hz)) is None:
        return Finding(Outcome.UNCLEAR, str(_NO_BLINKS))
    forward = _forward(channels)
    largest = int(np.abs(blink_uv).argmax())
    shares = blink_uv / blink_uv[largest]
    # A blink is a wave over several electrodes. One that jumps alone is loose.
    if len(channels) > 4 and np.sort(shares)[-2] < _WEAK / 2:
        return Finding(Outcome.UNCLEAR, str(_NO_BLINKS))
    forehead = shares[forward > _FOREHEAD]
    strays = np.flatnonzero((forward < _FAR_FROM_EYES) & (shares > _STRONG))
    # Against a reference near the eyes, blinks are negative, and largest far from the eyes.
    by_reference = blink_uv[largest] < 0 and np.mean(shares > _WEAK) >= 0.5
    if not by_reference and len(strays) and forehead.min() < _WEAK:
        return Finding(
            Outcome.MEND,
            _("Blinks show at {site}, far from the eyes. Compare the cables with the channel map.").format(
                site=site_of(channels[strays[shares[strays].argmax()]])
            ),
        )
    if not by_reference and not len(strays) and forehead.max() > _STRONG:
        return Finding(Outcome.PASSED, _("Blinks are largest on the forehead."))
    return Finding(
        Outcome.UNCLEAR,
        _("The blinks do not tell front from back. A reference near the eyes can cause that."),
    )


def judge_alpha(opened: Floats, closed: Floats, rate_hz: float, channels: Sequence[str]) -> Finding:
    """Asks whether closing the eyes adds more alpha at the back of the head than in its front half."""
    if lack := lacks_for_alpha(channels):
        return Finding(Outcome.NOT_CHECKED, lack)
    montage = Montage(tuple(channels), tuple("eeg" for _name in channels))
    recordings = [
        Recording(Path(), rate_hz, montage, samples, (Event(_SETTLING_S, len(samples) / rate_hz, state),))
        for state, samples in (("open", opened), ("closed", closed))
    ]
    try:
        before, after = map(alpha_power, rest_spectra(recordings, channels))
    except InputError:
        return Finding(Outcome.UNCLEAR, str(TOO_LITTLE))
    forward = _forward(channels)
    added = np.median(after, axis=0) - np.median(before, axis=0)
    back, front = (np.flatnonzero(part).tolist() for part in (forward < BACK_OF_HEAD, forward > _FRONT_HALF))

    def leads(these: list[int], those: list[int]) -> bool:
        ahead = np.median(added[these]) > _ALPHA_LEAD * max(0.0, np.median(added[those]))
        return bool(ahead and alpha_rise(before, after, these))

    # A single cable from the back among those of the front would not move their median.
    if leads(back, front) and added[front].max() < np.median(added[back]):
        return Finding(Outcome.PASSED, _("The alpha rhythm rises most at the back of the head."))
    if leads(front, back):
        return Finding(
            Outcome.MEND,
            _(
                "The alpha rhythm rises most at the front. Compare the cables with the channel map, and "
                "check the reference."
            ),
        )
    return Finding(
        Outcome.UNCLEAR,
        _("No part of the head shows a clear lead in alpha. Some people have little: try another volunteer."),
    )


def _forward(channels: Sequence[str]) -> Floats:
    """Returns how far forward each electrode lies, or NaN where that is unknown."""
    return np.array([(position(name) or (np.nan, np.nan))[1] for name in channels])


def _known(microvolts: Floats, rate_hz: float) -> Floats | None:
    """Returns the rows that were not lost, less their offset, or None if they are too few."""
    rows = microvolts[np.isfinite(microvolts).any(axis=1)].astype(float)
    if len(rows) < _FEWEST_S * rate_hz or rate_hz <= 2 * _BLINK_HZ:
        return None
    return np.asarray(np.nan_to_num(rows - rows[0], posinf=0, neginf=0))


def _usual_blink(microvolts: Floats, rate_hz: float) -> Floats | None:
    """Returns each channel's median value at the peaks of the channel that has the largest ones."""
    low_pass = signal.butter(2, _BLINK_HZ, fs=rate_hz, output="sos")
    stride = max(1, int(rate_hz / 50))
    waves = signal.sosfiltfilt(low_pass, microvolts, axis=0)[::stride]
    rate_hz = rate_hz / stride
    # A high-pass filter would fill the time between frequent blinks with its undershoot.
    waves = waves - ndimage.median_filter(waves, (round(_BASELINE_S * rate_hz), 1))
    found = []
    for wave in np.abs(waves).T:
        # The lower quartile gives the SD between blinks, however many there are.
        least_uv = max(_BLINK_UV, _BLINK_SDS * np.percentile(wave, 25) / 0.32)
        peaks = signal.find_peaks(wave, least_uv, distance=0.8 * rate_hz)[0]
        if len(peaks) >= _FEWEST_BLINKS:
            found.append(np.median(waves[peaks], axis=0))
    usual = max(found, key=lambda each: np.abs(each).max(), default=None)
    return usual if usual is not None and np.abs(usual).max() > _BLINK_UV else None
