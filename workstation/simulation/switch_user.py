"""A simulated patient with a switch."""

from collections import deque
from collections.abc import Callable
from functools import partial

import numpy as np

from paradigms.interfaces import Stimulus
from workstation.engine.engine import Engine
from workstation.engine.presenter import Onset, Presenter
from workstation.simulation.scanners import ScanFollower, is_step

_EXACT_S, _HELD_S = 0.25, 0.2
_MEDIAN_S, _LOG_SPREAD = 0.45, 0.25
_LATE_SHARE = 1 / 12
_LATEST_BY_S = 1.5
_MISSED_SHARE = 0.03
# Whoever moves a scan on by hand has learnt that a quicker press is ignored.
_BETWEEN_STEPS_S = 0.55


class SwitchUser(ScanFollower):
    """Presses after what they want comes, in a scan or at a confirming cue."""

    def __init__(self, presenter: Presenter, random: np.random.Generator | None = None) -> None:
        """With `random` they take time to read and sometimes slip, as a person does."""
        super().__init__(presenter)
        self.on_key: Callable[[bool], None] = lambda down: None
        self.on_second_key: Callable[[bool], None] = lambda down: None
        self.hold_s = 0.0
        self.reaction_s: Callable[[], float | None] = (
            (lambda: _EXACT_S) if random is None else partial(_human_reaction_s, random)
        )
        """Draws the time to the next press, or None for a miss."""
        self._reads = random is not None
        self._keys: deque[tuple[float, bool, bool]] = deque()
        """Each edge's time, whether the key goes down, and whether it is the second."""

    def plug_into(self, engine: Engine) -> None:
        self.on_key = engine.take_key
        self.on_second_key = partial(engine.take_key, second=True)

    def poll(self, now_s: float) -> list[Onset]:
        onsets = super().poll(now_s)
        while self._keys and self._keys[0][0] <= now_s:
            _time_s, down, second = self._keys.popleft()
            (self.on_second_key if second else self.on_key)(down)
        return onsets

    def _react(self, stimulus: Stimulus, onset_s: float) -> None:
        if self._keys or not is_step(stimulus) or (sought := self._sought()) is None:
            return
        noticed_s = self._noticed_s(stimulus, onset_s, sought) if self._reads else onset_s
        if self._waits_for_press:
            self._press(onset_s)
        elif self._place.stepped and not self._confirming:
            theirs = sought in (stimulus.symbols or self._place.on)
            self._press(noticed_s, not theirs, 0.0 if theirs else onset_s + _BETWEEN_STEPS_S)
        elif sought in stimulus.symbols and self._is_in_time(stimulus, onset_s, noticed_s):
            self._press(noticed_s)

    def _press(self, noticed_s: float, second: bool = False, earliest_s: float = 0.0) -> None:
        if (reaction_s := self.reaction_s()) is not None:
            down_s = max(noticed_s + reaction_s, earliest_s)
            self._keys += [(down_s, True, second), (down_s + self.hold_s + _HELD_S, False, second)]


def _human_reaction_s(random: np.random.Generator) -> float | None:
    if random.random() < _MISSED_SHARE:
        return None
    late_by_s = random.uniform(0, _LATEST_BY_S) if random.random() < _LATE_SHARE else 0.0
    return _MEDIAN_S * random.lognormal(0, _LOG_SPREAD) + late_by_s
