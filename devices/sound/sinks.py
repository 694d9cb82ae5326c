"""The outputs of a PulseAudio or PipeWire server, which PortAudio shows as one device."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

SERVER_DEVICES = ("pulse", "pipewire")
"""PortAudio's names for ALSA's ways into the server."""
DEFAULT_NAMES = ("", "default", *SERVER_DEVICES, "Default Sink")
"""The names that lead to the server's default sink."""
_SINK_VARIABLES = ("PULSE_SINK", "PIPEWIRE_NODE")

_log = logging.getLogger("bciw.sound")


@dataclass(frozen=True)
class Sink:
    """One output of the sound server."""

    name: str
    title: str
    index: int
    """The server's number for it, which is new each time that it is plugged in."""
    channels: int
    is_default: bool


@contextmanager
def sound_server() -> Iterator[Any]:
    """Connects to the server, and never starts one."""
    import pulsectl

    with pulsectl.Pulse("bci-workstation", connect=False) as pulse:
        pulse.connect(autospawn=False)
        yield pulse


def find_sinks() -> list[Sink]:
    """Lists the sinks, or none if the server cannot be asked."""
    try:
        with sound_server() as pulse:
            sinks = pulse.sink_list()
            default = pulse.server_info().default_sink_name
    except Exception:
        # Whatever is wrong, the alarm must go on to PortAudio's own devices.
        _log.debug("The sinks could not be listed", exc_info=True)
        return []
    titles = [each.description for each in sinks]
    return [
        Sink(
            each.name,
            title if titles.count(title) == 1 else f"{title} ({each.name})",
            each.index,
            each.channel_count,
            each.name == default,
        )
        for each, title in zip(sinks, titles, strict=True)
    ]


def sinks_fed() -> dict[int, bool]:
    """Returns for each sink's index whether this process plays to it, or nothing if that cannot be told."""
    try:
        with sound_server() as pulse:
            fed = {each.sink for each in own_streams(pulse)}
            return {sink.index: sink.index in fed for sink in pulse.sink_list()}
    except Exception:
        _log.debug("The streams could not be listed", exc_info=True)
        return {}


@contextmanager
def routed_to(sink: Sink | None) -> Iterator[None]:
    """Sends the stream that is opened meanwhile to a sink.

    Moving it afterwards would not do: the server would remember that, and send the alarm there too.
    """
    before = {name: os.environ.get(name) for name in _SINK_VARIABLES} if sink else {}
    if sink:
        os.environ.update(dict.fromkeys(_SINK_VARIABLES, sink.name))
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


def own_streams(pulse: Any) -> list[Any]:
    # PipeWire names the process only on the client, and not on its streams.
    pid = str(os.getpid())
    own = {each.index for each in pulse.client_list() if each.proplist.get("application.process.id") == pid}
    return [each for each in pulse.sink_input_list() if each.client in own]


def sink_in_use(pulse: Any, output: str, streams: list[Any]) -> Any:
    """Returns the server's record of the sink at which an output's sound arrives, or None."""
    sinks = pulse.sink_list()
    meant = pulse.server_info().default_sink_name if output in DEFAULT_NAMES else output
    if output in DEFAULT_NAMES or any(sink.name == output for sink in sinks):
        # The server can move a stream, and remembers where a program's was once moved to.
        playing = [sink for sink in sinks if any(each.sink == sink.index for each in streams)]
        return next((sink for sink in playing or sinks if sink.name == meant), next(iter(playing), None))
    # A card that is opened directly still obeys the hardware's mixer, which the server sets.
    card = re.search(r"\(hw:(\d+),(\d+)\)", output)
    for sink in sinks:
        hardware = (sink.proplist.get("alsa.card"), sink.proplist.get("alsa.device"))
        if output == sink.description or (card and card.groups() == hardware):
            return sink
    return None
