"""Finds the lead, the shape and the thresholds that tell a cued movement from keeping still."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.arrays import Flags, Floats, Ints
from models.movement.frames import FRAME_HZ, Band, usual_background
from models.movement.shapes import SHAPES, Gesture, Meter

# In multiples of the background. They cut off natural blinks that are far larger than the movement.
_CEILINGS = (48.0, 24.0, 12.0, 8.0)
# A ceiling also refuses the movement on a day when it is stronger, so it has to earn its place.
_CEILING_COST = 0.01
_DEAD_UV = 0.01
# How sharply two heights are told apart. A height twice another beats it 31 times in 32.
_SHARPNESS = 5
# A press by chance within this time costs as much as a missed movement.
_STRAY_S = 6.0
# Shuffling stops once chance has done as well often enough (Besag and Clifford).
_BATCH, _MOST_SHUFFLES, _ENOUGH_BY_CHANCE = 2000, 200_000, 20


@dataclass(frozen=True)
class Trials:
    """Where the cued trials lie among the frames."""

    starts: Ints
    stops: Ints
    ends: Ints
    """After the pause that follows each."""
    moved: Flags

    def peaks(self, heights: Floats) -> Floats:
        """Returns each trial's greatest height, along the last axis."""
        each = [
            heights[..., start:stop].max(axis=-1) for start, stop in zip(self.starts, self.stops, strict=True)
        ]
        return np.stack(each, axis=-1)

    def quiet_seconds(self, heights: Floats) -> tuple[Floats, Ints]:
        """Returns the greatest height of each second from a `still` cue to the next cue, and its trial."""
        pieces = [
            (trial, piece)
            for trial in np.flatnonzero(~self.moved)
            for frames in [np.arange(self.starts[trial], self.ends[trial])]
            for piece in np.array_split(frames, max(1, round(len(frames) / FRAME_HZ)))
        ]
        peaks = [heights[..., piece[0] : piece[-1] + 1].max(axis=-1) for _, piece in pieces]
        return np.stack(peaks, axis=-1), np.array([trial for trial, _ in pieces])


@dataclass(frozen=True)
class Found:
    """A candidate with its thresholds."""

    candidate: int
    threshold_uv: float
    """For a press, which may come at any time."""
    boundary_uv: float
    """For the likelier class of a cued trial."""
    interval: tuple[int, int]
    """The frames after a cue in which the movement is looked for."""


def candidates(frames: dict[Band, Floats]) -> tuple[list[tuple[int, Gesture]], Floats]:
    """Returns every lead with every gesture, and their heights shaped (candidates, frames).

    No label is used. Each height is moved back by its shape's delay, to the time of the movement.
    """
    found, rows = [], []
    for lead in range(frames["slow"].shape[1]):
        for shape in SHAPES:
            own = frames[shape.band][:, lead]
            if (background_uv := usual_background(own, shape.band)) < _DEAD_UV:
                continue
            heights, swings = Meter(shape, background_uv)(own)
            ceilings = [times * background_uv for times in _CEILINGS if shape.band == "slow"]
            for ceiling_uv in [None, *(ceiling for ceiling in ceilings if (swings > ceiling).any())]:
                gesture = Gesture(shape, background_uv, ceiling_uv)
                kept = np.nan_to_num(gesture.below_ceiling(heights, swings))
                found.append((lead, gesture))
                rows.append(np.pad(kept[shape.delay :], (0, shape.delay)).astype(np.float32))
    return found, np.array(rows)


def beats(first: Floats, second: Floats) -> Floats:
    """Returns a soft `first > second`, which rewards a wide margin between two heights."""
    return np.asarray(1 / (1 + np.minimum((second + 1e-6) / (first + 1e-6), 1e3) ** _SHARPNESS))


