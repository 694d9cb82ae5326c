"""Warnings about a recording that a model is tested on."""

from collections.abc import Sequence

import numpy as np

from devices.recordings.long_samples import some_of
from devices.recordings.recording import Recording
from models.translation import _
from workstation.calibration.description import AnyModel


def flat_channels(model: AnyModel, recording: Recording) -> list[str]:
    """Returns a warning if the model's channels have stopped moving."""
    channels = model.description.channels
    eeg = some_of(recording.samples)[:, recording.montage.columns(channels)]
    steps = np.abs(np.diff(np.nan_to_num(eeg), axis=0))
    flat = [name for name, moving in zip(channels, (steps > 0).mean(axis=0), strict=True) if moving < 0.2]
    return (
        [_("{file}: mostly flat: {flat}.").format(file=recording.path.name, flat=", ".join(flat))]
        if flat
        else []
    )


def trained_on(model: AnyModel, recording: Recording, training: Sequence[Recording] = ()) -> list[str]:
    """Returns a warning if the model has seen this EEG. With `training`, a converted copy shows too."""
    known = {source.fingerprint for source in model.description.sources}
    if recording.fingerprint() not in known and not any(map(recording.resembles, training)):
        return []
    return [
        _("The model was trained on {file}, so this result flatters it.").format(file=recording.path.name)
    ]
