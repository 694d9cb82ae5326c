"""From recordings to labelled epochs."""

from collections.abc import Sequence

import numpy as np

from devices.recordings.events import Event, TrialCounter, without_discarded
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.erp.features import EpochSettings, SignalPath
from models.erp.validation import LabelledEpochs
from models.errors import InputError
from models.translation import _

_BETWEEN_RECORDINGS_S = 1000.0


def require_labels(recording: Recording) -> None:
    if not any(event.trial_type != "stimulus" for event in recording.flashes):
        raise InputError(
            _("{file} has no stimuli labelled target or nontarget; {listed_events}.").format(
                file=recording.path.name, listed_events=recording.listed_events()
            )
        )


def _trials_are_uniform(numbered: Sequence[tuple[int, Event]]) -> bool:
    """Tells whether most trials with a target hold no non-target, as where each stimulus is its own trial.

    Nothing could be compared within one, so they count as one run.
    """
    kinds = {(trial, event.trial_type) for trial, event in numbered if event.trial_type != "stimulus"}
    with_targets = {trial for trial, kind in kinds if kind == "target"}
    return 2 * sum((trial, "nontarget") in kinds for trial in with_targets) < len(with_targets)


def labelled_epochs(
    recordings: Sequence[Recording],
    settings: EpochSettings,
    channels: Sequence[str],
    reference: Sequence[str] = (),
    mixing: Floats | None = None,
) -> LabelledEpochs:
    epochs, targets, trials, onsets_s, symbols, sounds = [], [], [], [], [], []
    start_s = 0.0
    for place, recording in enumerate(recordings):
        counter = TrialCounter()
        montage = recording.montage
        numbered = [
            (counter(event), event) for event in without_discarded(recording.events, recording.flashes)
        ]
        if _trials_are_uniform(numbered):
            numbered = [(0, event) for _unused, event in numbered]
        events = [event for _unused, event in numbered if event.trial_type != "stimulus"]
        path = SignalPath(
            settings, recording.rate_hz, montage.columns(channels), montage.columns(reference), mixing
        )
        epochs.append(
            path.epochs(recording.samples, np.array([recording.sample_at(e.onset_s) for e in events]))
        )
        targets += [event.trial_type == "target" for event in events]
        trials += [(place, trial) for trial, event in numbered if event.trial_type != "stimulus"]
        onsets_s += [start_s + event.onset_s for event in events]
        symbols += [event.symbols for event in events]
        sounds += [event.sound for event in events]
        start_s += recording.seconds + _BETWEEN_RECORDINGS_S
    numbers = {trial: number for number, trial in enumerate(dict.fromkeys(trials))}
    return LabelledEpochs(
        np.concatenate(epochs),
        np.array(targets, bool),
        np.array([numbers[trial] for trial in trials], int),
        np.array(onsets_s),
        tuple(symbols),
        settings.length_s,
        np.array(sounds if all(sounds) else [], str),
    )
