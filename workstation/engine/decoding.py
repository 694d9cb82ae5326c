"""Cuts the filtered stream at true onsets and has a decoder read each piece."""

import heapq
import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Protocol

import numpy as np

from models.arrays import Floats
from models.signal.ring import RingBuffer
from paradigms.interfaces import Stimulus
from workstation.engine.task import Cue

MEMORY_S = 30.0
# How long after its end a stimulus or a task can still show in the EEG.
AFTERMATH_S = 1.6
# Filtering costs far less in large pieces, so samples wait this long unless a reading needs them.
_UNFILTERED_S = 0.25


@dataclass(frozen=True)
class Reading:
    """A decoder's score for one span of EEG, and whether the signal could be trusted."""

    score: float
    trusted: bool
    outputs: Mapping[str, float] = field(default_factory=dict)
    """All of a hybrid decoder's scores, for the operator."""
    votes: tuple[float, ...] = ()
    size_uv: float | None = None
    """The greatest height of a small movement in the span, even below its threshold."""


NO_READING = Reading(0.0, False)


class Decoder(Protocol):
    """A model at work on a stream: it filters the samples and scores spans after each onset."""

    outputs: int

    def filter(self, samples: Floats) -> Floats:
        """Filters the amplifier's channels into `outputs` columns, causally and with state."""

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        """Returns the samples to read, from the onset on: one span for an ERP, many for a cursor."""

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading: ...


class NoDecoder:
    """Stands in for a decoder in a calibration.

    It waits out each epoch, so that the last response is recorded.
    """

    outputs = 0

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz

    def filter(self, samples: Floats) -> Floats:
        return samples[:, :0]

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        return [(0, round((duration_s + AFTERMATH_S) * self._rate_hz))]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        return NO_READING


class Epocher:
    """Samples are counted from the first one pushed."""

    def __init__(self, decoder: Decoder, rate_hz: float) -> None:
        self._decoder = decoder
        self._period_s = 1 / rate_hz
        self._filtered = RingBuffer(round(MEMORY_S * rate_hz), decoder.outputs)
        self._times = RingBuffer(round(MEMORY_S * rate_hz), 1)
        self._unfiltered: list[Floats] = []
        self._unplaced: deque[tuple[Cue, float]] = deque()
        self._spans: list[tuple[int, int, int | None, bool, Cue]] = []
        self._order = count()

    @property
    def samples(self) -> int:
        return self._times.count

    @property
    def idle(self) -> bool:
        return not self._unplaced and not self._spans

    @property
    def due_s(self) -> float:
        """The time of the last sample that the next reading needs."""
        if not self._spans:
            return math.inf
        return float(self._times.latest(1)[0, 0]) + (self._spans[0][0] - self.samples) * self._period_s

    def expect(self, cue: Cue, onset_s: float) -> None:
        self._unplaced.append((cue, onset_s))

    def push(self, samples: Floats, times_s: Floats) -> None:
        if len(samples):
            self._unfiltered.append(samples)
            self._times.append(times_s[:, None])
        if (self.samples - self._filtered.count) * self._period_s >= _UNFILTERED_S:
            self._catch_up()

    def _catch_up(self) -> None:
        if self._unfiltered:
            self._filtered.append(self._decoder.filter(np.concatenate(self._unfiltered)))
            self._unfiltered = []

    def place(self) -> Iterator[tuple[Cue, float, int]]:
        """Yields each stimulus whose samples have now come, with its onset and the sample nearest to it."""
        while self._unplaced and self.samples and self._unplaced[0][1] <= self._times.latest(1)[0, 0]:
            cue, onset_s = self._unplaced.popleft()
            times_s = self._times.latest(self.samples)[:, 0]
            if onset_s < times_s[0] - self._period_s / 2:
                if not cue.stimulus.filler:
                    heapq.heappush(self._spans, (0, next(self._order), None, True, cue))
                continue
            sample = self._times.oldest + int(np.abs(times_s - onset_s).argmin())
            spans = () if cue.stimulus.filler else self._decoder.spans(cue.stimulus.duration_s)
            for place, (start, stop) in enumerate(spans, 1):
                heapq.heappush(
                    self._spans, (sample + stop, next(self._order), sample + start, place == len(spans), cue)
                )
            yield cue, onset_s, sample

    def readings(self, ended: bool) -> Iterator[tuple[Cue, Reading, bool]]:
        """Yields the readings as their last samples come, and all the rest once the source has ended."""
        while self._spans and (ended or self._spans[0][0] <= self.samples):
            self._catch_up()
            stop, _, start, final, cue = heapq.heappop(self._spans)
            yield (
                cue,
                NO_READING
                if start is None
                else self._decoder.read(self._filtered.read(start, stop), cue.stimulus),
                final,
            )
        while ended and self._unplaced:
            if not (cue := self._unplaced.popleft()[0]).stimulus.filler:
                yield cue, NO_READING, True


class StepDecoder(NoDecoder):
    """Reports each step of a scan as it begins, which shows that it has reached the patient."""

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        return [(0, 1)]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        return Reading(0.0, True)
