"""Replays recordings through the engine, with or without adapting the model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from devices.amplifiers.replay import ReplayAmplifier
from devices.recordings.events import ERP_TYPES, TRIAL_TYPES, Event, TrialCounter, without_discarded
from devices.recordings.recording import Recording
from models.arrays import Flags, Floats
from models.erp.catalogue import find_decoder
from models.erp.validation import area_under_curve
from models.errors import InputError
from models.translation import _
from paradigms.stopping import Stopping
from workstation.calibration.description import AnyModel, Learner
from workstation.calibration.erp.model import ErpDecoder, ErpModel
from workstation.calibration.families import FAMILIES, SignalFamily
from workstation.engine.clocks import VirtualClock
from workstation.engine.cue_transcript import CueTranscript
from workstation.engine.decoding import Reading
from workstation.engine.engine import Engine, Run, run_virtually
from workstation.engine.presenter import VirtualPresenter
from workstation.engine.task import Cue, Selection
from workstation.engine.transcript import Transcript
from workstation.simulation.drawn_scores import DrawnScores, RealOrder

_STEP_S = 0.5


@dataclass(frozen=True)
class Replay:
    """What an ERP model made of one recording."""

    selections: list[Selection]
    scores: list[float]
    """In the order of the recording's events."""
    trial_types: list[str]
    trusted: list[bool]


class Adaptation:
    """Trains anew after each test trial, on the calibration and on all test trials so far."""

    def __init__(self, model: ErpModel, training: Sequence[Recording]) -> None:
        self._model = model
        self.scorer = model.scorer
        self._known = model.epochs_of(training)

    def follow(self, recording: Recording, decoder: ErpDecoder) -> Callable[[int], None]:
        """Returns what to call with the number of stimuli read so far."""
        data = self._model.epochs_of([recording])
        counter = TrialCounter()
        stimuli = recording.flashes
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


def require_stimuli(recording: Recording, family: SignalFamily) -> None:
    if not any(event.trial_type in (*family.labels, family.unlabelled) for event in recording.events):
        kinds = ", ".join((*family.labels, family.unlabelled))
        raise InputError(
            _("{file} has no events of type {kinds} to replay; {listed_events}.").format(
                file=recording.path.name, kinds=kinds, listed_events=recording.listed_events()
            )
        )


def replay_cues(
    model: AnyModel,
    recording: Recording,
    adapt: bool,
    on_score: Callable[[str, float], None] = lambda trial_type, score: None,
) -> tuple[list[Selection], AnyModel]:
    """Returns one selection for each cue, in the recording's order, and the model as adapting has left it."""
    decoder = model.decoder(recording.montage, recording.rate_hz, recording.path.name)

    def take(cue: Cue, reading: Reading) -> None:
        on_score(cue.trial_type, reading.score if reading.trusted else 0.0)
        if adapt and isinstance(decoder, Learner):
            decoder.learn(cue.trial_type)

    run = Run(CueTranscript(model.description.classes, model.description.d_prime), decoder, on_reading=take)
    _play(run, recording)
    cues = [
        event
        for event in recording.events
        if event.trial_type in TRIAL_TYPES and event.trial_type not in ERP_TYPES
    ]
    in_time_order = sorted(run.selections, key=lambda selection: selection.trial)
    return [in_time_order[place] for place in _ranks(cues)], decoder.model if isinstance(
        decoder, Learner
    ) else model


def _play(run: Run, recording: Recording) -> None:
    clock = VirtualClock()
    engine = Engine(ReplayAmplifier(recording), clock, VirtualPresenter())
    engine.start(run)
    with threadpool_limits(1):
        run_virtually(engine, clock, _STEP_S)


def _ranks(events: Sequence[Event]) -> list[int]:
    """Returns each event's place in order of time."""
    return list(np.argsort(np.argsort([event.onset_s for event in events], kind="stable")).tolist())


def replay(
    model: ErpModel,
    recording: Recording,
    stopping: Stopping,
    adaptation: Adaptation | None = None,
) -> Replay:
    require_stimuli(recording, FAMILIES["erp"])
    decoder = model.decoder(recording.montage, recording.rate_hz, recording.path.name)
    adapt = adaptation.follow(recording, decoder) if adaptation else None
    scores = list[float]()
    trusted = list[bool]()

    def keep(cue: Cue, reading: Reading) -> None:
        scores.append(reading.score)
        trusted.append(reading.trusted)
        if adapt:
            adapt(len(scores))

    run = Run(Transcript(stopping, model.description.d_prime), decoder, on_reading=keep)
    _play(run, recording)
    events = [event for event in recording.events if event.trial_type in ERP_TYPES]
    places = _ranks(events)
    types = [event.trial_type for event in events]
    return Replay(run.selections, [scores[p] for p in places], types, [trusted[p] for p in places])


def replay_auc(replays: Sequence[Replay]) -> float | None:
    """Returns the replays' AUC, or None unless both targets and non-targets are labelled."""
    scored = [pair for each in replays for pair in zip(each.trial_types, each.scores, strict=True)]
    return auc_between(("nontarget", "target"), scored)


def auc_between(classes: Sequence[str], scored: Sequence[tuple[str, float]]) -> float | None:
    """Returns the AUC of the second class against the first, or None if either has no score."""
    known = [(kind == classes[1], score) for kind, score in scored if kind in classes]
    if len({target for target, _score in known}) < 2:
        return None
    targets, scores = map(np.array, zip(*known, strict=True))
    return area_under_curve(scores, targets)


@dataclass(frozen=True)
class HeldOutScores:
    """What a model made of labelled test recordings, stimulus by stimulus. NaN is a rejected epoch."""

    scores: Floats
    targets: Flags
    """For two classes: the second."""
    since_target_s: Floats
    d_prime: float
    """Of the calibration."""

    @property
    def drawn(self) -> DrawnScores:
        return DrawnScores(self.scores[self.targets], self.scores[~self.targets], self.d_prime)

    @property
    def in_real_order(self) -> RealOrder:
        return RealOrder(self.scores, self.targets, self.since_target_s, self.d_prime)


def scores_of(model: AnyModel, recordings: Sequence[Recording]) -> HeldOutScores:
    classes = model.description.classes or ("nontarget", "target")
    rows = []
    for recording in recordings:
        target_s = -np.inf
        for cue, reading in _last_readings(model, recording):
            if cue.trial_type in classes:
                target = cue.trial_type == classes[1]
                due_s = cue.stimulus.due_s
                rows.append((reading.score if reading.trusted else np.nan, target, due_s - target_s))
                target_s = due_s if target else target_s
    if len({target for _score, target, _since_s in rows}) < 2:
        file = recordings[0].path.name
        raise InputError(
            _("{file} needs trials of both {first} and {second} for a forecast.").format(
                file=file, first=classes[0], second=classes[1]
            )
            if model.description.classes
            else _("{file} needs both targets and non-targets for a forecast.").format(file=file)
        )
    scores, targets, since_target_s = map(np.array, zip(*rows, strict=True))
    return HeldOutScores(scores, targets, since_target_s, model.description.d_prime)


def _last_readings(model: AnyModel, recording: Recording) -> list[tuple[Cue, Reading]]:
    about = model.description
    found = []
    task = CueTranscript(about.classes, about.d_prime) if about.classes else Transcript(Stopping(), None)
    decoder = model.decoder(recording.montage, recording.rate_hz, recording.path.name)
    _play(Run(task, decoder, on_reading=lambda cue, reading: found.append((cue, reading))), recording)
    return found
