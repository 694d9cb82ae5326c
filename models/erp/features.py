"""The signal path from raw samples to epochs, shared by training and live decoding."""

import math
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints
from models.signal.filters import BandPass


@dataclass(frozen=True)
class EpochSettings:
    """How EEG is filtered and cut into epochs. `orders` are the high-pass's and the low-pass's."""

    band_hz: tuple[float, float] = (1.0, 16.0)
    orders: tuple[int, int] = (1, 4)
    length_s: float = 0.8
    bins: int = 32
    start_s: float = 0.0

    @property
    def times_s(self) -> Floats:
        """The middle of each bin."""
        return self.start_s + (np.arange(self.bins) + 0.5) * self.length_s / self.bins


class SignalPath:
    """Picks channels, re-references and filters a stream, then averages each epoch into time bins.

    `picks` and `reference` are columns of the incoming samples. Bins are defined in seconds, so an epoch has
    the same shape at every sample rate. `mixing` removes eye artefacts from the picked channels.
    """

    def __init__(
        self,
        settings: EpochSettings,
        rate_hz: float,
        picks: list[int],
        reference: list[int],
        mixing: Floats | None = None,
    ) -> None:
        self._picks = picks
        self._reference = reference
        self._mixing = mixing
        self.first_sample = round(settings.start_s * rate_hz)
        self._band = BandPass(rate_hz, len(picks) + len(reference), settings.band_hz, settings.orders)
        self.epoch_samples = math.ceil(round(settings.length_s * rate_hz, 6))
        edges = np.linspace(0, settings.length_s * rate_hz, settings.bins + 1)
        covered = np.clip(edges[None, :] - np.arange(self.epoch_samples)[:, None], 0, 1)
        self._averager: Floats = np.diff(covered, axis=1) / edges[1]

    def filter(self, samples: Floats) -> Floats:
        filtered = self._band(samples[:, self._picks + self._reference])
        picked, reference = np.split(filtered, [len(self._picks)], axis=1)
        # Summed column by column: numpy's own order of summing changes with the chunk's shape.
        return picked - sum(reference.T[:, :, None]) / len(self._reference) if self._reference else picked

    def epoch(self, filtered: Floats) -> Floats:
        """Averages one epoch into bins, from (epoch_samples, channels) to (channels, bins)."""
        binned = np.ascontiguousarray(filtered).T @ self._averager
        return binned if self._mixing is None else self._mixing @ binned

    def epochs(self, samples: Floats, onsets: Ints) -> Floats:
        """Filters a whole recording and returns its epochs. One that reaches outside it is NaN."""
        filtered = self.filter(samples)
        epochs = np.full(
            (
                len(onsets),
                len(self._picks if self._mixing is None else self._mixing),
                self._averager.shape[1],
            ),
            np.nan,
        )
        for row, onset in enumerate(onsets + self.first_sample):
            if 0 <= onset <= len(filtered) - self.epoch_samples:
                epochs[row] = self.epoch(filtered[onset : onset + self.epoch_samples])
        return epochs
