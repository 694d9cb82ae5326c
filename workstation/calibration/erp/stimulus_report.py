"""What a calibration says about its stimuli: which are alike, which are confused, and which speed is best."""

import numpy as np

from models.arrays import Flags, Floats
from models.erp.confusion import auc_ncr, best_rivals, systematic_confusions, target_ranks
from models.erp.description import estimated_accuracy
from models.erp.scorer import subclass_of
from models.erp.subclass import SubclassFit
from models.erp.validation import LabelledEpochs, area_under_curve
from models.evidence.bitrate import wolpaw_bits
from paradigms.auditory_erp.orders import KEYS
from workstation.records.results import Speed, StimulusReport

_MOST_SUBCLASSES = 30
_FEWEST_TARGETS = 20


def report_stimuli(
    data: LabelledEpochs, clean: Floats, usable: Flags, scores: Floats
) -> StimulusReport | None:
    if len({subclass_of(name) for name in data.subclasses}) > _MOST_SUBCLASSES:
        return None
    fit = SubclassFit(clean[usable], data.targets[usable], data.subclasses[usable])
    plain_auc, subclass_auc = fit.held_out_aucs(data.trials[usable])
    names = np.unique(data.sounds).tolist()
    rivals = best_rivals(data, scores, names) if len(names) > 2 else np.zeros((0, 0), int)
    ranks = target_ranks(data, scores)
    return StimulusReport(
        subclasses=fit.names.tolist(),
        profile=fit.profile().round(3).tolist(),
        plain_auc=plain_auc,
        subclass_auc=subclass_auc,
        rivals=rivals.tolist(),
        confused=[(names[a], names[b]) for a, b in systematic_confusions(rivals)] if rivals.size else [],
        ranks=[rank for rank, _ in ranks],
        auc_ncr=auc_ncr(ranks) if ranks else None,
    )


def compare_speeds(data: LabelledEpochs, scores: Floats, pause_s: float) -> list[Speed]:
    """Returns for each SOA the best bit rate that nine keys would reach (Höhne 2015, §3.4)."""
    soas_s = np.zeros(len(scores))
    for trial in np.unique(data.trials):
        if len(onsets_s := data.onsets_s[data.trials == trial]) > 1:
            soas_s[data.trials == trial] = round(float(np.ptp(onsets_s)) / (len(onsets_s) - 1), 3)
    speeds = []
    rounds = np.arange(1, 16)
    for soa_s in np.unique(soas_s).tolist():
        own = (soas_s == soa_s) & np.isfinite(scores)
        if np.sum(own & data.targets) >= _FEWEST_TARGETS:
            accuracy = estimated_accuracy(scores[own], data.targets[own], (KEYS,), len(rounds))
            bits = np.array([wolpaw_bits(KEYS, share) for share in accuracy])
            rate = float(np.max(60 * bits / (rounds * KEYS * soa_s + pause_s)))
            speeds.append(
                Speed(soa_s=soa_s, auc=area_under_curve(scores[own], data.targets[own]), bits_per_minute=rate)
            )
    return speeds
