"""Cross-validates the search for a movement, and tests whether chance could explain what it finds."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Flags, Floats
from models.movement.frames import FRAME_HZ
from models.movement.presses import Trigger
from models.movement.search import WHOLE_AND_HALVES, Search, standardized
from models.movement.votes import vote
from models.two_class import class_folds

# Shuffling stops once chance has done as well often enough (Besag and Clifford's sequential test).
_BATCH, _MOST_SHUFFLES, _ENOUGH_BY_CHANCE = 2000, 200_000, 20


@dataclass(frozen=True)
class HeldOut:
    """What each trial gave with a lead, a shape and thresholds that were chosen without it."""

    scores: Floats
    peaks: Floats
    """With the threshold at 1."""
    latencies_s: Floats
    """Of its first press. NaN where there was none, as in the next."""
    lengths_s: Floats
    presses: Floats
    """Their number, in the trial and its pause."""


def cross_validate(search: Search) -> HeldOut:
    trials = search.trials
    held = HeldOut(*np.full((5, len(trials.moved)), np.nan))
    folds = class_folds(trials.moved)
    for fold in np.unique(folds):
        found = search.fit(folds != fold)
        tested = folds == fold
        heights = search.heights(found.lead, found.gesture)
        seen = [
            trials.peaks(search.heights(found.lead, each.gesture), each.interval) for each in found.voters
        ]
        held.scores[tested] = vote(found.voters, np.transpose(seen))[tested]
        held.peaks[tested] = trials.peaks(heights)[tested] / found.threshold_uv
        # A last second of nothing ends the last press.
        levels = np.append(heights / found.threshold_uv, np.zeros(FRAME_HZ))
        edges = Trigger()(levels, np.arange(len(levels)) / FRAME_HZ)
        downs, ups = FRAME_HZ * np.reshape([edge.time_s for edge in edges], (-1, 2)).T
        for trial in np.flatnonzero(tested):
            start = trials.starts[trial]
            held.presses[trial] = np.sum((downs >= start) & (downs < trials.ends[trial]))
            for first in np.flatnonzero((downs >= start) & (downs < trials.stops[trial]))[:1]:
                held.latencies_s[trial] = (downs[first] - start) / FRAME_HZ
                held.lengths_s[trial] = (ups[first] - downs[first]) / FRAME_HZ
    return held


def p_value(search: Search) -> float:
    """Tests shifts and bursts apart, so that the many shapes of a shift do not drown the few of a burst."""
    bursts = np.array([gesture.shape.kind == "burst" for _lead, gesture in search.candidates])
    peaks = search.peaks[:, WHOLE_AND_HALVES]
    moved = search.trials.moved
    each = [_best_of_many(peaks[kind], moved) for kind in (bursts, ~bursts) if kind.any()]
    return min(1.0, len(each) * min(each))


def _best_of_many(peaks: Floats, moved: Flags) -> float:
    """Returns the permutation p value of the best correlation that any candidate has with the cues.

    Every shuffle picks its own best candidate, so the search is paid for (Westfall and Young's maxT).
    """
    values = standardized(peaks.reshape(-1, len(moved)), moved).astype(np.float32)
    cues = moved.astype(np.float32)
    random = np.random.default_rng(0)
    observed = (values @ cues).max() - 1e-5
    # Only these could do as well under any order of the cues.
    values = values[np.sort(values, axis=1)[:, -moved.sum() :].sum(axis=1) >= observed - 1e-5]
    shuffles = by_chance = 0
    while shuffles < _MOST_SHUFFLES and by_chance < _ENOUGH_BY_CHANCE:
        shuffled = random.permuted(np.tile(cues, (_BATCH, 1)), axis=1)
        by_chance += int(np.sum((values @ shuffled.T).max(axis=0) >= observed))
        shuffles += _BATCH
    return (1 + by_chance) / (1 + shuffles)
