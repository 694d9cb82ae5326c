"""The rule for a signal that the patient could call with: its electrodes hold, and it looks like their EEG.

A decoder takes noise for a patient who is idle, so its readings alone are no proof. The limits are wide,
since sleep and another day's cap must pass. `tests/benchmarks/signal_check.py` measures both kinds of error.
"""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from devices.amplifiers.amplifier import Amplifier
from devices.channels import position
from models.arrays import Flags, Floats, Ints
from models.evidence.random_cues import STATEMENT_EVIDENCE
from models.signal.quality import SignalQuality, eeg_band, judge_signal
from models.signal.signature import (
    BLOCK_S,
    Block,
    Signature,
    gain_from_moving,
    is_other_size,
    likeness,
    measure_block,
    size_changes,
    turned_round,
)
from models.translation import Text, lazy
from paradigms.interfaces import Choice
from workstation.calibration.description import Description
from workstation.engine.usability import NO_CONTACT_KOHM, SPARE_SHARE
from workstation.safety.impedances import PresentImpedances

LOOSE = lazy("Electrodes have lost contact: check the cap and the reference.")
BRIDGED = lazy("All electrodes show the same signal: check the reference, and for gel or sweat between them.")
NOT_EEG = lazy("The signal is not EEG: check that the cap is on and plugged in, with no test signal.")
WRONG_SIZE = lazy(
    "The signal is far larger or smaller than usual: check the cap and the amplifier's gain. If both are "
    "right, the patient needs a new calibration."
)
MISPLACED = lazy("The signal is not as usual: check that the cap faces forward, with each lead in its place.")

# A fault shows once it fills most of the blocks, after about 10 s. That leaves the watch its 40 s.
_BLOCKS = 8
_FEWEST_TO_PASS, _FEWEST_TO_FAIL = 2, 3
# Or a fault that lies near a limit would give a proof now and then, and never ring.
_LOOKS_TO_CLEAR = 3
_MOST_ACCEPTED = 4
# Ratios of amplitude, as logarithms.
_MOST_SHARE_LOST = math.log10(2.5)
_ODD_CHANNEL = math.log10(3.0)
_LEAST_VARIATION = 0.005
_LEAST_SHARE_OF_TILT = 0.2
# Tense muscles flatten the spectrum too, so where the channels can tell noise, only a steep one is relied on.
_SLIGHT_TILT, _STEEP_TILT = 0.2, 0.7
_LEAST_COUPLING = 0.12
_LEAST_LIKENESS = 0.7
_MOST_GAIN_FROM_TURNING = 1.15
# On a headband, the slow waves of sleep alone make the front look somewhat like the back.
_SMALL_CAP = 5
_MOST_GAIN_ON_SMALL_CAP = 2.5
_FEWEST_FOR_PATTERN = 4
# Turning a single row of electrodes only swaps left and right, which look alike.
_LEAST_DEPTH = 0.5
# What stands in for a calibration whose signal is not known.
_PLAIN_SHARE = -0.35
_PLAIN_TILT = 0.6
_PLAIN_COUPLING = 0.3


