"""Tests whether eye movements alone could explain an ERP decoder's result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress

import numpy as np
from scipy import special

from devices.channel_roles import names_a_spare_input, names_no_eeg
from devices.channels import position
from devices.recordings.pulses import swing_of
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.erp.catalogue import DECODERS, Tuning
from models.erp.features import EpochSettings
from models.erp.validation import area_under_curve, out_of_fold_scores
from models.errors import InputError
from models.signal.quality import eeg_band
from workstation.calibration.erp.epochs import labelled_epochs

_CLEAR_AUC = 0.65
# Brain responses reach the forehead too, but weaker. Eye movements are largest and clearest there.
_SHARE_OF_D_PRIME = 0.85
_TIMES_LARGER = 2.0
_FRONTAL_FROM = 0.25
_BLINK_SKEW, _SETTLING_S = 0.5, 3.0
_ANALOGUE_LEVELS = 256
# Six of the seven public spellers stay below this on every channel, so a smaller response is not suspect.
_BEYOND_USUAL_UV = 4.0


@dataclass(frozen=True)
class EyeCheck:
    """Whether the channels near the eyes could have earned a decoder's result."""

    auc: float | None = None
    """From the channels near the eyes alone. None unless there are such channels, and others."""
    driven: bool = False


def check_eyes(recordings: Sequence[Recording], channels: Sequence[str], auc: float) -> EyeCheck:
    eyes = [
        name for name in recordings[0].montage.near_eyes if all(name in r.montage.names for r in recordings)
    ]
    named = _check(recordings, eyes, channels, auc, by_name=True)
    if named.driven:
        return named
    unplaced = [name for name in channels if position(name) is None and not eyes]
    suspects = [*_blinking(recordings[0], unplaced), *_spare_inputs(recordings)]
    guessed = _check(recordings, suspects, channels, auc, by_name=False)
    if not (guessed.driven or eyes) and auc >= _CLEAR_AUC:
        guessed = _check(recordings, _outstanding(recordings, channels), channels, auc, by_name=False)
    return guessed if guessed.driven else named


def _outstanding(recordings: Sequence[Recording], channels: Sequence[str]) -> list[str]:
    """Returns the few channels with by far the largest response, unless known to lie behind the forehead."""
    sizes_uv = _responses_uv(recordings, channels)
    largest = list(compress(channels, sizes_uv > max(0.7 * sizes_uv.max(), _BEYOND_USUAL_UV)))
    places = [position(name) for name in channels]
    # In a maker's own numbering, A1 and C3 are not the electrodes of those names.
    trusted = 2 * places.count(None) < len(places)
    behind = any((position(name) or (0, 1))[1] < _FRONTAL_FROM for name in largest)
    return [] if (trusted and behind) or 3 * len(largest) > len(channels) else largest


def _spare_inputs(recordings: Sequence[Recording]) -> list[str]:
    """Returns the analogue channels of unknown role. Eye electrodes are often plugged into those."""
    montage = recordings[0].montage
    some = recordings[0].samples[:20_000]
    return [
        name
        for name, column in ((montage.names[column], column) for column in montage.not_signals)
        if (names_a_spare_input(name) or not names_no_eeg(name))
        # A photodiode's pulses follow the stimuli too.
        and swing_of(some[:, column]) is None
        and len(np.unique(some[:, column])) > _ANALOGUE_LEVELS
        and all(name in each.montage.names for each in recordings)
    ]


def _check(
    recordings: Sequence[Recording], eyes: Sequence[str], channels: Sequence[str], auc: float, by_name: bool
) -> EyeCheck:
    behind = [name for name in channels if name not in eyes and (position(name) or (0, 0))[1] < _FRONTAL_FROM]
    if not eyes or not behind:
        return EyeCheck()
    near = labelled_epochs(recordings, EpochSettings(), eyes)
    try:
        eye_auc = area_under_curve(
            out_of_fold_scores(near, partial(DECODERS["toeplitz"].train, tuning=Tuning(subclasses=False))),
            near.targets,
        )
    except InputError:
        return EyeCheck()  # They are flat.
    if min(auc, eye_auc) < _CLEAR_AUC:
        return EyeCheck(eye_auc)
    as_clear = special.ndtri(min(eye_auc, 0.999)) >= _SHARE_OF_D_PRIME * special.ndtri(min(auc, 0.999))
    larger = _responses_uv(recordings, eyes).max() >= _TIMES_LARGER * _responses_uv(recordings, behind).max()
    if by_name:
        return EyeCheck(eye_auc, bool(as_clear or larger))
    # Without names it is a guess where the eyes are. That can refuse a clear case, but clears nobody.
    return EyeCheck(eye_auc, True) if larger else EyeCheck()


def _blinking(recording: Recording, channels: Sequence[str]) -> list[str]:
    """Returns the channels with the largest deflections, if these go one way, as blinks do."""
    if not channels:
        return []
    eeg = eeg_band(recording.rate_hz, len(channels))(
        recording.samples[:, recording.montage.columns(channels)]
    )
    # The filter needs the first seconds to settle.
    eeg = eeg[recording.sample_at(_SETTLING_S) :]
    if not len(eeg := eeg[np.isfinite(eeg).all(axis=1)]):
        return []
    peaks = np.percentile(np.abs(eeg), 99, axis=0)
    spreads = np.maximum(eeg.std(axis=0), 1e-9)
    skews = np.abs(np.mean((eeg / spreads) ** 3, axis=0))
    return list(compress(channels, (peaks > 0.7 * peaks.max()) & (skews > _BLINK_SKEW)))


def _responses_uv(recordings: Sequence[Recording], channels: Sequence[str]) -> Floats:
    """Returns each channel's difference between the classes, by medians, so that blinks do not count."""
    data = labelled_epochs(recordings, EpochSettings(), channels)
    whole = np.isfinite(data.epochs).all(axis=(1, 2))
    hits, others = (
        np.median(data.epochs[whole & wanted], axis=0) for wanted in (data.targets, ~data.targets)
    )
    return np.asarray((hits - others).std(axis=1))
