"""Test stimuli for measuring display and sound latency with a photodiode or a cable."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

from paradigms.interfaces import Board, Choice, Evidence, Offer, Page, Stimulus
from paradigms.sounds import Sound

PROBES = 30
# Uneven, so that neither the monitor's refresh nor the amplifier's sampling can keep step with it.
_EVERY_S = 0.7137
# Low enough to pass an EEG amplifier's filters.
PROBE_SOUND = Sound("tone", "probe", 0.1, hertz=40.0)


@dataclass(frozen=True)
class PatchBoard(Board):
    """A white square for a photodiode."""


class LatencyProbe:
    """Both the paradigm and the application of a timing run, which has one trial."""

    board = PatchBoard()
    page = Page()

    def __init__(self, by_ear: bool) -> None:
        self._look = PROBE_SOUND if by_ear else "patch"
        self._coming: deque[Stimulus] = deque()
        self._seen = 0

    def begin(self, offer: Offer, start_s: float) -> None:
        self._coming = deque(
            Stimulus(start_s + n * _EVERY_S, 0.1, (), self._look) for n in range(PROBES - self._seen)
        )

    def plan(self, until_s: float) -> list[Stimulus]:
        return [self._coming.popleft() for _ in range(sum(each.due_s <= until_s for each in self._coming))]

    def observe(self, evidence: Evidence) -> Choice | None:
        self._seen += 1
        return Choice(None, 0.0, PROBES) if self._seen == PROBES else None

    def beliefs(self) -> Mapping[str, float]:
        return {}

    def offer(self) -> Offer | None:
        return Offer({}) if self._seen < PROBES else None

    def accept(self, choice: Choice) -> None:
        """Does nothing, since nothing is chosen."""

    @property
    def progress(self) -> float:
        return self._seen / PROBES
