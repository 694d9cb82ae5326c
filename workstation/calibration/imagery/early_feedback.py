"""Feedback during an imagery calibration, from a decoder that learns as the trials come.

A bar that moved during a trial would draw the eyes and evoke responses, and a calibration could take those
for control. So it stands still, and is shown only in the pause, after the last sample that training reads.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from devices.channels import Montage
from devices.recordings.events import Event
from models.arrays import Floats
from models.imagery.coadaptation import CoadaptiveDecoder
from models.imagery.sensorimotor import band_covariances
from models.imagery.trials import TrialPath, Trials
from paradigms.interfaces import Evidence, Stimulus
from paradigms.two_class.paradigm import TwoClassBoard
from paradigms.two_class.settings import RELAXING
from paradigms.wording import wording
from workstation.calibration.imagery.model import amplitudes_uv, usable
from workstation.calibration.imagery.training import LEFT_TO_RIGHT, scalp_of
from workstation.engine.decoding import NO_READING, NoDecoder, Reading
from workstation.engine.presenter import Scene
from workstation.engine.task import Cue, Selection, Task
from workstation.records.settings import Settings

_FIRST_SHARE = 0.125


class TrialReader(NoDecoder):
    """Keeps the last trial. It gives no evidence, and takes as long as a calibration without feedback."""

    def __init__(self, rate_hz: float, picks: list[int]) -> None:
        super().__init__(rate_hz)
        self._path = TrialPath(rate_hz, picks)
        self.outputs = len(picks)
        self._amplitudes_uv: list[Floats] = []
        self.latest: Floats | None = None
        """Its band covariances, unless it was disturbed."""

    def filter(self, samples: Floats) -> Floats:
        return self._path.filter(samples)

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        return [(self._path.span(0)[0], stop) for _start, stop in super().spans(duration_s)]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        microvolts = self._path.trial(filtered)[None]
        self.latest = None
        if np.isfinite(microvolts).all():
            self._amplitudes_uv.append(amplitudes_uv(microvolts)[0])
            usual_uv = np.median(self._amplitudes_uv, axis=0)
            alive = usual_uv > 1e-3 * usual_uv.max()
            if alive.any() and usable(microvolts[:, alive], usual_uv[alive])[0]:
                span_s = (_FIRST_SHARE * stimulus.duration_s, stimulus.duration_s)
                self.latest = band_covariances(Trials(microvolts), span_s)[0]
        return NO_READING


class EarlyFeedback:
    """A calibration's `Task`, with the bar of each trial added to the pause after it."""

    def __init__(self, task: Task, reader: TrialReader, prior: Floats) -> None:
        self._task = task
        self._reader = reader
        self._decoder = CoadaptiveDecoder(prior)
        self._last_hand = self._last_movement = ""
        self._bar: TwoClassBoard | None = None

    def observe(self, cue: Cue, evidence: Evidence) -> list[Selection]:
        selections = self._task.observe(cue, evidence)
        trial = self._reader.latest
        movement = cue.trial_type
        self._reader.latest = self._bar = None
        if selections and trial is not None and movement in cue.stimulus.classes:
            pair = self._pair(movement, cue.stimulus.classes)
            if (log_odds := self._decoder.log_odds(trial, pair)) is not None:
                self._bar = TwoClassBoard(pair, level=math.tanh(log_odds / 2))
            self._decoder.learn(trial, movement)
        return selections

    def _pair(self, movement: str, cued: Sequence[str]) -> tuple[str, ...]:
        """Returns the classes at the bar's two ends.

        The feet meet the hand cued last, and relaxing the last movement.
        """
        pair = set(cued) - {RELAXING}
        if movement == RELAXING:
            pair = {RELAXING, self._last_movement or cued[0]}
        elif len(pair) == 1:
            pair = set(cued)
        elif len(pair) > 2:
            self._last_hand = self._last_hand if movement == "feet" else movement
            pair = {"feet", self._last_hand or "left"} if movement == "feet" else pair - {"feet"}
        self._last_movement = self._last_movement if movement == RELAXING else movement
        return tuple(name for name in LEFT_TO_RIGHT if name in pair)

    def scene(self, now_s: float) -> Scene:
        scene = self._task.scene(now_s)
        page = replace(scene.page, remark=wording(scene.language).prompts["early_feedback"])
        return replace(scene, page=page, board=self._bar if self._bar and scene.waiting else scene.board)

    def interrupt(self) -> None:
        self._bar = None
        self._task.interrupt()

    def plan(self, now_s: float, until_s: float) -> list[Cue]:
        return self._task.plan(now_s, until_s)

    def follow(self, event: Event) -> Cue | None:
        return self._task.follow(event)

    def conclude(self) -> list[Selection]:
        return self._task.conclude()

    def beliefs(self) -> Mapping[str, float]:
        return self._task.beliefs()

    @property
    def progress(self) -> float | None:
        return self._task.progress

    @property
    def done(self) -> bool:
        return self._task.done


def with_early_feedback(
    task: Task, montage: Montage, rate_hz: float, settings: Settings
) -> tuple[Task, NoDecoder]:
    """Adds feedback to a task, unless that is turned off or the cap has no known sensorimotor channel."""
    channels = [name for name in montage.eeg if name not in settings.left_out]
    scalp = scalp_of(channels, montage.near_eyes)
    if not (settings.imagery.early_feedback and scalp.sensorimotor.any()):
        return task, NoDecoder(rate_hz)
    reader = TrialReader(rate_hz, montage.columns(np.array(channels)[scalp.sensorimotor].tolist()))
    return EarlyFeedback(task, reader, scalp.prior), reader
