"""Finds the lead, the shape and the thresholds that tell a cued movement from keeping still."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from models.arrays import Flags, Floats, Ints
from models.movement.forms import Form
from models.movement.frames import FRAME_HZ, Band, usual_background
from models.movement.shapes import SHAPES, Gesture, Meter
from models.movement.votes import Voter

# In multiples of the background. They cut off natural blinks that are far larger than the movement.
_CEILINGS = (48.0, 24.0, 12.0, 8.0)
# A ceiling also refuses the movement on a day when it is stronger, so it has to earn its place.
_CEILING_COST = 0.04
_DEAD_UV = 0.01
# How sharply two heights are told apart. A height twice another beats it 32 times in 33.
_SHARPNESS = 5
# A press by chance within this time, or within a longer trial, costs as much as a missed movement.
_STRAY_S = 4.0
_FEWEST_FOR_TIMING = 4
_NEARLY_AS_WELL, _MOSTLY = 0.1, 0.75
# In twelfths of a trial: the whole, and its halves and thirds, which overlap.
_PARTS = ((0, 12), (0, 6), (3, 9), (6, 12), (0, 4), (2, 6), (4, 8), (6, 10), (8, 12))
WHOLE_AND_HALVES = slice(4)
# A voter whose correlation with the cues is lower by so much has 1/e of the weight.
_VOTERS = 16
_WEIGHT_SCALE = 0.1


@dataclass(frozen=True)
class Trials:
    """Where the cued trials lie among the frames."""

    starts: Ints
    stops: Ints
    ends: Ints
    """After the pause that follows each."""
    moved: Flags

    @property
    def length(self) -> int:
        return int(np.max(self.stops - self.starts))

    def cut(self, values: Floats) -> Floats:
        """Returns the frames' values shaped (trials, length), with NaN after a trial that was cut short."""
        places = self.starts[:, None] + np.arange(self.length)
        return np.where(places < self.stops[:, None], values.take(places, mode="clip"), np.nan)

    def peaks(self, heights: Floats, interval: tuple[int, int] | None = None) -> Floats:
        """Returns each trial's greatest height, within an interval of frames after its cue."""
        return np.asarray(np.nan_to_num(self.cut(heights))[:, slice(*interval or (None,))].max(axis=1))

    def quiet_seconds(self) -> tuple[Ints, Ints]:
        """Returns the start and stop of each second of `still` trials and their pauses, and its trial."""
        rows = []
        for trial in np.flatnonzero(~self.moved):
            start = self.starts[trial]
            end = self.ends[trial]
            bounds = np.linspace(start, end, 1 + max(1, round((end - start) / FRAME_HZ))).astype(int)
            rows += [(first, stop, trial) for first, stop in pairwise(bounds)]
        return np.array(rows)[:, :2], np.array(rows)[:, 2]


@dataclass(frozen=True)
class Found:
    """A gesture in one lead, with its thresholds."""

    lead: int
    gesture: Gesture
    threshold_uv: float
    """For a press, which may come at any time."""
    interval: tuple[int, int]
    """The frames after a cue in which its strength is measured."""
    voters: tuple[Voter, ...]
    """For the likelier class of a cued trial, in the same lead."""


def beats(first: Floats, second: Floats) -> Floats:
    """Returns a soft `first > second`, which rewards a wide margin between two heights."""
    return np.asarray(1 / (1 + np.minimum((second + 1e-6) / (first + 1e-6), 1e3) ** _SHARPNESS))


def standardized(peaks: Floats, moved: Flags) -> Floats:
    """Centres peaks shaped (…, trials) and gives them a length of 1, to be correlated with the cues."""
    # Capped at a small movement's height, so that one huge blink weighs no more than one movement.
    values = np.minimum(peaks, np.quantile(peaks, 1 - 2 * moved.mean() / 3, axis=-1, keepdims=True))
    values -= values.mean(axis=-1, keepdims=True)
    return np.asarray(values / (np.linalg.norm(values, axis=-1, keepdims=True) + 1e-6))


