"""The rule for a signal in which a small movement could be seen, on as little as one channel.

It is not compared with the calibration's EEG, since the movement itself, sleep and a muscle's tone change
just what that comparison looks at. Whether the movement would stand out is for its `Sensor` to say.
"""

from collections import deque

import numpy as np

from devices.amplifiers.amplifier import Amplifier
from models.arrays import Floats
from models.movement.frames import lead_of
from models.signal.quality import eeg_band, judge_signal
from models.signal.signature import BLOCK_S
from models.translation import Text, lazy
from paradigms.interfaces import Choice
from workstation.calibration.movement.model import MovementDescription
from workstation.engine.usability import NO_CONTACT_KOHM
from workstation.safety.impedances import PresentImpedances

LOOSE = lazy("An electrode of the movement has lost contact: check it, its lead and the reference.")
# A movement is noise or drift to `judge_signal`, and may reach the rail, but not in block after block.
_BLOCKS, _FEWEST_LOST = 6, 3
_FEWEST_TO_PASS = 2
# An input that is shorted or bridged has only the amplifier's noise. So has a muscle at rest, but no eye.
_DEAD_UV = 1.2
_MIMICKED = ("noise", "drift", "clipped")


class MovementCheck:
    """Judges the electrodes of a movement every `BLOCK_S` of samples."""

    def __init__(self, amplifier: Amplifier, about: MovementDescription, usable_kohm: float) -> None:
        self._impedances = PresentImpedances(amplifier)
        self._most_kohm = max(usable_kohm, NO_CONTACT_KOHM)
        self._channels = about.channels
        self._least_uv = min(_DEAD_UV, about.gesture.background_uv / 2) if about.kind == "shift" else 0.0
        self._columns = amplifier.info.montage.columns(self._channels)
        self._rate_hz = amplifier.info.rate_hz
        self._band = eeg_band(self._rate_hz, len(self._channels))
        self._waiting: list[Floats] = []
        self._rows_waiting = 0
        self._lost: deque[bool] = deque(maxlen=_BLOCKS)
        self._wild: deque[bool] = deque(maxlen=_BLOCKS)
        self.judged = False
        self.problem: Text | None = None

    @property
    def warning(self) -> Text | None:
        """Returns the problem, since none is ever excused."""
        return self.problem

    def add_samples(self, samples: Floats) -> None:
        self._waiting.append(samples[:, self._columns])
        self._rows_waiting += len(samples)
        while self._rows_waiting >= (width := round(BLOCK_S * self._rate_hz)):
            rows = np.concatenate(self._waiting)
            self._judge(np.where(np.isfinite(rows[:width]), rows[:width], np.nan))
            self._waiting = [rows[width:]]
            self._rows_waiting -= width

    def add_choice(self, choice: Choice) -> None:
        """Does nothing, since no choice excuses a lost contact."""

    def accept(self) -> None:
        """Does nothing, since no check that was passed excuses a lost contact."""

    def _judge(self, raw: Floats) -> None:
        filtered = self._band(raw)
        faults = [each.fault for each in judge_signal(raw, filtered, self._rate_hz) if each.severe]
        dead = bool(lead_of(filtered).std() < self._least_uv)
        kohm = self._impedances.next_block()
        open_lead = any((kohm.get(name) or 0.0) > self._most_kohm for name in self._channels)
        self._lost.append(open_lead or dead or any(fault not in _MIMICKED for fault in faults))
        self._wild.append(bool(faults))
        lost = sum(self._lost) >= _FEWEST_LOST or sum(self._wild) == _BLOCKS
        self.problem = LOOSE if lost or (self.problem and (self._lost[-1] or self._wild[-1])) else None
        self.judged |= len(self._lost) >= _FEWEST_TO_PASS and not any(self._lost)
