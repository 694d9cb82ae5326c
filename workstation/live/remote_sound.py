"""The engine's end of the sound process."""

from models.language.text import fold
from workstation.live.messages import Alarm, Beep, Say, SoundState, Tone
from workstation.live.processes import Child


class RemoteSound:
    def __init__(self) -> None:
        self._child: Child | None = None
        self._ringing = False
        self._level: float | None = None

    def ring(self, ringing: bool) -> None:
        self._ringing = ringing
        self._send(Alarm(ringing))

    def check(self) -> None:
        """Open the output, so that a missing one is known before it is needed."""
        self.ring(self._ringing)

    def say(self, text: str, language: str, voice: str) -> None:
        # In capitals, short words would be spelt out.
        self._send(Say(fold(text, language), voice or language))

    def beep(self, *hertz: float) -> None:
        self._send(Beep(hertz))

    def hum(self, level: float | None) -> None:
        if level != self._level:
            self._level = level
            self._send(Tone(level))

    def poll(self) -> list[SoundState]:
        if self._child is None:
            return []
        states: list[SoundState] = self._child.receive()
        if self._child.gone:
            self.close()
            states.append(SoundState("The sound stopped unexpectedly."))
            if self._ringing:
                self.check()
        return states

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = None

    def _send(self, message: Alarm | Say | Tone | Beep) -> None:
        self._child = self._child or Child("workstation.live.sound_process:serve")
        self._child.send(message)
