"""One open output stream, with speech and the alarm mixed into it."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from models.arrays import Floats
from models.errors import InputError

_LATENCY_S = 0.1
_NO_LOUDSPEAKER = "There is no sound: no loudspeaker was found."


class FeedbackTone:
    """The feedback bar as sound: low and on the left for one class, high and on the right for the other."""

    def __init__(self, rate_hz: float) -> None:
        self.level: float | None = None
        self._rate_hz = rate_hz
        self._phase = self._level = self._gain = 0.0

    def next(self, frames: int) -> Floats:
        wanted = self.level
        # Gliding across the block keeps it free of clicks.
        levels = np.linspace(self._level, self._level if wanted is None else wanted, frames)
        gains = np.linspace(self._gain, 0.0 if wanted is None else 0.2, frames)
        phases = self._phase + 2 * np.pi * np.cumsum(440 * 2**levels) / self._rate_hz
        self._phase, self._level, self._gain = phases[-1] % (2 * np.pi), levels[-1], gains[-1]
        pan = np.pi / 4 * (1 + 0.8 * levels)
        return np.asarray((gains * np.sin(phases))[:, None] * np.column_stack([np.cos(pan), np.sin(pan)]))


class Speaker:
    def __init__(self) -> None:
        self.alarm = False
        self._queue: deque[Floats] = deque()
        self._beeps: deque[Floats] = deque()
        self._frames = 0
        try:
            import sounddevice  # loads and starts PortAudio, either of which can fail
        except OSError as error:
            raise InputError("There is no sound: PortAudio is missing (on Debian, libportaudio2).") from error
        except Exception as error:
            raise InputError(_NO_LOUDSPEAKER) from error
        try:
            # PortAudio lists devices only as it starts, and one may have been plugged in since.
            with suppress(sounddevice.PortAudioError):
                sounddevice._terminate()
            sounddevice._initialize()
            device = sounddevice.query_devices(kind="output")
            self.rate_hz = float(device["default_samplerate"])
            self._alarm = alarm_pattern(self.rate_hz)
            self.tone = FeedbackTone(self.rate_hz)
            self._stream = sounddevice.OutputStream(
                self.rate_hz,
                channels=min(2, device["max_output_channels"]),
                latency=_LATENCY_S,
                callback=self._fill,
            )
            self._stream.start()
        except (sounddevice.PortAudioError, ValueError) as error:
            raise InputError(_NO_LOUDSPEAKER) from error

    @property
    def working(self) -> bool:
        return bool(self._stream.active)

    def play(self, samples: Floats) -> None:
        """After whatever is still playing."""
        self._queue.append(samples)

    def beep(self, hertz: Sequence[float]) -> None:
        """100 ms each. They mark a moment, so they do not wait for speech."""
        times_s = np.arange(round(0.1 * self.rate_hz)) / self.rate_hz
        self._beeps.append(
            np.concatenate([0.4 * _ramp(times_s) * np.sin(2 * np.pi * each * times_s) for each in hertz])
        )

    def close(self) -> None:
        self._stream.close()

    def _fill(self, out: Floats, frames: int, *timing: object) -> None:
        mix = np.zeros(frames)
        for queue in (self._queue, self._beeps):
            if queue:
                now, rest = np.split(queue.popleft(), [frames])
                mix[: len(now)] += now
                if len(rest):
                    queue.appendleft(rest)
        if self.alarm:
            mix += self._alarm.take(self._frames + np.arange(frames), mode="wrap")
        self._frames = self._frames + frames if self.alarm else 0
        out[:] = np.clip(mix[:, None] + self.tone.next(frames)[:, : out.shape[1]], -1, 1)


def _ramp(times_s: Floats) -> Floats:
    return np.asarray(np.clip(np.minimum(times_s, times_s[::-1]) / 0.01, 0, 1))


def alarm_pattern(rate_hz: float) -> Floats:
    """Four alternating tones near full scale, then a rest in which speech can be heard."""
    times_s = np.arange(round(0.25 * rate_hz)) / rate_hz
    ramp = _ramp(times_s)
    tones = [
        ramp * (0.75 * np.sin(2 * np.pi * hz * times_s) + 0.25 * np.sin(6 * np.pi * hz * times_s))
        for hz in (960, 720)
    ]
    pattern = np.concatenate([*tones, *tones, np.zeros(round(0.8 * rate_hz))])
    return np.asarray(0.98 * pattern / np.abs(pattern).max())
