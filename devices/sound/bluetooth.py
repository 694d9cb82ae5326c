"""Tells whether an output is reached through Bluetooth, whose delay the sound's clock does not show."""

import logging
import sys

from devices.sound.endpoints import com, find_endpoint, read_property
from devices.sound.sinks import own_streams, sink_in_use, sound_server

# The endpoint's bus, its device, and the device behind a sound chip that does Bluetooth's work itself.
_WINDOWS_ORIGINS = (
    ("{a45c254e-df1c-4efd-8020-67d146a850e0}", 24),
    ("{b3f8fa53-0004-438e-9003-51a46e139bfc}", 2),
    ("{b3f8fa53-0004-438e-9003-51a46e139bfc}", 39),
)
_WINDOWS_BUSES = ("BTHENUM", "BTHHFENUM", "BTHLE")

_log = logging.getLogger("bciw.sound")


def is_bluetooth(output: str) -> bool:
    """Returns False where it cannot be told. This may block on a sound server that hangs."""
    try:
        if sys.platform == "win32":
            with com():
                return _on_windows(output)
        with sound_server() as pulse:
            sink = sink_in_use(pulse, output, own_streams(pulse))
        return bool(sink) and (
            sink.proplist.get("device.bus") == "bluetooth" or sink.name.startswith("bluez")
        )
    except Exception:
        _log.debug("The output's bus could not be read", exc_info=True)
        return False


def _on_windows(output: str) -> bool:
    # No error may leave here: it would hold COM's objects until after COM is released.
    try:
        endpoint = find_endpoint(output)
        origins = (read_property(endpoint, key).upper() for key in _WINDOWS_ORIGINS)
        return any(bus in origin for origin in origins for bus in _WINDOWS_BUSES)
    except Exception as error:
        _log.debug("The output's bus could not be read: %s", repr(error))
        return False
