"""Confusions between stimuli, and the rank of the target (Höhne 2015, §3.2 and 3.3)."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from models.arrays import Floats, Ints
from models.erp.validation import LabelledEpochs

_SIGNIFICANCE = 0.05


def best_rivals(data: LabelledEpochs, scores: Floats, names: Sequence[str]) -> Ints:
    """Counts the rounds in which each sound was the best-scoring non-target, shaped (targets, sounds)."""
    counts = np.zeros((len(names), len(names)), int)
    for trial in np.unique(data.trials):
        inside = data.trials == trial
        if len(attended := set(data.sounds[inside & data.targets])) != 1:
            continue
        target = names.index(attended.pop())
        columns = [scores[inside & (data.sounds == name)] for name in names]
        rounds = np.array([column[: min(map(len, columns))] for column in columns])
        rounds[target] = -np.inf
        np.add.at(counts[target], rounds[:, ~np.isnan(rounds).any(axis=0)].argmax(axis=0), 1)
    return counts


def systematic_confusions(counts: Ints) -> list[tuple[int, int]]:
    """Returns the (target, rival) pairs confused above chance, by Bonferroni-corrected binomial tests."""
    rounds = counts.sum(axis=1, keepdims=True)
    rivals = len(counts) - 1
    p_values = stats.binom.sf(counts - 1, rounds, 1 / rivals)
    tests = max(1, np.count_nonzero(rounds) * rivals)
    return [(int(target), int(rival)) for target, rival in np.argwhere(p_values * tests < _SIGNIFICANCE)]


def target_ranks(data: LabelledEpochs, scores: Floats) -> list[tuple[int, int]]:
    """Returns the target's rank by mean score, from 1, and the number of symbols, for each trial.

    Trials whose labels name no single symbol are left out.
    """
    ranks = []
    for trial in np.unique(data.trials):
        if known := data.membership(int(trial)):
            own = scores[data.trials == trial]
            shown = known[0] & np.isfinite(own)
            means = shown @ np.nan_to_num(own) / np.maximum(shown.sum(axis=1), 1)
            ranks.append((int(np.sum(means >= means[known[1]])), len(means)))
    return ranks


def auc_ncr(ranks: Sequence[tuple[int, int]]) -> float:
    """Returns the area under the normalized cumulative rank: 1 if the target always leads, 0.5 by chance."""
    return float(np.mean([(options - rank) / (options - 1) for rank, options in ranks]))