class Search:
    """Measures every shape in every lead without the labels, then chooses from any subset of trials."""

    def __init__(
        self, leads: Sequence[Mapping[Band, Floats]], trials: Trials, form: Form | None = None
    ) -> None:
        """Measures every lead with every shape. With a `form`, only shapes of that form are tried."""
        self._leads = leads
        self.trials = trials
        self._shapes = [shape for shape in SHAPES if form in (None, shape.form)]
        seconds, self._quiet_trial = trials.quiet_seconds()
        self.candidates: list[tuple[int, Gesture]] = []
        peaks, places, quiet = [], [], []
        self._parts = [
            (first * trials.length // 12, math.ceil(last * trials.length / 12)) for first, last in _PARTS
        ]
        for lead, gesture, heights in self._measure_all():
            self.candidates.append((lead, gesture))
            each = np.nan_to_num(trials.cut(heights))
            peaks.append([each[:, first:stop].max(axis=1) for first, stop in self._parts])
            places.append(each.argmax(axis=1))
            quiet.append(np.maximum.reduceat(heights, seconds.ravel())[::2])
        self.peaks = np.array(peaks)
        """Shaped (candidates, parts of the trial, trials)."""
        self._places, self._quiet = np.array(places), np.array(quiet)
        self._costs = np.array([_CEILING_COST if each.ceiling_uv else 0.0 for _lead, each in self.candidates])

    def heights(self, lead: int, gesture: Gesture) -> Floats:
        """Returns the height in every frame, moved back by the shape's delay to the time of the movement."""
        return _on_time(gesture, *Meter(gesture)(self._leads[lead][gesture.shape.band]))

    def fit(self, training: Flags) -> Found:
        moves, trial_s = training & self.trials.moved, self.trials.length / FRAME_HZ
        peaks = self.peaks[:, 0, moves]
        quiet = self._quiet[:, training[self._quiet_trial]]
        # The chance that a movement stands above a whole trial of keeping still.
        clear = np.mean([beats(peak[:, None], quiet).mean(axis=1) ** trial_s for peak in peaks.T], axis=0)
        best = self._outward(clear - self._costs, moves)
        lead, gesture = self.candidates[best]
        threshold_uv = _threshold(peaks[best], quiet[best], max(_STRAY_S, trial_s))
        gesture = gesture.at_threshold(threshold_uv)
        heights = self.heights(lead, gesture)
        interval = _interval(np.nan_to_num(self.trials.cut(heights)[moves]), threshold_uv)
        return Found(lead, gesture, threshold_uv, interval, tuple(self._voters(lead, training)))

    def _voters(self, lead: int, training: Flags) -> Iterator[Voter]:
        """Yields the lead's shapes and parts of the trial whose peaks follow the cues best."""
        own = np.flatnonzero([each == lead for each, _gesture in self.candidates])
        peaks = self.peaks[own][..., training]
        moved = self.trials.moved[training]
        correlations = standardized(peaks, moved) @ moved / np.linalg.norm(moved - moved.mean())
        merits = correlations - self._costs[own, None]
        for place in np.argsort(-merits, axis=None, kind="stable")[:_VOTERS]:
            row, part = divmod(int(place), len(_PARTS))
            boundary_uv = _threshold(peaks[row, part, moved], peaks[row, part, ~moved], 1)
            gesture = self.candidates[own[row]][1].at_threshold(boundary_uv)
            weight = math.exp((merits[row, part] - merits.max()) / _WEIGHT_SCALE)
            yield Voter(gesture, self._parts[part], boundary_uv, weight)

    def _outward(self, merits: Floats, moves: Flags) -> int:
        """Returns the best candidate, unless that is the way back of a shift that shows nearly as well."""
        best = int(np.argmax(merits))
        lead, gesture = self.candidates[best]
        opposite = [
            own == lead and other.shape.kind == gesture.shape.kind and other.shape.sign != gesture.shape.sign
            for own, other in self.candidates
        ]
        earlier = np.mean(self._places[:, moves] < self._places[best, moves], axis=1) >= _MOSTLY
        rivals = np.flatnonzero(earlier & opposite & (merits > merits[best] - _NEARLY_AS_WELL))
        return int(rivals[np.argmax(merits[rivals])]) if len(rivals) else best

    def _measure_all(self) -> Iterator[tuple[int, Gesture, Floats]]:
        for lead, bands in enumerate(self._leads):
            for shape in self._shapes:
                if (background_uv := usual_background(bands[shape.band], shape.band)) < _DEAD_UV:
                    continue
                plain = Gesture(shape, background_uv, background_uv)
                heights, swings = Meter(plain)(bands[shape.band])
                yield lead, plain, _on_time(plain, heights, swings)
                for times in _CEILINGS if shape.kind == "shift" else ():
                    if (swings > times * background_uv).any():
                        capped = replace(plain, ceiling_uv=times * background_uv)
                        yield lead, capped, _on_time(capped, heights, swings)


def _on_time(gesture: Gesture, heights: Floats, swings: Floats) -> Floats:
    delay = gesture.shape.delay
    return np.concatenate([np.nan_to_num(gesture.below_ceiling(heights, swings)[delay:]), np.zeros(delay)])


def _interval(moves: Floats, threshold_uv: float) -> tuple[int, int]:
    """Returns the part of (trials, frames) in which the clear movements peak, with room on both sides."""
    clear = moves[moves.max(axis=1) >= threshold_uv]
    length = moves.shape[1]
    if len(clear) < _FEWEST_FOR_TIMING:
        return 0, length
    early, late = np.percentile(clear.argmax(axis=1), [25, 75])
    room = 1.5 * (late - early) + 0.3 * FRAME_HZ
    return max(0, int(early - room)), min(length, int(late + room) + 1)


def _threshold(peaks: Floats, quiet: Floats, count: float) -> float:
    """Returns the height that movements pass most often while so many of the quiet peaks stay below it."""
    usual = max(float(np.quantile(peaks, 0.75)), _DEAD_UV)
    # Far below the movement, it would let through whatever these two minutes happened not to hold.
    heights = usual * np.geomspace(0.25, 1.5, 60)[:, None]
    gain = beats(peaks, heights).mean(axis=1) + beats(heights, quiet).mean(axis=1) ** count
    return float(heights[np.argmax(gain), 0])
