"""Turns recordings into the frames and cued trials in which a movement is looked for."""

from collections.abc import Sequence
from typing import get_args

import numpy as np

from devices.recordings.events import MOVEMENT_TYPES
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.movement.frames import FRAME_HZ, Band, Framer, lead_of
from models.movement.search import Trials
from workstation.calibration.cues import cues_of
from workstation.engine.decoding import MEMORY_S

# A movement that starts at the very end of its trial peaks this much later.
OVERHANG_S = 0.5
# A marker that is any shorter does not say how long its trial lasts.
SHORTEST_TASK_S = 0.25
_LONGEST_TASK_S = MEMORY_S - 3.0
_LONGEST_PAUSE_S = 5.0


def frames_and_trials(
    recordings: Sequence[Recording], leads: Sequence[Sequence[str]]
) -> tuple[list[dict[Band, Floats]], Trials, int]:
    """Returns each lead's frames end to end, the trials that have a signal, and the number of all cues."""
    frames = [[_frames(recording, lead) for lead in leads] for recording in recordings]
    cues = [_cues(recording) for recording in recordings]
    _onsets_s, durations_s, rooms_s, _moved = np.vstack(cues).T
    # One length for all, since a class with longer trials would also have higher peaks by chance.
    stated_s = float(np.median(durations_s))
    wanted_s = stated_s + OVERHANG_S if stated_s >= SHORTEST_TASK_S else _LONGEST_TASK_S
    task_s = min(wanted_s, _LONGEST_TASK_S, float(np.quantile(rooms_s, 0.1)))
    rows = []
    offset = 0
    for own_frames, own_cues in zip(frames, cues, strict=True):
        present = np.asarray(np.isfinite([bands["slow"] for bands in own_frames]).any(axis=0))
        for onset_s, _duration_s, room_s, moved in own_cues:
            times_s = onset_s + np.minimum([0.0, task_s, task_s + _LONGEST_PAUSE_S], room_s)
            start, stop, end = np.minimum(np.round(times_s * FRAME_HZ).astype(int), len(present) - 1)
            if start >= 0 and present[start:stop].sum() > task_s * FRAME_HZ / 2:
                rows.append((offset + start, offset + stop, offset + end, moved))
        offset += len(present)
    starts, stops, ends, moves = np.array(rows, int).reshape(-1, 4).T
    joined = [
        {band: np.concatenate([part[band] for part in parts]) for band in parts[0]}
        for parts in zip(*frames, strict=True)
    ]
    return joined, Trials(starts, stops, ends, moves > 0), len(rooms_s)


def _frames(recording: Recording, channels: Sequence[str]) -> dict[Band, Floats]:
    lead = lead_of(recording.samples[:, recording.montage.columns(channels)])
    # The gap keeps one recording's end out of the next one's start.
    gap = np.full(FRAME_HZ, np.nan)
    return {band: np.append(Framer(band, recording.rate_hz, 1)(lead)[0], gap) for band in get_args(Band)}


def _cues(recording: Recording) -> Floats:
    """Returns a row for each cue: its onset, its duration, the time until the next, and 1 for `move`."""
    onsets_s = np.array([event.onset_s for event in recording.stimuli])
    return np.array(
        [
            (
                cue.onset_s,
                cue.duration_s,
                max(0.0, min(onsets_s[onsets_s > cue.onset_s], default=recording.seconds) - cue.onset_s),
                cue.trial_type == MOVEMENT_TYPES[1],
            )
            for cue in cues_of(recording, MOVEMENT_TYPES)
        ]
    )
