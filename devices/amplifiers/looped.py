"""Recordings played end to end, over and over, without their events."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import cycle

import numpy as np
from scipy import signal

from devices.amplifiers.amplifier import AmplifierInfo, Chunk
from devices.channels import Montage, require_channels
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_SHORTEST_S = 5.0
_EDGE_S = 0.1


class LoopedAmplifier:
    """An `Amplifier` with these channels of the recordings, at the rate of the first. It never ends."""

    def __init__(self, recordings: Sequence[Recording], channels: Sequence[str]) -> None:
        first = recordings[0]
        self._parts = cycle([_picked(recording, channels, first.rate_hz) for recording in recordings])
        kinds = [first.montage.kinds[column] for column in first.montage.columns(channels)]
        self.info = AmplifierInfo(
            "replay",
            first.path.name,
            first.rate_hz,
            Montage.from_labels(channels, kinds),
            any(recording.simulated for recording in recordings),
        )
        self._part = next(self._parts)
        self._place = 0
        self._played = 0
        self._offsets_uv = np.zeros(len(channels))

    def read(self, now_s: float) -> Chunk:
        first = self._played
        pieces = [self._part[:0]]
        while (wanted := int(now_s * self.info.rate_hz) - self._played) > 0:
            if self._place == len(self._part):
                self._next_part()
            pieces.append(self._part[self._place : self._place + wanted] + self._offsets_uv)
            self._place += len(pieces[-1])
            self._played += len(pieces[-1])
        return Chunk(np.vstack(pieces).astype(np.float32), np.arange(first, self._played) / self.info.rate_hz)

    def impedances_kohm(self) -> Mapping[str, float | None]:
        return {}

    def close(self) -> None:
        """Does nothing, since the files were closed once they had been read."""

    def _next_part(self) -> None:
        """Starts the next recording at the level where the last ended, since a step would be an artefact."""
        edge = max(1, round(_EDGE_S * self.info.rate_hz))
        ended = self._part
        self._part = next(self._parts)
        self._place = 0
        self._offsets_uv += np.nan_to_num(ended[-edge:].mean(axis=0) - self._part[:edge].mean(axis=0))


def _picked(recording: Recording, channels: Sequence[str], rate_hz: float) -> Floats:
    require_channels(channels, recording.montage.names, (), recording.path.name)
    if recording.seconds < _SHORTEST_S:
        raise InputError(
            _("{file} is shorter than {seconds:.0f} s, too little EEG to repeat.").format(
                file=recording.path.name, seconds=_SHORTEST_S
            )
        )
    samples = recording.samples[:, recording.montage.columns(channels)]
    if recording.rate_hz == rate_hz:
        return samples
    ratio = Fraction(rate_hz / recording.rate_hz).limit_denominator(1000)
    # Without its offset, which the filter's ripple would turn into a tone.
    centred = samples - np.ma.masked_invalid(samples).mean(axis=0).filled(0.0)
    return np.asarray(signal.resample_poly(centred, ratio.numerator, ratio.denominator, padtype="edge"))
