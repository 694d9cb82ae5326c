"""The curves and maps of a calibration."""

from collections.abc import Sequence

import numpy as np

from devices.channels import position
from models.arrays import Flags, Floats
from models.erp import description as describe
from models.erp.features import EpochSettings
from models.erp.validation import LabelledEpochs
from models.evidence.bitrate import wolpaw_bits
from workstation.calibration.figures import ErpFigures
from workstation.protocols.registry import find_erp_paradigm
from workstation.records.settings import Settings

_ROUNDS = 15


def describe_calibration(
    data: LabelledEpochs,
    scores: Floats,
    microvolts: Floats,
    usable: Flags,
    channels: Sequence[str],
    epoch_settings: EpochSettings,
    settings: Settings,
) -> ErpFigures:
    """Computes a calibration's curves and maps. `microvolts` holds the usable epochs only."""
    scored = np.isfinite(scores)
    targets = data.targets[usable]
    one_round = find_erp_paradigm(settings.paradigm).round_shape(settings)
    accuracy = describe.estimated_accuracy(scores[scored], data.targets[scored], one_round.rivals, _ROUNDS)
    selection_s = np.arange(1, _ROUNDS + 1) * one_round.slots * data.soa_s + settings.pause_s
    bits = np.array([wolpaw_bits(one_round.options, share) for share in accuracy])
    return ErpFigures(
        times_s=epoch_settings.times_s,
        positions=np.array([position(name) or (np.nan, np.nan) for name in channels]),
        target_uv=microvolts[targets].mean(axis=0),
        nontarget_uv=microvolts[~targets].mean(axis=0),
        signed_r2=describe.signed_r2(microvolts, targets),
        estimated_accuracy=accuracy,
        observed_accuracy=describe.observed_accuracy(data, scores, len(one_round.rivals))[:_ROUNDS],
        bits_per_minute=60 * bits / selection_s,
        target_scores=scores[data.targets],
        nontarget_scores=scores[~data.targets],
    )
