"""Cuts a stream into imagery trials at 100 Hz, and computes their features. No labels are used."""

import math
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import numpy as np
from scipy import signal, stats

from models.arrays import Flags, Floats
from models.erp.validation import area_under_curve
from models.signal.filters import BandPass

_SIGNIFICANCE = 0.01
_LEAST_AUC_OF_A_HALF = 0.7
RATE_HZ = 100.0
LEAD_S = 1.0
TAIL_S = 1.5
_BASELINE_S = 0.3
_SLOW = signal.butter(2, 4.0, fs=RATE_HZ, output="sos")

Span: TypeAlias = tuple[float, float]


class TrialPath:
    """Filters and resamples causally, for training and live use. A trial starts `LEAD_S` before its cue."""

    def __init__(self, rate_hz: float, picks: list[int]) -> None:
        self._rate_hz = rate_hz
        self._picks = picks
        self._band = BandPass(rate_hz, len(picks), (0.2, min(45.0, 0.45 * rate_hz)), (1, 4))

    def filter(self, samples: Floats) -> Floats:
        return self._band(samples[:, self._picks])

    def span(self, until_s: float) -> tuple[int, int]:
        return -math.ceil(LEAD_S * self._rate_hz), math.ceil(until_s * self._rate_hz) + 1

    def trial(self, filtered: Floats) -> Floats:
        """Resamples the samples of a `span` to (channels, times). What is missing stays NaN."""
        first = -self.span(0)[0] - LEAD_S * self._rate_hz
        places = np.arange(first, len(filtered) - 1 - 1e-6, self._rate_hz / RATE_HZ)
        before = places.astype(int)
        part = (places % 1)[:, None]
        return np.asarray((filtered[before] * (1 - part) + filtered[before + 1] * part).T)


@dataclass(frozen=True)
class Trials:
    """Imagery trials shaped (trials, channels, times). Spans are in seconds from the cue."""

    microvolts: Floats
    lead_s: float = LEAD_S

    @property
    def end_s(self) -> float:
        return float(self.microvolts.shape[2] / RATE_HZ - self.lead_s)

    def during(self, span_s: Span) -> slice:
        start, stop = (max(0, round((self.lead_s + time_s) * RATE_HZ)) for time_s in span_s)
        return slice(start, max(stop, start + 1))

    def mixed(self, matrix: Floats) -> "Trials":
        return Trials(matrix @ self.microvolts, self.lead_s)

    def in_band(self, band_hz: Span) -> "Trials":
        return self._filtered(_band_pass(band_hz))

    def slow(self) -> "Trials":
        """Returns the trials, low-pass filtered at 4 Hz."""
        return self._filtered(_SLOW)

    def shifts(self, span_s: Span) -> Floats:
        """Returns mean amplitudes, less those of the 300 ms before the cue.

        The mean is low-pass enough, and adds no delay.
        """
        baseline, during = (
            self.microvolts[..., self.during(span)].mean(axis=2) for span in ((-_BASELINE_S, 0), span_s)
        )
        return np.asarray(during - baseline)

    def covariances(self, span_s: Span) -> Floats:
        part = self.microvolts[..., self.during(span_s)]
        return np.asarray(part @ np.swapaxes(part, 1, 2) / part.shape[2])

    def _filtered(self, sections: Floats) -> "Trials":
        return Trials(signal.sosfilt(sections, self.microvolts - self.microvolts[..., :1]), self.lead_s)


def without_gaps(microvolts: Floats) -> Floats:
    """Fills missing samples with the nearest earlier one, so that no filter rings at them."""
    present = np.isfinite(microvolts).all(axis=-2, keepdims=True)
    latest = np.maximum.accumulate(np.where(present, np.arange(microvolts.shape[-1]), 0), axis=-1)
    latest = np.maximum(latest, present.argmax(axis=-1)[..., None])
    return np.asarray(np.nan_to_num(np.take_along_axis(microvolts, latest, axis=-1)))


@cache
def _band_pass(band_hz: Span) -> Floats:
    return np.asarray(signal.butter(5, band_hz, "bandpass", fs=RATE_HZ, output="sos"))


def followed_throughout(scores: Floats, second: Flags) -> bool:
    """Returns whether the scores follow the cues beyond chance, and in both halves of the block.

    Each score must have been made before its trial was learnt from. Only their ranks count, so a shifted
    signal passes, and one that stays at either class does not.
    """
    halves = np.array_split(np.arange(len(second)), 2)
    if any(second[half].all() or not second[half].any() for half in halves):
        return False
    return bool(
        stats.mannwhitneyu(scores[second], scores[~second], alternative="greater").pvalue <= _SIGNIFICANCE
        and all(area_under_curve(scores[half], second[half]) >= _LEAST_AUC_OF_A_HALF for half in halves)
    )