class SignalCheck:
    """Judges a run's signal every `BLOCK_S` of samples, by its contacts and against the calibration."""

    def __init__(
        self,
        amplifier: Amplifier,
        about: Description,
        usable_kohm: float,
        accepted: list[Signature] | None = None,
    ) -> None:
        """`accepted` holds the unusual signals that the patient has shown control with. It is added to."""
        self._impedances = PresentImpedances(amplifier)
        self._usable_kohm = usable_kohm
        montage = amplifier.info.montage
        self._rate_hz = amplifier.info.rate_hz
        self._usual = about.usual_signal
        self._key = about.key_electrodes
        on_scalp = tuple(name for name in about.needs if name in montage.eeg)
        self._channels = self._usual.channels if self._usual else on_scalp or tuple(about.needs)
        self._columns, self._turned = montage.columns(self._channels), _turned(self._channels)
        self._accepted = [] if accepted is None else accepted
        self._band = eeg_band(self._rate_hz, len(self._channels))
        self._waiting: list[Floats] = []
        self._rows_waiting = 0
        self._blocks: deque[Block] = deque(maxlen=_BLOCKS)
        self._losses: deque[list[bool]] = deque(maxlen=_FEWEST_TO_FAIL)
        self._found: deque[Text | None] = deque(maxlen=_LOOKS_TO_CLEAR)
        self.judged = False
        self.problem: Text | None = None
        """What the caregiver should look at, for as long as the signal is unusable."""
        self._other_size = False

    @property
    def warning(self) -> Text | None:
        """Returns the problem, or a wrong size that was accepted: it makes every choice slow."""
        return self.problem or (WRONG_SIZE if self._accepted and self._other_size else None)

    def add_samples(self, samples: Floats) -> None:
        """Keeps the amplifier's samples, and judges again whenever they fill a block."""
        self._waiting.append(samples)
        self._rows_waiting += len(samples)
        if self._rows_waiting < (width := round(BLOCK_S * self._rate_hz)):
            return
        rows = np.concatenate(self._waiting)
        # Samples that were lost on the way spoil the decoder's readings, and say nothing of the cap.
        rows = rows[np.isfinite(rows[:, self._columns]).any(axis=1)]
        while len(rows) >= width:
            self._add_block(rows[:width, self._columns])
            rows = rows[width:]
            if len(self._blocks) >= _FEWEST_TO_PASS:
                self._judge()
        self._waiting = [rows]
        self._rows_waiting = len(rows)

    def add_choice(self, choice: Choice) -> None:
        """Accepts the signal if the patient has made this choice with it, surely enough for a statement."""
        if choice.symbol and not choice.by_switch and choice.evidence >= STATEMENT_EVIDENCE:
            self.accept()

    def accept(self) -> None:
        """Takes the present signal as usual too, since the patient has shown control with it.

        A lost contact is not excused, and a later change is noticed as before.
        """
        if self.problem not in (None, LOOSE):
            self._accepted.append(Signature.of(self._channels, self._blocks))
            del self._accepted[:-_MOST_ACCEPTED]
            self._found.clear()
            self._judge()

    def _add_block(self, raw: Floats) -> None:
        raw = np.where(np.isfinite(raw), raw, np.nan)
        self._blocks.append(measure_block(raw, self._rate_hz))
        qualities = judge_signal(raw, self._band(raw), self._rate_hz)
        kohm = self._impedances.next_block()
        self._losses.append(
            [
                _is_lost(quality, kohm.get(name) or 0.0, self._usable_kohm)
                for name, quality in zip(self._channels, qualities, strict=True)
            ]
        )

    def _judge(self) -> None:
        # Until a median can outvote one cough, a doubt withholds the proofs and tells no one.
        if (found := self._look()) and len(self._blocks) < _FEWEST_TO_FAIL:
            return
        self._found.append(found)
        self.judged = True
        self.problem = next(filter(None, reversed(self._found)), None)

    def _look(self) -> Text | None:
        lost = np.mean(self._losses, axis=0) > 0.5
        if lost.mean() > SPARE_SHARE or np.isin(self._channels, self._key)[lost].any():
            return LOOSE
        now = Signature.of(self._channels, self._blocks)
        self._other_size = self._usual is not None and is_other_size(now, self._usual)
        accepted = (each for each in self._accepted if each.channels == self._channels)
        if any(_difference(now, each, lost, self._turned) is None for each in accepted):
            return None
        return _difference(now, self._usual, lost, self._turned)


def _is_lost(quality: SignalQuality, kohm: float, usable_kohm: float) -> bool:
    """Returns whether an electrode is lost. A merely high impedance is no loss."""
    return quality.severe or (kohm > usable_kohm and (quality.fault is not None or kohm > NO_CONTACT_KOHM))


def _difference(now: Signature, usual: Signature | None, lost: Flags, turned: Sequence[Ints]) -> Text | None:
    """Returns how the signal differs from the usual one, or from any EEG if that is not known."""
    if now.variation is not None and now.variation < _LEAST_VARIATION:
        return NOT_EEG
    if now.own_share < (usual.own_share if usual else _PLAIN_SHARE) - _MOST_SHARE_LOST:
        return BRIDGED
    if _is_noise(now, usual):
        return NOT_EEG
    if usual is None:
        return None
    if is_other_size(now, usual):
        return WRONG_SIZE
    changes = size_changes(now, usual)
    # A few poor electrodes are no reason to ring, and must not spoil the comparison of the others.
    oddness = np.where(lost, np.inf, np.abs(changes - np.median(changes)))
    worst = np.argsort(-oddness)[: int(SPARE_SHARE * len(lost))]
    kept = np.ones(len(lost), bool)
    kept[worst] = oddness[worst] < _ODD_CHANNEL
    if kept.sum() < _FEWEST_FOR_PATTERN:
        return None
    most_gain = _MOST_GAIN_ON_SMALL_CAP if len(kept) <= _SMALL_CAP else _MOST_GAIN_FROM_TURNING
    backwards = any(gain_from_moving(now, usual, places, kept) > most_gain for places in turned)
    return MISPLACED if backwards or likeness(now, usual, kept) < _LEAST_LIKENESS else None


def _is_noise(now: Signature, usual: Signature | None) -> bool:
    """Returns whether the signal has lost the order that EEG has, in time or between its channels."""
    tilt, coupling = (usual.tilt, usual.coupling) if usual else (_PLAIN_TILT, _PLAIN_COUPLING)
    white = now.tilt < _LEAST_SHARE_OF_TILT * tilt
    if len(now.channels) < _FEWEST_FOR_PATTERN:
        return white and tilt > _SLIGHT_TILT
    return (white and tilt > _STEEP_TILT) or now.coupling < min(_LEAST_COUPLING, coupling / 2)


def _turned(channels: Sequence[str]) -> list[Ints]:
    """Returns where the channels may lie under a cap that is on backwards, if their names can tell."""
    known = np.flatnonzero([position(name) is not None for name in channels])
    positions = np.array([position(channels[place]) for place in known.tolist()])
    if len(known) < _FEWEST_FOR_PATTERN or np.ptp(positions[:, 1]) < _LEAST_DEPTH:
        return []
    found: list[Ints] = []
    for moved in turned_round(positions):
        places = np.arange(len(channels))
        places[known] = known[moved]
        found.append(places)
    return found
