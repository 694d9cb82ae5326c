"""The alarm on an output of its own."""

import time
from contextlib import suppress

from devices.sound.speaker import Speaker, find_outputs, listed_name
from devices.sound.speech import synthesize
from devices.sound.volume import make_audible
from models.errors import InputError

_RETRY_S = 1.0


class Siren:
    """Holds the device only while it rings, since some devices serve one program at a time."""

    def __init__(self) -> None:
        self.loudspeaker = self.headphones = ""
        """An empty name is the system's default."""
        self.headphones_gain = 1.0
        """In force if both turn out to be one device."""
        self.problem = ""
        self._speaker: Speaker | None = None
        self._retry_s = 0.0

    @property
    def sounding(self) -> bool:
        return self._speaker is not None

    def keep(self, ringing: bool) -> None:
        """Starts or stops it. Call this often: while it rings it looks for an output and lifts any mute."""
        due = time.monotonic() >= self._retry_s
        if self._speaker and ringing and due:
            self._speaker.check_place()
        if self._speaker and not (ringing and self._speaker.working):
            self._speaker.close()
            self._speaker = None
        if not ringing:
            self.problem = ""
        elif due:
            self._retry_s = time.monotonic() + _RETRY_S
            try:
                self._speaker = self._speaker or self._open()
            except InputError as error:
                self.problem = str(error)
            else:
                self.problem = ""
                make_audible(self._speaker.name)

    def say(self, text: str, voice: str) -> None:
        with suppress(InputError):
            if self._speaker:
                self._speaker.play(synthesize(text, voice, self._speaker.rate_hz))

    def _open(self) -> Speaker:
        name = listed_name(self.loudspeaker, outputs := find_outputs())
        speaker = _any_speaker([name, *outputs])
        worn = listed_name(self.headphones, outputs) or self.headphones
        if worn == name or speaker.is_called(worn):
            speaker.gain = self.headphones_gain
        speaker.alarm = True
        return speaker


def _any_speaker(names: list[str]) -> Speaker:
    """Opens the first that works. With the sound server dead, the card itself may still play."""
    for name in names[:-1]:
        with suppress(InputError):
            return Speaker(name)
    return Speaker(names[-1])
