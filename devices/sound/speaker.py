"""One open output stream, with stimuli, speech and the alarm mixed into it."""

import time
from collections import deque
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from devices.sound.signals import FeedbackTone, alarm_pattern, beeps
from devices.sound.sinks import DEFAULT_NAMES, SERVER_DEVICES, Sink, find_sinks, routed_to, sinks_fed
from devices.sound.stimuli import CEILING_PEAK
from devices.sound.timeline import Timeline
from models.arrays import Floats
from models.errors import InputError
from models.translation import _, lazy

_LATENCY_S = 0.1
_SILENT_S = 3.0
_MME_NAME = 31
_NO_LOUDSPEAKER = lazy("There is no sound: no loudspeaker was found.")


def worn_gain(volume_db: float) -> float:
    """Returns the gain for the patient's headphones, where nothing may hurt, not even the alarm."""
    return float(0.35 * 10 ** (volume_db / 40))


def find_outputs() -> dict[str, str]:
    """Returns each output's name, which is stored, with its title, which is shown.

    This restarts PortAudio, which lists devices only as it starts, and so closes every stream.
    """
    try:
        import sounddevice  # loads and starts PortAudio, either of which can fail
    except OSError as error:
        raise InputError(_("There is no sound: PortAudio is missing (on Debian, libportaudio2).")) from error
    except Exception as error:
        raise InputError(_NO_LOUDSPEAKER) from error
    try:
        with suppress(sounddevice.PortAudioError):
            sounddevice._terminate()
        sounddevice._initialize()
        devices = offered(sounddevice.query_devices(), sounddevice.query_hostapis())[0]
    except sounddevice.PortAudioError as error:
        raise InputError(_NO_LOUDSPEAKER) from error
    names = {device["name"]: device["name"] for device in devices}
    sinks = find_sinks() if names.keys() & SERVER_DEVICES else []
    return {sink.name: sink.title for sink in sinks} | names


def offered(devices: Sequence[Any], host_apis: Sequence[Any]) -> tuple[list[Any], Any]:
    """Returns the outputs to choose from, and the default one if it is not PortAudio's own.

    Windows lists each under four host APIs and several names. Only WASAPI times its sounds well.
    """
    outputs = [device for device in devices if device["max_output_channels"]]
    for number, host_api in enumerate(host_apis):
        if "WASAPI" in host_api["name"] and (own := [each for each in outputs if each["hostapi"] == number]):
            return own, next(
                (each for each in own if each["index"] == host_api["default_output_device"]), own[0]
            )
    return outputs, None


def listed_name(name: str, outputs: Collection[str]) -> str:
    """Returns the name under which an output is listed, or an empty one if it is not there.

    Windows' oldest host API, under which it may have been saved, cut names short.
    """
    cut = [each for each in outputs if len(name) == _MME_NAME and each.startswith(name)]
    return name if name in outputs else cut[0] if len(cut) == 1 else ""


def _device_and_sink(name: str, outputs: list[Any], default: Any) -> tuple[Any, Sink | None]:
    """Returns PortAudio's device for an output, or None, and the sound server's sink behind it, if any."""
    listed = listed_name(name, [each["name"] for each in outputs])
    device = next((each for each in outputs if each["name"] == listed), None) if name else default
    server = next((each for wanted in SERVER_DEVICES for each in outputs if each["name"] == wanted), None)
    if server is None or (device and device["name"] not in DEFAULT_NAMES):
        return device, None
    if device:
        return device, next((sink for sink in find_sinks() if sink.is_default), None)
    sink = next((sink for sink in find_sinks() if sink.name == name), None)
    return server if sink else None, sink


