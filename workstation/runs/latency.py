"""Measures display or sound latency, with a sensor on one of the amplifier's inputs."""

from collections.abc import Sequence

import numpy as np

from devices.amplifiers.amplifier import AmplifierChoice, AmplifierInfo
from models.arrays import Floats
from models.errors import InputError
from models.signal.latency import rise_time_s
from models.translation import _
from paradigms.interfaces import Stimulus
from paradigms.latency import PROBES, LatencyProbe
from workstation.engine.decoding import NO_READING, Reading
from workstation.engine.dialogue import Dialogue
from workstation.engine.engine import Run
from workstation.protocols.registry import find_paradigm
from workstation.records.run_plan import RunPlan
from workstation.store.computer.amplifier_setup import AmplifierSetup, Timing
from workstation.store.store import Store

_BEFORE_S, _AFTER_S = 0.16, 0.5
_LEAST_FOUND = 0.8


class TimingRun:
    """Stands in for a decoder, and reads the sensor."""

    outputs = 1

    def __init__(self, info: AmplifierInfo, channel: str, by_ear: bool) -> None:
        if channel not in info.montage.names:
            raise InputError(
                _("{name} has no input named {channel}.").format(name=info.name, channel=channel)
            )
        self._channel = channel
        self._columns = info.montage.columns([channel])
        self._rate_hz = info.rate_hz
        self._delays_s: list[float] = []
        probing = LatencyProbe(by_ear)
        self.run = Run(Dialogue(probing, probing, 3.0, 1.0), self)

    def filter(self, samples: Floats) -> Floats:
        return samples[:, self._columns]

    def spans(self, duration_s: float) -> Sequence[tuple[int, int]]:
        return [(-round(_BEFORE_S * self._rate_hz), round(_AFTER_S * self._rate_hz))]

    def read(self, filtered: Floats, stimulus: Stimulus) -> Reading:
        delay_s = rise_time_s(filtered[:, 0], round(_BEFORE_S * self._rate_hz), self._rate_hz)
        self._delays_s += [] if delay_s is None else [delay_s]
        return NO_READING

    def result(self) -> Timing:
        found = len(self._delays_s)
        if found < _LEAST_FOUND * PROBES:
            raise InputError(
                _(
                    "Only {found} of {probes} stimuli showed on {channel}. Check the sensor, its cable "
                    "and the input."
                ).format(found=found, probes=PROBES, channel=self._channel)
            )
        delay_s, jitter_s = float(np.median(self._delays_s)), float(np.std(self._delays_s))
        return Timing(delay_s=delay_s, jitter_s=jitter_s, found=found, presented=PROBES)


def stored_delay_s(store: Store, choice: AmplifierChoice | None, plan: RunPlan) -> float | None:
    settings = plan.settings or store.settings(store.session(plan.session_id).patient_id)
    output = settings.sound.headphones if find_paradigm(settings.paradigm).goes_by_ear(settings) else None
    try:
        timing = choice and AmplifierSetup.load(store.folder).timing(choice, output)
    except InputError:
        return None
    return timing.delay_s if timing else None
