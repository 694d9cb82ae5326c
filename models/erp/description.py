"""Statistics that describe an ERP calibration: where the response is, and accuracy by number of rounds."""

import numpy as np

from models.arrays import Flags, Floats
from models.erp.covariance import mean_difference
from models.erp.validation import LabelledEpochs, area_under_curve

_DRAWS = 2000


def signed_r2(epochs: Floats, targets: Flags) -> Floats:
    """Returns signed r²: the squared correlation of amplitude with class, signed (Höhne 2015, §2.3)."""
    spread = epochs.std(axis=0)
    scaled = mean_difference(epochs, targets) * targets.std()
    r = np.divide(scaled, spread, out=np.zeros_like(scaled), where=spread > 0)
    return np.asarray(r * np.abs(r))


def signed_auc(features: Floats, targets: Flags) -> Floats:
    """Returns the ssAUC: each column's AUC, scaled to run from −1 to 1 (Höhne 2015, §2.4.5)."""
    return np.array([2 * area_under_curve(column, targets) - 1 for column in features.T])


def estimated_accuracy(scores: Floats, targets: Flags, shape: tuple[int, ...], rounds: int) -> Floats:
    """Estimates the accuracy in a matrix after 1, 2, … rounds, by drawing each flash from the scores."""
    random = np.random.default_rng(0)
    right = np.ones((_DRAWS, rounds), bool)
    for lines in shape:
        if lines > 1:
            wanted = random.choice(scores[targets], (_DRAWS, rounds)).cumsum(axis=1)
            rivals = random.choice(scores[~targets], (lines - 1, _DRAWS, rounds)).cumsum(axis=2)
            right &= wanted > rivals.max(axis=0)
    return np.asarray(right.mean(axis=0))


def observed_accuracy(data: LabelledEpochs, scores: Floats, targets_per_round: int) -> Floats:
    """Returns the share of held-out trials that are right after 1, 2, … rounds.

    It is empty without symbols.
    """
    baseline = np.nanmean(scores[~data.targets])
    outcomes = []
    for trial in np.unique(data.trials):
        if known := data.membership(int(trial)):
            shown, target = known
            totals = np.cumsum(shown * np.nan_to_num(scores[data.trials == trial] - baseline), axis=1)
            right = totals[target] > np.delete(totals, target, axis=0).max(axis=0)
            # A round has ended once every symbol has been shown that often.
            fewest = np.cumsum(shown, axis=1).min(axis=0) // targets_per_round
            outcomes.append(right[np.flatnonzero(np.diff(fewest, prepend=0))])
    # A trial cut short by Stop should not shorten the whole curve.
    rounds = int(np.median([len(outcome) for outcome in outcomes])) if outcomes else 0
    return np.array([np.mean([o[count] for o in outcomes if len(o) > count]) for count in range(rounds)])
