"""Has the decoder follow drift during free use, for as long as the patient is seen to attend."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Collection
from typing import cast

import numpy as np

from models.arrays import Floats
from models.drift import AttendedTrials, DriftEstimator, Turn
from paradigms.interfaces import Application
from workstation.calibration.description import AnyModel, Learner
from workstation.calibration.erp.model import ErpDecoder
from workstation.calibration.families import family_of
from workstation.engine.decoding import Reading
from workstation.engine.engine import Run
from workstation.engine.task import Cue
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord, Session
from workstation.records.settings import Settings
from workstation.store.store import Store

# The quickest turn of either family, so that a false step is never more frequent than stated.
_TURN_S = 4.5
_MOST_EPOCHS_OF_A_TRIAL = 600


class DriftFollower(ABC):
    """Sorts the readings of a run into trials, and tells what each trial chose."""

    def __init__(self, run: Run, application: Application) -> None:
        self._run = run
        self._application = application
        self._trial = 0
        self._open = False
        self._resting = False
        self.adapted: AnyModel | None = None
        """The model as it is by now, once it has changed."""

    def on_reading(self, cue: Cue, reading: Reading) -> None:
        """The engine has already given the reading to the task, so its trial may have ended."""
        if cue.trial > self._trial:
            self._trial, self._open, self._resting = cue.trial, True, self._application.page.resting
            self._begin_trial()
        if cue.trial < self._trial or not self._open:
            return
        if reading.trusted:
            self._add(cue, reading)
        if (selections := self._run.selections) and selections[-1].trial == cue.trial:
            self._open = False
            # Hours of Rest give chance too many tries.
            self._end_trial(None if self._resting else selections[-1].choice.symbol)

    @abstractmethod
    def _begin_trial(self) -> None: ...

    @abstractmethod
    def _add(self, cue: Cue, reading: Reading) -> None: ...

    @abstractmethod
    def _end_trial(self, chosen: str | None) -> None: ...


class _BoundaryFollower(DriftFollower):
    def __init__(self, run: Run, application: Application, decoder: Learner) -> None:
        super().__init__(run, application)
        self._decoder = decoder
        self._estimator = DriftEstimator(decoder.model.description.d_prime, _TURN_S)
        self._options: Collection[str] = ()
        self._turns: list[Turn] = []

    def _begin_trial(self) -> None:
        # A game has no beliefs. Its sides are fixed, and one turn decides whether it was meant or not.
        self._options = tuple(self._run.task.beliefs())
        self._turns = []

    def _add(self, cue: Cue, reading: Reading) -> None:
        if self._options:
            self._turns.append(turn := Turn(cue.stimulus.symbols, reading.score))
            self._move(self._estimator.after_turn(turn, self._options))

    def _end_trial(self, chosen: str | None) -> None:
        self._move(self._estimator.after_trial(self._turns, chosen if self._options else None))

    def _move(self, step: float) -> None:
        if step:
            self._decoder.shift(step)
            self._turns, self.adapted = [], self._decoder.model


class _CovarianceFollower(DriftFollower):
    def __init__(self, run: Run, application: Application, decoder: ErpDecoder) -> None:
        super().__init__(run, application)
        self._decoder = decoder
        self._attended: AttendedTrials[Floats] = AttendedTrials()
        self._epochs: deque[Floats] = deque(maxlen=_MOST_EPOCHS_OF_A_TRIAL)

    def _begin_trial(self) -> None:
        self._epochs.clear()

    def _add(self, cue: Cue, reading: Reading) -> None:
        if (epoch := self._decoder.latest_whole_epoch) is not None:
            self._epochs.append(epoch)

    def _end_trial(self, chosen: str | None) -> None:
        epochs = self._attended.add(self._epochs if chosen else None)
        if epochs and self._decoder.align_to(np.array(epochs)):
            self.adapted = self._decoder.model


def drift_follower(run: Run, application: Application, settings: Settings) -> DriftFollower | None:
    """Returns what follows drift in free use, unless the settings or an older model rule it out."""
    decoder = run.decoder
    spec = find_paradigm(settings.paradigm)
    if settings.adapts == "never" or not spec.follows_drift(settings):
        return None
    if spec.evoked:
        erp = cast(ErpDecoder, decoder)
        return _CovarianceFollower(run, application, erp) if erp.model.alignment else None
    return _BoundaryFollower(run, application, decoder) if isinstance(decoder, Learner) else None


def model_for_session(store: Store, record: ModelRecord, session: Session) -> AnyModel:
    """An electrode that was noisy in an earlier session has been put on afresh since."""
    model = store.load_model(record)
    return family_of(record.paradigm).on_a_new_day(model) if record.created < session.started else model
