"""Finds what a movement's sensor makes of cued test recordings: its hits, their times, and stray presses."""

from collections.abc import Sequence

import numpy as np

from devices.recordings.events import MOVEMENT_TYPES
from devices.recordings.recording import Recording
from models.errors import InputError
from models.translation import _
from workstation.calibration.cues import cues_of
from workstation.calibration.movement.model import MovementModel
from workstation.simulation.drawn_presses import Press, Presses

_CHUNK_S = 0.05
# A press this soon after another belongs to the same movement, as the way back of a glance does.
_ECHO_S = 1.0


def presses_in(model: MovementModel, recordings: Sequence[Recording]) -> Presses:
    """Returns each `move` trial's presses, and the rate of those that come outside all such trials."""
    tries = []
    strays = 0
    unasked_s = 0.0
    for recording in recordings:
        found = _found_in(model, recording)
        spans_s = _move_spans_s(model, recording)
        asked: set[Press] = set()
        for start_s, stop_s in spans_s:
            within = [press for press in found if start_s <= press.down_s < stop_s]
            own = [p for p in found if within and within[0].down_s <= p.down_s < within[0].up_s + _ECHO_S]
            tries.append(tuple(press.later(-start_s) for press in own))
            asked.update(within, own)
        strays += len(found) - len(asked)
        unasked_s += recording.seconds - sum(stop_s - start_s for start_s, stop_s in spans_s)
    kinds = {cue.trial_type for recording in recordings for cue in cues_of(recording, MOVEMENT_TYPES)}
    if not tries or len(kinds) < 2:
        raise InputError(
            _("{file} needs trials of both {first} and {second} for a forecast.").format(
                file=recordings[0].path.name, first=MOVEMENT_TYPES[0], second=MOVEMENT_TYPES[1]
            )
        )
    return Presses(tuple(tries), 60 * strays / unasked_s)


def _move_spans_s(model: MovementModel, recording: Recording) -> list[tuple[float, float]]:
    """Returns when each `move` trial begins and ends. It lasts until this patient's movement has come."""
    onsets_s = np.array([*(event.onset_s for event in recording.stimuli), recording.seconds])
    spans_s = []
    for cue in cues_of(recording, MOVEMENT_TYPES):
        if cue.trial_type == MOVEMENT_TYPES[1] and cue.onset_s < recording.seconds:
            stop_s = cue.onset_s + max(cue.duration_s, model.description.interval_s[1])
            spans_s.append((cue.onset_s, min(stop_s, float(onsets_s[onsets_s > cue.onset_s].min()))))
    return spans_s


def _found_in(model: MovementModel, recording: Recording) -> list[Press]:
    """Streams the recording, so that each press has the time at which the engine would hear of it."""
    sensor = model.sensor(recording.montage, recording.rate_hz, recording.path.name)
    size = max(1, round(_CHUNK_S * recording.rate_hz))
    found = []
    down_s = 0.0
    for start in range(0, len(recording.samples), size):
        samples = recording.samples[start : start + size]
        times_s = (start + np.arange(len(samples))) / recording.rate_hz
        for edge in sensor.push(samples, times_s):
            if edge.down:
                down_s = edge.time_s
            else:
                found.append(Press(float(times_s[-1]), down_s, edge.time_s))
    return found