class Speaker:
    """An open sound output. Call `find_outputs` first. Without a name, it is the system's default."""

    def __init__(self, name: str = "") -> None:
        import sounddevice

        self.alarm = False
        self.gain = 1.0
        """For all but the stimuli, which bring their own."""
        self.night_gain = 1.0
        """For stimuli, beeps and the feedback tone. It never weakens a message or the alarm."""
        self._queue: deque[Floats] = deque()
        self.queued = self.played = 0
        """How many samples `play` has been given, and how many of them have gone to the device."""
        self._beeps: deque[Floats] = deque()
        self._frames = 0
        self._skews_s: deque[float] = deque(maxlen=100)
        self._filled_s = time.perf_counter()
        self._arrived = self._strayed = False
        try:
            outputs, default = offered(sounddevice.query_devices(), sounddevice.query_hostapis())
            unnamed = None if name else default or sounddevice.query_devices(kind="output")
            device, self._sink = _device_and_sink(name, outputs, unnamed)
            if device is None:
                raise InputError(_("There is no sound: '{name}' is not plugged in.").format(name=name))
            chosen = self._sink if self._sink and self._sink.name == name else None
            self.name = name if chosen else str(device["name"])
            self.rate_hz = float(device["default_samplerate"])
            self.stereo = (chosen.channels if chosen else device["max_output_channels"]) > 1
            self._alarm = alarm_pattern(self.rate_hz)
            self.tone, self.timeline = FeedbackTone(self.rate_hz), Timeline(self.rate_hz)
            with routed_to(chosen):
                self._stream = sounddevice.OutputStream(
                    self.rate_hz,
                    device=device["index"],
                    channels=2 if self.stereo else 1,
                    latency=_LATENCY_S,
                    callback=self._fill,
                    extra_settings=sounddevice.WasapiSettings(auto_convert=True) if default else None,
                )
                self._stream.start()
        except InputError:
            raise
        except (sounddevice.PortAudioError, ValueError) as error:
            raise InputError(_NO_LOUDSPEAKER) from error

    @property
    def working(self) -> bool:
        """Whether the device still asks for sound. An unplugged one may stop without any error."""
        asks = bool(self._stream.active) and time.perf_counter() - self._filled_s < _SILENT_S
        return asks and not self._strayed

    def is_called(self, name: str) -> bool:
        """Returns whether a name leads to this output too, as a sink's and the system's default may."""
        if sink := self._sink:
            return name in (self.name, sink.name) or (sink.is_default and name in DEFAULT_NAMES)
        return name == self.name

    def check_place(self) -> None:
        """Ends `working` if the sound server has moved the stream, as it does when a sink is unplugged.

        A stream that it has put elsewhere from the start is left there, since opening it again would change
        nothing. This may block on a server that hangs.
        """
        if self._sink and (fed := sinks_fed()):
            there = fed.get(self._sink.index)
            if there is None or (self._arrived and not there):
                self._strayed = True
            self._arrived = bool(there)

    @property
    def busy(self) -> bool:
        return self.alarm or bool(self._queue)

    def play(self, samples: Floats) -> None:
        """Queues samples after whatever is still playing."""
        self.queued += len(samples)
        self._queue.append(samples)

    def beep(self, hertz: Sequence[float]) -> None:
        """Plays beeps without waiting for speech, since they mark a moment."""
        self._beeps.append(beeps(hertz, self.rate_hz))

    def close(self) -> None:
        self._stream.close()

    def _fill(self, out: Floats, frames: int, timing: Any, status: Any) -> None:
        self._filled_s = now_s = time.perf_counter()
        # This thread may have waited to run, so the smallest gap between the two clocks is the true one.
        self._skews_s.append(now_s - timing.currentTime)
        heard_s = (
            timing.outputBufferDacTime + min(self._skews_s) if timing.currentTime else now_s + _LATENCY_S
        )
        stimuli = np.clip(
            self.timeline.mix(frames, heard_s, status.output_underflow), -CEILING_PEAK, CEILING_PEAK
        )
        mix = np.zeros(frames)
        for queue in (self._queue, self._beeps):
            if queue:
                now, rest = np.split(queue.popleft(), [frames])
                mix[: len(now)] += now if queue is self._queue else self.night_gain * now
                if queue is self._queue:
                    self.played += len(now)
                if len(rest):
                    queue.appendleft(rest)
        if self.alarm:
            mix += self._alarm.take(self._frames + np.arange(frames), mode="wrap")
        self._frames = self._frames + frames if self.alarm else 0
        tone = self.night_gain * self.tone.next(frames)
        both = self.night_gain * stimuli + self.gain * (mix[:, None] + tone)
        out[:] = np.clip(both if self.stereo else both.mean(axis=1, keepdims=True), -1, 1)
