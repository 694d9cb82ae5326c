"""An ERP decoder has no update for one trial, so `evaluate --adapt` trains it anew after each."""

from collections.abc import Callable, Sequence

import numpy as np

from devices.recordings.events import TrialCounter, without_discarded
from devices.recordings.recording import Recording
from models.erp.catalogue import find_decoder
from workstation.calibration.erp.model import ErpDecoder, Model


class Adaptation:
    """After each test trial, trains anew on the calibration and on all test trials so far."""

    def __init__(self, model: Model, training: Sequence[Recording]) -> None:
        self._model, self.scorer, self._known = model, model.scorer, model.epochs_of(training)

    def follow(self, recording: Recording, decoder: ErpDecoder) -> Callable[[int], None]:
        """Returns what to call with the number of stimuli read so far."""
        data = self._model.epochs_of([recording])
        counter, stimuli = TrialCounter(), recording.flashes
        trials = np.array([counter(event) for event in stimuli])
        kept = set(without_discarded(recording.events, stimuli))
        labelled = trials[[event.trial_type != "stimulus" and event in kept for event in stimuli]]
        decoder.scorer = self.scorer

        def after(read: int) -> None:
            finished = labelled == trials[read - 1]
            if finished.any() and (read == len(trials) or trials[read] != trials[read - 1]):
                self._known = self._known.joined(data.only(finished))
                decoder.scorer = self.scorer = find_decoder(self._model.description.decoder).train(
                    self._known
                )

        return after
