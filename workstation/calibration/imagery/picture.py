"""The picture of an imagery block in a screening."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from devices.recordings.recording import Recording
from models.imagery.trials import RATE_HZ, Trials, without_gaps
from models.translation import N_
from workstation.calibration.imagery.model import ImageryModel
from workstation.calibration.imagery.training import cued_trials
from workstation.calibration.pictures import curve, with_maps
from workstation.records.notes import note
from workstation.records.screening import Picture

_LIMBS = {"left": N_("Left hand"), "right": N_("Right hand"), "feet": N_("Feet"), "rest": N_("Relaxing")}

_ERD_LIMIT_DB = 3.0


def imagery_picture(model: ImageryModel, recordings: Sequence[Recording]) -> Picture:
    channels = model.description.channels
    erd = model.hybrid.erd
    microvolts, types, _ = cued_trials(recordings, channels)
    low, high = erd.band_hz or (8.0, 30.0)
    trials = Trials(without_gaps(microvolts)).in_band((low, high))
    power = ndimage.uniform_filter1d(trials.microvolts**2, round(RATE_HZ), axis=2) + 1e-9
    before = np.median(power[..., trials.during((-0.5, 0.0))].mean(axis=2), axis=0)[:, None]
    change_db = {
        title: 10 * np.log10(np.median(power[types == name], axis=0) / before)
        for name, title in _LIMBS.items()
        if name in types
    }
    best = int(np.abs(model.figures.band_r2).argmax())
    times_s = np.arange(power.shape[2]) / RATE_HZ - trials.lead_s
    picture = Picture(
        title=note("power at", channel=channels[best], low=low, high=high),
        across=N_("Time from the cue (s)"),
        up="dB",
        curves=[curve(name, times_s[50::10], lines[best, 50::10]) for name, lines in change_db.items()],
    )
    maps = {name: lines[:, trials.during(erd.span_s)].mean(axis=1) for name, lines in change_db.items()}
    return with_maps(picture, note("erd maps", limit=_ERD_LIMIT_DB), maps, channels, _ERD_LIMIT_DB)
