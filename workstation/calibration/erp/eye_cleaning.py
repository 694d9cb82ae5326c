"""Removes eye artefacts, and tests whether a response is left afterwards."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from devices.channels import position
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.erp.covariance import mean_difference
from models.erp.eyes import eye_projection
from models.erp.features import EpochSettings, SignalPath
from workstation.calibration.description import shared_channels
from workstation.calibration.erp.epochs import labelled_epochs
from workstation.records.settings import Settings

# No correction is exact. What is left must be well above the error that one could make.
_SHARE_LEFT = 0.25


@dataclass(frozen=True)
class Cleaning:
    """The spatial filter that removes eye artefacts, with its input and output channels."""

    inputs: list[str]
    channels: list[str]
    mixing: Floats
    method: str


def fit_cleaning(
    recordings: Sequence[Recording], channels: Sequence[str], reference: Sequence[str], settings: Settings
) -> Cleaning | None:
    """Fits the removal of eye artefacts.

    It returns None without channels near the eyes, or without others.
    """
    usable = shared_channels(recordings, settings.left_out, ("eeg", "eog"))[0]
    eyes = [name for name in recordings[0].montage.near_eyes if name in usable]
    others = [name for name in channels if name not in eyes]
    if not eyes or not others:
        return None
    pieces = []
    for recording in recordings:
        columns = recording.montage.columns
        path = SignalPath(EpochSettings(), recording.rate_hz, columns(others + eyes), columns(reference))
        first, last = (recording.sample_at(recording.flashes[end].onset_s) for end in (0, -1))
        pieces.append(path.filter(recording.samples)[first : last : max(1, int(recording.rate_hz / 50))])
    mixing, method = eye_projection(np.vstack(pieces), np.isin(others + eyes, eyes))
    return Cleaning(others + eyes, others, mixing, method)


def response_survives(recordings: Sequence[Recording], cleaning: Cleaning, reference: Sequence[str]) -> bool:
    """Tells whether the cleaned response, where it is clearest, is no mere remnant of what was removed."""
    eyes = cleaning.inputs[len(cleaning.channels) :]
    sides = {np.sign(round(place[0], 2)) for name in eyes if (place := position(name))}
    # From one side alone, a sideways movement cannot be told from a vertical one, and would be left behind.
    if not ({-1, 1} <= sides or sum("eog" in name.lower() for name in eyes) > 1):
        return False
    data = labelled_epochs(recordings, EpochSettings(), cleaning.inputs, reference)
    data = data.only(np.asarray(np.isfinite(data.epochs).all(axis=(1, 2))))
    response = mean_difference(data.epochs, data.targets)
    left = (cleaning.mixing @ response).std(axis=1)
    removed = (response[: len(left)] - cleaning.mixing @ response).std(axis=1)
    best = int(np.argmax(left / ((cleaning.mixing @ data.epochs).std(axis=(0, 2)) + 1e-9)))
    return bool(left[best] > _SHARE_LEFT * removed[best])
