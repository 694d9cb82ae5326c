"""Tells the window how the run and the signal are, as often as it can show."""

import time

from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.replay import ReplayAmplifier
from workstation.live.devices import Devices
from workstation.live.messages.to_engine import MeasureImpedances, Observe
from workstation.live.messages.to_window import Refused, RunView, SignalState, TimingState
from workstation.live.remote_display import COVERED
from workstation.runs.stored_run import StoredRun
from workstation.system.processes import Outbox

# A little over 30 a second, since the window skips a frame now and then.
_FRAME_S = 1 / 32
# Without traces nothing scrolls, and every frame wakes the engine.
_PLAIN_FRAME_S = 1 / 20
_SIGNAL_CHECK_S = 0.4


class Reporter:
    """Sends the window the run's state every frame, and the electrodes' less often."""

    def __init__(self, outbox: Outbox) -> None:
        self._outbox = outbox
        self._next_frame_s = self._next_check_s = 0.0

    @property
    def until_frame_s(self) -> float:
        return max(0.0, self._next_frame_s - time.perf_counter())

    def frame_is_due(self, with_traces: bool) -> bool:
        if (now_s := time.perf_counter()) < self._next_frame_s:
            return False
        self._next_frame_s = max(self._next_frame_s + (_FRAME_S if with_traces else _PLAIN_FRAME_S), now_s)
        return True

    def on_run(self, devices: Devices, stored: StoredRun, warnings: tuple[str, ...]) -> None:
        run = stored.run
        chooses = bool(stored.model or run.switch)
        view = RunView(
            devices.engine.scene,
            dict(run.task.beliefs()) if chooses else {},
            devices.amplifier.progress
            if isinstance(devices.amplifier, ReplayAmplifier)
            else run.task.progress,
            devices.fault,
            run.stimuli,
            run.late_stimuli,
            run.selections[-1] if run.selections and chooses else None,
            stored.fading.faded,
            run.reading.outputs,
            stored.saving_problem,
            run.seconds,
            run.usability.proofs,
            devices.engine.fault is COVERED,
            warnings,
            devices.presenter.display.tiled,
            bool(stored.signal_check and stored.signal_check.warning) or run.usability.is_reversed(),
        )
        self._outbox.put(view)

    def on_timing(self, progress: float | None) -> None:
        self._outbox.put(TimingState(progress))

    def on_signal(self, devices: Devices, wanted: Observe) -> None:
        if wanted.traces:
            self._outbox.put(devices.monitor.traces())
        if movement := devices.monitor.movement_trace():
            self._outbox.put(movement)
        if (now_s := time.perf_counter()) < self._next_check_s:
            return
        if devices.engine.decision_goes_first(now_s - self._next_check_s):
            return
        self._next_check_s = now_s + _SIGNAL_CHECK_S
        if isinstance(devices.amplifier, LiveAmplifier) and (problem := devices.amplifier.take_problem()):
            self._outbox.put(Refused(MeasureImpedances(), problem))
        if devices.engine.stalled:
            self._outbox.put(SignalState(devices.fault))
        else:
            devices.monitor.look_again(wanted.traces)
            contacts = devices.monitor.contacts(devices.amplifier.impedances_kohm(), wanted.limits)
            remarks = devices.amplifier.health.remarks if isinstance(devices.amplifier, LiveAmplifier) else ()
            self._outbox.put(SignalState("", contacts, devices.monitor.spectrum, tuple(remarks)))
