"""A ring buffer for the newest samples."""

import numpy as np

from models.arrays import Floats


class RingBuffer:
    """Keeps the newest rows. They are addressed by their number since the first one appended."""

    def __init__(self, capacity: int, channels: int) -> None:
        self._rows = np.zeros((capacity, channels))
        self.count = 0

    @property
    def oldest(self) -> int:
        return max(0, self.count - len(self._rows))

    def append(self, rows: Floats) -> None:
        self.count += len(rows)
        kept = rows[-len(self._rows) :]
        self._rows[np.arange(self.count - len(kept), self.count) % len(self._rows)] = kept

    def read(self, start: int, stop: int) -> Floats:
        """Returns a copy of the rows, with NaN for any that are already gone or still to come."""
        numbers = np.arange(start, stop)
        rows = self._rows[numbers % len(self._rows)]
        rows[(numbers < self.oldest) | (numbers >= self.count)] = np.nan
        return rows

    def latest(self, rows: int, columns: list[int] | None = None) -> Floats:
        places = np.arange(max(self.oldest, self.count - rows), self.count) % len(self._rows)
        return self._rows[places] if columns is None else self._rows[places[:, None], columns]

    def every(self, stride: int) -> Floats:
        """Returns the rows whose number is a multiple of `stride`."""
        return self._rows[
            np.arange(self.oldest + -self.oldest % stride, self.count, stride) % len(self._rows)
        ]
