"""The screening's picture of a small movement."""

from collections.abc import Sequence

import numpy as np

from devices.recordings.recording import Recording
from models.translation import N_
from workstation.calibration.movement.model import MovementModel
from workstation.calibration.pictures import curve
from workstation.records.notes import note
from workstation.records.screening import Picture


def movement_picture(model: MovementModel, recordings: Sequence[Recording]) -> Picture:
    """Draws how high each class has come by each moment, which also shows a movement whose time varies."""
    figures, about = model.figures, model.description
    so_far_uv = about.threshold_uv * np.maximum.accumulate(np.nan_to_num(figures.levels), axis=1)
    lines = {
        N_("Move"): np.median(so_far_uv[figures.moved == 1], axis=0),
        N_("Keep still"): np.median(so_far_uv[figures.moved == 0], axis=0),
        N_("Threshold"): np.full(len(figures.times_s), about.threshold_uv),
    }
    return Picture(
        title=note("movement at", channels=" − ".join(about.channels)),
        across=N_("Time from the cue (s)"),
        up=N_("Highest so far (µV)"),
        curves=[curve(name, figures.times_s[::2], line[::2]) for name, line in lines.items()],
    )
