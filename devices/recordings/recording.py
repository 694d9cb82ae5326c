"""A recording, as every reader returns it."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, cast

import numpy as np

from devices.channels import Montage
from devices.recordings.events import ERP_TYPES, TRIAL_TYPES, Event
from devices.recordings.long_samples import LongSamples, pieces_of
from models.arrays import Floats
from models.translation import N_, _

if TYPE_CHECKING:
    from devices.recordings.stamped import Clock  # It loads scipy, which start-up must not wait for.

# In a file's header, this marks EEG that came from no person.
SIMULATED_MARK = N_("SIMULATED: synthetic EEG, not from a person")


@dataclass(frozen=True)
class Recording:
    """Continuous EEG with its channels and events, whose samples may stay in their file."""

    path: Path
    rate_hz: float
    montage: Montage
    samples: Floats
    """Shaped (samples, channels); float32 microvolts. NaN marks a gap."""
    events: tuple[Event, ...] = ()
    impedances_kohm: Mapping[str, float | None] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    simulated: bool = False
    matrix: tuple[tuple[str, ...], ...] | None = None
    assumption: str = ""
    """The warning that says which electrodes were assumed, where the file names none."""
    clock: "Clock | None" = None
    """A table's time stamps, by which the markers in another file find their samples."""
    marker_file: Path | None = None
    """The file beside it that its reader has taken the markers from."""

    @property
    def lacks_names(self) -> bool:
        """Whether the file names no electrodes, so that a channel map applies to it."""
        return self.montage.nameless or bool(self.assumption)

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.rate_hz

    @property
    def stimuli(self) -> list[Event]:
        """The events of known meaning, in order of time."""
        return sorted(
            (e for e in self.events if e.trial_type in TRIAL_TYPES), key=lambda event: event.onset_s
        )

    @property
    def flashes(self) -> list[Event]:
        """The stimuli that evoke an ERP."""
        return [event for event in self.stimuli if event.trial_type in ERP_TYPES]

    def listed_events(self) -> str:
        kinds = sorted({event.trial_type for event in self.events})
        return (
            _("its events are {kinds}").format(kinds=", ".join(map(repr, kinds[:8])))
            if kinds
            else _("it has no events")
        )

    def sample_at(self, onset_s: float) -> int:
        return round(onset_s * self.rate_hz)

    def resembles(self, other: "Recording") -> bool:
        """Tells whether `other` holds the same EEG, even if another format has rounded its samples."""
        shared = [name for name in self.montage.eeg if name in other.montage.eeg]
        length = min(len(self.samples), len(other.samples), 20_000)
        if not shared or self.rate_hz != other.rate_hz:
            return False
        ours, theirs = (
            np.diff(r.samples[:length, r.montage.columns(shared)].astype(float), axis=0)
            for r in (self, other)
        )
        moving = np.abs(ours) > 0
        return bool(
            moving.any() and np.mean(np.abs(ours - theirs)[moving] < 0.1 * np.abs(ours)[moving]) > 0.7
        )

    def fingerprint(self) -> str:
        """Returns the SHA-256 of the samples, which identifies an exact copy under any name."""
        digest = hashlib.sha256()
        for piece in pieces_of(self.samples):
            digest.update(np.ascontiguousarray(piece, "<f4").data)
        return digest.hexdigest()


def with_channels(recording: Recording, further: Mapping[str, Floats]) -> Recording:
    """Returns the recording with more channels after its own.

    They must have its rate and at least its length.
    """
    if not further:
        return recording
    own, samples = recording.montage, recording.samples
    more = np.column_stack([values[: len(samples)] for values in further.values()]).astype(np.float32)

    def read(start: int, stop: int) -> Floats:
        return np.hstack([samples[start:stop], more[start:stop]])

    long = LongSamples(read, len(samples), len(own.names) + len(further))
    return replace(
        recording,
        montage=Montage.from_labels([*own.names, *further], [*own.kinds, *[None] * len(further)]),
        samples=cast(Floats, long)
        if isinstance(cast(object, samples), LongSamples)
        else read(0, len(samples)),
    )
