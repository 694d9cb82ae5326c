"""Sums up what a stretch of EEG looks like, in measures that can be compared with another day's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple, Self

import numpy as np

from models.arrays import Flags, Floats, Ints

BLOCK_S = 2.0
# Above drift and a ventilator, and below mains hum.
_HERTZ = np.arange(2.0, 30.5, 1 / BLOCK_S)
# Slow waves and blinks lie below this band, and most of what muscles add lies above it.
_MIDDLE_HZ = (6.0, 20.0)
_SLOW_HZ = (2.0, 8.0)
_FAST_HZ = (14.0, 30.0)
_MAPPED_HZ = ((2.0, 5.0), (8.0, 13.0), _FAST_HZ)
_CORRELATED = _HERTZ <= 20.0
_MOST_SIZE_RATIO = 4.0
_TINY = 1e-12
_FEWEST_TO_VARY = 5
_FEWEST_PAIRS = 3
# Where two placings fit about equally well, their ratio should not be left to chance.
_LEAST_MISFIT = 0.02


class Block(NamedTuple):
    """The measures of `BLOCK_S` of signal. `Signature` says what each one means."""

    size: Floats
    own_share: Floats
    tilt: Floats
    maps: Floats
    correlations: Floats


def measure_block(microvolts: Floats, rate_hz: float) -> Block:
    """Measures `BLOCK_S` of samples, shaped (samples, channels)."""
    recorded = _spectrum(microvolts, rate_hz)
    # The median over the channels is what they share, even if a few of them are bad.
    own = (
        recorded - np.median(recorded.real, axis=1)[:, None] - 1j * np.median(recorded.imag, axis=1)[:, None]
    )
    size = _level(recorded, _MIDDLE_HZ)
    return Block(
        size,
        _level(own, _MIDDLE_HZ) - size if len(size) > 1 else np.zeros(1),
        _level(recorded, _SLOW_HZ) - _level(recorded, _FAST_HZ),
        np.array([_level(recorded, band_hz) for band_hz in _MAPPED_HZ]),
        np.array([_correlations(recorded), _correlations(own)]),
    )


def _spectrum(microvolts: Floats, rate_hz: float) -> Floats:
    """Returns Fourier coefficients at `_HERTZ`, scaled so that their squares are in µV²/Hz at any rate."""
    # From step to step, so that neither an offset nor a missing value leaks into the bands.
    steps = np.diff(microvolts.astype(float), axis=0)
    steps[~np.isfinite(steps)] = 0.0
    window = np.hanning(len(steps))
    coefficients = np.fft.rfft((steps - steps.mean(axis=0)) * window[:, None], len(microvolts), axis=0)
    rows = np.minimum(np.round(_HERTZ * BLOCK_S).astype(int), len(coefficients) - 1)
    gain_of_steps = 2 * np.sin(np.pi * rows / len(microvolts))
    return np.asarray(coefficients[rows] / gain_of_steps[:, None] * np.sqrt(2 / rate_hz / np.sum(window**2)))


def _level(spectrum: Floats, band_hz: tuple[float, float]) -> Floats:
    inside = (band_hz[0] <= _HERTZ) & (band_hz[1] > _HERTZ)
    return np.asarray(np.log10(np.mean(np.abs(spectrum[inside]) ** 2, axis=0) + _TINY) / 2)


def _correlations(spectrum: Floats) -> Floats:
    """Returns one value for each pair of channels. Weights undo 1/f, so that slow waves do not dominate."""
    weighted = spectrum[_CORRELATED] * np.sqrt(_HERTZ[_CORRELATED, None])
    weighted = weighted / (np.linalg.norm(weighted, axis=0) + _TINY)
    return np.asarray((weighted.conj().T @ weighted).real[_pairs_among(spectrum.shape[1])])


@dataclass(frozen=True)
class Signature:
    """The medians of several blocks. Amplitudes and their ratios are logarithms to base 10."""

    channels: tuple[str, ...]
    size: tuple[float, ...]
    """Each channel's amplitude between 6 and 20 Hz."""
    own_share: float
    """How much of that is left without what all channels share. Bridged channels leave next to nothing."""
    tilt: float
    """Slow against fast waves. It is positive for EEG, and 0 for white noise."""
    variation: float | None
    """How much the amplitude changes from block to block. None if there were too few blocks to tell."""
    maps: tuple[tuple[float, ...], ...]
    """The channels' amplitudes in each of three bands."""
    correlations: tuple[tuple[float, ...], ...]
    """Between all pairs of channels: as they were recorded, and without what all channels share."""

    def __post_init__(self) -> None:
        count = len(self.channels)
        expected = ((count,), (len(_MAPPED_HZ), count), (2, count * (count - 1) // 2))
        if (np.shape(self.size), np.shape(self.maps), np.shape(self.correlations)) != expected:
            raise ValueError("The signature's measures do not fit its channels.")

    @classmethod
    def of(cls, channels: Sequence[str], blocks: Sequence[Block]) -> Self:
        """Takes medians, so that a cough or a blink in a few of the blocks changes nothing."""
        usual = Block(*(np.median(values, axis=0).round(3) for values in zip(*blocks, strict=True)))
        deviations = np.abs([block.size - usual.size for block in blocks])
        return cls(
            tuple(channels),
            tuple(usual.size.tolist()),
            float(np.median(usual.own_share)),
            float(np.median(usual.tilt)),
            float(np.median(deviations)) if len(blocks) >= _FEWEST_TO_VARY else None,
            tuple(map(tuple, usual.maps.tolist())),
            tuple(map(tuple, usual.correlations.tolist())),
        )

    @property
    def coupling(self) -> float:
        """The mean strength of the correlations. Channels that do not lie on one head have next to none."""
        return float(np.mean(np.abs(self.correlations[0] or (0.0,))))

    def pairs(self, order: Ints) -> Floats:
        """Returns both kinds of correlation for all pairs of the channels in `order`."""
        first, second = _pairs_among(len(order))
        return np.asarray(self._matrices[:, order[first], order[second]])

    @cached_property
    def _matrices(self) -> Floats:
        first, second = _pairs_among(count := len(self.channels))
        matrices = np.ones((2, count, count))
        matrices[:, first, second] = matrices[:, second, first] = np.array(self.correlations)
        return matrices


def is_other_size(now: Signature, usual: Signature) -> bool:
    """Returns whether the median channel is larger or smaller than another day or another cap can explain."""
    return bool(abs(np.median(size_changes(now, usual))) > np.log10(_MOST_SIZE_RATIO))


def size_changes(now: Signature, usual: Signature) -> Floats:
    """Returns the logarithm of how many times larger each channel is than usual."""
    return np.subtract(now.size, usual.size)


def likeness(now: Signature, usual: Signature, kept: Flags) -> float:
    """Returns how well the `kept` channels move together as they usually do: 1 at best, 0 by chance.

    It is the better of two correlations between correlations. Another reference changes the kind that is
    taken as recorded, and on a small cap one noisy electrode changes the other kind.
    """
    order = np.flatnonzero(kept)
    ours, theirs = (_centred(each.pairs(order)) for each in (now, usual))
    lengths = np.linalg.norm(ours, axis=1) * np.linalg.norm(theirs, axis=1)
    return float(np.max(np.sum(ours * theirs, axis=1) / (lengths + _TINY)))


def gain_from_moving(now: Signature, usual: Signature, places: Ints, kept: Flags) -> float:
    """Returns how many times better the signal fits if each channel `n` lies where `places[n]` usually does.

    A head is nearly symmetric, so channels keep their neighbours under a cap that is on backwards. What gives
    it away is that the signal fits a calibration that is turned round better than the true one.
    """
    own = np.flatnonzero(kept & kept[places])
    first, second = _pairs_among(len(own))
    # Two channels that come nearest to the same place have no usual correlation.
    apart = places[own[first]] != places[own[second]]
    if apart.sum() < _FEWEST_PAIRS:
        return 1.0
    maps = np.array(now.maps)[:, own]
    pairs = now.pairs(own)[0, apart]

    def misfit(order: Ints) -> float:
        differences = (maps - np.array(usual.maps)[:, order], pairs - usual.pairs(order)[0, apart])
        # About the median, since sleep and another reference change all channels alike.
        spreads = [np.mean(np.abs(each - np.median(each, axis=-1, keepdims=True))) for each in differences]
        return float(np.sqrt(np.prod(np.add(spreads, _LEAST_MISFIT))))

    return misfit(own) / misfit(places[own])


def turned_round(positions: Floats) -> list[Ints]:
    """Returns the usual place that each electrode comes nearest to under a cap that is on backwards.

    Few caps are symmetric, so there are several answers: the nearest places, the best one-to-one match, and
    the nearest places on the same side of the head.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import

    turned, flipped = (
        np.linalg.norm((positions * signs)[:, None] - positions, axis=2) for signs in ((-1, -1), (1, -1))
    )
    return [turned.argmin(axis=1), linear_sum_assignment(turned**2)[1], flipped.argmin(axis=1)]


@cache
def _pairs_among(count: int) -> tuple[Ints, Ints]:
    first, second = np.triu_indices(count, 1)
    return first, second


def _centred(rows: Floats) -> Floats:
    return np.asarray(rows - rows.mean(axis=1, keepdims=True))
