"""The engine's end of the sound process."""

from dataclasses import replace
from itertools import count

from models.arrays import Floats
from models.language.folders import rules_of
from models.language.text import pronounceable
from models.translation import _
from workstation.engine.presenter import Onset
from workstation.live.messages.display_and_sound import (
    Alarm,
    Audible,
    Beep,
    KeepOpen,
    Play,
    Quieter,
    Say,
    Schedule,
    SoundState,
    SoundSteady,
    Spoken,
    Tone,
    TrySound,
    UseSound,
    Withdraw,
)
from workstation.system.log import log
from workstation.system.processes import Child, Outbox, Silence

_DOUBTED_S = 3.0
_HUNG_S = 10.0
_STARTING_S = 30.0


class RemoteSound:
    """Starts the sound process when it is needed, and starts it again if it dies or hangs."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._ringing = False
        self._level: float | None = None
        self._night_gain = 1.0
        self._use: UseSound | None = None
        self._outstanding: set[int] = set()
        self._onsets: list[Onset] = []
        self._states: list[SoundState] = []
        self.problem = ""
        self.steady = False
        self.broke_off = False
        """The sound has been unsteady since this was last cleared."""
        self.has_worked = False
        self.spoken: list[tuple[str, bool]] = []
        """The patient's messages that have ended, and whether each sounded, until the reader takes them."""
        self._keeps_open = self._audible = False
        self._outbox: Outbox | None = None
        self._silence = Silence()
        self._patience_s = _STARTING_S
        self._tickets = count()
        self._speaking: dict[int, str] = {}

    @property
    def audible(self) -> bool:
        """Says whether there is fresh proof that the room would hear a message."""
        return self._audible and self._silence.seconds < _DOUBTED_S

    def keep_open(self, wanted: bool) -> None:
        if wanted != self._keeps_open:
            self._keeps_open = wanted
            self._send(KeepOpen(wanted))

    def use(self, wanted: UseSound) -> None:
        self._use = wanted
        self.steady = False
        self.problem = ""
        self._send(wanted)

    def release(self) -> None:
        """Stops looking for missing headphones, since the run is over."""
        self.quieten(1.0)
        if self._use and self._use.keys:
            self.use(replace(self._use, keys=()))

    def try_out(self, trial: TrySound) -> None:
        self._send(trial)

    def schedule(self, order: Schedule) -> None:
        self._outstanding.add(order.number)
        self._send(order)

    def withdraw(self) -> None:
        if self._outstanding or self.steady:
            self._send(Withdraw())

    def onsets(self) -> list[Onset]:
        self._receive()
        onsets = self._onsets
        self._onsets = []
        return onsets

    def ring(self, ringing: bool) -> None:
        self._ringing = ringing
        self._send(Alarm(ringing))

    def check(self) -> None:
        """Opens the output, so that a missing one is known before it is needed."""
        self.ring(self._ringing)

    def say(
        self, text: str, language: str, voice: str, to_patient: bool = False, chime: bool = False
    ) -> None:
        self._send(Say(pronounceable(text, language), voice or rules_of(language).voice, to_patient, chime))

    def say_message(self, text: str, language: str, voice: str, chime: bool) -> None:
        """Speaks the patient's own words, and puts the outcome into `spoken`."""
        self._send(
            Say(
                pronounceable(text, language),
                voice or rules_of(language).voice,
                False,
                chime,
                self._ticket(text),
            )
        )

    def play_message(self, text: str, samples: Floats, rate_hz: float, chime: bool) -> None:
        """Does the same with samples of those words."""
        self._send(Play(samples, rate_hz, chime, self._ticket(text)))

    def play(self, samples: Floats, rate_hz: float, chime: bool) -> None:
        self._send(Play(samples, rate_hz, chime))

    def beep(self, *hertz: float) -> None:
        self._send(Beep(hertz))

    def hum(self, level: float | None) -> None:
        if level != self._level:
            self._level = level
            self._send(Tone(level))

    def quieten(self, gain: float) -> None:
        """Scales all that only the patient is meant to hear."""
        if gain != self._night_gain:
            self._night_gain = gain
            self._send(Quieter(gain))

    def poll(self) -> list[SoundState]:
        self._receive()
        states = self._states
        self._states = []
        return states

    def _receive(self) -> None:
        messages = self._child.receive() if self._child else []
        self._silence.listen(bool(messages) or not self._child)
        for message in messages:
            match message:
                case Audible(audible):
                    self._audible = audible
                    self.has_worked |= audible
                    self._patience_s = _HUNG_S
                case Spoken(ticket, heard):
                    self.spoken.append((self._speaking.pop(ticket), heard))
                case Onset(number) if number in self._outstanding:
                    self._outstanding.remove(number)
                    self._onsets.append(message)
                case SoundState(problem):
                    self.problem = problem
                    self._states.append(message)
                case SoundSteady(steady):
                    self.steady, self.broke_off = steady, self.broke_off or not steady
        if self._child and self._silence.seconds > self._patience_s:
            log.error("The sound's process hangs")
            self._child.kill()
        if self._child and self._child.gone:
            self.close()
            self._states.append(SoundState(_("The sound stopped unexpectedly.")))
            self._onsets += [Onset(number, None) for number in sorted(self._outstanding)]
            self._outstanding = set()
            self.steady = False
            if self._use:
                self.use(self._use)
            if self._keeps_open:
                self._send(KeepOpen(True))
            if self._night_gain != 1:
                self._send(Quieter(self._night_gain))
            if self._ringing:
                self.check()

    def close(self) -> None:
        if self._outbox:
            self._outbox.close()
        if self._child:
            self._child.close()
        self._child = self._outbox = None
        self._audible = False
        self.spoken += [(text, False) for text in self._speaking.values()]
        self._speaking = {}

    def _ticket(self, text: str) -> int:
        self._speaking[ticket := next(self._tickets)] = text
        return ticket

    def _send(self, message: object) -> None:
        if not self._outbox:
            self._child = Child("sound", "workstation.live.sound.process:serve")
            # A recording fills the pipe, and the engine must not wait for a sound process that hangs.
            self._outbox = Outbox(self._child.pipe, ())
            self._silence = Silence()
            self._patience_s = _STARTING_S
        self._outbox.put(message)