class Search:
    """Chooses among the candidates from any subset of the trials, so that it can run inside folds."""

    def __init__(self, gestures: Sequence[Gesture], heights: Floats, trials: Trials) -> None:
        self._heights, self._trials = heights, trials
        self._backgrounds_uv = np.array([gesture.background_uv for gesture in gestures])
        self._costs = _CEILING_COST * np.array([gesture.ceiling_uv is not None for gesture in gestures])
        self._peaks = trials.peaks(heights)
        self._quiet, self._quiet_trial = trials.quiet_seconds(heights)
        self._length = int(np.median(trials.stops - trials.starts))

    def fit(self, training: Flags) -> Found:
        moves = training & self._trials.moved
        peaks, quiet = self._peaks[:, moves], self._quiet[:, training[self._quiet_trial]]
        seconds = self._length / FRAME_HZ
        clear = np.stack([beats(peak[:, None], quiet).mean(axis=1) ** seconds for peak in peaks.T])
        best = int(np.argmax(clear.mean(axis=0) - self._costs))
        threshold_uv = _threshold(peaks[best], quiet[best], _STRAY_S)
        first, last = self._interval(best, moves, threshold_uv)
        timely = self.peaks_within(best, (first, last))[moves]
        return Found(
            best, threshold_uv, _threshold(timely, quiet[best], (last - first) / FRAME_HZ), (first, last)
        )

    def peaks_within(self, candidate: int, interval: tuple[int, int]) -> Floats:
        heights, trials = self._heights[candidate], self._trials
        return np.array(
            [
                heights[start:stop][interval[0] : interval[1]].max(initial=0.0)
                for start, stop in zip(trials.starts, trials.stops, strict=True)
            ]
        )

    def p_value(self) -> float:
        """A permutation test of the best correlation that any candidate has with the cues.

        Every shuffle picks its own best candidate, so the search itself is paid for (Westfall and Young).
        """
        values = np.log(self._peaks + self._backgrounds_uv[:, None])
        values -= values.mean(axis=1, keepdims=True)
        values /= np.linalg.norm(values, axis=1, keepdims=True) + 1e-6
        values, moved = values.astype(np.float32), self._trials.moved.astype(np.float32)
        observed, rng = (values @ moved).max() - 1e-5, np.random.default_rng(0)
        # Only these could do as well under any order of the cues.
        values = values[np.sort(values, axis=1)[:, -int(moved.sum()) :].sum(axis=1) >= observed - 1e-5]
        shuffles = by_chance = 0
        while shuffles < _MOST_SHUFFLES and by_chance < _ENOUGH_BY_CHANCE:
            shuffled = rng.permuted(np.tile(moved, (_BATCH, 1)), axis=1)
            by_chance += int(np.sum((values @ shuffled.T).max(axis=0) >= observed))
            shuffles += _BATCH
        return (1 + by_chance) / (1 + shuffles)

    def _interval(self, candidate: int, moves: Flags, threshold_uv: float) -> tuple[int, int]:
        """Returns the part of a trial in which the clear movements came, with room on both sides."""
        trials, longest = self._trials, int(np.max(self._trials.stops - self._trials.starts))
        clear = np.flatnonzero(moves & (self._peaks[candidate] >= threshold_uv))
        if len(clear) < 4:
            return 0, longest
        places = [self._heights[candidate, trials.starts[at] : trials.stops[at]].argmax() for at in clear]
        early, late = np.percentile(places, [25, 75])
        room = 1.5 * (late - early) + 0.3 * FRAME_HZ
        return max(0, int(early - room)), min(longest, int(late + room) + 1)


def _threshold(peaks: Floats, quiet: Floats, seconds: float) -> float:
    """Returns the height that movements pass most often while so many quiet seconds stay below it."""
    usual = max(float(np.quantile(peaks, 0.75)), _DEAD_UV)
    # Far below the movement, it would let through whatever these two minutes happened not to hold.
    heights = usual * np.geomspace(0.25, 1.5, 60)[:, None]
    gain = beats(peaks, heights).mean(axis=1) + beats(heights, quiet).mean(axis=1) ** seconds
    return float(heights[np.argmax(gain), 0])
