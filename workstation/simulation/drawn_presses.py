"""The presses that a movement's forecast draws from, and the patient who makes them."""

import heapq
import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from models.arrays import Floats
from models.signal.edges import Edge
from paradigms.symbols import RETRACT
from workstation.calibration.movement.model import MovementDescription
from workstation.engine.presenter import VirtualPresenter
from workstation.simulation.scanners import Mover

_TRIES = 100
# The description's `latest_s` is this quantile of the latencies.
_LATEST = 0.9
_SHORTEST_S = 0.05


@dataclass(frozen=True, order=True)
class Press:
    """A press that a sensor has found. Its times count from a cue, or from the start of a run."""

    known_s: float
    down_s: float
    up_s: float

    def later(self, seconds: float) -> "Press":
        return Press(self.known_s + seconds, self.down_s + seconds, self.up_s + seconds)


@dataclass(frozen=True)
class Presses:
    """What comes of a patient's tries to move, and how often a press comes unasked."""

    tries: tuple[tuple[Press, ...], ...]
    """A try that was missed has no press, and one that was found twice has two."""
    strays_per_minute: float

    @property
    def hit_rate(self) -> float:
        return sum(map(bool, self.tries)) / len(self.tries)


def calibrated_presses(about: MovementDescription) -> Presses:
    """Returns what the calibration says of the presses to come, with latencies whose logarithm is normal."""
    latency_s = max(about.latency_s, _SHORTEST_S)
    hits = round(_TRIES * about.hit_rate)
    spread = math.log(max(about.latest_s / latency_s, 1.0)) / NormalDist().inv_cdf(_LATEST)
    known_s = max(about.known_after_s, _SHORTEST_S)
    press = Press(known_s, 0.0, known_s)
    deviates = [NormalDist().inv_cdf((place + 0.5) / hits) for place in range(hits)]
    made = [(press.later(latency_s * math.exp(spread * each)),) for each in deviates]
    return Presses((*made, *[()] * (_TRIES - hits)), about.strays_per_minute)


class DrawnMover(Mover):
    """A patient whose tries are drawn from `Presses`. They are also the `Sensor` that reports them."""

    level = 0.0
    works = True

    def __init__(self, presses: Presses, about: MovementDescription, random: np.random.Generator) -> None:
        super().__init__(VirtualPresenter())
        self._presses = presses
        self._random = random
        self._usual = Press(about.known_after_s, 0.0, about.known_after_s)
        self._missed_s = about.latency_s + max(about.known_after_s, _SHORTEST_S)
        self._pending: list[Press] = []
        self._stray_s = self._next_stray_s(0.0)
        self._up_s = -math.inf
        self.meant_answer = ""
        """What they answer to a question, in place of any intent. They take every other answer back."""

    @property
    def next_known_s(self) -> float:
        """When the next press will be reported, as far as it has been drawn."""
        return self._pending[0].known_s if self._pending else math.inf

    def push(self, samples: Floats, times_s: Floats) -> list[Edge]:
        while self._stray_s <= times_s[-1]:
            heapq.heappush(self._pending, self._usual.later(self._stray_s))
            self._stray_s = self._next_stray_s(self._stray_s)
        edges = []
        while self.next_known_s <= times_s[-1]:
            press = heapq.heappop(self._pending)
            # Two movements that overlap make one press.
            if press.down_s > self._up_s:
                edges += [Edge(True, press.down_s), Edge(False, press.up_s)]
                self._up_s = press.up_s
        return edges

    def is_wrong(self, symbol: str | None) -> bool:
        """Returns whether that is chosen, on the scene that they see, and is not what they want."""
        return symbol not in (None, self._attended())

    def _attended(self) -> str | None:
        if not self.meant_answer:
            return super()._attended()
        return self.meant_answer if self.meant_answer in self._scene.options else RETRACT

    def _move(self, cue_s: float) -> float:
        presses = self._presses.tries[self._random.integers(len(self._presses.tries))]
        for press in presses:
            heapq.heappush(self._pending, press.later(cue_s))
        return cue_s + (max(presses[0].known_s, _SHORTEST_S) if presses else self._missed_s)

    def _next_stray_s(self, after_s: float) -> float:
        rate = self._presses.strays_per_minute
        return after_s + self._random.exponential(60 / rate) if rate else math.inf
