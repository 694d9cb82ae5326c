"""A simulated patient with a switch."""

from collections import deque
from collections.abc import Callable

import numpy as np

from paradigms.interfaces import Stimulus
from workstation.engine.presenter import Onset, Presenter
from workstation.simulation.participant import Follower

_EXACT_S, _HELD_S = 0.25, 0.2
_MEDIAN_S, _LOG_SPREAD = 0.45, 0.25
_LATE_SHARE, _LATEST_BY_S = 1 / 12, 1.5
_MISSED_SHARE = 0.03


class SwitchUser(Follower):
    """Presses after what they want comes, in a scan or at a confirming cue."""

    def __init__(self, presenter: Presenter, random: np.random.Generator | None = None) -> None:
        """With `random` they take time to read and sometimes slip, as a person does."""
        super().__init__(presenter)
        self.on_key: Callable[[bool], None] = lambda down: None
        self.hold_s = 0.0
        self.reaction_s: Callable[[], float | None] = (
            (lambda: _EXACT_S) if random is None else lambda: _human_reaction_s(random)
        )
        """Draws the time to the next press, or None for a miss."""
        self._reads = random is not None
        self._keys: deque[tuple[float, bool]] = deque()

    def poll(self, now_s: float) -> list[Onset]:
        onsets = super().poll(now_s)
        while self._keys and self._keys[0][0] <= now_s:
            self.on_key(self._keys.popleft()[1])
        return onsets

    def _react(self, stimulus: Stimulus, onset_s: float) -> None:
        if self._keys or not self._calls_for_press(stimulus):
            return
        noticed_s = self._noticed_s(stimulus, onset_s) if self._reads else onset_s
        if noticed_s is not None and (reaction_s := self.reaction_s()) is not None:
            down_s = noticed_s + reaction_s
            self._keys += [(down_s, True), (down_s + self.hold_s + _HELD_S, False)]


def _human_reaction_s(random: np.random.Generator) -> float | None:
    if random.random() < _MISSED_SHARE:
        return None
    late_by_s = random.uniform(0, _LATEST_BY_S) if random.random() < _LATE_SHARE else 0.0
    return _MEDIAN_S * random.lognormal(0, _LOG_SPREAD) + late_by_s
