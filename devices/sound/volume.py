"""Finds and lifts a mute in the system's mixer, which a stream that plays never notices."""

import logging
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from devices.sound.endpoints import com, find_endpoint
from devices.sound.sinks import own_streams, sink_in_use, sound_server

_INAUDIBLE_GAIN = 0.01
"""40 dB down: about 22 % on PulseAudio's slider, and 7 % on Windows'."""
_ALARM_LEVEL = 0.7

_log = logging.getLogger("bciw.sound")


@dataclass(frozen=True)
class _Slider:
    """One volume control with its mute. Its `level` runs from 0 to 1, and `gain` is the amplitude there."""

    muted: bool
    level: float
    gain: float
    unmute: Callable[[], None]
    set_level: Callable[[float], None]


@dataclass(frozen=True)
class _Path:
    """The sliders that this process's sound passes on its way to one output."""

    output: _Slider
    streams: list[_Slider]

    @property
    def too_low(self) -> bool:
        return self.output.gain * min((each.gain for each in self.streams), default=1) < _INAUDIBLE_GAIN

    @property
    def muted(self) -> bool:
        return self.too_low or any(each.muted for each in (self.output, *self.streams))


def is_muted(output: str = "") -> bool:
    """Returns whether an output, or this process's stream to it, is muted or too low to be heard.

    `output` is its name from `find_outputs`, or empty for the system's default. The answer is False where it
    cannot be told. This may block on a sound server that hangs.
    """
    return _with_path(output, lambda path: path.muted)


def make_audible(output: str = "") -> None:
    """Lifts the mutes that `is_muted` finds, and raises a volume that cannot be heard to an alarm's level.

    A volume that can be heard stays as it is, since the output may be the patient's headphones.
    """
    _with_path(output, _lift)


def _lift(path: _Path) -> bool:
    if path.too_low:
        if path.output.level < _ALARM_LEVEL:
            path.output.set_level(_ALARM_LEVEL)
        for stream in path.streams:
            stream.set_level(1.0)
    for slider in (path.output, *path.streams):
        if slider.muted:
            slider.unmute()
    return True


def _with_path(output: str, use: Callable[[_Path], bool]) -> bool:
    """Returns what `use` makes of the path to an output, or False if the mixer does not show one."""
    try:
        return _with_windows(output, use) if sys.platform == "win32" else _with_pulse(output, use)
    except Exception:
        # No library, no server, or a device that has just gone. None of them may stop an alarm.
        _log.debug("The mixer could not be reached", exc_info=True)
        return False


def _with_pulse(output: str, use: Callable[[_Path], bool]) -> bool:
    with sound_server() as pulse:

        def slider(control: Any) -> _Slider:
            level = max(control.volume.values)
            unmute = partial(pulse.mute, control, False)
            set_level = partial(pulse.volume_set_all_chans, control)
            return _Slider(bool(control.mute), level, level**3, unmute, set_level)

        own = own_streams(pulse)
        sink = sink_in_use(pulse, output, own)
        if sink is None:
            return False
        return use(_Path(slider(sink), [slider(each) for each in own if each.sink == sink.index]))


def _with_windows(output: str, use: Callable[[_Path], bool]) -> bool:
    with com():
        # Nothing here is kept in a variable: COM's objects must be released before COM is.
        try:
            return any(map(use, _windows_paths(output)))
        except Exception as error:
            _log.debug("The mixer could not be reached: %s", repr(error))
            return False


def _windows_paths(output: str) -> Iterator[_Path]:
    """Yields the path to the output, if Windows has one of that name."""
    from pycaw.utils import AudioDevice

    endpoint = find_endpoint(output)
    if endpoint is None:
        return
    # pycaw's own constructors read every property of the device, which is too slow to repeat.
    device = AudioDevice(None, None, {}, endpoint)
    # With no name, this is the session that all of this process's streams to the device belong to.
    own = device.AudioSessionManager.GetSimpleAudioVolume(None, 0)
    streams = [_windows_slider(own, own.GetMasterVolume(), own.SetMasterVolume, taper=1)]
    master = device.EndpointVolume
    level = master.GetMasterVolumeLevelScalar()
    yield _Path(_windows_slider(master, level, master.SetMasterVolumeLevelScalar, taper=1.7), streams)


def _windows_slider(control: Any, level: float, set_level: Callable[..., None], taper: float) -> _Slider:
    """Wraps a Windows volume control whose amplitude is about its level to the power of `taper`."""
    unmute = partial(control.SetMute, False, None)
    return _Slider(bool(control.GetMute()), level, level**taper, unmute, lambda to: set_level(to, None))
