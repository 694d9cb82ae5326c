"""The last seconds of a small movement's signal, for a clinician who places its electrode."""

from collections import deque
from typing import cast

import numpy as np

from devices.amplifiers.amplifier import AmplifierInfo
from models.arrays import Floats
from models.errors import InputError
from models.movement.frames import FRAME_HZ
from models.movement.scouting import Scout
from models.translation import _, ngettext
from workstation.calibration.movement.leads import movement_channels
from workstation.calibration.movement.model import MovementModel
from workstation.records.traces import LevelTrace, MovementTrace
from workstation.store.store import Store

_SPAN_S = 15.0
# A sensor tells only its present level, so it is asked this often.
_LEVELS_HZ = 16
_MOST_NAMED = 3


class _ModelLevel:
    """A sensor of its own, so that looking at it changes nothing in a run."""

    def __init__(self, model: MovementModel, info: AmplifierInfo) -> None:
        self._sensor = model.sensor(info.montage, info.rate_hz, info.name)
        self._lead = " − ".join(model.description.channels)
        self._rate_hz = info.rate_hz
        self._piece = max(1, round(info.rate_hz / _LEVELS_HZ))
        self._waiting: Floats = np.zeros((0, len(info.montage.names)))
        self._taken = 0
        self._levels = deque[float](maxlen=round(_SPAN_S * info.rate_hz / self._piece))
        self._detected_s = deque[float](maxlen=self._levels.maxlen)

    def push(self, samples: Floats) -> None:
        waiting = np.concatenate([self._waiting, samples])
        whole = len(waiting) // self._piece * self._piece
        for start in range(0, whole, self._piece):
            times_s = (self._taken + np.arange(self._piece)) / self._rate_hz
            self._taken += self._piece
            # Marked when it is known, which is where the drawn level crosses the threshold.
            if any(edge.down for edge in self._sensor.push(waiting[start : start + self._piece], times_s)):
                self._detected_s.append(self._taken / self._rate_hz)
            self._levels.append(self._sensor.level)
        self._waiting = waiting[whole:]

    def trace(self) -> LevelTrace:
        now_s = self._taken / self._rate_hz
        detected_s = tuple(at_s - now_s for at_s in self._detected_s if at_s > now_s - _SPAN_S)
        if self._sensor.works:
            sentence = ngettext(
                "{count} movement on {lead} in the last {seconds:.0f} s. It should clear the line well.",
                "{count} movements on {lead} in the last {seconds:.0f} s. Each should clear the line well.",
                len(detected_s),
            )
        else:
            sentence = _("{lead} is flat or too noisy for a movement to be seen. Check the electrode.")
        return LevelTrace(
            np.arange(1 - len(self._levels), 1) * self._piece / self._rate_hz,
            np.array(self._levels),
            detected_s,
            sentence.format(count=len(detected_s), lead=self._lead, seconds=_SPAN_S),
        )


class MovementMonitor:
    """Follows every channel that could show a movement, and the level of the patient's model, if any."""

    def __init__(self, info: AmplifierInfo, store: Store, patient_id: str) -> None:
        self._channels = tuple(movement_channels(info.montage, ()))
        self._columns = info.montage.columns(self._channels)
        self._scout = Scout(info.rate_hz, len(self._channels))
        self._level: _ModelLevel | None = None
        self._problem = ""
        try:
            record = store.model_in_use(patient_id, "movement")
            if record and record.result.verdict != "none":
                self._level = _ModelLevel(cast(MovementModel, store.load_model(record)), info)
        except InputError as error:
            self._problem = str(error)

    def push(self, samples: Floats) -> None:
        if self._channels:
            self._scout.push(samples[:, self._columns])
        if self._level:
            self._level.push(samples)

    def traces(self) -> MovementTrace:
        shifts, bursts = self._scout.levels(_SPAN_S)
        return MovementTrace(
            _SPAN_S,
            self._channels,
            np.arange(1 - len(shifts), 1) / FRAME_HZ,
            shifts,
            bursts,
            f"{self._problem} {self._sentence(shifts, bursts)}".strip(),
            self._level.trace() if self._level else None,
        )

    def _sentence(self, shifts: Floats, bursts: Floats) -> str:
        if not self._channels:
            return _("No channel of this amplifier could show a movement.")
        found = []
        for levels, sentence in (
            (bursts, _("A burst on {channels}.")),
            (shifts, _("A shift on {channels}.")),
        ):
            peaks = np.nan_to_num(levels).max(axis=0, initial=0.0)
            if clear := [self._channels[at] for at in np.argsort(-peaks)[:_MOST_NAMED] if peaks[at] >= 1]:
                found.append(sentence.format(channels=", ".join(clear)))
        return " ".join(found) or _("Nothing stands out. Ask for the movement, and watch for a peak.")
