"""The cued trials of a recording."""

from collections.abc import Collection, Sequence

import numpy as np

from devices.recordings.events import Event, without_discarded
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

FEWEST_PER_CLASS = 8
_USUAL_TASK_S = 4.0


def cues_of(recording: Recording, classes: Collection[str]) -> list[Event]:
    if not (
        cues := [
            event
            for event in without_discarded(recording.events, recording.stimuli)
            if event.trial_type in classes
        ]
    ):
        raise InputError(
            _("{file} has no labelled trials of this kind; {listed_events}.").format(
                file=recording.path.name, listed_events=recording.listed_events()
            )
        )
    return cues


def task_length_s(cues: Sequence[Event]) -> float:
    """Markers often have no duration. Then a usual one is taken, if the cues leave room for it."""
    if (length_s := float(np.median([cue.duration_s for cue in cues]))) >= 0.25:
        return length_s
    gaps_s = np.diff([cue.onset_s for cue in cues])
    return min(_USUAL_TASK_S, float(np.median(gaps_s[gaps_s > 0]))) if (gaps_s > 0).any() else _USUAL_TASK_S


def pieces(filtered: Floats, onsets: Sequence[int], span: tuple[int, int]) -> list[Floats]:
    """Cuts a span after each onset as the engine would, with NaN where the recording has nothing."""
    cut = []
    for onset in onsets:
        rows = np.arange(onset + span[0], onset + span[1])
        inside = (rows >= 0) & (rows < len(filtered))
        cut.append(np.where(inside[:, None], filtered[np.clip(rows, 0, len(filtered) - 1)], np.nan))
    return cut
