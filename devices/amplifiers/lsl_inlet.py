"""One open LSL stream, with its stamps on `time.perf_counter`."""

import time
from typing import Any

from devices.amplifiers.lsl_library import pylsl
from devices.connectors import CHANNEL_KEYS, StreamHeader
from models.errors import InputError
from models.translation import _

_PATIENCE_S = 5.0
_BUFFER_S = 60
_LSL_ERRORS = (pylsl.util.TimeoutError, pylsl.util.LostError, pylsl.util.InternalError)


class Inlet:
    """Reads an LSL stream's samples and description, and turns LSL's errors into `InputError`."""

    def __init__(self, stream: Any) -> None:
        self._name = stream.name()
        self.whole_numbers = stream.channel_format() not in (pylsl.cf_float32, pylsl.cf_double64)
        # liblsl's own recovery would take a stream with the same id on any computer.
        self._inlet = pylsl.StreamInlet(
            stream, _BUFFER_S, recover=False, processing_flags=pylsl.proc_clocksync, as_numpy=True
        )
        try:
            # Without these two up front, a later pull can block for ever once the sender has died.
            self._info = self._inlet.info(_PATIENCE_S)
            self.clock_offset_s = float(self._inlet.time_correction(_PATIENCE_S))
            self._inlet.open_stream(_PATIENCE_S)
        except _LSL_ERRORS as error:
            self.close()
            raise InputError(
                _("The stream '{name}' does not answer. Restart its program.").format(name=self._name)
            ) from error

    def value(self, key: str) -> str:
        return _text(self._info.desc(), key)

    def each(self, key: str) -> list[str]:
        """Returns the value of `key` for each channel, from the stream's description."""
        values = []
        node = self._info.desc().child("channels").child("channel")
        for _unused in range(self._info.channel_count()):
            values.append(_text(node, key))
            node = node.next_sibling("channel")
        return values

    def header(self) -> StreamHeader:
        channels = zip(*map(self.each, CHANNEL_KEYS), strict=True)
        return StreamHeader(
            self._name,
            self._info.source_id(),
            _text(self._info.desc().child("acquisition"), "manufacturer") or self.value("manufacturer"),
            [dict(zip(CHANNEL_KEYS, texts, strict=True)) for texts in channels],
        )

    def pull(self) -> tuple[Any, Any]:
        try:
            samples, stamps_s = self._inlet.pull_chunk(0.0, max_samples=4096)
        except _LSL_ERRORS as error:
            raise InputError(
                _("The stream '{name}' has ended. Restart its program.").format(name=self._name)
            ) from error
        # The best of a few tries, because the thread can be interrupted between the two clocks.
        return samples, stamps_s + max(time.perf_counter() - pylsl.local_clock() for _unused in range(3))

    def close(self) -> None:
        self._inlet.close_stream()


def _text(node: Any, key: str) -> str:
    try:
        return str(node.child_value(key)).strip()
    except UnicodeDecodeError as error:
        # Windows programs write µV in their own code page.
        return error.object.decode("cp1252", errors="replace").strip()
