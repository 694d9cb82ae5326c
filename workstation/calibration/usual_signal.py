"""Measures what a patient's EEG looked like in their calibration, for daily use to compare with."""

from collections.abc import Collection, Sequence

import numpy as np

from devices.recordings.recording import Recording
from models.signal.signature import BLOCK_S, Signature, is_other_size, measure_block

_MOST_BLOCKS = 60


def usual_signal(recordings: Sequence[Recording], needed: Sequence[str]) -> Signature | None:
    """Returns the signature of the needed EEG channels, from blocks all over the recordings."""
    channels = [name for name in dict.fromkeys(needed) if all(name in r.montage.eeg for r in recordings)]
    if not channels:
        return None
    blocks = []
    every = 1 + int(sum(recording.seconds for recording in recordings) / BLOCK_S / _MOST_BLOCKS)
    for recording in recordings:
        width = round(BLOCK_S * recording.rate_hz)
        columns = recording.montage.columns(channels)
        for start in range(0, len(recording.samples) - width + 1, every * width):
            samples = recording.samples[start : start + width][:, columns]
            if np.isfinite(samples).mean() > 0.5:
                blocks.append(measure_block(samples, recording.rate_hz))
    return Signature.of(channels, blocks) if blocks else None


def like_the_latest(recordings: Sequence[Recording], left_out: Collection[str]) -> list[bool]:
    """Returns for each recording whether its EEG has the size of the last one's, as far as that is known."""
    if len(recordings) < 2:
        return [True] * len(recordings)
    shared = set.intersection(*(set(recording.montage.eeg) for recording in recordings)) - set(left_out)
    signatures = [usual_signal([recording], sorted(shared)) for recording in recordings]
    latest = signatures[-1]
    return [not (each and latest and is_other_size(each, latest)) for each in signatures]
