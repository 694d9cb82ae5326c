"""The picture of an ERP block in a screening."""

from collections.abc import Sequence

import numpy as np

from devices.recordings.recording import Recording
from models.erp.description import signed_auc
from models.translation import N_
from workstation.calibration.erp.model import ErpModel
from workstation.calibration.pictures import curve, with_maps
from workstation.records.notes import note
from workstation.records.screening import Picture

_ERP_INTERVALS_S = ((0.15, 0.3), (0.3, 0.45), (0.45, 0.6))


def erp_picture(model: ErpModel, recordings: Sequence[Recording]) -> Picture:
    figures = model.figures
    channels = model.description.channels
    data = model.epochs_of(recordings)
    data = data.only(model.scorer.guard.usable(data.epochs))
    times_s = figures.times_s
    best = int(np.abs(figures.signed_r2).max(axis=1).argmax())
    curves = [
        curve(name, 1000 * times_s, lines[best])
        for name, lines in ((N_("Target"), figures.target_uv), (N_("Non-target"), figures.nontarget_uv))
    ]
    maps = {
        f"{1000 * start:.0f}–{1000 * stop:.0f} ms": signed_auc(
            data.epochs[..., inside].mean(axis=2), data.targets
        )
        for start, stop in _ERP_INTERVALS_S
        if (inside := (times_s >= start) & (times_s < stop)).any()
    }
    # The floor keeps mere noise pale.
    limit = round(max(0.5, float(np.abs(list(maps.values())).max())), 2)
    picture = Picture(
        title=note("response at", channel=channels[best]),
        across=N_("Time after the stimulus (ms)"),
        up="µV",
        curves=curves,
    )
    return with_maps(picture, note("auc maps", limit=limit), maps, channels, limit)
