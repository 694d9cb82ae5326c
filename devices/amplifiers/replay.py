"""A recording, played as if it were happening now."""

from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from devices.amplifiers.amplifier import AmplifierChoice, AmplifierInfo, Chunk
from devices.recordings.reading import read_recording
from devices.recordings.recording import Recording


class ReplayAmplifier:
    """An `Amplifier` that plays a recording's samples and stimuli at the pace of the engine's clock."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self.rewind()
        self.info = AmplifierInfo(
            "replay",
            recording.path.name,
            recording.rate_hz,
            recording.montage,
            recording.simulated,
            recording.warnings,
        )

    def rewind(self) -> None:
        self._events = deque(self._recording.stimuli)
        self._start_s: float | None = None
        self._played = 0

    @property
    def progress(self) -> float:
        return self._played / len(self._recording.samples)

    def read(self, now_s: float) -> Chunk:
        recording = self._recording
        if self._start_s is None:
            self._start_s = now_s
        first = self._played
        self._played = min(len(recording.samples), int((now_s - self._start_s) * recording.rate_hz))
        last = self._played == len(recording.samples)
        events = []
        while self._events and (last or recording.sample_at(self._events[0].onset_s) < self._played):
            event = self._events.popleft()
            # On the very sample that training would use.
            onset_s = recording.sample_at(event.onset_s) / recording.rate_hz
            events.append(replace(event, onset_s=self._start_s + onset_s))
        times_s = self._start_s + np.arange(first, self._played) / recording.rate_hz
        return Chunk(recording.samples[first : self._played], times_s, tuple(events), last)

    def impedances_kohm(self) -> Mapping[str, float | None]:
        return self._recording.impedances_kohm

    def close(self) -> None:
        """Does nothing, since the file was closed once it had been read."""


def open_amplifier(choice: AmplifierChoice, now_s: float) -> ReplayAmplifier:
    return ReplayAmplifier(read_recording(Path(choice.address), streamed=True))
