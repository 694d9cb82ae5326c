"""The samples of a long recording, read from its file when they are needed."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, cast

import numpy as np

from models.arrays import Floats

_PIECE_VALUES = 2**21


class LongSamples:
    """Stands in for the array, for code that takes it a stretch, a column or every nth row at a time."""

    def __init__(self, read: Callable[[int, int], Floats], rows: int, columns: int) -> None:
        self._read = read
        self.shape = (rows, columns)
        self._step = max(1, _PIECE_VALUES // columns)
        self._latest: tuple[int, Floats] = -1, np.zeros((0, columns), np.float32)

    def __len__(self) -> int:
        return self.shape[0]

    def __mul__(self, factors: Floats) -> "LongSamples":
        return LongSamples(lambda start, stop: self._read(start, stop) * factors, *self.shape)

    def __getitem__(self, key: Any) -> Floats:
        rows, columns = key if isinstance(key, tuple) else (key, slice(None))
        start, stop, every = rows.indices(len(self))
        parts = [self._latest[1][:0, columns]]
        for first in range(start - start % self._step, stop, self._step):
            if self._latest[0] != first:
                self._latest = first, self._read(first, min(first + self._step, len(self)))
            skipped = start - first if start >= first else (start - first) % every
            parts.append(self._latest[1][skipped : stop - first : every][:, columns].copy())
        return np.concatenate(parts)


def pieces_of(samples: Floats, multiple: int = 1) -> Iterator[Floats]:
    """Yields the samples in pieces, in order. Each but the last has a multiple of so many rows."""
    step = max(1, _PIECE_VALUES // samples.shape[1] // multiple) * multiple
    return (samples[start : start + step] for start in range(0, len(samples), step))


def some_of(samples: Floats) -> Floats:
    """Returns all of an array, or stretches from all over a long recording."""
    if not isinstance(samples, LongSamples):
        return samples
    length = _PIECE_VALUES // samples.shape[1] // 4
    starts = np.linspace(0, len(samples) - length, 10).astype(int)
    return np.concatenate([samples[start : start + length] for start in starts])


def blanked(samples: Floats, gaps: Sequence[tuple[int, int]]) -> Floats:
    """Returns the samples with NaN from the first row of each gap up to its last."""

    def read(start: int, stop: int) -> Floats:
        piece = samples[start:stop].copy()
        for first, last in gaps:
            piece[max(0, first - start) : max(0, last - start)] = np.nan
        return piece

    if gaps and isinstance(samples, LongSamples):
        return cast(Floats, LongSamples(read, *samples.shape))
    return read(0, len(samples)) if gaps else samples
